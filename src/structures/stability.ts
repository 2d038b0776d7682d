import { brief, NumericalError } from '../errors.js';
import type { Solution } from '../solve/steady/solver.js';

/** Loads of the opposite sign may come first, where part of the structure is in tension. */
const LOADS_SEARCHED = 4;
/** A factor this small is that of a rigid rotation, which tension holds. */
const RIGID = 1e-9;

/** Beyond its buckling load a structure still has an equilibrium, but not one that it can keep. */
export function withStabilityCheck<Grid>(
  statics: (grid: Grid, count: number) => Solution,
  buckling: (grid: Grid, count: number) => Solution,
): (grid: Grid, count: number) => Solution {
  return (grid, count) => {
    const solution = statics(grid, count);
    let factor: number | undefined;
    try {
      const factors = buckling(grid, LOADS_SEARCHED).modes.map(({ eigenvalue }) => eigenvalue.re);
      factor = factors.find((value) => value > RIGID && value < 1);
    } catch (error) {
      // With no compression anywhere, there is no buckling load to find.
      if (!(error instanceof NumericalError)) throw error;
    }
    if (factor === undefined) return solution;
    const warning = `This equilibrium is unstable: the structure buckles at ${brief(factor)} times its compression.`;
    return { ...solution, warnings: [...solution.warnings, warning] };
  };
}
