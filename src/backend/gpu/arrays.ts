/** The passes that store an expression: at every cell, or at the nodes near the ends of an axis. */
import cellsSource from '../../../shaders/cells.wgsl?raw';
import endsSource from '../../../shaders/ends.wgsl?raw';
import { pointCount, triple } from '../../discrete/grid.js';
import { isPointPass, levelOf, type PointPass } from '../../discrete/passes.js';
import type { Ends } from '../../language/expression.js';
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

function endsProgram(
  blueprint: Blueprint,
  passes: readonly PointPass[],
  { axis, depth }: Ends,
): Program {
  const { layout } = blueprint;
  const { statements, results } = pointCode(
    blueprint,
    passes.map(({ of }) => of),
    undefined,
    (array, index) => `${array}_at(${index})`,
  );
  const stores = passes.map(
    (pass, k) => `derived[${4 * layout.arrayOffsets.get(pass)!} + index] = ${results[k]}.x;`,
  );
  const size = triple((k) => (k === axis ? Math.min(2 * depth, layout.shape[k]) : layout.shape[k]));
  const code = shader(blueprint, [endsSource], {
    ...{ axis, depth, size },
    body: [statements, ...stores].join('\n'),
  });
  return { code, workgroups: Math.ceil(pointCount(size) / 64) };
}

/** One program for the passes of each level that cover the same nodes. */
export function arrayPrograms(blueprint: Blueprint): (Program & { readonly level: number })[] {
  const groups = new Map<string, PointPass[]>();
  for (const pass of blueprint.system.passes.filter(isPointPass)) {
    const key = `${levelOf(pass)} ${pass.ends?.axis} ${pass.ends?.depth}`;
    groups.set(key, [...(groups.get(key) ?? []), pass]);
  }
  return [...groups.values()].map((passes) => {
    const { ends } = passes[0];
    return {
      ...(ends ? endsProgram(blueprint, passes, ends) : cellsProgram(blueprint, passes)),
      level: levelOf(passes[0]),
    };
  });
}
