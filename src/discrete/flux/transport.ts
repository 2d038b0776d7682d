/** Fluxes that depend on the solution's own shape: those of the basis weno, and those that keep bounds. */
import { partial } from '../../language/derivative.js';
import {
  add,
  apply,
  divide,
  type Expr,
  type FieldExpr,
  isStatic,
  multiply,
  number,
  ONE,
  product,
  replace,
  subtract,
  sum,
  Uses,
  where,
  ZERO,
} from '../../language/expression.js';
import { stateIndex } from '../../model/model.js';
import { fieldOrder } from '../../model/orders.js';
import { DEFAULT_TOLERANCE, type Timing } from '../../model/timing.js';
import { END_DEPTH } from '../../weights/cells.js';
import { type Closure, closuresAlong } from '../closure.js';
import type { Problem } from '../problem.js';
import { indicator, lineTable, reusable, shifted, stored, storedAtNodes } from '../stencils.js';
import { CellScheme } from './cell-scheme.js';
import { type Pivot, pivotOf, wavesOf } from './characteristics.js';
import {
  divisorsOf,
  speedOf,
  type Stream,
  streamsOf,
  waveMatrix,
  type WaveSystem,
  waveSystems,
} from './convection.js';
import { type Divergence, type FluxForm, holdingDerivatives, type Tools } from './lowering.js';
import { fullness, risesOf, smoothness, STENCIL, upwinding } from './weno.js';

/** Under forward Euler, WENO's waves may cross this share of a cell in a step. */
const COURANT = 0.6;

/**
 * A jump's own shape changes within a step, so the usual tolerance takes seven times the steps and gains
 * nothing. With no source, the limit on the step keeps the error in time near that in space.
 */
const SHOCK_TOLERANCE = 1e-2;

const largestOf = (values: readonly Expr[]): Expr => values.reduce((a, b) => apply('max', a, b));

export class Transport {
  /** Of the fields that are first order in time, along the axes that have cells. */
  readonly streams: readonly Stream[];
  private readonly systems: readonly WaveSystem[];
  private readonly pivots = new Map<WaveSystem, Pivot | undefined>();

  /** `rates` are prepared by the flux form. */
  constructor(
    private readonly problem: Problem,
    private readonly form: FluxForm,
    private readonly closures: readonly Closure[],
    private readonly tools: Tools,
    private readonly rates: readonly Expr[],
  ) {
    const isWanted = problem.axes.some(({ basis }) => basis.capturesShocks);
    this.streams = problem.states
      .flatMap(({ state, entry }, k) =>
        isWanted && state.time === 0
          ? entry.blame(() => streamsOf(rates[k], state, tools.expanded))
          : [],
      )
      .filter(({ axis }) => form.schemes[axis] instanceof CellScheme);
    this.systems = waveSystems(this.streams);
    this.streams.filter((stream) => this.isCaptured(stream)).forEach(this.requireFluxForm, this);
    for (const system of this.systems.filter(({ streams }) => this.isCaptured(streams[0])))
      this.pivots.set(system, pivotOf(system, problem));
  }

  isCaptured({ axis, convective }: Stream): boolean {
    return convective !== ZERO && Boolean(this.problem.axes[axis].basis.capturesShocks);
  }

  private requireFluxForm({ own, axis, factor }: Stream): void {
    if (!(factor.uses & Uses.field)) return;
    const [u, x] = [own.name, this.problem.axes[axis].name];
    this.problem.states[stateIndex(this.problem, own)].entry.fail(
      `the basis weno needs this equation in flux form, since only that fixes the speed of a shock, but ` +
        `a first derivative along ${x} has a factor that depends on the fields. Move it inside, ` +
        `as in d${x}(${u}^2/2) for ${u}*${u}_${x}`,
    );
  }

  private schemeOf({ axis }: Divergence): CellScheme {
    return this.form.schemes[axis] as CellScheme;
  }

