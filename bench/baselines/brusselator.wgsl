// The Turing Brusselator with one thread a point and zero-flux walls.

const N = {{points}}u;
const H = 128.0 / f32(N - 1);

// Second-order differences; a wall mirrors its neighbour.
fn five_point(field: u32, at: vec2u, own: f32) -> f32 {
  let before = select(at - 1, vec2u(1), at == vec2u(0));
  let after = select(at + 1, vec2u(N - 2), at == vec2u(N - 1));
  let row = field + at.y * N;
  let column = field + at.x;
  let along = (source[row + before.x] - own) + (source[row + after.x] - own);
  let across = (source[column + before.y * N] - own) + (source[column + after.y * N] - own);
  return (along + across) * (1 / (H * H));
}

// Both DQ sums for both fields, so that each weight is loaded once.
fn dense(at: vec2u, own: vec2f) -> vec2f {
  var total = vec2f();
  for (var k = 0u; k < N; k++) {
    let along = at.y * N + k;
    let across = k * N + at.x;
    total += weights[at.x * N + k] * (vec2f(source[along], source[N * N + along]) - own);
    total += weights[at.y * N + k] * (vec2f(source[across], source[N * N + across]) - own);
  }
  return total;
}

@compute @workgroup_size(16, 8)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) local: vec3u) {
  let id = thread_position(workgroup, local);
  if (any(id >= vec2u(N))) { return; }
  let index = id.y * N + id.x;
  let u = source[index];
  let v = source[N * N + index];
  let lap = {{laplacians}};
  result[index] = u + increment_of(index, u, 3 + u * u * v - 10 * u + lap.x);
  result[N * N + index] = v + increment_of(N * N + index, v, 9 * u - u * u * v + 8 * lap.y);
}
