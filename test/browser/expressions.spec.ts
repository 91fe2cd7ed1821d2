// Shaders that are one expression, in the editor and in a %%mantis cell.
import type { Locator } from '@playwright/test';
import { button, expectColor, showShader } from './controls';
import { expect, test } from './lab';

/** Whether the theme's colour for `kind` is the colour of the last `word`. */
function isShownAs(code: Locator, word: string, kind: string): Promise<boolean> {
  return code.evaluate(
    (node, [word, kind]) => {
      const span = [...node.querySelectorAll('span')]
        .filter((one) => one.textContent === word)
        .at(-1);
      if (!span) return false;
      const probe = document.body.appendChild(document.createElement('span'));
      probe.style.color = `var(--jp-mirror-editor-${kind}-color)`;
      const isSame = getComputedStyle(span).color === getComputedStyle(probe).color;
      probe.remove();
      return isSame;
    },
    [word, kind],
  );
}

test('the editor completes an expression, underlines its error and runs it', async ({ lab }) => {
  const view = await showShader(lab, 'a * vec3f(1, 0, 0)');
  await expectColor(lab, view, [255, 0, 0]);
  await button(view, 'Edit shader').click();
  const code = view.getByRole('textbox', { name: 'Shader source' });
  await code.press('ControlOrMeta+a');
  await lab.page.keyboard.type('b');
  await expect(view.locator('.cm-completionLabel').first()).toHaveText('b');
  await expect(view.locator('.cm-completionDetail').first()).toHaveText('vec3f');
  await lab.page.keyboard.insertText(' * green');
  await code.press('Shift+Enter');
  await expect(view.locator('.cm-lintRange-error')).toHaveText('green');
  await code.press('Home');
  await lab.page.keyboard.insertText('let green = vec3f(0, 1, 0);\n');
  await code.press('Shift+Enter');
  await expectColor(lab, view, [0, 255, 0]);
});

test('a %%mantis cell is highlighted as a shader, until the magic is removed', async ({ lab }) => {
  await lab.add('%%mantis w\n// note\nlet pass = abs(a - b);\nmagma(pass.g * 4)');
  const cell = lab.page.locator('.jp-Cell .cm-content').last();
  await expect.poll(() => isShownAs(cell, 'let', 'keyword')).toBe(true);
  expect(await isShownAs(cell, '// note', 'comment')).toBe(true);
  expect(await isShownAs(cell, 'pass', 'keyword')).toBe(false);

  const write = (source: string) =>
    lab.page.evaluate((text) => panel.model!.sharedModel.cells.at(-1)!.setSource(text), source);
  await write('%%mantis w\nfragment half4 main() { constexpr float g = 1; return g; }');
  await expect.poll(() => isShownAs(cell, 'constexpr', 'keyword')).toBe(true);
  await write('let = 1\npass');
  await expect.poll(() => isShownAs(cell, 'pass', 'keyword')).toBe(true);
  expect(await isShownAs(cell, 'let', 'keyword')).toBe(false);
});
