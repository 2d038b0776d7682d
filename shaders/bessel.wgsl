// Bessel functions of whole order: fits for orders 0 and 1, and recurrences for the others (DLMF,
// chapter 10). The order is the same in all four lanes. Only shaders that call one include this file.

const MAX_ORDER = 1000.;

struct FirstOrders { zero: vec4f, one: vec4f }

// log(x/2) + γ
fn bessel_log(x: vec4f) -> vec4f { return dq_log(x) - 0.115931515658412; }

// Hankel's form, from the sine and cosine of x. With those of x − π/2 it gives Y in place of J.
fn hankel(x: vec4f, sine: vec4f, cosine: vec4f) -> FirstOrders {
  let s = 4 / x - 1;
  let size = 0.564189583547756 / sqrt(x);
  let along = sine + cosine;
  let across = sine - cosine;
  return FirstOrders(
    size * (p0_far(s) * along - q0_far(s) * across),
    size * (p1_far(s) * across + q1_far(s) * along),
  );
}

fn whole_order(order: vec4f) -> i32 { return i32(min(abs(order.x), MAX_ORDER)); }

// An odd order changes the sign where `flips`. Other orders than whole ones have no value.
fn of_order(order: vec4f, x: vec4f, flips: vec4<bool>, value: vec4f) -> vec4f {
  let isOdd = vec4<bool>((whole_order(order) & 1) == 1);
  let isUndefined = is_nan(x) | is_nan(order) | (order != floor(order)) | (abs(order) > vec4f(MAX_ORDER));
  return nan_where(isUndefined, select(value, -value, flips & isOdd));
}

// Up to order n, or in each lane to `last` if that is lower. The sign is −1 for J and Y, and +1 for K.
fn upward(n: i32, last: vec4f, x: vec4f, first: FirstOrders, sign: f32) -> vec4f {
  var below = first.zero;
  var value = first.one;
  for (var k = 1; k < n; k++) {
    let next = 2 * f32(k) / x * value + sign * below;
    below = value;
    value = select(value, next, (vec4f(f32(k)) < last) & is_finite(value));
  }
  return select(value, first.zero, last == vec4f(0));
}

// The value of order n over that of order `known`, by the continued fraction of the ratios of
// neighbours, begun `margin` orders higher. The sign is −1 for J and +1 for I.
fn ratio_to(n: i32, known: vec4f, x: vec4f, margin: i32, sign: f32) -> vec4f {
  var ratio = vec4f(0);
  var product = vec4f(1);
  for (var k = select(n + margin, 0, all(known == vec4f(f32(n)))); k > 0; k--) {
    ratio = x / (2 * f32(k) + sign * x * ratio);
    product = select(product, product * ratio, (vec4f(f32(k)) > known) & vec4<bool>(k <= n));
  }
  return product;
}

fn dq_besselj(order: vec4f, x: vec4f) -> vec4f {
  let n = whole_order(order);
  let a = abs(x);
  let s = 0.25 * a * a;
  let isNear = a < vec4f(2);
  let far = hankel(a, dq_sin(a), dq_cos(a));
  let first = FirstOrders(select(far.zero, j0_near(s), isNear), select(far.one, a * j1_near(s), isNear));
  // The recurrence upward is stable only while the order is below x.
  let known = min(floor(a), vec4f(f32(n)));
  let value = upward(n, known, a, first, -1) * ratio_to(n, known, a, 10 + n / 4, -1);
  return of_order(order, x, (order < vec4f(0)) != (x < vec4f(0)), value);
}

fn dq_bessely(order: vec4f, x: vec4f) -> vec4f {
  let s = 0.25 * x * x;
  let log = bessel_log(x);
  let isNear = x < vec4f(2);
  let far = hankel(x, -dq_cos(x), dq_sin(x));
  let first = FirstOrders(
    select(far.zero, 2 / PI * (log * j0_near(s) + y0_near(s)), isNear),
    select(far.one, 2 / PI * (x * (log * j1_near(s) + y1_near(s)) - 1 / x), isNear),
  );
  let value = -infinite_where(x == vec4f(0), -upward(whole_order(order), abs(order), x, first, -1));
  return of_order(order, x, order < vec4f(0), nan_where(x < vec4f(0), value));
}

fn dq_besseli(order: vec4f, x: vec4f) -> vec4f {
  let a = abs(x);
  let zero = select(dq_exp(a) * (i0_far(6 / a - 1) / sqrt(a)), i0_near(0.25 * a * a), a < vec4f(3));
  return of_order(order, x, x < vec4f(0), zero * ratio_to(whole_order(order), vec4f(0), a, 42, 1));
}

fn dq_besselk(order: vec4f, x: vec4f) -> vec4f {
  let s = 0.25 * x * x;
  let log = bessel_log(x);
  let isNear = x < vec4f(1);
  let size = dq_exp(-x) / sqrt(x);
  let first = FirstOrders(
    select(size * k0_far(2 / x - 1), k0_near(s) - log * i0_near(s), isNear),
    select(size * k1_far(2 / x - 1), x * (log * i1_near(s) + k1_near(s)) + 1 / x, isNear),
  );
  let value = infinite_where(x == vec4f(0), upward(whole_order(order), abs(order), x, first, 1));
  return of_order(order, x, vec4<bool>(false), nan_where(x < vec4f(0), value));
}
