// A weighted sum of arrays, cell by cell. Buffer 0 holds the target.

@group(0) @binding(1) var<storage, read_write> buffer0: array<vec4f>;
{{bindings}}

// The partner of mode k among n: its mirror image, or its neighbour.
fn mirror(k: vec4i, n: i32) -> vec4i { return select(n - k, vec4i(), (k == vec4i()) | (k >= vec4i(n))); }
fn neighbour(k: vec4i, n: i32) -> vec4i { return min(k ^ vec4i(1), vec4i(n - 1)); }

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let index = thread_number(workgroup, lane);
  if (index >= ARRAY_CELLS) { return; }
  let x = 4 * (index % CELLS.x) + vec4i(0, 1, 2, 3);
  let y = vec4i(index / CELLS.x % CELLS.y);
  let z = vec4i(index / (CELLS.x * CELLS.y));
  var total = vec4f();
  {{terms}}
  buffer0[offset(0) + index] = total;
}
