/** VTK for ParaView: XML grids (`.vtr`, `.vti`, `.vts`, `.vtu`), their series (`.pvd`), and the legacy `.vtk`. */
import { basename } from 'node:path';
import type { Fields } from '../../solve/steady/result.js';
import { bytesOf, numbered, withoutExtension, writeWhole } from '../files.js';
import { type Attributes, element } from '../markup.js';
import { spaceOf } from './grid.js';
import { type Mesh, straightMesh, structuredMesh, unstructuredMesh } from './mesh.js';
import { type Dataset, type Format, type Frame, freeName, inPrecision } from './writer.js';

type Pieces = (string | Uint8Array)[];
/** The mesh is worked out once, for all the frames. */
type Encode = (dataset: Dataset) => (frame: Frame) => Pieces;

/** The cell array by which VTK blanks cells, and its flag for that. */
const GHOSTS = 'vtkGhostType';
const HIDDEN_CELL = 32;

/** VTK's numbers for a line, a quadrilateral and a hexahedron. */
const CELL_TYPES = [3, 9, 12];

const MESHES = {
  RectilinearGrid: straightMesh,
  ImageData: straightMesh,
  StructuredGrid: structuredMesh,
  UnstructuredGrid: unstructuredMesh,
};
type GridType = keyof typeof MESHES;

/** The simplest type that shows the true geometry. */
const typeFor = (dataset: Dataset): GridType =>
  dataset.depth
    ? 'UnstructuredGrid'
    : spaceOf(dataset).isCurved
      ? 'StructuredGrid'
      : 'RectilinearGrid';

/** Of an unstructured mesh: the corners of one cell, and each cell's type. */
function cellsOf({ counts, corners = new Int32Array() }: Mesh): {
  each: number;
  types: Int32Array;
} {
  const each = 2 ** counts.length;
  return { each, types: new Int32Array(corners.length / each).fill(CELL_TYPES[counts.length - 1]) };
}

const threeCounts = ({ counts }: Mesh): number[] => [0, 1, 2].map((k) => counts[k] ?? 1);

const ghostsOf = ({ hidden }: Mesh): Uint8Array | undefined =>
  hidden?.map((flag) => flag * HIDDEN_CELL);

const maskName = ({ fields }: Frame): string => freeName('mask', Object.keys(fields));

const threeAxes = ({ axes }: Dataset): Float64Array[] =>
  [0, 1, 2].map((k) => axes[k]?.nodes ?? Float64Array.of(0));

const listsOf = ({ lists }: Dataset, { time }: Frame): Fields =>
  time === undefined ? (lists ?? {}) : { TimeValue: Float64Array.of(time) };

const spacingOf = (nodes: Float64Array): number =>
  (nodes.at(-1)! - nodes[0]) / (nodes.length - 1) || 1;

export const isEvenlySpaced = (nodes: Float64Array): boolean =>
  nodes.every((x, k) => Math.abs(x - nodes[0] - k * spacingOf(nodes)) < 1e-6 * spacingOf(nodes));

