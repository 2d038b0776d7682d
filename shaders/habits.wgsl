// The functions whose accuracy rests on a fence, for the self-test. Operands come from a buffer, so
// that the compiler cannot work the answers out ahead.

@group(0) @binding(0) var<uniform> unused: vec4f;
@group(0) @binding(1) var<storage, read_write> samples: array<vec4f>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let x = samples[id.x];
  samples[id.x] = vec4f(dq_sin(x).x, dq_exp(x).y, dq_power(x, vec4f({{exponent}})).z, dq_acos(x).w);
}
