import { beforeAll, describe, expect, test } from 'vitest';
import { slowTest } from '../support/slow.js';
import { distance, isColourful, pictureOf, rgb, useSite, watchGpu } from './harness.js';
import { BACKWARD, BALL, HEAT, LINE, RAMP, VIRIDIS } from './problems.js';

const site = useSite();
let user;
beforeAll(async () => void (user = await site.visitor({ before: watchGpu })));

const expectShade = (colour, quarter) =>
  expect(distance(colour, rgb(VIRIDIS[quarter]))).toBeLessThan(8);
const isBlue = (colour) => distance(colour, rgb('#2f8be6')) < 40;

/** The height of the curve in a column of the picture, as a share. */
function curveHeight(picture, across) {
  const ups = Array.from({ length: picture.height }, (_, k) => (k + 0.5) / picture.height);
  const hits = ups.filter((up) => isBlue(picture.at(across, up)));
  return hits.reduce((a, b) => a + b, 0) / hits.length;
}

describe('in 2-D', () => {
  test('a heat map has the right shape, range, colours and values', async () => {
    await user.show(RAMP);
    const picture = await user.picture();
    expect(picture.width / picture.height).toBeCloseTo(2, 1);
    expect(await user.range('u')).toEqual([0, 4]);
    expect([await user.range('x'), await user.range('y')]).toEqual([
      [0, 2],
      [0, 1],
    ]);
    expectShade(picture.at(0.25, 0.25), 1);
    expectShade(picture.at(0.9, 0.1), 2);
    expectShade(picture.at(0.6, 0.9), 3);
    const [u, x, y] = await user.hover(0.7, 0.2);
    expect([x, y]).toEqual([expect.closeTo(1.4, 1.7), expect.closeTo(0.2, 1.7)]);
    expect(u).toBeCloseTo(x + 2 * y, 2);
    // The colour bar stands beside the plot, and ends in the map's last colour.
    const whole = await user.picture(user.page.locator('#view > canvas').first());
    const rows = Array.from({ length: 200 }, (_, k) =>
      whole.at(1 - 47 / whole.width, (k + 0.5) / 200),
    );
    const bar = rows.filter(isColourful);
    expect(distance(bar[0], rgb(VIRIDIS[0]))).toBeLessThan(16);
    expect(distance(bar.at(-1), rgb(VIRIDIS[4]))).toBeLessThan(16);
  });

  test('contours, another colour map and a range by hand change the picture', async () => {
    await user.show(RAMP);
    const plain = await user.picture();
    await user.control('contours').locator('input').check();
    await user.settled();
    const lined = await user.picture();
    expect(lined.changeFrom(plain)).toBeGreaterThan(0.01);
    expect(lined.changeFrom(plain)).toBeLessThan(0.1);
    expect(lined.at(0.3, 0.31)).toEqual(plain.at(0.3, 0.31));

    await user.control('auto range').locator('input').uncheck();
    await user.enter('high', 8);
    await user.settled();
    expect(await user.range('u')).toEqual([0, 8]);
    expect(distance((await user.picture()).at(0.52, 0.52), rgb(VIRIDIS[1]))).toBeLessThan(8);
    await user.control('colours').locator('select').selectOption('magma');
    await user.settled();
    expect(distance((await user.picture()).at(0.52, 0.52), rgb('#51127c'))).toBeLessThan(10);
  });

  test('values stand in their right places on a Chebyshev grid', async () => {
    await user.show(RAMP.replace('points: 12', 'points: 9, basis: polynomial'));
    const picture = await user.picture();
    expectShade(picture.at(0.25, 0.25), 1);
    expectShade(picture.at(0.75, 0.75), 3);
    const [u, x, y] = await user.hover(0.2, 0.85);
    expect(u).toBeCloseTo(x + 2 * y, 2);
  });

  slowTest('a lit surface can be pointed at, and turned by mouse and by keys', async () => {
    await user.show(RAMP, { kind: 'surface' });
    const before = await user.picture();
    expect(before.share(isColourful)).toBeGreaterThan(0.05);
    // The plane passes through the middle of its box, at which the camera looks.
    expect(await user.hover(0.5, 0.5)).toEqual([2, 1, 0.5].map((x) => expect.closeTo(x, 1)));
    await user.drag([0.3, 0.3], [0.6, 0.3]);
    const dragged = await user.picture();
    expect(dragged.changeFrom(before)).toBeGreaterThan(0.05);
    await user.page.locator('#view').press('ArrowDown');
    await user.settled();
    expect((await user.picture()).changeFrom(dragged)).toBeGreaterThan(0.02);
  });

  test('the error against the exact solution is shown and measured, up to the very end', async () => {
    await user.show(HEAT, { speed: 100 });
    await user.page.getByLabel('Field shown').selectOption('error in u');
    await user.press('Play');
    await user.reaches('ended');
    expect(await user.time()).toBe(1);
    // The root mean square of 0.1 x over 13 nodes.
    expect(await user.fact('Error in u')).toBe('max 1.00e-1, rms 5.89e-2');
    expect(await user.range('error in u')).toEqual([-0.1, 0.1]);
    const [error, x] = await user.hover(0.6, 0.5);
    expect(error).toBeCloseTo(0.1 * x, 3);
    const [red, , blue] = (await user.picture()).at(0.9, 0.3);
    expect(red).toBeGreaterThan(blue + 80);
  });

  slowTest('a probe gives its value against time', async () => {
    await user.show(HEAT, { speed: 100 });
    await user.press('Probe');
    const [, x, y] = await user.hover(0.3, 0.6);
    await user.page.mouse.down();
    await user.page.mouse.up();
    await user.settled();
    const marker = await user.page.locator('#probe-marker').boundingBox();
    expect([marker.x + 7, marker.y + 7]).toEqual(
      (await user.pointAt(0.3, 0.6)).map((px) => expect.closeTo(px, -0.5)),
    );
    await user.press('Play');
    await user.reaches('ended');
    const value = Number(await user.text('.chart span'));
    expect(value).toBeCloseTo(Math.exp(-1) * Math.sin(Math.PI * x) * Math.sin(Math.PI * y), 3);
    const chart = await user.picture(user.page.locator('.chart canvas'));
    expect(curveHeight(chart, 0.3)).toBeGreaterThan(curveHeight(chart, 0.9) + 0.2);
    await user.press('Remove the probe');
    await user.settled();
    expect(await user.page.locator('.chart').count()).toBe(0);
  });
});

