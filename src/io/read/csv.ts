/** A CSV file as an array: columns under a header, with or without coordinates, or a bare matrix. */
import { quote, unknown } from '../../language/suggest.js';
import { normalName } from '../../language/tokens.js';
import type { DataArray } from '../../model/data.js';
import { type Dialect, looksNumeric, type Row, Table } from './table.js';

export interface CsvRequest extends Dialect {
  readonly file: string;
  /** The names of the domain's axes. */
  readonly axes: readonly string[];
  /** The name of the data, which is also the column to look for unless `column` is given. */
  readonly name: string;
  readonly column?: string;
}

const withoutUnit = (cell: string): string => normalName(cell.split(/[([]/)[0].trim() || cell);

/** `X (m)` and `x [m]` are both `x`. */
const labelOf = (cell: string): string => withoutUnit(cell).toLowerCase();

/** The letter case counts only where it tells two columns apart, as an axis `S` from a field `s`. */
function axisColumn({ cells }: Row, axis: string): number {
  const exact = cells.map(withoutUnit).indexOf(axis);
  return exact >= 0 ? exact : cells.map(labelOf).indexOf(axis.toLowerCase());
}

const counting = (length: number): number[] => Array.from({ length }, (_, k) => k);

/** Rows of coordinates and a value, in any order, that fill a grid. */
function fromPoints(table: Table, rows: readonly Row[], columns: readonly number[]): DataArray {
  const numbers = table.numbers(rows, columns);
  const at = (row: number, column: number): number => numbers[row * columns.length + column];
  const coordinates = counting(columns.length - 1).map((axis) =>
    Float64Array.from(new Set(rows.map((_, row) => at(row, axis)))).sort(),
  );
  const shape = coordinates.map(({ length }) => length);
  const count = shape.reduce((a, b) => a * b);
  if (count > rows.length) {
    table.fail(
      `the points do not fill a grid: ${shape.join('×')} positions, but ${rows.length} rows`,
    );
  }
  const indices = coordinates.map((list) => new Map(Array.from(list, (x, k) => [x, k])));
  const [values, lines] = [new Float64Array(count), new Uint32Array(count)];
  rows.forEach((row, k) => {
    const index = indices.reduceRight(
      (sum, of, axis) => sum * shape[axis] + of.get(at(k, axis))!,
      0,
    );
    if (lines[index]) table.fail(`this point stands on line ${lines[index]} too`, row);
    [values[index], lines[index]] = [at(k, shape.length), row.line];
  });
  return { shape, values, coordinates };
}

function valueColumn(table: Table, header: Row, others: number[], request: CsvRequest): number {
  const wanted = request.column ?? request.name;
  const exact = others.filter((k) => header.cells[k] === wanted);
  const alike = others.filter((k) => labelOf(header.cells[k]) === labelOf(wanted));
  const found = exact.length > 0 ? exact : alike;
  if (found.length > 1) table.fail(`two columns are named ${quote(wanted)}`, header, found[1]);
  if (found.length === 1) return found[0];
  if (!request.column && others.length === 1) return others[0];
  const names = others.slice(0, 20).map((k) => header.cells[k]);
  const advice = request.column ? '' : '. Name one as "column" under "data"';
  return table.fail(unknown('column', wanted, names) + advice, header);
}

function fromColumns(
  table: Table,
  header: Row,
  rows: readonly Row[],
  request: CsvRequest,
): DataArray {
  const labels = header.cells.map(labelOf);
  const along = request.axes.map((axis) => axisColumn(header, axis));
  const others = counting(labels.length).filter((k) => labels[k] && !along.includes(k));
  const column = valueColumn(table, header, others, request);
  if (along.every((k) => k >= 0)) return fromPoints(table, rows, [...along, column]);
  if (request.axes.length === 1 && others.length === 1)
    return fromColumn(table, rows, column, request.axes[0]);
  // Spreading the values evenly would be wrong if another column holds their positions.
  return table.fail(`the header needs a column for each axis: ${request.axes.join(', ')}`, header);
}

/** Without positions, a blank line among the values may be a missing value. */
function fromColumn(table: Table, rows: readonly Row[], column: number, axis: string): DataArray {
  const gaps = rows.slice(1).map(({ line }, k) => line - rows[k].line);
  const uneven = gaps.findIndex((gap) => gap !== gaps[0]);
  if (uneven >= 0) {
    const row = rows[gaps[uneven] > gaps[0] ? uneven + 1 : 1];
    table.fail(
      `a value may be missing above this one; remove the gap, or add a column ${axis}`,
      row,
    );
  }
  return { shape: [rows.length], values: table.numbers(rows, [column]) };
}

function fromMatrix(table: Table, rows: readonly Row[], { axes }: CsvRequest): DataArray {
  const width = rows[0].cells.length;
  const ragged = rows.find(({ cells }) => cells.length !== width);
  if (ragged)
    table.fail(`this row has ${ragged.cells.length} cells, and the first ${width}`, ragged);
  if (axes.length === 1 && width === 1) return fromColumn(table, rows, 0, axes[0]);
  const values = table.numbers(rows, counting(width));
  if (axes.length === 1 && rows.length === 1) return { shape: [width], values };
  if (axes.length === 1 && width === 2) return fromPoints(table, rows, [0, 1]);
  const distinct = (column: number): number => new Set(rows.map(({ cells }) => cells[column])).size;
  const mayBePoints = width === 3 && rows.length > 3 && distinct(0) * distinct(1) === rows.length;
  if (axes.length === 2 && !mayBePoints) return { shape: [width, rows.length], values };
  const header = [...axes, 'value'].join(',');
  return table.fail(`the columns' meaning is not clear; add a header such as ${header}`, rows[0]);
}

/** A row of words above a matrix wider than this only numbers its columns. */
const WIDEST_TABLE = 4;
const MOST_TITLE_ROWS = 100;

export function readCsv(text: string, request: CsvRequest): DataArray {
  const table = new Table(text, request.file, request);
  const namesAxes = (row: Row): boolean => request.axes.every((axis) => axisColumn(row, axis) >= 0);
  const named = table.rows.slice(0, MOST_TITLE_ROWS).findIndex(namesAxes);
  const lastWidth = table.rows.at(-1)?.cells.length;
  // A title may hold a number, but a row of data is never dropped as one.
  const isData = ({ cells }: Row): boolean => {
    const numbers = cells.filter(looksNumeric).length;
    const isMostlyNumbers = 2 * numbers >= cells.filter(Boolean).length;
    return numbers > 0 && (named >= 0 || cells.length === lastWidth || isMostlyNumbers);
  };
  const first = table.rows.findIndex((row, k) => k > named && isData(row));
  if (first < 0) table.fail('the file has no rows of numbers');
  const rows = table.rows.slice(first);
  const above = table.rows[first - 1] as Row | undefined;
  const commented = table.comments.findLast((row) => row.line < rows[0].line && namesAxes(row));
  const isLabelled =
    above?.cells.length === rows[0].cells.length &&
    (request.axes.length === 1 || request.column || above.cells.length <= WIDEST_TABLE);
  const header = table.rows[named] ?? commented ?? (isLabelled ? above : undefined);
  if (!header) {
    if (request.column) table.fail(`there is no header with the column ${quote(request.column)}`);
    return fromMatrix(table, rows, request);
  }
  const width = header.cells.length;
  const wide = rows.find(({ cells }) => cells.length > width);
  if (wide)
    table.fail(`this row has ${wide.cells.length} cells, and the header ${width}`, wide, width);
  return fromColumns(table, header, rows, request);
}
