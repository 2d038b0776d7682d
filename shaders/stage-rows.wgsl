// The derivatives along one axis at `cell`, from the table of their rows. Values are taken relative
// to the cell's own, so that float32 is spent on differences and not on the level that they share.
if ({{isWanted}}) {
  const POSITIONS = {{positions}}u;
  const BACK = {{back}}u;
  const WRAPS = {{periodic}};
  let along = cell[{{axis}}];
  let slot = min(along, {{head}}) + max(along + 1, {{tail}}) - {{tail}};
  let leading = {{offset}} + slot * {{slotCells}};
  {{starts}}
  var step = select(BACK - min(along, BACK), 0, WRAPS);
  let stop = select(min({{span}}, BACK + POSITIONS - along), {{span}}, WRAPS);
  // With the test last, llvmpipe makes no idle round.
  loop {
    let position = along + step - BACK;
    let at = index + (select(position, (position + POSITIONS) % POSITIONS, WRAPS) - along) * {{stride}};
    let columns = leading + {{leadingCells}} + step * {{stepCells}};
    {{sums}}
    step++;
    if (step >= stop) { break; }
  }
}
