// Banded derivatives from registers. Each thread marches along the last axis and keeps the cells
// that its stencil spans, so it loads each of them once instead of once for every weight.

const AXIS = {{axis}};
const MARCH = {{march}}u;
const THREADS = vec3u({{threads}});
const STRIDE = vec3u(1, CELLS.x, CELLS.x * CELLS.y)[AXIS];

@compute @workgroup_size({{workgroupSize}})
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_index) lane: u32) {
  let group = flat_workgroup(workgroup);
  let thread = {{run}} * {{workgroupSize}} + lane;
  if ((group >= {{workgroups}}) | (thread >= THREADS.x * THREADS.y * THREADS.z)) { return; }
  var cell = unflatten(thread, THREADS);
  cell[AXIS] *= MARCH;
  let stop = min(cell[AXIS] + MARCH, CELLS[AXIS]);
  var index = cell_index(cell);
  {{fillWindows}}
  for (; cell[AXIS] < stop; cell[AXIS]++) {
    {{stencils}}
    finish(cell, {{values}});
    {{slideWindows}}
    index += STRIDE;
  }
}
