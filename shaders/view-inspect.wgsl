// What a view reads of a field's texture: a summary in a few parts, single values, and a copy that
// is continued beyond a shape's outline.

@group(0) @binding(0) var field: texture_{{dimension}}<f32>;
@group(0) @binding(1) var<storage, read_write> results: array<f32>;

// For each node, its first term, or −1 inside the shape. A box has one entry for all its nodes.
@group(0) @binding(3) var<storage, read> first_terms: array<i32>;

fn node_at(point: u32) -> vec3u {
  let size = textureDimensions(field);
  return vec3u(point % size.x, point / size.x % size.y, point / (size.x * size.y));
}

fn value_at(point: u32) -> f32 {
  return textureLoad(field, node_at(point).{{axes}}, 0).x;
}

// Each invocation gives the least and greatest of its share of the points, and their mean square
// over the square of the largest, which neither overflows nor vanishes.
@compute @workgroup_size(64)
fn summarise(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let size = textureDimensions(field);
  let count = {{count}};
  let last = arrayLength(&first_terms) - 1;
  var low = 3.4e38;
  var high = -low;
  var scale = 1e-30;
  var squares = 0.0;
  for (var point = id.x; point < count; point += 64 * groups.x) {
    if (first_terms[min(point, last)] >= 0) { continue; }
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

// A node's terms end with one of weight 0.
struct Term { point: u32, weight: f32 }

@group(0) @binding(4) var<storage, read> terms: array<Term>;
@group(0) @binding(5) var continued: texture_storage_{{dimension}}<r32float, write>;

@compute @workgroup_size(64)
fn extend(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  for (var point = id.x; point < arrayLength(&first_terms); point += 64 * groups.x) {
    var value = value_at(point);
    let first = first_terms[point];
    if (first >= 0) {
      value = 0;
      for (var k = first; terms[k].weight != 0; k++) {
        value += terms[k].weight * value_at(terms[k].point);
      }
    }
    textureStore(continued, node_at(point).{{axes}}, vec4f(value));
  }
}
