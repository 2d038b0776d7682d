/** Newton's method for a boundary's nonlinear conditions, as code. */
import { NEWTON } from '../../../discrete/boundary.js';
import { float } from '../wgsl.js';

/** Conditions that have no solution nearby count as a blow-up. */
export const iterated = (step: string, measures: string, blowUp: string): string =>
  `var worst = BLOWN_UP;
  for (var steps = 0; (steps < ${NEWTON.steps}) & (worst > ${float(NEWTON.settled)}); steps++) {
    ${step}
    worst = 0;
    ${measures}
  }
  if (worst >= ${float(NEWTON.tolerated)}) { ${blowUp} }`;
