/** Line icons, each one path on a 16 x 16 grid. */

import { svg } from './dom';

const PATHS = {
  camera: 'M2 5h2.5l1.2-2h4.6l1.2 2H14v8H2zM8 6.5a2.2 2.2 0 1 0 0 4.4 2.2 2.2 0 0 0 0-4.4',
  close: 'M4 4l8 8M12 4l-8 8',
  code: 'M5 4.5 1.5 8 5 11.5M11 4.5 14.5 8 11 11.5M9.2 3 6.8 13',
  contrast: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11v11M8 5h4.4M8 8h5.4M8 11h4.4',
  diff: 'M2.5 3.5h11v9h-11zM8 5.8l2.4 4.4H5.6z',
  download: 'M8 2.5v8M4.8 7.5 8 10.7l3.2-3.2M3 13.5h10',
  flicker: 'M5.5 5.5v-3h8v8h-3M2.5 5.5h8v8h-8z',
  folder: 'M2 3.5h4.2l1.5 1.7H14v7.3H2z',
  fullScreen: 'M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10',
  grid: 'M2 3.5h12v9H2zM6 3.5v9M10 3.5v9M2 8h12',
  help: 'M8 1.8a6.2 6.2 0 1 0 0 12.4A6.2 6.2 0 0 0 8 1.8M6.2 6.4a1.8 1.8 0 1 1 2.7 1.6c-.6.3-.9.6-.9 1.2M8 11.2v.1',
  histogram: 'M2 13.5h12M4 11.5v-8M6.7 11.5v-5.5M9.3 11.5V8M12 11.5V10',
  more: 'M3 7.5a.5.5 0 1 0 0 1 .5.5 0 0 0 0-1M8 7.5a.5.5 0 1 0 0 1 .5.5 0 0 0 0-1M13 7.5a.5.5 0 1 0 0 1 .5.5 0 0 0 0-1',
  options:
    'M2 5h6M11 5h3M2 11h3M8 11h6M9.5 3.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3M6.5 9.5a1.5 1.5 0 1 0 0 3 1.5 1.5 0 0 0 0-3',
  panes: 'M1.5 3.5h13v9h-13zM5.8 3.5v9M10.2 3.5v9',
  pause: 'M5.5 3.5v9M10.5 3.5v9',
  play: 'M5 3l7.5 5L5 13z',
  plus: 'M8 3.5v9M3.5 8h9',
  record: 'M8 2.5a5.5 5.5 0 1 0 0 11 5.5 5.5 0 0 0 0-11M8 7a1 1 0 1 0 0 2 1 1 0 0 0 0-2',
  region: 'M2.5 5V3h2M7 3h2M11.5 3h2v2M13.5 7.2v1.6M13.5 11v2h-2M9 13H7M4.5 13h-2v-2M2.5 8.8V7.2',
  reset: 'M3.2 6.2A5.2 5.2 0 1 1 3 9.5M2.8 2.8v3.6h3.6',
  save: 'M3 2.5h8l2.5 2.5v8.5H3zM5.5 2.5v3h4.5v-3M5.5 13.5V9h5.5v4.5',
  star: 'M8 2.2l1.8 3.8 4.1.5-3 2.9.8 4.1L8 11.5l-3.7 2 .8-4.1-3-2.9 4.1-.5z',
  stepBack: 'M4 3.5v9M12 3.5 6.5 8l5.5 4.5z',
  stepForward: 'M12 3.5v9M4 3.5 9.5 8 4 12.5z',
  swap: 'M2.5 5.5h11M10.8 2.8l2.7 2.7-2.7 2.7M13.5 10.5h-11M5.2 7.8l-2.7 2.7 2.7 2.7',
  target: 'M8 3.5a4.5 4.5 0 1 0 0 9 4.5 4.5 0 0 0 0-9M8 1.5V6M8 10v4.5M1.5 8H6M10 8h4.5',
  wand: 'M2.5 13.5l7-7M11.5 1.5v2M14.5 4.5h-2M13.8 2.2l-1 1M8.8 2.4l.7.9M13.6 7.2l-.9-.7',
  wipe: 'M6 3.5H2.5v9H6M10 3.5h3.5v9H10M8 1.5v13',
} as const;

export type IconName = keyof typeof PATHS;

export function icon(name: IconName): SVGElement {
  const attributes = { class: 'mantis-icon', viewBox: '0 0 16 16', 'aria-hidden': 'true' };
  return svg('svg', attributes, svg('path', { d: PATHS[name] }));
}