function xmlOf(type: GridType, dataset: Dataset, mesh: Mesh, frame: Frame): Pieces {
  const appended: Uint8Array[] = [];
  let offset = 0;
  const array = (
    Name: string,
    values: Float32Array | Float64Array | Int32Array | Uint8Array,
    components = 1,
  ): string => {
    const attributes = {
      type: values[Symbol.toStringTag].replace('Uint', 'UInt').replace('Array', ''),
      Name,
      ...(components > 1 && { NumberOfComponents: components }),
      NumberOfTuples: values.length / components,
      format: 'appended',
      offset,
    };
    appended.push(bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values));
    offset += 8 + values.byteLength;
    return element('DataArray', attributes);
  };
  const nodes = threeAxes(dataset);
  const extent = threeCounts(mesh)
    .map((count) => `0 ${count - 1}`)
    .join(' ');
  const placing = type === 'ImageData' && {
    Origin: nodes.map(([first]) => first).join(' '),
    Spacing: nodes.map(spacingOf).join(' '),
  };
  // A string is stored as its bytes and a zero.
  const about = element(
    'Array',
    { type: 'String', Name: 'about', NumberOfTuples: 1, format: 'ascii' },
    `${Buffer.from(dataset.about).join(' ')} 0`,
  );
  const lists = Object.entries(listsOf(dataset, frame)).map(([name, values]) =>
    array(name, values),
  );
  const fields = Object.entries(frame.fields).map(([name, values]) =>
    array(name, inPrecision(mesh.valuesOf(values), dataset)),
  );
  if (mesh.mask) fields.push(array(maskName(frame), mesh.mask));
  const piece = [element('PointData', { Scalars: Object.keys(frame.fields)[0] }, ...fields)];
  const ghosts = ghostsOf(mesh);
  if (ghosts) piece.push(element('CellData', {}, array(GHOSTS, ghosts)));
  if (mesh.points) piece.push(element('Points', {}, array('Points', mesh.points, 3)));
  const { each, types } = cellsOf(mesh);
  if (mesh.corners) {
    const ends = types.map((_, cell) => each * (cell + 1));
    const cells = { connectivity: mesh.corners, offsets: ends, types: Uint8Array.from(types) };
    piece.push(element('Cells', {}, ...Object.entries(cells).map((pair) => array(...pair))));
  }
  const [whole, part]: Attributes[] = mesh.corners
    ? [{}, { NumberOfPoints: mesh.points!.length / 3, NumberOfCells: types.length }]
    : [{ WholeExtent: extent, ...placing }, { Extent: extent }];
  if (type === 'RectilinearGrid') {
    const names = dataset.axes.map(({ name }) => name);
    const along = nodes.map((own, k) => array(names[k] ?? freeName('xyz'[k], names), own));
    piece.push(element('Coordinates', {}, ...along));
  }
  return [
    `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`,
    element(
      type,
      whole,
      element('FieldData', {}, about, ...lists),
      element('Piece', part, ...piece),
    ),
    '\n<AppendedData encoding="raw">\n_',
    ...appended,
    '\n</AppendedData>\n</VTKFile>\n',
  ];
}

const xml =
  (type: GridType): Encode =>
  (dataset) => {
    const mesh = MESHES[type](dataset);
    return (frame) => xmlOf(type, dataset, mesh, frame);
  };

function legacyOf(dataset: Dataset, mesh: Mesh, frame: Frame): Pieces {
  const bigEndian = (values: Float64Array): Buffer => Buffer.from(bytesOf(values)).swap64();
  const array = ([name, values]: [string, Float64Array | Uint8Array]): Pieces => [
    `${encodeURIComponent(name)} 1 ${values.length} `,
    ...(values instanceof Uint8Array
      ? ['unsigned_char\n', values]
      : ['double\n', bigEndian(values)]),
    '\n',
  ];
  const [lists, counts] = [Object.entries(listsOf(dataset, frame)), threeCounts(mesh)];
  const size = mesh.points ? mesh.points.length / 3 : counts.reduce((a, b) => a * b);
  const { each, types } = cellsOf(mesh);
  // Each cell is its count of corners, and then those.
  const cells = new Int32Array((each + 1) * types.length).map((_, k) =>
    k % (each + 1) === 0 ? each : mesh.corners![k - Math.ceil(k / (each + 1))],
  );
  const fields = Object.entries(frame.fields).map(([name, values]) =>
    array([name, mesh.valuesOf(values)]),
  );
  if (mesh.mask) fields.push(array([maskName(frame), mesh.mask]));
  const about = Buffer.from(dataset.about);
  // A string follows its length, whose top two bits say that it takes four bytes.
  const length = bytesOf(Uint32Array.of(2 ** 30 + about.length)).swap32();
  return [
    '# vtk DataFile Version 3.0\ndqgpu\nBINARY\n',
    `DATASET ${typeFor(dataset).replace('Grid', '_GRID').toUpperCase()}\n`,
    ...[`FIELD FieldData ${lists.length + 1}\nabout 1 1 string\n`, length, about, '\n'],
    ...lists.flatMap(array),
    mesh.corners ? '' : `DIMENSIONS ${counts.join(' ')}\n`,
    ...(mesh.points
      ? [`POINTS ${size} double\n`, bigEndian(mesh.points), '\n']
      : threeAxes(dataset).flatMap((along, k) => [
          `${'XYZ'[k]}_COORDINATES ${along.length} double\n`,
          bigEndian(along),
          '\n',
        ])),
    ...(mesh.corners
      ? [
          ...[`CELLS ${types.length} ${cells.length}\n`, bytesOf(cells).swap32(), '\n'],
          ...[`CELL_TYPES ${types.length}\n`, bytesOf(types).swap32(), '\n'],
        ]
      : []),
    `POINT_DATA ${size}\nFIELD fields ${fields.length}\n`,
    ...fields.flat(),
  ];
}

