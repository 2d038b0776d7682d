/** The passes that store an expression: at every cell, or at the nodes near the ends of an axis. */
import cellsSource from '../../../shaders/cells.wgsl?raw';
import endsSource from '../../../shaders/ends.wgsl?raw';
import { pointCount, triple } from '../../discrete/grid.js';
import { isPointPass, levelOf, type PointPass } from '../../discrete/passes.js';
import { groupedBy } from '../../linalg/groups.js';
import type { Family } from '../backend.js';
import { roundUp } from './layout.js';
import { type Blueprint, cellCode, pointCode, type Program, shader } from './wgsl.js';

function cellsProgram(blueprint: Blueprint, passes: readonly PointPass[]): Program {
  const { statements, results } = cellCode(
    blueprint,
    passes.map(({ of }) => of),
  );
  const stores = passes.map(
    (pass, k) =>
      `derived[${blueprint.layout.arrayOffsets.get(pass)} + index] = select(vec4f(), ${results[k]}, isPoint);`,
  );
  const code = shader(blueprint, [cellsSource], { body: [statements, ...stores].join('\n') });
  return { code, workgroups: Math.ceil(blueprint.layout.stateCells / 64) };
}

const nodesKey = ({ ends }: PointPass): string => `${ends?.axis} ${ends?.depth}`;

/** The passes that cover the same nodes share their threads. */
function endsProgram(blueprint: Blueprint, all: readonly PointPass[]): Program {
  const { shape, arrayOffsets } = blueprint.layout;
  let first = 0;
  const parts = groupedBy(all, nodesKey).map((passes) => {
    const { axis, depth } = passes[0].ends!;
    const { statements, results } = pointCode(
      blueprint,
      passes.map(({ of }) => of),
      undefined,
      (array, index) => `${array}_at(${index})`,
    );
    const stores = passes.map(
      (pass, k) => `derived[${4 * arrayOffsets.get(pass)!} + index] = ${results[k]}.x;`,
    );
    const size = triple((k) => (k === axis ? Math.min(2 * depth, shape[k]) : shape[k]));
    const number = `thread - ${first}`;
    first += roundUp(pointCount(size), 64);
    return `if (${number} < ${pointCount(size)}) {
      let node = end_node(${number}, ${axis}, ${depth}, vec3u(${size}));
      let index = point_index(node);
      ${[statements, ...stores].join('\n')}
    }`;
  });
  const code = shader(blueprint, [endsSource], { body: parts.join('\n') });
  return { code, workgroups: first / 64 };
}

/** For each level, one program for the cells and one for the ends. llvmpipe would run every axis's code for each end, so `blocked` keeps those apart. */
export function arrayPrograms(
  blueprint: Blueprint,
  family: Family,
): (Program & { readonly level: number })[] {
  const keyOf = (pass: PointPass): string =>
    `${levelOf(pass)} ${family === 'tiled' ? Boolean(pass.ends) : nodesKey(pass)}`;
  return groupedBy(blueprint.system.passes.filter(isPointPass), keyOf).map((passes) => ({
    ...(passes[0].ends ? endsProgram : cellsProgram)(blueprint, passes),
    level: levelOf(passes[0]),
  }));
}
