/** What the view has to show at one moment: the pictures, and what went wrong in making them. */

import type { ImagePair, RenderSettings } from '../../plan/job';
import type { Diagnostic } from '../../shader/problem';
import { reasonOf } from '../reason';
import { NO_PICTURES, type Pictures, type Tile } from './picture';

export type Problem =
  | { kind: 'shader'; diagnostic: Diagnostic }
  | { kind: 'failure' | 'delay' | 'absence'; message: string };

export interface Drawing {
  pictures: Pictures;
  /** A grid's candidates, by name. */
  tiles?: ReadonlyMap<string, Tile>;
  /** The settings that drew the output. After an error they differ from the current settings. */
  settings: RenderSettings | null;
  problem: Problem | null;
}

export const NOTHING: Drawing = { pictures: NO_PICTURES, settings: null, problem: null };

export const isAbort = (error: unknown) =>
  error instanceof DOMException && error.name === 'AbortError';

export const failure = (error: unknown): Problem => ({ kind: 'failure', message: reasonOf(error) });

export const haveSameImages = (one: ImagePair, other: ImagePair) =>
  one.a?.id === other.a?.id && one.b?.id === other.b?.id;
