// The passes of sparse rows, one thread for each row. Their arrays stay zero at the other nodes.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> source: array<vec4f>;
@group(0) @binding(2) var<storage, read> rows: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> derived: array<f32>;

fn value_at(index: u32) -> f32 { return {{value}}; }

fn other_at(index: u32) -> f32 { return value_at(index); }

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let thread = flat_workgroup(workgroup) * 64 + lane;
  // A row's head, where its source and its target start, and its sum.
  var task = vec4u();
  var isFound = false;
  {{tasks}}
  if (!isFound) { return; }
  let head = head_of(task.x);
  derived[task.z + head.x] = row_times(head, task.y, f32(task.w));
}
