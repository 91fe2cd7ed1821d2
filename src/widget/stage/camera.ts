/** Zoom and pan, shared by panes of any size. All lengths are in the screen's own pixels. */

import type { Rectangle } from '../../gpu/readback';
import type { Size } from '../../plan/builder';
import type { Vec2 } from '../../plan/job';
import { clamp } from '../ui/pointer';

const MAX_ZOOM = 512;
const MIN_SPAN = 32;

export interface Camera {
  /** The uv that lies in the middle of each pane. */
  centre: Vec2;
  /** The picture's width on screen; null fits it to each pane. */
  span: number | null;
}

/** A pane's size, and the size in pixels of the picture in it. */
export interface PaneSizes {
  room: Size;
  shape: Size;
}

export const FITTED: Camera = { centre: [0.5, 0.5], span: null };

/** An x, y, width and height in the pixels of `image`, as a rectangle in uv. */
export function inUv(
  [x, y, width, height]: readonly [number, number, number, number],
  image: Size,
): Rectangle {
  const [across, down] = [image.width, image.height];
  return { x: x / across, y: y / down, width: width / across, height: height / down };
}

function sizeOf({ span }: Camera, { room, shape }: PaneSizes): Size {
  const aspect = shape.width / shape.height;
  const width = span ?? Math.min(room.width, room.height * aspect);
  return { width, height: width / aspect };
}

export function zoomOf(camera: Camera, sizes: PaneSizes): number {
  return sizeOf(camera, sizes).width / sizes.shape.width;
}

/** Where the picture lies in the pane, on whole pixels so that it stays crisp. */
export function boxOf(camera: Camera, sizes: PaneSizes): Rectangle {
  const { width, height } = sizeOf(camera, sizes);
  return {
    x: Math.round(sizes.room.width / 2 - camera.centre[0] * width),
    y: Math.round(sizes.room.height / 2 - camera.centre[1] * height),
    width: Math.max(Math.round(width), 1),
    height: Math.max(Math.round(height), 1),
  };
}

export function uvAt(box: Rectangle, [x, y]: Vec2): Vec2 {
  return [(x - box.x) / box.width, (y - box.y) / box.height];
}

/** The pixel of an image at `uv`, or the nearest one. */
export function pixelAt([u, v]: Vec2, { width, height }: Size): Vec2 {
  return [clamp(Math.floor(u * width), 0, width - 1), clamp(Math.floor(v * height), 0, height - 1)];
}

export function centreOf([x, y]: Vec2, { width, height }: Size): Vec2 {
  return [(x + 0.5) / width, (y + 0.5) / height];
}

/** Moves the picture, but keeps some part of it under the middle of the pane. */
export function panned(camera: Camera, sizes: PaneSizes, [dx, dy]: Vec2): Camera {
  const { width, height } = sizeOf(camera, sizes);
  const [u, v] = camera.centre;
  return { ...camera, centre: [clamp(u - dx / width, 0, 1), clamp(v - dy / height, 0, 1)] };
}

/** Sets the zoom. The point under `about`, which is the middle by default, does not move. */
export function zoomed(camera: Camera, sizes: PaneSizes, zoom: number, about?: Vec2): Camera {
  const { room, shape } = sizes;
  const fitted = sizeOf(FITTED, sizes).width;
  const least = Math.min(MIN_SPAN, shape.width, fitted);
  const span = clamp(zoom * shape.width, least, Math.max(MAX_ZOOM * shape.width, fitted));
  const growth = span / sizeOf(camera, sizes).width - 1;
  const [x, y] = about ? [about[0] - room.width / 2, about[1] - room.height / 2] : [0, 0];
  return panned({ ...camera, span }, sizes, [-x * growth, -y * growth]);
}

/** The next power of two above or below a zoom. At such a zoom, all pixels have the same size. */
export function nextZoom(zoom: number, direction: number): number {
  const stops = Math.log2(zoom);
  return 2 ** (direction > 0 ? Math.floor(stops + 0.1) + 1 : Math.ceil(stops - 0.1) - 1);
}

/** The pixels of an image from one uv to another, both included. */
export function areaBetween(one: Vec2, other: Vec2, size: Size): Rectangle {
  const [[x0, y0], [x1, y1]] = [pixelAt(one, size), pixelAt(other, size)];
  const [width, height] = [Math.abs(x1 - x0) + 1, Math.abs(y1 - y0) + 1];
  return { x: Math.min(x0, x1), y: Math.min(y0, y1), width, height };
}

/** The pixels of an image in `box` that a pane shows. */
export function areaInSight(box: Rectangle, room: Size, size: Size): Rectangle {
  const last: Vec2 = [room.width - 0.5, room.height - 0.5];
  return areaBetween(uvAt(box, [0.5, 0.5]), uvAt(box, last), size);
}

/** The part of the picture's plane that fills a pane, in uv. It may reach past the picture. */
export function partInSight(camera: Camera, sizes: PaneSizes): Rectangle {
  const picture = sizeOf(camera, sizes);
  const [width, height] = [sizes.room.width / picture.width, sizes.room.height / picture.height];
  return { x: camera.centre[0] - width / 2, y: camera.centre[1] - height / 2, width, height };
}

/** The camera that shows all of `part`, given in uv, as large as the pane allows. */
export function cameraShowing(part: Rectangle, sizes: PaneSizes): Camera {
  const { room, shape } = sizes;
  const centre: Vec2 = [part.x + part.width / 2, part.y + part.height / 2];
  const across = room.width / (part.width * shape.width);
  const down = room.height / (part.height * shape.height);
  return zoomed({ centre, span: null }, sizes, Math.min(across, down));
}
