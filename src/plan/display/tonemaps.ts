/** The tone curves. Each takes linear sRGB to linear sRGB within 0..1. */

import { clampStep, logStretchSteps, matrixStep, type Step } from './steps';

/** Every curve is flat long before this value, and the value's square still fits in a float32. */
const BRIGHTEST = 1e9;

const FINITE = clampStep(-BRIGHTEST, BRIGHTEST);
const POSITIVE = clampStep(0, BRIGHTEST);
const UNIT = clampStep(0, 1);

const rows = (...given: number[][]) => matrixStep(given.flat());

const REINHARD: Step[] = [POSITIVE, { kind: 'ratio', above: [1, 0], below: [1, 1] }];

/** Stephen Hill's fit to the ACES reference rendering and its sRGB output. */
const ACES: Step[] = [
  FINITE,
  rows([0.59719, 0.35458, 0.04823], [0.076, 0.90834, 0.01566], [0.0284, 0.13383, 0.83777]),
  POSITIVE,
  { kind: 'ratio', above: [1, 0.0245786, -0.000090537], below: [0.983729, 0.432951, 0.238081] },
  rows([1.60475, -0.53108, -0.07367], [-0.10208, 1.10813, -0.00605], [-0.00327, -0.07276, 1.07602]),
  UNIT,
];

const TO_REC2020 = rows(
  [0.627403896, 0.329283038, 0.043313066],
  [0.069097289, 0.919540395, 0.011362316],
  [0.016391439, 0.088013308, 0.895595253],
);
const FROM_REC2020 = rows(
  [1.660491002, -0.587641139, -0.072849863],
  [-0.124550475, 1.132899897, -0.008349423],
  [-0.018150763, -0.100578898, 1.118729661],
);

/** The usual polynomial approximation of Blender's AgX. */
const AGX: Step[] = [
  FINITE,
  TO_REC2020,
  rows(
    [0.856627, 0.095121, 0.048252],
    [0.137319, 0.761242, 0.101439],
    [0.111898, 0.076799, 0.811302],
  ),
  ...logStretchSteps(2 ** -12.47393, 2 ** 4.026069),
  { kind: 'ratio', above: [15.5, -40.14, 31.96, -6.868, 0.4298, 0.1191, -0.00232], below: [1] },
  rows(
    [1.127101, -0.110607, -0.016494],
    [-0.14133, 1.157824, -0.016494],
    [-0.14133, -0.110607, 1.251936],
  ),
  POSITIVE,
  { kind: 'power', exponent: 2.2 },
  FROM_REC2020,
  UNIT,
];

export const TONEMAPS = {
  reinhard: { title: 'Reinhard', steps: REINHARD },
  aces: { title: 'ACES', steps: ACES },
  agx: { title: 'AgX', steps: AGX },
} as const;

export type Tonemap = keyof typeof TONEMAPS;
