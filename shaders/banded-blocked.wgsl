// Derivatives from registers. Each thread marches along the last axis and keeps the cells that its
// stencil spans, so it loads each of them once instead of once for every weight.
{
  const AXIS = {{axis}};
  const MARCH = {{march}}u;
  const COLUMN = {{column}}u;
  const THREADS = vec3u({{threads}});
  let number = group * WORKGROUP_SIZE + lane;
  let thread = {{thread}};
  if ((number < {{count}}) & (thread < THREADS.x * THREADS.y * THREADS.z)) {
    var cell = unflatten(thread, THREADS);
    // The cells at both ends of a line are then neighbours, so that fewer lanes wait for them.
    cell.x = (cell.x + {{turn}}) % THREADS.x;
    cell[AXIS] *= MARCH;
    let end = min(cell[AXIS] + MARCH, CELLS[AXIS]);
    var index = cell_index(cell);
    {{windows}}
    loop {
      {{sumRows}}
      loop {
        {{stencils}}
        {{finish}}
        {{slideRows}}
        index += {{stride}};
        cell[AXIS]++;
        if (COLUMN == 1 || ((cell[AXIS] % COLUMN == 0) | (cell[AXIS] >= end))) { break; }
      }
      if (MARCH == COLUMN || cell[AXIS] >= end) { break; }
    }
  }
}
