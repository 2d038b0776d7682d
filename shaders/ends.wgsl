// Expressions at the nodes near the two ends of an axis, one thread for each. Their arrays stay
// zero elsewhere. Unlike a cell, a node finds its neighbours across the end of a periodic axis too.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> source: array<vec4f>;
@group(0) @binding(2) var<storage, read> tables: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> derived: array<f32>;

// Through whole cells, which a software adapter can read from mirrors.
fn lane_of(cell: vec4f, index: u32) -> f32 {
  let pair = select(cell.xy, cell.zw, (index & 2) != 0);
  return select(pair.x, pair.y, (index & 1) != 0);
}
fn source_at(index: u32) -> f32 { return lane_of(source[index / 4], index); }
fn tables_at(index: u32) -> f32 { return lane_of(tables[index / 4], index); }
fn derived_at(index: u32) -> f32 { return derived[index]; }

// One of the nodes within `depth` of an axis's ends, which together have `size`.
fn end_node(number: u32, axis: u32, depth: u32, size: vec3u) -> vec3u {
  let node = unflatten(number, size);
  return node + select(vec3u(), POINTS - size, (vec3u(0, 1, 2) == vec3u(axis)) & (node >= vec3u(depth)));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let thread = flat_workgroup(workgroup) * 64 + lane;
  {{body}}
}
