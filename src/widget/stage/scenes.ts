/** Decides what each pane paints, and how it should look. */

import { imageLook, outputLook } from '../../plan/display/look';
import { legendOf } from '../../shader/legend';
import type { State } from '../host';
import type { ErrorMaps } from '../measures/error-maps';
import type { Drawing } from '../pictures/drawing';
import type { Pictures } from '../pictures/picture';
import { inUv } from './camera';
import { outputReader } from './output-reader';
import type { Scene } from './pane';
import type { PaneSpec } from './pane-list';
import type { ViewingState } from './viewing';

/** If `isDraft` is set, the panes may paint drafts. */
export function scenesOf(
  drawing: Drawing,
  state: State,
  viewing: ViewingState,
  errors: ErrorMaps,
  isDraft: boolean,
) {
  const { pictures, settings } = drawing;
  const { camera, channels, isPeeking, probe, mark } = viewing;
  const legend = settings && legendOf(settings.shader, settings.scale);
  const look = { ...imageLook(state, state.images, state.valueRange, channels), isDraft };
  /** The grid that images are stretched to. */
  const reference = pictures.a ?? pictures.b ?? pictures.output;
  const selection = viewing.draft ?? state.region;
  const region = selection && pictures.a && inUv(selection, pictures.a);

  /** The pictures, with the named candidate in place of B if there is one. */
  function picturesOf(candidate: string | null | undefined): Pictures {
    if (typeof candidate !== 'string') return pictures;
    const { b = null, output = null } = drawing.tiles?.get(candidate) ?? {};
    return { a: pictures.a, b, output };
  }

  function readerOf(candidate: string | null | undefined) {
    const { images } = state.candidates.find(({ name }) => name === candidate) ?? state;
    return settings && outputReader(images, settings, errors);
  }

  function sceneOf({ shows, candidate }: PaneSpec): Scene {
    const own = picturesOf(candidate?.name);
    const shown = isPeeking && pictures.a ? shows.map(() => 'a' as const) : shows;
    const isOutput = shown[0] === 'output';
    return {
      pictures: shown.map((name) => own[name]),
      shape: (isOutput ? own.output : reference) ?? { width: 1, height: 1 },
      look: isOutput && settings ? outputLook(look, settings.shader) : look,
      reader: isOutput ? readerOf(candidate?.name) : null,
      wipe: state.mode === 'wipe' ? viewing.wipe : null,
      camera,
      region,
      probe,
      mark,
    };
  }
  return { legend, readerOf, reference, picturesOf, sceneOf };
}
