/** The product passes: every row of a dense derivative, and the end rows of a fused one. */
import blockedSource from '../../../shaders/product-blocked.wgsl?raw';
import tiledSource from '../../../shaders/product-tiled.wgsl?raw';
import productSource from '../../../shaders/product.wgsl?raw';
import { wrap } from '../../discrete/grid.js';
import { roundedKeepingMoments } from '../../discrete/moments.js';
import { levelOf, type LinePass } from '../../discrete/passes.js';
import {
  type LineOperator,
  type OperatorRow,
  rowAt,
  stencilRow,
  trimRow,
} from '../../linalg/line-operator.js';
import type { Family } from '../backend.js';
import { type Placed, roundUp } from './layout.js';
import { type Blueprint, float, type Program, shader, unroll } from './wgsl.js';

export interface ProductPass extends Program {
  readonly tasks: Uint32Array<ArrayBuffer>;
  readonly weights: Float32Array<ArrayBuffer>;
}

/** What a product pass needs to know of a derivative. */
type Product = Omit<Placed, 'derivative' | 'cells'> & {
  readonly derivative: Pick<LinePass, 'axis' | 'operator'>;
};

const TILED_ROWS = 32;
const TILED_QUADS = 16;
const BLOCKED_ROWS = 16;
const BLOCKED_WIDTH = 8;
const NO_SLOPE = 0xffffffff;
/** End rows lose their weights below this share of the largest. A high derivative feels even those. */
const endRowCut = (order: number): number => (order > 2 ? 1e-11 : 1e-8);

/** The weights of some consecutive rows, in the layout that `product.wgsl` describes. */
interface Block {
  readonly firstGroup: number;
  readonly groups: number;
  readonly data: Float32Array;
}

function rowFor({ derivative: { operator }, band }: Product, index: number): OperatorRow {
  if (!band) return rowAt(operator, index);
  const isInterior = index >= band.margin && index < operator.points - band.margin;
  return isInterior || operator.head.length === 0
    ? stencilRow(band.stencil, index)
    : trimRow(rowAt(operator, index), endRowCut(operator.order));
}

function blockOf(placed: Product, firstRow: number, count: number, height: number): Block {
  const { points, stencil } = placed.derivative.operator;
  const rows = Array.from({ length: count }, (_, k) => rowFor(placed, firstRow + k));
  const allGroups = Math.ceil(points / 4);
  const first = Math.min(...rows.map(({ start }) => start));
  const last = Math.max(...rows.map(({ start, weights }) => start + weights.length - 1));
  const isWhole = !placed.band || last - first + 8 >= points;
  const firstGroup = isWhole ? 0 : wrap(first, points) >> 2;
  const stepOf = (node: number): number => wrap((node >> 2) - firstGroup, allGroups);
  const groups = isWhole ? allGroups : stepOf(wrap(last, points)) + 1;

  const data = new Float64Array(4 * height * (groups + 1));
  rows.forEach(({ start, weights, sum, slopes }, row) => {
    [sum, ...slopes].forEach((extra, k) => (data[16 * (row >> 2) + 4 * k + (row & 3)] = extra));
    const slot = (node: number): number => 4 * (height * (stepOf(node) + 1) + row) + (node & 3);
    const own = firstRow + row - start;
    const exact = Float64Array.from(
      { length: Math.max(weights.length, own + 1) },
      (_, k) => weights[k] ?? 0,
    );
    // What was cut from the row goes to its own node, so that it keeps its sum.
    exact[own] += weights.reduce((rest, weight) => rest - weight, sum);
    const stored = stencil ? roundedKeepingMoments(exact, own) : exact;
    stored.forEach((weight, k) => (data[slot(wrap(start + k, points))] += weight));
  });
  float(data.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0));
  return { firstGroup, groups, data: Float32Array.from(data) };
}

/** The stretches of rows that the product pass makes, and where each goes. */
function stretches({ derivative }: Product): { from: number; to: number; into: number }[] {
  const { points } = derivative.operator;
  return [{ from: 0, to: points, into: 0 }];
}

