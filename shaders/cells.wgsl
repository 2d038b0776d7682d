// Expressions at every cell, kept in arrays for the passes that follow.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> source: array<vec4f>;
@group(0) @binding(2) var<storage, read> tables: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> derived: array<vec4f>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = flat_workgroup(workgroup) * 64 + lane;
  if (index >= STATE_CELLS) { return; }
  let cell = unflatten(index, CELLS);
  // A product multiplies the padding by zero, so the padding must be finite.
  let isPoint = 4 * cell.x + vec4u(0, 1, 2, 3) < vec4u(POINTS.x);
  {{body}}
}
