//! Exact arithmetic on decimals, which avoids binary rounding errors.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use crate::syntax::input::chars::token_text;
use crate::syntax::value::number::parse_float;

/// Past this many digits a value is kept as a double, so that time stays linear.
const MAX_DIGITS: u64 = 5000;
const MAX_BITS: u64 = MAX_DIGITS * 10 / 3;

#[derive(Clone)]
pub(crate) enum Quantity {
    /// A numerator and a positive denominator. Reducing them would cost more than it saves.
    Exact(BigInt, BigInt),
    Rounded(f64),
}

impl Quantity {
    /// The value of a decimal that Rust's `f64` can parse.
    pub fn parse(text: &[u8]) -> Self {
        Self::exact(token_text(text)).unwrap_or_else(|| Self::Rounded(parse_float(text)))
    }

    fn exact(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let scale = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
        if scale.unsigned_abs().max(mantissa.len() as u64) > MAX_DIGITS {
            return None;
        }
        let digits: BigInt = [whole, fraction].concat().parse().ok()?;
        let power = BigInt::from(10).pow(scale.unsigned_abs());
        Some(if scale < 0 {
            Self::Exact(digits, power)
        } else {
            Self::Exact(digits * power, BigInt::one())
        })
    }

    fn to_f64(&self) -> f64 {
        match self {
            Self::Exact(above, below) => {
                BigRational::new_raw(above.clone(), below.clone()).to_f64().unwrap_or(f64::NAN)
            }
            Self::Rounded(x) => *x,
        }
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Exact(above, _) => above.is_zero(),
            Self::Rounded(x) => *x == 0.0,
        }
    }

    /// Whether it is within the range of a double.
    pub fn is_finite(&self) -> bool {
        matches!(self, Self::Exact(above, below) if above.bits() < below.bits() + 1000)
            || self.to_f64().is_finite()
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Exact(above, below) => Self::Exact(-above, below),
            Self::Rounded(x) => Self::Rounded(-x),
        }
    }

    /// The result of `+`, `-`, `*` or `/`. A divisor must not be zero.
    pub fn apply(self, operator: char, other: Self) -> Self {
        let (above, below) = match (self, operator, other) {
            (left, '-', right) => return left.apply('+', right.negated()),
            (Self::Exact(a, b), '*', Self::Exact(c, d)) => (a * c, b * d),
            (Self::Exact(a, b), '/', Self::Exact(c, d)) => (a * d * c.signum(), b * c.abs()),
            // Reuse the denominator, so that it does not grow in a long sum of decimals.
            (Self::Exact(a, b), _, Self::Exact(c, d)) if (&b % &d).is_zero() => (a + &b / d * c, b),
            (Self::Exact(a, b), _, Self::Exact(c, d)) => (a * &d + c * &b, b * d),
            (left, '*', right) => return Self::Rounded(left.to_f64() * right.to_f64()),
            (left, '/', right) => return Self::Rounded(left.to_f64() / right.to_f64()),
            (left, _, right) => return Self::Rounded(left.to_f64() + right.to_f64()),
        };
        let is_short = above.bits().max(below.bits()) <= MAX_BITS;
        let result = Self::Exact(above, below);
        if is_short { result } else { Self::Rounded(result.to_f64()) }
    }

    /// `|a - b| <= tolerance * max(|a|, |b|)`
    pub fn is_near(&self, other: &Self, tolerance: &Self) -> bool {
        if let (Self::Exact(a, b), Self::Exact(c, d), Self::Exact(above, below)) =
            (self, other, tolerance)
        {
            let (left, right) = (a * d, c * b);
            return (&left - &right).abs() * below <= above * left.abs().max(right.abs());
        }
        let (a, b) = (self.to_f64(), other.to_f64());
        (a - b).abs() <= tolerance.to_f64() * a.abs().max(b.abs())
    }
}