describe.each(['gpu', 'cpu'])('in 1-D on the %s', (backend) => {
  test('a curve, its error and its space-time diagram', async () => {
    await user.show(LINE, { backend, speed: 100 });
    expect(await user.fact('Runs on')).toMatch(
      backend === 'gpu' ? /^WebGPU/ : /^CPU, f64, in a worker/,
    );
    const [[low, high], curve] = [await user.range('u'), await user.picture()];
    for (const x of [0.15, 0.8])
      expect(low + (high - low) * curveHeight(curve, x)).toBeCloseTo(x, 1.7);

    await user.press('Space-time');
    await user.press('Play');
    await user.reaches('ended');
    expect(await user.range('u')).toEqual([0, 2]);
    const diagram = await user.picture();
    expectShade(diagram.at(0.25, 0.25), 1);
    expectShade(diagram.at(0.2, 0.8), 2);
    expectShade(diagram.at(0.9, 0.6), 3);
    const [u, x, t] = await user.hover(0.3, 0.45);
    expect(u).toBeCloseTo(x + t, 3);

    await user.press('One step');
    await user.press('Reset');
    await user.settled();
    expect((await user.picture()).at(0.5, 0.5)).toEqual([255, 255, 255]);
    await user.press('Curve');
    await user.page.getByLabel('Field shown').selectOption('error in u');
    const [error, at] = await user.hover(0.8, 0.5);
    expect(error).toBeCloseTo(-0.25 * at ** 2, 2.5);
  });

  slowTest(
    "a run backward in time stops at its end, with an output's space-time diagram",
    async () => {
      await user.show(BACKWARD, { backend, speed: 100, kind: 'history', quantity: 'twice' });
      expect(await user.time()).toBe(1);
      await user.press('Play');
      await user.reaches('ended');
      expect(await user.time()).toBe(0);
      expect([await user.range('t'), await user.range('twice')]).toEqual([
        [0, 1],
        [0, 4].map((end) => expect.closeTo(end, 3)),
      ]);
      const diagram = await user.picture();
      expectShade(diagram.at(0.25, 0.25), 1);
      expectShade(diagram.at(0.6, 0.9), 3);
      const [twice, S, t] = await user.hover(0.3, 0.45);
      expect(twice).toBeCloseTo(2 * (S + t), 2);
      const chart = await user.picture(user.page.locator('.chart canvas'));
      expect(curveHeight(chart, 0.9)).toBeGreaterThan(curveHeight(chart, 0.3) + 0.2);
    },
  );
});

