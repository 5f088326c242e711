//! Scheme's procedures on numbers.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::f64::consts::PI;

use num_bigint::BigInt;
use num_complex::Complex64;
use num_traits::{Signed, Zero};

use super::arguments::number;
use super::common::comparison;
use super::{ANY, ONE, ONE_OR_MORE, TWO, predicate, pure};
use crate::eval::arithmetic::Division::{self, Floor, Truncate};
use crate::eval::arithmetic::Operator::{self, Add, Divide, Multiply, Subtract};
use crate::eval::arithmetic::{Rounding, gcd};
use crate::eval::data::code::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use crate::eval::data::code::Inline;
use crate::eval::data::heap::{Arity, Heap, Primitive};
use crate::eval::data::problem::{Complaint, Outcome, Problem, Type};
use crate::eval::data::value::Value;
use crate::syntax::tokens::scheme::number::Number;

const ONE_OR_TWO: Arity = Arity::between(1, 2);

/// A primitive from one number of a kind to a number.
macro_rules! unary {
    ($name:expr, $kind:ident, |$x:ident| $result:expr) => {
        pure($name, ONE, |heap, arguments| {
            let $x = number(heap, Type::$kind, arguments[0])?;
            let result = $result;
            heap.store(result)
        })
    };
}

/// Defines a transcendental function, given the one point where it is exact, and a test for the
/// reals on which it is real.
macro_rules! transcendental {
    ($name:ident, $point:literal => $value:literal, $is_real:ident) => {
        unary!(stringify!($name), Number, |z| {
            exact_at(&z, $point, $value)
                .unwrap_or_else(|| z.map($is_real, f64::$name, Complex64::$name))
        })
    };
}

pub(super) static TABLE: &[Primitive] = &[
    pure("+", ANY, |heap, a| fold(heap, a, Add, 0)).inline(Inline::Add),
    pure("-", ONE_OR_MORE, |heap, a| fold(heap, a, Subtract, 0)).inline(Inline::Subtract),
    pure("*", ANY, |heap, a| fold(heap, a, Multiply, 1)).inline(Inline::Multiply),
    pure("/", ONE_OR_MORE, |heap, a| fold(heap, a, Divide, 1)).inline(Inline::Divide),
    comparison!("=", ONE_OR_MORE, Equal),
    comparison!("<", ONE_OR_MORE, Less),
    comparison!(">", ONE_OR_MORE, Greater),
    comparison!("<=", ONE_OR_MORE, LessOrEqual),
    comparison!(">=", ONE_OR_MORE, GreaterOrEqual),
    predicate!("complex?", |heap, x| Type::Number.admits(heap, x)),
    predicate!("rational?", |heap, x| Type::Rational.admits(heap, x)),
    predicate!("integer?", |heap, x| Type::Integer.admits(heap, x)),
    predicate!("exact-integer?", |heap, x| is_exact_integer(heap, x)),
    predicate!("exact?", |heap, x| number(heap, Type::Number, x)?.is_exact()),
    predicate!("inexact?", |heap, x| !number(heap, Type::Number, x)?.is_exact()),
    predicate!("finite?", |heap, x| number(heap, Type::Number, x)?.is_finite()),
    predicate!("infinite?", |heap, x| has_part(heap, x, f64::is_infinite)?),
    predicate!("nan?", |heap, x| has_part(heap, x, f64::is_nan)?),
    predicate!("zero?", |heap, x| number(heap, Type::Number, x)?.is_zero()).inline(Inline::IsZero),
    predicate!("positive?", |heap, x| Greater.holds(number(heap, Type::Real, x)?.sign())),
    predicate!("negative?", |heap, x| Less.holds(number(heap, Type::Real, x)?.sign())),
    predicate!("even?", |heap, x| is_even(heap, x)?),
    predicate!("odd?", |heap, x| !is_even(heap, x)?),
    pure("max", ONE_OR_MORE, |heap, a| extreme(heap, a, Ordering::Greater)),
    pure("min", ONE_OR_MORE, |heap, a| extreme(heap, a, Ordering::Less)),
    pure("quotient", TWO, |heap, a| whole(heap, a, Truncate, Half::Quotient)),
    pure("remainder", TWO, |heap, a| whole(heap, a, Truncate, Half::Remainder)),
    pure("modulo", TWO, |heap, a| whole(heap, a, Floor, Half::Remainder)),
    pure("truncate-quotient", TWO, |heap, a| whole(heap, a, Truncate, Half::Quotient)),
    pure("truncate-remainder", TWO, |heap, a| whole(heap, a, Truncate, Half::Remainder)),
    pure("truncate/", TWO, |heap, a| both(heap, divide(heap, a, Truncate)?)),
    pure("floor-quotient", TWO, |heap, a| whole(heap, a, Floor, Half::Quotient)),
    pure("floor-remainder", TWO, |heap, a| whole(heap, a, Floor, Half::Remainder)),
    pure("floor/", TWO, |heap, a| both(heap, divide(heap, a, Floor)?)),
    pure("gcd", ANY, |heap, a| fold_whole(heap, a, 0, gcd)),
    pure("lcm", ANY, |heap, a| fold_whole(heap, a, 1, lcm)),
    unary!("abs", Real, |x| x.abs()),
    unary!("numerator", Rational, |x| Number::from(x.exact_real().into_raw().0).tainted_by(&[&x])),
    unary!("denominator", Rational, |x| Number::from(x.exact_real().into_raw().1)
        .tainted_by(&[&x])),
    unary!("floor", Real, |x| x.round(Rounding::Floor)),
    unary!("ceiling", Real, |x| x.round(Rounding::Ceiling)),
    unary!("truncate", Real, |x| x.round(Rounding::Truncate)),
    unary!("round", Real, |x| x.round(Rounding::Nearest)),
    pure("rationalize", TWO, |heap, a| {
        binary(heap, a, Type::Rational, |x, y| x.rationalize(y).tainted_by(&[x, y]))
    }),
    unary!("square", Number, |z| Multiply.apply(&z, &z)),
    unary!("sqrt", Number, |z| z.sqrt()),
    pure("exact-integer-sqrt", ONE, exact_integer_sqrt),
    pure("expt", TWO, expt),
    unary!("exp", Number, |z| exact_at(&z, 0, 1).unwrap_or_else(|| z.map(is_any, f64::exp, exp))),
    transcendental!(sin, 0 => 0, is_any),
    transcendental!(cos, 0 => 1, is_any),
    transcendental!(tan, 0 => 0, is_any),
    transcendental!(asin, 0 => 0, is_sine),
    transcendental!(acos, 1 => 0, is_sine),
    pure("atan", ONE_OR_TWO, atan),
    pure("log", ONE_OR_TWO, log),
    pure("make-rectangular", TWO, |heap, a| binary(heap, a, Type::Real, Number::rectangular)),
    pure("make-polar", TWO, |heap, a| binary(heap, a, Type::Real, polar)),
    unary!("real-part", Number, |z| z.parts().0),
    unary!("imag-part", Number, |z| z.parts().1),
    unary!("magnitude", Number, |z| z.magnitude()),
    unary!("angle", Number, |z| angle(&z.parts().1, &z.parts().0)),
    unary!("inexact", Number, |z| z.inexact()),
    unary!("exact->inexact", Number, |z| z.inexact()),
    pure("exact", ONE, exact),
    pure("inexact->exact", ONE, exact),
];

