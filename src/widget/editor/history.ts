/**
 * The text in a widget's editors, and the user's earlier texts that were replaced. This is kept
 * outside CodeMirror, so that it exists before an editor opens and after it closes.
 */

import { PRESETS, type Preset } from '../../presets/catalogue';
import { choosePreset, editShader, type ShaderChoice } from '../../presets/shader-choice';
import type { Host } from '../host';
import { perHost } from '../per-host';

/** A text, and what was running while the editor held it. */
interface Draft {
  text: string;
  running: ShaderChoice;
}

function selectionOf({ preset, shader, params, scale }: ShaderChoice): ShaderChoice {
  return { preset, shader, params, scale };
}

export class ShaderHistory {
  text: string;
  /** Oldest first. */
  private drafts: Draft[] = [];
  private running: ShaderChoice;
  /** Whether `text` was typed in the editor, and so may exist nowhere else. */
  private wasTyped = false;
  private readonly changes = new EventTarget();

  constructor(
    private readonly host: Host,
    signal: AbortSignal,
  ) {
    this.text = host.state.shader;
    this.running = selectionOf(host.state);
    host.onChange(() => this.follow(), signal);
  }

  /** The texts that `restore` can bring back, oldest first. */
  get replaced(): string[] {
    return this.drafts.map(({ text }) => text);
  }

  get isUnrun(): boolean {
    return this.text !== this.running.shader;
  }

  onChange(listener: () => void, signal: AbortSignal): void {
    this.changes.addEventListener('change', () => listener(), { signal });
  }

  /** Records an edit. If it undoes a replacement, the shader that ran before is restored too. */
  type(text: string): void {
    this.text = text;
    this.wasTyped = true;
    const draft = this.drafts.findLast((candidate) => candidate.text === text);
    if (draft) this.bringBack(draft);
    else this.tell();
  }

  run(): void {
    this.apply(editShader(this.host.state, this.text));
  }

  choose(preset: Preset): void {
    this.replaceWith(choosePreset(this.host.state, preset));
  }

  /** Runs a text that does not come from the editor, such as a dropped file. */
  open(text: string): void {
    this.replaceWith(editShader(this.host.state, text));
  }

  /** Restores a replaced text, by default the latest. Text typed since then is kept as a draft. */
  restore(text = this.replaced.at(-1)): void {
    const draft = this.drafts.find((candidate) => candidate.text === text);
    if (!draft) return;
    if (this.wasTyped && this.isOwn) this.drafts.unshift(this.draft);
    this.bringBack(draft);
  }

  forget(): void {
    this.drafts = [];
    this.tell();
  }

  private get draft(): Draft {
    return { text: this.text, running: this.running };
  }

  private get isOwn(): boolean {
    return !PRESETS.some(({ source }) => source === this.text);
  }

  private bringBack(draft: Draft): void {
    this.drafts = this.drafts.filter(({ text }) => text !== draft.text);
    this.text = draft.text;
    this.wasTyped = true;
    this.apply(draft.running);
  }

  private replaceText(text: string, keepsOld: boolean): void {
    if (text === this.text) return;
    const others = this.drafts.filter((draft) => draft.text !== text);
    this.drafts = keepsOld ? [...others, this.draft] : others;
    this.text = text;
    this.wasTyped = false;
  }

  private replaceWith(selection: ShaderChoice): void {
    this.replaceText(selection.shader, this.isOwn);
    this.apply(selection);
  }

  private apply(selection: ShaderChoice): void {
    this.running = selection;
    this.host.set(selection);
    this.tell();
  }

  /** Follows the host's shader. One that Python set is still in the notebook, so it is not kept. */
  private follow(): void {
    const { state } = this.host;
    const isReplaced = state.shader !== this.running.shader;
    if (isReplaced) this.replaceText(state.shader, this.wasTyped && this.isOwn);
    this.running = selectionOf(state);
    if (isReplaced) this.tell();
  }

  private tell(): void {
    this.changes.dispatchEvent(new Event('change'));
  }
}

export const historyOf = perHost((host, signal) => new ShaderHistory(host, signal));

/** Loads a preset. If that replaced the user's own text, returns a function that undoes it. */
export function selectPreset(host: Host, preset: Preset): (() => void) | null {
  const history = historyOf(host);
  const { text } = history;
  history.choose(preset);
  return history.replaced.at(-1) === text ? () => history.restore(text) : null;
}
