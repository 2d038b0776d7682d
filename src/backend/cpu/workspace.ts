/** A backend's arrays, and the SIMD kernels that can run on them if they lie in an arena. */
import { pointCount } from '../../discrete/grid.js';
import { isLinePass, type LinePass } from '../../discrete/passes.js';
import { fasterForm, type RecursiveOperator } from '../../linalg/recursive-operator.js';
import type { Inputs, LoopWriter } from './loops.js';
import { product, type Product } from './products.js';
import { Arena } from './simd/arena.js';
import { productRoom, recursiveProduct } from './simd/product.js';
import { FusedStage } from './simd/stage.js';

/** On a smaller grid, a run seldom saves the time that preparing the kernels takes. */
export const FEWEST_SIMD_NODES = 1000;
/** The most that an explicit scheme uses. Pages that are never touched take no memory. */
const ARENA_REGISTERS = 9;

export class Workspace {
  readonly inputs: Inputs;
  /** One array for each state, and one more. Any call may overwrite them. */
  readonly rates: Float64Array[];
  readonly scratch: Float64Array;
  /** The first registers, if they lie in the arena, and the stage that runs on those. */
  readonly registers: Float64Array[][] = [];
  readonly stage?: FusedStage;
  private readonly arena?: Arena;
  private readonly forms: Map<LinePass, RecursiveOperator | undefined>;
  private readonly products = [0, 1, 2].map(() => new Map<RecursiveOperator, Product>());

  constructor(
    private readonly writer: LoopWriter,
    private readonly dense: boolean,
    needsRegisters: boolean,
  ) {
    const { system, passes, coefficients } = writer;
    const { shape, states } = system;
    const size = pointCount(shape);
    const isLarge = size >= FEWEST_SIMD_NODES;
    const lines = isLarge && !dense ? passes.filter(isLinePass) : [];
    this.forms = new Map(lines.map((pass) => [pass, fasterForm(pass.operator)]));

    const ofPasses = passes.map(({ kind }) => (kind === 'total' ? 1 : size));
    const ofTables = coefficients.tables.map(({ axis }) =>
      axis === undefined ? size : shape[axis],
    );
    const ofStates = states.map(() => size);
    const ofProducts = [...this.forms].flatMap(([{ axis }, form]) =>
      form ? productRoom(form, shape, axis) : [],
    );
    const own = [...ofPasses, ...ofTables, ...ofStates, size, ...ofProducts];
    const registers = Array.from({ length: ARENA_REGISTERS }, () => ofStates);
    // An arena has at most 4 GiB. If the registers do not fit, the products may still do so.
    const whole =
      isLarge && needsRegisters
        ? Arena.open([...own, ...registers.flat(), ...FusedStage.room(writer)])
        : undefined;
    this.arena = whole ?? (ofProducts.length > 0 ? Arena.open(own) : undefined);

    const take = (length: number): Float64Array =>
      this.arena?.take(length) ?? new Float64Array(length);
    this.inputs = {
      states: [],
      arrays: ofPasses.map(take),
      tables: ofTables.map(take),
      scalars: [],
    };
    this.rates = ofStates.map(take);
    this.scratch = take(size);
    if (!whole) return;
    this.registers = registers.map((lengths) => lengths.map(take));
    this.stage = new FusedStage(writer, this.inputs, this.rates, whole);
  }

  /** For a result that is one of the inputs' arrays. */
  productOf(pass: LinePass): Product {
    const [{ arena }, { shape }, { operator, axis }] = [this, this.writer.system, pass];
    const form = this.forms.get(pass);
    if (!arena || !form) return product(operator, shape, axis, this.dense);
    const known = this.products[axis];
    if (!known.has(form)) known.set(form, recursiveProduct(form, shape, axis, arena, this.scratch));
    return known.get(form)!;
  }
}
