import { expect, test } from 'vitest';
import { Constants } from '../../src/model/constants.ts';
import { fromYaml } from '../../src/model/document.ts';
import { readAxisNames, readDomain } from '../../src/model/domain.ts';
import { readAxes } from '../../src/model/grid.ts';

const LINE = '{x: [0, 2]}';
const BOX = '{x: [0, 2], y: [0, 2], z: [0, 2]}';

function read(grid, domain = LINE, periodic = '[]') {
  const text = `grid: {${grid}}\ndomain: ${domain}\nperiodic: ${periodic}\nparameters: {a: 0.5}`;
  const root = fromYaml(text, 'p.yaml');
  const keys = root.keys(['grid', 'domain', 'periodic', 'parameters']);
  const entries = { ...keys, ...keys.grid.keys(['points', 'basis', 'nodes']) };
  const defaults = { basis: 'cubic', points: { banded: 65, dense: 24 } };
  const constants = new Constants(keys.parameters, []);
  return readAxes(
    readDomain(readAxisNames(root), keys.periodic, constants),
    entries,
    constants,
    defaults,
  );
}

const counts = (axes) => axes.map(({ nodes }) => nodes.length);

test('a list of nodes sets the points, and may hold formulas', () => {
  const [{ nodes, uniform }] = read('nodes: [0, a, pi/3, 2]');
  expect([...nodes, uniform]).toEqual([0, 0.5, Math.PI / 3, 2, false]);
  expect(read('basis: modified-cubic, points: 4, nodes: [0, 2/3, 4/3, 2]')[0].uniform).toBe(true);
});

test('a list of nodes is told from a list by axis', () => {
  expect(counts(read('basis: polynomial, nodes: [0, 1, 2]', BOX))).toEqual([3, 3, 3]);
  expect(counts(read('nodes: [uniform, legendre, [0, a, 1, 2]]', BOX))).toEqual([65, 24, 4]);
  expect(counts(read('nodes: {y: [0, a, 1, 2]}', BOX))).toEqual([65, 4, 65]);
  expect(counts(read('nodes: [[0, a, 1, 2]]'))).toEqual([4]);
});

test('options reach the nodes and the basis', () => {
  const [{ nodes, basis }] = read(
    'points: 5, nodes: {name: gegenbauer, order: a}, basis: {name: g-spline, order: 2, rule: Square}',
  );
  expect(nodes[3]).toBeCloseTo(1 + Math.sqrt(3 / 7), 14);
  expect(basis.highestOrder).toBe(6);
  expect(read('basis: {name: g-spline, order: 2}')[0].basis.highestOrder).toBe(2);
});

test('default points suit the basis', () => {
  expect(counts(read('basis: [harmonic, ghost-quartic, quintic]', BOX))).toEqual([25, 24, 65]);
});

test.each([
  ['points: 5, nodes: [0, a, 1, 2]', /1:16: 5 points .* grid.nodes lists 4/],
  ['nodes: [0, 1, a, 2]', /1:15: nodes must increase, but 0.5 follows 1/],
  ['nodes: [0, a, 1, 3]', /must run from 0 to 2/],
  ['nodes: [0, 2]', /too few points/],
  ['nodes: []', /too few points/],
  ['nodes: [chebishev]', /did you mean "chebyshev"/],
  ['nodes: {name: stretched, alpha: 4}', /1:15: .* alpha from 0 to 3/],
  ['nodes: {name: stretched, order: 1}', /unknown key "order"/],
  ['basis: {name: cubic, rule: shoe}', /1:35: unknown rule "shoe"/],
  ['basis: {name: g-spline, order: 2.5}', /1:15: .* whole number/],
  ['basis: harmonic, points: 10', /odd number of points/],
  ['basis: exponential, nodes: chebyshev', /needs uniform nodes/],
])('refuses %s', (grid, message) => {
  expect(() => read(grid)).toThrow(message);
});

test('a periodic axis takes uniform nodes only', () => {
  expect(() => read('nodes: [0, a, 1, 2]', LINE, '[x]')).toThrow(/needs uniform nodes/);
  expect(() => read('basis: polynomial', LINE, '[x]')).toThrow(/is not periodic/);
});
