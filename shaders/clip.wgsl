// Moves the nodes of the bounded states back within their bounds. A value that is not a number stays.

// `clip` is a place in the list of `Clip`.
struct Arguments { clip: f32 }

@group(0) @binding(1) var<storage, read_write> state: array<vec4f>;

// `inner` is the range of the nodes from `low` up to `high`, and `outer` that of the others.
fn clip(index: u32, cell: vec3u, low: vec3u, high: vec3u, inner: vec2f, outer: vec2f) {
  let x = 4 * cell.x + vec4u(0, 1, 2, 3);
  let isInner = (x >= vec4u(low.x)) & (x < vec4u(high.x)) & vec4(all(cell.yz >= low.yz) & all(cell.yz < high.yz));
  let value = state[index];
  let within = clamp(value, select(outer.xxxx, inner.xxxx, isInner), select(outer.yyyy, inner.yyyy, isInner));
  state[index] = select(value, within, is_finite(value) & (x < vec4u(POINTS.x)));
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = flat_workgroup(workgroup) * 64 + lane;
  if (index >= STATE_CELLS) { return; }
  let cell = unflatten(index, CELLS);
  let which = u32(uniforms.arguments.clip);
  {{body}}
}
