import type { Name } from '../parser/syntax';
import { builtinType } from '../types';
import { libraryConstant } from './library-constants';
import { FINISHED_PAYLOAD, hostEntity } from './host';
import type { Context, Entity, Scope } from './scope';

const LIBRARY_NAMESPACES = new Set(['metal', 'fast', 'precise', 'simd']);

function scopeOf(entity: Entity): Scope | undefined {
  if (entity.kind === 'namespace') return entity.scope;
  return entity.kind === 'type' && 'scope' in entity.type ? entity.type.scope : undefined;
}

/** The user's namespace, struct or enum that the qualifiers name. */
export function qualifiedScope({ unit, scope }: Context, qualifiers: string[]): Scope | undefined {
  let current: Scope | undefined = scope;
  for (const [i, text] of qualifiers.entries()) {
    const entities: Entity[] = (i ? current?.own(text) : scope.meanings(text)) ?? [];
    current = text ? entities.map(scopeOf).find(Boolean) : unit.global;
  }
  return current;
}

/** The name without a prefix such as `metal::`. */
export function libraryName({ qualifiers, text }: Name): string {
  if (!qualifiers.length) return text;
  return [...qualifiers.filter((name) => name && !LIBRARY_NAMESPACES.has(name)), text].join('::');
}

export function userMeanings(context: Context, { qualifiers, text }: Name): Entity[] {
  if (!qualifiers.length) return context.scope.meanings(text);
  return qualifiedScope(context, qualifiers)?.own(text) ?? [];
}

/** The nearest meaning of a name: the user's, else the host's, else Metal's. */
export function lookUp(context: Context, id: Name, kind?: Entity['kind']): Entity | undefined {
  const own = userMeanings(context, id).find((entity) => !kind || entity.kind === kind);
  if (own) return own;
  const name = libraryName(id);
  const type = builtinType(name);
  if (type) return { kind: 'type', type };
  const expr = libraryConstant(name, id.at);
  if (expr) return { kind: 'value', expr };
  const isMeshPayload = name === 'payload' && context.routine?.name === 'meshStage';
  return hostEntity(context.unit, isMeshPayload ? FINISHED_PAYLOAD : name, id.at);
}
