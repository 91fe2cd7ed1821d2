// What is checked in every host. scene.py is the kernel's side.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { Screen, type Tab } from './screen';

const SCENE = path.join(import.meta.dirname, 'scene.py');
const SCALE = '.mantis-scale input[type=number]';
const CODE = '.cm-content';
const FAULTY = 'let one = 1.0;\n\nlet bad = a + frag.uv;\nbad.xyz ';

/** Shows the widget, and changes it until `checkProgress` has seen enough. */
export const TRAINING = 'import scene\nw = scene.make()\ndisplay(w)\nscene.train(w)';

/** Makes a folder ready to be the working folder of a kernel that runs the scene. */
export function setScene(folder: string): string {
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync(SCENE, path.join(folder, 'scene.py'));
  fs.writeFileSync(path.join(folder, 'heard.jsonl'), '');
  return folder;
}

export class Checks {
  readonly screen: Screen;

  constructor(
    tab: Tab,
    private readonly folder: string,
  ) {
    this.screen = new Screen(tab);
  }

  /** Until `seen` is written the cell runs on, so all of this happens while the kernel is busy. */
  async progress({ hasDiff = true } = {}): Promise<void> {
    const { screen } = this;
    await test.step('a running loop shows its progress', async () => {
      await screen.expectColor('a', [100, 50, 10]);
      await this.setScale(1);
      const blues = new Set<number>();
      const look = async () => {
        const [red, green, blue] = (await screen.color(hasDiff ? 'output' : 'b'))!;
        // The user's scale must outlast the kernel's updates, which still carry the old one.
        if (`${red} ${green}` === (hasDiff ? '10 30' : '90 80')) blues.add(blue);
        return blues.size;
      };
      await expect.poll(look, { intervals: [100] }).toBeGreaterThanOrEqual(4);
      fs.writeFileSync(path.join(this.folder, 'seen'), '');
      await screen.expectColor('output', [10, 30, 0]);
      await this.expectHeard({ scale: 1 });
      await this.setScale(2);
    });
  }

  async pixelsSyncAndEditor(source: 'gpu' | 'kernel' = 'gpu'): Promise<void> {
    const { screen } = this;
    await test.step('the pictures are right', async () => {
      await screen.expectColor('a', [100, 50, 10]);
      await screen.expectColor('b', [90, 80, 10]);
      await screen.expectColor('output', [20, 60, 0]);
      await screen.waitFor(`[data-source=${source}]`);
    });
    await test.step('a setting and a capture reach the kernel', async () => {
      await this.setScale(4);
      await screen.expectColor('output', [40, 120, 0]);
      await this.expectHeard({ scale: 4 });
      await screen.click('button[aria-label=Capture]');
      await this.expectHeard({ is_exact: true });
    });
    await test.step("the kernel's new image and setting reach the view", async () => {
      await screen.expectColor('b', [100, 60, 40]);
      await screen.expectColor('output', [0, 30, 90]);
    });
    await test.step('the editor runs a shader, and places an error on its line', async () => {
      await screen.click('button[aria-label="Edit shader"]');
      await screen.write(CODE, 'b.bgr ');
      await screen.press('Shift', 'Enter');
      await screen.expectColor('output', [40, 60, 100]);
      await this.expectHeard({ shader: 'b.bgr ' });
      await screen.write(CODE, FAULTY);
      await screen.press('Shift', 'Enter');
      const { text } = await screen.waitFor('[data-shader]');
      expect(text).toMatch(/^Line 3, column \d+: .*vec3<f32>.*vec2<f32>/);
      expect(text).not.toMatch(/naga|│/);
      await screen.waitFor('.cm-line:nth-child(3) .cm-lintRange-error');
      // So it is only if CodeMirror's own styles have reached the view's root.
      expect((await screen.waitFor('.cm-scroller')).style.display).toBe('flex');
      await screen.expectColor('output', [40, 60, 100]);
    });
  }

  /** `darken` runs in the page, and does what the host does when its theme turns dark. */
  async theme(darken: () => unknown): Promise<void> {
    const paper = async () => (await this.screen.waitFor('.mantis-view')).style.backgroundColor;
    await test.step('the view follows the theme', async () => {
      expect(await paper()).toBe('rgb(255, 255, 255)');
      await this.screen.tab.evaluate(darken);
      await expect.poll(paper).toBe('rgb(33, 33, 33)');
      await this.screen.tab.screenshot({ path: test.info().outputPath('dark.png') });
    });
  }

  async expectHeard(facts: object): Promise<void> {
    const heard = () => {
      const lines = fs.readFileSync(path.join(this.folder, 'heard.jsonl'), 'utf8').split('\n');
      return Object.assign({}, ...lines.slice(0, -1).map((line) => JSON.parse(line)));
    };
    await expect.poll(heard).toMatchObject(facts);
  }

  private async setScale(scale: number): Promise<void> {
    await this.screen.write(SCALE, String(scale));
    await this.screen.tab.keyboard.press('Enter');
  }
}
