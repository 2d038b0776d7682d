// The adapter's own ceilings: a plain copy, and independent multiply-adds on registers.

@group(0) @binding(0) var<uniform> factor: vec4f;
@group(0) @binding(1) var<storage, read> source: array<vec4f>;
@group(0) @binding(2) var<storage, read_write> result: array<vec4f>;

@compute @workgroup_size(128)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let value = source[id.x];
  if ({{rounds}} == 0) {
    result[id.x] = value;
    return;
  }
  var a = value;
  var b = value + 1;
  var c = value + 2;
  for (var k = 0; k < {{rounds}}; k++) {
    a = (((a * factor.x + factor.y) * factor.x + factor.y) * factor.x + factor.y) * factor.x + factor.y;
    b = (((b * factor.x + factor.y) * factor.x + factor.y) * factor.x + factor.y) * factor.x + factor.y;
    c = (((c * factor.x + factor.y) * factor.x + factor.y) * factor.x + factor.y) * factor.x + factor.y;
  }
  result[id.x] = a + b + c;
}
