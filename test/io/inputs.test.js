/** Arrays from files that other programs wrote. */
import fc from 'fast-check';
import { PNG } from 'pngjs';
import crc from 'pngjs/lib/crc.js';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { readCsv } from '../../src/io/read/csv.js';
import { readImage } from '../../src/io/read/image.js';
import { readNpy } from '../../src/io/read/npy.js';
import { decodeText } from '../../src/io/read/text.js';
import { QuickFolder } from '../cli/in-process.js';

const plain = ({ shape, values, coordinates }) => ({
  shape,
  values: [...values],
  coordinates: coordinates?.map((list) => [...list]),
});
const csv = (text, axes = 'x', options = {}) =>
  plain(readCsv(text, { file: 'f.csv', name: 'k', axes: [...axes], ...options }));

function resultOrRefusal(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

/** Some bytes changed, and the end cut off. */
const damaged = (bytes) =>
  fc
    .tuple(
      fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { maxLength: 4 }),
      fc.nat(2 * bytes.length),
    )
    .map(([changes, end]) =>
      Buffer.from(changes.reduce((all, [at, byte]) => all.with(at, byte), bytes).subarray(0, end)),
    );

const image = (data, options) =>
  PNG.sync.write({ width: 2, height: 2, data: Buffer.from(data.buffer) }, options);

describe('CSV', () => {
  const PROFILE = { shape: [3], values: [-1.5, 1234.5, 0.002], coordinates: [[0, 0.5, 1]] };
  test.each([
    'x,k\n0,-1.5\n0.5,1234.5\n1,0.002',
    '0,-1.5\n0.5,1234.5\n1,2e-3\n',
    'Run 3, 2024\n\nX (m);K [W/m]\n0;−1,5\n\n0,5;1.234,5\n;\n1;2,0E-03\n',
    'sep=;\nx;k\n0;-1,5\n0,5;1\u00a0234,5\n1;0,002',
    '"x","k"\n"0","-1,5"\n"0,5","1234,5"\n"1","0,002"',
    'k,note,x\n0.002,"a, b",1\n-1.5,,0\n"1,234.5",c,0.5',
    ',x,k\n0,0,-1.5\n1,0.5,1234.5\n2,1,0.002',
    '# x other k\n  0.0  7 -1.5\n  0.5  7 1234.5\n  1.0  7 2.0D-03',
    'x\tconductivity\t\n0\t-1,5\t\n0,5\t1234,5\t\n1\t0,002\t',
    ',,\n,x,k\n,0, -1.5\n,0.5, 1234.5\n,1, 0.002',
    '0 -1,5\n0,5 1234,5\n1 0,002',
    '```csv\nx,k,note\n０,－１.５,"two\n""lines"""\n0.5,1234.5\n1,0.002\n```',
  ])('%j', (text) => expect(csv(text)).toEqual(PROFILE));

  test('one column, one row, a matrix, and points in any order', () => {
    const line = { shape: [3], values: [1.5, 2, 3.25] };
    for (const text of ['1.5\n2\n3.25', '1.5,2,3.25', 'k\n1,5\n2\n3,25'])
      expect(csv(text)).toEqual(line);
    expect(csv('1,5\n2\n3,25', 'x', { decimal: 'comma' })).toEqual(line);
    expect(csv('A title\n1;2;3\n4;5;6,5', 'xy')).toEqual({
      shape: [3, 2],
      values: [1, 2, 3, 4, 5, 6.5],
    });
    const points = {
      shape: [2, 2],
      values: [1, 2, 3, 4],
      coordinates: [
        [0, 1],
        [5, 6],
      ],
    };
    expect(csv('y,x,a,b\n6,1,0,4\n5,0,0,1\n6,0,0,3\n5,1,0,2', 'xy', { column: 'b' })).toEqual(
      points,
    );
  });

  test.each([
    ['0,5\n1,25\n2,75', 'x', 'f.csv:1:1: "0,5" may be one number or two'],
    ['x;k\n0;1.234\n1;2.500', 'x', 'f.csv:2:2: "1.234" may have decimals or thousands'],
    ['x;k\n0;1,5\n1;2.5', 'x', 'f.csv:3:2: "2.5" is not a finite number with a decimal comma'],
    ['x,k\n0,1\n0.5,\n1,2', 'x', 'f.csv:3:2: this cell is empty'],
    ['x,k\n0,#N/A\n1,2', 'x', 'f.csv:2:2: "#N/A" is not a finite number'],
    ['#DIV/0!,1\n1,2\n2,3', 'x', 'f.csv:1:1: "#DIV/0!" is not'],
    ['#WERT!\n2\n3', 'x', 'f.csv:1:1'],
    ['x,k\n0,1,5\n1,2,5', 'x', 'f.csv:2:3: this row has 3 cells, and the header 2'],
    ['x,k\n0,1\n0,2', 'x', 'f.csv:3:1: this point stands on line 2 too'],
    ['x,a,b\n0,1,2\n1,1,2', 'x', 'Name one as "column"'],
    ['r,k\n0,1\n9,2', 'x', 'needs a column for each axis'],
    ['1\n2\n\n4\n5', 'x', 'f.csv:4:1: a value may be missing'],
    ['x,y,k\n0,0,1\n1,0,1\n0,1,1', 'xy', 'do not fill a grid'],
    ['0,0,1\n1,0,1\n0,1,1\n1,1,1', 'xy', 'add a header such as x,y,value'],
    [',0,1,2\n0,5,5,5\n1,5,5,5', 'xy', 'this cell is empty'],
    ['n/a,n/a,n/a,n/a,1\n1,2,3,4,5\n1,2,3,4,5', 'xy', 'f.csv:1:1'],
    ['0,1,2,3,4\n5,5,5,5,5\n1,2,3', 'xy', 'f.csv:3:1: this row has 3 cells'],
    ['', 'x', 'no rows of numbers'],
  ])('%j is refused', (text, axes, message) => expect(() => csv(text, axes)).toThrow(message));

  test('any numbers in any dialect come back as they were, or are refused', () => {
    const numbers = fc.oneof(
      fc.integer({ min: -2e6, max: 2e6 }).map((n) => n / 1000),
      fc.double({ noNaN: true, noDefaultInfinity: true }),
    );
    const dialects = fc.constantFrom(',.', ';.', ';,', '\t.', '\t,', ' .', ' ,', '|.');
    const property = fc.property(
      fc.array(numbers, { minLength: 2 }),
      dialects,
      fc.boolean(),
      (values, [delimiter, mark], hasHeader) => {
        const rows = values.map((value, x) =>
          [x, value].map((n) => `${n}`.replace('.', mark)).join(delimiter),
        );
        const read = resultOrRefusal(() =>
          csv([hasHeader ? `x${delimiter}k` : '', ...rows].join('\n')),
        );
        if (read) expect(read.values).toEqual(values.map((value) => value + 0));
      },
    );
    fc.assert(property, { seed: 7, numRuns: 3000 });
  });

  test('any text gives a result or a proper error', () => {
    const unit = fc.constantFrom(...'xyk019.,,;;\t\n\n\n "#%-e|', 'sep=', '\0', '\r');
    const property = fc.property(
      fc.string({ unit, maxLength: 40, size: 'max' }),
      fc.constantFrom('x', 'xy', 'xyz'),
      (text, axes) => {
        const read = resultOrRefusal(() => csv(text, axes));
        if (read)
          expect(read.values.filter(Number.isFinite)).toHaveLength(
            read.shape.reduce((a, b) => a * b),
          );
      },
    );
    fc.assert(property, { seed: 7, numRuns: 5000 });
  });
});

