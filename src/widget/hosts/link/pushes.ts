/**
 * Tracks the images that the kernel sends without a request, which it does while it cannot answer.
 * mantis_diff/widget/pushes.py is the other end.
 */

export class Pushes {
  /** For each pushed image, the revision of the update that will name it. */
  private readonly ahead = new Map<string, number>();
  private readonly waiting = new Map<AbortController, readonly string[]>();

  note(id: string, revision: number): void {
    this.ahead.set(id, revision);
  }

  /** Runs `request`, and aborts it if one of the images `ids` is replaced by a pushed one. */
  async unlessOvertaken<T>(
    ids: readonly string[],
    request: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const stop = new AbortController();
    this.waiting.set(stop, ids);
    try {
      return await request(stop.signal);
    } finally {
      this.waiting.delete(stop);
    }
  }

  /**
   * Takes the images that the widget has at `revision`, and returns the ids of all images to keep.
   */
  takeUpdate(revision: number, present: readonly string[]): string[] {
    const arrived = [...this.ahead].filter(([, named]) => named <= revision);
    for (const [id] of arrived) this.ahead.delete(id);
    for (const [stop, ids] of arrived.length > 0 ? this.waiting : []) {
      if (ids.some((id) => !present.includes(id))) stop.abort();
    }
    return [...present, ...this.ahead.keys()];
  }
}
