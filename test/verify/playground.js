/** The long forms of the playground's tests. */
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectToStart, IDS, SMALL } from '../playground/gallery.js';
import { eventually, useSite, watchGpu } from '../playground/harness.js';
import { BALL, LINE, RAMP } from '../playground/problems.js';

const site = useSite();

describe('in the gallery', () => {
  let user;
  beforeAll(async () => void (user = await site.visitor(SMALL)));
  afterAll(() => user.page.close());

  test.each(IDS)('%s starts', (id) => expectToStart(user, id));
});

test('fifty switches of problem leak no GPU memory and no worker', async () => {
  const user = await site.visitor({ viewport: { width: 340, height: 500 }, before: watchGpu });
  const round = [
    [RAMP, { kind: 'surface' }],
    [LINE, { kind: 'history', backend: 'gpu', quantity: 'error in u' }],
    [BALL, { kind: 'slices' }],
    ['beam: { ends: SS, load: 1 }', {}],
    [RAMP, { kind: 'map', probe: [1, 0.5] }],
  ];
  const live = [];
  for (let lap = 0; lap <= 10; lap++) {
    for (const [problem, view] of round) await user.show(problem, view);
    live.push(
      await user.page.evaluate('[gpu.live.size, [...gpu.live.values()].reduce((a, b) => a + b)]'),
    );
  }
  expect(live[0][0]).toBeGreaterThan(5);
  expect(live).toEqual(live.map(() => live[0]));
  await eventually(() => user.page.workers().length).toBe(0);
  await user.page.close();
});
