/** Which fields are not scalars at a pole: a vector's components, and what else must vanish there. */
import type { Condition } from '../../model/boundary.js';
import { isCircled, type Pole } from '../../model/coordinates.js';
import type { Problem } from '../problem.js';

const vanishingAt = (problem: Problem, { face }: Pole): Condition[] =>
  problem.conditions.filter((own) => own.face.name === face.name && own.power);

export const componentsAt = (problem: Problem, pole: Pole): string[] => [
  ...new Set(vanishingAt(problem, pole).map(({ field }) => field)),
];

/** The power of the distance with which a field starts, if it does not vary round the pole. */
export const powerAt = (problem: Problem, pole: Pole, name: string): number =>
  vanishingAt(problem, pole).find(({ field }) => field === name)?.power ?? 0;

/** Round a pole a component has no one value. Only that of a vector which the azimuth circles is known there. */
export function checkComponents(problem: Problem, pole: Pole): void {
  const { face, around } = pole;
  const { name: axis } = problem.axes[face.axis];
  const [place, cure] = face.side ? ['pi', `end ${axis} below pi`] : ['0', `start ${axis} above 0`];
  for (const { field: name, power, entry } of around.length > 0 ? vanishingAt(problem, pole) : []) {
    if (power !== 1 || !isCircled(problem, pole))
      problem.states
        .find(({ state }) => state.name === name)
        ?.entry.fail(
          `${name} behaves as a component of a ${power === 1 ? 'vector' : 'tensor'} at ${axis} = ${place}, where it has no one value. ` +
            `Write the problem with a potential or a stream function, or ${cure}`,
        );
    if (entry !== problem.entries.boundary)
      entry.fail(
        `${axis} = ${place} lies inside the body and takes no condition: what ${name} carries may cross it. Remove this one, or ${cure}`,
      );
  }
}