slowTest.each(['gpu', 'cpu'])(
  'named integrals are plotted live, with their drift, on the %s',
  async (backend) => {
    await user.show(`${LINE}diagnostics: { mass: u, kept: u - t }`, {
      backend,
      speed: 100,
      paused: false,
    });
    await user.reaches('ended');
    const captions = await user.page.locator('.chart figcaption').allTextContents();
    const numbers = captions.map((text) => /^([a-z]+)(\S+), drift (\S+)$/.exec(text).slice(1));
    expect(numbers.map(([name, value, drift]) => [name, Number(value), Number(drift)])).toEqual([
      ['mass', expect.closeTo(1.5, 4), expect.closeTo(2, 4)],
      ['kept', expect.closeTo(0.5, 4), expect.closeTo(0, 4)],
    ]);
    const chart = await user.picture(user.page.locator('.chart canvas').first());
    expect(curveHeight(chart, 0.9)).toBeGreaterThan(curveHeight(chart, 0.3) + 0.2);
  },
);

describe('the range', () => {
  test('has labels that fit the picture, however many digits they take', async () => {
    const narrow = RAMP.replace('y: [0, 1]', 'y: [-1.003, -1]').replace('[0, 2]', '[0, 0.03]');
    await user.show(narrow, { backend: 'cpu', range: [-1.003, -1] });
    const picture = await user.picture(user.page.locator('#view > canvas').first());
    const isAtSide = (k) => [0, picture.width - 1].includes(k % picture.width);
    expect(picture.share(([red], k) => isAtSide(k) && red < 200)).toBe(0);
  });

  test('is fixed for the quantity that was just chosen, before that is drawn', async () => {
    const pair = RAMP.replace('  - u_t = rate', '  - u_t = rate\n  - v_t = 0').replace(
      '[u = x + 2*y]',
      '[u = 293 + x/100, v = -y]',
    );
    await user.show(pair, { quantity: 'v', backend: 'cpu' });
    await user.control('auto range').evaluate((row) => {
      const choice = document.getElementById('quantity');
      choice.value = 'u';
      choice.dispatchEvent(new Event('change'));
      row.querySelector('input').click();
    });
    await user.settled();
    const ends = ['low', 'high'].map((end) => user.control(end).locator('input').inputValue());
    expect(await Promise.all(ends)).toEqual(['293', '293.02']);
  });

  test('holds while heat decays, in every view of it, until it is fitted again', async () => {
    await user.show(HEAT, { speed: 100, backend: 'cpu', paused: false });
    await user.reaches('ended');
    expect(await user.range('u')).toEqual([0, 1]);
    await user.press('Surface');
    await user.settled();
    expect(await user.range('u')).toEqual([0, 1]);
    await user.press('Fit the range');
    await user.settled();
    expect((await user.range('u'))[1]).toBeCloseTo(Math.exp(-1), 3);
    expect(await user.page.locator('.refit').isVisible()).toBe(false);
  });
});

