//! The greatest common divisor, by Lehmer's method (Knuth, volume 2, section 4.5.2, algorithm L).
//!
//! `BigInt`'s own method passes over the whole of both numbers for each bit. This one works out
//! some 60 bits of Euclid's algorithm from the leading digits alone, and applies them in one pass.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Zero;

/// The two rows give the next pair of numbers as sums of multiples of this pair.
type Steps = [[i64; 2]; 2];

pub(in crate::eval) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    let (mut large, mut small) = (a.max(b).clone(), a.min(b).clone());
    while small.bits() > 128 {
        let (mut x, mut y) = (large.to_u64_digits(), small.to_u64_digits());
        y.resize(x.len(), 0);
        while let Some(steps) = leading_steps(&x, &y) {
            apply(steps, &mut x, &mut y);
        }
        (large, small) = (from_digits(&x), from_digits(&y));
        // The next quotient is too large to be found from the leading digits.
        if !small.is_zero() {
            large %= &small;
            std::mem::swap(&mut large, &mut small);
        }
    }
    if small.is_zero() { large.into() } else { small.gcd(&(large % &small)).into() }
}

/// The steps of Euclid's algorithm that the first 126 bits of `x`, and those of `y` beside them,
/// make certain.
fn leading_steps(x: &[u64], y: &[u64]) -> Option<Steps> {
    const LARGEST: i128 = 1 << 62;
    let (x, y) = (x.last_chunk()?, y.last_chunk()?);
    let leading = |&[low, middle, high]: &[u64; 3]| {
        let (top, shift) = (u128::from(high) << 64 | u128::from(middle), x[2].leading_zeros());
        ((top << shift | u128::from(low) >> (64 - shift)) >> 2) as i128
    };
    let (mut x, mut y, [mut a, mut b], [mut c, mut d]) = (leading(x), leading(y), [1, 0], [0, 1]);
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient >= LARGEST
            || quotient != (x + b) / (y + d)
            || (b - quotient * d).abs() >= LARGEST
        {
            break;
        }
        (x, y) = (y, x - quotient * y);
        (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
    }
    (b != 0).then_some([[a as i64, b as i64], [c as i64, d as i64]])
}

fn apply([[a, b], [c, d]]: Steps, x: &mut Vec<u64>, y: &mut Vec<u64>) {
    // Each row has one negative factor. Unsigned digits multiply faster, so the signs are fixed.
    let factors = if b < 0 { [a, b, c, d] } else { [b, a, d, c] };
    let [a, b_size, c, d] = factors.map(|factor| u128::from(factor.unsigned_abs()));
    if b > 0 {
        std::mem::swap(x, y);
    }
    let (mut x_carry, mut y_carry) = (0_i128, 0_i128);
    for (x, y) in x.iter_mut().zip(y.iter_mut()) {
        let (old_x, old_y) = (u128::from(*x), u128::from(*y));
        x_carry += (a * old_x) as i128 - (b_size * old_y) as i128;
        y_carry += (d * old_y) as i128 - (c * old_x) as i128;
        (*x, *y) = (x_carry as u64, y_carry as u64);
        (x_carry, y_carry) = (x_carry >> 64, y_carry >> 64);
    }
    while x.pop_if(|digit| *digit == 0).is_some() {
        y.pop();
    }
}

fn from_digits(digits: &[u64]) -> BigUint {
    BigUint::new(digits.iter().flat_map(|&digit| [digit as u32, (digit >> 32) as u32]).collect())
}

#[test]
fn it_agrees_with_the_binary_method() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut number = || {
        let (len, kinds) = (rng.usize(..9), rng.usize(1..=4));
        let digit = |_| [rng.u64(..), 0, u64::MAX, 1][rng.usize(..kinds)];
        BigInt::from(from_digits(&(0..len).map(digit).collect::<Vec<_>>()))
    };
    for _ in 0..3000 {
        let (a, b, common) = (number(), number(), number() + 1);
        let (a, b): (BigInt, BigInt) = (a * &common, -b * &common);
        assert_eq!(gcd(&a, &b), a.gcd(&b), "{a} and {b}");
        assert_eq!(gcd(&a, &(&a + &b)), a.gcd(&b), "{a} and {b}");
    }
}
