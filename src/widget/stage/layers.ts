/** Choosing the layer of a file: by a menu under each image, or by stepping through them. */

import { imagesAtHand, type Host, type Side, type State } from '../host';
import { reasonOf } from '../reason';
import type { Notify } from '../ui/controls';
import { el, setChildren } from '../ui/dom';

/** The layers that every file has. An array has no layers, and is ignored. */
export function commonLayers(state: State): readonly string[] {
  const [first = [], ...others] = imagesAtHand({ ...state, inputs: {} })
    .map(({ layers }) => layers)
    .filter((layers) => layers.length > 0);
  return first.filter((layer) => others.every((layers) => layers.includes(layer)));
}

/**
 * The menu of layers. Its first choices apply to all images, and the group below to this side only.
 */
export function createLayerMenu(host: Host, side: Side, notify: Notify) {
  const label = side.toUpperCase();
  const title = 'The layer of all images (L, Shift+L)';
  const element = el('select', { 'aria-label': `Layer of ${label}`, title });
  let listed = '';

  function show(): void {
    const { layers = [], layer = null } = host.state.images[side] ?? {};
    element.hidden = layers.length < 2 || !host.can('chooseLayer');
    if (JSON.stringify(layers) !== listed) {
      listed = JSON.stringify(layers);
      const forAll = layers.map((name) => el('option', { value: name }, name));
      const forOne = layers.map((name) => el('option', {}, `${name} (${label} only)`));
      const group = el('optgroup', { label: `${label} only` }, ...forOne);
      setChildren(element, ...forAll, host.can('chooseLayerOfSide') && group);
    }
    element.selectedIndex = layers.indexOf(layer ?? '');
  }

  element.addEventListener('change', () => {
    const layers = host.state.images[side]?.layers ?? [];
    const layer = layers[element.selectedIndex % layers.length] ?? '';
    const choice = element.selectedIndex < layers.length ? { side: null, layer } : { side, layer };
    host
      .call('chooseLayer', choice)
      .catch((error: unknown) => notify(reasonOf(error), 'error'))
      .finally(show);
  });
  return { element, show };
}

/** Makes the function that goes to the next (1) or the previous (-1) layer of all images. */
export function layerStepper(host: Host, notify: Notify, signal: AbortSignal) {
  /** The last layer requested. Steps start from it while it is being read, or if reading failed. */
  let asked: string | null = null;
  let isReading = false;
  host.onChange((changed) => {
    if (changed.has('images') && !isReading) asked = null;
  }, signal);

  /** Requests the layer. All keys that are pressed during a request result in one more request. */
  async function read(): Promise<void> {
    isReading = true;
    for (let layer: string | null = null; layer !== asked;) {
      layer = asked;
      await host.call('chooseLayer', { side: null, layer }, { signal }).catch((error: unknown) => {
        notify(reasonOf(error), 'error');
      });
    }
    isReading = false;
  }

  return (direction: number): void => {
    const layers = commonLayers(host.state);
    if (layers.length < 2) return notify('These images share no other layer.', 'info');
    const { a, b } = host.state.images;
    const index = layers.indexOf(asked ?? a?.layer ?? b?.layer ?? '');
    asked =
      layers.at((Math.max(index, direction > 0 ? -1 : 0) + direction) % layers.length) ?? null;
    if (!isReading) void read();
  };
}