  private systemOf(stream: Stream): WaveSystem {
    return this.systems.find(({ streams }) => streams.includes(stream))!;
  }

  private atNodes(expression: Expr): Expr {
    return reusable(this.form.nodal(expression, this.tools));
  }

  /** What turns the speed of a stream's system into the viscosity of its flux, in each cell. */
  private perSpeed(stream: Stream): Expr {
    const { fields, streams } = this.systemOf(stream);
    const factor = this.atNodes(stream.factor);
    const both = add(factor, shifted(factor, stream.axis, 1));
    if (fields.length === 1) return apply('sign', both);
    const shares = streams.filter(({ own }) => own === stream.own).length;
    return where(both, divide(number(2 / shares), both));
  }

  /**
   * 1 in the cells of a wall's closure, where that is safe. It has no upwinding, so it would draw
   * the waves that come in through an open face out of the slope there.
   */
  private closedCells(stream: Stream): Expr {
    const { problem, closures } = this;
    const { axis, own, factor, convective } = stream;
    const [line, { fields }] = [problem.axes[axis], this.systemOf(stream)];
    const lastCell = line.nodes.length - 2;
    const drift = this.atNodes(multiply(factor, partial(convective, own)));
    const sides = [0, 1].map((side) => {
      const cells = indicator(line, axis, (cell) => {
        const depth = side ? lastCell - cell : cell;
        return depth >= 0 && depth < Math.min(END_DEPTH - 1, lastCell / 2);
      });
      const isGiven = (term: FieldExpr): boolean =>
        closuresAlong(closures, stateIndex(problem, term), axis)[side].residuals.length > 0;
      if (fields.some(isGiven) || fieldOrder(problem, own.name, axis) > 1) return cells;
      const outward = multiply(number(side ? -1 : 1), drift);
      return fields.length > 1 ? ZERO : multiply(cells, apply('step', outward));
    });
    return sum(sides);
  }

  /** Each wave has a jump of its own, and leaves ripples if it is reconstructed with the others. */
  private waveByWave(stream: Stream, pivot: Pivot, fastest: Expr): Expr {
    const [system, scheme] = [this.systemOf(stream), this.schemeOf(stream)];
    const { axis, streams, fields } = system;
    const inCell = (root: Expr): Expr =>
      replace(root, (node) =>
        isStatic(node) || node.kind !== 'apply' ? scheme.mean(reusable(node)) : undefined,
      );
    const waves = wavesOf(
      waveMatrix(system).map((row) => row.map(inCell)),
      pivot,
      fastest,
    );
    const ofFluxes = streams.map(({ factor, convective }) =>
      risesOf(this.atNodes(convective), axis).map((rise) => multiply(inCell(factor), rise)),
    );
    const ofFields = fields.map((term) => risesOf(term, axis));
    const amplitudes = waves.map(({ left }) =>
      [ofFluxes, ofFields].map((rises) =>
        STENCIL.map((_, cell) => sum(left.map((share, k) => multiply(share, rises[k][cell])))),
      ),
    );
    const row = fields.indexOf(stream.own);
    const carried = (amplitude: (wave: number) => Expr): Expr =>
      sum(waves.map(({ right }, wave) => multiply(right[row], amplitude(wave))));
    const [restOfFlux, restOfField] = [ofFluxes, ofFields].map((rises, part) =>
      rises[row].map((rise, cell) =>
        subtract(
          rise,
          carried((wave) => amplitudes[wave][part][cell]),
        ),
      ),
    );
    const total = add(
      carried((wave) => upwinding(amplitudes[wave][0], amplitudes[wave][1], fastest)),
      upwinding(restOfFlux, restOfField, fastest),
    );
    return where(inCell(stream.factor), divide(total, inCell(stream.factor)));
  }

