// Looks at a view and works it as a user would, in a page of Playwright's or of Puppeteer's.
import { inflateSync } from 'node:zlib';
import { expect, type Page } from '@playwright/test';

/** What both kinds of page can do. */
export type Tab = Pick<Page, 'goto' | 'evaluate' | 'screenshot' | 'mouse' | 'keyboard'>;

interface Part {
  x: number;
  y: number;
  text: string;
  style: Record<'backgroundColor' | 'display', string>;
}

/** The first visible match in the last view, in whichever shadow root that is. */
function findInPage(selector: string): Part | null {
  const viewsIn = (root: ParentNode): Element[] =>
    [...root.querySelectorAll('*')].flatMap((element) => {
      if (element.matches('.mantis-view')) return [element];
      return element.shadowRoot ? viewsIn(element.shadowRoot) : [];
    });
  const view = viewsIn(document).at(-1);
  const matches = view?.matches(selector) ? [view] : [...(view?.querySelectorAll(selector) ?? [])];
  const found = matches.find((element) => element.checkVisibility());
  if (!found) return null;
  found.scrollIntoView({ block: 'nearest' });
  const { x, y, width, height } = found.getBoundingClientRect();
  const { backgroundColor, display } = getComputedStyle(found);
  const style = { backgroundColor, display };
  return { x: x + width / 2, y: y + height / 2, text: found.textContent ?? '', style };
}

/** The colour of a PNG file of one pixel, which none of PNG's filters changes. */
function lonePixel(png: Buffer): number[] {
  const parts: Buffer[] = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const data = png.subarray(at + 8, at + 8 + png.readUInt32BE(at));
    if (png.toString('ascii', at + 4, at + 8) === 'IDAT') parts.push(data);
  }
  return [...inflateSync(Buffer.concat(parts)).subarray(1, 4)];
}

export class Screen {
  constructor(readonly tab: Tab) {}

  find(selector: string): Promise<Part | null> {
    return this.tab.evaluate(findInPage, selector);
  }

  async waitFor(selector: string): Promise<Part> {
    await expect.poll(() => this.find(selector), { message: selector }).not.toBeNull();
    return (await this.find(selector))!;
  }

  async click(selector: string): Promise<void> {
    const { x, y } = await this.waitFor(selector);
    await this.tab.mouse.click(x, y);
  }

  async press(modifier: string, key: string): Promise<void> {
    await this.tab.keyboard.down(modifier);
    await this.tab.keyboard.press(key);
    await this.tab.keyboard.up(modifier);
  }

  /** Replaces the text of a field, key by key. */
  async write(selector: string, text: string): Promise<void> {
    await this.click(selector);
    await this.press(process.platform === 'darwin' ? 'Meta' : 'Control', 'a');
    await this.tab.keyboard.type(text);
  }

  /** The colour on screen in the middle of a pane. */
  async color(pane: string): Promise<number[] | null> {
    const found = await this.find(`.mantis-pane[data-pane=${pane}] .mantis-picture`);
    if (!found) return null;
    const clip = { x: Math.round(found.x), y: Math.round(found.y), width: 1, height: 1 };
    return lonePixel(Buffer.from(await this.tab.screenshot({ clip })));
  }

  async expectColor(pane: string, rgb: number[]): Promise<void> {
    await expect.poll(() => this.color(pane), { message: `pane ${pane}` }).toEqual(rgb);
  }
}
