// The dense product from workgroup memory: a workgroup makes 32 rows on 64 lines. Its threads load
// 32 nodes at a time between them, neighbours from neighbouring addresses.

const TILE_QUADS = 16u;
const TILE_GROUPS = 8u;
const ACROSS = (QUADS + TILE_QUADS - 1) / TILE_QUADS;

// Column by column, so that neighbouring threads use different memory banks.
var<workgroup> shared_values: array<array<vec4f, TILE_GROUPS * TILE_QUADS>, 4>;
var<workgroup> shared_weights: array<array<vec4f, TILE_GROUPS * ROW_QUADS>, 4>;

// Splits a thread's number into a quad and another index, with x running fastest in memory.
fn split(thread: u32) -> vec2u {
  if (AXIS == 0) { return vec2u(thread / 8, thread % 8); }
  return vec2u(thread % TILE_QUADS, thread / TILE_QUADS);
}

@compute @workgroup_size(128)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) thread: u32) {
  let tile = flat_workgroup(workgroup);
  if (tile / ACROSS >= TASKS) { return; }
  let task = task_at(tile / ACROSS);
  // `part` is the group that this thread loads, and the four rows that it sums.
  let slot = split(thread).x;
  let part = split(thread).y;
  let quad = tile % ACROSS * TILE_QUADS + slot;
  let start = quad_start(task.source, min(quad, QUADS - 1), NODES);
  let reference = load_reference(start, task.firstRow + 4 * part);
  var sums = mat4x4f();
  for (var first = 0u; first < GROUPS; first += TILE_GROUPS) {
    let values = load_values(start, min(first + part, GROUPS - 1));
    for (var k = 0; k < 4; k++) { shared_values[k][part * TILE_QUADS + slot] = values[k]; }
    if (thread < TILE_GROUPS * ROW_QUADS) {
      let block = load_weights(task, min(first + thread / ROW_QUADS, GROUPS - 1), thread % ROW_QUADS);
      for (var k = 0; k < 4; k++) { shared_weights[k][thread] = block[k]; }
    }
    workgroupBarrier();
    for (var step = 0u; step < min(TILE_GROUPS, GROUPS - first); step++) {
      let v = step * TILE_QUADS + slot;
      let w = step * ROW_QUADS + part;
      let block = mat4x4f(shared_values[0][v], shared_values[1][v], shared_values[2][v], shared_values[3][v]);
      sums += relative(block, reference)
        * mat4x4f(shared_weights[0][w], shared_weights[1][w], shared_weights[2][w], shared_weights[3][w]);
    }
    workgroupBarrier();
  }
  store(task, quad, part, sums, reference);
}
