// A shader's `// @input` images, and a SwiftUI function's arguments, in the view.
import { button, enter, expectColor, expectValue } from './controls';
import { expect, test, type Notebook } from './lab';

const WRITE_FILES = `
import OpenEXR
def write(name, **layers):
    flat = lambda value: np.full((24, 32), value, "float32")
    channels = {c: flat(1) for c in "RGB"}
    for layer, color in layers.items():
        channels |= {f"{layer}.{c}": flat(value) for c, value in zip("RGB", color)}
    OpenEXR.File({}, channels).write(name)
write("first.exr", albedo=(1, 0, 0), normal=(0, 1, 1))
write("second.exr", albedo=(0, 1, 0))`;

async function followsInputs(lab: Notebook) {
  await lab.exec(WRITE_FILES);
  const view = await lab.show('w = MantisDiff("first.exr", "first.exr", mode="diff")\nw');
  await button(view, 'Edit shader').click();
  const code = view.getByRole('textbox', { name: 'Shader source' });
  const run = async (name: string) => {
    await code.press('ControlOrMeta+a');
    await lab.page.keyboard.insertText(`\n// @input ${name}\na * ${name}(frag.uv).rgb`);
    await code.press('Shift+Enter');
  };
  await run('albedo');
  await expectColor(lab, view, [255, 0, 0]);
  await lab.exec('w.image_a = "second.exr"');
  await expectColor(lab, view, [0, 255, 0]);

  await run('normal');
  await expect(button(view, 'Error on line 2')).toHaveAttribute('title', /A's layers are .*albedo/);
  await expectColor(lab, view, [0, 255, 0]);
  await lab.exec('w.inputs = {"normal": np.float32([[[0, 0, 1]]])}');
  await expectColor(lab, view, [0, 0, 255]);
  await expect(button(view, 'Error on line 2')).toBeHidden();
  await expectValue(lab, 'w.diagnostics').toEqual([]);
  await lab.exec('w.inputs["normal"] = np.float32([[[1, 0, 1]]])');
  await expectColor(lab, view, [255, 0, 255]);
}

test('inputs follow the text, A and the setting', async ({ lab }) => {
  await followsInputs(lab);
  const printed = await lab.run('print(w.capture(via="view")[0, 0].tolist())');
  expect(printed).toBe('[1.0, 0.0, 1.0, 1.0]\n');
});

test('they do so without WebGPU', ({ plainLab }) => followsInputs(plainLab));

test("a SwiftUI function's arguments get controls", async ({ lab }) => {
  const shader = `[[ stitchable ]] half4 spot(float2 position, half4 color, float2 center,
      float radius, half4 ink, float amount, float3 weights = float3(0, 1, 0)) {
    return distance(position, center) < radius ? half4(half3(weights), 1) : ink * amount;
  }`;
  const image = 'np.zeros((60, 80, 3), "uint8")';
  const view = await lab.show(`w = MantisDiff(${image}, shader="""${shader}""", mode="diff")\nw`);
  await expectColor(lab, view, [0, 255, 0]);
  const centre = view.getByRole('spinbutton', { name: 'center x value' });
  await expect(centre).toHaveValue('40');
  await expect(button(view, 'Play progress')).toBeVisible();
  await enter(view, 'weights z value', 1);
  await expectColor(lab, view, [0, 255, 255]);
  await expectValue(lab, 'w.params').toEqual({ weights: [0, 1, 1] });
  await lab.exec('w.image_a = np.zeros((60, 200, 3), "uint8")');
  await expect(centre).toHaveValue('100');
});
