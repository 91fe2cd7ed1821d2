/** The stage and the editor with a splitter between them, in a box that the user can resize. */

import { Widget } from '@lumino/widgets';
import type { Diagnostic } from '../../shader/problem';
import type { createEditor } from '../editor/editor';
import type { Host } from '../host';
import { el, setAttributes } from '../ui/dom';
import { clamp, makeHandle } from '../ui/pointer';
import { layOut, Split, takeDown } from './split';
import type { Stage } from './stage';

// In CSS pixels.
const HEIGHTS = {
  least: 160,
  natural: 240,
  most: 4000,
  step: 40,
  withEditor: 340,
  editorBelow: 260,
  tallest: { min: 400, max: 560 },
};
const EDITOR_BESIDE_FROM = 760;
const STAGE_SHARE = 0.55;
/** The state that decides which panes there are, and their shape. */
const SHAPING = ['mode', 'images', 'size', 'candidates', 'selected'] as const;

export class Workspace {
  readonly element: HTMLElement;
  readonly grip = el('div', {
    class: 'mantis-grip',
    role: 'separator',
    title: 'Drag to resize; double-click for the natural height',
    'aria-label': 'Height of the pictures',
    'aria-valuemin': HEIGHTS.least,
    'aria-valuemax': HEIGHTS.most,
    'aria-valuenow': HEIGHTS.least,
  });
  private readonly editorBox = new Widget();
  private readonly split: Split;
  private editor: Promise<ReturnType<typeof createEditor>> | null = null;
  private compiled: [string, readonly Diagnostic[]] | null = null;
  /** Null until the user drags the grip. */
  private chosenHeight: number | null = null;
  private editorPlace: 'beside' | 'below' | null = null;

  constructor(
    private readonly host: Host,
    private readonly stage: Stage,
    private readonly onResize: () => void,
    private readonly signal: AbortSignal,
  ) {
    this.editorBox.addClass('mantis-editor-box');
    this.editorBox.hide();
    this.split = new Split(
      'Between the pictures and the editor',
      stage.layout.widget,
      this.editorBox,
    );
    this.element = el('div', { class: 'mantis-workspace' }, this.split.node);
    const resize = (height: number | null) => {
      this.chosenHeight = height === null ? null : clamp(height, HEIGHTS.least, HEIGHTS.most);
      this.layOut();
    };
    makeHandle(
      this.grip,
      (direction) => resize(this.element.offsetHeight + direction * HEIGHTS.step),
      ({ clientY }) => {
        const { top, height } = this.grip.getBoundingClientRect();
        resize(Math.round(this.element.offsetHeight + clientY - top - height / 2));
      },
    );
    this.grip.addEventListener('dblclick', () => resize(null));

    // Wait for the next animation frame, because an observer must not resize what it observes.
    const observer = new ResizeObserver(() => requestAnimationFrame(() => this.layOut()));
    for (const part of [this.element, ...stage.layout.boxes]) observer.observe(part);
    host.onChange((changed) => {
      if (SHAPING.some((key) => changed.has(key))) this.layOut();
    }, signal);
    signal.addEventListener('abort', () => {
      observer.disconnect();
      takeDown(this.split);
    });
  }

  get isEditing(): boolean {
    return !this.editorBox.isHidden;
  }

  /** The box that the editor is in, while it is open. */
  get openEditor(): HTMLElement | null {
    return this.isEditing ? this.editorBox.node : null;
  }

  /** Opens or closes the editor. CodeMirror is fetched the first time it opens. */
  async setEditing(isEditing: boolean): Promise<void> {
    this.editorBox.setHidden(!isEditing);
    this.editorPlace = null;
    this.layOut();
    if (!isEditing) return;
    this.editor ??= this.loadEditor();
    (await this.editor).focus();
  }

  showDiagnostics(shader: string, diagnostics: readonly Diagnostic[]): void {
    this.compiled = [shader, diagnostics];
    void this.editor?.then((editor) => editor.showDiagnostics(shader, diagnostics));
  }

  layOut(): void {
    const { element, stage } = this;
    const width = element.clientWidth;
    if (width === 0 || this.signal.aborted) return;
    const place = !this.isEditing ? null : width < EDITOR_BESIDE_FROM ? 'below' : 'beside';
    const height = this.chosenHeight ?? this.naturalHeight(width, place);
    element.style.height = `${height}px`;
    setAttributes(this.grip, { 'aria-valuenow': height });
    if (place !== this.editorPlace) {
      const shareAbove = Math.max(1 - HEIGHTS.editorBelow / element.clientHeight, 0.5);
      if (place === 'below') this.split.divide('vertical', shareAbove);
      else this.split.divide('horizontal', STAGE_SHARE);
    }
    this.editorPlace = place;
    layOut(this.split);
    const { clientWidth, clientHeight } = stage.node;
    stage.arrange({ width: clientWidth, height: clientHeight });
    layOut(this.split);
    this.onResize();
  }

  private naturalHeight(width: number, place: Workspace['editorPlace']): number {
    const room = {
      width: place === 'beside' ? width * STAGE_SHARE : width,
      height: clamp(0.6 * innerHeight, HEIGHTS.tallest.min, HEIGHTS.tallest.max),
    };
    const needed = this.stage.neededHeight(room);
    const height = Math.max(needed, place === 'beside' ? HEIGHTS.withEditor : HEIGHTS.natural);
    return height + (place === 'below' ? HEIGHTS.editorBelow : 0);
  }

  private async loadEditor() {
    const { createEditor } = await import('../editor/editor').catch((error: unknown) => {
      this.editor = null;
      throw error;
    });
    this.signal.throwIfAborted();
    const editor = createEditor(this.host, this.signal);
    this.editorBox.node.append(editor.element);
    if (this.compiled) editor.showDiagnostics(...this.compiled);
    return editor;
  }
}
