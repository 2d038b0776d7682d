// Stencils from registers. Each thread marches along the last axis and keeps the cells that its
// stencil spans, so it loads each of them once instead of once for every weight.
{
  const AXIS = {{axis}};
  const MARCH = {{march}}u;
  const THREADS = vec3u({{threads}});
  let number = group * WORKGROUP_SIZE + lane;
  let thread = {{thread}};
  if ((number < {{count}}) & (thread < THREADS.x * THREADS.y * THREADS.z)) {
    var cell = unflatten(thread, THREADS);
    cell[AXIS] *= MARCH;
    let stop = min(cell[AXIS] + MARCH, CELLS[AXIS]);
    var index = cell_index(cell);
    {{fillWindows}}
    loop {
      {{stencils}}
      {{finish}}
      {{slideWindows}}
      index += {{stride}};
      cell[AXIS]++;
      if (MARCH == 1 || cell[AXIS] >= stop) { break; }
    }
  }
}
