import { CHUNK_BYTES } from '../../src/plan/job';
import { Calls } from '../../src/widget/hosts/link/calls';
import { Download, Transfers } from '../../src/widget/hosts/link/transfers';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

/** A kernel that serves `bytes`, and loses the messages that `loses` picks. */
function connect(bytes: Uint8Array, loses: () => boolean) {
  const reads: number[] = [];
  const calls: Calls = new Calls(
    async ({ id, method, args }) => {
      const { index } = args as { index: number };
      if (method === 'read') reads.push(index);
      const chunk =
        method === 'read'
          ? bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES)
          : undefined;
      if (!loses()) setTimeout(() => calls.receive({ id, chunk }), 10);
    },
    () => null,
  );
  const transfers = new Transfers(calls, () => null);
  return {
    calls,
    reads,
    read: () => transfers.read(new Download({ id: 'x', size: bytes.length })),
  };
}

const BYTES = new Uint8Array(4 * CHUNK_BYTES + 5).map((_, index) => index % 251);

test.each([1, 2, 3])(
  'bytes arrive whole though half the messages are lost (seed %d)',
  async (seed) => {
    let state = seed;
    const reading = connect(BYTES, () => (state = (state * 48271) % 2147483647) % 2 === 0).read();
    await jest.runAllTimersAsync();
    expect(Buffer.compare(await reading, BYTES)).toBe(0);
  },
);

test('a silent kernel is called slow, is not flooded, and is said to be gone when it is', async () => {
  const { calls, reads, read } = connect(BYTES, () => true);
  const reading = read();
  await jest.advanceTimersByTimeAsync(600_000);
  expect([calls.kernel, reads]).toEqual(['slow', [0, 1, 2]]);
  calls.end();
  await expect(reading).rejects.toThrow('The kernel is gone');
});
