import type { FrameBar } from '../frames/bar';
import type { Host } from '../host';
import type { ErrorMaps } from '../measures/error-maps';
import type { Measures } from '../measures/measures';
import type { Scores } from '../measures/scores';
import type { Notices } from '../notices';
import type { Navigator } from '../stage/navigator';
import type { Viewing } from '../stage/viewing';
import type { Workspace } from '../stage/workspace';
import type { Clock } from '../time/clock';
import type { Why } from '../why/why';

/** The parts of a view that its buttons and keys act on. */
export interface Parts {
  host: Host;
  root: HTMLElement;
  /** The element that has the focus once the user has clicked into a picture. */
  pictures: HTMLElement;
  clock: Clock;
  frameBar: FrameBar;
  viewing: Viewing;
  navigator: Navigator;
  workspace: Workspace;
  measures: Measures;
  scores: Scores;
  errors: ErrorMaps;
  why: Why;
  notices: Notices;
  signal: AbortSignal;
}
