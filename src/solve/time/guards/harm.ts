/** Whether a state that passes through a guard's zero does what the equation cannot. */
import type { Guard } from '../../../discrete/guards.js';
import { totalOrder } from '../../../language/derivative.js';
import { evaluator } from '../../../language/evaluate.js';
import {
  type Expr,
  fieldsOf,
  isApplied,
  type Leaf,
  multiply,
  nodesOf,
  number,
  rewrite,
} from '../../../language/expression.js';

/** `removable` holds wherever the denominator vanishes, as in sin(u)/u; `harmless` may hold only here. */
export type Harm = 'harmful' | 'harmless' | 'removable';

/** It stands for derivatives, whose values do not decide whether a term is singular. */
const ANY_VALUE = 0.37;
/** Not a half, lest a symmetric bracket hit the zero at once. */
const SPLIT = 0.47;
const MOST_SPLITS = 240;
/** The rate is compared so many splits before rounding ends them. Between the two, a pole's grows 2^24-fold. */
const [NEAR, FAR] = [10, 34];
const UNBOUNDED_GROWTH = 8;

/** A guard's expressions at one node, along the straight path between two states. */
export class Path {
  /** The leaves whose values an end of the path lists. */
  readonly leaves: Leaf[];
  private readonly evaluate: ReturnType<typeof evaluator>;

  constructor(private readonly guard: Guard) {
    const kept: Expr[] = fieldsOf(guard.argument);
    const stand = number(guard.kind === 'pole' ? ANY_VALUE : 0);
    const pointwise = (root: Expr): Expr =>
      rewrite(root, (node) => {
        if (isApplied(node, 'derivative')) return multiply(stand, node.operands[0]);
        const isFree = node.kind === 'field' && totalOrder(node) > 0 && !kept.includes(node);
        return isFree ? stand : undefined;
      });
    const roots = [guard.argument, pointwise(guard.rate), pointwise(guard.node)];
    this.leaves = nodesOf(roots).filter(
      (node): node is Leaf => node.kind !== 'apply' && node.kind !== 'number',
    );
    this.evaluate = evaluator(roots);
  }

  /** The argument, the rate and the guard's own node. */
  at(values: readonly number[]): number[] {
    return this.evaluate((leaf) => values[this.leaves.indexOf(leaf)]);
  }

  /** Whether a saturation's denominator at least doubles within this distance of its zero. */
  isNarrow(values: readonly number[], width: number): boolean {
    const [middle, side] = [0, width].map((value) => this.at(this.moved(values, value))[2]);
    return side / middle > 2;
  }

  /** Whether that denominator is the same on both sides. */
  isEven(values: readonly number[], width: number): boolean {
    return this.at(this.moved(values, width))[2] === this.at(this.moved(values, -width))[2];
  }

  private moved(values: readonly number[], argument: number): number[] {
    return values.with(this.leaves.indexOf(this.guard.argument as Leaf), argument);
  }

  /** A sink that vanishes at zero holds the state there, though it would drive it on beyond. */
  passesRest(from: readonly number[], to: readonly number[], width: number): boolean {
    const direction = Math.sign(this.at(to)[0]);
    const push = (distance: number): number =>
      direction * this.at(this.moved(from, direction * distance))[1];
    // A denominator that is not even has a pole on the way, or nothing to pass.
    const isDip = this.isNarrow(from, width) && this.isEven(from, width);
    return isDip && push(-width) > 0 && push(0) <= 0 && push(width) > 0;
  }

  /** Closes in on a denominator's zero, and sees whether the rate stays bounded. */
  harmOfPole(from: readonly number[], to: readonly number[]): Harm {
    const ends = [from, to];
    const found = ends.map((end) => this.at(end));
    const sizes: number[][] = [];
    while (sizes.length < MOST_SPLITS) {
      sizes.push([1, 2].map((k) => Math.max(Math.abs(found[0][k]), Math.abs(found[1][k]))));
      const middle = ends[0].map((value, k) => value + SPLIT * (ends[1][k] - value));
      const own = this.at(middle);
      const side = own[0] > 0 === found[0][0] > 0 ? 0 : 1;
      if (own[0] === 0 || own[0] === found[side][0]) break;
      [ends[side], found[side]] = [middle, own];
    }
    const [near, far] = [NEAR, FAR].map((back) => sizes[Math.max(0, sizes.length - back)]);
    const isBounded = (k: number): boolean =>
      near[k] < Infinity && near[k] <= UNBOUNDED_GROWTH * far[k];
    // Ends that rounding barely tells apart show no growth, so they are compared with points far outside.
    if (!isBounded(0) || (sizes.length < FAR && far[1] * 1e-3 > this.sizeAway(from, to)))
      return 'harmful';
    return isBounded(1) && near[1] > 0 && sizes.length >= FAR ? 'removable' : 'harmless';
  }

  /** The quotient a million times further from the zero than the ends are. */
  private sizeAway(from: readonly number[], to: readonly number[]): number {
    const away = (factor: number): number =>
      Math.abs(this.at(from.map((value, k) => value + factor * (to[k] - value)))[2]);
    return Math.max(away(1e6), away(-1e6));
  }
}
