// Elementary functions good to a few 1e-7, on four values at once.
//
// WGSL's own may be far off: sin by 4.9e-4, atan by 4096 ULP, tanh may overflow, and pow is
// undefined for a negative base. These use Taylor series on a reduced argument.

const PI = 3.14159265358979;
const LN2 = 0.693147180559945;

// Bit tests, since a compiler may assume that there is no NaN.
fn size_bits(x: vec4f) -> vec4u { return bitcast<vec4u>(x) & vec4u(0x7fffffffu); }
fn is_nan(x: vec4f) -> vec4<bool> { return size_bits(x) > vec4u(0x7f800000u); }
fn is_finite(x: vec4f) -> vec4<bool> { return size_bits(x) < vec4u(0x7f800000u); }

// A NaN must survive to be seen as a failure, though min, max and clamp may drop it.
fn nan_where(condition: vec4<bool>, x: vec4f) -> vec4f {
  return bitcast<vec4f>(select(bitcast<vec4u>(x), vec4u(0x7fc00000u), condition));
}

fn infinite_where(condition: vec4<bool>, x: vec4f) -> vec4f {
  return bitcast<vec4f>(select(bitcast<vec4u>(x), vec4u(0x7f800000u), condition));
}

// Stops a compiler from merging the steps of an exact argument reduction.
fn fence(x: vec4f) -> vec4f { return max(x, vec4f(-3e38)); }

// x less k quarter turns. The parts of π/2 are short, so each product is exact up to k = 2^16.
fn less_quarter_turns(x: vec4f, k: vec4f) -> vec4f {
  var r = fence(x - k * 0x1.92p0);
  r = fence(r - k * 0x1.fap-12);
  r = fence(r - k * 0x1.54p-20);
  return clamp(r - k * 9.920935e-10, vec4f(-1), vec4f(1));
}

// sin(x + quarters × π/2)
fn shifted_sine(x: vec4f, quarters: i32) -> vec4f {
  let k = round(x * (2 / PI));
  let r = less_quarter_turns(x, k);
  let q = r * r;
  let sine = r + r * q * (-1 / 6. + q * (1 / 120. + q * (-1 / 5040. + q * (1 / 362880.))));
  let cosine = 1 + q * (-0.5 + q * (1 / 24. + q * (-1 / 720. + q * (1 / 40320. - q * (1 / 3628800.)))));
  let quadrant = vec4i(k) + quarters;
  let value = select(sine, cosine, (quadrant & vec4i(1)) != vec4i(0));
  return nan_where(!is_finite(x), select(value, -value, (quadrant & vec4i(2)) != vec4i(0)));
}

fn dq_sin(x: vec4f) -> vec4f { return shifted_sine(x, 0); }
fn dq_cos(x: vec4f) -> vec4f { return shifted_sine(x, 1); }
fn dq_tan(x: vec4f) -> vec4f { return dq_sin(x) / dq_cos(x); }

// e^r × 2^k for |r| ≤ ln(2)/2. Two factors let the result overflow and underflow by itself.
fn scaled_exp(r: vec4f, k: vec4f) -> vec4f {
  let high = 1 / 24. + r * (1 / 120. + r * (1 / 720. + r * (1 / 5040.)));
  let series = 1 + fence(r + r * r * (0.5 + r * (1 / 6. + r * high)));
  let whole = vec4i(clamp(k, vec4f(-200), vec4f(200)));
  let half = whole >> vec4u(1);
  let first = bitcast<vec4f>((half + 127) << vec4u(23));
  return fence(series * first) * bitcast<vec4f>((whole - half + 127) << vec4u(23));
}

fn dq_exp(x: vec4f) -> vec4f {
  let bounded = clamp(x, vec4f(-120), vec4f(120));
  let k = round(bounded * (1 / LN2));
  let r = fence(bounded - k * 0x1.62ep-1) - k * 3.194618494528623e-5;
  return nan_where(is_nan(x), scaled_exp(r, k));
}

// |x| = 2^whole × e^rest, with |rest| ≤ ln(2)/2.
struct Logarithm { whole: vec4f, rest: vec4f }

fn split_log(x: vec4f) -> Logarithm {
  let bits = vec4i(size_bits(x));
  let whole = (bits - 0x3f3504f3) >> vec4u(23);
  let m = bitcast<vec4f>(bits - (whole << vec4u(23)));
  let s = (m - 1) / (m + 1);
  let q = s * s;
  return Logarithm(vec4f(whole), 2 * s + s * q * (2 / 3. + q * (2 / 5. + q * (2 / 7. + q * (2 / 9.)))));
}

