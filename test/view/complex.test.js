import { expect, test } from 'vitest';
import { colourAt } from '../../src/view/colours.ts';
import { ArrayField, deviceField, FieldPlot, History } from '../../src/view/index.ts';
import { TWIST } from '../playground/problems.js';
import { using } from '../support/solve.js';

const LINE = [{ name: 'x', from: 0, to: 1, nodes: [0, 1] }];
const middleOf = async (field, ...rest) => (await field.valuesAt([[0.5, ...rest]]))[0];

test('an array field shows the part that its name gives, and otherwise the modulus', async () => {
  const values = { re: [3, 3], im: [-4, -4] };
  const names = ['psi', 'abs(psi)', 'arg(psi)', 're(psi)', 'im(psi)'];
  const shown = await Promise.all(
    names.map((name) => middleOf(new ArrayField(name, LINE, values))),
  );
  expect(shown).toEqual([5, 5, Math.atan2(-4, 3), 3, -4]);
  expect(() => new ArrayField('psi', LINE, { re: [1, 2], im: [1] })).toThrow('needs 2 values');
});

test('a phase is interpolated the short way round, in space and in time', async () => {
  const phase = new ArrayField('arg(psi)', LINE, [3, -2.8]);
  expect(await middleOf(phase)).toBeCloseTo(0.1 - Math.PI, 12);
  const history = new History(phase, 1);
  for (const [t, value] of [2.8, -3].entries()) {
    phase.set([value, value]);
    await history.record(t);
  }
  expect(await middleOf(history, 0.5)).toBeCloseTo(Math.PI - 0.1, 12);

  const plot = new FieldPlot(history);
  await plot.update();
  expect(plot.range).toEqual([-Math.PI, Math.PI]);
  expect(colourAt(plot.style.colours, 0)).toBe(colourAt(plot.style.colours, 1));
});

test("on the device, a complex field's own name shows its modulus", () =>
  using(TWIST, { on: 'llvmpipe' }, async (simulation) => {
    const field = await deviceField(simulation, 'psi');
    expect([field.name, await middleOf(field, 0.25)]).toEqual([
      'abs(psi)',
      expect.closeTo(1.25, 5),
    ]);
    field.dispose();
    await expect(deviceField(simulation, 'arg(u)')).rejects.toThrow('unknown field');
  }));