/// With fewer than two arguments, `identity` goes before them.
fn fold(heap: &mut Heap, arguments: &[Value], operator: Operator, identity: i32) -> Outcome {
    let (first, rest) = match arguments {
        [first, rest @ ..] if !rest.is_empty() => (*first, rest),
        _ => (Value::small(identity), arguments),
    };
    let step = |a, &b| match operator {
        Add => Value::add(a, b),
        Subtract => Value::subtract(a, b),
        Multiply => Value::multiply(a, b),
        Divide => None,
    };
    if let Some(total) = rest.iter().try_fold(first, step) {
        return Ok(total);
    }
    let mut total = number(heap, Type::Number, first)?;
    for &argument in rest {
        let operand = number(heap, Type::Number, argument)?;
        if operator == Divide && matches!(*operand, Number::Fixed(0)) {
            return Err(Complaint::DivisionByZero.about(argument));
        }
        total = Cow::Owned(operator.apply(&total, &operand));
        heap.check_size(&total)?;
    }
    heap.store(total.into_owned())
}

fn fold_whole(
    heap: &mut Heap,
    arguments: &[Value],
    identity: i64,
    step: fn(&BigInt, &BigInt) -> BigInt,
) -> Outcome {
    let (mut total, mut is_exact) = (Number::Fixed(identity), true);
    for &argument in arguments {
        let operand = number(heap, Type::Integer, argument)?;
        is_exact &= operand.is_exact();
        total = step(total.exact_real().numer(), operand.exact_real().numer()).into();
        heap.check_size(&total)?;
    }
    heap.store(if is_exact { total } else { total.inexact() })
}

fn lcm(a: &BigInt, b: &BigInt) -> BigInt {
    if b.is_zero() { b.clone() } else { (a / gcd(a, b) * b).abs() }
}

fn binary(
    heap: &mut Heap,
    arguments: &[Value],
    kind: Type,
    operate: fn(&Number, &Number) -> Number,
) -> Outcome {
    let result = operate(&*number(heap, kind, arguments[0])?, &*number(heap, kind, arguments[1])?);
    heap.store(result)
}

fn both(heap: &mut Heap, (first, second): (Number, Number)) -> Outcome {
    let values = [heap.store(first)?, heap.store(second)?];
    Ok(heap.values(&values))
}

fn is_exact_integer(heap: &Heap, value: Value) -> bool {
    heap.number(value).is_some_and(|n| n.is_integer() && n.is_exact())
}

fn has_part(heap: &Heap, value: Value, test: fn(f64) -> bool) -> Outcome<bool> {
    let z = number(heap, Type::Number, value)?;
    Ok(!z.is_exact() && (test(z.to_complex().re) || test(z.to_complex().im)))
}

