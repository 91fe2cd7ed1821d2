/**
 * A widget's `_esm`. anywidget drops all later messages unless this module loads and initializes
 * within two seconds. So it does not wait for the bundle, and keeps the messages that arrive first.
 */

import type { AnyModel, CustomMessage } from './anywidget';

/** mantis_diff/widget/loading.py defines it. */
declare const BUNDLE: Promise<typeof import('./bundle')>;

export default function createWidget() {
  let opening: Promise<ReturnType<Awaited<typeof BUNDLE>['openAnywidget']>>;
  return {
    initialize({ model }: { model: AnyModel }) {
      const early: CustomMessage[] = [];
      const keep = (...message: CustomMessage) => void early.push(message);
      model.on('msg:custom', keep);
      opening = BUNDLE.then(({ openAnywidget }) => {
        model.off('msg:custom', keep);
        return openAnywidget(model, early.splice(0));
      });
      return async () => (await opening).dispose();
    },

    render({ el }: { el: HTMLElement }) {
      const life = new AbortController();
      opening
        .then((widget) => widget.mount(el, life.signal))
        .catch((error: unknown) => el.append(`MantisDiff could not start: ${String(error)}`));
      return () => life.abort();
    },
  };
}