  private capturedFlux(stream: Stream): Expr {
    const { axis, own, convective } = stream;
    const { axes } = this.problem;
    const [scheme, values] = [this.schemeOf(stream), this.atNodes(convective)];
    const system = this.systemOf(stream);
    const speed = storedAtNodes(speedOf(system), axes, axis);
    const fastest = largestOf([...STENCIL, 3].map((node) => shifted(speed, axis, node)));
    const viscosity = multiply(fastest, this.perSpeed(stream));
    const [ofFlux, ofField] = [values, own].map((part) => risesOf(part, axis));
    const pivot = this.pivots.get(system);
    const upwind = pivot
      ? this.waveByWave(stream, pivot, fastest)
      : upwinding(ofFlux, ofField, viscosity);
    const divisors = divisorsOf(system.streams.map((other) => other.convective));
    const share = product(
      system.fields.length > 1 ? divisors.map((part) => fullness(this.atNodes(part), axis)) : [],
    );
    const firstOrder = product([number(0.5), viscosity, ofField[2]]);
    const blended = add(
      where(share, multiply(share, upwind)),
      multiply(subtract(ONE, share), firstOrder),
    );
    const flux = storedAtNodes(add(scheme.mean(values), blended), axes, axis);
    if (axes[axis].periodic) return flux;
    // The volumes near a wall are those of the closure, and only its flux is accurate with them.
    const diffused = ofField.map((rise) => multiply(viscosity, rise));
    const closed = product([
      share,
      smoothness([ofFlux, diffused], axes[axis], axis),
      subtract(scheme.interpolated(values), flux),
    ]);
    return add(flux, stored(where(this.closedCells(stream), closed), { axis, depth: END_DEPTH }));
  }

  /** The divergence of a flux in the rate of `own`, unless the plain scheme serves. */
  divergence({ axis, flux }: Divergence, own: FieldExpr): Expr | undefined {
    const { form, tools, problem } = this;
    const stream = this.streams.find(
      (other) => other.own === own && other.axis === axis && other.flux === flux,
    );
    if (!stream || !this.isCaptured(stream)) return undefined;
    const scheme = this.schemeOf(stream);
    const others = scheme.inCells(
      form.nodalFlux({ ...stream, flux: stream.remainder }, tools, own),
    );
    const inCells = add(this.capturedFlux(stream), storedAtNodes(others, problem.axes, axis));
    return scheme.differenced(
      inCells,
      form.nodalFlux({ ...stream, flux: add(stream.convective, stream.remainder) }, tools, own)
        .walls,
    );
  }

  /** Whether a state changes through captured fluxes alone, and what is constant in time. */
  private isPureLaw(own: FieldExpr): boolean {
    const { held } = holdingDerivatives(this.rates[stateIndex(this.problem, own)]);
    const streams = this.streams.filter((stream) => stream.own === own);
    return (
      isStatic(held) &&
      streams.length > 0 &&
      streams.every((stream) => this.isCaptured(stream) && stream.remainder === ZERO)
    );
  }

  /** The problem's timing, with the default tolerance that suits these fluxes. */
  get timing(): Timing {
    const { timing, namesTolerance, states } = this.problem;
    const isDefault = !namesTolerance && timing.tolerance === DEFAULT_TOLERANCE;
    return isDefault && states.every(({ state }) => this.isPureLaw(state))
      ? { ...timing, tolerance: SHOCK_TOLERANCE }
      : timing;
  }

  /** At each node, the inverse of the longest forward Euler step that makes no new extremes. */
  eulerRate(own: FieldExpr): Expr {
    const streams = this.streams.filter((stream) => stream.own === own && this.isCaptured(stream));
    return sum(
      streams.map((stream) => {
        const system = this.systemOf(stream);
        const { volume } = this.schemeOf(stream);
        const perWidth = volume.map(
          (width, node) => 1 / Math.min(width, COURANT * (volume[node + 1] ?? volume[node - 1])),
        );
        const size = system.fields.length > 1 ? ONE : apply('abs', stream.factor);
        return product([size, speedOf(system), lineTable(stream.axis, perWidth)]);
      }),
    );
  }
}
