/** How each family's threads cover the grid, and come by the cells that the stencils need. */
import blockedSource from '../../../../shaders/banded-blocked.wgsl?raw';
import tiledSource from '../../../../shaders/banded-tiled.wgsl?raw';
import { pointCount, type Shape, stridesOf, triple } from '../../../discrete/grid.js';
import { roundUp } from '../layout.js';
import { RUN } from '../runs.js';
import { type ArrayPlace, AXES, type Blueprint, fill } from '../wgsl.js';
import { type Column, rowsCode } from './rows.js';
import { neighbour, ownOf, range, read, stencilCode, type Sweep } from './sweeps.js';

/** What a walk does at each cell: some sweeps, and then code that has their derivatives and the cell's own `values`. */
export interface Leg {
  readonly sweeps: readonly Sweep[];
  readonly values: readonly ArrayPlace[];
  readonly finish: string;
}

export interface Walk {
  readonly workgroups: number;
  readonly workgroupSize: number;
  readonly sharedCells: number;
  code(leg: Leg): string;
}

const unrolled = (sweeps: readonly Sweep[]): Sweep[] => sweeps.filter((own) => own.isUnrolled);

/** The parts of a march along an axis, whose sweeps keep their cells in variables. */
function marching(
  blueprint: Blueprint,
  { sweeps: all, values, finish }: Leg,
  column: Column,
  across: (sweep: Sweep) => string,
): Record<string, string> {
  const [{ layout }, { axis }, sweeps] = [blueprint, column, unrolled(all)];
  const rows = rowsCode(blueprint, all, column);
  const windows = sweeps.filter((sweep) => sweep.axis === axis);
  const stride = stridesOf(layout.cells)[axis];
  const widest = 2 * Math.max(0, ...windows.map(({ halo }) => halo));
  const declarations = windows.flatMap((own) =>
    range(-own.halo, own.halo).map((k) => `var ${neighbour(own, k)} = vec4f();`),
  );
  const slides = windows.flatMap((own) =>
    range(-own.halo, own.halo).map((k) => {
      const next = read(own.source, k * stride, `index - behind * ${stride}`);
      return `${neighbour(own, k)} = ${k < own.halo ? neighbour(own, k + 1) : next};`;
    }),
  );
  // The same code fills a window at first, since a load for each variable would be slow to compile.
  const slide = `loop {
    ${slides.join('\n')}
    if (behind == 0) { break; }
    behind--;
  }`;
  const owns = values.map((place) => {
    const window = windows.find(({ source }) => ownOf(source) === ownOf(place));
    return `let ${ownOf(place)} = ${window ? neighbour(window, 0) : read(place, 0)};`;
  });
  const stencils = sweeps.map((own) => (windows.includes(own) ? stencilCode(own) : across(own)));
  return {
    windows: [`var behind = ${widest}u;`, ...declarations].join('\n'),
    stencils: [...(widest > 0 ? [slide] : []), ...owns, ...stencils].join('\n'),
    finish: `${rows.choose}\n${finish}`,
    sumRows: rows.sum,
    slideRows: rows.slide,
  };
}

const LONGEST_MARCH = 128;

/** A march starts by loading its whole window, so long ones are cheaper, if enough threads remain. */
function marchAlong(length: number, cells: number, threads: number, shortest: number): number {
  const longest = Math.min(Math.max(Math.floor(cells / threads), shortest), LONGEST_MARCH);
  return Math.ceil(length / Math.ceil(length / longest));
}

