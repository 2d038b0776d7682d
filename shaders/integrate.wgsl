// Weighted sums of each state over the grid, and of its absolute value. Each workgroup leaves one
// pair for each state, and the host adds those few in float64.

struct Arguments { unused: f32 }

@group(0) @binding(1) var<storage, read> values: array<vec4f>;
// The integration weights along x, then y, then z. Those along y and z fill a cell each.
@group(0) @binding(2) var<storage, read> weights: array<vec4f>;
@group(0) @binding(3) var<storage, read_write> sums: array<vec2f>;

const CELLS_A_THREAD = {{cellsAThread}}u;

var<workgroup> partial: array<vec2f, 64>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = flat_workgroup(workgroup);
  let start = group * 64 * CELLS_A_THREAD + lane;
  for (var state = 0u; state < STATES; state++) {
    var total = vec2f();
    for (var index = start; index < min(start + 64 * CELLS_A_THREAD, STATE_CELLS); index += 64) {
      let cell = unflatten(index, CELLS);
      let weight = weights[cell.x] * weights[CELLS.x + cell.y] * weights[CELLS.x + CELLS.y + cell.z];
      let term = select(weight * values[state * STATE_CELLS + index], vec4f(), weight == vec4f());
      total += vec2f(dot(term, vec4f(1)), dot(abs(term), vec4f(1)));
    }
    partial[lane] = total;
    for (var half = 32u; half > 0; half /= 2) {
      workgroupBarrier();
      if (lane < half) { partial[lane] += partial[lane + half]; }
    }
    if (lane == 0 && start < STATE_CELLS) { sums[group * STATES + state] = partial[0]; }
    workgroupBarrier();
  }
}
