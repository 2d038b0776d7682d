// The coupled Burgers front by second-order central differences, in one dispatch a stage. Each
// thread takes four points along x, as ours do.

const N = {{points}}u;
const CELLS = (N + 3) / 4;
const H = 1.0 / f32(N - 1);
const RE = 100.0;

fn rate(index: u32, own: vec4f, u: vec4f, v: vec4f) -> vec4f {
  let west = vec4f(source[index - 1].w, own.xyz);
  let east = vec4f(own.yzw, source[index + 1].x);
  let south = source[index - CELLS];
  let north = source[index + CELLS];
  let lap = (west - own) + (east - own) + (south - own) + (north - own);
  return lap * (1 / (RE * H * H)) - (u * (east - west) + v * (north - south)) * (0.5 / H);
}

// It rounds as ours does: otherwise float32 never lets it reach 1e-5.
fn advanced(index: u32, own: vec4f, rate: vec4f) -> vec4f {
  return add_without_bias(own, increment_of(index, own, rate), stage.dither);
}

@compute @workgroup_size(16, 8)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) local: vec3u) {
  let id = thread_position(workgroup, local);
  if (id.x >= CELLS || id.y >= N) { return; }
  let index = id.y * CELLS + id.x;
  let other = index + CELLS * N;
  let u = source[index];
  let v = source[other];
  // The exact solution holds on the boundary, at the time of the stage being made.
  let x = 4 * id.x + vec4u(0, 1, 2, 3);
  let isGiven = (x == vec4u(0)) | (x >= vec4u(N - 1)) | vec4(id.y == 0 || id.y == N - 1);
  var q = vec4f();
  if (any(isGiven)) { q = 0.25 / (1 + exp((4 * H * (f32(id.y) - vec4f(x)) - stage.time) * (RE / 32))); }
  result[index] = select(advanced(index, u, rate(index, u, u, v)), 0.75 - q, isGiven);
  result[other] = select(advanced(other, v, rate(other, v, u, v)), 0.75 + q, isGiven);
}
