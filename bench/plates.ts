/** How long ten modes of a plate take, the error estimate's second grid included. */
import { solveSteady } from '../src/api/steady.js';
import type { SteadySpec } from '../src/structures/spec.js';

export interface PlateTiming {
  readonly label: string;
  readonly seconds: number;
  /** The time that it should stay under. */
  readonly target: number;
  readonly unknowns: number;
  /** The largest relative difference of an eigenvalue on the second grid. */
  readonly estimate: number;
}

const PROBLEMS: Readonly<Record<string, SteadySpec>> = {
  'free plate, by its energy': { plate: { edges: 'FFFF', modes: 10 } },
  'clamped plate, by collocation': {
    domain: { x: [0, 1], y: [0, 1] },
    equations: 'lap(lap(w)) = lambda*w',
    boundary: { all: ['w = 0', 'w_n = 0'] },
    eigenvalue: { name: 'lambda', count: 10 },
  },
};

const GRIDS = [
  { points: 21, target: 1 },
  { points: 41, target: 10 },
];

export const timePlates = (): PlateTiming[] =>
  GRIDS.flatMap(({ points, target }) =>
    Object.entries(PROBLEMS).map(([name, problem]) => {
      const { seconds, unknowns, estimate } = solveSteady(problem, { points });
      return {
        label: `Ten modes of a ${name}, ${points}×${points}`,
        seconds: seconds.setup + seconds.solve,
        target,
        unknowns,
        estimate: estimate?.relative ?? NaN,
      };
    }),
  );
