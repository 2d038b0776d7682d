import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { slowTest } from '../support/slow.js';
import { distance, eventually, isColourful, linkOf, pictureOf, rgb, useSite } from './harness.js';
import { HEAT, LINE, RAMP, VIRIDIS } from './problems.js';

const site = useSite();
let user;
beforeAll(
  async () =>
    void (user = await site.visitor({ permissions: ['clipboard-read', 'clipboard-write'] })),
);

/** Replaces the end of the editor's line that holds some text, by typing. */
async function retype(within, ending, replacement) {
  const { page } = user;
  await page.locator('.cm-line', { hasText: within }).click();
  await page.keyboard.press('End');
  for (let k = 0; k < ending.length; k++) await page.keyboard.press('Backspace');
  await page.keyboard.insertText(replacement);
}

describe('the editor', () => {
  test('underlines a fault in place while the last good problem runs on, then takes the mended text', async () => {
    await user.show(RAMP, { paused: false, atEnd: 'continue', speed: 20 });
    await retype('u_t =', 'rate', 'rale + 1');
    await eventually(() => user.text('#fault')).toMatch(/^Line 6, column 11: .*"rale".*rate/);
    expect(await user.text('.cm-lintRange-error')).toBe('rale');
    const time = await user.time();
    await eventually(() => user.time()).toBeGreaterThan(time);

    await retype('u_t =', 'rale + 1', 'rate + x^2/2');
    await eventually(() => user.text('#equations .equation annotation')).toContain(
      '\\frac{{x}^{2}}{2}',
    );
    expect(await user.page.locator('#equations .equation .katex-html .mfrac').isVisible()).toBe(
      true,
    );
    expect(await user.text('#fault')).toBe('');
    expect(await user.page.locator('.cm-lintRange-error').count()).toBe(0);
    await eventually(async () => (await user.range('u'))[1]).toBeGreaterThan(4.4);
  });

  test('keeps an edit when another problem is opened and Back is pressed', async () => {
    await user.show(LINE);
    await retype('title:', 'Line', 'Mine');
    await user.press('Gallery');
    await user.page.locator('#gallery [data-entry=continuous-beam]').click();
    await user.reaches('solved');
    await user.page.goBack();
    await eventually(() => user.text('#title')).toBe('Mine');
    expect(await user.problemText()).toBe(LINE.replace('Line', 'Mine'));
  });

  test('opens a chosen or a dropped file, and saves it again', async () => {
    const { page } = user;
    await user.show(RAMP);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), user.press('Open')]);
    await chooser.setFiles({ name: 'mine.yaml', mimeType: 'text/yaml', buffer: Buffer.from(LINE) });
    await eventually(() => user.text('#title')).toBe('Line');
    const saved = await user.download(() => user.press('Save'));
    expect([saved.name, String(saved.bytes)]).toEqual(['mine.yaml', LINE]);

    await user.drop(['dropped.yaml', RAMP]);
    await eventually(() => user.text('#title')).toBe('Ramp');
    expect(await user.problemText()).toBe(RAMP);
  });
});

