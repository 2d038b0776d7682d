import { readdirSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { SHOWPIECES } from '../../demos/playground/gallery/showpieces.ts';
import { eventually, useSite } from './harness.js';

const IDS = readdirSync('demos/problems')
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => name.replace('.yaml', ''));

const site = useSite();
let user;
beforeAll(async () => void (user = await site.visitor({ viewport: { width: 300, height: 320 } })));

test('the gallery lists every file once, in groups, with the showpieces first', async () => {
  const { page } = user;
  await user.go('?problem=continuous-beam');
  await user.press('Gallery');
  const listed = () =>
    page.locator('#groups .card').evaluateAll((cards) => cards.map(({ dataset }) => dataset.entry));
  const all = await listed();
  expect(all.toSorted()).toEqual(IDS.toSorted());
  expect(all.slice(0, Object.keys(SHOWPIECES).length)).toEqual(Object.keys(SHOWPIECES));
  expect(await page.locator('#groups h3').allTextContents()).toEqual(
    expect.arrayContaining(['Showpieces', 'Jiwari and Yuan (2014)']),
  );
  await eventually(() =>
    page
      .locator('#groups img')
      .first()
      .evaluate((image) => image.naturalWidth),
  ).toBeGreaterThan(100);

  await page.getByRole('searchbox').fill('no such words');
  expect(await listed()).toEqual([]);
  await page.getByRole('searchbox').fill('3-d TELEGRAPH');
  const found = await listed();
  expect(found).toContain('telegraph-3d-cos-sinh');
  expect(found.filter((id) => !id.startsWith('telegraph-3d'))).toEqual([]);
  await page.getByRole('searchbox').fill('cantilever squared');
  await page.locator('#groups [data-entry=cantilever-modes]').click();
  await eventually(() => user.text('#title')).toMatch(/^Cantilever/);
  expect(page.url()).toBe(`${user.url}?problem=cantilever-modes`);
});

test.each(IDS)('%s starts', async (id) => {
  await user.go(`?problem=${id}`);
  // Its first steps are taken, or it is solved, and a picture with a finite range is drawn.
  const seen = await user.page.waitForFunction(() => {
    const text = (selector) => document.querySelector(selector)?.textContent ?? '';
    const [fault, facts] = [text('.notice') + text('#fault'), text('#facts')];
    const label = document.querySelector('#view [role=img]').ariaLabel;
    return (fault || /Steps[1-9]|Solved in/.test(facts)) && { fault, facts, label };
  });
  const { fault, facts, label } = await seen.jsonValue();
  expect(fault).toBe('');
  expect(facts + label).not.toMatch(/NaN|Infinity|undefined/);
  expect(label).toMatch(/^\w+: x from /);
});
