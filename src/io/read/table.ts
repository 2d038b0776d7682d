/** Delimited text, as spreadsheets and scripts write it, to rows of cells and their numbers. */
import Papa from 'papaparse';
import { InputError } from '../../errors.js';
import { quote } from '../../language/suggest.js';
import { plainCharacters } from '../../language/tokens.js';

export const DELIMITERS = { tab: '\t', semicolon: ';', bar: '|', comma: ',', space: ' ' } as const;
export const DECIMALS = ['point', 'comma'] as const;

export interface Dialect {
  readonly delimiter?: keyof typeof DELIMITERS;
  readonly decimal?: (typeof DECIMALS)[number];
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const GROUPED = {
  point: /^[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d*)?$/,
};
/** Rows at the end of the file, past any title, from which the delimiter is told. */
const SAMPLE_ROWS = 50;
const TALLEST_CELL = 100;

/** Typeset minus signs, Fortran's exponent, and thousands set off by a space or an apostrophe. */
const plain = (cell: string): string =>
  cell
    .replace(/[−–]/g, '-')
    .replace(/(?<=[\d.])d(?=[-+]?\d)/i, 'e')
    .replace(/(?<=\d)[ '’](?=\d{3}(?!\d))/g, '');

/** What a spreadsheet shows in place of a number, in any language: #DIV/0!, #WERT!, #N/A. */
const ERROR_CELL = /^ *#(?:[\p{Lu}\d/¡¿]+[!?]|N\/[ABD]|NV\b|#+(?=[,;\t]))/u;

/** Whether a cell is a number in any dialect, or stands for a missing one. */
export const looksNumeric = (cell: string): boolean =>
  /^[-+]?(?:[.,]?\d[\d.,]*(?:e[-+]?\d+)?|nan|inf|n\/?a|null)$/i.test(plain(cell)) ||
  ERROR_CELL.test(cell);

const isComment = (line: string): boolean => /^ *(#|%|```)/.test(line) && !ERROR_CELL.test(line);

/** A line break in a quoted cell is moved to the end of its row, so that line numbers hold. */
function linesOf(text: string): string[] {
  const lines = plainCharacters(text).split('\n');
  for (let k = 0; k < lines.length; k++) {
    if (
      !/(^|[,;\t])"[^"]*$/.test(lines[k]) ||
      lines[k].split('"').length % 2 === 1 ||
      isComment(lines[k])
    )
      continue;
    const count =
      1 +
      lines.slice(k + 1, k + TALLEST_CELL).findIndex((line) => line.split('"').length % 2 === 0);
    lines[k] = lines.slice(k, k + count + 1).join(' ');
    lines.fill('', k + 1, k + count + 1);
  }
  return lines;
}

function split(line: string, delimiter: string): string[] {
  if (delimiter === ' ') return line.match(/"[^"]*"|\S+/g)?.map((c) => c.replaceAll('"', '')) ?? [];
  const cells = line.includes('"')
    ? Papa.parse<string[]>(line, { delimiter }).data[0]
    : line.split(delimiter);
  return cells.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
}

/** The first delimiter that cuts most numbers out of the sample. */
function guessDelimiter(sample: readonly string[]): string {
  const candidates = Object.values(DELIMITERS);
  const scores = candidates.map(
    (delimiter) =>
      sample.filter((line) => split(line, delimiter).filter(looksNumeric).length > 1).length,
  );
  // A comma that is followed by a space parts two cells; one between digits may be a decimal.
  const spaced = sample.some((line) => /\d,\d+ +[-+]?\d+,\d/.test(line));
  const best = scores.findIndex((score) => score > 0 && 2 * score >= Math.max(...scores));
  return best < 0 ? ';' : candidates[best] === ',' && spaced ? ' ' : candidates[best];
}

export class Table {
  /** Rows that are neither blank nor comments, without the columns that are always empty. */
  readonly rows: readonly Row[];
  /** Comments, which may hold the header, as numpy.savetxt writes it. */
  readonly comments: readonly Row[];
  private readonly delimiter: string;

  constructor(
    text: string,
    private readonly file: string,
    private readonly dialect: Dialect,
  ) {
    const lines = linesOf(text);
    const declared = /^"?sep=(.)"?$/i.exec(lines[0])?.[1];
    const filled = lines.filter((line) => line.trim() && !isComment(line));
    const given = dialect.delimiter ? DELIMITERS[dialect.delimiter] : declared;
    const guess = given ?? guessDelimiter(filled.slice(-SAMPLE_ROWS));
    const isOneColumn = !given && guess === ',' && this.hasDecimalCommas(filled, lines);
    this.delimiter = isOneColumn ? ';' : guess;

    const [rows, comments]: Row[][] = [[], []];
    lines.forEach((content, k) => {
      const cells = split(
        isComment(content) ? content.replace(/^[ #%]+/, '') : content,
        this.delimiter,
      );
      while (cells.at(-1) === '') cells.pop();
      if (cells.length > 0) (isComment(content) ? comments : rows).push({ line: k + 1, cells });
    });
    const margin = rows.reduce(
      (least, { cells }) => Math.min(least, cells.findIndex(Boolean)),
      Infinity,
    );
    this.rows = rows.map(({ line, cells }) => ({
      line,
      cells: margin ? cells.slice(margin) : cells,
    }));
    this.comments = comments;
  }

  fail(reason: string, row?: Row, cell = 0): never {
    throw new InputError(reason, {
      file: this.file,
      ...(row && { line: row.line, column: cell + 1 }),
    });
  }

  /** Lines such as `0,5` are one number or two. Only a header or an option can tell. */
  private hasDecimalCommas(filled: readonly string[], lines: readonly string[]): boolean {
    if (this.dialect.decimal)
      return this.dialect.decimal === 'comma' && !filled.at(-1)?.includes('"');
    const first = filled.findIndex((line) => looksNumeric(line.trim()));
    const isPair = (line: string): boolean =>
      /^[-+]?\d+(,\d+(e[-+]?\d+)?)?$/i.test(plain(line.trim()));
    if (first < 0 || !filled.slice(first).every(isPair)) return false;
    if (first > 0) return !filled[first - 1].includes(',');
    const example = filled.find((line) => line.includes(','))!;
    return this.fail(
      `${quote(example)} may be one number or two; add a header, or give "decimal: comma" or "delimiter: comma" under "data"`,
      { line: lines.indexOf(example) + 1, cells: [] },
    );
  }

  /** One cell that only one dialect can read settles it for the file. */
  private decimalOf(rows: readonly Row[], columns: readonly number[]): (typeof DECIMALS)[number] {
    let doubtful: [Row, number] | undefined;
    for (const row of rows) {
      for (const column of columns) {
        const cell = plain(row.cells[column] ?? '');
        const mark = /[.,](?=[^.,]*$)/.exec(cell)?.[0];
        if (!mark || !looksNumeric(cell)) continue;
        if (!/^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) {
          const isRepeated = cell.indexOf(mark) !== cell.lastIndexOf(mark);
          return (mark === ',') !== isRepeated ? 'comma' : 'point';
        }
        if (mark === ',' || this.delimiter === ';') doubtful ??= [row, column];
      }
    }
    if (!doubtful) return 'point';
    const cell = quote(doubtful[0].cells[doubtful[1]]);
    const advice = 'give "decimal: comma" or "decimal: point" under "data"';
    return this.fail(`${cell} may have decimals or thousands; ${advice}`, ...doubtful);
  }

  /** The numbers in some columns of some rows, row after row. */
  numbers(rows: readonly Row[], columns: readonly number[]): Float64Array {
    const decimal = this.dialect.decimal ?? this.decimalOf(rows, columns);
    const [mark, other] = decimal === 'point' ? '.,' : ',.';
    return new Float64Array(rows.length * columns.length).map((_, index) => {
      const [row, column] = [
        rows[Math.floor(index / columns.length)],
        columns[index % columns.length],
      ];
      const written = row.cells[column] || this.fail('this cell is empty', row, column);
      const cell = plain(written);
      const digits = GROUPED[decimal].test(cell) ? cell.replaceAll(other, '') : cell;
      const text = digits.replace(mark, '.');
      if (!digits.includes(other) && NUMBER.test(text) && Number.isFinite(+text)) return +text;
      const dialect =
        looksNumeric(cell) && cell.includes(other) ? ` with a decimal ${decimal}` : '';
      return this.fail(`${quote(written)} is not a finite number${dialect}`, row, column);
    });
  }
}
