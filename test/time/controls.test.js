/** The step controls by themselves, on observations that are made up. */
import { describe, expect, test } from 'vitest';
import { AdaptiveControl } from '../../src/solve/time/adaptive.js';
import { FixedControl } from '../../src/solve/time/fixed.js';
import { using, withSolution } from '../support/solve.js';

const timingWith = (more) => ({
  direction: 1,
  start: 0,
  end: 1,
  step: 'auto',
  scheme: 'ssp-rk54',
  tolerance: 1e-5,
  boundary: 'stage',
  ...more,
});

/** One state of size 1 that diffuses with this spectral radius. */
const seen = (time, radius, error = 0, blown = undefined) => ({
  time,
  report: { sizes: [blown === undefined ? 1 : Infinity], measured: [error], monitored: [] },
  spectrum: { damping: [radius], oscillation: 0, radius, coupling: [[radius]] },
  blown,
});

const adaptive = (more, barrier = () => undefined) =>
  new AdaptiveControl({
    timing: timingWith(more),
    epsilon: 2 ** -53,
    stateNames: ['u'],
    events: { isDriven: false, barrier },
  });

/** Runs a control to t = 1, and gives the batches that it kept. `errorOf` makes each one's estimate. */
function drive(control, radius, errorOf = () => 0) {
  const kept = [];
  for (let time = 0; time < 1 && kept.length < 5000;) {
    const batch = control.plan(seen(time, radius), 1, Infinity);
    if (
      control.judge(batch, seen(time, radius), seen(batch.end, radius, errorOf(batch))) !== 'accept'
    )
      continue;
    kept.push(batch);
    time = batch.end;
  }
  return kept;
}

describe('the automatic step', () => {
  test('settles at nine tenths of the stability limit, and lands on the end', () => {
    const kept = drive(adaptive(), 1e4);
    expect(kept.at(-2)).toMatchObject({ reason: 'stability', count: 32 });
    expect(kept.at(-2).step * 1e4).toBeCloseTo(0.9 * 5.33, 1);
    expect(kept.at(-1).end).toBe(1);
  });

  test('halves when the tolerance falls sixteenfold, at fourth order', () => {
    const stepAt = (tolerance) =>
      drive(adaptive({ tolerance }), 1, ({ step }) => (90 * step) ** 4 / 24).at(-3).step;
    expect(stepAt(16e-6) / stepAt(1e-6)).toBeCloseTo(2, 5);
  });

  test('drops a batch that misses the tolerance, and tries a shorter step', () => {
    const control = adaptive();
    const first = control.plan(seen(0, 1), 1, Infinity);
    expect(control.judge(first, seen(0, 1), seen(first.end, 1, 0.1))).toBe('retry');
    expect(control.plan(seen(0, 1), 1, Infinity).step).toBeLessThan(first.step / 2);
  });

  test('gives a state up only when the shortest step overflows too', () => {
    const control = adaptive();
    let [batch, verdict] = [undefined, 'retry'];
    while (verdict === 'retry') {
      batch = control.plan(seen(0, 1), 1, Infinity);
      verdict = control.judge(batch, seen(0, 1), seen(batch.end, 1, 0, 0));
    }
    expect(verdict).toMatchObject({ failed: 0 });
    expect(batch.step).toBeLessThan(2e-11);
  });

  test('takes the stabilised scheme where stability alone sets the step, in threes', () => {
    const last = drive(adaptive({ scheme: 'auto' }), 1e6).at(-1);
    expect(last.scheme).toBe('rkc2');
    expect(last.count % 3).toBe(0);
    expect(0.653 * (last.stages ** 2 - 1)).toBeGreaterThan(last.step * 1e6);
  });

  test('lands on a barrier, and takes no estimate across a jump', () => {
    const batch = adaptive({}, () => ({ time: 1e-3, crossesJump: true })).plan(
      seen(0, 1),
      1,
      Infinity,
    );
    expect(batch).toMatchObject({ end: 1e-3, estimate: false });
  });
});

describe('a given step', () => {
  const fixed = (step, more) => new FixedControl(timingWith({ step, ...more }), step);

  test('is kept, with one shorter step to land', () => {
    const kept = drive(fixed(0.03), 1);
    expect(kept.slice(0, -1).every(({ step }) => step === 0.03)).toBe(true);
    expect(kept.at(-1)).toMatchObject({ reason: 'landing', count: 1, end: 1 });
    expect(kept.reduce((steps, { count }) => steps + count, 0)).toBe(34);
  });

  test('beyond the limit is warned of, and blamed for a blow-up', () => {
    const control = fixed(0.1);
    const batch = control.plan(seen(0, 100), 1, 1);
    expect(control.warnings()).toEqual([
      expect.stringMatching(/limit of ssp-rk54, estimated as 0.053/),
    ]);
    expect(control.judge(batch, seen(0, 100), seen(0.1, 100, 0, 0)).cause).toMatch(
      /beyond the stability limit/,
    );
  });

  test('goes to the stabilised scheme only if the scheme is left open', () => {
    expect(fixed(0.1, { scheme: 'auto' }).plan(seen(0, 100), 1, 1).scheme).toBe('rkc2');
    expect(fixed(0.1, { scheme: 'rk4' }).plan(seen(0, 100), 1, 1).scheme).toBe('rk4');
  });
});

test('a stage that the GPU cannot express is an error', () =>
  using(
    withSolution('x', ['u_t = u'], ['u = exp(t)'], { boundary: undefined }),
    { on: 'llvmpipe', points: 4 },
    ({ backend }) => {
      const differences = [2, 3, 4].map((register) => ({ register, weight: 1 }));
      expect(() => backend.stage({ time: 0, source: 0, target: 1, rate: 1, differences })).toThrow(
        /not built for a stage/,
      );
    },
  ));
