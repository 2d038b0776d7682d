import { expect, test } from 'vitest';
import { distance, eventually, isColourful, rgb, useSite, watchGpu } from './harness.js';
import { BALL, HEAT, LINE, RAMP, VIRIDIS } from './problems.js';

const site = useSite();
const SMALL = { width: 340, height: 500 };

const expectRamp = async (user) =>
  expect(distance((await user.picture()).at(0.25, 0.25), rgb(VIRIDIS[1]))).toBeLessThan(8);

test('without WebGPU it says so, and runs a smaller grid on the CPU in a worker', async () => {
  const user = await site.visitor({
    viewport: SMALL,
    before: () => delete Navigator.prototype.gpu,
  });
  await user.show(RAMP.replace('points: 12', 'points: 400'));
  expect(await user.text('.notice')).toContain('no WebGPU');
  expect(await user.fact('Runs on')).toMatch(/^CPU, f64, in a worker/);
  expect(user.page.workers()).toHaveLength(1);
  expect(await user.fact('Grid')).toMatch(/^96×96/);
  expect(await user.text('#warnings')).toContain('cut down to 96×96');
  await expectRamp(user);

  await user.show(HEAT, { paused: false, speed: 100, kind: 'surface', shrinks: true });
  await user.reaches('ended');
  expect((await user.range('u'))[1]).toBeCloseTo(Math.exp(-1), 3);
  expect((await user.picture()).share(isColourful)).toBeGreaterThan(0.05);
  for (const kind of ['volume', 'isosurface', 'slices']) {
    await user.show(BALL, { kind });
    expect(isColourful((await user.picture()).at(0.5, 0.5))).toBe(true);
  }
  await user.show(LINE);
  expect((await user.picture()).share(isColourful)).toBeGreaterThan(0.002);
  await eventually(() => user.page.workers().length).toBe(1);
  await user.page.close();
});

test('when a shader is refused it says so, and runs on the CPU', async () => {
  const user = await site.visitor({
    viewport: SMALL,
    before: () => {
      GPUDevice.prototype.createComputePipelineAsync = () => Promise.reject(new Error('too long'));
    },
  });
  await user.show(RAMP);
  expect(await user.fact('Runs on')).toMatch(/^CPU.*shader did not compile.*too long/s);
  await user.page.close();
});

test('it recovers from a lost device, and goes to the CPU if that keeps happening', async () => {
  const user = await site.visitor({ viewport: SMALL, before: watchGpu });
  // Losses count only within a minute of each other, so the test holds the clock still.
  await user.page.addInitScript(() => void (Date.now = () => 0));
  await user.show(RAMP, { paused: false, atEnd: 'continue', speed: 20 });
  for (const count of [2, 3]) {
    await user.page.evaluate('gpu.devices.at(-1).destroy()');
    await eventually(() => user.page.evaluate('gpu.devices.length')).toBe(count);
    await user.reaches('playing');
    const time = await user.time();
    await eventually(() => user.time()).toBeGreaterThan(time);
    expect(await user.page.locator('.notice').allTextContents()).toEqual([
      expect.stringContaining('device was lost'),
    ]);
    expect(await user.fact('Runs on')).toMatch(/^WebGPU/);
    await expectRamp(user);
  }
  await user.page.evaluate('gpu.devices.at(-1).destroy()');
  await eventually(() => user.fact('Runs on')).toMatch(/^CPU/);
  await user.press('Pause');
  await user.settled();
  await expectRamp(user);
  await user.page.close();
});

test('on a phone it fits the width, paints by touch, and has a light and a dark look', async () => {
  const phone = { viewport: { width: 360, height: 640 }, hasTouch: true, isMobile: true };
  const user = await site.visitor({ ...phone, colorScheme: 'dark' });
  const { page } = user;
  await user.show(RAMP.replace('points: 12', 'points: 48'), { brushValue: 9, brushRadius: 0.1 });
  expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  for (const part of ['#theme', '#play', '#tools']) {
    const { x, y, width, height } = await page.locator(part).boundingBox();
    expect([x + width <= 360, y + height <= 640]).toEqual([true, true]);
  }

  const touch = await page.context().newCDPSession(page);
  for (const [type, up] of [
    ['touchStart', 0.2],
    ['touchMove', 0.5],
    ['touchMove', 0.8],
    ['touchEnd'],
  ]) {
    const [x, y] = await user.pointAt(0.3, up ?? 0);
    await touch.send('Input.dispatchTouchEvent', { type, touchPoints: up ? [{ x, y }] : [] });
  }
  await user.settled();
  expect(await page.evaluate('scrollY')).toBe(0);
  const painted = await user.picture();
  for (const up of [0.3, 0.7]) expect(painted.at(0.3, up)[1]).toBeGreaterThan(200);
  expect(painted.at(0.6, 0.5)[1]).toBeLessThan(120);

  const look = async () => {
    const picture = await user.picture(page.locator('#view'));
    const isGrey = (colour) => !isColourful(colour);
    return [
      picture.at(0.01, 0.01)[0],
      picture.share((c) => isGrey(c) && distance(c, picture.at(0.01, 0.01)) > 120),
    ];
  };
  const dark = await look();
  await user.press('Light or dark');
  await user.settled();
  const light = await look();
  expect([dark[0] < 30, light[0]]).toEqual([true, 255]);
  // The axes' labels stand out from either ground.
  expect(Math.min(dark[1], light[1])).toBeGreaterThan(0.001);
  await page.close();
});