describe('the controls', () => {
  test('a slider acts on the run at once, and its value enters the file', async () => {
    await user.show(RAMP);
    await user.press('One step');
    const slider = user.control('rate').locator('.lil-slider');
    await slider.scrollIntoViewIfNeeded();
    const { width } = await slider.boundingBox();
    await slider.click({ position: { x: 0.75 * width, y: 8 } });
    const rate = Number(await user.control('rate').locator('input').inputValue());
    expect(rate).toBeCloseTo(1, 0.7);
    await user.press('One step');
    await user.settled();
    expect(await user.time()).toBe(0.5);
    const [u, x, y] = await user.hover(0.5, 0.5);
    expect(u - x - 2 * y).toBeCloseTo(0.25 * rate, 2);
    expect(await user.problemText()).toBe(RAMP.replace('value: 0,', `value: ${rate},`));
    await user.press('Reset');
    await user.settled();
    expect([await user.time(), await user.range('u')]).toEqual([0, [0, 4]]);
  });

  test('a parameter of the initial state alone starts the run again', async () => {
    await user.show(
      `parameters: { a: { value: 1, min: 0, max: 1e11 }, b: 2*a }\n${LINE.replace('[u = x]', '[u = b*x]')}`,
    );
    await user.press('One step');
    await user.enter('a', 7e10);
    await eventually(() => user.control('b').locator('input').inputValue()).toBe('1.4e11');
    await user.enter('a', 1.5);
    const [u, x] = await user.hover(0.5, 0.5);
    expect([await user.time(), u]).toEqual([0, expect.closeTo(3 * x, 2)]);
    expect(await user.control('b').locator('input').inputValue()).toBe('3');
  });

  test('grid, basis, scheme and step are changed in the file and in the run', async () => {
    await user.show(LINE);
    await user.enter('points', 21);
    await eventually(() => user.fact('Grid')).toMatch(/^21, polynomial/);
    await user.control('basis').locator('select').selectOption('quintic');
    await eventually(() => user.fact('Grid')).toMatch(/^21, quintic/);
    await user.control('scheme').locator('select').selectOption('rk4');
    await user.settled();
    await user.enter('step', 0.125);
    await user.settled();
    await user.press('One step');
    await user.settled();
    expect(await user.fact('Step')).toBe('0.125 (rk4, as given)');
    expect(await user.problemText()).toContain(
      'grid: { points: 21, basis: quintic }\ntime: { end: 1, step: 0.125, scheme: rk4 }',
    );
  });

  test('the brush paints an unbroken stroke where the mouse goes, and nowhere else', async () => {
    await user.show(RAMP.replace('points: 12', 'points: 48'));
    await user.enter('value', 9);
    await user.drag([0.2, 0.5], [0.6, 0.5]);
    for (const across of [0.25, 0.31, 0.5])
      expect((await user.hover(across, 0.5))[0]).toBeGreaterThan(6.5);
    const [u, x, y] = await user.hover(0.4, 0.85);
    expect(u).toBeCloseTo(x + 2 * y, 2);
  });

  test('everything works from the keyboard', async () => {
    const { page } = user;
    await user.show(RAMP.replace('points: 12', 'points: 48'), {
      brushValue: -5,
      atEnd: 'continue',
    });
    await page.locator('#view').focus();
    for (const key of ['.', 'ArrowLeft', 'Enter']) await page.keyboard.press(key);
    await user.settled();
    expect(await user.time()).toBe(0.25);
    expect((await user.range('u'))[0]).toBeLessThan(-3);
    await page.keyboard.press('r');
    await page.keyboard.press('v');
    await user.settled();
    expect(await user.plot.getAttribute('aria-label')).toMatch(/^surface: .*u from 0 to 4/);
    await page.keyboard.press(' ');
    await user.reaches('playing');
    await page.keyboard.press(' ');
    await user.reaches('paused');
    for (const key of ['e', 'Escape', '?']) await page.keyboard.press(key);
    expect(await page.getByRole('dialog').textContent()).toContain('Play or pause');
    for (const key of ['Escape', 'g']) await page.keyboard.press(key);
    await page.keyboard.type('girder');
    await page.keyboard.press('Enter');
    await eventually(() => user.text('#title')).toBe('Continuous beam under load');
  });
});

