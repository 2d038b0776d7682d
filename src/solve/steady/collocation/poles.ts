/**
 * The rows at a pole. A smooth field's harmonic of degree m round it is a series in every second power of the
 * distance, from the m-th on, so each harmonic has its own derivatives that vanish there (Boyd, Chebyshev and
 * Fourier Spectral Methods, chapter 18).
 */
import { orderAlong, totalOrder } from '../../../language/derivative.js';
import { field, fieldsOf, NO_ORDERS, raise, replace, ZERO } from '../../../language/expression.js';
import type { Pole } from '../../../model/coordinates.js';
import { matchFields } from '../../../model/orders.js';
import { vanishingOrders } from '../../../model/poles.js';
import type { Statement } from '../../../model/scope.js';
import { harmonicsOn, slopeAt, type Test } from './harmonics.js';
import type { Slot, Slots } from './layout.js';
import type { Mesh } from './mesh.js';
import { dividesAt, extrapolationTo, polesOf } from './pole-limits.js';
import { type CollocationProblem, type Constraint, faceName, type Part } from './problem.js';

const givesValue = ({ residual }: Constraint): boolean =>
  fieldsOf(residual).every((term) => totalOrder(term) === 0);

const scaled = (parts: readonly Part[], factor: number): Part[] =>
  parts.map((part) => ({ ...part, weight: factor * part.weight }));

/** A side of a sector, with one field's conditions on it. */
interface Side {
  readonly axis: number;
  readonly side: 0 | 1;
  readonly orders: readonly number[];
  readonly value?: Constraint;
}

/** One field at one pole. */
class PoleRows {
  /** The pole's nodes, as offsets from the first of them. */
  private readonly ring: number[];
  private readonly own: Constraint[];
  private readonly sides: Side[];
  /** Whether a term in 1/r, such as Coulomb's potential, gives the field a slope at the pole. */
  private readonly hasCusp: boolean;
  private readonly derivatives: Statement[] = [];
  private weighed?: { weights: Float64Array; harmonics: Float64Array[][] };

  constructor(
    private readonly problem: CollocationProblem,
    private readonly mesh: Mesh,
    private readonly pole: Pole,
    private readonly name: string,
  ) {
    const on = (axis: number, side: number): Constraint[] =>
      problem.constraints.filter((c) => c.axis === axis && c.side === side && c.field === name);
    const isWall = (axis: number, side: number): boolean =>
      !mesh.spans[axis].periodic &&
      !mesh.spans[axis].wraps &&
      !polesOf(problem).some(({ face }) => face.axis === axis && face.side === side);
    this.own = on(pole.face.axis, pole.face.side);
    this.hasCusp =
      this.own.length === 1 &&
      this.own[0].power === 0 &&
      problem.equations.some(({ residual }) => {
        const isOwn = fieldsOf(residual).some(
          (term) => term.name === name && term.space[pole.face.axis] === 2,
        );
        const rest = replace(residual, (node) =>
          node.kind === 'field' && totalOrder(node) > 0 ? ZERO : undefined,
        );
        return isOwn && dividesAt(problem, pole, rest);
      });
    this.sides = pole.around.flatMap((axis) =>
      ([0, 1] as const)
        .filter((side) => isWall(axis, side))
        .map((side) => ({
          ...{ axis, side, value: on(axis, side).find(givesValue) },
          orders: on(axis, side).map(({ residual }) => orderAlong(residual, axis)),
        })),
    );
    this.ring = pole.around.reduce(
      (nodes, axis) =>
        nodes.flatMap((node) =>
          Array.from(mesh.spans[axis].nodes, (_, i) => mesh.moved(node, axis, i)),
        ),
      [0],
    );
  }

