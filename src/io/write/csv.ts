/** CSV with one header and one row a node inside the domain. It has no comments, which many readers would trip on. */
import { Draft } from '../files.js';
import { nodeAt } from './grid.js';
import { besideCoordinates, type Format, freeName } from './writer.js';

export type Cell = string | number | undefined;

const ROWS_A_WRITE = 4096;

/** A spreadsheet would run text that starts as a formula does, so that gets a leading quote. */
function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const inert = /^[=+\-@\t\r]/.test(cell) && !Number.isFinite(Number(cell)) ? `'${cell}` : cell;
  return /[",\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvLine = (cells: readonly Cell[]): string => `${cells.map(cellText).join(',')}\n`;

export const csv: Format = (path, { axes, depth, series, precision }) => {
  let file: Draft | undefined;
  // Nine digits tell any two float32 numbers apart.
  const rounded = (value: number): number => (precision === 'f32' ? +value.toPrecision(9) : value);
  return {
    add({ index, time, fields }) {
      const leading = series === 'mode' ? { mode: index } : time === undefined ? {} : { t: time };
      const along = axes.map(({ name }) => name);
      const coordinates = time === undefined ? along : ['t', ...along];
      const names = [...along, ...besideCoordinates(Object.keys(fields), coordinates)];
      const first = Object.keys(leading).map((name) => freeName(name, names));
      file ??= new Draft(path).write(csvLine([...first, ...names]));
      const [start, columns] = [Object.values(leading), Object.values(fields)];
      let [text, rows] = ['', 0];
      for (let point = 0; point < columns[0].length; point++) {
        if (depth && depth[point] < 0) continue;
        text += csvLine([
          ...start,
          ...nodeAt(axes, point),
          ...columns.map((values) => rounded(values[point])),
        ]);
        if (++rows % ROWS_A_WRITE > 0) continue;
        file.write(text);
        text = '';
      }
      file.write(text);
    },
    finish() {
      file!.commit();
      return path;
    },
    discard: () => file?.discard(),
  };
};
