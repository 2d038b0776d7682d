title: Continuous beam under load
description: A steel girder over three spans carries its own weight and one wheel.
source: Statics; the three-moment equation gives the moments over the supports
parameters:
  wheel: { value: 15, min: 0.5, max: 29.5 }
  force: { value: 1e5, min: 0, max: 3e5 }
beam:
  length: 30
  ends: SS
  EI: 2.1e11*1.2e-3
  load: 1e4
  stations:
    - { at: 9, support: pinned }
    - { at: 21, support: pinned }
    - { at: wheel, force: force }
