/** Where a grid's poles are, and which expressions have no value there. */
import { expand } from '../../language/derivative.js';
import { type Expr, isApplied, nodesOf, product, where } from '../../language/expression.js';
import type { Line } from '../../linalg/line-operator.js';
import type { Pole } from '../../model/coordinates.js';
import { type Face, typicalPoint } from '../../model/domain.js';
import { type Surroundings, TYPICAL_VALUE, typicalSize, valuesAt } from '../../model/faces.js';
import { TensorGrid } from '../grid.js';
import { gridTable } from '../stencils.js';

/** The number of the node that lies `depth` nodes from a face. */
export const ringOf = ({ nodes }: Line, { side }: Face, depth: number): number =>
  side ? nodes.length - 1 - depth : depth;

/** How far each of the first nodes lies from a face. */
export const distancesFrom = (line: Line, face: Face, count: number): Float64Array =>
  Float64Array.from({ length: count }, (_, depth) =>
    Math.abs(line.nodes[ringOf(line, face, depth)] - line.nodes[ringOf(line, face, 0)]),
  );

/** A table of the coordinates along some axes. It holds on any one line of the grid, too. */
export const tableOver = (axes: readonly number[], value: (at: number[]) => number): Expr =>
  gridTable(
    (lines) => {
      const mesh = new TensorGrid(lines);
      return new Float64Array(mesh.size).map((_, point) => value(mesh.coordinates(point)));
    },
    axes.reduce((bits, axis) => bits | (1 << axis), 0),
  );

const masks = new WeakMap<Float64Array, Map<string, Expr>>();

function mask(line: Line, face: Face, depth: number, isOn: boolean): Expr {
  const known = masks.get(line.nodes) ?? new Map<string, Expr>();
  const [key, place] = [`${face.name} ${depth} ${isOn}`, line.nodes[ringOf(line, face, depth)]];
  if (!known.has(key))
    known.set(
      key,
      tableOver([face.axis], (at) => Number((at[face.axis] === place) === isOn)),
    );
  masks.set(line.nodes, known);
  return known.get(key)!;
}

/** A value on the nodes that lie `depth` nodes from a face, and 0 elsewhere. */
export const onRing = (grid: readonly Line[], face: Face, depth: number, value: Expr): Expr =>
  where(mask(grid[face.axis], face, depth, true), value);

/** A value, with 0 in its place at some poles. */
export const offPoles = (grid: readonly Line[], poles: readonly Pole[], value: Expr): Expr =>
  where(product(poles.map(({ face }) => mask(grid[face.axis], face, 0, false))), value);

/** Below this share of its usual size a formula is 0 but for rounding, as sin(π) is. */
const ROUNDING = 1e-13;

/** Whether an expression is 0 at a pole, whatever the fields. */
export const vanishesAt = (expression: Expr, model: Surroundings, { face }: Pole): boolean =>
  typicalSize(expression, model, face.axis, face.side) < ROUNDING * typicalSize(expression, model);

/** Whether an expression as written has no value at a pole, as the metric's 1/r has none. It may have a limit. */
export function isSingularAt(written: Expr, model: Surroundings, pole: Pole): boolean {
  const { axis, side } = pole.face;
  const parts = nodesOf([written, expand(written)]).flatMap((node) => {
    if (isApplied(node, 'divide')) return node.operands[1];
    if (!isApplied(node, 'power')) return isApplied(node, 'log') ? node.operands[0] : [];
    const at = [typicalPoint(model.domain, axis, side)];
    return valuesAt([expand(node.operands[1])], model, at, TYPICAL_VALUE)[0][0] < 0
      ? node.operands[0]
      : [];
  });
  return parts.some(
    (part) => (part.uses & (1 << axis)) !== 0 && vanishesAt(expand(part), model, pole),
  );
}
