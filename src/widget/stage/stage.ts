/** Keeps a pane for each entry of the mode's list, and has them laid out and painted. */

import type { Size } from '../../plan/builder';
import { outputSize } from '../../plan/picture';
import type { Host, Side } from '../host';
import type { ErrorMaps } from '../measures/error-maps';
import type { Scores } from '../measures/scores';
import type { Drawing } from '../pictures/drawing';
import type { PictureName } from '../pictures/picture';
import type { Notify } from '../ui/controls';
import { keepChildren, setAttributes } from '../ui/dom';
import { neededHeight } from './arrangement';
import { createImageCaption, createOutputCaption } from './captions';
import { Flicker } from './flicker';
import { addGestures } from './gestures';
import { gridHeight } from './grid';
import { createGridChoice, createTileCaption, type TileCaption } from './grid-captions';
import { Layout } from './layout';
import { createOverlay, type Overlay } from './overlays';
import { Pane } from './pane';
import { panesOf, sideOf, type PaneSpec } from './pane-list';
import { Readout } from './readout';
import { scenesOf } from './scenes';
import type { Viewing } from './viewing';
import { ViewportLink } from './viewport';
import { Wipe } from './wipe';
import './stage.css';

interface Entry {
  spec: PaneSpec;
  pane: Pane;
  overlay: Overlay;
  /** The caption under it in a grid. */
  tileCaption: TileCaption;
}

export class Stage {
  readonly layout = new Layout();
  readonly node = this.layout.widget.node;
  readonly readout = new Readout((reading) => this.outputCaption.point(reading));
  private readonly outputCaption = createOutputCaption();
  private readonly captions: Record<PictureName, HTMLElement>;
  private readonly gridChoice: ReturnType<typeof createGridChoice>;
  private readonly wipe: Wipe;
  private readonly flicker: Flicker;
  private readonly viewportLink: ViewportLink;
  private entries: readonly Entry[] = [];

  constructor(
    private readonly host: Host,
    private readonly viewing: Viewing,
    private readonly scores: Scores,
    private readonly errors: ErrorMaps,
    private readonly notify: Notify,
    signal: AbortSignal,
  ) {
    const label = 'Pictures. Press the question mark to list the keys.';
    this.layout.widget.addClass('mantis-stage');
    setAttributes(this.node, { tabindex: 0, role: 'group', 'aria-label': label });
    const caption = (side: Side) => createImageCaption(host, side, notify, signal);
    this.captions = { a: caption('a'), b: caption('b'), output: this.outputCaption.element };
    this.viewportLink = new ViewportLink(host, viewing, signal);
    this.wipe = new Wipe(this.node, viewing);
    this.flicker = new Flicker(this.node, viewing);
    this.gridChoice = createGridChoice(viewing);
    scores.onChange(() => this.showTileCaptions());
  }

  /** The pane that keys and buttons use as the reference for zooming. */
  get lead(): Pane['shown'] {
    return this.entries.findLast(({ pane }) => pane.shown)?.pane.shown ?? null;
  }

  /** Where the output for B is shown, if it is. */
  get outputArea(): HTMLElement | undefined {
    const { selected } = this.host.state;
    const isOfB = ({ shows, candidate }: PaneSpec) =>
      shows[0] === 'output' && (candidate?.name ?? selected) === selected;
    return this.entries.find(({ spec }) => isOfB(spec))?.pane.area;
  }

  /** The smallest height, up to the room's, at which the pictures reach their largest size. */
  neededHeight(room: Size): number {
    const { state } = this.host;
    const count = panesOf(state, this.viewing.state).length;
    if (state.mode === 'grid') return gridHeight(count, room, this.aspect);
    return neededHeight(room, this.aspect, count > 1);
  }

  /** The image that an event is aimed at. */
  sideAt(event: MouseEvent): Side | null {
    const target = event.target as Element;
    const entry = this.entries.find(({ pane }) => pane.node.contains(target));
    if (!entry) return null;
    if (this.host.state.mode === 'wipe' && entry.pane.area.contains(target)) {
      return this.wipe.isLeft(event) ? 'a' : 'b';
    }
    const captioned = target.closest<HTMLElement>('[data-side]')?.dataset.side as Side | undefined;
    return captioned ?? sideOf(entry.spec);
  }

