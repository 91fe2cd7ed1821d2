/** What the kernel measures for the view; mantis_diff/describing/statistics.py makes it. */

import type { Side } from '../plan/job';

/** A number. JSON has no infinity or NaN, so infinity is sent as a string and NaN as null. */
export type Measure = number | 'inf' | '-inf' | null;

/** The histogram of each pixel's largest error. zero + nonfinite + the sum of counts = total. */
export interface Histogram {
  scale: 'linear' | 'log';
  /**
   * The bins' edges, in 0..1 units. There is one more edge than counts, or none if nothing differs.
   */
  edges: readonly number[];
  counts: readonly number[];
  zero: number;
  nonfinite: number;
  total: number;
  max: number;
}

/** The statistics of the finite values in R, G, B and A. */
export type ChannelStatistics = Record<'mean' | 'min' | 'max', readonly (number | null)[]>;

/** A metric, as the kernel's registry defines it. */
export interface MetricDescription {
  name: string;
  title: string;
  description: string;
  higher_is_better: boolean;
  unit: string;
  /** The number of decimals to show. With null, significant digits are shown instead. */
  decimals: number | null;
  /** Set for a user's own metric, to distinguish two metrics that have the same name. */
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
