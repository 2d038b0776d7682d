/** The boundary passes as plain data. They run in order: values, solves by axis, slopes. */
import { type Expr, type FieldExpr, negate, ZERO } from '../language/expression.js';
import type { Face } from '../model/boundary.js';
import type { Problem } from '../model/problem.js';
import type { Row } from '../weights/basis.js';
import { type Closure, stateIndex } from './closure.js';
import { type Box, nodeAt, shapeOf, triple } from './grid.js';
import { connectedGroups } from './groups.js';
import { type LineOperator, rowAt } from './operator.js';
import { regroup } from './regroup.js';

/** An expression for one state at each point of a face. Its fields are read at that point. */
export interface FaceData {
  readonly state: number;
  readonly face: Face;
  readonly value: Expr;
}

/**
 * coefficient × a derivative at the end of a line. To keep its digits the derivative is written
 * sum × u[reference] + known · (u − u[reference]) + onUnknowns · (each unknown less its reference).
 */
export interface SolveTerm {
  readonly state: number;
  readonly coefficient: Expr;
  readonly reference: number;
  readonly sum: number;
  /** Has zeros at the unknown nodes. */
  readonly known: Row;
  readonly onUnknowns: readonly number[];
}

export interface Unknown {
  readonly state: number;
  readonly node: number;
  /** The nearest node further in that is known. */
  readonly reference: number;
}

/** A small linear system on each grid line along `axis`. */
export interface LineSolve {
  readonly axis: number;
  readonly unknowns: readonly Unknown[];
  /** Σ terms = right, with the expressions read on `face`. */
  readonly equations: readonly {
    readonly face: Face;
    readonly terms: readonly SolveTerm[];
    readonly right: Expr;
  }[];
}

export interface Boundary {
  /** Where faces meet, the later one wins; solves leave these nodes alone. */
  readonly values: readonly FaceData[];
  readonly solves: readonly LineSolve[];
  /** The slopes that are not zero. */
  readonly slopes: readonly FaceData[];
}

export const assignedCount = ({ value }: Closure): number => (value ? 1 : 0);

const tidy = (expression: Expr): Expr => regroup([expression])[0];

export function boundaryOf(
  problem: Problem,
  closures: readonly Closure[],
  freeOperator: (axis: number, order: number) => LineOperator,
): Boundary {
  const shape = shapeOf(problem.axes);
  const dataOf = (pick: (closure: Closure) => Expr | undefined): FaceData[] =>
    closures.flatMap((closure) => {
      const value = pick(closure);
      return value ? [{ state: closure.state, face: closure.face, value: tidy(value) }] : [];
    });
  const statesIn = ({ solved }: Closure): number[] =>
    solved.flatMap(({ coefficients }) =>
      [...coefficients.keys()].map((t) => stateIndex(problem, t)),
    );
  const linked = (a: Closure, b: Closure): boolean =>
    a.face.axis === b.face.axis && statesIn(a).includes(b.state);

  const unknownsOf = (closure: Closure): Unknown[] => {
    const at = (depth: number): number =>
      nodeAt(shape, closure.face, assignedCount(closure) + depth);
    const reference = at(closure.solved.length);
    return closure.solved.map((_, depth) => ({ state: closure.state, node: at(depth), reference }));
  };
  const toSolve = (group: readonly Closure[]): LineSolve => {
    const unknowns = group.flatMap(unknownsOf);
    const termOf = (term: FieldExpr, coefficient: Expr, face: Face): SolveTerm => {
      const [state, order, end] = [
        stateIndex(problem, term),
        term.space[face.axis],
        nodeAt(shape, face),
      ];
      const { start, weights, sum } =
        order === 0
          ? { start: end, weights: Float64Array.of(1), sum: 1 }
          : rowAt(freeOperator(face.axis, order), end);
      const own = unknowns.filter((unknown) => unknown.state === state);
      const weightOf = (unknown: Unknown): number => weights[unknown.node - start] ?? 0;
      const moved = own.filter((unknown) => weightOf(unknown) !== 0);
      const reach = [start, start + weights.length - 1, ...moved.map((u) => u.reference)];
      const first = Math.min(...reach);
      const known = new Float64Array(Math.max(...reach) - first + 1);
      known.set(weights, start - first);
      for (const unknown of moved) {
        known[unknown.node - first] = 0;
        known[unknown.reference - first] += weightOf(unknown);
      }
      return {
        state,
        coefficient: tidy(coefficient),
        reference: own.find((unknown) => unknown.node === end)?.reference ?? end,
        sum,
        known: { start: first, weights: known },
        onUnknowns: unknowns.map((u) => (u.state === state ? weightOf(u) : 0)),
      };
    };
    const equations = group.flatMap(({ face, solved }) =>
      solved.map(({ coefficients, rest }) => ({
        face,
        right: tidy(negate(rest)),
        terms: [...coefficients].map(([term, coefficient]) => termOf(term, coefficient, face)),
      })),
    );
    return { axis: group[0].face.axis, unknowns, equations };
  };

  const solving = closures.filter(({ solved }) => solved.length > 0);
  return {
    values: dataOf(({ value }) => value),
    solves: connectedGroups(solving, linked)
      .map(toSolve)
      .sort((a, b) => a.axis - b.axis),
    slopes: dataOf(({ slope }) => (slope === ZERO ? undefined : slope)),
  };
}

/** The nodes of a state that follow its equation. */
export function evolvedBox(problem: Problem, closures: readonly Closure[], state: number): Box {
  const shape = shapeOf(problem.axes);
  const depth = (axis: number, side: number): number => {
    const closure = closures.find(
      (c) => c.state === state && c.face.axis === axis && c.face.side === side,
    );
    return closure ? assignedCount(closure) + closure.solved.length : 0;
  };
  return {
    from: triple((axis) => depth(axis, 0)),
    to: triple((axis) => shape[axis] - depth(axis, 1)),
  };
}
