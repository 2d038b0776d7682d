// Each thread's part of a dot product, and of the first array's largest magnitude. The host adds them up.

@group(0) @binding(1) var<storage, read> first: array<vec4f>;
@group(0) @binding(2) var<storage, read> second: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> parts: array<vec2u>;

const THREADS = {{threads}};

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let thread = thread_number(workgroup, lane);
  let scale = number(4);
  var total = vec4f();
  // Bit patterns are compared, since a compiler may assume that there is no NaN.
  var most = vec4u();
  for (var index = thread; index < ARRAY_CELLS; index += THREADS) {
    let a = first[offset(0) + index];
    total += (scale * a) * (scale * second[offset(2) + index]);
    most = max(most, bitcast<vec4u>(a) & vec4u(0x7fffffffu));
  }
  let sum = (total.x + total.y) + (total.z + total.w);
  let largest = max(max(most.x, most.y), max(most.z, most.w));
  parts[i32(number(5)) * THREADS + thread] = vec2u(bitcast<u32>(sum), largest);
}