test('an exported picture has print size, a caption and dark ink, whatever the page', async () => {
  const dark = { colorScheme: 'dark' };
  await user.page.emulateMedia(dark);
  await user.show(RAMP);
  const before = await user.picture();
  const { bytes } = await user.download(() =>
    user.page.locator('#export-png').dispatchEvent('click'),
  );
  // 300 dots an inch are 11811 a metre.
  const resolution = bytes.indexOf('pHYs') + 4;
  expect([0, 4].map((k) => bytes.readUInt32BE(resolution + k))).toEqual([11811, 11811]);
  const picture = pictureOf(bytes);
  expect([picture.width, picture.at(0.005, 0.5)]).toEqual([2400, [255, 255, 255]]);
  const columns = Array.from({ length: 2400 }, (_, k) => (k + 0.5) / 2400);
  const inkAt = (row) => columns.filter((x) => picture.at(x, 1 - row / picture.height)[0] < 90);
  // The title, the time with the parameters, and the name of the level axis.
  for (const row of [82, 140, picture.height - 36]) expect(inkAt(row).length).toBeGreaterThan(5);
  // The plot's edge is as sharp as the dots are.
  const edge = columns.findIndex((x) => isColourful(picture.at(x, 0.45)));
  expect(
    distance(picture.at(columns[edge], 0.45), picture.at(columns[edge + 3], 0.45)),
  ).toBeLessThan(4);
  expect((await user.picture()).changeFrom(before)).toBe(0);
  await user.page.emulateMedia({ colorScheme: 'light' });
});

test('a flow has streamlines, on the page and in print, and any vector may have arrows', async () => {
  const told = () => user.plot.getAttribute('aria-label');
  await user.show(
    `domain: { x: [0, 2], y: [0, 1] }
equations: [c_t + u*c_x + v*c_y = 0, u = -psi_y, v = psi_x, psi = -y]
periodic: [x]
initial: [c = 0]
grid: { points: 9 }
time: { end: 1 }`,
    { backend: 'cpu', range: [0, 1] },
  );
  expect(await told()).toMatch(/; streamlines of \(u, v\)$/);
  // The flow is level, so a row of the dark map is either all line or has none.
  const lightIn = (picture, up) =>
    [0.3, 0.4, 0.5, 0.6, 0.7].filter((across) => picture.at(across, up)[1] > 60).length;
  const { bytes } = await user.download(() =>
    user.page.locator('#export-png').dispatchEvent('click'),
  );
  for (const picture of [await user.picture(), pictureOf(bytes)]) {
    const rows = Array.from({ length: 200 }, (_, k) => lightIn(picture, 0.2 + k / 400));
    expect(rows.filter((count) => count === 5).length).toBeGreaterThan(5);
    expect(rows.filter((count) => count === 0).length).toBeGreaterThan(100);
  }

  await user.control('flow').locator('select').selectOption('arrows');
  await user.enter('vector', '0, 2e-3*k');
  await user.settled();
  expect(await user.text('.vector-fault')).toMatch(/^No arrows: unknown name "k"/);
  await user.enter('vector', '0, 2e-3*u');
  await user.settled();
  expect(await told()).toMatch(/; arrows of \(0, 2e-3\*u\), with a key of 0.002$/);
  await user.control('flow').locator('select').selectOption('none');
  await user.settled();
  expect((await user.picture()).share(([, green]) => green > 60)).toBeLessThan(0.01);
});

