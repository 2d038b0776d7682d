// The boundary's phases: given values, the nodes that are solved for on each line or scattered
// along a wall, and the slopes that clamp a spline.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var<storage, read> rows: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> derived: array<f32>;

const BLOCK_THREADS = {{blockThreads}}u;
// How far from the ends of each axis the phases reach.
const DEPTHS = vec3u({{depths}});
const HAS_WORK = DEPTHS > vec3u();
const MOST_UNKNOWNS = {{mostUnknowns}}u;

// The equations of one line; each row ends with its right-hand side.
var<private> system: array<array<f32, MOST_UNKNOWNS + 1>, MOST_UNKNOWNS>;

// Leaves the solution in column n.
fn solve(n: u32) {
  for (var k = 0u; k < n; k++) {
    var best = k;
    for (var i = k + 1; i < n; i++) {
      if (abs(system[i][k]) > abs(system[best][k])) { best = i; }
    }
    let pivot = system[best][k];
    for (var j = k; j <= n; j++) {
      let entry = system[best][j];
      system[best][j] = system[k][j];
      system[k][j] = entry / pivot;
    }
    for (var i = 0u; i < n; i++) {
      let factor = select(system[i][k], 0, i == k);
      for (var j = k; j <= n; j++) { system[i][j] -= factor * system[k][j]; }
    }
  }
}

fn value_at(index: u32) -> f32 { return state[index]; }

{{otherAt}}

// A row starts with its length. Were that a constant, llvmpipe would unroll the loops and compile for seconds.
fn length_of(row: u32) -> u32 { return u32(number_at(row)); }

// Σ weight × (value − reference).
fn difference_dot(row: u32, start: u32, stride: u32, reference: f32) -> f32 {
  let count = length_of(row);
  var total = 0.0;
  for (var k = 0u; k < count; k++) { total += number_at(row + 1 + k) * (state[start + k * stride] - reference); }
  return total;
}

fn move_line(row: u32, start: u32, stride: u32, amount: f32) {
  let count = length_of(row);
  for (var k = 0u; k < count; k++) { state[start + k * stride] += amount * number_at(row + 1 + k); }
}

// What a node becomes when its conditions have no solution nearby.
const BLOWN_UP = 3e38f;

// A step of Newton's method, in roundings of its node and the next.
fn roundings(change: f32, own: f32, next: f32) -> f32 {
  return abs(change) / (0x1p-23 * (abs(own) + abs(next)) + 0x1p-126);
}

fn on_plane(node: vec3u, axis: u32, position: u32) -> vec3u {
  return select(node, vec3u(position), vec3u(0, 1, 2) == vec3u(axis));
}

// Where the line through a node has its slope.
fn line_number(axis: u32, node: vec3u) -> u32 {
  return select(select(node.y, node.z, axis == 1) * CELLS.x * 4 + node.x, node.z * POINTS.y + node.y, axis == 0);
}

// Some nodes that no other workgroup touches: see blocks.ts.
struct Block { start: vec3u, size: vec3u }

fn block_at(cell: u32) -> Block { return Block(vec3u(rows[cell].xyz), vec3u(rows[cell + 1].xyz)); }

// How many lines it has along each axis.
fn lines_of(block: Block) -> vec3u {
  return select(vec3u(), block.size.yxx * block.size.zzy, HAS_WORK & (block.start == vec3u()));
}

fn line_start(block: Block, axis: u32, number: u32) -> vec3u {
  let counted = block.start + unflatten(number, on_plane(block.size, axis, 1));
  return on_plane((counted + POINTS - DEPTHS) % POINTS, axis, 0);
}

struct FacePoint { node: vec3u, isOwn: bool }

// An end of one of the block's lines. A point where faces meet belongs to the last axis.
fn face_point(block: Block, number: u32) -> FacePoint {
  let lines = lines_of(block);
  let count = dot(lines, vec3u(1));
  let isFar = number >= count;
  let line = number - select(0, count, isFar);
  let isPast = vec2u(line) >= vec2u(lines.x, lines.x + lines.y);
  let axis = dot(vec2u(isPast), vec2u(1));
  let start = line_start(block, axis, line - dot(vec2u(isPast), lines.xy));
  let node = select(start, POINTS - 1, vec3(isFar) & (vec3u(0, 1, 2) == vec3u(axis)));
  let isOnFace = HAS_WORK & ((node == vec3u()) | (node == POINTS - 1));
  return FacePoint(node, !any(isOnFace & (vec3u(0, 1, 2) > vec3u(axis))));
}

@compute @workgroup_size(BLOCK_THREADS)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = flat_workgroup(workgroup);
  if (group >= {{workgroups}}) { return; }
  {{body}}
}
