// The size of each state, and of each quantity that the step depends on. Sizes are compared as bit
// patterns, which is how a NaN is seen where a compiler assumes that there is none.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> state: array<f32>;
@group(0) @binding(2) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var<storage, read_write> report: array<atomic<u32>>;
@group(0) @binding(4) var<storage, read> derived: array<f32>;

const POINTS_A_THREAD = {{pointsAThread}}u;

// Where the nodes of a plain difference of these orders start, round a node and within the grid.
fn difference_start(node: vec3u, orders: vec3u) -> u32 {
  return point_index(min(max(node, orders / 2) - orders / 2, POINTS - 1 - orders));
}

fn monitored_size(value: vec4f, node: vec3u, low: vec3u, high: vec3u) -> u32 {
  return select(0, size_bits(value).x, is_finite(value).x & all(node >= low) & all(node < high));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let start = flat_workgroup(workgroup) * 64 * POINTS_A_THREAD + lane;
  let stop = min(start + 64 * POINTS_A_THREAD, POINTS.x * POINTS.y * POINTS.z);
  {{declarations}}
  for (var point = start; point < stop; point += 64) {
    let node = unflatten(point, POINTS);
    let index = point_index(node);
    {{body}}
  }
  {{reports}}
}