  /** A derivative at a node, in units of the nearest spacing, so that all orders are alike in size. */
  private derivative(order: number, node: number): Part[] {
    const { axis, side } = this.pole.face;
    const { nodes } = this.mesh.spans[axis];
    const spacing = side ? nodes.at(-1)! - nodes.at(-2)! : nodes[1] - nodes[0];
    const statement = (this.derivatives[order] ??= {
      residual: field(this.name, raise(NO_ORDERS, axis, order)),
      entry: this.problem.entries.boundary,
    });
    return [{ weight: spacing ** order, statement, node }];
  }

  /** The field less its limit along the line. Where this vanishes, no condition is needed to keep it bounded. */
  excess(node: number): Part[] {
    const { start, weights } = extrapolationTo(this.problem, this.mesh, this.pole);
    const inner = [...weights].flatMap((weight, k) =>
      scaled(this.derivative(0, this.mesh.moved(node, this.pole.face.axis, start + k)), -weight),
    );
    return [...this.derivative(0, node), ...inner];
  }

  /** What the sides and the periods ask of a harmonic. */
  private tests(): Test[] {
    const { mesh, sides, pole, own } = this;
    const isClamped = sides.some(
      ({ orders }) => orders.length > 1 && Math.max(...orders) < orders.length,
    );
    const other = sides.find(({ orders }) => orders.some((order) => (order - orders[0]) % 2 !== 0));
    if (own.length > 1 && other && !isClamped) {
      const [radius, wall] = [
        mesh.spans[pole.face.axis],
        faceName(mesh.spans[other.axis], other.side),
      ];
      this.problem.entries.boundary.fail(
        `a free side such as ${wall} can reach the tip of a sector only beside a clamped one; keep ${radius.name} a little away from the tip, and give conditions there`,
      );
    }
    const places = this.ring.map((node) => mesh.coordinates(node));
    const onSides = sides.flatMap(({ axis, side, orders }) =>
      places.flatMap((place) => {
        const at = place.with(axis, side ? mesh.spans[axis].to : mesh.spans[axis].from);
        const tests: Test[] = [(harmonic) => harmonic(at), slopeAt(at, axis)];
        return tests.filter((_, order) => orders.includes(order));
      }),
    );
    const periods = pole.around.flatMap((axis) => {
      const { from, to, periodic, wraps } = mesh.spans[axis];
      return places.flatMap((at): Test[] =>
        periodic || wraps ? [(own) => own(at.with(axis, at[axis] + to - from)) - own(at)] : [],
      );
    });
    return [...onSides, ...periods];
  }

  private get harmonics(): NonNullable<PoleRows['weighed']> {
    if (this.weighed) return this.weighed;
    const { mesh, ring, pole } = this;
    const { roles } = this.problem.coordinates!;
    const places = ring.map((node) => mesh.coordinates(node));
    const rules = pole.around.map((axis) => mesh.spans[axis].integration);
    const weights = Float64Array.from(ring, (node, i) =>
      pole.around.reduce((weight, axis, k) => {
        const density = roles[axis] === 'colatitude' ? Math.sin(places[i][axis]) : 1;
        return weight * density * rules[k][mesh.index(node, axis)];
      }, 1),
    );
    const harmonics = harmonicsOn(
      places,
      weights,
      pole.around,
      roles,
      this.tests(),
      this.own.length,
    );
    return (this.weighed = { weights, harmonics });
  }

  /** At the tip of a sector the field has its sides' value. Between two that differ it runs straight, as Laplace's equation has it. */
  private fromSides(node: number, given: readonly Side[]): Part[] {
    const { mesh } = this;
    const held = given.find(({ axis, side }) => mesh.onFace(node, axis, side) === node);
    if (held) return [{ weight: 1, statement: held.value!, node }];
    const [{ axis }] = given;
    const ends = given.filter((other) => other.axis === axis);
    const { from, to, nodes } = mesh.spans[axis];
    const share = (nodes[mesh.index(node, axis)] - from) / (to - from);
    const values = ends.flatMap(({ side }) =>
      scaled(
        this.derivative(0, mesh.onFace(node, axis, side)),
        ends.length === 1 ? -1 : side ? -share : share - 1,
      ),
    );
    return [...this.derivative(0, node), ...values];
  }

