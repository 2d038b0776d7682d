/** Sparse rows on the device, and the passes that apply them. */
import rowsSource from '../../../shaders/rows.wgsl?raw';
import sparseSource from '../../../shaders/sparse.wgsl?raw';
import type { Shape } from '../../discrete/grid.js';
import { isRowsPass, levelOf, type RowsPass } from '../../discrete/passes.js';
import type { NodeRows } from '../../linalg/node-rows.js';
import { roundUp } from './layout.js';
import { type Blueprint, placeOfArray, type Program, shader } from './wgsl.js';

/** Gathers the words of one buffer, as `sparse.wgsl` reads them. */
export class RowWords {
  private readonly parts: Uint32Array[] = [];
  private readonly places = new Map<NodeRows, number>();
  private length = 0;

  constructor(private readonly shape: Shape) {}

  private append(words: Uint32Array): number {
    this.parts.push(words);
    return (this.length += words.length) - words.length;
  }

  placeOfNumbers(numbers: Float64Array): number {
    return this.append(new Uint32Array(Float32Array.from(numbers).buffer));
  }

  /** Where the first row's head stands. */
  placeOf(rows: NodeRows): number {
    if (this.places.has(rows)) return this.places.get(rows)!;
    const { nodes, starts, columns, weights } = rows;
    const [nx] = this.shape;
    const padded = (node: number): number => Math.floor(node / nx) * roundUp(nx, 4) + (node % nx);
    const heads = 3 * nodes.length;
    const words = new Uint32Array(heads + 2 * columns.length);
    const numbers = new Float32Array(words.buffer);
    const placed = (entry: number): number => this.length + heads + 2 * entry;
    nodes.forEach((node, k) =>
      words.set([padded(node), placed(starts[k]), placed(starts[k + 1])], 3 * k),
    );
    columns.forEach((node, j) => {
      words[heads + 2 * j] = padded(node);
      numbers[heads + 2 * j + 1] = weights[j];
    });
    return this.places.set(rows, this.append(words)).get(rows)!;
  }

  all(): Uint32Array<ArrayBuffer> {
    const whole = new Uint32Array(this.length + 1);
    this.parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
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
        task = vec4u(${words.placeOf(rows)} + 3 * ${k}, ${source}, ${target}, ${rows.sum});
        isFound = true;
      }`;
    });
    const { array } = placeOfArray(blueprint, passes[0].of);
    const code = shader(blueprint, [sparseSource, rowsSource], { array, tasks: tasks.join('\n') });
    return {
      code,
      workgroups: Math.ceil(first / 64),
      level: levelOf(passes[0]),
      words: words.all(),
    };
  });
}
