//! Arithmetic on Scheme's full numeric tower. An exact result uses the narrowest type that fits.

mod gcd;
mod transcendental;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

pub(super) use self::gcd::gcd;
use crate::syntax::tokens::scheme::number::Number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// How the quotient of two integers is rounded.
#[derive(Clone, Copy)]
pub(super) enum Division {
    Floor,
    Truncate,
}

#[derive(Clone, Copy)]
pub(super) enum Rounding {
    Floor,
    Ceiling,
    Truncate,
    /// A tie goes to the even neighbour.
    Nearest,
}

impl Operator {
    fn on<T, R>(self, a: T, b: T) -> R
    where
        T: Add<Output = R> + Sub<Output = R> + Mul<Output = R> + Div<Output = R>,
    {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
        }
    }

    pub fn on_floats(self, x: f64, y: f64) -> f64 {
        self.on(x, y)
    }

    /// The divisor must not be an exact zero.
    #[inline]
    pub fn apply(self, a: &Number, b: &Number) -> Number {
        let small = match (self, a, b) {
            (_, Number::Float(x), Number::Float(y)) => return Number::Float(self.on(*x, *y)),
            (Self::Add, Number::Fixed(a), Number::Fixed(b)) => a.checked_add(*b),
            (Self::Subtract, Number::Fixed(a), Number::Fixed(b)) => a.checked_sub(*b),
            (Self::Multiply, Number::Fixed(a), Number::Fixed(b)) => a.checked_mul(*b),
            (Self::Divide, Number::Fixed(a), Number::Fixed(b)) if a.checked_rem(*b) == Some(0) => {
                Some(a / b)
            }
            _ => None,
        };
        small.map_or_else(|| self.apply_wide(a, b), Number::Fixed)
    }

    fn apply_wide(self, a: &Number, b: &Number) -> Number {
        let is_real = a.is_real() && b.is_real();
        match (self, a, b) {
            // Adding an exact zero changes nothing, not even the sign of a floating-point zero.
            (Self::Add, Number::Fixed(0), other)
            | (Self::Add | Self::Subtract, other, Number::Fixed(0)) => other.clone(),
            (Self::Subtract, Number::Fixed(0), Number::Float(y)) => Number::Float(-y),
            _ if !(a.is_exact() && b.is_exact()) => match (self, is_real) {
                (_, true) => Number::Float(self.on(a.to_f64(), b.to_f64())),
                (Self::Divide, _) if b.is_real() => Number::Complex(a.to_complex() / b.to_f64()),
                (Self::Divide, _) => {
                    Number::Complex(divide_complex(a.to_complex(), b.to_complex()))
                }
                _ => Number::Complex(self.on(a.to_complex(), b.to_complex())),
            },
            _ if !is_real => self.on(a.to_exact_complex(), b.to_exact_complex()).into(),
            _ => match a.to_integer().zip(b.to_integer()) {
                Some((a, b)) if self != Self::Divide => self.on(&*a, &*b).into(),
                _ => self.on_fractions(&a.exact_real(), &b.exact_real()),
            },
        }
    }

    /// Avoids `BigRational`'s operators, whose binary GCD is slow on numbers of unequal size.
    fn on_fractions(self, a: &BigRational, b: &BigRational) -> Number {
        let (above, below) = match self {
            Self::Multiply => (a.numer() * b.numer(), a.denom() * b.denom()),
            Self::Divide => (a.numer() * b.denom(), a.denom() * b.numer()),
            _ => (self.on(a.numer() * b.denom(), b.numer() * a.denom()), a.denom() * b.denom()),
        };
        let common = gcd(&above, &below) * below.signum();
        BigRational::new_raw(above / &common, below / &common).into()
    }
}

/// Uses Smith's method, which avoids the overflow that squaring the parts could cause.
fn divide_complex(a: Complex64, b: Complex64) -> Complex64 {
    if b.re.abs() < b.im.abs() {
        return divide_complex(Complex64::new(a.im, -a.re), Complex64::new(b.im, -b.re));
    }
    let ratio = b.im / b.re;
    Complex64::new(a.re + a.im * ratio, a.im - a.re * ratio) / (b.re + b.im * ratio)
}

