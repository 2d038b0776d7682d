/** The pressure's equation on a shape, factored on the host for one set of parameters. */
import { leavesAt } from '../../discrete/shape/feet.js';
import { PressureRows } from '../../discrete/shape/pressure-rows.js';
import { nodesWhere } from '../../discrete/shape/tables.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { evaluator, type ParameterValues } from '../../language/evaluate.js';
import { type NodeRow, type NodeRows, packRows, sumRows } from '../../linalg/node-rows.js';
import type { SparseRow } from '../../linalg/sparse.js';
import { factorFloating, type FloatingSolver } from './floating-lu.js';

export interface FlowState {
  readonly velocities: readonly Float64Array[];
  /** What continuity has besides them. */
  readonly source?: Float64Array;
  /** The velocities' rates without the pressure. If there are none, the walls' data count as 0 too. */
  readonly rates?: readonly Float64Array[];
  readonly time: number;
  readonly parameters: ParameterValues;
}

export interface Pressure {
  /** Above the flow's level, at the evolved nodes. */
  readonly values: Float64Array;
  /** In each velocity's rate. */
  readonly terms: readonly Float64Array[];
  /** For each closed part, the even rate of change of the divergence that no pressure can give. */
  readonly excesses: readonly number[];
}

const part = (
  { columns, weights }: SparseRow,
  holds: (column: number) => boolean,
): { columns: Int32Array; weights: Float64Array } => ({
  columns: columns!.filter(holds),
  weights: weights.filter((_, k) => holds(columns![k])),
});

export class PressureEquation {
  /** The connected parts of the shape that have no open face. */
  readonly closedParts: readonly number[];
  private readonly factors: FloatingSolver;
  private readonly forced: NodeRows;
  private readonly terms: readonly NodeRows[];
  private readonly data: readonly ((parameters: ParameterValues, time: number) => number)[];
  /** What the rows read. */
  private readonly vector: Float64Array;
  private readonly result: Float64Array[];

  constructor(system: DiscreteSystem, parameters: ParameterValues) {
    const { evolved, partOf, cut } = system.region!;
    const [nodes, { size, counts }] = [nodesWhere(evolved), cut.lattice];
    const unknownAt = new Int32Array(size);
    nodes.forEach((node, k) => (unknownAt[node] = k));
    const rows = new PressureRows(system, parameters);
    const forced: NodeRow[] = [];
    const matrix = nodes.map((node): SparseRow => {
      const row = rows.divergenceAt(node);
      forced.push({ node, ...part(row, (column) => column >= size) });
      const { columns, weights } = part(row, (column) => column < size);
      return { start: 0, columns: columns.map((own) => unknownAt[own]), weights };
    });
    this.forced = packRows(forced, NaN);
    this.terms = counts.map((_, axis) =>
      packRows(
        nodes.map((node) => ({ node, ...part(rows.termAt(node, axis), () => true) })),
        NaN,
      ),
    );
    const evaluators = new Map(
      [...new Set(rows.data.map(({ formula }) => formula))].map((own) => [own, evaluator([own])]),
    );
    this.data = rows.data.map(
      ({ formula, foot }) =>
        (values, time) =>
          evaluators.get(formula)!(leavesAt(foot, cut.lattice, values, time))[0],
    );
    this.vector = new Float64Array(rows.dataStart + rows.data.length);
    this.result = counts.map(() => new Float64Array(size));
    this.closedParts = Array.from({ length: cut.partCount }, (_, k) => k + 1).filter(
      (own) => !rows.openParts.has(own),
    );
    const levels = this.closedParts.map((own) =>
      [...nodes.keys()].filter((k) => partOf[nodes[k]] === own),
    );
    this.factors = factorFloating(system, matrix, nodes, levels);
  }

  /** The pressure under which a divergence falls at the rate `decay`. The next call overwrites its arrays. */
  solve({ velocities, source, rates, time, parameters }: FlowState, decay: number): Pressure {
    const { vector, forced, result } = this;
    const [{ nodes }, size, axes] = [forced, result[0].length, result.length];
    velocities.forEach((values, axis) => {
      const [whole, alone] = [1 + axis, 1 + axes + axis].map((k) => vector.subarray(k * size));
      const own = rates?.[axis];
      for (let node = 0; node < size; node++)
        whole[node] = (alone[node] = decay * values[node]) + (own ? own[node] : 0);
    });
    vector.set(
      this.data.map((datum) => (rates ? datum(parameters, time) : 0)),
      (1 + 2 * axes) * size,
    );
    const [known, right] = [sumRows(forced, vector, result[0]), new Float64Array(nodes.length)];
    for (let k = 0; k < nodes.length; k++)
      right[k] = -known[nodes[k]] - (source ? decay * source[nodes[k]] : 0);
    const { values, excesses } = this.factors(right);
    for (let k = 0; k < nodes.length; k++) vector[nodes[k]] = values[k];
    const terms = this.terms.map((rows, axis) => sumRows(rows, vector, result[axis]));
    return { values: vector.subarray(0, size), terms, excesses };
  }
}
