import { beforeAll, expect, test } from 'vitest';
import { SHOWPIECES } from '../../demos/playground/gallery/showpieces.ts';
import { galleryProblem } from '../support/solve.js';
import { expectToStart, IDS, SMALL } from './gallery.js';
import { eventually, useSite } from './harness.js';

const site = useSite();
let user;
beforeAll(async () => void (user = await site.visitor(SMALL)));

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

/** What decides the page's way of running and drawing a problem. */
function kindOf(id) {
  const problem = galleryProblem(id);
  const structure = problem.beam ?? problem.plate ?? {};
  const keys = ['time', 'eigenvalue', 'beam', 'plate', 'coordinates', 'shape', 'data'];
  return JSON.stringify([
    Object.keys(problem.domain ?? {}).length,
    keys.filter((key) => key in problem),
    ['modes', 'buckling'].filter((key) => key in structure),
  ]);
}

const ONE_OF_EACH_KIND = [...new Map(IDS.map((id) => [kindOf(id), id])).values()];

test.each(ONE_OF_EACH_KIND)('%s starts', (id) => expectToStart(user, id));