test('text in the encodings that Python writes', async () => {
  const [folder, text] = [new QuickFolder(), 'u_t = 2×µ·u² – 1\nx'];
  const encodings = ['utf-8', 'utf-8-sig', 'utf-16', 'utf-16-le', 'utf-16-be', 'cp1252'];
  await folder.python(
    `[open(e, 'wb').write(${JSON.stringify(text)}.replace('\\n', '\\r\\n').encode(e)) for e in ${JSON.stringify(encodings)}]`,
  );
  for (const name of encodings) {
    const warning = name === 'cp1252' ? expect.stringContaining('Windows-1252') : undefined;
    expect(decodeText(folder.bytes(name), name)).toEqual({ text, warning });
  }
  const stray = decodeText(Buffer.concat([Buffer.from('u²\n# '), Buffer.of(0xe9)]), 'f');
  expect(stray).toEqual({ text: 'u²\n# \ufffd', warning: expect.stringContaining('line 2') });
  expect(() => decodeText(Buffer.from('PK\x03\x04\0\0'), 'a.docx')).toThrow('not plain text');
});

test(".npy in NumPy's types, orders and versions; damage is refused", async () => {
  const folder = new QuickFolder();
  const types = ['<f8', '>f8', '<f4', '<f2', '<i8', '>i4', '<u2', 'u1'];
  await folder.python(`a = np.arange(24).reshape(2, 3, 4)
for k, t in enumerate(${JSON.stringify(types)}):
    np.lib.format.write_array(open(f'{k}', 'wb'), a.astype(t, order='CF'[k % 2]), version=(1 + k % 3, 0))
np.save('complex', a*1j)
np.save('objects', np.array([{}, 1]))`);
  const expected = { shape: [4, 3, 2], values: Array.from({ length: 24 }, (_, k) => k) };
  for (const k of types.keys()) expect(plain(readNpy(folder.bytes(`${k}`), 'f'))).toEqual(expected);
  for (const name of ['complex.npy', 'objects.npy'])
    expect(() => readNpy(folder.bytes(name), name)).toThrow('real numbers');
  fc.assert(
    fc.property(
      damaged(folder.bytes('7')),
      (bytes) => void resultOrRefusal(() => readNpy(bytes, 'f')),
    ),
    { seed: 7, numRuns: 3000 },
  );
});

