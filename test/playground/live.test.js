import { expect, test } from 'vitest';
import { eventually, isColourful, useSite, watchGpu } from './harness.js';

const site = useSite();

test('it opens on a running simulation, computed on WebGPU and drawn without readback', async () => {
  const user = await site.visitor({ before: watchGpu });
  await user.go('');
  await user.reaches('playing');
  expect(await user.text('#title')).toBe('Brusselator spirals');
  expect(await user.fact('Runs on')).toMatch(/^WebGPU, f32: .*swiftshader/i);
  const first = await user.picture();
  expect(first.share(isColourful)).toBeGreaterThan(0.5);

  const [time, dispatches] = [await user.time(), await user.page.evaluate('gpu.dispatches')];
  await eventually(() => user.time()).toBeGreaterThan(time + 1);
  await user.press('Pause');
  await user.reaches('paused');
  expect((await user.picture()).changeFrom(first)).toBeGreaterThan(0.2);
  expect(await user.page.evaluate('gpu.dispatches')).toBeGreaterThan(dispatches + 20);
  // One field is 65,536 bytes.
  expect(await user.page.evaluate('gpu.largestRead')).toBeLessThan(2048);
  expect(await user.fact('Step')).toMatch(/^[\d.]+ \(\S+, (limited by|cut to)/);
  expect(await user.fact('Steps')).toMatch(/^[1-9]\d*, [\d.]+ a second$/);
  expect(await user.text('#warnings')).toBe('');
  await user.page.close();
});
