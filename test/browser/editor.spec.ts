// The shader editor, by keyboard and mouse.
import type { Locator } from '@playwright/test';
import { button, expectColor, expectValue, showShader, solid } from './controls';
import { expect, test } from './lab';

const RED = solid('1.0, 0.0, 0.0');
const GREEN = solid('0.0, 1.0, 0.0');
const BLUE = solid('0.0, 0.0, 1.0');

async function openEditor(view: Locator) {
  await button(view, 'Edit shader').click();
  const code = view.getByRole('textbox', { name: 'Shader source' });
  await code.click();
  const write = async (text: string) => {
    await code.press('ControlOrMeta+a');
    await view.page().keyboard.insertText(text);
  };
  return { code, write };
}

test('the keys and the button run the shader, and no key reaches the notebook', async ({ lab }) => {
  const view = await showShader(lab, RED);
  const cells = () =>
    lab.page.evaluate(() => panel.model!.sharedModel.cells.map((cell) => cell.toJSON()));
  const before = await cells();
  const { code, write } = await openEditor(view);
  await write(GREEN);
  await expect(view.getByText('Edited, not run')).toBeVisible();
  expect(await lab.value('w.shader')).toBe(RED);
  await code.press('Shift+Enter');
  await expectColor(lab, view, [0, 255, 0]);
  await write(BLUE);
  await code.press('Control+Enter');
  await expectColor(lab, view, [0, 0, 255]);
  await lab.page.keyboard.type(' // a b dd x m 1 f');
  await button(view, 'Run').click();
  await expectValue(lab, 'w.shader').toBe(`${BLUE} // a b dd x m 1 f`);
  await expect(view.getByText('Edited, not run')).toBeHidden();

  const fontSize = () => code.evaluate((node) => parseFloat(getComputedStyle(node).fontSize));
  const usual = await fontSize();
  for (const key of ['=', '=', '=', '-']) await code.press(`ControlOrMeta+${key}`);
  expect(await fontSize()).toBe(usual + 2);
  await code.press('Escape');
  await lab.page.keyboard.press('Shift+Tab');
  await expect(button(view, 'Run')).toBeFocused();
  expect(await cells()).toEqual(before);
});

test('an error is underlined in place, over the last good picture', async ({ lab }) => {
  const view = await showShader(lab, RED);
  const { code, write } = await openEditor(view);
  await write(`// One line down.\n${solid('0.0, missing, 0.0')}`);
  await code.press('Shift+Enter');
  await expect(view.locator('.cm-lintRange-error')).toHaveText('missing');
  await expectColor(lab, view, [255, 0, 0]);
  await button(view, 'Error on line 2').click();
  for (let count = 'missing'.length; count > 0; count--) await lab.page.keyboard.press('Delete');
  await lab.page.keyboard.type('1.0');
  await code.press('Shift+Enter');
  await expectColor(lab, view, [0, 255, 0]);
  await expect(button(view, 'Error on line 2')).toBeHidden();
  await expect(view.locator('.cm-lintRange-error')).toHaveCount(0);
});

test('both languages are highlighted in the theme, and names are completed', async ({ lab }) => {
  const view = await showShader(lab, solid('vec3f(0.5)', '// @param warmth 1.0\n'));
  const { code, write } = await openEditor(view);
  const isKeyword = (word: string) =>
    code.getByText(word, { exact: true }).evaluate((span) => {
      const shown = getComputedStyle(span).color;
      span.style.color = 'var(--jp-mirror-editor-keyword-color)';
      return shown === getComputedStyle(span).color;
    });
  expect([await isKeyword('fn'), await isKeyword('0.5')]).toEqual([true, false]);

  await code.press('ControlOrMeta+End');
  await code.press('ArrowLeft');
  for (const [typed, whole] of [
    ['sampleBilinearB', 'sampleBilinearB'],
    [' + params.', 'warmth'],
    [' + uni.tou', 'touch'],
  ]) {
    await lab.page.keyboard.type(typed);
    await expect(view.locator('[aria-selected=true] .cm-completionLabel')).toHaveText(whole);
  }
  await view.getByRole('option', { name: 'touch' }).click();
  await expect(code).toContainText('params. + uni.touch}');

  await write('fragment half4 main() { constexpr float g = 1; return half4(0, g, 0, 1); }');
  await expect(view.locator('.mantis-editor-language')).toHaveText('Metal');
  expect(await isKeyword('constexpr')).toBe(true);
  await code.press('Shift+Enter');
  await expectColor(lab, view, [0, 255, 0]);
});

test('text that a preset or Python replaces comes back', async ({ lab }) => {
  const own = solid('0.0, params.green, 0.0', '// @param green 0.0\n');
  const view = await showShader(lab, own, 'params={"green": 1}');
  await view.getByRole('combobox', { name: 'Preset' }).selectOption('side-by-side');
  await expectValue(lab, 'w.preset, w.scale').toEqual(['side-by-side', 5]);
  const { code, write } = await openEditor(view);
  await code.press('ControlOrMeta+z');
  await expectValue(lab, 'w.shader, w.params, w.scale').toEqual([own, { green: 1 }, 1]);
  await expectColor(lab, view, [0, 255, 0]);

  await write('// not run yet');
  await lab.exec(`w.shader = ${JSON.stringify(BLUE)}`);
  await expect(code).toHaveText(BLUE);
  await button(view, 'Restore my text').click();
  await expect(code).toHaveText('// not run yet');
  await expect(button(view, 'Restore my text')).toBeHidden();
});