impl Number {
    pub(super) fn is_real(&self) -> bool {
        !matches!(self, Self::ExactComplex(_) | Self::Complex(_))
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self, Self::Fixed(_) | Self::Big(_))
            || matches!(self, Self::Float(x) if x.fract() == 0.0)
    }

    pub(super) fn is_finite(&self) -> bool {
        self.is_exact() || self.to_complex().is_finite()
    }

    pub(super) fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub(super) fn sign(&self) -> Option<Ordering> {
        self.compare(&Self::Fixed(0))
    }

    /// Compares without rounding, even an exact with an inexact number. Complex numbers are either
    /// equal or unordered.
    pub(super) fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Fixed(a), Self::Fixed(b)) => Some(a.cmp(b)),
            (Self::Float(x), Self::Float(y)) => x.partial_cmp(y),
            _ if !(self.is_real() && other.is_real()) => {
                let ((a, b), (c, d)) = (self.parts(), other.parts());
                a.compare(&c).filter(|re| re.is_eq()).and(b.compare(&d).filter(|im| im.is_eq()))
            }
            (Self::Float(x), _) if !x.is_finite() || matches!(other, Self::Fixed(0)) => {
                x.partial_cmp(&0.0)
            }
            (_, Self::Float(_)) if !other.is_finite() => other.compare(self).map(Ordering::reverse),
            _ => Some(self.to_integer().zip(other.to_integer()).map_or_else(
                || {
                    // `BigRational`'s own comparison recurses, as deep as the continued fraction is
                    // long.
                    let (a, b) = (self.exact_real(), other.exact_real());
                    (a.numer() * b.denom()).cmp(&(b.numer() * a.denom()))
                },
                |(a, b)| a.cmp(&b),
            )),
        }
    }

    /// The value of an exact integer.
    pub(super) fn to_integer(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Self::Fixed(n) => Some(Cow::Owned((*n).into())),
            Self::Big(n) => Some(Cow::Borrowed(n)),
            _ => None,
        }
    }

    /// The exact value of a finite real.
    pub(super) fn exact_real(&self) -> BigRational {
        self.to_ratio().or_else(|| BigRational::from_float(self.to_f64())).unwrap_or_default()
    }

    fn to_exact_complex(&self) -> Complex<BigRational> {
        let (re, im) = self.parts();
        Complex::new(re.exact_real(), im.exact_real())
    }

    pub(super) fn to_complex(&self) -> Complex64 {
        Complex::new(self.to_f64(), if self.is_real() { 0.0 } else { self.parts().1.to_f64() })
    }

    /// `None` for an infinity or a NaN.
    pub(super) fn exact(&self) -> Option<Self> {
        self.is_finite().then(|| self.to_exact_complex().into())
    }

    pub(super) fn inexact(&self) -> Self {
        if self.is_real() { Self::Float(self.to_f64()) } else { Self::Complex(self.to_complex()) }
    }

    /// This number, made inexact if any of the operands that it came from is.
    pub(super) fn tainted_by(self, operands: &[&Self]) -> Self {
        if operands.iter().all(|operand| operand.is_exact()) { self } else { self.inexact() }
    }

    /// The quotient and remainder of integers. The divisor must not be zero.
    #[inline]
    pub(super) fn divide_whole(&self, divisor: &Self, division: Division) -> (Self, Self) {
        fn divide<T: Integer>(a: &T, b: &T, division: Division) -> (T, T) {
            match division {
                Division::Floor => a.div_mod_floor(b),
                Division::Truncate => a.div_rem(b),
            }
        }
        if let (Self::Fixed(a), Self::Fixed(b @ (..-1 | 1..))) = (self, divisor) {
            let (quotient, remainder) = divide(a, b, division);
            return (Self::Fixed(quotient), Self::Fixed(remainder));
        }
        let (quotient, remainder) =
            divide(self.exact_real().numer(), divisor.exact_real().numer(), division);
        let finish = |whole: BigInt| Self::from(whole).tainted_by(&[self, divisor]);
        (finish(quotient), finish(remainder))
    }

    pub(super) fn round(&self, rounding: Rounding) -> Self {
        match (self, rounding) {
            (Self::Float(x), Rounding::Floor) => Self::Float(x.floor()),
            (Self::Float(x), Rounding::Ceiling) => Self::Float(x.ceil()),
            (Self::Float(x), Rounding::Truncate) => Self::Float(x.trunc()),
            (Self::Float(x), Rounding::Nearest) => Self::Float(x.round_ties_even()),
            (Self::Ratio(ratio), _) => {
                let (floor, remainder) = ratio.numer().div_mod_floor(ratio.denom());
                let goes_up = match rounding {
                    Rounding::Floor => false,
                    Rounding::Ceiling => true,
                    Rounding::Truncate => ratio.is_negative(),
                    Rounding::Nearest => remainder * 2 + u8::from(floor.is_odd()) > *ratio.denom(),
                };
                (floor + u8::from(goes_up)).into()
            }
            _ => self.clone(),
        }
    }

    pub(super) fn abs(&self) -> Self {
        match self {
            Self::Float(x) => Self::Float(x.abs()),
            _ if self.sign() == Some(Ordering::Less) => {
                Operator::Subtract.apply(&Self::Fixed(0), self)
            }
            _ => self.clone(),
        }
    }

    /// The simplest fraction within `tolerance` of this one. Both must be finite.
    pub(super) fn rationalize(&self, tolerance: &Self) -> Self {
        let (size, reach) = (self.exact_real().abs(), tolerance.exact_real().abs());
        if size <= reach {
            return Self::Fixed(0);
        }
        // Follow the continued fractions of both ends for as long as they agree.
        let (mut low, mut high) = ((&size - &reach).into_raw(), (size + reach).into_raw());
        let (mut previous, mut current) =
            ((BigInt::zero(), BigInt::one()), (BigInt::one(), BigInt::zero()));
        loop {
            let ((whole, low_rest), (high_whole, high_rest)) =
                (low.0.div_rem(&low.1), high.0.div_rem(&high.1));
            let is_last = low_rest.is_zero() || whole < high_whole;
            let term = &whole + u8::from(is_last && !low_rest.is_zero());
            let next = (&term * &current.0 + previous.0, &term * &current.1 + previous.1);
            if is_last {
                return BigRational::new_raw(next.0 * self.exact_real().numer().signum(), next.1)
                    .into();
            }
            (previous, current, low, high) =
                (current, next, (high.1, high_rest), (low.1, low_rest));
        }
    }
}
