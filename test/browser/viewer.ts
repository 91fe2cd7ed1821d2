// What the tests of the viewer share.
import type { Locator, Page } from '@playwright/test';
import { picture } from './controls';
import { expect, test as base, type Notebook } from './lab';

export type Point = readonly [number, number];

/** Tests made with these get a `notebook` in a browser with WebGPU, or in one without. */
export const SOURCES = {
  gpu: base.extend<{ notebook: Notebook }>({ notebook: ({ lab }, use) => use(lab) }),
  kernel: base.extend<{ notebook: Notebook }>({ notebook: ({ plainLab }, use) => use(plainLab) }),
};

/** Python for an image of one colour. */
export const flat = (color: string, dtype = 'uint8', size = '(16, 16)') =>
  `np.tile(np.array([${color}], "${dtype}"), (*${size}, 1))`;

export const settled = (view: Locator) => expect(view).toHaveAttribute('aria-busy', 'false');

export const framesOf = async (view: Locator) => Number(await view.getAttribute('data-frames'));

/** A colour, give or take a level. */
export const near = (...rgb: number[]) => rgb.map((level) => expect.closeTo(level, -0.4));

/** Where the image lies in a pane, and the pane in the page, in CSS pixels. */
export async function geometry(view: Locator, pane = 'output') {
  await settled(view);
  const box = await picture(view, pane).getAttribute('data-image');
  const [x, y, width, height] = box!.split(' ').map(Number);
  return { x, y, width, height, room: (await picture(view, pane).boundingBox())! };
}

/** The place in the page of an image's uv. */
export async function placeOf(view: Locator, [u, v]: Point, pane = 'output') {
  const { x, y, width, height, room } = await geometry(view, pane);
  return [room.x + x + u * width, room.y + y + v * height] as const;
}

/** The colours on screen at each uv of a pane's image. */
export async function colorsAt(lab: Notebook, view: Locator, pane: string, ...uvs: Point[]) {
  const { x, y, width, height, room } = await geometry(view, pane);
  // A canvas is snapped to the nearest pixel, and a screenshot is grown to whole ones.
  const fraction = (start: number, length: number, offset: number) =>
    (Math.round(start) - Math.floor(start) + offset) /
    (Math.ceil(start + length) - Math.floor(start));
  const points = uvs.map(([u, v]) => [
    fraction(room.x, room.width, x + u * width),
    fraction(room.y, room.height, y + v * height),
  ]);
  return lab.colors(picture(view, pane), ...(points as [number, number][]));
}

export async function middleOf(lab: Notebook, view: Locator, pane = 'output') {
  return (await colorsAt(lab, view, pane, [0.5, 0.5]))[0];
}

export async function drag(page: Page, from: Point, to: Point) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

export async function dragBy(handle: Locator, [dx, dy]: Point) {
  const { x, y, width, height } = (await handle.boundingBox())!;
  const from = [x + width / 2, y + height / 2] as const;
  await drag(handle.page(), from, [from[0] + dx, from[1] + dy]);
}

/** Presses keys with the focus in the pictures. */
export async function press(view: Locator, ...keys: string[]) {
  for (const key of keys) await view.locator('.mantis-stage').press(key);
  await settled(view);
}

export async function readout(view: Locator) {
  await settled(view);
  const rows = await view.locator('.mantis-readout [data-row]').allInnerTexts();
  return rows.map((row) => row.trim().replace(/\s+/g, ' '));
}

/** Counts what the page asks of WebGPU from now on, in `gpuLog`. */
export function watchGpu(page: Page) {
  return page.evaluate(() => {
    const isPatched = 'gpuLog' in globalThis;
    Object.assign(globalThis, { gpuLog: { devices: new Set(), textures: new Set(), submits: 0 } });
    if (isPatched) return;
    const { createTexture } = GPUDevice.prototype;
    const { destroy } = GPUTexture.prototype;
    const { submit } = GPUQueue.prototype;
    GPUDevice.prototype.createTexture = function (descriptor) {
      const texture = createTexture.call(this, descriptor);
      gpuLog.devices.add(this);
      gpuLog.textures.add(texture);
      return texture;
    };
    GPUTexture.prototype.destroy = function () {
      gpuLog.textures.delete(this);
      return destroy.call(this);
    };
    GPUQueue.prototype.submit = function (buffers) {
      gpuLog.submits++;
      submit.call(this, buffers);
      gpuLog.afterSubmit?.();
    };
  });
}

/** Gives a function that lists what widgets have sent to the kernel since: calls, and updates. */
export async function watchKernel({ page }: Notebook) {
  const sent = await page.evaluateHandle(() => {
    const sent: { method: string }[] = [];
    panel.sessionContext.session!.kernel!.anyMessage.connect((_, { msg, direction }) => {
      if (direction !== 'send' || msg.header.msg_type !== 'comm_msg') return;
      sent.push({ method: (msg.content.data.content ?? msg.content.data).method });
    });
    return sent;
  });
  return () => sent.jsonValue();
}

/** Lets the page paint this many times: anything that runs once a frame will have run. */
export function passFrames(page: Page, count = 10) {
  return page.evaluate(async (count) => {
    for (let frame = 0; frame < count; frame++) await new Promise(requestAnimationFrame);
  }, count);
}

declare global {
  const gpuLog: {
    devices: Set<GPUDevice>;
    textures: Set<GPUTexture>;
    submits: number;
    afterSubmit?: () => void;
  };
}
