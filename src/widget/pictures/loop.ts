/** Decides when to render and when to paint: on change only, and only while on screen. */

import { Unfinished } from '../../gpu/device';
import { RENDER_SETTINGS, type RenderSettings } from '../../plan/job';
import type { Diagnostic } from '../../shader/problem';
import { pictureJob, type Host } from '../host';
import { coalesce } from '../coalesce';
import { failure, haveSameImages, isAbort, NOTHING, type Drawing, type Problem } from './drawing';
import { IdleWork } from './idle-work';
import { likelyPairs } from './likely-pairs';
import type { TileJob } from './picture';
import { Renderer } from './renderer';
import { clearSuspicion } from './suspects';
import { Tiles } from './tiles';

/** A draft is painted again at full quality if nothing has replaced it for this long. */
const REFINE_AFTER_MS = 120;
/** A change this soon after the last picture is taken as part of a drag, and gets a draft. */
const DRAG_GAP_MS = 400;
/** While a grid fills, it is painted no more often than this. */
const TILES_PAINTED_EVERY_MS = 100;
const PATIENCE_MS = 5000;
const DELAY: Problem = {
  kind: 'delay',
  message:
    'The GPU is taking a long time to draw this picture. If the shader never ends, correct it and reload the page.',
};
const COMPILING: Problem = {
  kind: 'delay',
  message: 'The browser is still compiling the shader. A large one can take a minute.',
};

export interface Screen {
  /**
   * The view's root element. The loop sets its `aria-busy`, `data-frames`, `data-preparing` and
   * `data-source` attributes.
   */
  root: HTMLElement;
  /** Settings that override the state for one render. */
  overrides(): Partial<RenderSettings>;
  /** What the grid shows of each candidate; null where there is no grid. */
  gridShows(): TileJob['shows'] | null;
  /**
   * Paints the drawing. It must paint the pictures and start any reads before it returns. Resolves
   * with whether it painted a draft, which it may do only if `isDraft`.
   */
  paint(drawing: Drawing, isDraft: boolean): Promise<boolean>;
  /** Shows the problem, if there is one, and the reason why the kernel renders, if it does. */
  explain(problem: Problem | null, reason: string | null): void;
  /** Called when a new drawing has reached the screen. */
  presented(): void;
  compiled(shader: string, diagnostics: readonly Diagnostic[]): void;
}

export class DrawLoop {
  private readonly renderer: Renderer;
  private readonly requestRender = coalesce(() => this.render());
  private readonly requestPaint = coalesce(() => this.paint());
  private readonly tiles = new Tiles();
  private readonly preparing = new IdleWork(
    (signal) => this.prepareSteps(signal),
    (isPending) => this.screen.root.toggleAttribute('data-preparing', isPending),
  );
  private drawing = NOTHING;
  private gridShows: TileJob['shows'] | null = null;
  /** Whether a render is waiting to start. Renders for a tick of the clock do not count. */
  private isOvertaken = false;
  private isRendering = false;
  private isVisible = false;
  /** How many times the displayed drawing has been dropped. */
  private epoch = 0;
  private pending = 0;
  private outputsShown = 0;
  private shownAt = -Infinity;
  private refineTimer: number | undefined;
  private mustRefine = false;
  private wasAborted = false;

  constructor(
    private readonly host: Host,
    private readonly screen: Screen,
    signal: AbortSignal,
  ) {
    const lost = () => {
      this.drop();
      this.redraw();
    };
    this.renderer = new Renderer(host, { compiled: screen.compiled, lost }, signal);
    screen.root.dataset.frames = '0';
    this.showBusy();
    host.onChange((changed) => {
      const hasNewImages =
        changed.has('inputs') ||
        changed.has('images') ||
        (changed.has('candidates') && this.gridShows);
      if (hasNewImages || RENDER_SETTINGS.some((key) => changed.has(key))) this.redraw();
      else this.repaint();
    }, signal);
    signal.addEventListener('abort', () => this.setVisible(false));
  }

  setVisible(isVisible: boolean): void {
    if (isVisible === this.isVisible) return;
    this.isVisible = isVisible;
    if (isVisible) return this.redraw();
    this.renderer.release();
    this.drop();
    this.showBusy();
  }

  /** Runs the shader again. */
  redraw(): void {
    this.isOvertaken = true;
    this.beBusyUntil(this.requestRender());
  }

  /** Like `redraw`, for a tick of the clock. The view is not marked as busy. */
  advance(): void {
    // A render that failed would fail again, many times a second.
    if (this.drawing.problem?.kind !== 'failure') void this.requestRender();
  }

  /** Paints the same drawing again, for example after a zoom. */
  repaint(): void {
    const gridShows = this.screen.gridShows();
    if (gridShows !== this.gridShows) {
      this.gridShows = gridShows;
      this.redraw();
    }
    this.beBusyUntil(this.requestPaint());
  }

  /** Renders again because the user asked, even if the shader caused the loss of the device. */
  retry(): void {
    clearSuspicion(this.host.state.shader);
    this.tiles.dropFailures();
    this.redraw();
  }

  private drop(): void {
    this.epoch++;
    this.preparing.restart(false);
    this.drawing = NOTHING;
    this.tiles.clear();
    void this.screen.paint(NOTHING, false);
  }

