/** A recurrence on the differences along an axis, run forward and then backward over every line. */
import { pointCount, type Shape, stridesOf } from '../../../discrete/grid.js';
import type { RecursiveOperator } from '../../../linalg/recursive-operator.js';
import type { Arena } from './arena.js';
import {
  type Address,
  Assembler,
  BYTES,
  type Code,
  fixedAddress,
  integer,
  type Local,
  pair,
} from './assembler.js';

/** Nodes of a line in one turn of a loop. More would not share the cache where rows are 4 KiB apart. */
const STEPS = 4;
/** Far enough above the subnormal numbers that a few steps do not reach them. */
const TINY = 1e-290;

/** A pair of lines, and what its recurrence carries: the last value, and then the latest w, newest first. */
interface Track {
  readonly carried: readonly Local[];
  load(at: Address): Code;
  store(at: Address, value: Code): Code;
}

const carriedCount = ({ recurrence: { feedback, taps } }: RecursiveOperator): number =>
  1 + Math.max(feedback.length, taps.length - 1);

/** The lengths of the arrays that the sweeps take from an arena. */
export const sweepsRoom = (form: RecursiveOperator, shape: Shape, axis: number): number[] => [
  form.recurrence.feedback.length,
  form.recurrence.taps.length,
  form.recurrence.taps.length,
  carriedCount(form) * stridesOf(shape)[axis],
];

class SweepWriter {
  readonly assembler = new Assembler(2);
  private readonly points: number;
  /** In bytes, from node to node of a line. */
  private readonly step: number;
  private readonly feedback: Code[];
  private readonly taps: Record<'forward' | 'backward', Code[]>;

  constructor(
    private readonly form: RecursiveOperator,
    private readonly shape: Shape,
    private readonly axis: number,
    private readonly arena: Arena,
  ) {
    const { feedback, taps } = form.recurrence;
    const table = (values: Float64Array): Code[] => {
      const address = arena.put(values);
      return Array.from(values, (_, k) => pair.broadcast(fixedAddress(address + k * BYTES)));
    };
    this.points = shape[axis];
    this.step = BYTES * stridesOf(shape)[axis];
    this.feedback = table(feedback);
    // A sweep takes each value less the one that it has just left, which is −δ going backward.
    this.taps = {
      forward: table(taps.map((tap) => -form.parity * tap)),
      backward: table(taps.map((tap) => -tap)),
    };
  }

  private newCarried(): Local[] {
    return Array.from({ length: carriedCount(this.form) }, () => this.assembler.pair());
  }

  /**
   * Where the data are constant, w decays to the subnormal numbers, on which arithmetic is very slow.
   * With a feedback of a half or more, rounding can keep it there for good, so it is set to 0 before.
   */
  private flushed(w: Code): Code {
    const gain = this.form.recurrence.feedback.reduce((sum, factor) => sum + Math.abs(factor), 0);
    return gain < 0.5 ? w : pair.andNot(w, pair.less(pair.abs(w), pair.of(TINY)));
  }

  /** The source, at the node where a sweep begins on the line at `start`. */
  private firstNode(start: Code, isForward: boolean): Address {
    const [source] = this.assembler.parameters;
    return [integer.add(source, start), isForward ? 0 : (this.points - 1) * this.step];
  }

  /** Takes the tracks over `steps` nodes, of which the lowest is at `place`. Forward sets the result, and backward adds to it. */
  private advance(tracks: readonly Track[], place: Code, steps: number, isForward: boolean): Code {
    const { assembler, feedback } = this;
    const taps = this.taps[isForward ? 'forward' : 'backward'];
    const [source, out] = assembler.parameters.map((array) => integer.add(array, place));
    // Loads go first: a store holds up a later load whose address differs by a multiple of 4 KiB.
    const [loads, rest]: Code[][] = [[], []];
    const named = (list: Code[], value: Code): Code => {
      const local = assembler.pair();
      list.push(local.set(value));
      return local.get;
    };
    for (const { carried, load, store } of tracks) {
      const [before, ...w] = carried.map(({ get }) => get);
      let last = before;
      for (let k = 0; k < steps; k++) {
        const offset = (isForward ? k : steps - 1 - k) * this.step;
        const value = named(loads, load([source, offset]));
        // The newest w comes last, so that the rest of the sum need not wait for it.
        const fed = feedback.reduceRight(
          (sum, factor, j) => pair.subtract(sum, pair.multiply(factor, w[j])),
          pair.subtract(value, last),
        );
        w.unshift(named(rest, fed));
        const half = taps
          .map((tap, j) => pair.multiply(tap, w[j]))
          .reduceRight((a, b) => pair.add(a, b));
        const result = isForward ? half : pair.add(half, named(loads, load([out, offset])));
        rest.push(store([out, offset], named(rest, result)));
        last = value;
      }
      rest.push(
        carried.map((local, j) => local.set(j === 0 ? last : this.flushed(w[j - 1]))).reverse(),
      );
    }
    return [loads, rest];
  }

