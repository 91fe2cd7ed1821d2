/** The planner's entry point, for both executors. */

import { placeInSource } from '../shader/link';
import { readNagaReport } from '../shader/naga';
import type { Diagnostic } from '../shader/problem';
import { readProgram } from '../shader/program';
import type { Job } from './job';
import { planMapJob } from './maps/maps';
import { planPicture } from './picture';
import type { AdapterLimits, Plan } from './plan';

/** The Plan for a job. Throws a `ShaderProblem` or a `LimitProblem`. */
export function planJob(job: Job, limits: AdapterLimits): Plan {
  return job.kind === 'map' ? planMapJob(job, limits) : planPicture(job, limits);
}

/** Maps a GPU compiler's error in the linked module `code` to a position in the user's `shader`. */
export function diagnose(shader: string, code: string, found: Diagnostic): Diagnostic {
  return placeInSource(readProgram(shader), code, readNagaReport(found));
}
