// The product from registers: each thread keeps the sums of eight rows on eight lines, so that
// sixteen loads feed 256 multiplications.

const WIDTH = {{width}}u;
const HEIGHT = {{height}}u;
const PAIRS = (QUADS + 1) / 2;
const ACROSS = (PAIRS + WIDTH - 1) / WIDTH;

@compute @workgroup_size(WIDTH, HEIGHT)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) local: vec3u) {
  let tile = flat_workgroup(workgroup);
  let quad = 2 * (tile % ACROSS * WIDTH + local.x);
  // With one row of threads the task is plainly the same for all, and so are their weights.
  let number = tile / ACROSS * HEIGHT + select(local.y, 0, HEIGHT == 1);
  if (number >= TASKS) { return; }
  let task = tasks[number];
  let startA = quad_start(task.source, min(quad, QUADS - 1), NODES);
  let startB = quad_start(task.source, min(quad + 1, QUADS - 1), NODES);
  let referenceA = load_reference(startA, task.firstRow + 4);
  let referenceB = load_reference(startB, task.firstRow + 4);
  var upperA = mat4x4f();
  var lowerA = mat4x4f();
  var upperB = mat4x4f();
  var lowerB = mat4x4f();
  var group = task.firstGroup;
  for (var step = 0u; step < task.groups; step++) {
    let upper = load_weights(task, step, 0);
    let lower = load_weights(task, step, 1);
    let a = relative(load_values(startA, group), referenceA);
    upperA += a * upper;
    lowerA += a * lower;
    if (QUADS > 1) {
      let b = relative(load_values(startB, group), referenceB);
      upperB += b * upper;
      lowerB += b * lower;
    }
    group = select(group + 1, 0, group + 1 == GROUPS);
  }
  store(task, quad, 0, upperA, referenceA);
  store(task, quad, 1, lowerA, referenceA);
  if (QUADS > 1) {
    store(task, quad + 1, 0, upperB, referenceB);
    store(task, quad + 1, 1, lowerB, referenceB);
  }
}
