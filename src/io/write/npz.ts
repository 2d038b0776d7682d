/** NumPy's `.npz`. An array is contiguous in it, so each field's frames wait on disk until the end. */
import { scalarOf } from '../../language/integrals.js';
import { joinParts } from '../../language/parts.js';
import { NUMBERS } from '../../model/space.js';
import { bytesOf, Draft } from '../files.js';
import { withPlainNames } from './complex.js';
import { type Grid, nodeAt, spaceOf } from './grid.js';
import { besideCoordinates, type Format, freeName, inPrecision } from './writer.js';
import { writeZip, type ZipEntry } from './zip.js';

function array(
  name: string,
  type: string,
  shape: readonly number[],
  data: () => Iterable<Uint8Array>,
): ZipEntry {
  const tuple = shape.map((count) => `${count},`).join(' ');
  const text = `{'descr': '<${type}', 'fortran_order': False, 'shape': (${tuple}), }`;
  const header = Buffer.alloc(64 * Math.ceil((text.length + 11) / 64), ' ');
  header.write(`\x93NUMPY\x01\0\0\0${text}`, 'latin1');
  header.writeUInt16LE(header.length - 10, 8);
  header.write('\n', header.length - 1);
  return {
    name: `${name}.npy`,
    *pieces() {
      yield header;
      yield* data();
    },
  };
}

const list = (name: string, values: Float64Array, shape = [values.length]): ZipEntry =>
  array(name, 'f8', shape, () => [bytesOf(values)]);

/** A shape's mask and depth, or the Cartesian coordinates of each node of a curved grid. */
function geometryOf(grid: Grid, free: (name: string) => string): ZipEntry[] {
  const { axes, depth } = grid;
  const shape = axes.map(({ nodes }) => nodes.length).reverse();
  if (depth) {
    const mask = Uint8Array.from(depth, (own) => Number(own >= 0));
    return [array(free('mask'), 'b1', shape, () => [mask]), list(free('depth'), depth, shape)];
  }
  const space = spaceOf(grid);
  const along = (k: number): Float64Array =>
    new Float64Array(shape.reduce((a, b) => a * b)).map(
      (_, node) => space.pointOf(NUMBERS, nodeAt(axes, node))[k],
    );
  return (space.isCurved ? space.frame : []).map(({ name }, k) =>
    array(free(name), 'f8', shape, () => [bytesOf(along(k))]),
  );
}

interface Spool {
  readonly draft: Draft;
  readonly isComplex: boolean;
  readonly isScalar: boolean;
}

/** NumPy keeps the two parts of each complex number side by side. */
const interleaved = (parts: readonly Float64Array[]): Float64Array =>
  parts.length === 1
    ? parts[0]
    : new Float64Array(2 * parts[0].length).map((_, k) => parts[k % 2][k >> 1]);

export const npz: Format = (path, dataset) => {
  const { axes, series, precision, about, lists = {}, scalars = [] } = dataset;
  const spools = new Map<string, Spool>();
  const times: number[] = [];
  const size = axes.reduce((count, { nodes }) => count * nodes.length, 1);
  let frames = 0;
  const discard = (): void => spools.forEach(({ draft }) => draft.discard());
  return {
    add({ time, fields }) {
      const arrays = Object.entries(fields).map(([name, values]): [string, Float64Array[]] => [
        name,
        [scalars.includes(name) ? Float64Array.of(scalarOf(values)) : values],
      ]);
      const joined = joinParts(Object.fromEntries(arrays), (re, im) => [...re, ...im]);
      for (const [name, parts] of Object.entries(withPlainNames(joined))) {
        const [isComplex, isScalar] = [parts.length > 1, parts[0].length < size];
        if (!spools.has(name)) spools.set(name, { draft: new Draft(path), isComplex, isScalar });
        spools.get(name)!.draft.write(bytesOf(inPrecision(interleaved(parts), dataset)));
      }
      if (time !== undefined) times.push(time);
      frames++;
    },
    finish() {
      const leading = series ? [frames] : [];
      const shape = [...leading, ...axes.map(({ nodes }) => nodes.length).reverse()];
      const [real, complex] = precision === 'f32' ? ['f4', 'c8'] : ['f8', 'c16'];
      const coordinates = [...axes.map(({ name }) => name), ...(times.length > 0 ? ['t'] : [])];
      const names = besideCoordinates([...spools.keys()], coordinates);
      const free = (name: string): string => freeName(name, [...names, ...coordinates]);
      const letters = Uint32Array.from(about, (letter) => letter.codePointAt(0)!);
      const file = new Draft(path);
      writeZip(file, [
        ...[...spools.values()].map(({ draft, isComplex, isScalar }, k) =>
          array(names[k], isComplex ? complex : real, isScalar ? leading : shape, () =>
            draft.pieces(),
          ),
        ),
        ...axes.map(({ name, nodes }) => list(name, nodes)),
        ...(times.length > 0 ? [list('t', Float64Array.from(times), leading)] : []),
        ...geometryOf(dataset, free),
        ...Object.entries(lists).map(([name, values]) => list(free(name), values)),
        array(free('about'), `U${letters.length}`, [], () => [bytesOf(letters)]),
      ]);
      file.commit();
      discard();
      return path;
    },
    discard,
  };
};
