// The derivatives along one axis from the table of their rows, at `cell` and perhaps the next three
// of a march. Values are taken relative to one beside the rows, so that float32 is spent on
// differences and not on the level that they share.
if ({{isWanted}}) {
  const LENGTH = {{length}}u;
  const BACK = {{back}}u;
  const WRAPS = {{periodic}};
  let along = cell[{{axis}}];
  let quad = along / {{cellsAQuad}};
  let start = quad * {{cellsAQuad}};
  let leading = {{offset}} + (min(quad, {{head}}) + max(quad + 1, {{tail}}) - {{tail}}) * {{slotCells}};
  {{starts}}
  var step = select(BACK - min(start, BACK), 0, WRAPS);
  let stop = select(min({{span}}u, BACK + LENGTH - start), {{span}}, WRAPS);
  // With the test last, llvmpipe makes no idle round.
  loop {
    let position = start + step - BACK;
    let at = index + (select(position, (position + LENGTH) % LENGTH, WRAPS) - along) * {{stride}};
    let columns = leading + {{leadingCells}} + step * {{stepCells}};
    {{sums}}
    step++;
    if (step >= stop) { break; }
  }
}
