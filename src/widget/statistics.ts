/** What the kernel measures for the view; mantis_diff/describing/statistics.py makes it. */

import type { Side } from '../plan/job';

/** JSON has no infinity, so it travels as a word; null is NaN. */
export type Measure = number | 'inf' | '-inf' | null;

/** Of each pixel's largest error. zero + nonfinite + the sum of counts = total. */
export interface Histogram {
  scale: 'linear' | 'log';
  /** One more than the counts, in 0..1 units; none if nothing differs. */
  edges: readonly number[];
  counts: readonly number[];
  zero: number;
  nonfinite: number;
  total: number;
  max: number;
}

/** R, G, B and A, over finite values. */
export type ChannelStatistics = Record<'mean' | 'min' | 'max', readonly (number | null)[]>;

/** A metric, as the kernel's registry defines it. */
export interface MetricDescription {
  name: string;
  title: string;
  description: string;
  higher_is_better: boolean;
  unit: string;
  /** Null writes significant digits instead. */
  decimals: number | null;
  /** For a user's own: it differs between two of one name. */
  id?: number;
}

export interface Score extends MetricDescription {
  value: Measure;
}

export interface CandidateScore extends Score {
  /** Candidates sort by this list, best first, as the rows of `w.table` do. */
  badness: readonly Measure[];
}

export interface Statistics {
  /** The metrics of the strip, in order. */
  scores: readonly Score[];
  mae: Measure;
  rmse: Measure;
  psnr: Measure;
  max_abs: Measure;
  alpha_max_abs: Measure;
  /** Where the largest error is, in A's pixels; null if nothing differs. */
  worst: readonly [number, number] | null;
  differing: number;
  nonfinite: number;
  pixels: number;
  identical: boolean;
  histogram: Histogram;
  /** Only for a region. */
  channels: Record<Side, ChannelStatistics> | null;
}