const legacy: Encode = (dataset) => {
  const mesh = MESHES[typeFor(dataset)](dataset);
  return (frame) => legacyOf(dataset, mesh, frame);
};

/** One file, in which each mode's arrays carry its number. */
const single =
  (encode: Encode): Format =>
  (path, dataset) => {
    const fields = new Map<string, Float64Array>();
    let time: number | undefined;
    return {
      add(frame) {
        const suffix = dataset.series ? `_mode${frame.index}` : '';
        for (const [name, values] of Object.entries(frame.fields))
          fields.set(name + suffix, values);
        time = frame.time;
      },
      finish() {
        writeWhole(
          path,
          ...encode(dataset)({ index: 0, time, fields: Object.fromEntries(fields) }),
        );
        return path;
      },
    };
  };

/** Frames between two listings grow with their number, so that listing stays cheap. */
const LISTING_GROWTH = 1.02;

/** Numbered files. The `.pvd` that lists them is kept up to date, so a run can be watched. */
const series =
  (encode: Encode, extension: string): Format =>
  (path, dataset) => {
    const stem = withoutExtension(path);
    const collection = extension === '.vtk' ? undefined : `${stem}.pvd`;
    const entries: string[] = [];
    const encodeFrame = encode(dataset);
    let listed = 0;
    const list = (): void => {
      listed = entries.length;
      const root = element(
        'VTKFile',
        { type: 'Collection', version: '1.0' },
        element('Collection', {}, ...entries),
      );
      if (collection) writeWhole(collection, `<?xml version="1.0"?>\n${root}\n`);
    };
    return {
      add(frame) {
        const file = numbered(stem + extension, frame.index);
        writeWhole(file, ...encodeFrame(frame));
        entries.push(
          element('DataSet', { timestep: frame.time ?? frame.index, file: basename(file) }),
        );
        if (entries.length > LISTING_GROWTH * listed) list();
      },
      finish() {
        list();
        const files = `${stem}-*${extension} (${entries.length} files)`;
        return collection ? `${collection} and ${files}` : files;
      },
    };
  };

const grid =
  (encode: Encode, extension: string): Format =>
  (path, dataset) =>
    (dataset.series === 'time' ? series(encode, extension) : single(encode))(path, dataset);

export const vtr = grid(xml('RectilinearGrid'), '.vtr');
export const vti = grid(xml('ImageData'), '.vti');
export const vtk = grid(legacy, '.vtk');
export const vts = grid(xml('StructuredGrid'), '.vts');
export const vtu = grid(xml('UnstructuredGrid'), '.vtu');
export const pvd: Format = (path, dataset) => {
  const type = typeFor(dataset);
  // The extension ends in the type's initial.
  return series(xml(type), `.vt${type[0].toLowerCase()}`)(path, dataset);
};