describe('a blow-up', () => {
  test('from too long a step stops with its cause, and one click mends it', async () => {
    const unstable = HEAT.replace('end: 1', 'end: 40, step: 0.5, scheme: rk4');
    await user.show(unstable, { paused: false, speed: 100, backend: 'cpu' });
    await user.reaches('failed');
    expect(await user.text('.notice.error')).toMatch(
      /u blew up at t = .*beyond the stability limit/,
    );
    await user.press('Use an automatic step');
    await user.reaches('ended');
    expect(await user.time()).toBe(40);
    expect(await user.page.locator('.notice').count()).toBe(0);
    expect(await user.problemText()).toContain('step: auto');
  });

  slowTest('from a slider is mended by putting the slider back', async () => {
    const growth =
      'parameters: { a: { value: -1, min: -2, max: 2 } }\ndomain: { x: [0, 1] }\nequations: [u_t = a*u^2]\ninitial: [u = 1]\ntime: { end: 2 }';
    await user.show(growth, { speed: 100 });
    await user.enter('a', 2);
    await user.press('Play');
    await user.reaches('failed');
    await user.press('Put the sliders back');
    await user.reaches('ended');
    expect((await user.hover(0.5, 0.5))[0]).toBeCloseTo(1 / 3, 3);
    expect(await user.problemText()).toBe(growth);
  });

  slowTest('of the solution itself is followed up to just before it', async () => {
    const unbounded =
      'domain: { x: [0, 1] }\nequations: [u_t = u^2]\ninitial: [u = 1]\ntime: { end: 2 }';
    await user.show(unbounded, { paused: false, speed: 100 });
    await user.reaches('failed');
    await user.press('End at t = 0.95, before it');
    await user.reaches('ended');
    expect((await user.hover(0.5, 0.5))[0]).toBeCloseTo(20, 1);
  });
});

