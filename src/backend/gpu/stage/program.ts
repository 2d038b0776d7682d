/** The stage kernel: spline derivatives, the equations' terms, the update and its error, in one pass. */
import roundingSource from '../../../../shaders/rounding.wgsl?raw';
import stageSource from '../../../../shaders/stage.wgsl?raw';
import { ratedBox } from '../../../discrete/boundary.js';
import { type Box, triple } from '../../../discrete/grid.js';
import { type Expr, nodesOf } from '../../../language/expression.js';
import type { Family, StageNeeds } from '../../backend.js';
import {
  type ArrayPlace,
  type Blueprint,
  cellCode,
  placeOfArray,
  type Program,
  shader,
} from '../wgsl.js';
import { fusedIn, ownOf, sweepsOf } from './sweeps.js';
import { blockedWalk, type Leg, tiledWalk } from './walks.js';

export interface StageOptions {
  readonly family: Family;
  readonly isSoftware: boolean;
  readonly needs: StageNeeds;
}

/** Compile time grows faster than a shader's length, so one kernel takes no more than this. */
const LARGEST_KERNEL = {
  blocked: { states: 6, derivatives: 8 },
  tiled: { states: 12, derivatives: 36 },
};

/**
 * The cells from which stencils repay their compiling. A software adapter takes twice as long to compile
 * them as the table's loop, and `blocked` shares that loop's loads so well that they gain little below this.
 */
const fewestCells = ({ family, isSoftware }: StageOptions): number =>
  family === 'blocked' && isSoftware ? 2 ** 15 : 2 ** 11;

/** Multiplications at a point, roughly, for each operation of the rates. */
const OPERATION_WORK = 10;

/** Consecutive states, in groups whose size stays within a limit. A state that adds nothing always joins. */
function grouped(
  states: readonly number[],
  ...limits: [size: (group: readonly number[]) => number, most: number][]
): number[][] {
  const groups: number[][] = [];
  for (const state of states) {
    const last = groups.at(-1);
    const fits =
      last && limits.every(([size, most]) => size([...last, state]) <= Math.max(most, size(last)));
    if (fits) last.push(state);
    else groups.push([state]);
  }
  return groups;
}

const isWithin = ({ from, to }: Box): string =>
  `is_within(cell, vec3u(${from}), vec3u(${triple((axis) => to[axis] - from[axis])}))`;

function updateCode(blueprint: Blueprint, state: number, rate: string, measures: boolean): string {
  const { system, layout } = blueprint;
  const { evolved, mask } = system.states[state];
  const offset = state * layout.stateCells;
  const isRated = isWithin(ratedBox(evolved, system.shape, system.closures, state));
  const update = `update(index + ${offset}, ${ownOf({ array: 'source', offset })}, ${rate}, isPoint, ${isRated})`;
  if (!measures) return `_ = ${update};`;
  const marks = mask
    ? ` & (tables[index + ${placeOfArray(blueprint, mask).offset}] != vec4f())`
    : '';
  return `error${state} = max(error${state}, largest_size(${update}, ${isWithin(evolved)}${marks}));`;
}

function legOf(blueprint: Blueprint, states: readonly number[], options: StageOptions): Leg {
  const measures = options.needs.usesAccumulator;
  const { system, layout } = blueprint;
  const sweeps = sweepsOf(blueprint, states, fewestCells(options));
  const places: ArrayPlace[] = [
    ...states.map((state) => ({ array: 'source', offset: state * layout.stateCells }) as const),
    ...sweeps.map(({ source }) => source),
  ];
  const values = [...new Map(places.map((place) => [ownOf(place), place])).values()];
  const members = sweeps.flatMap((sweep) => sweep.members);
  const { statements, results } = cellCode(
    blueprint,
    states.map((state) => system.states[state].rate),
    (node: Expr) => members.find(({ placed }) => placed.derivative === node)?.name,
    values.map((place) => [place, ownOf(place)]),
  );
  const finish = [
    'let isPoint = is_point(cell);',
    statements,
    ...states.map((state, k) => updateCode(blueprint, state, results[k], measures)),
  ];
  return {
    sweeps,
    values,
    finish: finish.join('\n'),
  };
}

function programFor(
  blueprint: Blueprint,
  states: readonly number[],
  options: StageOptions,
): Program {
  const { family, isSoftware, needs } = options;
  const windowsOf = (group: readonly number[]): number =>
    sweepsOf(blueprint, group, fewestCells(options)).filter(
      ({ axis, isUnrolled }) => axis === 2 && isUnrolled,
    ).length;
  const derivativesOf = (group: readonly number[]): number => fusedIn(blueprint, group).length;
  // One window takes half of a hardware thread's registers, so states that each need one take turns.
  const groups =
    family === 'tiled'
      ? grouped(states, [windowsOf, 1], [derivativesOf, LARGEST_KERNEL.blocked.derivatives])
      : [states];
  const legs = groups.map((group) => legOf(blueprint, group, options));
  const sweeps = legs.flatMap((leg) => leg.sweeps);
  const walk =
    family === 'tiled' ? tiledWalk(blueprint, sweeps) : blockedWalk(blueprint, sweeps, isSoftware);
  const measured = needs.usesAccumulator ? states : [];
  const code = shader(blueprint, [roundingSource, stageSource], {
    ...needs,
    isSoftware: isSoftware && family === 'blocked',
    workgroups: walk.workgroups,
    workgroupSize: walk.workgroupSize,
    sharedCells: Math.max(1, walk.sharedCells),
    derivedCells: blueprint.layout.derivedCells,
    body: [
      ...measured.map((state) => `var error${state} = 0u;`),
      ...legs.map(walk.code),
      ...measured.map((state) => `report_error(${state}, error${state});`),
    ].join('\n'),
  });
  const atPoint = fusedIn(blueprint, states).reduce(
    (count, { band }) => count + 2 * band!.stencil.length,
    OPERATION_WORK * nodesOf(states.map((state) => blueprint.system.states[state].rate)).length,
  );
  return { code, workgroups: walk.workgroups, work: 4 * blueprint.layout.stateCells * atPoint };
}

/** One kernel, unless the system is large. Each then makes some of the states. */
export function stagePrograms(blueprint: Blueprint, options: StageOptions): Program[] {
  const largest = LARGEST_KERNEL[options.family];
  return grouped(
    [...blueprint.system.states.keys()],
    [(group) => group.length, largest.states],
    [(group) => fusedIn(blueprint, group).length, largest.derivatives],
  ).map((states) => programFor(blueprint, states, options));
}
