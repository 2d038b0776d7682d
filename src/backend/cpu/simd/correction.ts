/** What the rows near one end of each line add to the sweeps of a recurrence. */
import { type Shape, stridesOf, wrap } from '../../../discrete/grid.js';
import type { EndCorrection } from '../../../linalg/recursive-operator.js';
import { lineCount, lineStarts } from '../products.js';
import type { Arena } from './arena.js';
import { type Address, Assembler, BYTES, type Code, integer, pair } from './assembler.js';

/** The lengths of the arrays that a correction takes from an arena. */
export const correctionRoom = (
  { sums, count, terms }: EndCorrection,
  shape: Shape,
  axis: number,
): number[] => [
  lineCount(shape, axis) + 1,
  ...[count + 1, terms.length * (count + 2)],
  ...[sums.length, terms.length * sums.length, sums.length],
];

/** A function of the addresses of the source, the result and the two ends' slopes, which have room for an even number of lines. */
export function correction(
  { first, sums, start, count, terms }: EndCorrection,
  shape: Shape,
  axis: number,
  arena: Arena,
): (source: number, out: number, low: number, high: number) => void {
  const assembler = new Assembler(4);
  const [source, out, ...slopes] = assembler.parameters;
  /** Entry k of a table of integers, which is half as wide as one of float64 numbers. */
  const integers = (values: Int32Array): ((k: Code, further?: number) => Code) => {
    const address = arena.put(values);
    return (k, further = 0) =>
      integer.load([integer.multiply(k, integer.of(BYTES / 2)), address + (further * BYTES) / 2]);
  };
  const distances = (from: number, length: number): ReturnType<typeof integers> =>
    integers(
      new Int32Array(length).map(
        (_, k) => BYTES * stridesOf(shape)[axis] * wrap(from + k, shape[axis]),
      ),
    );
  /** Entry k of each vector. */
  const entries = (vectors: readonly Float64Array[]): ((k: Code) => Code[]) => {
    const address = arena.put(Float64Array.from(vectors.flatMap((vector) => [...vector])));
    return (k) =>
      vectors.map(({ length }, t) =>
        pair.broadcast([integer.multiply(k, integer.of(BYTES)), address + BYTES * t * length]),
      );
  };
  // An odd last line is paired with itself, and its own lane is stored last.
  const own = lineStarts(shape, axis);
  const starts = integers(
    new Int32Array(own.length + 1).map((_, k) => BYTES * (own[k] ?? own[k - 1])),
  );
  const [reads, writes] = [distances(start, count + 1), distances(first, sums.length)];
  const [rows, columns] = [terms.map(({ row }) => row), terms.map(({ column }) => column)].map(
    entries,
  );
  const sumAt = entries([sums]);

  const lines = [assembler.integer(), assembler.integer()];
  const distance = assembler.integer();
  const [last, value] = [assembler.pair(), assembler.pair()];
  const totals = terms.map(() => assembler.pair());
  const at = (array: Code, lane: number): Address => [
    integer.add(integer.add(array, lines[lane].get), distance.get),
    0,
  ];
  const load = (array: Code): Code => pair.gather(at(array, 0), at(array, 1));
  const weigh = (k: Code): Code =>
    rows(k).map((weight, t) =>
      totals[t].set(pair.add(totals[t].get, pair.multiply(weight, value.get))),
    );
  const body = assembler.repeat(Math.ceil(own.length / 2), 0, 2, (line) => [
    lines.map((local, lane) => local.set(starts(line, lane))),
    totals.map((total) => total.set(pair.of(0))),
    slopes.map((given, side) => [
      value.set(pair.load([integer.add(given, integer.multiply(line, integer.of(BYTES))), 0])),
      weigh(integer.of(side)),
    ]),
    distance.set(reads(integer.of(0))),
    last.set(load(source)),
    assembler.repeat(count, 0, 1, (k) => [
      distance.set(reads(k, 1)),
      value.set(last.get),
      last.set(load(source)),
      value.set(pair.subtract(last.get, value.get)),
      weigh(integer.add(k, integer.of(slopes.length))),
    ]),
    assembler.repeat(sums.length, 0, 1, (k) => {
      const changes = columns(k).map((weight, t) => pair.multiply(weight, totals[t].get));
      if (sums.some(Boolean)) changes.push(pair.multiply(sumAt(k)[0], load(source)));
      return [
        distance.set(writes(k)),
        value.set(changes.reduce((a, b) => pair.add(a, b), load(out))),
        [1, 0].map((lane) => pair.storeLane(at(out, lane), value.get, lane)),
      ];
    }),
  ]);
  return assembler.instantiate(body, arena.memory);
}
