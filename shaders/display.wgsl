// Copies a field, or its error, into a texture for drawing.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> state: array<f32>;
@group(0) @binding(2) var<storage, read> tables: array<f32>;
@group(0) @binding(3) var picture: texture_storage_{{dimension}}<r32float, write>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let node = unflatten(flat_workgroup(workgroup) * 64 + lane, POINTS);
  if (node.z >= POINTS.z) { return; }
  let index = point_index(node);
  {{statements}}
  textureStore(picture, node.{{axes}}, {{value}});
}
