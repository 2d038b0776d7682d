/** The exact Jacobian of any expression on a grid, row by row, by the chain rule through its passes. */
import { partial, totalOrder } from '../language/derivative.js';
import { type Expr, type FieldExpr, nodesOf, Uses, ZERO } from '../language/expression.js';
import { rowAt, trimRow } from '../linalg/line-operator.js';
import { wrap } from './grid.js';
import type { LinePass } from './passes.js';
import { Sampler } from './sample.js';

/** Takes one entry of a row: the derivative by a field's value at a point. Entries may repeat, and then add up. */
export type AddEntry = (term: FieldExpr, point: number, value: number) => void;

/** A spline's weights below this share of their row's largest do not slow Newton's method. */
const CUT = 1e-13;

const gradients = new WeakMap<Expr, readonly (readonly [Expr, Expr])[]>();

/** The derivative of an expression by each of its leaves that depends on a field. */
export function gradientOf(root: Expr): readonly (readonly [Expr, Expr])[] {
  if (!gradients.has(root)) {
    const leaves = nodesOf([root]).filter(
      (node) => node.kind !== 'apply' && node.uses & Uses.field,
    );
    gradients.set(
      root,
      leaves
        .map((leaf) => [leaf, partial(root, leaf)] as const)
        .filter(([, slope]) => slope !== ZERO),
    );
  }
  return gradients.get(root)!;
}

export class Jacobian {
  /** `sampler` has the state. With `skipsSingular`, a factor that is not finite counts as 0. */
  constructor(
    private readonly sampler: Sampler,
    private readonly skipsSingular = false,
  ) {}

  /** Gives the entries of factor × the expression at a point. */
  row(node: Expr, point: number, factor: number, add: AddEntry): void {
    const { sampler } = this;
    const { mesh } = sampler;
    switch (node.kind) {
      case 'field':
        if (totalOrder(node) === 0) return add(node, point, factor);
        return this.row(sampler.supply(node) as Expr, point, factor, add);
      case 'shift':
        return this.row(node.of, mesh.shifted(point, node.offset), factor, add);
      case 'stored':
        if (node.ends && !mesh.isNearEnd(point, node.ends)) return;
        return this.row(node.of, point, factor, add);
      case 'product':
        return this.productRow(node, point, factor, add);
      case 'apply':
        for (const [leaf, derivative] of gradientOf(node)) {
          const slope = sampler.values(derivative)[point];
          if (slope !== 0 && (Number.isFinite(slope) || !this.skipsSingular))
            this.row(leaf, point, factor * slope, add);
        }
    }
  }

  private productRow(
    { of, axis, operator, slopes }: LinePass,
    point: number,
    factor: number,
    add: AddEntry,
  ): void {
    const { mesh } = this.sampler;
    const [index, count, stride] = [
      mesh.index(point, axis),
      mesh.extents[axis],
      mesh.strides[axis],
    ];
    const whole = rowAt(operator, index);
    const { start, weights, sum } = operator.stencil ? trimRow(whole, CUT) : whole;
    // What is cut from a row goes to its own node, so that it keeps its sum.
    let rest = sum;
    for (let k = 0; k < weights.length; k++) {
      const other = wrap(start + k, count);
      if (other === index) continue;
      rest -= weights[k];
      this.row(of, point + (other - index) * stride, factor * weights[k], add);
    }
    this.row(of, point, factor * rest, add);
    slopes.forEach((slope, side) => {
      const [weight, atEnd] = [
        whole.slopes[side],
        rowAt(operator, side * (count - 1)).slopes[side],
      ];
      if (slope && Math.abs(weight) > CUT * Math.abs(atEnd))
        this.row(slope, mesh.onFace(point, axis, side), factor * weight, add);
    });
  }
}
