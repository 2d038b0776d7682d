// Complex fields, outputs that are one number, stops and noise.
import { beforeAll, describe, expect, test } from 'vitest';
import { channelsOf, colourAt } from '../../src/view/colours.ts';
import { distance, eventually, useSite } from './harness.js';
import { DECAY, NOISY, RING, TWIST } from './problems.js';

const site = useSite();
let user;
beforeAll(async () => void (user = await site.visitor()));

const offered = () => user.page.locator('#quantity option').allTextContents();
const waysOf = (name) => ['abs', 'arg', 're', 'im'].map((part) => `${part}(${name})`);
const wrapped = (angle) => Math.atan2(Math.sin(angle), Math.cos(angle));

async function choose(quantity) {
  await user.page.getByLabel('Field shown').selectOption(quantity);
  await user.settled();
}

async function click(across, up) {
  await user.page.mouse.click(...(await user.pointAt(across, up)));
  await user.settled();
}

describe.each(['gpu', 'cpu'])('a complex field on the %s', (backend) => {
  test('is shown by its modulus, by a phase without false bands, and by its error', async () => {
    await user.show(TWIST, { backend, colours: 'magma' });
    expect(await offered()).toEqual([
      ...['psi', 'square'].flatMap(waysOf),
      ...['psi', 're(psi)', 'im(psi)'].map((name) => `error in ${name}`),
    ]);
    expect(await user.range('abs\\(psi\\)')).toEqual([1, 2]);
    expect(await user.fact('total')).toMatch(/^0 \+ 1.5i$/);
    expect(await user.fact('Error in psi')).toBe('max 5.00e-1, rms 5.00e-1');

    await choose('arg(psi)');
    expect(await user.range('arg\\(psi\\)')).toEqual([-3.142, 3.142]);
    const picture = await user.picture();
    const misses = Array.from({ length: 96 }, (_, k) => {
      const x = (k + 2) / 100;
      const level = 0.5 + wrapped(5 * x) / (2 * Math.PI);
      return distance(picture.at(x, 0.5), channelsOf(colourAt('cyclic', level)));
    });
    expect(Math.max(...misses)).toBeLessThan(10);
    const [phase, x] = await user.hover(0.61, 0.5);
    expect(phase).toBeCloseTo(5 * x, 2);

    await choose('abs(square)');
    expect(await user.range('abs\\(square\\)')).toEqual([1, 4]);
    await choose('error in im(psi)');
    expect((await user.hover(0.3, 0.5))[0]).toBeCloseTo(0.4, 4);
  });

  test('keeps its phase when its modulus is painted, and can be probed and exported', async () => {
    await user.show(TWIST, { backend, quantity: 'psi', brushValue: 5, brushRadius: 0.5 });
    await click(0.4, 0.5);
    await user.press('Probe');
    await click(0.4, 0.5);
    const names = await user.page.locator('.chart b').allTextContents();
    expect(names.map((name) => name.split(' ')[0])).toEqual(
      ['psi', 'square'].flatMap((name) => waysOf(name).toSpliced(1, 1)),
    );
    const [size, re, im] = (await user.page.locator('.chart span').allTextContents()).map(Number);
    expect([size, Math.atan2(im, re)]).toEqual([expect.closeTo(5, 1), expect.closeTo(2, 1)]);
    await user.press('Share');
    const { bytes } = await user.download(() => user.page.locator('#export-csv').click());
    expect(String(bytes)).toMatch(/^x,y,re\(psi\),im\(psi\),re\(square\),/);
  });
});

test("a complex mode is shown by its modulus, and its phase's curve breaks at the jump", async () => {
  await user.show(RING, { mode: 2 });
  expect(await offered()).toEqual(['lowest modes', ...waysOf('psi'), 'density']);
  expect(Number(await user.fact('slopes'))).toBeCloseTo(2 * Math.PI, 4);
  expect((await user.hover(0.3, 0.9))[0]).toBeCloseTo(1, 4);
  await choose('arg(psi)');
  const [[first, x1], [second, x2]] = [await user.hover(0.2, 0.5), await user.hover(0.3, 0.5)];
  expect(wrapped(second - first)).toBeCloseTo(x2 - x1, 2);
  const { width, height, pixel } = await user.picture();
  const inked = (column) =>
    Array.from({ length: height }, (_, row) => pixel(row * width + column)).filter(
      ([red, , blue]) => blue - red > 80,
    ).length;
  const tallest = Math.max(...Array.from({ length: width }, (_, column) => inked(column)));
  expect([tallest > 0, tallest < 8]).toEqual([true, true]);
});

test('a run halts at its stop and says so, until it is painted or played again', async () => {
  await user.show(DECAY, { speed: 100, atEnd: 'continue' });
  expect(await offered()).toEqual(['u']);
  await user.press('Play');
  await user.reaches('stopped');
  expect(await user.text('.notice p')).toBe('Stopped at t = 0.69315: integral(u) < 0.5');
  expect(Number(await user.fact('left'))).toBeCloseTo(0.5, 5);

  await click(0.5, 0.95);
  await user.reaches('stopped');
  expect(await user.time()).toBeGreaterThan(0.695);
  await user.press('Play');
  await eventually(() => user.text('.notice p')).toMatch(/^Stopped at t = 0.69315/);

  await user.press('One step');
  await user.press('Reset');
  await user.reaches('paused');
  expect([await user.time(), await user.page.locator('.notice').count()]).toEqual([0, 0]);
  expect(await user.page.locator('#reseed').isVisible()).toBe(false);
});

test('another seed is written into the text, and gives other noise', async () => {
  await user.show(NOISY, { speed: 100, paused: false });
  await user.reaches('ended');
  const first = await user.fact('power');
  await user.press('Another seed');
  await eventually(() => user.fact('power')).not.toBe(first);
  await user.reaches('ended');
  expect(await user.fact('power')).not.toBe(first);
  expect(await user.problemText()).toContain('seed: 1');
});
