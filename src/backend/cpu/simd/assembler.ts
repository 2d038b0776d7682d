/**
 * Writes WebAssembly functions on pairs of float64 numbers and on 32-bit integers. The encodings are
 * those of the WebAssembly Core Specification 2.0, chapter 5.
 */

/** Bytes, nested as they were put together. An expression leaves its value on the stack. */
export type Code = readonly (number | Code)[];

/** A place in memory: a byte address known at run time, plus a constant that is not negative. */
export type Address = readonly [pointer: Code, offset: number];

export interface Local {
  readonly get: Code;
  set(value: Code): Code;
}

/** Of a float64. */
export const BYTES = 8;

const [I32, V128, END] = [0x7f, 0x7b, 0x0b];

const unsigned = (value: number): Code =>
  value < 128 ? [value] : [128 + (value % 128), unsigned(Math.floor(value / 128))];

const signed = (value: number): Code =>
  value >= -64 && value < 64 ? [value & 127] : [128 | (value & 127), signed(value >> 7)];

const operation =
  (...opcode: Code) =>
  (...operands: Code[]): Code => [operands, opcode];
const vector = (opcode: number): ReturnType<typeof operation> => operation(0xfd, unsigned(opcode));

/** No alignment is promised. */
const access = (opcode: Code, [pointer, offset]: Address, value: Code = []): Code => [
  ...[pointer, value, opcode],
  ...[0, unsigned(offset)],
];

export const integer = {
  of: (value: number): Code => [0x41, signed(value | 0)],
  load: (at: Address): Code => access([0x28], at),
  add: operation(0x6a),
  subtract: operation(0x6b),
  multiply: operation(0x6c),
  less: operation(0x48),
  /** The first operand if the third is not 0, and otherwise the second. */
  select: operation(0x1b),
};

export const fixedAddress = (offset: number): Address => [integer.of(0), offset];

export const pair = {
  of: (low: number, high = low): Code => {
    const bytes = new DataView(new ArrayBuffer(2 * BYTES));
    [low, high].forEach((value, lane) => bytes.setFloat64(lane * BYTES, value, true));
    return [0xfd, 12, ...new Uint8Array(bytes.buffer)];
  },
  ofInteger: (value: Code): Code => vector(20)([value, 0xb7]),
  /** Two neighbours in memory. */
  load: (at: Address): Code => access([0xfd, 0], at),
  store: (at: Address, value: Code): Code => access([0xfd, 11], at, value),
  /** One number, twice. */
  broadcast: (at: Address): Code => access([0xfd, 10], at),
  gather: (low: Address, high: Address): Code => [access([0xfd, 87], high, pair.broadcast(low)), 1],
  storeLane: (at: Address, value: Code, lane: number): Code => [
    access([0xfd, 91], at, value),
    lane,
  ],
  /** Comparisons give a mask, for `and` and `andNot`. */
  less: vector(73),
  and: vector(78),
  andNot: vector(79),
  abs: vector(236),
  negate: vector(237),
  sqrt: vector(239),
  add: vector(240),
  subtract: vector(241),
  multiply: vector(242),
  divide: vector(243),
  /** As in JavaScript, these two keep a NaN. */
  min: vector(244),
  max: vector(245),
};

/** Four 32-bit words, which a local for a pair can hold too. */
export const quad = {
  of: (...words: number[]): Code => [
    0xfd,
    12,
    ...words.map((word) => [0, 8, 16, 24].map((bits) => (word >>> bits) & 255)),
  ],
  broadcast: vector(17),
  /** Words by their numbers, which run on from the first operand's to the second's. */
  pick: (a: Code, b: Code, words: readonly number[]): Code => [
    vector(13)(a, b),
    words.map((word) => [0, 1, 2, 3].map((byte) => 4 * word + byte)),
  ],
  or: vector(80),
  xor: vector(81),
  /** The second operand of a shift is one integer. */
  shiftLeft: vector(171),
  shiftRight: vector(173),
  add: vector(174),
  subtract: vector(177),
  toFloats: vector(250),
  /** The first two words as a pair, if they are float32 numbers or if they are integers. */
  pairOfFloats: vector(95),
  pairOfIntegers: vector(254),
};

/** How a loop reads and writes consecutive numbers: two at a time, or an odd one at the end. */
export interface Lanes {
  readonly count: number;
  load(at: Address): Code;
  store(at: Address, value: Code): Code;
}

const BOTH: Lanes = { count: 2, load: pair.load, store: pair.store };
const FIRST: Lanes = {
  count: 1,
  load: pair.broadcast,
  store: (at, value) => pair.storeLane(at, value, 0),
};

const flat = (code: Code): number[] => (code as unknown[]).flat(Infinity) as number[];
const sized = (code: Code): Code => {
  const bytes = flat(code);
  return [unsigned(bytes.length), bytes];
};
const name = (text: string): Code => sized([...text].map((letter) => letter.charCodeAt(0)));

/** One function of some integers. */
export class Assembler {
  private readonly types: number[] = [];
  readonly parameters: Code[];

  constructor(parameterCount: number) {
    this.parameters = Array.from({ length: parameterCount }, (_, k) => [0x20, unsigned(k)]);
  }

  private local(type: number): Local {
    const index = unsigned(this.parameters.length + this.types.push(type) - 1);
    return { get: [0x20, index], set: (value) => [value, 0x21, index] };
  }

  integer(): Local {
    return this.local(I32);
  }

  pair(): Local {
    return this.local(V128);
  }

  /** Runs `body` so many times, with an integer that starts at `from` and grows by `step`. */
  repeat(times: number, from: number, step: number, body: (counter: Code) => Code): Code {
    if (times <= 0) return [];
    const counter = this.integer();
    const next = counter.set(integer.add(counter.get, integer.of(step)));
    const goesOn = integer.subtract(counter.get, integer.of(from + times * step));
    const loop = [0x03, 0x40, body(counter.get), next, goesOn, 0x0d, 0, END];
    return [counter.set(integer.of(from)), loop];
  }

  /** Runs `body` over `count` consecutive numbers. It is given their distance from the first, in bytes. */
  overPairs(count: number, body: (distance: Code, lanes: Lanes) => Code): Code {
    return [
      this.repeat(count >> 1, 0, 2 * BYTES, (distance) => body(distance, BOTH)),
      count % 2 === 1 ? body(integer.of((count - 1) * BYTES), FIRST) : [],
    ];
  }

  instantiate(body: Code, memory: WebAssembly.Memory): (...parameters: number[]) => void {
    const locals = [unsigned(this.types.length), this.types.map((type) => [1, type])];
    // Each section has one entry: the type, the memory's import, the function, its export, its code.
    const sections: [id: number, entry: Code][] = [
      [1, [0x60, sized(this.parameters.map(() => I32)), 0]],
      [2, [name('host'), name('memory'), 2, 0, 0]],
      [3, [0]],
      [7, [name('run'), 0, 0]],
      [10, sized([locals, body, END])],
    ];
    const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
    const bytes = flat([header, sections.map(([id, entry]) => [id, sized([1, entry])])]);
    const module = new WebAssembly.Module(Uint8Array.from(bytes));
    return new WebAssembly.Instance(module, { host: { memory } }).exports.run as () => void;
  }
}

/** Statements in a row, each of which names a value. */
export class Block {
  readonly statements: Code[] = [];

  constructor(private readonly assembler: Assembler) {}

  named(value: Code): Code {
    const local = this.assembler.pair();
    this.statements.push(local.set(value));
    return local.get;
  }
}
