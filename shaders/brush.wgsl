// Blends a value into one state, fully at the brush's centre and smoothly to nothing at its rim.

struct Arguments { centre: vec3f, radius: f32, value: f32, state: f32 }

@group(0) @binding(1) var<storage, read_write> state: array<f32>;
@group(0) @binding(2) var<storage, read> tables: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let node = unflatten(flat_workgroup(workgroup) * 64 + lane, POINTS);
  if (node.z >= POINTS.z) { return; }
  let a = uniforms.arguments;
  {{statements}}
  let away = (vec3f({{position}}) - a.centre) / a.radius;
  let inside = max(1 - dot(away, away), 0);
  let at = u32(a.state) * STATE_CELLS * 4 + point_index(node);
  state[at] += inside * inside * inside * (a.value - state[at]);
}
