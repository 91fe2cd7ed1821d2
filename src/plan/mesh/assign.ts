/** Writes the WGSL that copies a value between two similar types. */

import type { Shape } from '../../shader/mesh/shapes';

/**
 * Copies the components that both types have, and converts scalars. A scalar is copied to all of a
 * vector's components, and a vector gives a scalar its first. Returns null if the types do not fit.
 */
export function assign(to: string, target: Shape, from: string, source: Shape): string | null {
  if (target === source) return `${to} = ${from};\n`;
  if (target.kind === 'struct' || source.kind === 'struct') return null;
  if (target.kind === 'scalar') {
    if (source.kind === 'scalar') return `${to} = ${target.scalar}(${from});\n`;
    return source.kind === 'vector' ? assign(to, target, `${from}[0]`, source.element) : null;
  }
  if (target.kind !== (source.kind === 'scalar' ? 'vector' : source.kind)) return null;
  const length = Math.min(target.length, source.kind === 'scalar' ? 4 : source.length);
  const parts = Array.from({ length }, (_, i) =>
    source.kind === 'scalar'
      ? assign(`${to}[${i}]`, target.element, from, source)
      : assign(`${to}[${i}]`, target.element, `${from}[${i}]`, source.element),
  );
  return parts.includes(null) ? null : parts.join('');
}
