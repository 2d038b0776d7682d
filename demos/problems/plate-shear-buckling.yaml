title: Plate buckling in shear
description: A simply supported square buckles in diagonal waves at 9.3245 pi^2, in either direction.
source: The classical problem of a web panel in shear
plate:
  edges: SSSS
  compression: { xy: 1 }
  buckling: 4
grid: { points: 17 }