#[inline]
fn divide(heap: &Heap, arguments: &[Value], division: Division) -> Outcome<(Number, Number)> {
    let (a, b) =
        (number(heap, Type::Integer, arguments[0])?, number(heap, Type::Integer, arguments[1])?);
    if b.is_zero() {
        Err(Complaint::DivisionByZero.about(arguments[1]))
    } else {
        Ok(a.divide_whole(&b, division))
    }
}

/// Returns the quotient or the remainder from [`divide`]. All kinds of division agree on positive
/// integers.
#[inline]
fn whole(heap: &mut Heap, arguments: &[Value], division: Division, half: Half) -> Outcome {
    if let Some((a @ 0.., b @ 1..)) = Value::fixnums(arguments[0], arguments[1]) {
        return Ok(Value::fixnum(half.of((a / b, a % b))).expect("it is no more than `a`"));
    }
    heap.store(half.of(divide(heap, arguments, division)?))
}

#[derive(Clone, Copy)]
enum Half {
    Quotient,
    Remainder,
}

impl Half {
    fn of<T>(self, (quotient, remainder): (T, T)) -> T {
        if let Self::Quotient = self { quotient } else { remainder }
    }
}

fn is_even(heap: &Heap, x: Value) -> Outcome<bool> {
    match x.as_fixnum() {
        Some(n) => Ok(n % 2 == 0),
        None => Ok(divide(heap, &[x, Value::small(2)], Floor)?.1.is_zero()),
    }
}

fn extreme(heap: &mut Heap, arguments: &[Value], side: Ordering) -> Outcome {
    let mut best = number(heap, Type::Real, arguments[0])?.into_owned();
    for &argument in &arguments[1..] {
        let next = number(heap, Type::Real, argument)?;
        let is_better = next.compare(&best) == Some(side) || next.sign().is_none();
        best = if is_better { &*next } else { &best }.clone().tainted_by(&[&best, &next]);
    }
    heap.store(best)
}

/// The exact value of a function at the one exact point where it has one.
fn exact_at(z: &Number, point: i64, value: i64) -> Option<Number> {
    (*z == Number::Fixed(point)).then_some(Number::Fixed(value))
}

/// Avoids multiplying an infinite magnitude by a zero sine, which would give a NaN.
fn exp(z: Complex64) -> Complex64 {
    if z.im == 0.0 { Complex64::new(z.re.exp(), z.im) } else { z.exp() }
}

fn is_any(_: f64) -> bool {
    true
}

fn is_sine(x: f64) -> bool {
    x.abs() <= 1.0
}

fn polar(size: &Number, angle: &Number) -> Number {
    match (size, angle) {
        (Number::Fixed(0), _) | (_, Number::Fixed(0)) => size.clone(),
        _ => Number::Complex(Complex64::from_polar(size.to_f64(), angle.to_f64())),
    }
}

fn angle(y: &Number, x: &Number) -> Number {
    match y {
        Number::Fixed(0) if Less.holds(x.sign()) => Number::Float(PI),
        Number::Fixed(0) if x.is_exact() => Number::Fixed(0),
        _ => Number::Float(y.to_f64().atan2(x.to_f64())),
    }
}

fn atan(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    if arguments.len() == 2 {
        return binary(heap, arguments, Type::Real, angle);
    }
    let z = number(heap, Type::Number, arguments[0])?;
    heap.store(exact_at(&z, 0, 0).unwrap_or_else(|| z.map(is_any, f64::atan, Complex64::atan)))
}

fn log(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    if arguments.len() == 2 {
        return binary(heap, arguments, Type::Number, |z, base| {
            Divide.apply(&z.ln(), &base.ln().inexact())
        });
    }
    heap.store(number(heap, Type::Number, arguments[0])?.ln())
}

fn expt(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let (base, exponent) =
        (number(heap, Type::Number, arguments[0])?, number(heap, Type::Number, arguments[1])?);
    if *base == Number::Fixed(0) && Less.holds(exponent.sign()) {
        return Err(Complaint::DivisionByZero.about(arguments[0]));
    }
    let max_bits =
        if base.is_integer() { heap.max_integer_bits() } else { heap.max_fraction_bits() };
    heap.store(base.power(&exponent, max_bits).ok_or(Problem::NumberTooLarge)?)
}

fn exact_integer_sqrt(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let n = number(heap, Type::Integer, arguments[0])?;
    let n = n
        .to_integer()
        .filter(|n| !n.is_negative())
        .ok_or_else(|| Type::Index.refuse(arguments[0]))?;
    let root = n.sqrt();
    let rest = &*n - &root * &root;
    both(heap, (root.into(), rest.into()))
}

fn exact(heap: &mut Heap, arguments: &[Value]) -> Outcome {
    let exact = number(heap, Type::Number, arguments[0])?.exact();
    heap.store(exact.ok_or(Complaint::Invalid("it has no exact value").about(arguments[0]))?)
}
