import type { Declarator, Expression, Size, TypeSyntax } from '../parser/syntax';
import { refuseUnknown } from '../parser/unknown-names';
import { fail, LIMITS, type Site, unsupported } from '../refusal';
import {
  type ArrayType,
  type Extent,
  INT,
  isFloat,
  isScalar,
  isWide,
  matrix,
  type Mesh,
  numeric,
  repeatExtent,
  TEXTURE,
  type Type,
} from '../types';
import { convert } from './conversions';
import { checkExpression } from './expressions';
import { hostStruct } from './host';
import { libraryName, lookUp } from './lookup';
import type { Context } from './scope';

/** WGSL's own limits, as Chrome applies them. */
const [LONGEST_ARRAY, DEEPEST_TYPE] = [32_767, 15];

export function checkExtent(extent: Extent, at: Site): Extent {
  if (extent.scalars > LIMITS.typeSize) {
    fail(`this type is too large (the limit is ${LIMITS.typeSize} numbers)`, at);
  }
  if (extent.depth > DEEPEST_TYPE)
    fail(`types nest too deeply (the limit is ${DEEPEST_TYPE} levels)`, at);
  return extent;
}

/** Refuses a type that no variable, element or member can have. */
export function checkStorable(type: Type, at: Site): Type {
  if (type.kind === 'pointer')
    unsupported('storing a pointer is', 'store the value or an index', at);
  if (type.kind === 'void' || type.kind === 'list' || type.kind === 'null')
    fail(`a value cannot have the type ${type.name}`, at);
  if (type.kind === 'struct' && type.hostName === 'Params')
    fail("use the members of 'params' one by one", at);
  if (type.kind === 'struct' && !type.extent) fail(`${type.name} is not defined yet`, at);
  return type;
}

export function arrayOf(element: Type, length: number, at: Site): ArrayType {
  if (length < 1 || length > LONGEST_ARRAY) {
    fail(`an array must have 1 to ${LONGEST_ARRAY} elements, not ${length}`, at);
  }
  const extent = checkExtent(repeatExtent(checkStorable(element, at), length), at);
  const name = element.name.replace(/(?=\[)|$/, `[${length}]`);
  return { kind: 'array', name, element, length, extent };
}

export function integerConstant(context: Context, syntax: Expression, what: string): number {
  const expr = checkExpression(context, syntax);
  if (!isScalar(expr.type) || isFloat(expr.type.scalar) || expr.value === undefined) {
    const hint = expr.kind === 'call' ? ': only a short constexpr function can give one' : '';
    fail(`${what} must be an integer constant${hint}`, syntax.at);
  }
  return (isWide(expr.type.scalar) ? convert(expr, INT) : expr).value as number;
}

export function withSizes(context: Context, element: Type, sizes: Size[], at: Site): Type {
  return sizes.reduceRight<Type>((inner, size) => {
    if (!size) fail('this array needs a size, or initial values', at);
    return arrayOf(inner, integerConstant(context, size, "an array's size"), size.at);
  }, element);
}

export function isAuto({ name }: TypeSyntax): boolean {
  return name.text === 'auto';
}

export function declaredType(context: Context, { type, sizes, id }: Declarator): Type {
  return withSizes(context, resolveType(context, type), sizes, id.at);
}

export function resolveType(context: Context, syntax: TypeSyntax): Type {
  const { name, args, of } = syntax;
  if (of) return checkExpression(context, of).type;
  if (isAuto(syntax)) fail("'auto' needs an initial value: name the type here", name.at);
  if (args.length) return instantiate(context, syntax);
  const entity = lookUp(context, name, 'type');
  return entity?.kind === 'type' ? entity.type : refuseUnknown('type', name);
}

function instantiate(context: Context, { name: { text, at }, args }: TypeSyntax): Type {
  const typeAt = (i: number) => {
    const arg = args[i];
    return arg && !('kind' in arg)
      ? resolveType(context, arg)
      : fail(`argument ${i + 1} of ${text} must be a type`, at);
  };
  const countAt = (i: number, least = 1, most = Infinity) => {
    const arg = args[i];
    const what = `argument ${i + 1} of ${text}`;
    const count =
      arg && 'kind' in arg
        ? integerConstant(context, arg, what)
        : fail(`${what} must be a number`, at);
    return count >= least && count <= most ? count : fail(`${what} cannot be ${count}`, at);
  };
  const first = typeAt(0);
  if (text === 'array') return { ...arrayOf(first, countAt(1), at), isWrapped: true };
  if (text === 'mesh') {
    const primitive =
      typeAt(1).kind === 'void' ? hostStruct(context.unit, 'PrimOut', at) : typeAt(1);
    if (first.kind !== 'struct' || primitive.kind !== 'struct')
      fail('a mesh is made of two structs', at);
    const counts = { vertexCount: countAt(2), primitiveCount: countAt(3) };
    for (const struct of [first, primitive]) checkStorable(struct, at);
    return {
      kind: 'mesh',
      name: 'mesh',
      vertex: first,
      primitive,
      ...counts,
      topology: topologyOf(args[4], at),
    };
  }
  if (isScalar(first) && !isWide(first.scalar)) {
    if (text.endsWith('vec')) return numeric(first.scalar, countAt(1, 2, 4));
    if (isFloat(first.scalar)) {
      return text === 'matrix'
        ? matrix(first.scalar, countAt(1, 2, 4), countAt(args.length - 1, 2, 4))
        : TEXTURE;
    }
  }
  fail(`${text} cannot hold ${first.name}`, at);
}

function topologyOf(arg: TypeSyntax | Expression | undefined, at: Site): Mesh['topology'] {
  const id = arg && ('kind' in arg ? arg.kind === 'name' && arg.id : arg.name);
  const [, topology] = /^topology::(triangle|line|point)$/.exec(id ? libraryName(id) : '') ?? [];
  return topology ?? fail("a mesh's last argument is topology::triangle, line or point", at);
}