fn dq_log(x: vec4f) -> vec4f {
  let parts = split_log(x);
  let zero = x == vec4f(0);
  let value = infinite_where(zero | !is_finite(x), parts.whole * LN2 + parts.rest);
  return nan_where(is_nan(x) | (x < vec4f(0)), select(value, -value, zero));
}

fn dq_power(base: vec4f, exponent: vec4f) -> vec4f {
  let parts = split_log(base);
  // The exponent's leading 12 bits times the whole part are exact.
  let leading = bitcast<vec4f>(bitcast<vec4u>(exponent) & vec4u(0xfffff000u));
  let exact = leading * parts.whole;
  let small = fence(exponent - leading) * parts.whole * LN2 + exponent * parts.rest;
  let k = round(exact + small * (1 / LN2));
  var size = scaled_exp(clamp(fence(exact - k) * LN2 + small, vec4f(-1), vec4f(1)), k);
  let ofZero = infinite_where(exponent < vec4f(0), select(vec4f(0), vec4f(1), exponent == vec4f(0)));
  size = select(size, ofZero, base == vec4f(0));
  let negative = base < vec4f(0);
  let isUndefined = is_nan(base) | is_nan(exponent) | (negative & (exponent != floor(exponent)));
  return nan_where(isUndefined, select(size, -size, negative & (fract(exponent * 0.5) != vec4f(0))));
}

fn dq_sqrt(x: vec4f) -> vec4f { return nan_where(x < vec4f(0), sqrt(x)); }

fn dq_cosh(x: vec4f) -> vec4f {
  let e = dq_exp(abs(x));
  return 0.5 * e + 0.5 / e;
}

fn dq_sech(x: vec4f) -> vec4f {
  let e = dq_exp(-abs(x));
  return 2 * e / (1 + e * e);
}

// For |x| < 1, where the difference of exponentials would cancel.
fn small_sinh(x: vec4f) -> vec4f {
  let q = x * x;
  return x + x * q * (1 / 6. + q * (1 / 120. + q * (1 / 5040. + q * (1 / 362880. + q * (1 / 39916800.)))));
}

fn dq_sinh(x: vec4f) -> vec4f {
  let e = dq_exp(abs(x));
  return select(sign(x) * (0.5 * e - 0.5 / e), small_sinh(x), abs(x) < vec4f(1));
}

fn dq_tanh(x: vec4f) -> vec4f {
  let e = dq_exp(-2 * abs(x));
  let s = small_sinh(x);
  return select(sign(x) * (1 - 2 * e / (1 + e)), s / sqrt(1 + s * s), abs(x) < vec4f(0.6));
}

fn dq_atan2(y: vec4f, x: vec4f) -> vec4f {
  let low = min(abs(x), abs(y));
  let high = max(abs(x), abs(y));
  let beyond = low > 0.41421356 * high;
  let z = select(low, low - high, beyond) / max(select(high, low + high, beyond), vec4f(1.2e-38));
  let q = z * z;
  let tail = -1 / 11. + q * (1 / 13. + q * (-1 / 15. + q * (1 / 17.)));
  var angle = fence(z + z * q * (-1 / 3. + q * (1 / 5. + q * (-1 / 7. + q * (1 / 9. + q * tail)))));
  angle = select(angle, PI / 4 + angle, beyond);
  angle = select(angle, PI / 2 - angle, abs(y) > abs(x));
  angle = select(angle, PI - angle, x < vec4f(0));
  return nan_where(is_nan(x) | is_nan(y), select(angle, -angle, y < vec4f(0)));
}

fn dq_atan(x: vec4f) -> vec4f { return dq_atan2(x, vec4f(1)); }
fn dq_asin(x: vec4f) -> vec4f { return dq_atan2(x, dq_sqrt(fence(1 - x) * fence(1 + x))); }
fn dq_acos(x: vec4f) -> vec4f { return dq_atan2(dq_sqrt(fence(1 - x) * fence(1 + x)), x); }

fn dq_abs(x: vec4f) -> vec4f { return abs(x); }
fn dq_sign(x: vec4f) -> vec4f { return nan_where(is_nan(x), sign(x)); }
fn dq_step(x: vec4f) -> vec4f { return nan_where(is_nan(x), step(vec4f(0), x)); }
fn dq_floor(x: vec4f) -> vec4f { return nan_where(is_nan(x), floor(x)); }
fn dq_min(a: vec4f, b: vec4f) -> vec4f { return nan_where(is_nan(a) | is_nan(b), min(a, b)); }
fn dq_max(a: vec4f, b: vec4f) -> vec4f { return nan_where(is_nan(a) | is_nan(b), max(a, b)); }

fn dq_where(mask: vec4f, value: vec4f) -> vec4f { return select(value, vec4f(), mask == vec4f()); }
