/** Which factors of an equation enter by their means, and not by their values at the nodes. */
import { cancelled, partition, quotient } from '../../language/chains.js';
import { totalOrder } from '../../language/derivative.js';
import type { ParameterValues } from '../../language/evaluate.js';
import {
  apply,
  type Expr,
  isApplied,
  isStatic,
  multiply,
  nodesOf,
  ONE,
  product,
  Uses,
} from '../../language/expression.js';
import type { Axis } from '../../model/grid.js';
import { formulasIn, isFormula } from '../bends.js';
import { needsMeans, roughCells, type Volumes, wholeAtNodes } from '../whole.js';
import { hasInterfaces } from './interfaces.js';

const isKnown = (node: Expr): boolean => isStatic(node) && isFormula(node);
const isSum = (node: Expr): boolean => isApplied(node, 'add', 'subtract');
const isDerivative = (node: Expr): boolean =>
  isApplied(node, 'derivative') || (node.kind === 'field' && totalOrder(node) > 0);

export class Means {
  private readonly tables = new Map<Expr, Expr>();
  private readonly roughness = new Map<Expr, boolean>();

  /** In cells, an interface takes means wherever it lies, since a slider may move it. */
  constructor(
    private readonly grid: readonly Axis[],
    private readonly volumes: Volumes,
    private readonly parameters: ParameterValues,
    private readonly isInCells: boolean,
  ) {}

  private isRough(formula: Expr): boolean {
    if (!this.roughness.has(formula))
      this.roughness.set(formula, needsMeans(formula, this.grid, this.volumes, this.parameters));
    return this.roughness.get(formula)!;
  }

  cellsOf(formula: Expr): Generator<number[]> {
    return roughCells(formula, this.grid, this.volumes, this.parameters);
  }

  private takesMeans(formula: Expr, isOnDerivative = false): boolean {
    if (hasInterfaces(formula) && this.isInCells) return true;
    // A steep factor on a derivative, as 1/r, belongs to the operator.
    return (
      Boolean(formula.uses & Uses.space) &&
      (!isOnDerivative || hasInterfaces(formula)) &&
      this.isRough(formula)
    );
  }

  /** Puts means in place of the factors that need them. `weight` is averaged with them. */
  of(root: Expr, weight: Expr = ONE): Expr {
    const outer = nodesOf([root, weight], (node) => isDerivative(node) || isStatic(node));
    const parts = outer.flatMap((node) => (isStatic(node) ? formulasIn([node]) : []));
    const divisors = outer.flatMap((node) =>
      isApplied(node, 'divide') && isKnown(node.operands[1])
        ? apply('divide', ONE, node.operands[1])
        : [],
    );
    if (![...parts, ...divisors].some((part) => this.takesMeans(part)))
      return multiply(weight, root);
    if (isApplied(root, 'add', 'subtract') && !isKnown(root))
      return apply(root.operation, ...root.operands.map((operand) => this.of(operand, weight)));

    const [known, { above, below }] = partition(root, isKnown);
    const together = cancelled(product([weight, ...known.above]), product(known.below));
    const inner = (factor: Expr): Expr => (isSum(factor) ? this.of(factor) : factor);
    const carrier = above.findIndex(isSum);
    const factors = above.map((factor, k) =>
      k === carrier ? this.of(factor, together) : inner(factor),
    );
    return multiply(
      carrier < 0 ? this.mean(together, above.some(isDerivative)) : ONE,
      quotient({ above: factors, below: below.map(inner) }),
    );
  }

  private mean(formula: Expr, isOnDerivative: boolean): Expr {
    if (!this.takesMeans(formula, isOnDerivative)) return formula;
    if (!this.tables.has(formula))
      this.tables.set(formula, wholeAtNodes(formula, this.grid, this.volumes));
    return this.tables.get(formula)!;
  }

  /** Whether any factor of an expression takes means. */
  areTaken(root: Expr): boolean {
    const result = new Set(nodesOf([this.of(root)]));
    return [...this.tables.values()].some((table) => table.kind === 'data' && result.has(table));
  }
}
