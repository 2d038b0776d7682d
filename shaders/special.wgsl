// Functions that few problems use, good to a few 1e-7. Only shaders that call one include this file.

// exp(−x²). The square of the leading 12 bits is exact, so a large x keeps its digits.
fn gaussian(x: vec4f) -> vec4f {
  let leading = bitcast<vec4f>(bitcast<vec4u>(x) & vec4u(0xfffff000u));
  let rest = fence(leading - x) * (leading + x);
  return dq_exp(-leading * leading) * (1 + fence(rest + rest * rest * (0.5 + rest * (1 / 6. + rest * (1 / 24.)))));
}

// erfc(|x|), from 0.4 on.
fn erfc_tail(x: vec4f) -> vec4f {
  let a = min(abs(x), vec4f(11));
  return gaussian(a) * (erfc_far((a - 2) / (a + 2)) / (1 + 2 * a));
}

fn dq_erf(x: vec4f) -> vec4f {
  return nan_where(is_nan(x), select(sign(x) * (1 - erfc_tail(x)), x * erf_near(x * x), abs(x) < vec4f(1)));
}

fn dq_erfc(x: vec4f) -> vec4f {
  let tail = erfc_tail(x);
  let far = select(tail, 2 - tail, x < vec4f(0));
  return nan_where(is_nan(x), select(far, 1 - x * erf_near(x * x), abs(x) < vec4f(0.4)));
}

fn dq_asinh(x: vec4f) -> vec4f {
  let a = abs(x);
  let isHuge = a > vec4f(1e6);
  let root = sqrt(1 + a * a);
  let far = dq_log(select(a + root, a, isHuge)) + select(vec4f(0), vec4f(LN2), isHuge);
  // Near 0 the logarithm would lose digits, and a step of Newton's method brings them back.
  let guess = select(far, a, a < vec4f(0.01));
  return sign(x) * select(far, guess - fence(small_sinh(guess) - a) / root, a < vec4f(1));
}

// A third is not a float, so a step of Newton's method follows the power.
fn dq_cbrt(x: vec4f) -> vec4f {
  let guess = dq_power(abs(x), vec4f(1 / 3.));
  let root = guess - fence(guess - abs(x) / (guess * guess)) * (1 / 3.);
  return select(sign(x) * root, x, (x == vec4f(0)) | !is_finite(x));
}