  private async render(): Promise<void> {
    if (!this.isVisible) return;
    const { renderer, screen, epoch } = this;
    const isInDrag = performance.now() - this.shownAt < DRAG_GAP_MS;
    this.preparing.restart(false);
    this.isOvertaken = false;
    this.isRendering = true;
    this.gridShows = screen.gridShows();
    const { gridShows } = this;
    // Not every browser stops a shader that never ends.
    const watch = setInterval(() => {
      if (renderer.isOnGpu) screen.explain(renderer.source?.isCompiling ? COMPILING : DELAY, null);
    }, PATIENCE_MS);
    try {
      const { state } = this.host;
      const job = pictureJob(state, null, screen.overrides());
      // A busy kernel sends new images but renders no output for them, so show A and B first.
      if (this.drawing === NOTHING || (this.wasAborted && renderer.source?.kind === 'kernel')) {
        const preview = await renderer.preview(job);
        if (epoch !== this.epoch) return;
        this.drawing = preview;
        if (preview !== NOTHING) this.repaint();
      }
      const drawing = await renderer.render(job);
      this.wasAborted = false;
      if (epoch !== this.epoch) return renderer.release();
      // The kernel refuses images that it has since replaced; the next request has the new ones.
      const isStale = !haveSameImages(job, this.host.state.images);
      if (isStale && drawing.problem && renderer.source?.kind === 'kernel') return;
      this.tiles.want(state.candidates, gridShows, job, drawing.settings);
      this.drawing = { ...drawing, tiles: this.tiles.shown };
      screen.root.dataset.source = renderer.source?.kind;
      // A draft keeps a drag smooth. For a single change it would only delay the real picture.
      this.mustRefine ||= !isInDrag || this.outputsShown === 0;
      await this.requestPaint();
      if (epoch !== this.epoch) return;
      this.shownAt = performance.now();
      renderer.confirm();
      if (drawing.pictures.output) screen.root.dataset.frames = String(++this.outputsShown);
      await this.renderTiles();
      if (epoch === this.epoch) screen.presented();
    } catch (error) {
      // The view left the screen or an image was replaced. In both cases another request follows.
      if (!isAbort(error)) throw error;
      this.wasAborted = true;
    } finally {
      clearInterval(watch);
      this.isRendering = false;
      this.prepareWhenIdle();
      screen.explain(this.drawing.problem, renderer.reason);
    }
  }

  /**
   * Stops for a newer render, but only after at least one tile, so that a grid always progresses.
   */
  private async renderTiles(): Promise<void> {
    const { tiles, renderer, epoch } = this;
    const { outdated } = tiles;
    let paintedAt = performance.now();
    for (const name of outdated) {
      await tiles.update(name, (job) => renderer.renderTile(job));
      if (epoch !== this.epoch) return renderer.release();
      const isLast = this.isOvertaken || name === outdated.at(-1);
      if (isLast || performance.now() - paintedAt > TILES_PAINTED_EVERY_MS) {
        await this.requestPaint();
        paintedAt = performance.now();
      }
      if (isLast) return;
    }
  }

  private async paint(): Promise<void> {
    const { source, reason } = this.renderer;
    // A render is replacing the pictures, and will paint them when it is done.
    if (!this.isVisible || source?.isSteady === false) return;
    const { epoch } = this;
    this.preparing.restart(false);
    try {
      const painted = this.screen.paint(this.drawing, !this.mustRefine);
      const finished = source?.finished();
      finished?.catch(() => null); // It may fail before it is awaited below.
      this.mustRefine = false;
      const isDraft = await painted;
      if (isDraft) clearTimeout(this.refineTimer);
      await finished;
      if (isDraft) this.refineTimer = window.setTimeout(() => this.refine(), REFINE_AFTER_MS);
      this.prepareWhenIdle();
    } catch (error) {
      if (epoch !== this.epoch) return;
      const { pictures } = this.drawing;
      this.drawing = { ...this.drawing, problem: failure(error) };
      // The output of an unfinished run could look like "no difference".
      if (error instanceof Unfinished && pictures.output) {
        this.drawing.pictures = { ...pictures, output: null };
        this.repaint();
      }
      this.screen.explain(this.drawing.problem, reason);
    }
  }

  private prepareWhenIdle(): void {
    const { settings, problem } = this.drawing;
    const isSettled = !this.isRendering && !this.isOvertaken && this.refineTimer === undefined;
    // In a grid, the tiles have the whole of the GPU's budget.
    const hasSteps = !this.gridShows && likelyPairs(this.host.state).length > 0;
    this.preparing.restart(isSettled && hasSteps && settings !== null && !problem);
  }

  private async prepareSteps(signal: AbortSignal): Promise<void> {
    const { state } = this.host;
    const job = pictureJob(state, null, this.screen.overrides());
    await this.renderer.source?.prepare?.(job, likelyPairs(state), signal);
  }

  private refine(): void {
    this.refineTimer = undefined;
    this.mustRefine = this.isVisible;
    this.repaint();
  }

  private beBusyUntil(done: Promise<void>): void {
    this.pending++;
    this.showBusy();
    void done.finally(() => {
      this.pending--;
      this.showBusy();
    });
  }

  private showBusy(): void {
    const isBusy = this.pending > 0 || this.refineTimer !== undefined || !this.isVisible;
    this.screen.root.setAttribute('aria-busy', String(isBusy));
  }
}