  /** Shows the panes of the current mode, arranged for `room`. */
  arrange(room: Size): void {
    const { state } = this.host;
    const before = this.entries;
    this.entries = panesOf(state, this.viewing.state).map((spec) => ({
      ...(before.find((entry) => entry.spec.name === spec.name) ?? this.createEntry(spec)),
      spec,
    }));
    const panes = this.entries.map(({ pane }) => pane);
    const gone = before.filter(({ pane }) => !panes.includes(pane));
    for (const { pane } of gone) pane.remove();
    // A pane that is removed gets no event when the pointer is lifted or leaves.
    if (gone.length > 0) this.viewing.set({ isDragging: false, probedCandidate: null });
    this.placeCaptions();
    if (state.mode !== 'wipe') this.wipe.handle.remove();
    else if (!this.wipe.handle.parentElement) panes[0]?.area.append(this.wipe.handle);
    this.node.dataset.mode = state.mode;
    if (state.mode === 'grid') this.layout.placeInGrid(panes, room, this.aspect);
    else this.layout.placeInSplits(panes, room, this.aspect);
  }

  /** Resolves with whether it painted a draft, which `isDraft` allows. */
  async paint(drawing: Drawing, isDraft: boolean): Promise<boolean> {
    const { pictures, settings } = drawing;
    this.updateViewport();
    const [state, viewing] = [this.host.state, this.viewing.state];
    const { legend, readerOf, reference, picturesOf, sceneOf } = scenesOf(
      drawing,
      state,
      viewing,
      this.errors,
      isDraft,
    );
    const drafts = this.entries.map(({ spec, pane, overlay }) => {
      const painted = pane.paint(sceneOf(spec));
      overlay.show(spec, !pane.shown, drawing, viewing);
      return painted;
    });
    const probed = state.mode === 'grid' ? viewing.probedCandidate : null;
    const read = this.readout.show(
      picturesOf(probed),
      viewing.probe ?? viewing.mark,
      reference,
      readerOf(probed),
    );
    this.outputCaption.show(settings, pictures.output, legend);
    setAttributes(this.node, { 'data-selecting': viewing.isSelecting });
    this.showTileCaptions();
    this.wipe.show();
    this.flicker.show(state.mode === 'flicker' && this.lead !== null);
    return (await Promise.all([...drafts, read])).includes(true);
  }

  /** The size in pixels of the first pane's picture. */
  private get shape(): Size {
    const { images, mode, size } = this.host.state;
    return outputSize(images, { size: mode === 'diff' ? size : null });
  }

  private get aspect(): number {
    return this.shape.width / this.shape.height;
  }

  /** The trait `viewport` describes the first pane, which is A's pane if the mode has one. */
  private updateViewport(): void {
    const room = this.entries[0]?.pane.room;
    if (room && room.width * room.height > 0) this.viewportLink.update({ room, shape: this.shape });
  }

  /**
   * In a grid, each tile has a one-line caption, and the full captions appear once below the grid.
   */
  private placeCaptions(): void {
    const { captions, layout } = this;
    const isGrid = this.host.state.mode === 'grid';
    for (const { spec, pane, tileCaption } of this.entries) {
      const full = spec.shows.map((name) => captions[name]);
      keepChildren(pane.footer, isGrid ? [tileCaption.element] : full);
    }
    const common = [this.gridChoice.element, captions.a, captions.b];
    if (this.viewing.state.gridShows === 'output') common.push(captions.output);
    keepChildren(layout.gridFooter, isGrid ? common : []);
  }

  private showTileCaptions(): void {
    if (this.host.state.mode !== 'grid') return;
    const standings = this.scores.standings();
    for (const { spec, tileCaption } of this.entries) tileCaption.show(spec, standings);
    this.gridChoice.show(standings);
  }

  private createEntry(spec: PaneSpec): Entry {
    const pane = new Pane(spec.name);
    const overlay = createOverlay(this.host, spec, this.notify);
    pane.area.append(overlay.element);
    addGestures(pane, spec.candidate?.name ?? null, this.node, this.host, this.viewing);
    return { spec, pane, overlay, tileCaption: createTileCaption(this.host, spec) };
  }
}
