// A dense product along one axis in which each line has one of several matrices. A thread makes one cell.

const AXIS = {{axis}};
const COUNT = POINTS[AXIS];

@group(0) @binding(1) var<storage, read> source: array<vec4f>;
// For each line, where its matrix starts among the weights.
@group(0) @binding(2) var<storage, read> starts: array<i32>;
// Column after column, each padded to whole cells.
@group(0) @binding(3) var<storage, read> weights: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> result: array<vec4f>;

const COLUMN = (COUNT + 3) / 4;

// The cell's four nodes lie on one line.
fn along_x(index: i32) -> vec4f {
  let line = index / CELLS.x;
  let first = offset(0) + line * CELLS.x;
  var total = vec4f();
  for (var cell = 0; cell < CELLS.x; cell++) {
    let at = starts[line] + 4 * cell * COLUMN + index % CELLS.x;
    let block = mat4x4f(weights[at], weights[at + COLUMN], weights[at + 2 * COLUMN], weights[at + 3 * COLUMN]);
    total += block * select(vec4f(), source[first + cell], 4 * cell + vec4i(0, 1, 2, 3) < vec4i(COUNT));
  }
  return total;
}

// They lie on four.
fn across_x(index: i32) -> vec4f {
  let stride = select(CELLS.x * CELLS.y, CELLS.x, AXIS == 1);
  let row = index / stride % COUNT;
  let first = offset(0) + index - row * stride;
  let x = 4 * (index % CELLS.x) + vec4i(0, 1, 2, 3);
  let other = select(index / CELLS.x % CELLS.y, index / (CELLS.x * CELLS.y), AXIS == 1);
  let lines = other * POINTS.x + min(x, vec4i(POINTS.x - 1));
  var at = vec4i(starts[lines.x], starts[lines.y], starts[lines.z], starts[lines.w]) + row / 4;
  let lane = row % 4;
  var total = vec4f();
  for (var node = 0; node < COUNT; node++) {
    let own = vec4f(weights[at.x][lane], weights[at.y][lane], weights[at.z][lane], weights[at.w][lane]);
    total += own * source[first + node * stride];
    at += COLUMN;
  }
  return total;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = thread_number(workgroup, lane);
  if (index >= ARRAY_CELLS) { return; }
  result[offset(2) + index] = {{product}}(index);
}
