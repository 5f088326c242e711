//! Doubles as C's `%.3f` prints them.

use std::io::{self, Write};

use crate::syntax::value::number::parse_float;

/// Below 10^12 a double is within 0.0001 of the decimal it was read from.
const SAFE_WHOLE_DIGITS: usize = 12;

/// Prints a float token. If it is certain to round down, its digits are copied without conversion.
#[inline]
pub(super) fn write_token(token: &[u8], out: &mut impl Write) -> io::Result<()> {
    let point = token.iter().position(|&byte| byte == b'.').unwrap_or(0);
    let is_tidy =
        matches!(token.strip_prefix(b"-").unwrap_or(token), [b'1'..=b'9', ..] | [b'0', b'.', ..]);
    let (kept, dropped) = token.split_at(token.len().min(point + 4));
    if is_tidy && point <= SAFE_WHOLE_DIGITS && dropped.first() < Some(&b'4') {
        out.write_all(kept)?;
        return out.write_all(&b".000"[kept.len() - point..]);
    }
    write_fixed(parse_float(token), out)
}

/// Rounds the exact value to three decimals, a tie to even.
pub(crate) fn write_fixed(x: f64, out: &mut impl Write) -> io::Result<()> {
    const MANTISSA_BITS: u64 = 52;
    let bits = x.abs().to_bits();
    // |x| = mantissa / 2^shift, and mantissa * 1000 fits in 63 bits.
    let mantissa = bits & ((1 << MANTISSA_BITS) - 1) | 1 << MANTISSA_BITS;
    let shift = 1075 - (bits >> MANTISSA_BITS) as i64;
    if !(1..64).contains(&shift) {
        return if x.is_nan() { out.write_all(b"nan") } else { write!(out, "{x:.3}") };
    }
    let scaled = mantissa * 1000;
    let (floor, remainder, half) = (scaled >> shift, scaled & ((1 << shift) - 1), 1 << (shift - 1));
    let mut thousandths = floor + u64::from(remainder + (floor & 1) > half);

    let mut text = [b'.'; 24];
    let (mut start, point) = (text.len(), text.len() - 4);
    while thousandths > 0 || start >= point {
        start -= 1;
        if start != point {
            text[start] = b'0' + (thousandths % 10) as u8;
            thousandths /= 10;
        }
    }
    if x < 0.0 {
        start -= 1;
        text[start] = b'-';
    }
    out.write_all(&text[start..])
}
