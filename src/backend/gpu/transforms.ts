/** Transforms along one axis of an array on the device: fast ones in passes, and dense ones as products. */
import arraysSource from '../../../shaders/arrays.wgsl?raw';
import hartleySource from '../../../shaders/hartley.wgsl?raw';
import varyingSource from '../../../shaders/varying.wgsl?raw';
import { pointCount, type Shape } from '../../discrete/grid.js';
import type { LineOperator } from '../../linalg/line-operator.js';
import {
  type Hartley,
  type LineTransform,
  periodOf,
  type Varying,
} from '../../linalg/transforms.js';
import type { Family } from '../backend.js';
import { type HartleyPass, hartleyPasses, hartleyTable, passCode } from '../hartley.js';
import { kernelNow } from './kernel.js';
import { CELL_BYTES, cellsOf } from './layout.js';
import { matrixPass } from './products.js';
import type { Queue } from './queue.js';
import { type Blueprint, DISPATCH_WIDTH, fill, type Program } from './wgsl.js';

/** An array in a buffer. The offset counts cells. */
export interface DeviceArray {
  readonly buffer: GPUBuffer;
  readonly offset: number;
}

/** An offset as `arrays.wgsl` takes it. */
export const offsetOf = ({ offset }: DeviceArray): number[] => [offset >> 16, offset & 0xffff];

export const arrayProgram = (
  points: Shape,
  template: string,
  fillings: Parameters<typeof fill>[1],
  threads: number,
): Program => ({
  code: fill(arraysSource + template, { points, dispatchWidth: DISPATCH_WIDTH, ...fillings }),
  workgroups: Math.ceil(threads / 64),
});

const quadsOf = (shape: Shape, axis: number): number =>
  axis === 0 ? Math.ceil((shape[1] * shape[2]) / 4) : pointCount(cellsOf(shape)) / shape[axis];

function passProgram(transform: Hartley, pass: HartleyPass, shape: Shape, axis: number): Program {
  const [gathers, scatters] = [pass.isFirst, pass.isLast].map((isOuter) => isOuter && axis === 0);
  const start = (isOuter: boolean, k: number): string =>
    isOuter && axis === 0
      ? `4 * offset(${k}) + line_starts(quad)`
      : `offset(${k}) + quad_start(quad, ${isOuter ? 'POINTS[AXIS]' : 'PERIOD'})`;
  const lanes = [...'xyzw'];
  // A single line would only be repeated.
  const used = shape[1] * shape[2] === 1 ? ['x'] : lanes;
  const body = passCode(transform, pass, {
    load: (at) =>
      gathers
        ? `vec4f(${used.map((lane) => `source[read_from.${lane} + ${at}]`)})`
        : `source[read_from + (${at}) * STRIDE]`,
    store: (at, value) =>
      scatters
        ? used.map((lane) => `result[write_from.${lane} + ${at}] = (${value}).${lane};`).join(' ')
        : `result[write_from + (${at}) * STRIDE] = ${value};`,
    table: (index) => `table[${index}]`,
    pick: (condition, a, b) => `select(${b}, ${a}, ${condition})`,
    zero: 'vec4f()',
  });
  const { groups, butterflies } = pass;
  const fillings = {
    ...{ axis, groups, butterflies, body, period: periodOf(transform) },
    sourceType: gathers ? 'f32' : 'vec4f',
    resultType: scatters ? 'f32' : 'vec4f',
    sourceStart: start(pass.isFirst, 0),
    resultStart: start(pass.isLast, 2),
  };
  return arrayProgram(shape, hartleySource, fillings, quadsOf(shape, axis) * groups * butterflies);
}

/** One dispatch. */
interface Step {
  /** The cells that it writes, if it is not the last of its transform. */
  readonly cells: number;
  run(source: DeviceArray, target: DeviceArray): void;
}

export class GpuTransforms {
  private readonly prepared = [0, 1, 2].map(() => new WeakMap<LineTransform, Step[]>());
  /** By their sizes. They are not shared between layouts, so that the padding of a line stays zero. */
  private readonly spares = new Map<string, DeviceArray>();

  /** `mirrored` makes a program read its arrays as the adapter does best. */
  constructor(
    private readonly queue: Queue,
    private readonly blueprint: Blueprint,
    private readonly family: Family,
    private readonly mirrored: (program: Program) => Program,
  ) {}

