/** VTK for ParaView: XML grids (`.vtr`, `.vti`), their series (`.pvd`), and the legacy `.vtk`. */
import { basename } from 'node:path';
import type { Fields } from '../../solve/steady/result.js';
import { bytesOf, numbered, withoutExtension, writeWhole } from '../files.js';
import { element } from '../markup.js';
import { type Dataset, type Format, type Frame, freeName, inPrecision } from './writer.js';

type Encode = (dataset: Dataset, frame: Frame) => (string | Uint8Array)[];

const threeAxes = ({ axes }: Dataset): Float64Array[] =>
  [0, 1, 2].map((k) => axes[k]?.nodes ?? Float64Array.of(0));

const listsOf = ({ lists }: Dataset, { time }: Frame): Fields =>
  time === undefined ? (lists ?? {}) : { TimeValue: Float64Array.of(time) };

const spacingOf = (nodes: Float64Array): number =>
  (nodes.at(-1)! - nodes[0]) / (nodes.length - 1) || 1;

export const isEvenlySpaced = (nodes: Float64Array): boolean =>
  nodes.every((x, k) => Math.abs(x - nodes[0] - k * spacingOf(nodes)) < 1e-6 * spacingOf(nodes));

const xml =
  (type: 'RectilinearGrid' | 'ImageData'): Encode =>
  (dataset, frame) => {
    const appended: Uint8Array[] = [];
    let offset = 0;
    const array = (Name: string, values: Float32Array | Float64Array): string => {
      const attributes = {
        type: `Float${8 * values.BYTES_PER_ELEMENT}`,
        Name,
        NumberOfTuples: values.length,
        format: 'appended',
        offset,
      };
      appended.push(bytesOf(BigUint64Array.of(BigInt(values.byteLength))), bytesOf(values));
      offset += 8 + values.byteLength;
      return element('DataArray', attributes);
    };
    const nodes = threeAxes(dataset);
    const extent = nodes.map(({ length }) => `0 ${length - 1}`).join(' ');
    const isImage = type === 'ImageData';
    const placing = isImage && {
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
      array(name, inPrecision(values, dataset)),
    );
    const piece = [element('PointData', { Scalars: Object.keys(frame.fields)[0] }, ...fields)];
    const names = dataset.axes.map(({ name }) => name);
    if (!isImage)
      piece.push(
        element(
          'Coordinates',
          {},
          ...nodes.map((along, k) => array(names[k] ?? freeName('xyz'[k], names), along)),
        ),
      );
    return [
      `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n`,
      element(
        type,
        { WholeExtent: extent, ...placing },
        element('FieldData', {}, about, ...lists),
        element('Piece', { Extent: extent }, ...piece),
      ),
      '\n<AppendedData encoding="raw">\n_',
      ...appended,
      '\n</AppendedData>\n</VTKFile>\n',
    ];
  };

const legacy: Encode = (dataset, frame) => {
  const bigEndian = (values: Float64Array): Buffer => Buffer.from(bytesOf(values)).swap64();
  const arrays = (fields: Fields): (string | Uint8Array)[] =>
    Object.entries(fields).flatMap(([name, values]) => [
      `${encodeURIComponent(name)} 1 ${values.length} double\n`,
      bigEndian(values),
      '\n',
    ]);
  const [nodes, lists] = [threeAxes(dataset), listsOf(dataset, frame)];
  const about = Buffer.from(dataset.about);
  // A string follows its length, whose top two bits say that it takes four bytes.
  const length = bytesOf(Uint32Array.of(2 ** 30 + about.length)).swap32();
  return [
    '# vtk DataFile Version 3.0\ndqgpu\nBINARY\nDATASET RECTILINEAR_GRID\n',
    ...[
      `FIELD FieldData ${Object.keys(lists).length + 1}\nabout 1 1 string\n`,
      length,
      about,
      '\n',
    ],
    ...arrays(lists),
    `DIMENSIONS ${nodes.map((along) => along.length).join(' ')}\n`,
    ...nodes.flatMap((along, k) => [
      `${'XYZ'[k]}_COORDINATES ${along.length} double\n`,
      bigEndian(along),
      '\n',
    ]),
    `POINT_DATA ${nodes.reduce((count, along) => count * along.length, 1)}\n`,
    `FIELD fields ${Object.keys(frame.fields).length}\n`,
    ...arrays(frame.fields),
  ];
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
          ...encode(dataset, { index: 0, time, fields: Object.fromEntries(fields) }),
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
        writeWhole(file, ...encode(dataset, frame));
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
export const pvd = series(xml('RectilinearGrid'), '.vtr');
