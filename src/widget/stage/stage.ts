/** The panes in each of the four modes. */

import type { Rectangle } from '../../gpu/readback';
import type { Size } from '../../plan/builder';
import { storedSpace } from '../../plan/color';
import { outputSize } from '../../plan/picture';
import { legendOf } from '../../shader/legend';
import { pickFile } from '../files/intake';
import type { PictureName } from '../pictures/picture';
import type { Drawing } from '../pictures/renderer';
import type { Host, Mode, Side } from '../host';
import { button, type Notify } from '../ui/controls';
import { el, setAttributes, setChildren } from '../ui/dom';
import { icon } from '../ui/icons';
import { clamp, makeHandle } from '../ui/pointer';
import { arrange, type Arrangement } from './arrangement';
import { createImageCaption, createOutputCaption } from './captions';
import { addGestures } from './gestures';
import { colorReader } from './legend';
import { Pane } from './pane';
import { Readout } from './readout';
import { HANDLE_SIZE, Split } from './split';
import type { Viewing } from './viewing';
import './stage.css';

const FLICKER_MS = 400;
const WIPE_STEP = 0.02;

/** What the main pane shows. A's and B's own panes are there in 'panes' alone. */
const MAIN_PICTURES: Record<Mode, readonly PictureName[]> = {
  panes: ['output'],
  diff: ['output'],
  wipe: ['a', 'b'],
  flicker: ['a', 'b'],
};

function invitation(host: Host, side: Side, notify: Notify): HTMLElement {
  const label = `Choose ${side.toUpperCase()}…`;
  return el(
    'div',
    { class: 'mantis-invitation' },
    icon('folder'),
    el('span', {}, `Drop or paste the ${side === 'a' ? 'reference' : 'test image'}`),
    button({ label }, () => pickFile(host, side, notify)),
  );
}