  /** The row of one of the pole's conditions, on the line through a node. */
  row(constraint: Constraint, line: number): Part[] {
    const { mesh, pole, own, sides, ring } = this;
    const node = mesh.onFace(line, pole.face.axis, pole.face.side);
    if (pole.around.length === 0)
      return this.hasCusp ? this.excess(node) : [{ weight: 1, statement: constraint, node }];
    // The components of a vector turn round the pole, and are tied to one another there.
    if (constraint.power !== 0) {
      if (own.length === 1) return this.excess(node);
      this.problem.entries.equations.fail(
        `${this.name} is no scalar at ${faceName(mesh.spans[pole.face.axis], pole.face.side)}, so its equation can be of second order only; write it as two of them`,
      );
    }
    const depth = own.indexOf(constraint);
    const { weights, harmonics } = this.harmonics;
    const given = sides.filter(({ value }) => value);
    if (depth === 0 && given.length > 0) return this.fromSides(node, given);
    const first = pole.around.reduce((at, axis) => mesh.moved(at, axis, 0), node);
    const place = ring.indexOf(node - first);
    // A flux through the sides gives the mean a slope.
    const isOpen = this.hasCusp || (own.length === 1 && sides.length > 0);
    const exchanges = harmonics.flatMap((ofDegree, degree) => {
      const order = vanishingOrders(degree, own.length)[depth];
      if (order === depth || ofDegree.length === 0) return [];
      return ring.flatMap((offset, k) => {
        const share = weights[k] * ofDegree.reduce((total, f) => total + f[place] * f[k], 0);
        const at = first + offset;
        return [
          ...scaled(isOpen ? this.excess(at) : this.derivative(order, at), share),
          ...scaled(this.derivative(depth, at), -share),
        ];
      });
    });
    return [...this.derivative(depth, node), ...exchanges];
  }
}

/**
 * Gives the row of an equation at a node, if a pole decides it. A pole takes the nodes that it shares with a
 * wall, whose condition may have no value there, unless the wall gives the field itself.
 */
export function poleRows(
  problem: CollocationProblem,
  mesh: Mesh,
  slots: readonly Slots[],
): (node: number, equation: number) => Part[] | undefined {
  const { fields, equations, entries } = problem;
  const poles = polesOf(problem).map((pole) => ({
    pole,
    byField: new Map(fields.map((name) => [name, new PoleRows(problem, mesh, pole, name)])),
    matches: matchFields(equations, fields, pole.face.axis, entries.equations),
    isSingular: equations.map(({ residual }) => dividesAt(problem, pole, residual)),
  }));
  return (node, e) => {
    const slotOn = (axis: number): Slot | undefined => slots[axis][e].get(mesh.index(node, axis));
    for (const { pole, byField, matches, isSingular } of poles) {
      const { axis, side } = pole.face;
      const constraint = slotOn(axis)?.constraint;
      const isOwn = constraint?.power !== undefined && constraint.side === side;
      const isBare = !slotOn(axis) && isSingular[e] && mesh.onFace(node, axis, side) === node;
      if (!isOwn && !isBare) continue;
      const wall = mesh.spans
        .map((_, k) => slotOn(k)?.constraint)
        .find(
          (other, k) =>
            other &&
            other.power === undefined &&
            !pole.around.includes(k) &&
            mesh.spans[k].name !== 't' &&
            givesValue(other),
        );
      if (wall)
        return [{ weight: 1, statement: wall, node: mesh.onFace(node, wall.axis, wall.side) }];
      return isOwn
        ? byField.get(constraint.field)!.row(constraint, node)
        : byField.get(matches[e].field)!.excess(node);
    }
    return undefined;
  };
}
