/**
 * A flux that keeps a field within its bounds, after flux-corrected transport (Zalesak, 1979) in the
 * form that needs no time step (Kuzmin, 2020). In each cell the flux may differ from that of Lax and
 * Friedrichs by κ × the room that the two nodes have left. κ is the speed plus the conductance, so
 * a node nears a bound no faster than exponentially, and a smooth field away from it is left alone.
 */
import { expand, partial, totalOrder } from '../../language/derivative.js';
import {
  add,
  apply,
  type Expr,
  type FieldExpr,
  fieldsOf,
  multiply,
  number,
  ONE,
  product,
  replace,
  subtract,
  sum,
  where,
  ZERO,
} from '../../language/expression.js';
import type { Range } from '../../language/interval.js';
import type { Line } from '../../linalg/line-operator.js';
import { END_DEPTH } from '../../weights/cells.js';
import { spacing } from '../../weights/nodes.js';
import { withinBounds } from '../bounds.js';
import { indicator, lineTable, shifted, storedAtNodes } from '../stencils.js';
import type { CellScheme } from './cell-scheme.js';
import type { Stream } from './convection.js';
import { closureCells } from './faces.js';
import type { Flows } from './flows.js';
import { fluxTerms, splitCoefficient } from './terms.js';
import { risesOf } from './weno.js';

/** The five-point flux of u_x takes 15/12 of a node's value over the spacing. */
const STENCIL_SHARE = 1.25;
/** The fifth difference that makes a central flux the upwind one of fifth order. */
const UPWINDING = [1, -4, 6, -4, 1].map((weight) => weight / 60);

const slopesOf = (own: FieldExpr, expression: Expr): FieldExpr[] =>
  fieldsOf(expression).filter((term) => term.name === own.name && totalOrder(term) > 0);

/** What is left of a flux's remainder where its own field is level. */
function atLevel({ own, remainder }: Stream): Expr {
  const expanded = expand(remainder);
  const slopes = slopesOf(own, expanded);
  return replace(expanded, (node) => (slopes.includes(node as FieldExpr) ? ZERO : undefined));
}

function perWidth(line: Line, axis: number): Expr {
  const { nodes, uniform } = line;
  if (uniform) return number(1 / spacing(line));
  const last = nodes.length - 2;
  return lineTable(
    axis,
    nodes.map((_, cell) => 1 / (nodes[Math.min(cell, last) + 1] - nodes[Math.min(cell, last)])),
  );
}

/** A part of κ: what is known in the cells, times what is known at the nodes. */
interface Conductance {
  readonly inCells: Expr;
  readonly atNodes: Expr;
}

/** How much flux the derivatives of a field can make of a difference of 1. */
function conductancesOf(
  { own, axis, remainder }: Stream,
  scheme: CellScheme,
  grid: readonly Line[],
  typical: (changing: Expr) => Expr,
): Conductance[] {
  const { gradients, rest } = fluxTerms(remainder, axis);
  const parts = [...gradients].map(([potential, coefficient]) => {
    const { uniform, material, changing } = splitCoefficient(coefficient, typical);
    const slope = apply('derivative', potential, number(axis));
    return { known: multiply(uniform, scheme.materialInCells(material)), changing, flux: slope };
  });
  return [...parts, { known: ONE, changing: ONE, flux: rest }].flatMap(
    ({ known, changing, flux }) => {
      const expanded = expand(flux);
      return slopesOf(own, expanded).map((term) => {
        const widths = grid.flatMap((line, k) =>
          Array<Expr>(term.space[k]).fill(perWidth(line, k)),
        );
        const share = number(STENCIL_SHARE * 2 ** (totalOrder(term) - 1));
        return {
          inCells: product([share, ...widths, apply('abs', known)]),
          atNodes: apply('abs', multiply(expand(changing), partial(expanded, term))),
        };
      });
    },
  );
}

export class Limiter {
  /** The flux where the field is level, its slope by the field, and the speed of the system's waves. */
  private readonly level: Expr;
  private readonly slope: Expr;
  private readonly wave: Expr;
  private readonly conductances: readonly Conductance[];

  constructor(
    private readonly flows: Flows,
    private readonly stream: Stream,
    private readonly range: Range,
  ) {
    const [system, drift] = [flows.systemOf(stream), atLevel(stream)];
    this.level = add(stream.convective, drift);
    this.slope = flows.slopeOf(stream, system ? drift : this.level);
    this.wave = system ? flows.speedOf(system) : ZERO;
    this.conductances = conductancesOf(
      stream,
      flows.schemeOf(stream),
      flows.problem.axes,
      flows.form.setting.typical,
    );
  }

  /** A flux that does not feel its field is no better than a source. */
  get acts(): boolean {
    return this.slope !== ZERO || this.wave !== ZERO || this.conductances.length > 0;
  }

