/** Sparse rows on the device, and the passes that apply them. */
import rowsSource from '../../../shaders/rows.wgsl?raw';
import sparseSource from '../../../shaders/sparse.wgsl?raw';
import type { Shape } from '../../discrete/grid.js';
import { isRowsPass, levelOf, type RowsPass } from '../../discrete/passes.js';
import type { NodeRows } from '../../linalg/node-rows.js';
import { roundUp } from './layout.js';
import { type Blueprint, fill, placeOfArray, type Program, shader } from './wgsl.js';

const WHOLE_OFFSET = 2 ** 23;

/** What a kernel that reads sparse rows starts with. */
export const SPARSE_SOURCE = fill(sparseSource, { wholeOffset: WHOLE_OFFSET });

/** Gathers the words of one buffer, as `sparse.wgsl` reads them. */
export class RowWords {
  private readonly parts: [words: Uint32Array, start: number][] = [];
  private readonly places = new Map<NodeRows, number>();
  private length = 0;

  constructor(private readonly shape: Shape) {}

  /** Each part starts a cell. */
  private append(words: Uint32Array): number {
    const start = this.length;
    this.parts.push([words, start]);
    this.length += roundUp(words.length, 4);
    return start;
  }

  placeOfNumbers(numbers: Float64Array): number {
    return this.append(new Uint32Array(Float32Array.from(numbers).buffer));
  }

  /** The cell of the first row's head. */
  placeOf(rows: NodeRows): number {
    if (this.places.has(rows)) return this.places.get(rows)!;
    const { nodes, starts, columns, weights } = rows;
    const [nx] = this.shape;
    const padded = (node: number): number =>
      WHOLE_OFFSET + Math.floor(node / nx) * roundUp(nx, 4) + (node % nx);
    const words = new Uint32Array(6 * nodes.length + 2 * columns.length);
    const numbers = new Float32Array(words.buffer);
    let word = 4 * nodes.length;
    const cell = (): number => WHOLE_OFFSET + (this.length + word) / 4;
    nodes.forEach((node, k) => {
      const [start, first] = [cell(), padded(columns[starts[k]])];
      for (let j = starts[k]; j < starts[k + 1] || word % 4 > 0; j++, word += 2) {
        const isEntry = j < starts[k + 1];
        words[word] = isEntry ? padded(columns[j]) : first;
        numbers[word + 1] = isEntry ? weights[j] : 0;
      }
      words.set([padded(node), start, cell(), first], 4 * k);
    });
    return this.places.set(rows, this.append(words.subarray(0, word)) / 4).get(rows)!;
  }

  get bytes(): number {
    return 4 * (this.length + 4);
  }

  all(): Uint32Array<ArrayBuffer> {
    const whole = new Uint32Array(this.bytes / 4);
    for (const [words, start] of this.parts) whole.set(words, start);
    return whole;
  }
}

export interface RowsProgram extends Program {
  readonly level: number;
  readonly words: Uint32Array<ArrayBuffer>;
}

/** One program for the passes of each level that read the same buffer. */
export function rowsPrograms(blueprint: Blueprint): RowsProgram[] {
  const { system, layout } = blueprint;
  const groups = new Map<string, RowsPass[]>();
  for (const pass of system.passes.filter(isRowsPass)) {
    const key = `${levelOf(pass)} ${placeOfArray(blueprint, pass.of).array}`;
    groups.set(key, [...(groups.get(key) ?? []), pass]);
  }
  return [...groups.values()].map((passes) => {
    const words = new RowWords(layout.shape);
    let first = 0;
    const tasks = passes.map((pass) => {
      const { rows } = pass;
      const [source, target] = [pass.of, pass].map(
        (own) => 4 * placeOfArray(blueprint, own).offset,
      );
      const k = `(thread - ${first})`;
      first += rows.nodes.length;
      return `if (${k} < ${rows.nodes.length}) {
        task = vec4u(${words.placeOf(rows)} + ${k}, ${source}, ${target}, ${rows.sum});
        isFound = true;
      }`;
    });
    const { array } = placeOfArray(blueprint, passes[0].of);
    const value = array === 'source' ? 'source[index / 4][index % 4]' : 'derived[index]';
    const code = shader(blueprint, [SPARSE_SOURCE, rowsSource], { value, tasks: tasks.join('\n') });
    return {
      code,
      workgroups: Math.ceil(first / 64),
      level: levelOf(passes[0]),
      words: words.all(),
    };
  });
}
