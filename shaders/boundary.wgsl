// The boundary passes, one thread for each point of a face: given values, the nodes that are
// solved for on each line or scattered along a wall, and the slopes that clamp a spline.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var<storage, read> rows: array<vec4f>;
@group(0) @binding(4) var<storage, read_write> derived: array<f32>;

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

// Σ weight × (value − reference).
fn difference_dot(row: u32, count: u32, start: u32, stride: u32, reference: f32) -> f32 {
  var total = 0.0;
  for (var k = 0u; k < count; k++) { total += number_at(row + k) * (state[start + k * stride] - reference); }
  return total;
}

fn move_line(row: u32, count: u32, start: u32, stride: u32, amount: f32) {
  for (var k = 0u; k < count; k++) { state[start + k * stride] += amount * number_at(row + k); }
}

// What a node becomes when its conditions have no solution nearby.
const BLOWN_UP = 3e38f;

// A step of Newton's method, in roundings of its node and the next.
fn roundings(change: f32, own: f32, next: f32) -> f32 {
  return abs(change) / (0x1p-23 * (abs(own) + abs(next)) + 0x1p-126);
}

fn face_size(axis: u32) -> vec3u { return select(POINTS, vec3u(1), vec3u(0, 1, 2) == vec3u(axis)); }

fn face_points(axis: u32) -> u32 {
  let size = face_size(axis);
  return size.x * size.y * size.z;
}

fn on_plane(node: vec3u, axis: u32, position: u32) -> vec3u {
  return select(node, vec3u(position), vec3u(0, 1, 2) == vec3u(axis));
}

fn face_node(axis: u32, position: u32, point: u32) -> vec3u {
  return on_plane(unflatten(point, face_size(axis)), axis, position);
}

// The number of a face point's line, as the product pass counts them.
fn line_number(axis: u32, point: u32) -> u32 {
  return select(point / POINTS.x * CELLS.x * 4 + point % POINTS.x, point, axis == 0);
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let thread = flat_workgroup(workgroup) * 64 + lane;
  {{body}}
}
