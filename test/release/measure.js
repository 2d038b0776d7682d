/** What is taken from a run, in the same way when it is recorded and when it is tested. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

export const fixture = (name) => readFileSync(join(FIXTURES, name));
export const fixtureJson = (name) => JSON.parse(fixture(name));

const SAMPLES = 24;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([name, value]) => [name, change(value)]));

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest difference, as a share of `size`. It is NaN if the lists do not match up. */
export function gap(found, expected, size = largest(expected)) {
  if (found?.length !== expected.length) return NaN;
  return largest(expected.map((value, k) => value - found[k])) / (size || 1);
}

async function statesOf(simulation) {
  const states = {};
  for (const name of simulation.info.states) states[name] = [...(await simulation.read(name))];
  return states;
}

/** Where a simulation stands, as plain data. */
export const snapshot = async (simulation) => ({
  status: simulation.status,
  parameters: Object.fromEntries(simulation.parameters.map(({ name, value }) => [name, value])),
  states: await statesOf(simulation),
  diagnostics: await simulation.diagnostics(),
});

/** Both ends and nodes that follow no line of the grid. The norms stand for the other nodes. */
function digest(values) {
  const { length } = values;
  const spread = Array.from({ length: SAMPLES - 1 }, (_, k) => ((k * GOLDEN) % 1) * length);
  const nodes = length <= SAMPLES ? [...values.keys()] : [...spread.map(Math.floor), length - 1];
  return {
    max: largest(values),
    rms: Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / length),
    samples: nodes.map((node) => values[node]),
  };
}

const pointsOf = (axes) => axes.map(({ nodes }) => nodes.length);

/** A gallery problem's result: at the time `until`, or its steady solve with the shape `mode`. */
export async function galleryResult(library, text, { options, until, mode }) {
  if (until === undefined) {
    const result = library.solveSteady(text, options);
    const { axes, eigenvalues, frequencies, bucklingLoads, modes } = result;
    const fields = eigenvalues.length > 0 ? (modes[mode]?.fields ?? {}) : result.fields;
    return {
      points: pointsOf(axes),
      fields: mapValues(fields, digest),
      lists: {
        eigenvalues: eigenvalues.length > 0 ? eigenvalues.map(({ re }) => re) : undefined,
        frequencies: frequencies?.map((value) => value || 0),
        bucklingLoads,
      },
    };
  }
  const simulation = await library.createSimulation(text, { ...options, backend: 'cpu' });
  try {
    await simulation.advance(until);
    const fields = mapValues(await statesOf(simulation), digest);
    return { points: pointsOf(simulation.info.axes), fields, lists: {} };
  } finally {
    simulation.dispose();
  }
}
