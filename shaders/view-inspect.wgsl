// What a view reads of a field's texture: a summary in a few parts, and single values.

@group(0) @binding(0) var field: texture_{{dimension}}<f32>;
@group(0) @binding(1) var<storage, read_write> results: array<f32>;

fn value_at(point: u32) -> f32 {
  let size = textureDimensions(field);
  let node = vec3u(point % size.x, point / size.x % size.y, point / (size.x * size.y));
  return textureLoad(field, node.{{axes}}, 0).x;
}

// Each invocation gives the least and greatest of its share of the points, and their mean square
// over the square of the largest, which neither overflows nor vanishes.
@compute @workgroup_size(64)
fn summarise(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let size = textureDimensions(field);
  let count = {{count}};
  var low = value_at(0);
  var high = low;
  var scale = max(abs(low), 1e-30);
  var squares = 0.0;
  for (var point = id.x; point < count; point += 64 * groups.x) {
    let value = value_at(point);
    low = min(low, value);
    high = max(high, value);
    let larger = max(scale, abs(value));
    let ratios = vec2f(scale, value) / larger;
    squares = squares * ratios.x * ratios.x + ratios.y * ratios.y;
    scale = larger;
  }
  results[3 * id.x] = low;
  results[3 * id.x + 1] = high;
  results[3 * id.x + 2] = squares / f32(count);
}

@group(0) @binding(2) var<storage, read> points: array<u32>;

@compute @workgroup_size(64)
fn gather(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < arrayLength(&points)) { results[id.x] = value_at(points[id.x]); }
}
