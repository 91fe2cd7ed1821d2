/** Updates the previews of a notebook's widgets each time the notebook is saved. */

import type { WidgetModel } from '@jupyter-widgets/base';
import type { Contents } from '@jupyterlab/services';
import type { Host, KernelMethods } from '../../src/widget/host';
import { liveWidgets } from '../../src/widget/hosts/live-widgets';

export const WIDGET_VIEW = 'application/vnd.jupyter.widget-view+json';
/** The key of a `PreviewMark` in an output's metadata. */
export const MARK = 'mantis-diff';
/** The longest time that a save waits for a busy kernel. */
const PATIENCE_MS = 3000;
const GAP = 12;

export interface PreviewMark {
  /** The preview as text. For a widget in a box, the output's own text describes only the box. */
  text: string;
  /** The kernel did not answer, and the widget has changed since the picture was made. */
  isOutdated: boolean;
}

type Preview = ReturnType<KernelMethods['preview']>;

interface Output {
  data?: Record<string, unknown>;
  metadata?: Record<string, unknown>;
}

interface Known {
  preview?: Preview;
  /** The widget's count of changes at the time the preview was requested. */
  changes: number;
  asking?: Promise<void>;
}

const known = new WeakMap<Host, Known>();

async function refresh({ host, changes }: { host: Host; changes: number }): Promise<void> {
  const entry = known.get(host) ?? { changes: 0 };
  known.set(host, entry);
  if ((entry.preview && entry.changes === changes) || host.status.kernel === 'gone') return;
  // An answer that comes too late for this save is used for the next one.
  entry.asking ??= host
    .call('preview', {})
    .then(({ result }) => void Object.assign(entry, { preview: result, changes }))
    .catch(() => undefined)
    .finally(() => (entry.asking = undefined));
  await entry.asking;
}

const modelIdOf = ({ data }: Output) =>
  (data?.[WIDGET_VIEW] as { model_id?: string } | undefined)?.model_id;

async function modelWithId(id: string): Promise<WidgetModel | undefined> {
  const managers = Array.from(liveWidgets.values(), ({ model }) => model.widget_manager);
  return managers.find((manager) => manager.has_model(id))?.get_model(id);
}

/** The ids of our widgets in a model: the model itself, or those in its boxes, tabs and outputs. */
async function widgetsIn(id: string | undefined, seen = new Set<string>()): Promise<string[]> {
  if (!id || seen.has(id)) return [];
  if (liveWidgets.has(id)) return [id];
  seen.add(id);
  const model = await modelWithId(id).catch(() => undefined);
  const listed = <T>(name: string) => [model?.get(name) ?? []].flat() as T[];
  const inner = [
    ...listed<WidgetModel | null>('children').map((child) => child?.model_id),
    ...listed<Output>('outputs').map(modelIdOf),
  ];
  return [...new Set((await Promise.all(inner.map((one) => widgetsIn(one, seen)))).flat())];
}

/** Joins base64 PNGs into one, from top to bottom. */
async function stacked(pngs: readonly string[]): Promise<string | undefined> {
  if (pngs.length < 2) return pngs[0];
  const pictures = pngs.map((png) => Object.assign(new Image(), { src: pngUrl(png) }));
  await Promise.all(pictures.map((picture) => picture.decode()));
  const canvas = document.createElement('canvas');
  canvas.width = Math.max(...pictures.map(({ width }) => width));
  canvas.height = pictures.reduce((sum, { height }) => sum + height + GAP, -GAP);
  let top = 0;
  for (const picture of pictures) {
    canvas.getContext('2d')?.drawImage(picture, 0, top);
    top += picture.height + GAP;
  }
  return canvas.toDataURL().split(',')[1];
}

export const pngUrl = (png: string) => `data:image/png;base64,${png}`;

async function writePreviews(output: Output, ids: readonly string[]): Promise<void> {
  const widgets = ids.flatMap((id) => liveWidgets.get(id) ?? []);
  const previews = widgets.flatMap(({ host }) => known.get(host)?.preview ?? []);
  const isOutdated = widgets.some(({ host, changes }) => known.get(host)?.changes !== changes);
  const png = await stacked(previews.flatMap((preview) => preview['image/png'] ?? []));
  const before = output.metadata?.[MARK] as PreviewMark | undefined;
  const text = previews.map((preview) => preview['text/plain']).join('\n\n');
  const mark: PreviewMark = { text: text || (before?.text ?? ''), isOutdated };
  const isOurs = text && ids[0] === modelIdOf(output);
  output.metadata = { ...output.metadata, [MARK]: mark };
  output.data = { ...output.data, ...(isOurs && { 'text/plain': text }) };
  if (png) output.data['image/png'] = png;
}

/** Changes only the JSON that is saved, since changing open outputs would rebuild their views. */
async function refreshIn(notebook: { cells?: { outputs?: Output[] }[] }): Promise<void> {
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const outputs = (notebook.cells ?? []).flatMap((cell) => cell.outputs ?? []);
  const refreshOne = async (output: Output) => {
    const ids = (await Promise.race([widgetsIn(modelIdOf(output)), late])) ?? [];
    const widgets = ids.flatMap((id) => liveWidgets.get(id) ?? []);
    await Promise.race([Promise.all(widgets.map(refresh)), late]);
    if (ids.length > 0) await writePreviews(output, ids);
  };
  await Promise.all(outputs.map(refreshOne));
}

/** JupyterLab has no hook that a save waits for, so this wraps the call that every save makes. */
export function refreshPreviewsOnSave(contents: Contents.IManager): void {
  const save = contents.save.bind(contents);
  contents.save = async (path, options) => {
    if (options?.type === 'notebook' && options.content && liveWidgets.size > 0) {
      await refreshIn(options.content).catch((error: unknown) => {
        console.warn('MantisDiff could not update the previews in this notebook.', error);
      });
    }
    return save(path, options);
  };
}