  /** Covers a line by blocks of `steps` nodes, and a shorter one at the end. `block` gets its lowest node's distance. */
  private march(
    isForward: boolean,
    steps: number,
    block: (distance: Code, steps: number) => Code,
  ): Code {
    const { points, step } = this;
    const left = points % steps;
    const [from, by] = isForward ? [0, steps] : [points - steps, -steps];
    return [
      this.assembler.repeat((points - left) / steps, from * step, by * step, (distance) =>
        block(distance, steps),
      ),
      left > 0 ? block(integer.of(isForward ? (points - left) * step : 0), left) : [],
    ];
  }

  /** For lines that lie along memory. Several pairs go together, since each step waits for the last. */
  alongMemory(): Code {
    const { assembler, points } = this;
    const lines = pointCount(this.shape) / points;
    const pairs = lines >= 4 && carriedCount(this.form) <= 4 ? 2 : 1;
    // A single line is paired with itself.
    const [width, gap] = lines === 1 ? [1, 0] : [2 * pairs, points * BYTES];
    const tracks = Array.from({ length: pairs }, (_, k): Track => {
      const on = ([pointer, offset]: Address, lane: number): Address => [
        pointer,
        offset + (2 * k + lane) * gap,
      ];
      return {
        carried: this.newCarried(),
        load: (at) => pair.gather(on(at, 0), on(at, 1)),
        store: (at, value) => [0, 1].map((lane) => pair.storeLane(on(at, lane), value, lane)),
      };
    });
    const start = assembler.integer();
    const sweep = (isForward: boolean): Code => [
      tracks.map(({ carried, load }) =>
        carried.map((local, j) =>
          local.set(j === 0 ? load(this.firstNode(start.get, isForward)) : pair.of(0)),
        ),
      ),
      this.march(isForward, STEPS / pairs, (distance, steps) =>
        this.advance(tracks, integer.add(start.get, distance), steps, isForward),
      ),
    ];
    // The last group steps back to end on the last line.
    const latest = integer.of((lines - width) * gap);
    return assembler.repeat(Math.ceil(lines / width), 0, width * points * BYTES, (next) => [
      start.set(integer.select(next, latest, integer.less(next, latest))),
      [true, false].map(sweep),
    ]);
  }

  /** For lines that lie side by side. All take a few steps in turn, so that memory is read in order. */
  acrossMemory(): Code {
    const { assembler, points, step } = this;
    const [lines, carried] = [stridesOf(this.shape)[this.axis], this.newCarried()];
    const waiting = this.arena.take(carried.length * lines).byteOffset;
    const slot = (line: Code, j: number): Address => [line, waiting + j * step];
    const sweep = (start: Code, isForward: boolean): Code => [
      assembler.overPairs(lines, (line, { load, store }) => {
        const first = load(this.firstNode(integer.add(start, line), isForward));
        return carried.map((_, j) => store(slot(line, j), j === 0 ? first : pair.of(0)));
      }),
      this.march(isForward, STEPS, (distance, steps) =>
        assembler.overPairs(lines, (line, { load, store }) => {
          const place = integer.add(integer.add(start, distance), line);
          return [
            carried.map((local, j) => local.set(load(slot(line, j)))),
            this.advance([{ carried, load, store }], place, steps, isForward),
            carried.map((local, j) => store(slot(line, j), local.get)),
          ];
        }),
      ),
    ];
    const planes = pointCount(this.shape) / (points * lines);
    return assembler.repeat(planes, 0, points * step, (start) =>
      [true, false].map((isForward) => sweep(start, isForward)),
    );
  }
}

/** A function of the addresses of the source and the result. */
export function sweeps(
  form: RecursiveOperator,
  shape: Shape,
  axis: number,
  arena: Arena,
): (source: number, out: number) => void {
  const writer = new SweepWriter(form, shape, axis, arena);
  const body = axis === 0 ? writer.alongMemory() : writer.acrossMemory();
  return writer.assembler.instantiate(body, arena.memory);
}
