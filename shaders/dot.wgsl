// Each workgroup's part of a dot product, and of the first array's largest magnitude. The host adds them up.

@group(0) @binding(1) var<storage, read> first: array<vec4f>;
@group(0) @binding(2) var<storage, read> second: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> parts: array<vec2u>;

const GROUPS = {{groups}};

var<workgroup> sums: array<f32, 64>;
var<workgroup> sizes: array<u32, 64>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = i32(flat_workgroup(workgroup));
  if (group >= GROUPS) { return; }
  let scale = number(4);
  var total = vec4f();
  // Bit patterns are compared, since a compiler may assume that there is no NaN.
  var most = vec4u();
  for (var index = thread_number(workgroup, lane); index < ARRAY_CELLS; index += 64 * GROUPS) {
    let a = first[offset(0) + index];
    total += (scale * a) * (scale * second[offset(2) + index]);
    most = max(most, bitcast<vec4u>(a) & vec4u(0x7fffffffu));
  }
  sums[lane] = (total.x + total.y) + (total.z + total.w);
  sizes[lane] = max(max(most.x, most.y), max(most.z, most.w));
  for (var half = 32u; half > 0; half /= 2) {
    workgroupBarrier();
    if (lane < half) {
      sums[lane] += sums[lane + half];
      sizes[lane] = max(sizes[lane], sizes[lane + half]);
    }
  }
  if (lane == 0) { parts[i32(number(5)) * GROUPS + group] = vec2u(bitcast<u32>(sums[0]), sizes[0]); }
}