describe('in 3-D', () => {
  test('slices of a field that is black all over have edges, and shades of their own', async () => {
    await user.show(BALL.replace(/u = 2.*/, 'u = 0]'), { colours: 'magma', range: [0, 1] });
    const picture = await user.picture();
    const shareOf = (grey) => picture.share((colour) => distance(colour, [grey, grey, grey]) < 6);
    for (const grey of [2, 15, 27]) expect(shareOf(grey)).toBeGreaterThan(0.01);
    const column = Array.from(
      { length: 40 },
      (_, k) => picture.at(0.5 + (k - 20) / picture.width, 0.56)[0],
    );
    expect([column[0] < 30, Math.max(...column) > 80, column[39] < 30]).toEqual([true, true, true]);
  });

  test('a volume is opaque where the field is strong, and clear elsewhere', async () => {
    await user.show(BALL, { kind: 'volume' });
    const picture = await user.picture();
    expect(isColourful(picture.at(0.5, 0.5))).toBe(true);
    expect(isColourful(picture.at(0.8, 0.5))).toBe(false);
    const [u, ...at] = await user.hover(0.5, 0.5);
    expect(Math.hypot(...at)).toBeLessThan(0.03);
    expect(u).toBeCloseTo(1, 1);
  });

  test('an isosurface has the radius that its level gives', async () => {
    await user.show(BALL);
    await user.press('Isosurface');
    const [u, ...at] = await user.hover(0.52, 0.53);
    expect(u).toBeCloseTo(0.5, 2);
    expect(Math.hypot(...at)).toBeCloseTo(0.5, 1.7);
    const isTinted = ([red, , blue]) => blue - red > 20;
    const area = (await user.picture()).share(isTinted);
    await user.enter('level', 0.25);
    await user.settled();
    // The radius grows by √2, so the outline's area doubles.
    expect((await user.picture()).share(isTinted) / area).toBeCloseTo(2, 0.5);
  });

  test('slices move by their sliders and by dragging', async () => {
    await user.show(BALL);
    await user.enter('slice at z', 0.4);
    await user.enter('slice at x', -1);
    await user.enter('slice at y', 1);
    const [u, x, y, z] = await user.hover(0.5, 0.55);
    expect(z).toBeCloseTo(0.4, 3);
    expect(u).toBeCloseTo(2 ** (-4 * (x * x + y * y + z * z)), 1.5);
    const before = await user.picture();
    await user.press('Slice');
    await user.drag([0.5, 0.55], [0.5, 0.4]);
    const moved = await user.hover(0.5, 0.4);
    expect(moved[3]).toBeLessThan(0);
    expect(moved.slice(1, 3)).toEqual([x, y].map((share) => expect.closeTo(share, 1)));
    expect(Number(await user.control('slice at z').locator('input').inputValue())).toBeCloseTo(
      moved[3],
      2,
    );
    expect((await user.picture()).changeFrom(before)).toBeGreaterThan(0.05);
  });
});

