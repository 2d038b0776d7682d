// Sums of arrays, which stay on the device. A total has a cell for its value, one for its last two
// values, and one for the part that each workgroup of a first pass leaves.

struct Arguments {
  // The passes run under a stage's own arguments, which are never below 0 here.
  // −1 to take the limit of the last three values: see `src/backend/totals.ts`.
  extrapolates: f32,
}

@group(0) @binding(1) var<storage, read_write> derived: array<vec4f>;

const GROUPS = {{groups}}u;
const COUNT = {{count}}u;
// For each total, where its terms start, and where its own cells do.
const PLACES = array({{places}});

var<workgroup> partial: array<vec4f, 64>;

@compute @workgroup_size(64)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = flat_workgroup(workgroup);
  if (group >= {{workgroups}}) { return; }
  let place = PLACES[group / GROUPS];
  let share = (COUNT + GROUPS - 1) / GROUPS;
  let start = group % GROUPS * share;
  var total = vec4f();
  for (var k = start + lane; k < min(start + share, COUNT); k += 64) { total += derived[place.x + k]; }
  partial[lane] = total;
  for (var half = 32u; half > 0; half /= 2) {
    workgroupBarrier();
    if (lane < half) { partial[lane] += partial[lane + half]; }
  }
  if (lane > 0) { return; }
  total = partial[0];
  if (GROUPS > 1) {
    derived[place.y + 2 + group % GROUPS] = total;
    return;
  }
  var value = dot(total, vec4f(1));
  let before = derived[place.y + 1];
  derived[place.y + 1] = vec4f(value, before.xyz);
  let change = value - before.x;
  let gap = before.x - before.y - change;
  let isSafe = abs(gap) > {{leastGap}} * abs(change);
  if (uniforms.arguments.extrapolates < 0 && isSafe) { value += change * (change / gap); }
  derived[place.y] = vec4f(value);
}