  private fastSteps(transform: Hartley, axis: number): Step[] {
    const [{ queue }, { shape }] = [this, this.blueprint.layout];
    const table = queue.bufferWith(Float32Array.from(hartleyTable(transform)));
    return hartleyPasses(transform).map((pass) => {
      const kernel = kernelNow(queue.device, passProgram(transform, pass, shape, axis));
      return {
        cells: pass.isLast ? 0 : quadsOf(shape, axis) * periodOf(transform),
        run(source, target) {
          queue.setUniforms([...offsetOf(source), ...offsetOf(target)], []);
          queue.dispatch(kernel, [source.buffer, table, target.buffer]);
        },
      };
    });
  }

  private denseStep(operator: LineOperator, axis: number): Step {
    const { queue } = this;
    const pass = matrixPass(this.blueprint, operator, axis, this.family);
    const kernel = kernelNow(queue.device, this.mirrored(pass));
    const [tasks, weights] = [pass.tasks, pass.weights].map((data) => queue.bufferWith(data));
    return {
      cells: 0,
      run(source, target) {
        queue.setUniforms([...offsetOf(source), ...offsetOf(target)], []);
        queue.dispatch(kernel, [source.buffer, tasks, weights, target.buffer]);
      },
    };
  }

  private varyingStep({ points, matrices, choices }: Varying, axis: number): Step {
    const [{ queue }, { shape, stateCells }] = [this, this.blueprint.layout];
    const side = 4 * Math.ceil(points / 4);
    const columns = new Float32Array(matrices.length * side * side);
    matrices.forEach((matrix, k) =>
      matrix.forEach((weight, at) => {
        // Smaller weights only make denormal products, which are slow.
        if (Math.abs(weight) > 1e-20)
          columns[(k * side + (at % points)) * side + Math.floor(at / points)] = weight;
      }),
    );
    const starts = queue.bufferWith(choices.map((choice) => (choice * side * side) / 4));
    const weights = queue.bufferWith(columns);
    const fillings = { axis, product: axis === 0 ? 'along_x' : 'across_x' };
    const kernel = kernelNow(
      queue.device,
      arrayProgram(shape, varyingSource, fillings, stateCells),
    );
    return {
      cells: 0,
      run(source, target) {
        queue.setUniforms([...offsetOf(source), ...offsetOf(target)], []);
        queue.dispatch(kernel, [source.buffer, starts, weights, target.buffer]);
      },
    };
  }

  private newSteps(transform: LineTransform, axis: number): Step[] {
    if (transform.kind === 'hartley') return this.fastSteps(transform, axis);
    if (transform.kind === 'varying') return [this.varyingStep(transform, axis)];
    return [this.denseStep(transform.operator, axis)];
  }

  private stepsOf(transform: LineTransform, axis: number): Step[] {
    const known = this.prepared[axis];
    if (!known.has(transform)) known.set(transform, this.newSteps(transform, axis));
    return known.get(transform)!;
  }

  /** An array that is not in the buffer of `other`. With no `cells` it is laid out as a state. */
  private spare(cells: number, other: DeviceArray): DeviceArray {
    const key = `${cells} ${Number(this.spares.get(`${cells} 0`)?.buffer === other.buffer)}`;
    const bytes = CELL_BYTES * (cells || this.blueprint.layout.stateCells);
    if (!this.spares.has(key))
      this.spares.set(key, { buffer: this.queue.buffer(bytes), offset: 0 });
    return this.spares.get(key)!;
  }

  /** Runs the transforms in order, each along its axis. */
  run(
    transforms: readonly (readonly [transform: LineTransform, axis: number])[],
    source: DeviceArray,
    target: DeviceArray,
  ): void {
    const steps = transforms.flatMap(([transform, axis]) => this.stepsOf(transform, axis));
    let from = source;
    steps.forEach(({ cells, run }, k) => {
      // A dispatch cannot read and write one buffer.
      const isFinal = k === steps.length - 1 && from.buffer !== target.buffer;
      const to = isFinal ? target : this.spare(cells, from);
      run(from, to);
      from = to;
    });
    if (from === target) return;
    if (from.buffer === target.buffer) this.copy(from, (from = this.spare(0, from)));
    this.copy(from, target);
  }

  private copy(from: DeviceArray, to: DeviceArray): void {
    const { stateCells } = this.blueprint.layout;
    const bytes = [from.offset, to.offset, stateCells].map((cells) => CELL_BYTES * cells);
    this.queue.copy(from.buffer, to.buffer, ...bytes);
  }
}