  /** The larger of the values at a cell's two nodes. */
  private inCell(nodal: Expr): Expr {
    const next = shifted(nodal, this.stream.axis, 1);
    return next === nodal ? nodal : apply('max', nodal, next);
  }

  /** In each cell, the viscosity that makes the flux of Lax and Friedrichs monotone. */
  private viscosity(): Expr {
    const { flows, stream } = this;
    const [slope, wave] = [this.slope, this.wave].map((speed) =>
      this.inCell(
        storedAtNodes(flows.form.nodal(speed, flows.tools), flows.problem.axes, stream.axis),
      ),
    );
    const system = flows.systemOf(stream);
    return add(slope, system ? multiply(wave, apply('abs', flows.perSpeed(stream, system))) : ZERO);
  }

  /** What upwinding at fifth order adds to a central flux, in the cells whose stencil fits. It damps the shortest waves. At an open inflow the flux is of first order. */
  rippleFlux(): Expr {
    const { flows, stream } = this;
    const { own, axis } = stream;
    const line = flows.problem.axes[axis];
    const fifth = sum(risesOf(own, axis).map((rise, k) => multiply(number(UPWINDING[k]), rise)));
    const fits = line.periodic
      ? ONE
      : indicator(
          line,
          axis,
          (cell) => Math.min(cell, line.nodes.length - 2 - cell) >= END_DEPTH - 1,
        );
    const viscosity = multiply(flows.signOf(stream), this.viscosity());
    const [scheme, values] = [flows.schemeOf(stream), flows.atNodes(stream.convective)];
    const firstOrder = add(
      subtract(scheme.mean(values), scheme.interpolated(values)),
      product([number(0.5), viscosity, risesOf(own, axis)[2]]),
    );
    // Through a pole nothing comes in from outside, and the flux is centred.
    const { beyond } = flows.form.nodalFlux(
      { ...stream, flux: stream.convective },
      flows.tools,
      own,
    );
    const unsafe = closureCells(flows, stream).map(({ cells, isSafe }, side) =>
      beyond?.[side] ? ZERO : multiply(cells, subtract(ONE, isSafe)),
    );
    return add(where(fits, multiply(viscosity, fifth)), where(sum(unsafe), firstOrder));
  }

  /** The room that one node has to lose, and another to gain. */
  private room(loser: Expr, gainer: Expr): Expr {
    const [low, high] = this.range;
    const rooms = [
      ...(low > -Infinity ? [subtract(loser, number(low))] : []),
      ...(high < Infinity ? [subtract(number(high), gainer)] : []),
    ];
    return apply(
      'max',
      ZERO,
      rooms.reduce((a, b) => apply('min', a, b)),
    );
  }

  limited(flux: Expr): Expr {
    const { flows, stream } = this;
    const [first, second] = [0, 1].map((count) => shifted(stream.own, stream.axis, count));
    const [sign, viscosity] = [flows.signOf(stream), this.viscosity()];
    const reach = add(
      viscosity,
      sum(
        this.conductances.map(({ inCells, atNodes }) =>
          multiply(inCells, this.inCell(flows.atNodes(atNodes))),
        ),
      ),
    );
    // With its sign, a flux is what the first node gains.
    const monotone = add(
      multiply(sign, flows.schemeOf(stream).mean(flows.atNodes(this.level))),
      product([number(0.5), viscosity, subtract(second, first)]),
    );
    const [loss, gain] = [this.room(first, second), this.room(second, first)].map((room) =>
      where(room, multiply(reach, room)),
    );
    const gained = apply('min', multiply(sign, flux), add(monotone, gain));
    return multiply(sign, apply('max', subtract(monotone, loss), gained));
  }

  /** At each node, the inverse of the longest forward Euler step that keeps the bounds. */
  eulerRate(): Expr {
    const { flows, stream } = this;
    const { axis } = stream;
    const [line, { volume }] = [flows.problem.axes[axis], flows.schemeOf(stream)];
    const last = line.nodes.length - 1;
    const [before, after] = [0, last].map((end) =>
      line.periodic ? ONE : indicator(line, axis, (node) => node !== end),
    );
    const diffusive = this.conductances.map(({ inCells, atNodes }) =>
      multiply(
        add(where(before, shifted(inCells, axis, -1)), where(after, inCells)),
        withinBounds(atNodes, flows.problem),
      ),
    );
    // The monotone flux takes the speed once, and each of a node's cells may take it once more.
    const times = sum([ONE, before, after]);
    const size = apply('abs', expand(stream.factor));
    return multiply(
      add(
        multiply(size, add(sum(diffusive), multiply(times, this.slope))),
        multiply(times, expand(this.wave)),
      ),
      lineTable(
        axis,
        volume.map((width) => 1 / width),
      ),
    );
  }
}