export class Stage {
  readonly main = new Pane('output');
  readonly widget: Split;
  readonly readout = new Readout((reading) => this.outputCaption.point(reading));
  private readonly sides = { a: new Pane('a'), b: new Pane('b') };
  private readonly inputs = new Split('Between A and B', this.sides.a, this.sides.b);
  private readonly outputCaption = createOutputCaption();
  private readonly captions: Record<PictureName, HTMLElement>;
  private readonly invitations: Record<Side, HTMLElement>;
  private readonly wipe = el('div', { class: 'mantis-wipe', role: 'slider', 'aria-label': 'Wipe' });
  private readonly tags = { a: el('span', {}, 'A'), b: el('span', {}, 'B') };
  private readonly absence = el('div', { class: 'mantis-absence', hidden: true });
  private arrangement: Arrangement | null = null;
  private mode: Mode | null = null;
  private flickerTimer: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly viewing: Viewing,
    notify: Notify,
    signal: AbortSignal,
  ) {
    const { main, sides, wipe } = this;
    this.widget = new Split('Between the images and the output', this.inputs, main);
    const { node } = this.widget;
    this.widget.addClass('mantis-stage');
    const label = 'Pictures. Press the question mark for their keys.';
    setAttributes(node, { tabindex: 0, role: 'group', 'aria-label': label });
    const caption = (side: Side) => createImageCaption(host, side, notify, signal);
    this.captions = { a: caption('a'), b: caption('b'), output: this.outputCaption.element };
    this.invitations = { a: invitation(host, 'a', notify), b: invitation(host, 'b', notify) };
    for (const pane of this.panes) addGestures(pane, node, host, viewing);
    sides.a.area.append(this.invitations.a);
    sides.b.area.append(this.invitations.b);
    const tags = el('div', { class: 'mantis-tags' }, this.tags.a, this.tags.b);
    main.area.append(this.absence, tags, wipe);
    const moveWipe = (to: number) => viewing.set({ wipe: clamp(to, 0, 1) });
    makeHandle(
      wipe,
      (direction) => moveWipe(viewing.state.wipe + direction * WIPE_STEP),
      (event) => moveWipe(main.pointOf(event)[0] / (main.shown?.room.width ?? Infinity)),
    );
  }

  get panes(): readonly Pane[] {
    return [this.sides.a, this.sides.b, this.main];
  }

  /** The pane that keys and buttons zoom by. */
  get lead(): Pane['shown'] {
    return this.panes.findLast(({ shown }) => shown)?.shown ?? null;
  }

  get aspect(): number {
    const { images, mode, size } = this.host.state;
    const { width, height } = outputSize(images, { size: mode === 'diff' ? size : null });
    return width / height;
  }

  /** The image that an event is aimed at. */
  sideAt(event: MouseEvent): Side | null {
    const target = event.target as Element;
    const [x] = this.main.pointOf(event);
    if (this.main.area.contains(target) && this.mode === 'wipe') {
      return x < this.viewing.state.wipe * this.main.area.clientWidth * devicePixelRatio
        ? 'a'
        : 'b';
    }
    const holds = (side: Side) =>
      this.sides[side].node.contains(target) || this.captions[side].contains(target);
    return holds('a') ? 'a' : holds('b') ? 'b' : null;
  }

  /** Shows the panes of the present mode, arranged for `room`. */
  arrange(room: Size): void {
    const { mode, images } = this.host.state;
    const arrangement = arrange(room, this.aspect);
    this.invitations.a.hidden = images.a !== null || !this.host.can('load');
    this.invitations.b.hidden = images.b !== null || !this.host.can('load');
    if (mode !== this.mode) {
      this.widget.node.dataset.mode = mode;
      this.inputs.setHidden(mode !== 'panes');
      setChildren(this.sides.a.footer, this.captions.a);
      setChildren(this.sides.b.footer, this.captions.b);
      setChildren(this.main.footer, ...MAIN_PICTURES[mode].map((name) => this.captions[name]));
    }
    if (arrangement !== this.arrangement || mode !== this.mode) {
      const { outer, inner, share } = arrangement;
      // In a line, A and B have a handle between them, and must still be as large as the output.
      const length = outer === 'horizontal' ? room.width : room.height;
      const extra = outer === inner ? ((1 - share) * HANDLE_SIZE) / length : 0;
      this.widget.divide(outer, share + extra);
      this.inputs.divide(inner, 0.5);
    }
    this.arrangement = arrangement;
    this.mode = mode;
  }

  /** Resolves with whether it painted a draft, which `isDraft` allows. */
  async paint({ pictures, settings, problem }: Drawing, isDraft: boolean): Promise<boolean> {
    const { mode, exposure, images } = this.host.state;
    const { camera, channels, isPeeking, probe, mark } = this.viewing.state;
    const legend = settings && legendOf(settings.shader, settings.scale);
    const mapReader = legend && colorReader(legend, storedSpace(images.a));
    const reference = pictures.a ?? pictures.b ?? pictures.output;
    const region = this.regionIn(pictures.a);
    const paintPane = (pane: Pane, names: readonly PictureName[]) => {
      const shown = isPeeking && pictures.a ? names.map(() => 'a' as const) : names;
      const isOutput = shown[0] === 'output';
      const shape = (isOutput ? pictures.output : reference) ?? { width: 1, height: 1 };
      // A colour map brightened would no longer match its legend.
      const look = { channels, isDraft, exposure: isOutput && legend ? 0 : exposure };
      const shownPictures = shown.map((name) => pictures[name]);
      const reader = isOutput ? mapReader : null;
      return pane.paint({
        pictures: shownPictures,
        shape,
        camera,
        look,
        reader,
        region,
        probe,
        mark,
      });
    };
    const painted = [
      paintPane(this.sides.a, mode === 'panes' ? ['a'] : []),
      paintPane(this.sides.b, mode === 'panes' ? ['b'] : []),
      paintPane(this.main, MAIN_PICTURES[mode]),
      this.readout.show(pictures, probe ?? mark, reference, mapReader),
    ];
    this.outputCaption.show(settings, pictures.output, legend);
    this.absence.textContent = this.absenceOf(problem);
    this.absence.hidden = this.main.shown !== null || !this.absence.textContent;
    this.showComparison();
    return (await Promise.all(painted)).includes(true);
  }

  /** Why the main pane is empty, if it is. */
  private absenceOf(problem: Drawing['problem']): string {
    const { mode, images } = this.host.state;
    if (problem) return problem.kind === 'shader' ? 'The shader has an error.' : problem.message;
    const needsImages =
      MAIN_PICTURES[mode].length > 1 && !images.a && !images.b && this.host.can('load');
    return needsImages ? 'Drop or paste two images here.' : '';
  }

  private regionIn(a: Size | null): Rectangle | null {
    const region = this.viewing.state.draft ?? this.host.state.region;
    if (!region || !a) return null;
    const [x, y, width, height] = region;
    return { x: x / a.width, y: y / a.height, width: width / a.width, height: height / a.height };
  }

  /** The wipe's line, the flicker's side, and the letters that say which image is where. */
  private showComparison(): void {
    const { mode } = this.host.state;
    const { wipe, flicker, isPeeking, isSelecting } = this.viewing.state;
    const { node } = this.widget;
    node.style.setProperty('--mantis-wipe', `${100 * wipe}%`);
    setAttributes(node, { 'data-flicker': flicker.side, 'data-selecting': isSelecting });
    setAttributes(this.wipe, { 'aria-valuenow': Math.round(100 * wipe) });
    const showsSide = (side: Side) =>
      mode === 'wipe' || (mode === 'flicker' && flicker.side === side);
    this.tags.a.hidden = !this.main.shown || !(isPeeking || showsSide('a'));
    this.tags.b.hidden = !this.main.shown || isPeeking || !showsSide('b');

    const flickers = mode === 'flicker' && !flicker.isPaused && this.main.shown !== null;
    if (flickers) this.flickerTimer ??= window.setInterval(() => this.flip(), FLICKER_MS);
    else this.flickerTimer = void clearInterval(this.flickerTimer);
  }

  private flip(): void {
    const { flicker } = this.viewing.state;
    this.viewing.set({ flicker: { ...flicker, side: flicker.side === 'a' ? 'b' : 'a' } });
  }
}
