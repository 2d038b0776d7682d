/** Code for the fused derivatives where no stencil gives them: a loop over the table of their rows. */
import rowsSource from '../../../../shaders/stage-rows.wgsl?raw';
import { stridesOf } from '../../../discrete/grid.js';
import type { Placed } from '../layout.js';
import { LEADING_COLUMNS } from '../row-table.js';
import { type Blueprint, fill } from '../wgsl.js';
import { ownOf, type Sweep } from './sweeps.js';

/** Sets the derivatives of some sweeps along one axis: near its ends, or everywhere if they are not unrolled. */
export function rowsCode({ layout }: Blueprint, sweeps: readonly Sweep[]): string {
  const [{ axis, isUnrolled }] = sweeps;
  const table = layout.rowTables[axis]!;
  const { nodes, columnCells, operators, head, tail } = table;
  const loads = new Set<string>();
  const weight = (base: string, column: number, { derivative }: Placed): string => {
    const lane = operators.indexOf(derivative.operator) * nodes;
    const cell = column * columnCells + (lane >> 2);
    loads.add(`let ${base}${cell} = tables[${base} + ${cell}];`);
    return nodes === 1 ? `${base}${cell}.${'xyzw'[lane & 3]}` : `${base}${cell}`;
  };
  const withLoads = (statements: readonly string[]): string => {
    const code = [...loads, ...statements].join('\n');
    loads.clear();
    return code;
  };
  const reference = ({ source }: Sweep): string => `${ownOf(source)}${axis === 0 ? '.x' : ''}`;
  // Slopes lie as `line_number` in boundary.wgsl counts the lines.
  const line = [
    'cell.z * CELLS.y + cell.y',
    'cell.z * CELLS.x + cell.x',
    'cell.y * CELLS.x + cell.x',
  ][axis];
  const slopeAt = (offset: number): string =>
    axis === 0
      ? `derived[${offset} + (${line}) / 4][(${line}) % 4]`
      : `derived[${offset} + ${line}]`;

  const starts = withLoads(
    sweeps.flatMap((sweep) =>
      sweep.members.map(({ name, placed }) => {
        const { head, tail } = placed.derivative.operator;
        const hasSums = [...head, ...tail].some(({ sum }) => sum !== 0);
        const terms = [
          ...(hasSums ? [`${weight('leading', 0, placed)} * ${reference(sweep)}`] : []),
          ...placed.slopes.flatMap((slope, side) =>
            slope < 0
              ? []
              : `${weight('leading', 1 + side, placed)} * ${slopeAt(layout.slopeOffsets[slope])}`,
          ),
        ];
        return `${name} = ${terms.join(' + ') || 'vec4f()'};`;
      }),
    ),
  );
  const sums = withLoads(
    sweeps.flatMap((sweep) => {
      const { array, offset } = sweep.source;
      const values = nodes === 1 ? [sweep.name] : [...'xyzw'].map((k) => `${sweep.name}.${k}`);
      return [
        `let ${sweep.name} = ${array}[at + ${offset}] - ${reference(sweep)};`,
        ...sweep.members.map(({ name, placed }) => {
          const terms = values.map((value, k) => `${weight('columns', k, placed)} * ${value}`);
          return `${name} += ${terms.join(' + ')};`;
        }),
      ];
    }),
  );
  return fill(rowsSource, {
    ...{ axis, head, tail, starts, sums },
    isWanted: isUnrolled ? `cell[${axis}] - ${head} >= ${tail - head}` : 'true',
    positions: table.positions,
    periodic: table.periodic,
    back: table.back,
    span: `${table.span}u`,
    offset: table.offset,
    slotCells: table.slotCells,
    leadingCells: LEADING_COLUMNS * columnCells,
    stepCells: nodes * columnCells,
    stride: stridesOf(layout.cells)[axis],
  });
}
