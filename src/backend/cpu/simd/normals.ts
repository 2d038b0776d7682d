/** The normal numbers of `../noise.ts`, to rounding, from four counters at a time. */
import { parityOf, type Words } from '../../../linalg/threefry.js';
import { Arena } from './arena.js';
import {
  Assembler,
  Block,
  BYTES,
  type Code,
  fixedAddress,
  integer,
  pair,
  quad,
} from './assembler.js';

/** Two standard normal numbers for each of some counters, from `first` on. The next call overwrites them. */
export type Normals = (key: Words, first: number) => Float64Array;

const COUNTERS = 256;
const ROTATIONS = [13, 15, 26, 6, 17, 29, 16, 24];
/** The bits of √½ in float32. */
const ROOT_HALF = 0x3f3504f3;

const factorial = (n: number): number => (n > 0 ? n * factorial(n - 1) : 1);
/** Taylor's coefficients in x², as far as float64 feels them: of −4 artanh(x)/x up to 0.18, and of sin(x)/x up to π/4. */
const ARTANH = Array.from({ length: 10 }, (_, k) => -4 / (2 * k + 1));
const SINE = Array.from({ length: 8 }, (_, k) => (-1) ** k / factorial(2 * k + 1));

const { add, subtract, multiply, divide, sqrt } = pair;
const shifted = (words: Code, bits: number): Code =>
  bits > 0 ? quad.shiftLeft(words, integer.of(bits)) : quad.shiftRight(words, integer.of(-bits));
const all = (word: number): Code => quad.of(word, word, word, word);

/** By Estrin's scheme, whose chain of operations is shorter than Horner's. */
function polynomial(block: Block, coefficients: readonly Code[], x: Code): Code {
  if (coefficients.length === 1) return coefficients[0];
  const halved = coefficients.flatMap((low, k) => {
    const high = coefficients.at(k + 1);
    return k % 2 ? [] : [high ? add(low, multiply(high, x)) : low];
  });
  return polynomial(block, halved, block.named(multiply(x, x)));
}

function threefryCode(block: Block, key: readonly Code[], counters: Code): Code[] {
  let [x, y] = [quad.add(counters, quad.broadcast(key[0])), block.named(quad.broadcast(key[1]))];
  for (let round = 0; round < 20; round++) {
    const [bits, group] = [ROTATIONS[round % 8], (round + 1) / 4];
    x = block.named(quad.add(x, y));
    y = block.named(quad.xor(quad.or(shifted(y, bits), shifted(y, bits - 32)), x));
    if (!Number.isInteger(group)) continue;
    const second = integer.add(key[(group + 1) % 3], integer.of(group));
    x = block.named(quad.add(x, quad.broadcast(key[group % 3])));
    y = block.named(quad.add(y, quad.broadcast(second)));
  }
  return [x, y];
}

type Constant = (value: number) => Code;

/** √(−2 log(odd / 2²⁴)) for the first two words. Float32 splits each into a power of 2 and a factor near 1. */
function radiusCode(block: Block, constant: Constant, odd: Code): Code {
  const bits = block.named(quad.toFloats(odd));
  const power = block.named(shifted(quad.subtract(bits, all(ROOT_HALF)), -23));
  const factor = block.named(quad.pairOfFloats(quad.subtract(bits, shifted(power, 23))));
  const x = block.named(divide(subtract(factor, constant(1)), add(factor, constant(1))));
  const series = polynomial(block, ARTANH.map(constant), block.named(multiply(x, x)));
  const halvings = subtract(constant(24), quad.pairOfIntegers(power));
  return block.named(sqrt(add(multiply(halvings, constant(2 * Math.LN2)), multiply(x, series))));
}

/** The cosine and the sine of π(odd / 2²³ − 1), by doubling a quarter of that angle twice. */
function directionCode(block: Block, constant: Constant, odd: Code): Code[] {
  const centred = subtract(quad.pairOfIntegers(odd), constant(2 ** 23));
  const x = block.named(multiply(centred, constant(Math.PI / 2 ** 25)));
  const series = polynomial(block, SINE.map(constant), block.named(multiply(x, x)));
  let sine = block.named(multiply(x, series));
  let cosine = sqrt(subtract(constant(1), multiply(sine, sine)));
  for (let k = 0; k < 2; k++) {
    const twice = block.named(add(sine, sine));
    [cosine, sine] = [
      subtract(constant(1), multiply(twice, sine)),
      block.named(multiply(twice, cosine)),
    ];
  }
  return [cosine, sine];
}

/** Nothing if the engine has no SIMD, or no room. */
export function simdNormals(): Normals | undefined {
  const lengths = [COUNTERS, 2 * COUNTERS, 32];
  const arena = Arena.open(lengths);
  if (!arena) return undefined;
  const [words, normals, table] = lengths.map((length) => arena.take(length));
  // A constant is faster read from memory than built from the code.
  const constants: number[] = [];
  const constant: Constant = (value) => {
    if (!constants.includes(value)) constants.push(value);
    return pair.broadcast(fixedAddress(table.byteOffset + BYTES * constants.indexOf(value)));
  };
  const assembler = new Assembler(4);
  const [first, ...key] = assembler.parameters;

  // Two short loops let the processor overlap their turns.
  const draw = assembler.repeat(COUNTERS / 4, 0, 4, (counter) => {
    const block = new Block(assembler);
    const counters = quad.add(quad.broadcast(integer.add(first, counter)), quad.of(0, 1, 2, 3));
    const [x, y] = threefryCode(block, key, counters).map((own) =>
      block.named(quad.or(shifted(own, -8), all(1))),
    );
    const place = integer.multiply(counter, integer.of(BYTES));
    const stores = [0, 2].map((k) =>
      pair.store([place, words.byteOffset + BYTES * k], quad.pick(x, y, [k, k + 1, k + 4, k + 5])),
    );
    return [block.statements, stores];
  });
  const transform = assembler.repeat(COUNTERS / 2, 0, 2 * BYTES, (distance) => {
    const block = new Block(assembler);
    const [x, y] = [0, BYTES].map((offset) =>
      pair.broadcast([distance, words.byteOffset + offset]),
    );
    const radius = radiusCode(block, constant, x);
    const [a, b] = directionCode(block, constant, y).map((own) =>
      block.named(multiply(radius, own)),
    );
    const place = integer.add(distance, distance);
    const stores = [0, 2].map((k) =>
      pair.store(
        [place, normals.byteOffset + BYTES * k],
        quad.pick(a, b, [k, k + 1, k + 4, k + 5]),
      ),
    );
    return [block.statements, stores];
  });
  table.set(constants);
  const run = assembler.instantiate([draw, transform], arena.memory);
  return ([k0, k1], counter) => {
    run(counter, k0, k1, parityOf(k0, k1));
    return normals;
  };
}
