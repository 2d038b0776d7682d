/** The passes that sum an array. */
import totalSource from '../../../shaders/total.wgsl?raw';
import { levelOf } from '../../discrete/passes.js';
import { LEAST_GAP } from '../totals.js';
import { groupsOfTotal } from './layout.js';
import { type Blueprint, float, placeOfArray, type Program, shader } from './wgsl.js';

/** For the totals of each level, one program, or two if the grid is too large for one workgroup. */
export function totalPrograms(blueprint: Blueprint): (Program & { readonly level: number })[] {
  const { system, layout } = blueprint;
  const totals = system.passes.filter(({ kind }) => kind === 'total');
  const groups = groupsOfTotal(layout.stateCells);
  return [...new Set(totals.map(levelOf))].flatMap((level) => {
    const own = totals.filter((pass) => levelOf(pass) === level);
    const program = (isFirst: boolean): Program & { level: number } => {
      const places = own.map((pass) => {
        const { offset } = placeOfArray(blueprint, pass);
        return `vec2u(${isFirst ? placeOfArray(blueprint, pass.of).offset : offset + 2}, ${offset})`;
      });
      const workgroups = own.length * (isFirst ? groups : 1);
      const code = shader(blueprint, [totalSource], {
        ...{ places, workgroups, leastGap: float(LEAST_GAP) },
        ...(isFirst ? { groups, count: layout.stateCells } : { groups: 1, count: groups }),
      });
      return { code, level, workgroups };
    };
    return groups > 1 ? [program(true), program(false)] : [program(true)];
  });
}
