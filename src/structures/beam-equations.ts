/**
 * The beam theories, as systems of second order. These keep the digits that fourth and sixth
 * derivatives would lose, and need no derivative of a tapered EI beyond the first.
 */
import { expand } from '../language/derivative.js';
import { type Expr, multiply, negate, number, subtract, ZERO } from '../language/expression.js';
import { resolve } from '../language/resolve.js';
import { parseExpression } from '../language/syntax.js';
import type { Entry } from '../model/entry.js';
import { continuous, jump } from '../model/joins.js';
import type { Link } from '../model/model.js';
import type { Station, Theory } from './beam.js';

interface Formulas {
  readonly fields: readonly string[];
  /** In order; each may use those before it. M is the moment, and V the shear. */
  readonly definitions: Readonly<Record<string, string>>;
  /** Besides the balance of transverse forces. Each is zero. */
  readonly equations: readonly string[];
}

// Every field is scaled to a length, so that the choice of units does not affect rounding.
// J and R are the inertia of translation and of rotation, times the squared frequency.
const THEORIES: Record<Theory, Formulas> = {
  'euler-bernoulli': {
    fields: ['w', 'm'],
    definitions: { slope: 'w_x', M: 'm EI0/L^2', V: 'dx(M) - R slope' },
    equations: ['EI w_xx + M'],
  },
  timoshenko: {
    fields: ['w', 'r'],
    definitions: { slope: 'r/L', M: '-EI dx(slope)', V: 'GA (w_x - slope)' },
    equations: ['dx(M) - V - R slope'],
  },
  'strain-gradient': {
    fields: ['w', 'm', 'c'],
    definitions: {
      slope: 'w_x',
      M: 'm EI0/L^2',
      V: 'dx(M) - R slope',
      curvature: 'c/L^2',
      H: 'g^2 EI dx(curvature)',
    },
    equations: ['w_xx - curvature', 'EI curvature - dx(H) + M'],
  },
};

export interface BeamEquations {
  readonly fields: readonly string[];
  readonly equations: readonly Expr[];
  readonly quantities: ReadonlyMap<string, Expr>;
}

/** `given` holds EI, GA, J, R, k, P, q, g, and the scales L and EI0. */
export function beamEquations(
  theory: Theory,
  given: Readonly<Record<string, Expr>>,
): BeamEquations {
  const { fields, definitions, equations } = THEORIES[theory];
  const declared = new Map(Object.entries(given));
  const scope = { axes: ['x'], declared, fields, hasTime: false, nextRandom: () => ZERO };
  const read = (text: string): Expr => expand(resolve(parseExpression(text), scope));
  // Q is the force across the undeformed axis, which is what a support feels.
  for (const [name, text] of Object.entries({ ...definitions, deflection: 'w', Q: 'V - P w_x' })) {
    declared.set(name, read(text));
  }
  return {
    fields,
    equations: ['dx(Q) + q - k w + J w', ...equations].map(read),
    quantities: declared,
  };
}

/** A displacement, the force that works on it, and what a station does to them. */
export interface Freedom {
  readonly motion: Expr;
  readonly force: Expr;
  readonly state: 'held' | 'released' | 'joined';
  /** By how much the force rises across the station. */
  readonly rise: Expr;
}

/** `squared` is the squared frequency, or zero; loads act only if `loaded`. */
export function freedomsAt(
  { fixity, hinge, amounts }: Station,
  { quantities }: BeamEquations,
  squared: Expr,
  loaded: boolean,
  atEnd: boolean,
): Freedom[] {
  const [w, slope, Q, M, curvature, H] = ['deflection', 'slope', 'Q', 'M', 'curvature', 'H'].map(
    (name) => quantities.get(name)!,
  );
  const resistance = (motion: Expr, spring: number, inertia: number, load: number): Expr =>
    subtract(
      multiply(subtract(number(spring), multiply(squared, number(inertia))), motion),
      number(loaded ? load : 0),
    );
  const state = (held: boolean, released = false): Freedom['state'] =>
    held ? 'held' : released ? 'released' : 'joined';
  const { spring, mass, force, moment } = amounts;
  const turning = resistance(
    slope,
    amounts['rotational-spring'],
    amounts['rotary-inertia'],
    moment,
  );
  const freedoms = [
    {
      motion: w,
      force: Q,
      state: state(fixity.deflection),
      rise: resistance(w, spring, mass, force),
    },
    { motion: slope, force: M, state: state(fixity.slope, hinge), rise: negate(turning) },
  ];
  if (!H) return freedoms;
  // In the gradient theory, a clamped or simply supported end holds the curvature too.
  const higher = state(atEnd && fixity.deflection, hinge);
  return [...freedoms, { motion: curvature, force: H, state: higher, rise: ZERO }];
}

/** The condition at an end. Beyond the end there is no force. */
export const endCondition = ({ motion, force, state, rise }: Freedom, side: number): Expr =>
  state === 'held' ? motion : subtract(side === 0 ? force : negate(force), rise);

export function joinConditions({ motion, force, state, rise }: Freedom, entry: Entry): Link[] {
  if (state === 'joined') return [continuous(motion, entry), jump(force, rise, entry)];
  const zero = state === 'held' ? motion : force;
  return [
    { left: zero, right: ZERO, entry },
    { left: ZERO, right: zero, entry },
  ];
}
