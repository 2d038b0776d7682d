import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { requestDevice, resumeSimulation } from '../../src/node/index.js';
import { Folder } from '../cli/folder.js';
import { fixture, fixtureJson, FIXTURES, gap, snapshot } from './measure.js';

const CASES = fixtureJson('checkpoints/expected.json');

/** Of the end result, as a share of each state's size. */
const TOLERANCE = { cpu: 1e-10, gpu: 1e-5 };
/** `dx(k*u_x)` may be differenced in another way, so this allows for the error of the grid, 2e-6. */
const FLUX_TOLERANCE = 1e-4;
/** Under an operator on the time derivative the steps may be others, of the same tolerance. */
const OPERATOR_TOLERANCE = 1e-6;

async function resumed(name, backend) {
  const options = backend === 'gpu' ? { device: await requestDevice('llvmpipe') } : { backend };
  const simulation = await resumeSimulation(fixture(`checkpoints/${name}.ckpt`), options);
  onTestFinished(() => simulation.dispose());
  return simulation;
}

function expectNear(found, { status, parameters, states, diagnostics }, tolerance) {
  expect(found.status.time).toBe(status.time);
  expect(found.parameters).toEqual(parameters);
  for (const [name, values] of Object.entries(states)) {
    expect(gap(found.states[name], values), name).toBeLessThanOrEqual(tolerance);
  }
  for (const [name, { value, initial }] of Object.entries(diagnostics)) {
    const now = found.diagnostics[name];
    expect(gap([now.value, now.initial], [value, initial]), name).toBeLessThanOrEqual(tolerance);
  }
}

test.each(Object.keys(CASES))('%s resumes whole, and ends as in the release', async (name) => {
  const { backend, saved, end } = CASES[name];
  const simulation = await resumed(name, backend === 'gpu' ? backend : undefined);
  expect(simulation.info.backend).toBe(backend);
  const atFirst = await snapshot(simulation);
  expect(atFirst.status).toMatchObject(saved.status);
  expectNear(atFirst, saved, TOLERANCE[backend]);
  for (const [state, values] of Object.entries(saved.states)) {
    expect(gap(atFirst.states[state], values), state).toBe(0);
  }

  await simulation.advance();
  const atLast = await snapshot(simulation);
  if (name.endsWith('operator')) return expectNear(atLast, end, OPERATOR_TOLERANCE);
  expectNear(atLast, end, name.endsWith('flux') ? FLUX_TOLERANCE : TOLERANCE[backend]);
  if (name.endsWith('flux')) return;
  expect(atLast.status.scheme).toBe(end.status.scheme);
  // Rounding in float32 can change an automatic step.
  if (end.status.scheme === 'radau' && !name.endsWith('given-step')) {
    // The release let an implicit step grow less readily.
    expect(atLast.status.steps).toBeLessThanOrEqual(end.status.steps);
  } else if (backend === 'cpu' || name.endsWith('given-step')) {
    expect(atLast.status.steps).toBe(end.status.steps);
  }
});

test.each([
  ['cpu-rk4-given-step', 'gpu'],
  ['gpu-rk4-given-step', 'cpu'],
])('%s goes on on the %s', async (name, backend) => {
  const simulation = await resumed(name, backend);
  expect(simulation.info.backend).toBe(backend);
  await simulation.advance();
  expectNear(await snapshot(simulation), CASES[name].end, TOLERANCE.gpu);
});

test("the command goes on from the release's checkpoint, and keeps its frames", async () => {
  const { words, summary, frames } = fixtureJson('command/expected.json');
  const folder = new Folder();
  cpSync(join(FIXTURES, 'command/before'), folder.root, { recursive: true });
  const { t, steps, scheme, backend, points } = summary;
  expect(await folder.json(words)).toMatchObject({ t, steps, scheme, backend, points });

  const [[header, ...found], [names, ...expected]] = [folder.text('u.csv'), frames].map((text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(',')),
  );
  expect(header).toEqual(names);
  for (const [k, name] of names.entries()) {
    const column = (rows) => rows.map((row) => Number(row[k]));
    expect(gap(column(found), column(expected)), name).toBeLessThanOrEqual(TOLERANCE.cpu);
  }
});