function productPass(
  blueprint: Blueprint,
  members: readonly Product[],
  family: Family,
  isTransform = false,
): ProductPass {
  const { layout } = blueprint;
  const [
    {
      derivative: { axis },
      source,
    },
  ] = members;
  const quads =
    axis === 0
      ? Math.ceil((layout.shape[1] * layout.shape[2]) / 4)
      : layout.stateCells / layout.shape[axis];
  const isTiled = family === 'tiled' && quads > 1 && members.every(({ band }) => !band);
  const longest = Math.max(...members.flatMap(stretches).map(({ from, to }) => to - from));
  const height = isTiled ? TILED_ROWS : Math.min(BLOCKED_ROWS, roundUp(longest, 4));

  const blocks = new Map<string, Block & { offset: number }>();
  const operators = members.map(({ derivative }) => derivative.operator);
  let floats = 0;
  const tasks = members.flatMap((placed) =>
    stretches(placed).flatMap(({ from, to, into }) =>
      Array.from({ length: Math.ceil((to - from) / height) }, (_, k) => {
        const firstRow = from + k * height;
        const count = Math.min(height, to - firstRow);
        const key = [operators.indexOf(placed.derivative.operator), firstRow, count].join();
        if (!blocks.has(key)) {
          blocks.set(key, { ...blockOf(placed, firstRow, count, height), offset: floats / 4 });
          floats += blocks.get(key)!.data.length;
        }
        const { firstGroup, groups, offset } = blocks.get(key)!;
        const slopes = placed.slopes.map((index) => layout.slopeOffsets[index] ?? NO_SLOPE);
        const rows = [into + firstRow - from, into + to - from, placed.derivative.operator.points];
        return [
          placed.source.offset,
          firstRow,
          firstGroup,
          groups,
          offset,
          placed.offset,
          ...rows,
          0,
          ...slopes,
        ];
      }),
    ),
  );
  const weights = new Float32Array(floats);
  for (const { data, offset } of blocks.values()) weights.set(data, 4 * offset);

  const pairs = Math.ceil(quads / 2);
  const width = Math.min(BLOCKED_WIDTH, 2 ** Math.ceil(Math.log2(pairs)));
  // Tasks that share a workgroup find each other's values in the cache.
  const tasksAWorkgroup = Math.max(
    8 / width,
    Math.min(16, 2 ** Math.floor(Math.log2(tasks.length / 4))),
    1,
  );
  const code = shader(
    blueprint,
    [productSource, isTiled ? tiledSource : unroll(blockedSource, height / 4)],
    {
      ...{ axis, isTransform },
      input: source.array,
      rowQuads: height / 4,
      tasks: tasks.length,
      hasSums:
        !isTransform &&
        operators.some(({ head, tail }) => [...head, ...tail].some(({ sum }) => sum !== 0)),
      hasSlopes: members.some(({ slopes }) => slopes.some((index) => index >= 0)),
      width,
      height: tasksAWorkgroup,
    },
  );
  const workgroups = isTiled
    ? Math.ceil(quads / TILED_QUADS) * tasks.length
    : Math.ceil(pairs / width) * Math.ceil(tasks.length / tasksAWorkgroup);
  return { code, workgroups, tasks: Uint32Array.from(tasks.flat()), weights };
}

/** One pass for each axis and level. Those of level 0 read the states, and the others what was derived. */
export function productPasses(
  blueprint: Blueprint,
  family: Family,
): (ProductPass & { readonly level: number })[] {
  const passes: Placed[][] = [];
  for (const placed of blueprint.layout.derivatives.filter(
    (own) => !own.transforms && !own.isFused,
  )) {
    (passes[3 * levelOf(placed.derivative) + placed.derivative.axis] ??= []).push(placed);
  }
  return passes.flatMap((members) => ({
    ...productPass(blueprint, members, family),
    level: levelOf(members[0].derivative),
  }));
}

/** Any matrix along an axis, between two arrays whose offsets come as uniforms. */
export function matrixPass(
  blueprint: Blueprint,
  operator: LineOperator,
  axis: number,
  family: Family,
): ProductPass {
  const source = { array: 'source', offset: 0 } as const;
  const member = { derivative: { axis, operator }, source, offset: 0, isFused: false };
  return productPass(blueprint, [{ ...member, slopes: [-1, -1] }], family, true);
}
