import { type Branch, type Case, everyNumber, type Statement, type StatementOf } from '../program';
import { atom, prefix } from './code';
import { declareLarge } from './copies';
import { emitEffects, emitValue } from './expressions';
import { literal } from './literals';
import { tablePlace } from './places';
import { isTable } from './tables';
import type { Writer } from './writer';

/** WGSL counts each `else if` as a level of nesting, so a longer chain is written flat. */
const LONGEST_CHAIN = 24;

/** Whether a `break` in these statements leaves the switch around them. */
function breaks(statements: Statement[]): boolean {
  return statements.some(
    (s) =>
      s.kind === 'break' ||
      (s.kind === 'if' && (breaks(s.otherwise) || s.branches.some(({ body }) => breaks(body)))),
  );
}

function fallsThrough(cases: Case[]): boolean {
  return cases.slice(0, -1).some(({ body }) => !body.some(leaves));
}

/** Whether the WGSL of a statement never reaches the one after it. */
function leaves(s: Statement): boolean {
  if (s.kind === 'if') {
    return (
      s.branches.length <= LONGEST_CHAIN &&
      s.otherwise.some(leaves) &&
      s.branches.every(({ body }) => body.some(leaves))
    );
  }
  if (s.kind !== 'switch')
    return s.kind === 'return' || s.kind === 'break' || s.kind === 'continue';
  const hasDefault = s.cases.some(({ labels }) => labels.includes(undefined));
  return hasDefault && s.cases.every(({ body }) => !breaks(body) && body.some(leaves));
}

function emitDeclaration(w: Writer, { variable, initial }: StatementOf<'declare'>): void {
  const { value, type } = variable;
  if (value !== undefined && !everyNumber(value, Number.isFinite)) return;
  if (!variable.written && initial.value !== undefined && isTable(type, initial.value)) {
    w.places.set(variable, tablePlace(w, variable, initial.value));
    return;
  }
  const large = value === undefined && declareLarge(w, variable, initial);
  if (large) {
    w.places.set(variable, large);
    return;
  }
  const code = emitValue(w, initial);
  const root = w.names.fresh(variable.name === 'self' ? 'object' : variable.name);
  const isConstant = value !== undefined;
  // Compilers see through a `let` and may reject its constant. They also copy an indexed `let`.
  const isVariable = !isConstant && (variable.written || code.isConstant || type.kind === 'array');
  const annotation = isConstant && type.kind === 'numeric' ? `: ${w.module.type(type)}` : '';
  w.line(
    `${isConstant ? 'const' : isVariable ? 'var' : 'let'} ${root}${annotation} = ${code.text};`,
  );
  w.places.set(variable, {
    root,
    path: '',
    space: isVariable ? 'function' : 'value',
    isFixed: true,
    isConstant,
  });
}

function emitChain(w: Writer, branches: Branch[], otherwise: Statement[]): void {
  let open = 0;
  for (const { test, body } of branches) {
    w.at = test.at;
    const [{ text }, lines] = w.capture(() => emitValue(w, test));
    if (open && !lines.length) w.line(`} else if ${text} {`);
    else {
      if (open++) w.line('} else {');
      w.append(lines);
      w.line(`if ${text} {`);
    }
    emitStatements(w, body);
  }
  if (otherwise.length) w.line('} else {');
  emitStatements(w, otherwise);
  while (open--) w.line('}');
}

function emitFlatChain(w: Writer, branches: Branch[], otherwise: Statement[]): void {
  const { text } = w.declare('var', 'undecided', atom('true'));
  for (const { test, body } of branches) {
    w.block(`if ${text}`, () =>
      w.block(`if ${emitValue(w, test).text}`, () => {
        w.line(`${text} = false;`);
        emitStatements(w, body);
      }),
    );
  }
  w.block(`if ${text}`, () => emitStatements(w, otherwise));
}

function emitLoop(w: Writer, { test, testsFirst, step, body }: StatementOf<'loop'>): void {
  const [condition, testLines] = w.capture(() => emitValue(w, test));
  const [, stepLines] = w.capture(() => emitStatements(w, step));
  const stop = prefix('!', condition).text;
  if (testsFirst && !testLines.length && stepLines.length <= 1) {
    const update = stepLines[0]?.text.slice(0, -1);
    return w.block(
      update ? `for (; ${condition.text}; ${update})` : `while ${condition.text}`,
      () => emitStatements(w, body),
    );
  }
  w.block('loop', () => {
    if (testsFirst) {
      w.append(testLines);
      w.line(`if ${stop} { break; }`);
    }
    emitStatements(w, body);
    if (testsFirst && !stepLines.length) return;
    w.block('continuing', () => {
      w.append(testsFirst ? stepLines : testLines);
      if (!testsFirst) w.line(`break if ${stop};`);
    });
  });
}

function emitCases(
  w: Writer,
  selector: string,
  cases: Case[],
  write: (body: Statement[], i: number) => void,
): void {
  w.block(`switch ${selector}`, () => {
    cases.forEach(({ labels, body }, i) => {
      const texts = labels.map((label) =>
        label ? literal(w.module, label.type, label.value ?? 0, label.at).text : 'default',
      );
      w.block(texts.includes('default') ? 'default' : `case ${texts.join(', ')}`, () =>
        write(body, i),
      );
    });
    if (!cases.some(({ labels }) => labels.includes(undefined))) w.line('default {}');
  });
}

/**
 * WGSL's cases never fall through. If Metal's do, one switch finds the first case, and a second
 * runs the cases from there.
 */
function emitSwitch(w: Writer, { selector, cases }: StatementOf<'switch'>): void {
  const code = emitValue(w, selector);
  if (!fallsThrough(cases)) {
    return emitCases(w, code.text, cases, (body) =>
      emitStatements(w, body.at(-1)?.kind === 'break' ? body.slice(0, -1) : body),
    );
  }
  const first = w.declare('var', 'first_case', atom(`${cases.length}`)).text;
  emitCases(w, code.text, cases, (_, i) => w.line(`${first} = ${i};`));
  w.block(`switch ${first}`, () =>
    w.block('default', () =>
      cases.forEach(({ body }, i) => w.block(`if ${first} <= ${i}`, () => emitStatements(w, body))),
    ),
  );
}

function emitStatement(w: Writer, statement: Statement): void {
  switch (statement.kind) {
    case 'declare':
      return emitDeclaration(w, statement);
    case 'evaluate':
      return emitEffects(w, statement.expr);
    case 'if':
      return (statement.branches.length > LONGEST_CHAIN ? emitFlatChain : emitChain)(
        w,
        statement.branches,
        statement.otherwise,
      );
    case 'loop':
      return emitLoop(w, statement);
    case 'switch':
      return emitSwitch(w, statement);
    case 'return':
      return w.line(
        statement.result ? `return ${emitValue(w, statement.result).text};` : 'return;',
      );
    default:
      return w.line(`${statement.kind};`);
  }
}

export function emitStatements(w: Writer, statements: Statement[]): void {
  const outer = w.at;
  w.depth.enter(outer);
  for (const statement of statements) {
    w.at = statement.at;
    w.module.spend(1, w.at);
    emitStatement(w, statement);
    if (leaves(statement)) break;
  }
  w.depth.leave();
  w.at = outer;
}
