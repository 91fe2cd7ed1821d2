/** The widgets that have a model in this JupyterLab. The plugin reads it without loading the view. */

import type { WidgetModel } from '@jupyter-widgets/base';
import type { Host } from '../host';

interface LiveWidget {
  model: WidgetModel;
  host: Host;
  /** How many times its state has changed. */
  changes: number;
}

/** By the id of the model. */
export const liveWidgets = new Map<string, LiveWidget>();

export function listAsLive(model: WidgetModel, host: Host): void {
  const widget = { model, host, changes: 0 };
  liveWidgets.set(model.model_id, widget);
  model.on('change', () => widget.changes++);
  model.on('destroy', () => {
    if (liveWidgets.get(model.model_id) === widget) liveWidgets.delete(model.model_id);
  });
}
