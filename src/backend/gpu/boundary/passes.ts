/** The boundary's phases, as programs for `boundary.wgsl`: one, wherever barriers can keep their order. */
import boundarySource from '../../../../shaders/boundary.wgsl?raw';
import { boundaryExpressions } from '../../../discrete/boundary.js';
import { type Shape, triple } from '../../../discrete/grid.js';
import { nodesOf } from '../../../language/expression.js';
import { mostUnknowns } from '../../coefficients.js';
import { MIRROR_BYTES, throughMirrors } from '../mirrors.js';
import { RowWords, SPARSE_SOURCE } from '../rows.js';
import { type Blueprint, type Program, shader } from '../wgsl.js';
import { BLOCK_THREADS, blocksOf, cornerLines } from './blocks.js';
import { facePhase, type Phase } from './faces.js';
import { linePhase } from './lines.js';
import { scatteredBodies } from './scattered.js';

export interface BoundaryPasses {
  /** Those that read through mirrors take the state again, as their last resource. */
  readonly programs: readonly Program[];
  /** The weights that the solves take, and the places of the scattered ones. */
  readonly rows: Uint32Array<ArrayBuffer>;
}

const OTHER_AT = {
  direct: 'fn other_at(index: u32) -> f32 { return state[index]; }',
  mirrored: `@group(0) @binding(5) var<storage, read> before: array<vec4f>;
    fn other_at(index: u32) -> f32 { return before[index / 4][index % 4]; }`,
};

/** If a thread at the corners had more to load than this, the device would wait for its block alone. */
const MOST_LOADS = 2048;

const depthsOf = (phases: readonly Phase[]): Shape =>
  triple((axis) => Math.max(...phases.map(({ depths }) => depths[axis])));

function loadsAtCorners(shape: Shape, phases: readonly Phase[]): number {
  const depths = depthsOf(phases);
  const rounds = (axis: number): number =>
    Math.ceil(cornerLines(shape, depths, axis) / BLOCK_THREADS);
  return phases
    .flatMap((phase) =>
      phase.depths.map((depth, axis) => (depth > 0 ? phase.loads * rounds(axis) : 0)),
    )
    .reduce((a, b) => a + b);
}

export function boundaryPasses(blueprint: Blueprint, hasMirrors: boolean): BoundaryPasses {
  const { boundary, shape } = blueprint.system;
  const { values, solves, slopes } = boundary;
  const words = new RowWords(shape);
  const program = (body: string, workgroups: number, depths: Shape, otherAt: string): Program => ({
    code: shader(blueprint, [SPARSE_SOURCE, boundarySource], {
      ...{ body, workgroups, depths, otherAt },
      blockThreads: BLOCK_THREADS,
      mostUnknowns: mostUnknowns(boundary),
    }),
    workgroups,
  });
  const overBlocks = (phases: readonly Phase[]): Program => {
    const depths = depthsOf(phases);
    const blocks = blocksOf(shape, depths);
    const cells = blocks.flatMap(({ start, size }) => [...start, 0, ...size, 0]);
    const body = `let block = block_at(${words.placeOfNumbers(Float64Array.from(cells)) / 4} + 2 * group);
      ${phases.map(({ code }) => code).join('\nstorageBarrier();\n')}`;
    return program(body, blocks.length, depths, OTHER_AT.direct);
  };
  // A neighbour along a face may be in another block, and Newton's method may take many steps.
  const staysInBlock =
    solves.every(({ isLinear }) => isLinear) &&
    !nodesOf(boundaryExpressions({ values, solves, slopes })).some(
      (node) => node.kind === 'shift' && node.of.kind === 'field',
    );
  const programsFor = (all: readonly Phase[]): Program[] => {
    const phases = all.filter(({ depths }) => depths.some(Boolean));
    return phases.length > 1 && staysInBlock && loadsAtCorners(shape, phases) <= MOST_LOADS
      ? [overBlocks(phases)]
      : phases.map((phase) => overBlocks([phase]));
  };

  const axes = [...new Set(solves.map(({ axis }) => axis))];
  const before = [
    facePhase(blueprint, values, []),
    ...axes.map((axis) => linePhase(blueprint, axis, words)),
  ];
  const after = facePhase(blueprint, [], slopes);
  const scattered = scatteredBodies(blueprint, words);
  if (scattered.length === 0) {
    const isPointwise = staysInBlock && axes.length === 0;
    const phases = isPointwise ? [facePhase(blueprint, values, slopes)] : [...before, after];
    return { programs: programsFor(phases), rows: words.all() };
  }
  const [first, last] = [programsFor(before), programsFor([after])];
  const walls = scattered.map(({ body, workgroups }) =>
    hasMirrors && words.bytes <= MIRROR_BYTES
      ? throughMirrors(program(body, workgroups, [0, 0, 0], OTHER_AT.mirrored))
      : program(body, workgroups, [0, 0, 0], OTHER_AT.direct),
  );
  return { programs: [...first, ...walls, ...last], rows: words.all() };
}
