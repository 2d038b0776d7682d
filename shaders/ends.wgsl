// Expressions at the nodes near the two ends of an axis, one thread for each. Their arrays stay
// zero elsewhere. Unlike a cell, a node finds its neighbours across the end of a periodic axis too.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> state: array<f32>;
@group(0) @binding(2) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var<storage, read_write> derived: array<f32>;

const AXIS = {{axis}};
const DEPTH = {{depth}}u;
const SIZE = vec3u({{size}});
const WRAPS = vec3<bool>({{periodic}});

fn neighbour(node: vec3u, offset: vec3i) -> u32 {
  let count = vec3i(POINTS);
  let moved = vec3i(node) + offset;
  return point_index(vec3u(select(clamp(moved, vec3i(), count - 1), (moved + 4 * count) % count, WRAPS)));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let thread = flat_workgroup(workgroup) * 64 + lane;
  if (thread >= SIZE.x * SIZE.y * SIZE.z) { return; }
  var node = unflatten(thread, SIZE);
  node[AXIS] += select(0, POINTS[AXIS] - SIZE[AXIS], node[AXIS] >= DEPTH);
  let index = point_index(node);
  {{body}}
}
