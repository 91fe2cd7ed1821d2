/** Each candidate's score. The kernel measures them one at a time, after the picture is shown. */

import type { ImagePair } from '../../plan/job';
import { coalesce } from '../coalesce';
import { regionRectangle, type Host, type State } from '../host';
import { reasonOf } from '../reason';
import type { CandidateScore } from '../statistics';
import { mismatchesOf } from './mismatch';
import { numberOf } from './numbers';

/** A score, or the reason that there is none. */
export type Scored = CandidateScore | string;

/** The candidates, and also B if it is not one of them. */
function pairsOf({ candidates, images, selected }: State): ImagePair[] {
  const pairs = candidates.map((candidate) => candidate.images);
  return candidates.length > 0 && selected === null && images.b ? [...pairs, images] : pairs;
}

/** A key that changes whenever the score may change. */
const keyOf = (images: ImagePair, { region, shownMetrics }: State) =>
  JSON.stringify([images, region, shownMetrics?.[0]]);

function compareBadness(one: CandidateScore, other: CandidateScore): number {
  const [ones, others] = [one.badness.map(numberOf), other.badness.map(numberOf)];
  const index = ones.findIndex((value, at) => value !== others[at]);
  return index < 0 ? 0 : (ones[index] ?? 0) - (others[index] ?? 0);
}

/** The best score, and any that equal it. Empty if all the scores are equal. */
export function bestOf(scores: readonly CandidateScore[]): CandidateScore[] {
  const [first] = scores.toSorted(compareBadness);
  if (!first || first.value === null) return [];
  const best = scores.filter((score) => compareBadness(score, first) === 0);
  return best.length < scores.length ? best : [];
}

export class Scores {
  /** Measures whatever has no score yet. */
  readonly refresh = coalesce(() => this.measure());
  private readonly known = new Map<string, Scored>();
  private readonly listeners = new Set<() => void>();

  constructor(
    private readonly host: Host,
    private readonly signal: AbortSignal,
  ) {}

  onChange(listener: () => void): void {
    this.listeners.add(listener);
  }

  /**
   * The scores known so far. No candidate is best until all are measured, and one whose layer
   * differs from A's is never best.
   */
  standings() {
    const { state } = this.host;
    const scoreOf = (images: ImagePair) => this.known.get(keyOf(images, state));
    const all = pairsOf(state).map(scoreOf);
    const isComplete = !all.includes(undefined);
    const isRanked = (images: ImagePair) =>
      mismatchesOf(images, state).every(({ kind }) => kind !== 'layer');
    const isScore = (one: Scored | undefined) => typeof one === 'object';
    const ranked = pairsOf(state).filter(isRanked).map(scoreOf).filter(isScore);
    return {
      scoreOf,
      isComplete,
      metric: all.find(isScore),
      best: isComplete ? bestOf(ranked) : [],
    };
  }

  private async measure(): Promise<void> {
    const { host, signal, known } = this;
    const { state } = host;
    const wanted = new Map(pairsOf(state).map((images) => [keyOf(images, state), images]));
    for (const key of known.keys()) if (!wanted.has(key)) known.delete(key);
    for (const [key, images] of wanted) {
      const isWanted = pairsOf(host.state).some((now) => keyOf(now, host.state) === key);
      if (known.has(key) || !isWanted) continue;
      const scored = await this.ask(images, state).catch(reasonOf);
      if (signal.aborted) return;
      known.set(key, scored);
      this.listeners.forEach((listener) => listener());
    }
  }

  private async ask(images: ImagePair, state: State): Promise<Scored> {
    if (!images.a || !images.b) return 'An image is missing, so there is nothing to measure.';
    const args = { images, region: regionRectangle(state.region) };
    return (await this.host.call('score', args, { signal: this.signal })).result;
  }
}

export type Standings = ReturnType<Scores['standings']>;
