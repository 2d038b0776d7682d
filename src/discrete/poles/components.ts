/** Which fields are not scalars at a pole: a vector's components, and what else must vanish there. */
import type { Pole } from '../../model/coordinates.js';
import type { Problem } from '../problem.js';

export const componentsAt = (problem: Problem, { face }: Pole): string[] =>
  problem.fields.filter((name) =>
    problem.conditions.some(
      ({ field, power, face: own }) => field === name && own.name === face.name && power,
    ),
  );

/** Round a pole a component turns with the angle, so that it has no one value there. */
export function refuseComponents(problem: Problem, { face }: Pole, names: readonly string[]): void {
  const { name: axis } = problem.axes[face.axis];
  const [place, cure] = face.side ? ['pi', `end ${axis} below pi`] : ['0', `start ${axis} above 0`];
  problem.states
    .find(({ state }) => names.includes(state.name))
    ?.entry.fail(
      `${names.join(' and ')} ${names.length > 1 ? 'behave as components' : 'behaves as a component'} of a vector at ${axis} = ${place}, ` +
        `where only scalars can vary with the angle. Write the problem with a potential or a stream function, or ${cure}`,
    );
}
