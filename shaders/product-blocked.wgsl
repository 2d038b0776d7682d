// The product from registers: each thread keeps the sums of up to sixteen rows on eight lines, so
// that 24 loads feed 512 multiplications. A line with $ stands once for each four rows.

const WIDTH = {{width}}u;
const HEIGHT = {{height}}u;
const PAIRS = (QUADS + 1) / 2;
const ACROSS = (PAIRS + WIDTH - 1) / WIDTH;

@compute @workgroup_size(WIDTH, HEIGHT)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) local: vec3u) {
  let tile = flat_workgroup(workgroup);
  let quad = 2 * (tile % ACROSS * WIDTH + local.x);
  let number = tile / ACROSS * HEIGHT + local.y;
  if (number >= TASKS) { return; }
  let task = task_at(number);
  let startA = quad_start(task.source, min(quad, QUADS - 1));
  let startB = quad_start(task.source, min(quad + 1, QUADS - 1));
  let referenceA = load_reference(startA, task.firstRow + 2 * ROW_QUADS);
  let referenceB = load_reference(startB, task.firstRow + 2 * ROW_QUADS);
  var sumsA$ = mat4x4f();
  var sumsB$ = mat4x4f();
  var group = task.firstGroup;
  for (var step = 0u; step < task.groups; step++) {
    let a = relative(load_values(startA, group), referenceA);
    let b = relative(load_values(startB, group), referenceB);
    { let block = load_weights(task, step, $); sumsA$ += a * block; sumsB$ += b * block; }
    group = select(group + 1, 0, group + 1 == GROUPS);
  }
  // Stores are most of what a software adapter has to compile, so they stand once, in a loop that it cannot unroll.
  const SIDES = min(QUADS, 2);
  let rowQuads = min(ROW_QUADS, (NODES - task.firstRow + 3) / 4);
  for (var part = 0u; part < SIDES * rowQuads; part++) {
    let side = part % SIDES;
    var sums = mat4x4f();
    if (part == SIDES * $) { sums = sumsA$; }
    if ((SIDES > 1) & (part == SIDES * $ + 1)) { sums = sumsB$; }
    store(task, quad + side, part / SIDES, sums, select(referenceA, referenceB, side == 1));
  }
}
