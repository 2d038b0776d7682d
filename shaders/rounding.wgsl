// own + increment, rounded up or down in proportion to where the sum lies between two floats.
//
// Rounding to the nearest would drop every increment below half a unit in the last place, and with
// small steps that freezes whatever changes slowly. `dither` runs evenly through (−½, ½) from one
// stage to the next. It is the same at all points, so that symmetric data stay symmetric.
fn add_without_bias(own: vec4f, increment: vec4f, dither: f32) -> vec4f {
  // Just inside a power of two, floats lie twice as close.
  let towards = select(own, own * 0x1.fffffep-1, sign(increment) != sign(own));
  let unit = bitcast<vec4f>(bitcast<vec4u>(towards) & vec4u(0x7f800000u));
  let nudged = increment + sign(increment) * max(unit * (dither * 0x1p-23), -abs(increment));
  // Under fast math a compiler may add the terms to `own` one by one, where each would be lost.
  // The fence of math.wgsl stops that. A NaN goes round it, since `max` may drop one.
  return own + select(nudged, fence(nudged), is_finite(nudged));
}
