/** NumPy's `.npz`. An array is contiguous in it, so each field's frames wait on disk until the end. */
import { NUMBERS } from '../../model/space.js';
import { bytesOf, Draft } from '../files.js';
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

export const npz: Format = (path, dataset) => {
  const { axes, series, precision, about, lists = {} } = dataset;
  const spools = new Map<string, Draft>();
  const times: number[] = [];
  let frames = 0;
  const discard = (): void => spools.forEach((spool) => spool.discard());
  return {
    add({ time, fields }) {
      for (const [name, values] of Object.entries(fields)) {
        if (!spools.has(name)) spools.set(name, new Draft(path));
        spools.get(name)!.write(bytesOf(inPrecision(values, dataset)));
      }
      if (time !== undefined) times.push(time);
      frames++;
    },
    finish() {
      const leading = series ? [frames] : [];
      const shape = [...leading, ...axes.map(({ nodes }) => nodes.length).reverse()];
      const type = precision === 'f32' ? 'f4' : 'f8';
      const coordinates = [...axes.map(({ name }) => name), ...(times.length > 0 ? ['t'] : [])];
      const names = besideCoordinates([...spools.keys()], coordinates);
      const free = (name: string): string => freeName(name, [...names, ...coordinates]);
      const letters = Uint32Array.from(about, (letter) => letter.codePointAt(0)!);
      const file = new Draft(path);
      writeZip(file, [
        ...[...spools.values()].map((spool, k) =>
          array(names[k], type, shape, () => spool.pieces()),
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
