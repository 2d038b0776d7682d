import type { Expr } from '../language/expression.js';
import type { Condition } from '../model/boundary.js';
import type { Boundary } from './boundary.js';
import type { Closure } from './closure.js';
import type { Damper } from './damping.js';
import type { Derivatives } from './derivatives.js';
import { expandOnGrid } from './expansion.js';
import type { FluxForm } from './flux/lowering.js';
import type { Box } from './grid.js';
import type { Problem } from './problem.js';
import type { Region } from './shape/region.js';
import { totalling } from './totals.js';

/** How a grid takes a problem's derivatives and its conditions. A box and a shape each make one. */
export interface Differencing {
  /** Its axes have the integrals and the interpolation that go with the rest. */
  readonly problem: Problem;
  readonly form: FluxForm;
  readonly closures: readonly Closure[];
  /** For each state, the nodes that follow its equation. */
  readonly boxes: readonly Box[];
  readonly boundary: Boundary;
  /** With the conditions built in, and without. */
  readonly closed: Derivatives;
  readonly free: Derivatives;
  readonly dampers: readonly Damper[];
  /** The conditions that give the whole flux through a face. */
  readonly givenFluxes: readonly Condition[];
  readonly region?: Region;
  /** Puts tables in place of point sources, and totals in place of integrals. */
  projected(expression: Expr): Expr;
}

/** `projected`, from its part for point sources. */
export function withTotals(
  sources: (root: Expr) => Expr,
  { problem, form, free, region }: Pick<Differencing, 'problem' | 'form' | 'free' | 'region'>,
  warnings: Set<string>,
): Differencing['projected'] {
  const totals = totalling({
    lines: problem.axes.map((axis) => ({
      name: axis.name,
      weights: () => axis.basis.integration(axis),
    })),
    region,
    lowered(integrand, isOverDomain) {
      const atNodes = sources(expandOnGrid(integrand, problem.axes, warnings));
      return free.lower(isOverDomain ? form.averaged(atNodes) : atNodes);
    },
  });
  return (root) => totals(sources(root));
}