describe('sharing', () => {
  test('a link holds the problem and the view, and the embedded page shows it with its sliders and its equation', async () => {
    const { page } = user;
    await user.show(RAMP);
    await user.press('Surface');
    await user.control('colours').locator('select').selectOption('plasma');
    await user.drag([0.3, 0.3], [0.5, 0.4]);
    await page.mouse.move(0, 0);
    await user.settled();
    const seen = await user.picture();
    await user.press('Share');
    await page.locator('#copy-link').click();
    await eventually(() => user.text('#copy-link')).toBe('Copied');
    const link = await page.evaluate('navigator.clipboard.readText()');
    const [, embedded] = /src="(.*?)"/.exec(await page.locator('#embed-code').inputValue());
    await page.keyboard.press('Escape');
    const held = JSON.parse(inflateSync(Buffer.from(link.split('#v1.')[1], 'base64url')));
    expect(held).toMatchObject({ problem: RAMP, view: { kind: 'surface', colours: 'plasma' } });

    await user.show(LINE);
    await user.go(link.replace(user.url, ''));
    await user.settled();
    expect((await user.picture()).changeFrom(seen)).toBeLessThan(0.002);

    const guest = await site.visitor({ viewport: { width: 420, height: 380 } });
    await guest.go(embedded.replace(user.url, ''));
    await guest.settled();
    const seenIn = (parts) =>
      Promise.all(parts.map((part) => guest.page.locator(part).isVisible()));
    expect(await seenIn(['header', '#editor', '#folds'])).toEqual([false, false, false]);
    expect(await seenIn(['#sliders .lil-slider', '#equations .equation'])).toEqual([true, true]);
    expect((await guest.picture()).share(isColourful)).toBeGreaterThan(0.03);
    expect(await guest.page.getByRole('link', { name: 'Open in dqgpu' }).getAttribute('href')).toBe(
      link,
    );
    await guest.page.goto(embedded.replace('?embed', '?embed=view'));
    await guest.settled();
    expect(await seenIn(['aside', '#view [role=img]'])).toEqual([false, true]);
    await guest.page.close();
  });

  slowTest('a picture, the data and a video can be exported', async () => {
    const exported = async (name) => {
      await user.press('Share');
      return user.download(() => user.press(name));
    };
    await user.show(RAMP.replace('value: 0,', 'value: 1,'), { atEnd: 'continue', speed: 20 });
    const picture = pictureOf((await exported('Picture (PNG)')).bytes);
    expect(picture.share((colour) => distance(colour, rgb(VIRIDIS[2])) < 8)).toBeGreaterThan(0.005);
    expect(picture.at(0.01, 0.99)).toEqual([255, 255, 255]);

    const [header, ...rows] = String((await exported('Data (CSV)')).bytes)
      .trim()
      .split('\n');
    expect([header, rows.length]).toEqual(['x,y,u', 144]);
    for (const [x, y, u] of rows.map((row) => row.split(',').map(Number)))
      expect(u).toBeCloseTo(x + 2 * y, 5);

    await user.press('Share');
    await user.press('Record a video');
    await eventually(() => user.time()).toBeGreaterThan(3);
    const video = await user.download(() => user.press('Stop recording'));
    await user.press('Pause');
    expect(video.name).toBe('problem.webm');
    const player = await site.site.browser.newPage();
    const [width, middle] = await player.evaluate(async (base64) => {
      const film = Object.assign(document.createElement('video'), {
        muted: true,
        src: `data:video/webm;base64,${base64}`,
      });
      await new Promise((onended, onerror) => Object.assign(film, { onended, onerror }).play());
      const context = new OffscreenCanvas(9, 9).getContext('2d');
      context.drawImage(film, 0, 0, 9, 9);
      return [film.videoWidth, [...context.getImageData(4, 4, 1, 1).data.slice(0, 3)]];
    }, video.bytes.toString('base64'));
    await player.close();
    expect(Math.abs(width - (await user.page.locator('#view').boundingBox()).width)).toBeLessThan(
      2,
    );
    expect(isColourful(middle)).toBe(true);
  });

  test('markup in a link stays text, and settings that make no sense are dropped', async () => {
    const markup = '<img src=x onerror="window.hacked=1"><script>window.hacked=1</script>';
    const problem = LINE.replace(
      'title: Line',
      ['title', 'description', 'source'].map((key) => `${key}: '${markup}'`).join('\n'),
    );
    await user.show(problem, {
      quantity: markup,
      kind: markup,
      colours: '__proto__',
      speed: -1,
      slices: 7,
      probe: [1e9],
    });
    for (const part of ['#title', '#description', '#source'])
      expect(await user.text(part)).toBe(markup);
    expect(await user.plot.getAttribute('aria-label')).toMatch(/^curve: /);
    await user.show(`${LINE}'${markup}': 1`);
    expect(await user.text('.notice.error')).toContain('<img src=x');
    expect(
      await user.page.evaluate(`[window.hacked, document.querySelector('img[src=x]')]`),
    ).toEqual([undefined, null]);
  });

  test.each([
    ['an enormous link', `#v1.${'A'.repeat(40_000)}`, /refused: it is longer than/],
    ['a link that unpacks to megabytes', linkOf(' '.repeat(2e7)), /refused: it holds more than/],
    ['a link that was cut short', linkOf(RAMP).slice(0, -9), /refused: it is damaged/],
    ['a link of a later version', '#v3.abcd', /the format v3/],
    ['an unknown gallery entry', '?problem=gray-scot', /did you mean gray-scott/],
    ['a file above the page', '?file=../problem.yaml', /must be a path beside this page/],
    ['a file by an absolute path', '?file=/problem.yaml', /must be a path beside this page/],
    ['a file by a whole address', '?file=data:,title', /must be a path beside this page/],
  ])('%s is refused, and the present problem stays', async (_, address, message) => {
    await user.show(LINE);
    await user.go(address);
    expect(await user.text('.notice.error')).toMatch(message);
    expect(await user.problemText()).toBe(LINE);
  });

  test('a link that asks for an enormous grid is refused at its line', async () => {
    await user.show(LINE);
    await user.show(RAMP.replace('points: 12', 'points: 8000'));
    expect(await user.text('#fault')).toMatch(/^Line 8, column 17: the playground shows at most/);
    expect(await user.plot.getAttribute('aria-label')).toMatch(/^curve: /);
  });

  test('?file= opens a file beside the page', async () => {
    await writeFile(join(site.site.folder, 'served.yaml'), RAMP);
    await user.go('?file=served.yaml');
    expect(await user.problemText()).toBe(RAMP);
    expect((await user.download(() => user.page.keyboard.press('Control+s'))).name).toBe(
      'served.yaml',
    );
  });
});
