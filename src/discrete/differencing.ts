import { type Expr, field, NO_ORDERS, nodesOf, raise, replace } from '../language/expression.js';
import type { Condition } from '../model/boundary.js';
import type { Boundary } from './boundary.js';
import type { Closure } from './closure.js';
import type { Damper } from './damping.js';
import type { Derivatives } from './derivatives.js';
import { expandOnGrid } from './expansion.js';
import type { FluxForm } from './flux/lowering.js';
import { withGivenSlopes } from './flux/walls.js';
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

/** With the slopes that a face's conditions give. What the equation loses there is then what an integral finds. */
function withSlopesOn(
  integrand: Expr,
  name: string,
  { form, closures }: Pick<Differencing, 'form' | 'closures'>,
): Expr {
  const natural = form.natural.filter(({ face }) => face.name === name);
  const clamped = closures.filter(({ face, slope }) => face.name === name && slope);
  const given = replace(withGivenSlopes(integrand, natural), (node) => {
    const isGiven = ({ face, state }: Closure): boolean => {
      const own = form.setting.evolved[state];
      return own !== undefined && node === field(own.name, raise(NO_ORDERS, face.axis));
    };
    return clamped.find(isGiven)?.slope;
  });
  // A condition's own integrals may have this one.
  return nodesOf([given]).some(({ kind }) => kind === 'integral') ? integrand : given;
}

/** `projected`, from its part for point sources. */
export function withTotals(
  sources: (root: Expr) => Expr,
  {
    problem,
    form,
    closures,
    free,
    region,
  }: Pick<Differencing, 'problem' | 'form' | 'closures' | 'free' | 'region'>,
  warnings: Set<string>,
): Differencing['projected'] {
  const totals = totalling({
    lines: problem.axes.map((axis) => ({
      name: axis.name,
      weights: () => axis.basis.integration(axis),
    })),
    region,
    lowered(integrand, { face, isPeak }) {
      const expanded = expandOnGrid(integrand, problem.axes, warnings);
      const atNodes = sources(face ? withSlopesOn(expanded, face, { form, closures }) : expanded);
      return free.lower(face || isPeak ? atNodes : form.averaged(atNodes));
    },
  });
  return (root) => totals(sources(root));
}