test('a palette sets the scale of an indexed image only', () => {
  const withPalette = (png) => {
    const chunk = Buffer.from('\0\0\0\x03PLTE333....', 'latin1');
    chunk.writeInt32BE(crc.crc32(chunk.subarray(4, -4)), chunk.length - 4);
    return Buffer.concat([png.subarray(0, 33), chunk, png.subarray(33)]);
  };
  const samples = new Uint16Array(16).map((_, k) => (k % 4 === 3 ? 65535 : 13107));
  const images = [2, 6].map((colorType) => image(samples, { bitDepth: 16, colorType }));
  const indexed = image(new Uint8Array(4), { colorType: 0, inputColorType: 0 });
  // The colour type in the header, and then its checksum.
  indexed[25] = 3;
  indexed.writeInt32BE(crc.crc32(indexed.subarray(12, 29)), 29);
  for (const png of [...images, indexed])
    expect([...readImage(withPalette(png), 'f').values]).toEqual([0.2, 0.2, 0.2, 0.2]);
});

test('an image stands as it is seen, on white, with all its bits; damage is refused', () => {
  const colours = image(Uint8Array.of(0, 0, 0, 255, 0, 0, 0, 0, 51, 51, 51, 255, 0, 255, 0, 255));
  expect([...readImage(colours, 'f').values]).toEqual([0.2, 0.7152, 0, 1]);
  const appended = Buffer.concat([colours, Buffer.from('\r\nnotes')]);
  expect(readImage(appended, 'f')).toEqual(readImage(colours, 'f'));
  expect(() => readImage(colours.subarray(0, -20), 'f')).toThrow('it is cut short');
  const asText = Buffer.from(colours.toString('latin1').replaceAll('\n', '\r\n'), 'latin1');
  expect(() => readImage(asText, 'f')).toThrow('it was copied as text');
  const logo = image(new Uint8Array(16).fill(255).fill(0, 4));
  expect(() => readImage(logo, 'f')).toThrow('give it the option background: black');
  expect([...readImage(logo, 'f', { background: 'black' }).values]).toEqual([0, 0, 1, 0]);
  const deep = image(Uint16Array.of(1, 2, 3, 65535), {
    bitDepth: 16,
    colorType: 0,
    inputColorType: 0,
    inputHasAlpha: false,
  });
  expect([...readImage(deep, 'f', { range: [0, 65535] }).values]).toEqual(
    [3, 65535, 1, 2].map((v) => expect.closeTo(v, 9)),
  );
  fc.assert(
    fc.property(damaged(colours), (bytes) => void resultOrRefusal(() => readImage(bytes, 'f'))),
    { seed: 7, numRuns: 1000 },
  );
});

test('the command takes a state and a coefficient from files beside the problem', async () => {
  const problem = (start, rate) => `domain: { x: [0, 1], y: [0, 2] }
data: { start: ${start}, rate: ${rate} }
equations: u_t = rate
initial: u = start
grid: { points: [11, 13] }
time: { end: 1 }`;
  const folder = new QuickFolder({
    'case/a.yaml': problem('start.npy', '{ file: rate.png, range: [10, 20] }'),
    'case/b.yaml': problem('{ file: ../out.csv, column: u }', 'rate.txt'),
    'case/c.yaml': problem('start.npy', '{ file: rate.png, column: u }'),
    'case/d.yaml': problem('gone.npy', 'rate.png'),
    'case/rate.png': image(Uint8Array.of(255, 255, 0, 0), {
      colorType: 0,
      inputColorType: 0,
      inputHasAlpha: false,
    }),
  });
  await folder.python(`x, y = np.meshgrid(np.linspace(0, 1, 40), np.linspace(0, 2, 50))
np.savetxt('case/rate.txt', x*y)
np.save('case/start', np.sin(x + y))`);
  const probe = async (words) =>
    (await folder.json(`run ${words} --probe 0.3,1.5`)).probes[0].values.u;
  const first = Math.sin(1.8) + 17.5;
  expect(await probe('case/a.yaml --out out.csv')).toBeCloseTo(first, 4);
  expect(await probe('case/b.yaml')).toBeCloseTo(first + 0.45, 4);
  expect(await folder.fails(2, 'run case/c.yaml')).toContain('c.yaml:2:51: unknown key "column"');
  expect(await folder.fails(2, 'run case/d.yaml')).toMatch(
    /d.yaml:2:16: .*gone.npy: cannot be read/,
  );
  expect(await folder.fails(2, 'run case/b.yaml --out out.csv')).toContain('is also an input');
});
