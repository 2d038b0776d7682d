/** Fluxes on a shape. Smooth ones follow the chain rule. Those with a jump or a front are differenced between two nodes. */
import { axisOf, isJump } from '../../language/derivative.js';
import {
  add,
  type Applied,
  divide,
  type Expr,
  isApplied,
  multiply,
  nodesOf,
  number,
  ONE,
  product,
  subtract,
  sum,
  where,
} from '../../language/expression.js';
import { parameterValues } from '../../model/constants.js';
import type { Axis } from '../../model/grid.js';
import { fieldOrder } from '../../model/orders.js';
import { spacing } from '../../weights/nodes.js';
import { atTypicalStart } from '../conditions.js';
import { degeneracyOf, type FluxSetting, materialsAlong } from '../flux/axes.js';
import type { FluxScheme, NodalFlux } from '../flux/cell-scheme.js';
import { hasInterfaces } from '../flux/interfaces.js';
import { cellTables, isRoughAlong } from '../flux/layers.js';
import { FluxForm, type Tools } from '../flux/lowering.js';
import type { Problem } from '../problem.js';
import { reusable, shifted, stored, storedAtNodes, variesAlong } from '../stencils.js';
import { wholeAtNodes } from '../whole.js';

/** The flux in a cell from its two nodes, with the materials between them in series. It is of second order. */
class TwoPointScheme implements FluxScheme {
  readonly volume: Float64Array;
  private readonly width: number;
  private readonly materials = new Map<Expr, Expr>();

  constructor(
    private readonly grid: readonly Axis[],
    private readonly axis: number,
    private readonly seed: number,
  ) {
    this.width = spacing(grid[axis]);
    this.volume = grid[axis].basis.integration(grid[axis]);
  }

  private mean(values: Expr, step = 1): Expr {
    return variesAlong(values, this.axis)
      ? multiply(number(0.5), add(values, shifted(values, this.axis, step)))
      : values;
  }

  private inCells(material: Expr): Expr {
    const { grid, axis, materials } = this;
    if (!materials.has(material)) {
      const across = grid.map((line, k) => (k === axis ? undefined : line.basis.integration(line)));
      const nodal = reusable(
        hasInterfaces(material) ? wholeAtNodes(material, grid, across) : material,
      );
      const rough = variesAlong(material, axis) && cellTables(material, axis, grid, this.seed);
      materials.set(
        material,
        rough
          ? stored(add(where(subtract(ONE, rough.isRough), this.mean(nodal)), rough.harmonic))
          : nodal,
      );
    }
    return materials.get(material)!;
  }

  divergence({ gradients, rest }: NodalFlux): Expr {
    const { grid, axis } = this;
    const slopeOf = (values: Expr, step: number): Expr =>
      divide(subtract(shifted(values, axis, step), values), number(step * this.width));
    const fluxes = gradients.map(({ uniform, material, changing, potential }) =>
      product([
        uniform,
        this.inCells(material),
        this.mean(reusable(changing)),
        slopeOf(reusable(potential), 1),
      ]),
    );
    const divergence = slopeOf(add(sum(fluxes), this.mean(reusable(rest))), -1);
    return grid[axis].periodic ? storedAtNodes(divergence, grid, axis) : divergence;
  }

  derivativeAtEnd(): Expr {
    throw new Error('A shape has no flux through the ends of its lines');
  }

  conductance(material: Expr): Expr {
    return stored(this.mean(this.inCells(material), -1));
  }

  radius(order: number): number {
    return (2 / this.width) ** order;
  }
}

/** Whether a derivative of an expression cannot be taken by the chain rule. */
function isRough(setting: FluxSetting, node: Applied): boolean {
  const { model, grid, evolved } = setting;
  const [axis, flux, parameters] = [
    axisOf(node),
    node.operands[0],
    parameterValues(model.parameters),
  ];
  return (
    nodesOf([flux]).some(
      (part) => part.kind === 'apply' && isJump(part) && variesAlong(part, axis),
    ) ||
    materialsAlong({ ...setting, roots: [node] }, axis).some((material) =>
      isRoughAlong(material, axis, grid, parameters, model.seed),
    ) ||
    evolved.some((own) => own && degeneracyOf(flux, axis, own, model))
  );
}

class ShapeForm extends FluxForm {
  private readonly known = new Map<Expr, boolean>();

  /** No flux meets the end of a line, so none need be joined with another. */
  protected override gathered(root: Expr): Expr {
    return root;
  }

  protected override isFlux(node: Applied): boolean {
    if (!this.known.has(node))
      this.known.set(node, Boolean(this.schemes[axisOf(node)]) && isRough(this.setting, node));
    return this.known.get(node)!;
  }

  override nodal(expression: Expr, tools: Tools): Expr {
    return this.lower(tools.expanded(expression), tools);
  }
}

/** Means of data are taken under hat functions, of which a node at the end of a line has half. */
function withHalfEnds(line: Axis): Axis {
  const isEnd = (k: number): boolean => !line.periodic && k % (line.nodes.length - 1) === 0;
  const volumes = line.nodes.map((_, k) => spacing(line) / (isEnd(k) ? 2 : 1));
  return { ...line, basis: { ...line.basis, integration: () => volumes } };
}

export function fluxFormOn(problem: Problem): FluxForm {
  const [{ states, seed }, axes] = [problem, problem.axes.map(withHalfEnds)];
  const setting: FluxSetting = {
    // The walls' nodes carry the conditions, so the fluxes know no faces.
    model: { ...problem, domain: problem.domain.map((extent) => ({ ...extent, periodic: true })) },
    grid: axes,
    roots: states.map(({ rate }) => rate),
    evolved: states.map(({ state, role }) => (state.time === 0 && !role ? state : undefined)),
    conditions: [],
    orderOf: (name, axis) => fieldOrder(problem, name, axis),
    isSingular: () => false,
    typical: (expression) => atTypicalStart(expression, problem),
    allows: () => true,
    isSteady: false,
  };
  const derivatives = nodesOf(setting.roots).filter((node) => isApplied(node, 'derivative'));
  const isUsed = derivatives.some((node) => isRough(setting, node));
  return new ShapeForm(
    setting,
    axes.map((_, axis) => (isUsed ? new TwoPointScheme(axes, axis, seed) : undefined)),
  );
}