describe('steady problems', () => {
  test('a beam shows its deflection, moment and shear, and follows a slider', async () => {
    await user.show('parameters: { q: 8 }\nbeam: { ends: SS, load: q }');
    expect(await user.fact('Runs on')).toBe('CPU, f64, in a worker');
    expect(await user.fact('Estimate')).toMatch(/: converged$/);
    const [deflection, x] = await user.hover(0.3, 0.85);
    expect(deflection).toBeCloseTo((8 * (x - 2 * x ** 3 + x ** 4)) / 24, 4);
    expect((await user.hover(0.3, 0.5))[0]).toBeCloseTo(4 * x * (1 - x), 3);
    expect((await user.hover(0.3, 0.1))[0]).toBeCloseTo(8 * (0.5 - x), 2);
    const picture = await user.picture();
    expect(curveHeight(picture, 0.5)).toBeLessThan(curveHeight(picture, 0.1) - 0.1);
    await user.enter('q', 4);
    expect((await user.hover(0.3, 0.5))[0]).toBeCloseTo(2 * x * (1 - x), 3);
  });

  test("a beam's sketch has a force above its place on the diagrams", async () => {
    await user.show(
      'parameters: { a: 1 }\nbeam: { length: 4, ends: SS, stations: { at: a, force: 5 } }',
    );
    await user.enter('a', 1.6);
    await user.settled();
    const [view, plot] = [user.page.locator('#view'), await user.plot.boundingBox()];
    const [{ x, y }, picture] = [await view.boundingBox(), await user.picture(view)];
    const pixels = Array.from({ length: picture.width * Math.floor(plot.y - y) }, (_, k) => k);
    const red = pixels.filter((k) => distance(picture.pixel(k), rgb('#e2464f')) < 30);
    const middle = red.reduce((sum, k) => sum + (k % picture.width), 0) / red.length;
    expect((x + middle - plot.x) / plot.width).toBeCloseTo(0.4, 1.7);
  });

  test('a grid beyond the direct solver is solved too', async () => {
    await user.show(
      'domain: { x: [0, 1] }\nequations: u_xx = -2\nboundary: { all: u = 0 }\ngrid: { points: 6000 }',
    );
    expect(await user.fact('Estimate')).toMatch(/: converged$/);
    const [value, x] = await user.hover(0.3, 0.5);
    expect(value).toBeCloseTo(x * (1 - x), 3);
  });

  test('mode shapes swing, beside their frequencies', async () => {
    await user.show('beam: { ends: CF, modes: 3 }');
    expect(await user.page.locator('#mode-list button').allTextContents()).toEqual([
      '1 3.516015',
      '2 22.03449',
      '3 61.69721',
    ]);
    const still = await user.picture();
    await user.press('Play');
    await expect
      .poll(async () => (await user.picture()).changeFrom(still), { timeout: 60_000 })
      .toBeGreaterThan(0.1);
  });

  test("sand gathers on a free plate's nodal lines", async () => {
    await user.show('plate: { edges: FFFF, modes: 6 }\ngrid: { points: 11 }', { kind: 'sand' });
    expect(await user.text('#clock')).toMatch(/^mode 4: 13\.46/);
    const sandAround = (picture, across, up) => {
      const shifts = [-2, -1, 0, 1, 2].map((k) => k / picture.width);
      const patch = shifts.flatMap((a) => shifts.map((b) => picture.at(across + a, up + b)));
      return patch.filter(([red]) => red > 120).length / patch.length;
    };
    // The first figure is a cross through the middles of the edges, the second the diagonals.
    const cross = await user.picture();
    expect([sandAround(cross, 0.5, 0.2) > 0.4, sandAround(cross, 0.2, 0.2) < 0.1]).toEqual([
      true,
      true,
    ]);
    await user.page.locator('#mode-list button').nth(4).click();
    await user.settled();
    const diagonals = await user.picture();
    expect([sandAround(diagonals, 0.5, 0.2) < 0.1, sandAround(diagonals, 0.2, 0.2) > 0.4]).toEqual([
      true,
      true,
    ]);
  });

  test('a slider that changes the domain changes the picture with it', async () => {
    await user.show(
      'parameters: { b: 1 }\nplate: { edges: SSSS, size: [1, b], load: 1 }\ngrid: { points: 11 }',
    );
    // Navier's series gives these for the middle of the plate.
    expect((await user.hover(0.5, 0.5))[0]).toBeCloseTo(0.00406, 4.5);
    await user.enter('b', 2);
    await user.settled();
    expect((await user.hover(0.5, 0.5))[0]).toBeCloseTo(0.01013, 4.5);
    const { width, height } = await user.plot.boundingBox();
    expect(height / width).toBeCloseTo(2, 1);
  });

  test('plain solutions in 1-D and 2-D, and a singular problem with its cause', async () => {
    await user.show(
      'domain: { x: [0, 1] }\nequations: [u_xx = u]\nboundary: { xmin: u = 0, xmax: u = 1 }',
    );
    const [u, x] = await user.hover(0.6, 0.5);
    expect(u).toBeCloseTo(Math.sinh(x) / Math.sinh(1), 3);
    const square =
      'domain: { x: [0, 1], y: [0, 1] }\nequations: [lap(u) = 0]\ngrid: { points: 9 }\n';
    await user.show(`${square}boundary: { all: u = x*y }`);
    expectShade((await user.picture()).at(0.5, 0.5), 1);
    await user.show(`${square}boundary: { all: u_n = 1 }`);
    expect(await user.text('.notice.error')).toMatch(/singular/);
  });
});