/** `sweeps` are those of all its legs. */
export function blockedWalk(
  blueprint: Blueprint,
  sweeps: readonly Sweep[],
  isSoftware: boolean,
): Walk {
  const { layout, system, runs } = blueprint;
  const { cells, stateCells } = layout;
  const axis = system.problem.axes.length - 1;
  const [workgroupSize, threadsWanted] = isSoftware ? [RUN, 64] : [64, 16384];
  const column = { axis, cells: axis > 0 && sweeps.length > 0 ? 4 : 1 };
  const hasWindows = unrolled(sweeps).some((sweep) => sweep.axis === axis);
  const march = roundUp(
    hasWindows ? marchAlong(cells[axis], stateCells, threadsWanted, 1) : 1,
    column.cells,
  );
  const threads = triple((k) => (k === axis ? Math.ceil(cells[k] / march) : cells[k]));
  const listed = march > 1 ? undefined : runs;
  const count = listed ? listed.length * RUN : pointCount(threads);
  const run = `u32(tables[${layout.runsOffset} + number / ${4 * RUN}][number / ${RUN} % 4])`;
  const across = (sweep: Sweep): string => {
    const cellAt = (k: number): string =>
      k === 0 ? ownOf(sweep.source) : read(sweep.source, k * stridesOf(cells)[sweep.axis]);
    const loads = range(-sweep.halo, sweep.halo).map(
      (k) => `let ${neighbour(sweep, k)} = ${cellAt(k)};`,
    );
    return [...loads, stencilCode(sweep)].join('\n');
  };
  return {
    workgroups: Math.ceil(count / workgroupSize),
    workgroupSize,
    sharedCells: 0,
    code: (leg) =>
      fill(blockedSource, {
        ...{ axis, march, threads, count },
        column: column.cells,
        turn: axis > 0 && !listed ? (layout.rowTables[0]?.tail ?? 0) : 0,
        ...marching(blueprint, leg, column, across),
        thread: listed ? `${run} * ${RUN} + number % ${RUN}` : 'number',
        stride: stridesOf(cells)[axis],
      }),
  };
}

/** Eight cells in a row span all the banks of workgroup memory. With the widest halo, a tile takes 10 KiB. */
const [LINE_TILE, PLANE_TILE] = [
  [128, 1],
  [8, 16],
];

export function tiledWalk(blueprint: Blueprint, all: readonly Sweep[]): Walk {
  const sweeps = unrolled(all);
  const { cells, stateCells, shape } = blueprint.layout;
  const hasWindows = sweeps.some(({ axis }) => axis === 2);
  const [width, height] = shape[1] === 1 ? LINE_TILE : PLANE_TILE;
  const tile: Shape = [width, height, hasWindows ? marchAlong(cells[2], stateCells, 32768, 8) : 1];
  const withHalo = ({ axis, halo }: Sweep): Shape =>
    triple((k) => (k === 2 ? 1 : tile[k] + (k === axis ? 2 * halo : 0)));

  const across = (sweep: Sweep): string => {
    const { axis, halo, name, source } = sweep;
    const strides = stridesOf(withHalo(sweep));
    const [step, stride] = [strides[axis], stridesOf(cells)[axis]];
    const taps = range(-halo, halo).map(
      (k) => `let ${neighbour(sweep, k)} = shared_cells[${name}_first + ${(k + halo) * step}];`,
    );
    return `let ${name}_first = dot(local, vec3u(${strides}));
      for (var k = 0u; local.${AXES[axis]} + k < ${tile[axis] + 2 * halo}; k += ${tile[axis]}) {
        shared_cells[${name}_first + k * ${step}] = ${read(source, -halo * stride, `index + k * ${stride}`)};
      }
      workgroupBarrier();
      ${taps.join('\n')}
      ${stencilCode(sweep)}
      workgroupBarrier();`;
  };
  const shared = sweeps.filter(({ axis }) => axis < 2);
  return {
    workgroups: pointCount(triple((k) => Math.ceil(cells[k] / tile[k]))),
    workgroupSize: width * height,
    sharedCells: Math.max(0, ...shared.map((sweep) => pointCount(withHalo(sweep)))),
    code: (leg) =>
      fill(tiledSource, { tile, ...marching(blueprint, leg, { axis: 2, cells: 1 }, across) }),
  };
}
