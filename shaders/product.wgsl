// A weight matrix, dense or banded, times every grid line along one axis. It works on 4×4 blocks:
// a quad of four lines, a group of four nodes.
//
// Values are taken relative to a node beside the output rows, so that float32 is spent on the
// differences that make a derivative and not on the level that they share.

// For a transform: where its two arrays start, each as 65536 x + y cells.
struct Arguments { source: vec2f, destination: vec2f }

// Some consecutive rows of one derivative. Offsets count cells.
struct Task {
  source: u32,
  firstRow: u32,
  // The rows' weights lie in this many groups from `firstGroup`, which may wrap round.
  firstGroup: u32,
  groups: u32,
  // For each four rows: the row sums, the two slopes' weights, a gap; then group by group the blocks.
  weights: u32,
  destination: u32,
  slopes: vec2u,
}

const AXIS = {{axis}};
// A change of basis, whose values share no level.
const IS_TRANSFORM = {{isTransform}};
const ROW_QUADS = {{rowQuads}}u;
const TASKS = {{tasks}}u;
const NODES = POINTS[AXIS];
const GROUPS = (NODES + 3) / 4;
const LINES = CELLS.y * CELLS.z;
const STRIDE = vec3u(1, CELLS.x, CELLS.x * CELLS.y)[AXIS];
const QUADS = select(STATE_CELLS / CELLS[AXIS], (LINES + 3) / 4, AXIS == 0);
const NO_SLOPE = 0xffffffffu;

@group(0) @binding(1) var<storage, read> source: array<vec4f>;
@group(0) @binding(2) var<storage, read> tasks: array<Task>;
@group(0) @binding(3) var<storage, read> weights: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> derived: array<vec4f>;

fn task_at(number: u32) -> Task {
  var task = tasks[number];
  if (IS_TRANSFORM) {
    task.source = dot(vec2u(uniforms.arguments.source), vec2u(65536, 1));
    task.destination = dot(vec2u(uniforms.arguments.destination), vec2u(65536, 1));
  }
  return task;
}

// Along x, where each line of a quad starts. Across x, where its one cell is at node 0.
fn quad_start(offset: u32, quad: u32) -> vec4u {
  if (AXIS == 0) { return offset + min(4 * quad + vec4u(0, 1, 2, 3), vec4u(LINES - 1)) * GROUPS; }
  return vec4u(offset + quad / STRIDE * NODES * STRIDE + quad % STRIDE);
}

// A column for each node of the group, and in it the four lines.
fn load_values(start: vec4u, group: u32) -> mat4x4f {
  var at = start + group;
  if (AXIS != 0) { at = start + min(4 * group + vec4u(0, 1, 2, 3), vec4u(NODES - 1)) * STRIDE; }
  let block = mat4x4f({{input}}[at.x], {{input}}[at.y], {{input}}[at.z], {{input}}[at.w]);
  if (AXIS == 0) { return transpose(block); }
  return block;
}

// The values at the first node of the group that holds `row`.
fn load_reference(start: vec4u, row: u32) -> vec4f {
  return load_values(start, min(row / 4, GROUPS - 1))[0];
}

fn weights_start(task: Task, step: u32) -> u32 { return task.weights + 4 * (step + 1) * ROW_QUADS; }

// A column for each of four rows, and in it the weights of a group's four nodes.
fn load_weights(task: Task, step: u32, rowQuad: u32) -> mat4x4f {
  let at = weights_start(task, step) + 4 * rowQuad;
  return mat4x4f(weights[at], weights[at + 1], weights[at + 2], weights[at + 3]);
}

fn relative(block: mat4x4f, reference: vec4f) -> mat4x4f {
  if (IS_TRANSFORM) { return block; }
  return block - mat4x4f(reference, reference, reference, reference);
}

fn outer(lines: vec4f, rows: vec4f) -> mat4x4f {
  return mat4x4f(lines * rows.x, lines * rows.y, lines * rows.z, lines * rows.w);
}

fn store(task: Task, quad: u32, rowQuad: u32, sums: mat4x4f, reference: vec4f) {
  let row = task.firstRow + 4 * rowQuad;
  if (quad >= QUADS || row >= NODES) { return; }
  let extras = task.weights + 4 * rowQuad;
  var block = sums;
  if ({{hasSums}}) { block += outer(reference, weights[extras]); }
  for (var side = 0u; side < 2 * u32({{hasSlopes}}); side++) {
    let slopes = task.slopes[side];
    if (slopes != NO_SLOPE) { block += outer(derived[slopes + quad], weights[extras + 1 + side]); }
  }
  let start = quad_start(task.destination, quad);
  var at = start + row / 4;
  var exists = 4 * quad + vec4u(0, 1, 2, 3) < vec4u(LINES);
  if (AXIS == 0) {
    block = transpose(block);
  } else {
    at = start + (row + vec4u(0, 1, 2, 3)) * STRIDE;
    exists = row + vec4u(0, 1, 2, 3) < vec4u(NODES);
  }
  derived[at.x] = block[0];
  if (exists.y) { derived[at.y] = block[1]; }
  if (exists.z) { derived[at.z] = block[2]; }
  if (exists.w) { derived[at.w] = block[3]; }
}
