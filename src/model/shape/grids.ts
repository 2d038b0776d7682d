/** The grid that a problem with a shape starts on: square cells, and enough of them for its thinnest part. */
import type { ParameterValues } from '../../language/evaluate.js';
import { makeLine } from '../../weights/nodes.js';
import { defaultsInTime, type GridDefaults } from '../grid.js';
import type { Model } from '../model.js';
import { cutOf } from './cut.js';
import { flawOf } from './thin.js';

/** By the number of axes, the most points that are taken unasked. */
const MOST_POINTS = [0, 0, 300_000, 600_000];
const FEWEST_CELLS = 16;
/** With this much more than the least width, the thinnest part also fits a grid that is a little coarser. */
const ROOM = 1.5;

function pointsFor(
  { domain, outline }: Pick<Model, 'domain' | 'outline'>,
  parameters: ParameterValues,
  usual: number,
): number[] {
  const side =
    domain.reduce((total, { from, to }) => total * (to - from), 1) ** (1 / domain.length);
  const countsAt = (cells: number): number[] =>
    domain.map(
      ({ from, to, periodic }) =>
        2 *
          Math.round(
            Math.max(FEWEST_CELLS, Math.min((cells * (to - from)) / side, 16 * cells)) / 2,
          ) +
        (periodic ? 0 : 1),
    );
  const most = MOST_POINTS[domain.length] ** (1 / domain.length);
  for (let cells = usual - 1; ;) {
    const counts = countsAt(cells);
    const lines = domain.map(({ from, to, periodic }, axis) =>
      makeLine(from, to, counts[axis], 'uniform', periodic),
    );
    const flaw = flawOf(cutOf(outline!, domain, lines, parameters));
    if (!flaw || flaw.kind === 'empty' || cells * flaw.refinement > most) return counts;
    cells = Math.min(cells * flaw.refinement * ROOM, most);
  }
}

export function defaultsOnShape(
  model: Pick<Model, 'domain' | 'outline'>,
  parameters: ParameterValues,
): GridDefaults {
  const usual = defaultsInTime({ domain: model.domain });
  let counts: number[] | undefined;
  return {
    ...usual,
    staysEven: true,
    pointsAlong: (name) =>
      (counts ??= pointsFor(model, parameters, usual.points.banded))[
        model.domain.findIndex((axis) => axis.name === name)
      ],
  };
}
