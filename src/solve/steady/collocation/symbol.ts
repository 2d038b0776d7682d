/** Where an eigenvalue problem's spectrum lies, from its coefficients frozen at each node. */
import type { Feature } from '../../../discrete/features.js';
import { partial, totalOrder } from '../../../language/derivative.js';
import {
  divide,
  type Expr,
  type FieldExpr,
  fieldsOf,
  number,
  parameter,
  ZERO,
} from '../../../language/expression.js';
import type { Side } from '../../../linalg/extremes.js';
import type { Collocation } from './system.js';

/** A field's derivative, times a power of the eigenvalue, with its factor at each node. */
interface Term {
  readonly leaf: FieldExpr;
  readonly power: number;
  readonly values: Float64Array;
}

/** The outermost modes are taken to have at most so many half waves, but for surface waves. */
const HALF_WAVES = 10;
const MARGIN = 4;

const finiteMax = (values: Iterable<number>): number =>
  [...values].reduce((most, value) => (value > most && value < Infinity ? value : most), 0);

const highestOf = (terms: readonly Term[]): Term | undefined =>
  terms.toSorted((a, b) => totalOrder(b.leaf) - totalOrder(a.leaf))[0];

export class FrozenSymbol {
  private readonly equations: readonly Term[][];
  /** The highest power of the eigenvalue in the equations. */
  readonly degree: number;

  constructor(private readonly system: Collocation) {
    this.equations = system.problem.equations.map(({ residual }) => this.termsOf(residual));
    this.degree = Math.max(...this.equations.flat().map(({ power }) => power));
  }

  private termsOf(residual: Expr): Term[] {
    const evolved = this.system.problem.onShape?.evolved;
    const sampler = this.system.sampler(new Float64Array(this.system.size));
    const symbol = parameter(this.system.problem.eigenvalue!);
    return fieldsOf(residual).flatMap((leaf) => {
      const terms: Term[] = [];
      for (let power = 0, factor = partial(residual, leaf); factor !== ZERO;) {
        const values = sampler
          .values(factor)
          .map((value, node) => (evolved?.[node] === 0 ? 0 : value));
        if (values.some((value) => value !== 0)) terms.push({ leaf, power, values });
        factor = divide(partial(factor, symbol), number(++power));
      }
      return terms;
    });
  }

  /** The fastest decay that a Robin condition or a point well can impose on a surface wave. */
  private decayRate(): number {
    const { constraints, joins } = this.system.problem;
    const residuals = [
      ...constraints.map(({ residual }) => residual),
      ...joins.flat(2).map(({ right }) => right),
    ];
    return finiteMax(
      residuals.flatMap((residual) => {
        const terms = this.termsOf(residual).filter(({ power }) => power === 0);
        const top = highestOf(terms);
        return terms.flatMap(({ leaf, values }) => {
          const gap = totalOrder(top!.leaf) - totalOrder(leaf);
          const ratios = values.map((value, node) => Math.abs(value / top!.values[node]));
          return gap > 0 ? finiteMax(ratios) ** (1 / gap) : [];
        });
      }),
    );
  }

  /** The layers of the waves that cling to a wall with u_n = h u, h > 0, or to a point well. */
  surfaceLayers(): Feature[] {
    const { constraints, joins, spans } = this.system.problem;
    const faces = [
      ...constraints.map(({ residual, axis, side }) => {
        return { residual, axis, side, at: side ? spans[axis].to : spans[axis].from };
      }),
      ...(joins[0] ?? []).flatMap((links, k) =>
        links.map(({ right }) => ({
          residual: right,
          axis: 0,
          side: 0,
          at: spans[0].elements[k].to,
        })),
      ),
    ];
    return faces.flatMap(({ residual, axis, side, at }): Feature[] => {
      const terms = this.termsOf(residual).filter(({ power }) => power === 0);
      const [value, slope] = [0, 1].map((order) =>
        terms.find(({ leaf }) => totalOrder(leaf) === order && leaf.space[axis] === order),
      );
      if (!value || !slope || terms.length > 2) return [];
      const { mesh } = this.system;
      const rates = value.values.map((own, node) =>
        mesh.coordinates(node)[axis] === at ? ((side ? -1 : 1) * own) / slope.values[node] : 0,
      );
      const spacing = 1 / finiteMax(rates);
      const [from, to] = [at - 8 * spacing, at + 8 * spacing];
      const isThin = to - from < spans[axis].to - spans[axis].from;
      return isThin ? [{ axis, from, to, spacing, kind: 'smooth', moves: false }] : [];
    });
  }

  /** A bound on the eigenvalues at the spectrum's end: Fujiwara's on the roots, for long waves. */
  reach(): number {
    const { spans, size } = this.system.mesh;
    const shortest = Math.min(...spans.map(({ from, to }) => to - from));
    const wave = Math.max(this.decayRate(), (HALF_WAVES * Math.PI) / shortest);
    const bounds = this.equations.flatMap((terms) => {
      const degree = Math.max(...terms.map(({ power }) => power));
      const sizes = Array.from({ length: degree + 1 }, () => new Float64Array(size));
      for (const { leaf, power, values } of terms)
        values.forEach((v, node) => (sizes[power][node] += Math.abs(v) * wave ** totalOrder(leaf)));
      return sizes
        .slice(0, -1)
        .map((own, k) => finiteMax(own.map((v, i) => v / sizes[degree][i])) ** (1 / (degree - k)));
    });
    return MARGIN * finiteMax(bounds);
  }

  /** For each equation of the form A u = μ B u, the leading terms of both sides and all of A. */
  private sides(): { stiffness: Term; mass: Term; terms: Term[] }[] | undefined {
    const sides = this.equations.map((all) => {
      const mass = highestOf(all.filter(({ power }) => power > 0));
      const terms = all.filter(({ power }) => power === 0);
      const stiffness = highestOf(terms.filter(({ leaf }) => leaf.name === mass?.leaf.name));
      const isPlain = all.every(({ power }) => power === 0 || power === this.degree);
      return mass && stiffness && isPlain ? { stiffness, mass, terms } : undefined;
    });
    return sides.every((side) => side !== undefined) ? sides : undefined;
  }

  /** The side to which short waves carry μ, the eigenvalue's one power, if all agree on it. */
  openSide(): Side | undefined {
    const signs = this.sides()?.flatMap(({ stiffness, mass }) => {
      const gap = totalOrder(stiffness.leaf) - totalOrder(mass.leaf);
      if (gap <= 0 || gap % 2 === 1) return NaN;
      const ratios = stiffness.values.map((value, node) => -value / mass.values[node]);
      return [...ratios.filter((ratio) => ratio && Number.isFinite(ratio))].map(
        (ratio) => Math.sign(ratio) * (-1) ** (gap / 2),
      );
    });
    return ([-1, 1] as const).find((side) => signs?.length && signs.every((sign) => sign === side));
  }

  /** Whether a well or a surface wave could put μ beyond this value, on the side that is not open. */
  mayExceed(value: number, side: Side): boolean {
    const rate = this.decayRate();
    return this.sides()!.some(({ mass, terms }) =>
      mass.values.some((weight, node) => {
        const bound = terms.reduce((total, { leaf, values }) => {
          const [ratio, gap] = [-values[node] / weight, totalOrder(leaf) - totalOrder(mass.leaf)];
          return total + (leaf === mass.leaf ? side * ratio : Math.abs(ratio) * rate ** gap);
        }, 0);
        return bound > side * value && bound < Infinity;
      }),
    );
  }
}
