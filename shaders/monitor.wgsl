// The size of each state, and of each quantity that the step depends on. Sizes are compared as bit
// patterns, which is how a NaN is seen where a compiler assumes that there is none.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> state: array<f32>;
@group(0) @binding(2) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var<storage, read_write> report: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read> derived: array<f32>;

const POINTS_A_THREAD = {{pointsAThread}}u;
const MONITORS = {{monitors}}u;

// A derivative by plain differences, which is enough to bound a coefficient. `gaps` are the local
// distances between nodes.
fn rough_derivative(offset: u32, node: vec3u, orders: vec3u, gaps: vec3f) -> f32 {
  let corner = min(max(node, orders / 2) - orders / 2, POINTS - 1 - orders);
  let own = state[offset + point_index(node)];
  var total = 0.0;
  var weight = vec3f(1);
  for (var k = 0u; k <= orders.z; k++) {
    weight.y = weight.z;
    for (var j = 0u; j <= orders.y; j++) {
      weight.x = weight.y;
      for (var i = 0u; i <= orders.x; i++) {
        total += weight.x * (state[offset + point_index(corner + orders - vec3u(i, j, k))] - own);
        weight.x *= -f32(orders.x - i) / f32(i + 1);
      }
      weight.y *= -f32(orders.y - j) / f32(j + 1);
    }
    weight.z *= -f32(orders.z - k) / f32(k + 1);
  }
  for (var axis = 0; axis < 3; axis++) {
    for (var k = 0u; k < orders[axis]; k++) { total /= gaps[axis]; }
  }
  return total;
}

fn monitored_size(value: vec4f, node: vec3u, low: vec3u, high: vec3u) -> u32 {
  return select(0, size_bits(value).x, is_finite(value).x & all(node >= low) & all(node < high));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let start = flat_workgroup(workgroup) * 64 * POINTS_A_THREAD + lane;
  let stop = min(start + 64 * POINTS_A_THREAD, POINTS.x * POINTS.y * POINTS.z);
  var sizes = array<u32, STATES>();
  var monitored = array<u32, MONITORS + 1>();
  for (var point = start; point < stop; point += 64) {
    let node = unflatten(point, POINTS);
    let index = point_index(node);
    {{body}}
  }
  for (var k = 0u; k < STATES; k++) { atomicMax(&report[k], sizes[k]); }
  for (var k = 0u; k < MONITORS; k++) { atomicMax(&report[2 * STATES + k], monitored[k]); }
}
