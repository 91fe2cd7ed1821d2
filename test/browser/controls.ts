// What the tests of the editor, the controls, time and files share.
import type { Locator } from '@playwright/test';
import { expect, type Notebook } from './lab';

/** A shader of one colour. */
export const solid = (rgb: string, head = '') =>
  `${head}fn main(frag: Fragment) -> vec4f { return vec4f(${rgb}, 1.0); }`;

/** Shows `w`, a small widget with this shader, whose values are the picture's own. */
export function showShader(lab: Notebook, shader: string, more = ''): Promise<Locator> {
  const settings = `shader=${JSON.stringify(shader)}, size=(160, 120), linear=False, mode="diff"`;
  return lab.show(`w = MantisDiff(${settings}, ${more})\nw`);
}

export const button = (within: Locator, name: string) =>
  within.getByRole('button', { name, exact: true });

export const picture = (view: Locator, pane = 'output') =>
  view.locator(`.mantis-pane[data-pane=${pane}] .mantis-picture`);

/** Waits until the middle of the picture has this colour, give or take a level or two. */
export async function expectColor(lab: Notebook, view: Locator, rgb: number[], pane = 'output') {
  const shown = async () => (await lab.colors(picture(view, pane), [0.5, 0.5]))[0];
  await expect.poll(shown).toEqual(rgb.map((level) => expect.closeTo(level, -0.7)));
}

export function expectValue(lab: Notebook, expression: string) {
  return expect.poll(() => lab.value(expression));
}

export async function enter(within: Locator, name: string, value: string | number) {
  const box = within.getByRole('spinbutton', { name, exact: true });
  await box.click();
  await box.fill(String(value));
  await box.press('Enter');
}

/** Presses a button of the toolbar, or of the menu that it is folded into. */
export async function pressTool(view: Locator, name: string) {
  const tool = button(view, name);
  if (!(await tool.isVisible())) await button(view, 'More').click();
  await tool.click();
}

/** Records through the view, and leaves the decoded frames in Python as `video`. */
export async function recordAt(lab: Notebook, view: Locator, fps: number) {
  await view.getByRole('combobox', { name: 'Video frame rate' }).selectOption(String(fps));
  const downloading = lab.page.waitForEvent('download');
  await button(view, 'Start recording').click();
  await lab.exec(`import av
with av.open(${JSON.stringify(await (await downloading).path())}) as file:
    frames = list(file.decode(video=0))
times = [frame.time for frame in frames]
video = np.array([frame.to_ndarray(format="rgb24") for frame in frames], dtype=float)`);
}
