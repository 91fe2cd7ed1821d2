/** Remembers whether a shader can run, so that a faulty one is compiled and reported only once. */

import type { PictureJob } from '../../plan/job';
import { ShaderProblem, type Diagnostic } from '../../shader/problem';
import type { Problem } from './drawing';
import { isSuspect } from './suspects';

const SUSPECTED =
  'The GPU device was lost while this shader ran, so it is not run again unless you ask. ' +
  'Look for a loop that never ends.';

/** Called when a new shader text has been compiled. */
export type OnCompiled = (shader: string, diagnostics: readonly Diagnostic[]) => void;

export class Verdicts {
  private last: { shader: string; diagnostic: Diagnostic | null } | null = null;
  private missingInputs = '';

  constructor(private readonly onCompiled: OnCompiled) {}

  /**
   * A missing input is a shader error, so the verdict is forgotten when the missing inputs change.
   */
  followInputs({ a, settings: { inputs = {} } }: PictureJob): void {
    const missing = Object.entries(inputs).filter(([, input]) => 'reason' in input);
    const latest = missing.length > 0 ? JSON.stringify([missing, a?.layers]) : '';
    if (latest !== this.missingInputs) this.forget();
    this.missingInputs = latest;
  }

  /** The known problem that prevents a shader from running, if there is one. */
  problemOf(shader: string): Problem | null {
    if (isSuspect(shader)) return { kind: 'failure', message: SUSPECTED };
    const diagnostic = this.last?.shader === shader && this.last.diagnostic;
    return diagnostic ? { kind: 'shader', diagnostic } : null;
  }

  /** Waits for a run of `shader`, and records the result. Returns null if it does not compile. */
  async judge<T>(shader: string, run: Promise<T>): Promise<T | null> {
    let result: T | null = null;
    let diagnostic: Diagnostic | null = null;
    try {
      result = await run;
    } catch (error) {
      if (!(error instanceof ShaderProblem)) throw error;
      diagnostic = error.diagnostic;
    }
    if (diagnostic || this.last?.shader !== shader) {
      this.onCompiled(shader, diagnostic ? [diagnostic] : []);
    }
    this.last = { shader, diagnostic };
    return result;
  }

  forget(): void {
    this.last = null;
  }
}
