/** The lines that say what is wrong or in progress. Each is hidden when it is empty. */

import type { Problem } from './pictures/drawing';
import type { Host } from './host';
import { button, type Notify } from './ui/controls';
import { el, setChildren, type Child } from './ui/dom';

const INFO_MS = 6000;
/** A smaller transfer ends before the user could read a progress bar. */
const LARGE_TRANSFER = 4 * 2 ** 20;
const KERNEL_WORDS = {
  ready: '',
  slow: 'Waiting for the kernel. It may be busy with a cell.',
  gone: "This widget's kernel has stopped or restarted, or the widget was closed. Run the cell again.",
};

const notice = (name: string, role: string, kind: string) =>
  el('div', { class: `mantis-notice mantis-${name}`, role, 'data-kind': kind, hidden: true });

function say(line: HTMLElement, text: string, ...buttons: Child[]): void {
  line.hidden = !text;
  // A screen reader would read a live region again if the same text were written again.
  if (line.firstChild?.textContent === text && buttons.length === 0) return;
  setChildren(line, el('span', {}, text), ...buttons);
}

/** The first line of a text, with any others folded under it. */
function folded(text: string): HTMLElement {
  const [first = '', ...rest] = text.trimEnd().split('\n');
  if (rest.length === 0) return el('span', {}, first);
  const more = el('div', { tabindex: 0 }, rest.join('\n').replace(/^\n+/, ''));
  return el('details', {}, el('summary', {}, first), more);
}

const megabytes = (bytes: number) => (bytes / 1e6).toFixed(0);

export class Notices {
  private readonly problem = notice('problem', 'alert', 'error');
  private readonly message = notice('message', 'status', 'info');
  private readonly kernel = notice('kernel', 'status', 'warning');
  private readonly fallback = notice('fallback', 'note', 'quiet');
  readonly element = el('div', {}, this.problem, this.message, this.kernel, this.fallback);
  private readonly bar = el('progress', { 'aria-label': 'Transfer' });
  private readonly amount = el('span');
  /** It floats over the pictures, so that nothing moves when it comes and goes. */
  readonly transfer = el('div', { class: 'mantis-transfer', hidden: true }, this.bar, this.amount);
  private editor: HTMLElement | null = null;
  private explained = '';
  private timer: number | undefined;

  constructor(
    private readonly host: Host,
    private readonly retry: () => void,
    signal: AbortSignal,
  ) {
    host.onStatus(() => this.showStatus(), signal);
    signal.addEventListener('abort', () => clearTimeout(this.timer));
    this.showStatus();
  }

  /**
   * Shows a message for a few seconds. An error, or a progress message (which ends in '…'), stays
   * until it is dismissed or replaced.
   */
  readonly notify: Notify = (text, kind) => {
    this.tell(text, kind);
    if (kind === 'error' || text.endsWith('…')) return;
    this.timer = window.setTimeout(() => say(this.message, ''), INFO_MS);
  };

  /** Shows a message with a button. It stays until the user presses the button or dismisses it. */
  offer(text: string, label: string, act: () => void): void {
    const accept = button({ label }, () => {
      say(this.message, '');
      act();
    });
    this.tell(text, 'info', accept);
  }

  explain(problem: Problem | null, reason: string | null): void {
    // The pane of a missing image shows this message itself.
    if (problem?.kind === 'absence') return this.explain(null, reason);
    const key = JSON.stringify([problem, reason]);
    if (key === this.explained) return;
    this.explained = key;
    const instead = this.host.can('renderAnyShader')
      ? 'The kernel draws the pictures instead.'
      : this.host.can('rescale')
        ? 'The other presets and the editor need WebGPU, so they are turned off.'
        : 'The output is shown as it was saved, and its shader cannot be changed.';
    say(this.fallback, reason ? `${reason} ${instead}` : '');
    this.problem.dataset.kind = problem?.kind === 'delay' ? 'warning' : 'error';
    this.problem.toggleAttribute('data-shader', problem?.kind === 'shader');
    if (problem?.kind === 'shader') {
      const { line, column, message } = problem.diagnostic;
      this.problem.hidden = false;
      setChildren(this.problem, folded(`Line ${line}, column ${column}: ${message}`));
    } else {
      const canRetry = problem?.kind === 'failure';
      say(
        this.problem,
        problem?.message ?? '',
        canRetry && button({ label: 'Try again' }, this.retry),
      );
    }
    this.placeProblem();
  }

  /** Sets the box of the open editor, or null. A shader's error is shown in that box. */
  setEditor(editor: HTMLElement | null): void {
    this.editor = editor;
    this.placeProblem();
  }

  private placeProblem(): void {
    const home = (this.problem.hasAttribute('data-shader') && this.editor) || this.element;
    if (this.problem.parentElement !== home) home.prepend(this.problem);
  }

  private tell(text: string, kind: string, action: Child = null): void {
    clearTimeout(this.timer);
    this.message.dataset.kind = kind;
    const dismiss = button({ label: 'Dismiss', icon: 'close' }, () => say(this.message, ''));
    say(this.message, text, action, dismiss);
  }

  private showStatus(): void {
    const { kernel, transfer } = this.host.status;
    say(this.kernel, KERNEL_WORDS[kernel]);
    this.transfer.hidden = !transfer || transfer.total <= LARGE_TRANSFER;
    if (!transfer) return;
    this.bar.value = transfer.done / (transfer.total || 1);
    this.amount.textContent = `${megabytes(transfer.done)} of ${megabytes(transfer.total)} MB`;
  }
}
