// The controls of declared parameters, and the options panel.
import { button, enter, expectColor, expectValue, pressTool, showShader, solid } from './controls';
import { expect, test } from './lab';

const DECLARED = `// @param red 0.2 0 1  <b>how</b> red
// @param rest vec2(0, 0) 0 1
// @param tint #000000
`;

test('each kind of parameter changes the picture, reaches Python and resets', async ({ lab }) => {
  const shader = solid(
    'vec3f(params.red, params.rest) + params.tint.rgb * params.tint.a',
    DECLARED,
  );
  const view = await showShader(lab, shader);
  await expect(view.getByTitle('<b>how</b> red')).toBeVisible();
  await view.getByRole('slider', { name: 'red' }).press('End');
  await enter(view, 'rest y value', 0.4);
  await view.getByLabel('tint', { exact: true }).fill('#00c800');
  await enter(view, 'tint alpha value', 0.5);
  await expectColor(lab, view, [255, 100, 102]);
  await expectValue(lab, 'w.params').toEqual({
    red: 1,
    rest: [0, 0.4],
    tint: [0, 200 / 255, 0, 0.5],
  });

  await button(view, 'Reset red').click();
  await button(view, 'Reset tint').press('Enter');
  await expectValue(lab, 'w.params').toEqual({ rest: [0, 0.4] });
  await expectColor(lab, view, [51, 0, 102]);

  await lab.exec('w.params = {"red": 7, "tint": "#336699"}');
  await expect(view.getByRole('spinbutton', { name: 'red value' })).toHaveValue('7');
  await expect(view.getByLabel('tint', { exact: true })).toHaveValue('#336699');
  await lab.exec('w.preset = "rgb-diff"');
  await expect(view.getByRole('group', { name: 'Parameters' })).toBeHidden();
});

test('progress plays to its end, and Python hears only of that', async ({ lab }) => {
  const view = await showShader(lab, solid('vec3f(params.progress)', '// @param progress 0 0 1\n'));
  await lab.exec('heard = []; w.observe(lambda change: heard.append(dict(change.new)), "params")');
  const frames = Number(await view.getAttribute('data-frames'));
  await button(view, 'Play progress').click();
  await expectValue(lab, 'heard').toEqual([{ progress: 1 }]);
  await expectColor(lab, view, [255, 255, 255]);
  expect(Number(await view.getAttribute('data-frames'))).toBeGreaterThan(frames + 1);
  await expect(button(view, 'Play progress')).toBeVisible();
});

test('the options reach Python, and a value out of range does not', async ({ lab }) => {
  const view = await showShader(
    lab,
    'fn main(frag: Fragment) -> vec4f { discard; return vec4f(); }',
  );
  await pressTool(view, 'Options');
  await view.getByLabel('Clear colour', { exact: true }).fill('#ff6600');
  await expectColor(lab, view, [255, 102, 0]);
  await enter(view, 'Clear colour alpha value', 0.5);
  await enter(view, 'Object grid columns', 32);
  await enter(view, 'Mesh grid rows', 2);
  await enter(view, 'Mesh grid columns', 6);
  const refused = view.getByRole('spinbutton', { name: 'Mesh grid columns' });
  await expect(refused).toHaveAttribute('aria-invalid', 'true');
  await enter(view, 'Output width', 50);
  await expect(refused).toHaveValue('5');
  await enter(view, 'Frame rate', 24);
  for (const name of ['3D', 'Antialias', 'Wireframe']) {
    await view.getByRole('checkbox', { name }).press('Space');
  }
  await expectValue(lab, 'w.is_3d, w.antialias, w.wireframe, w.fps').toEqual([
    true,
    true,
    true,
    24,
  ]);
  expect(await lab.value('w.clear_color')).toEqual([1, 0.4, 0, 0.5]);
  expect(await lab.value('w.object_grid + w.mesh_grid + w.size')).toEqual([32, 8, 5, 2, 50, 120]);

  await view.getByRole('checkbox', { name: 'Same as A' }).check();
  await expectValue(lab, 'w.size').toBeNull();
  await lab.exec('w.is_3d = False');
  await expect(view.getByRole('checkbox', { name: '3D' })).not.toBeChecked();
});
