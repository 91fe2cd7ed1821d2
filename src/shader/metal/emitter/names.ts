import { isReserved, isTaken } from '../../taken-names';

/** The prefix of this compiler's own functions. */
export const PREFIX = 'msl_';

function legal(name: string): string {
  const plain = name.replace(/\W+/g, '_');
  return /^(?:_?$|__|msl_|mantis_)/.test(plain) ? `x${plain}` : plain;
}

/** Makes names that are legal in WGSL, hide no other name, and are close to the user's. */
export class Names {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();
  /** Names of locals, which a later name at module scope must avoid. */
  private readonly inner = new Set<string>();

  constructor(private readonly outer?: Names) {}

  fresh(wanted: string): string {
    const base = legal(wanted);
    for (let count = this.counts.get(base) ?? Number(isTaken(base)); ; count++) {
      const name = count ? `${base}_${count}` : base;
      if (this.taken.has(name) || this.inner.has(name) || this.outer?.taken.has(name)) continue;
      this.counts.set(base, count + 1);
      this.taken.add(name);
      this.outer?.inner.add(name);
      return name;
    }
  }
}

/** Names for a struct's members. The host takes `.time` to mean that a shader is animated. */
export function memberNames(wanted: string[]): string[] {
  const taken = new Set<string>();
  return wanted.map((original) => {
    let name = legal(original);
    while (isReserved(name) || name === 'time' || taken.has(name)) name += '_';
    taken.add(name);
    return name;
  });
}
