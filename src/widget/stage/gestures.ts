/** What the pointer does in a pane: pan, pinch, zoom, select, probe and touch. */

import type { Vec2 } from '../../plan/job';
import type { Host } from '../host';
import { focusNear } from '../ui/dom';
import { clamp } from '../ui/pointer';
import { areaBetween, centreOf, FITTED, panned, pixelAt, uvAt, zoomed, zoomOf } from './camera';
import type { Pane } from './pane';
import type { Viewing } from './viewing';

/** A press that moves no further than this many CSS pixels is a click. */
const CLICK_REACH = 4;
const STOPS_PER_WHEEL_PIXEL = 1 / 240;
/** A trackpad's pinch arrives as a wheel with Ctrl, in much smaller steps. */
const PINCH_GAIN = 4;
const WHEEL_LINE = 32;

interface Press {
  kind: 'pan' | 'select' | 'touch';
  start: Vec2;
  hasMoved: boolean;
}

const distance = (p: Vec2, q: Vec2) => Math.hypot(p[0] - q[0], p[1] - q[1]);
const isInside = (uv: Vec2) => uv.every((value) => value >= 0 && value < 1);

/** `stage` is the element that takes the focus. The listeners last as long as the pane. */
export function addGestures(
  pane: Pane,
  candidate: string | null,
  stage: HTMLElement,
  host: Host,
  viewing: Viewing,
): void {
  const { area } = pane;
  const pointers = new Map<number, Vec2>();
  let press: Press | null = null;

  function probe(point: Vec2): void {
    if (!pane.shown) return;
    const { box, picture } = pane.shown;
    const uv = uvAt(box, point);
    const next = isInside(uv) ? centreOf(pixelAt(uv, picture), picture) : null;
    if (String(next) !== String(viewing.state.probe)) viewing.set({ probe: next });
    viewing.set({ probedCandidate: candidate });
  }

  function zoomBy(factor: number, about: Vec2): void {
    const { camera } = viewing.state;
    const { shown } = pane;
    if (shown)
      viewing.set({ camera: zoomed(camera, shown, zoomOf(camera, shown) * factor, about) });
  }

  function drag({ kind, start }: Press, from: Vec2, to: Vec2, other?: Vec2): void {
    const { shown } = pane;
    if (!shown) return;
    const uv = uvAt(shown.box, to);
    const { a } = host.state.images;
    if (kind === 'touch') host.set({ touch: [clamp(uv[0], 0, 1), clamp(uv[1], 0, 1)] });
    else if (kind === 'select' && a) {
      const { x, y, width, height } = areaBetween(uvAt(shown.box, start), uv, a);
      viewing.set({ draft: [x, y, width, height] });
    } else if (other) zoomBy(distance(to, other) / Math.max(distance(from, other), 1), other);
    else {
      const camera = panned(viewing.state.camera, shown, [to[0] - from[0], to[1] - from[1]]);
      viewing.set({ camera });
    }
  }

  function click({ kind, start }: Press): void {
    const uv = pane.shown && uvAt(pane.shown.box, start);
    if (kind === 'select') host.set({ region: null });
    else if (kind === 'pan' && host.state.mode === 'grid') {
      if (candidate !== null) host.set({ selected: candidate });
    } else if (uv && isInside(uv)) host.set({ touch: uv });
  }

  area.addEventListener('pointerdown', (event) => {
    if (event.button > 1 || (event.target as Element).closest('button')) return;
    // Otherwise the notebook would select cells on a press with Shift.
    event.preventDefault();
    stage.focus({ preventScroll: true });
    area.setPointerCapture(event.pointerId);
    const start = pane.pointOf(event);
    pointers.set(event.pointerId, start);
    const selects =
      host.can('measureRegion') &&
      event.button === 0 &&
      (event.shiftKey || viewing.state.isSelecting);
    const kind = pointers.size > 1 ? 'pan' : selects ? 'select' : event.altKey ? 'touch' : 'pan';
    press = { kind, start, hasMoved: pointers.size > 1 || event.button === 1 };
    viewing.set({ isPeeking: false, isDragging: true });
    probe(start);
  });

  area.addEventListener('pointermove', (event) => {
    const [from, to] = [pointers.get(event.pointerId), pane.pointOf(event)];
    if (press?.kind !== 'pan') probe(to);
    if (!press || !from) return;
    press.hasMoved ||= distance(press.start, to) > CLICK_REACH * devicePixelRatio;
    if (!press.hasMoved) return;
    pointers.set(event.pointerId, to);
    drag(press, from, to, [...pointers].find(([id]) => id !== event.pointerId)?.[1]);
  });

  const lift = (event: PointerEvent) => {
    if (!pointers.delete(event.pointerId) || !press || pointers.size > 0) return;
    const { draft } = viewing.state;
    if (event.type === 'pointerup' && draft) host.set({ region: draft });
    else if (event.type === 'pointerup' && !press.hasMoved) click(press);
    if (press.kind === 'select') viewing.set({ draft: null, isSelecting: false });
    viewing.set({ isDragging: false });
    press = null;
  };
  area.addEventListener('pointerup', lift);
  area.addEventListener('pointercancel', lift);
  area.addEventListener('pointerleave', ({ pointerType }) => {
    // A finger leaves as soon as it is lifted, before the user could read the values.
    if (pointerType !== 'touch') viewing.set({ probe: null, probedCandidate: null });
  });
  area.addEventListener('dblclick', () => viewing.set({ camera: FITTED }));

  const wheel = (event: WheelEvent) => {
    const isEngaged = stage.contains(focusNear(stage)) || stage.matches(':fullscreen *');
    if (!pane.shown || !(isEngaged || event.ctrlKey)) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    const stops = -pixels * STOPS_PER_WHEEL_PIXEL * (event.ctrlKey ? PINCH_GAIN : 1);
    zoomBy(2 ** clamp(stops, -2, 2), pane.pointOf(event));
  };
  area.addEventListener('wheel', wheel, { passive: false });
}
