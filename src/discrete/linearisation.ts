/** A system in time, linearised about a state: M y′ = J y, with the boundary conditions as rows of their own. */
import type { Environment } from '../language/evaluate.js';
import { type Expr, subtract, ZERO } from '../language/expression.js';
import type { Face } from '../model/domain.js';
import { stateIndex } from '../model/model.js';
import { nodeAt } from './grid.js';
import { gradientOf, Jacobian } from './jacobian.js';
import { Sampler } from './sample.js';
import { type DiscreteSystem, stateSampler } from './system.js';

/** Unknown number `point × states + state` is one state at one node. */
export type Visit = (row: number, column: number, value: number) => void;

export interface Linearisation {
  /** For each unknown: whether its row is a boundary condition and not a rate. */
  readonly isCondition: Uint8Array;
  /** Gives the entries of J, some in several parts to be added. */
  forEach(visit: Visit): void;
  /** The entries of M off its diagonal of ones. There are some only where a projection moves whole lines. */
  readonly coupled: readonly (readonly [row: number, column: number, value: number])[];
}

/** For each row that is a condition: its residual, and the point at which that is read. */
function conditionRows(system: DiscreteSystem, sampler: Sampler): Map<number, [Expr, number]> {
  const { shape, states, boundary, derivatives } = system;
  const { mesh } = sampler;
  const rows = new Map<number, [Expr, number]>();
  const include = (written: Expr, face: Face, state: number, node: number): void => {
    const residual = derivatives.free.lower(written);
    const slopes = gradientOf(residual).map(([, slope]) => sampler.values(slope));
    for (let point = 0; point < mesh.size; point++) {
      if (mesh.index(point, face.axis) !== nodeAt(shape, face)) continue;
      // Data for an inflow do not act where the flow goes out.
      if (slopes.length > 0 && slopes.every((slope) => slope[point] === 0)) continue;
      rows.set(mesh.moved(point, face.axis, node) * states.length + state, [residual, point]);
    }
  };
  // As in the boundary passes, a later solve overrides an earlier one, and given values override all.
  for (const { unknowns, equations } of boundary.solves) {
    equations.forEach(({ residual, face }, k) =>
      include(residual, face, unknowns[k].state, unknowns[k].node),
    );
  }
  for (const { state, face, value } of boundary.values) {
    const residual = subtract(states[state].term, value);
    if (residual !== ZERO) include(residual, face, state, nodeAt(shape, face));
  }
  return rows;
}

/** `values` must meet the boundary conditions. */
export function linearise(
  system: DiscreteSystem,
  values: readonly Float64Array[],
  environment: Environment,
): Linearisation {
  const { problem, states, boundary, massMatrices } = system;
  const sampler = stateSampler(
    system,
    values.map((state) => state.slice()),
    environment,
  );
  const { mesh } = sampler;
  const [jacobian, count] = [new Jacobian(sampler, true), states.length];
  const conditions = conditionRows(system, sampler);
  const isCondition = Uint8Array.from({ length: mesh.size * count }, (_, row) =>
    Number(conditions.has(row)),
  );

  /** The points whose evolved value takes a share of this point's, under the projections. */
  const shares = (state: number, point: number): [number, number][] => {
    let targets: [number, number][] = [[point, 1]];
    for (const { axis, unknowns } of boundary.solves) {
      targets = targets.flatMap(([own, weight]): [number, number][] => {
        const lift = unknowns.find(
          (unknown) => unknown.state === state && unknown.node === mesh.index(own, axis),
        )?.lift;
        return lift
          ? Array.from(lift, (share, node) => [mesh.moved(own, axis, node), -weight * share])
          : [[own, weight]];
      });
    }
    return targets.filter(([own]) => !isCondition[own * count + state]);
  };
  const coupled = [...conditions.keys()].flatMap((column) =>
    shares(column % count, Math.floor(column / count)).map(
      ([point, weight]) => [point * count + (column % count), column, weight] as const,
    ),
  );

  const forEach = (visit: Visit): void => {
    const offsets = new Map(states.map(({ term }) => [term, stateIndex(problem, term)]));
    for (const [row, [residual, point]] of conditions) {
      jacobian.row(residual, point, 1, (term, other, value) =>
        visit(row, other * count + offsets.get(term)!, value),
      );
    }
    states.forEach(({ rate }, state) => {
      const inverse = massMatrices.find((own) => own.state === state)?.inverse;
      for (let point = 0; point < mesh.size; point++) {
        const targets = inverse
          ? inverse
              .map((row, k) => [k, row[point]])
              .filter(([k]) => !isCondition[k * count + state])
          : shares(state, point);
        if (targets.length === 0) continue;
        // A row's parts are added up first, since each may go to many rows.
        const entries = new Map<number, number>();
        jacobian.row(rate, point, 1, (term, other, value) => {
          const column = other * count + offsets.get(term)!;
          entries.set(column, (entries.get(column) ?? 0) + value);
        });
        for (const [target, weight] of targets) {
          for (const [column, value] of entries)
            visit(target * count + state, column, weight * value);
        }
      }
    });
  };
  return { isCondition, forEach, coupled };
}
