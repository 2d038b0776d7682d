import { expect } from 'vitest';
import { eventually, watchGpu } from './harness.js';
import { BALL, LINE, RAMP } from './problems.js';

/** After each lap of five problems, the page holds the GPU memory that it held after the first, and no worker. */
export async function expectNoLeaks(site, viewport, laps) {
  const user = await site.visitor({ viewport, before: watchGpu });
  const round = [
    [RAMP, { kind: 'surface' }],
    [LINE, { kind: 'history', backend: 'gpu', quantity: 'error in u' }],
    [BALL, { kind: 'slices' }],
    ['beam: { ends: SS, load: 1 }', {}],
    [RAMP, { kind: 'map', probe: [1, 0.5] }],
  ];
  const live = [];
  for (let lap = 0; lap <= laps; lap++) {
    for (const [problem, view] of round) await user.show(problem, view);
    live.push(
      await user.page.evaluate('[gpu.live.size, [...gpu.live.values()].reduce((a, b) => a + b)]'),
    );
  }
  expect(live[0][0]).toBeGreaterThan(5);
  expect(live).toEqual(live.map(() => live[0]));
  await eventually(() => user.page.workers().length).toBe(0);
  await user.page.close();
}
