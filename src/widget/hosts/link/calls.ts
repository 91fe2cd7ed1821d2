/**
 * Numbered calls to the kernel; mantis_diff/widget/link.py is the other end.
 *
 * A message can be dropped silently, and a busy kernel looks the same as a lost one. The
 * kernel answers in order, so a ping tells them apart: whatever was sent before an answered ping,
 * and has no answer itself, was lost and is sent again.
 */

import { ShaderProblem, type Diagnostic } from '../../../shader/problem';
import { KernelFailure, type LinkStatus } from '../../host';

const PING_AFTER_MS = 1000;
const SLOW_AFTER_MS = 5000;
const MOST_MS_BETWEEN_PINGS = 10_000;
const GONE = 'The kernel is gone. Run the cell again.';

/** Bytes that one side keeps for the other to read. */
export interface Blob {
  id: string;
  size: number;
}

export interface Call {
  method: string;
  args: object;
  /** The id of bytes written beforehand. */
  blob?: string;
}

export interface Answer {
  id: string;
  result?: unknown;
  blob?: Blob | null;
  error?: Partial<Diagnostic> & { message: string };
  chunk?: Uint8Array;
}

/** Rejects if the kernel is gone. */
export type Send = (content: Call & { id: string }, chunk?: Uint8Array) => Promise<void>;

interface Pending {
  send(): void;
  settle(outcome: Answer | Error): void;
  /** The call's position in the order in which messages were sent. */
  turn: number;
}

function errorOf({ message, line, column = 1 }: NonNullable<Answer['error']>): Error {
  return line === undefined
    ? new KernelFailure(message)
    : new ShaderProblem(message, { line, column });
}

export class Calls {
  kernel: LinkStatus['kernel'] = 'ready';
  // Every page that is connected to a kernel receives every reply, so ids start with the page's
  // own.
  private readonly page = Math.random().toString(36).slice(2);
  private readonly pending = new Map<string, Pending>();
  private turn = 0;
  private lastHeard = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly send: Send,
    private readonly onStatus: () => void,
  ) {}

  newId(): string {
    return `${this.page}-${++this.turn}`;
  }

  call(call: Call, signal?: AbortSignal, chunk?: Uint8Array): Promise<Answer> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      if (this.kernel === 'gone') throw new KernelFailure(GONE);
      const id = this.newId();
      const abort = () => pending.settle(signal?.reason as Error);
      const pending: Pending = {
        turn: this.turn,
        send: () => this.transmit({ ...call, id }, chunk),
        settle: (outcome) => {
          this.pending.delete(id);
          signal?.removeEventListener('abort', abort);
          if ('id' in outcome) resolve(outcome);
          else reject(outcome);
        },
      };
      signal?.addEventListener('abort', abort);
      if (this.pending.size === 0) this.restartWatch();
      this.pending.set(id, pending);
      pending.send();
    });
  }

  receive(answer: Answer): void {
    if (!answer.id.startsWith(this.page)) return;
    this.restartWatch();
    if (this.kernel === 'slow') this.setKernel('ready');
    if (answer.id.endsWith('-ping')) this.resendBefore(Number(answer.id.split('-')[1]));
    else this.pending.get(answer.id)?.settle(answer.error ? errorOf(answer.error) : answer);
  }

  /** The kernel died or restarted, or the widget was closed. */
  end(): void {
    clearTimeout(this.timer);
    this.setKernel('gone');
    for (const pending of this.pending.values()) pending.settle(new KernelFailure(GONE));
  }

  private transmit(...message: Parameters<Send>): void {
    this.send(...message).catch(() => this.end());
  }

  private resendBefore(turn: number): void {
    for (const pending of this.pending.values()) {
      if (pending.turn > turn) continue;
      pending.turn = ++this.turn;
      pending.send();
    }
  }

  private restartWatch(): void {
    this.lastHeard = performance.now();
    this.watch(PING_AFTER_MS);
  }

  private watch(delay: number): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      if (this.pending.size === 0) return;
      if (performance.now() - this.lastHeard > SLOW_AFTER_MS) this.setKernel('slow');
      this.watch(Math.min(2 * delay, MOST_MS_BETWEEN_PINGS));
      this.transmit({ id: `${this.newId()}-ping`, method: 'ping', args: {} });
    }, delay);
  }

  private setKernel(kernel: LinkStatus['kernel']): void {
    if (this.kernel === kernel) return;
    this.kernel = kernel;
    this.onStatus();
  }
}
