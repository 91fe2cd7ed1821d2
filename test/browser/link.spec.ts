// The link between kernel and browser: captures from the view, large transfers, lost messages.
import { expect, test } from './lab';

const NOISE = `
rng = np.random.default_rng(1)
a, b = rng.random((2, 30, 40, 3), dtype="float32")`;

test('a capture from the view works in the cell that shows it, under Run All', async ({ lab }) => {
  await lab.add(
    `${NOISE}
w = MantisDiff(a, b, scale=3)
display(w)
first = w.capture(via="view")
w.scale = 5
second = w.capture(via="view")`,
    `print([np.allclose(got[..., :3], abs(a - b) * k) for got, k in ((first, 3), (second, 5))])`,
  );
  await lab.command('notebook:run-all-cells');
  await lab.printed(-2);
  expect(await lab.printed(-1)).toBe('[True, True]\n');
});
