// The largest size, for each state, of a combination of registers over its evolved nodes.
//
// Sizes are compared as bit patterns. Those order as the numbers do, with infinity and NaN on top.

struct Arguments { weights: vec3f, ofOrigin: f32 }

@group(0) @binding(1) var<storage, read> origin: array<vec4f>;
@group(0) @binding(2) var<storage, read> first: array<vec4f>;
@group(0) @binding(3) var<storage, read> second: array<vec4f>;
@group(0) @binding(4) var<storage, read> third: array<vec4f>;
@group(0) @binding(5) var<storage, read_write> report: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read> tables: array<vec4f>;

const CELLS_A_THREAD = {{cellsAThread}}u;
const GROUPS_A_STATE = {{groupsAState}}u;
const FROM = array({{from}});
const TO = array({{to}});
// On a shape, where each state's table of evolved nodes starts.
const HAS_MASKS = {{hasMasks}};
const MASKS = array({{masks}});

// A register that is not wanted is `first` again, with no weight.
fn combination(index: u32) -> vec4f {
  let a = uniforms.arguments;
  let base = a.ofOrigin * origin[index];
  return mat3x4f(first[index] - base, second[index] - base, third[index] - base) * a.weights;
}

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let state = flat_workgroup(workgroup) / GROUPS_A_STATE;
  if (state >= STATES) { return; }
  let start = flat_workgroup(workgroup) % GROUPS_A_STATE * 64 * CELLS_A_THREAD + lane;
  let low = FROM[state];
  let high = TO[state];
  let mask = MASKS[state];
  var most = vec4u();
  for (var index = start; index < min(start + 64 * CELLS_A_THREAD, STATE_CELLS); index += 64) {
    let cell = unflatten(index, CELLS);
    let x = 4 * cell.x + vec4u(0, 1, 2, 3);
    let across = all((cell.yz >= low.yz) & (cell.yz < high.yz));
    var evolves = (x >= low.xxxx) & (x < high.xxxx) & vec4(across);
    if (HAS_MASKS) { evolves &= tables[mask + index] != vec4f(); }
    most = max(most, select(vec4u(), size_bits(combination(state * STATE_CELLS + index)), evolves));
  }
  atomicMax(&report[STATES + state], max(max(most.x, most.y), max(most.z, most.w)));
}
