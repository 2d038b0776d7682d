// The product from workgroup memory: a workgroup makes 32 rows on 64 lines. Its threads load 32 nodes
// at a time between them, neighbours from neighbouring addresses.

const TILE_QUADS = 16u;
const TILE_GROUPS = 8u;
const ACROSS = (QUADS + TILE_QUADS - 1) / TILE_QUADS;

// Column by column. The 32 banks hold eight cells, so eight neighbouring threads must take one cell,
// or cells that differ modulo 8. Along x they store eight groups of one quad, hence an odd pitch. Of
// the weights they store four columns of two blocks, hence a pitch of 2 modulo 8.
const VALUE_PITCH = TILE_QUADS + 1;
const WEIGHT_PITCH = TILE_GROUPS * ROW_QUADS + 2;
var<workgroup> shared_values: array<array<vec4f, TILE_GROUPS * VALUE_PITCH>, 4>;
var<workgroup> shared_weights: array<array<vec4f, WEIGHT_PITCH>, 4>;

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
  let start = quad_start(task.source, min(quad, QUADS - 1));
  let reference = load_reference(start, task.firstRow + 4 * part);
  var sums = mat4x4f();
  for (var first = 0u; first < task.groups; first += TILE_GROUPS) {
    let steps = min(TILE_GROUPS, task.groups - first);
    if (part < steps) {
      let values = load_values(start, (task.firstGroup + first + part) % GROUPS);
      for (var k = 0; k < 4; k++) { shared_values[k][part * VALUE_PITCH + slot] = values[k]; }
    }
    for (var cell = thread; cell < 4 * ROW_QUADS * steps; cell += 128) {
      shared_weights[cell % 4][cell / 4] = weights[weights_start(task, first) + cell];
    }
    workgroupBarrier();
    for (var step = 0u; step < steps; step++) {
      let v = step * VALUE_PITCH + slot;
      let w = step * ROW_QUADS + part;
      let block = mat4x4f(shared_values[0][v], shared_values[1][v], shared_values[2][v], shared_values[3][v]);
      sums += relative(block, reference)
        * mat4x4f(shared_weights[0][w], shared_weights[1][w], shared_weights[2][w], shared_weights[3][w]);
    }
    workgroupBarrier();
  }
  store(task, quad, part, sums, reference);
}
