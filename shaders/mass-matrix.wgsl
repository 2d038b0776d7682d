// The inverse of the operator on a time derivative, times that state's pointwise rates. 1-D only.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> rates: array<vec4f>;
@group(0) @binding(2) var<storage, read> inverse: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> derived: array<f32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= POINTS.x) { return; }
  var total = vec4f();
  for (var cell = 0u; cell < CELLS.x; cell++) {
    total += inverse[id.x * CELLS.x + cell] * rates[{{state}} * STATE_CELLS + cell];
  }
  derived[4 * {{destination}} + id.x] = dot(total, vec4f(1));
}
