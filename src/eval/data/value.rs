//! A value in one machine word.
//!
//! | low 15 bits | meaning |
//! |---|---|
//! | 0 | an integer, in the other 49 bits |
//! | 1 | the low 32 bits are a [`Tag`], and the high 32 an index or a code point |
//! | 2 and up | a double, rotated so that its top bits are here, plus 2 |
//!
//! With the type in the low bits, each test of it takes a constant that fits in an instruction.
//! References are indices, not pointers, so the collector and the machine need no `unsafe`.

use std::cmp::Ordering;
use std::hint::cold_path;

const TYPE_BITS: u32 = 15;
const TYPE_MASK: u64 = (1 << TYPE_BITS) - 1;
/// The top bits of a double that arithmetic makes are at most `0x7FFC`, so this cannot carry.
const FLOAT_OFFSET: u64 = 2;

#[derive(Clone, Copy)]
enum Tag {
    Pair,
    Object,
    Symbol,
    Primitive,
    Character,
    /// Each constant has a tag of its own, from this one on.
    Constant,
}

const fn tag_bits(number: u32) -> u32 {
    number << TYPE_BITS | 1
}

/// `==` is Scheme's `eq?`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::eval) struct Value(u64);

impl Value {
    pub const NIL: Self = Self::constant(0);
    pub const TRUE: Self = Self::constant(1);
    /// Scheme's false. The course's is [`Self::NIL`].
    pub const FALSE: Self = Self::constant(2);
    pub const UNSPECIFIED: Self = Self::constant(3);
    pub const EOF: Self = Self::constant(4);
    /// Held by a variable that has no value yet. No program sees it.
    pub const UNBOUND: Self = Self::constant(5);
    /// The course's "no value". It is an error to use it where a value is needed.
    pub const NOTHING: Self = Self::constant(6);
    /// Like [`Self::NOTHING`], but not an error at the top level.
    pub const DEFINED: Self = Self::constant(7);

    const fn constant(number: u32) -> Self {
        Self(tag_bits(Tag::Constant as u32 + number) as u64)
    }

    #[inline]
    const fn tagged(tag: Tag, payload: u32) -> Self {
        Self((payload as u64) << 32 | tag_bits(tag as u32) as u64)
    }

    #[inline]
    fn payload(self, tag: Tag) -> Option<u32> {
        (self.0 as u32 == tag_bits(tag as u32)).then_some((self.0 >> 32) as u32)
    }

    /// `None` if the integer is too large to be immediate.
    #[inline]
    pub fn fixnum(n: i64) -> Option<Self> {
        n.checked_mul(1 << TYPE_BITS).map(|shifted| Self(shifted as u64))
    }

    #[inline]
    pub fn small(n: i32) -> Self {
        Self((i64::from(n) << TYPE_BITS) as u64)
    }

    /// A length or an index, which the heap's limit keeps far below 2^48.
    pub fn count(n: usize) -> Self {
        Self((n as u64) << TYPE_BITS)
    }

    #[inline]
    pub fn as_fixnum(self) -> Option<i64> {
        (self.0 & TYPE_MASK == 0).then_some(self.0 as i64 >> TYPE_BITS)
    }

    /// Returns both values as immediate integers, using a single type test.
    #[inline]
    pub fn fixnums(a: Self, b: Self) -> Option<(i64, i64)> {
        Self::shifted(a, b).map(|(a, b)| (a >> TYPE_BITS, b >> TYPE_BITS))
    }

    /// The same with no shift, which sums and comparisons can do without.
    #[inline]
    fn shifted(a: Self, b: Self) -> Option<(i64, i64)> {
        ((a.0 | b.0) & TYPE_MASK == 0).then_some((a.0 as i64, b.0 as i64))
    }

    #[inline]
    pub fn float(x: f64) -> Self {
        Self(x.to_bits().rotate_left(TYPE_BITS).wrapping_add(FLOAT_OFFSET))
    }

    #[inline]
    pub fn as_float(self) -> Option<f64> {
        let is_float = self.0 & TYPE_MASK >= FLOAT_OFFSET;
        is_float.then(|| f64::from_bits((self.0 - FLOAT_OFFSET).rotate_right(TYPE_BITS)))
    }

    /// A double, or an immediate integer as the double that equals it.
    #[inline]
    pub fn as_real(self) -> Option<f64> {
        self.as_float().or_else(|| Some(self.as_fixnum()? as f64))
    }

    /// Both as doubles, if one is a double and the other is too, or is an immediate integer.
    #[inline]
    pub fn floats(a: Self, b: Self) -> Option<(f64, f64)> {
        match (a.as_float(), b.as_float()) {
            (Some(x), Some(y)) => Some((x, y)),
            // An exact zero is left out, because Scheme has special rules for it.
            (Some(x), None) => Some((x, b.as_fixnum().filter(|&n| n != 0)? as f64)),
            (None, Some(y)) => Some((a.as_fixnum().filter(|&n| n != 0)? as f64, y)),
            (None, None) => None,
        }
    }

    #[inline]
    pub fn add(a: Self, b: Self) -> Option<Self> {
        Self::operate(a, b, i64::checked_add, |x, y| x + y)
    }

    #[inline]
    pub fn subtract(a: Self, b: Self) -> Option<Self> {
        Self::operate(a, b, i64::checked_sub, |x, y| x - y)
    }

    #[inline]
    pub fn multiply(a: Self, b: Self) -> Option<Self> {
        Self::operate(a, b, |a, b| a.checked_mul(b >> TYPE_BITS), |x, y| x * y)
    }

    /// Arithmetic that needs no heap, if both numbers and the result are immediate.
    #[inline(always)]
    fn operate(
        a: Self,
        b: Self,
        shifted: impl Fn(i64, i64) -> Option<i64>,
        inexact: impl Fn(f64, f64) -> f64,
    ) -> Option<Self> {
        if let Some((a, b)) = Self::shifted(a, b) {
            return shifted(a, b).map(|result| Self(result as u64));
        }
        // Integers then get the registers and the straight line.
        cold_path();
        Self::floats(a, b).map(|(x, y)| Self::float(inexact(x, y)))
    }

    /// Tests the order of two immediate numbers. A NaN has none.
    #[inline(always)]
    pub fn compare(a: Self, b: Self, test: impl Fn(Ordering) -> bool) -> Option<bool> {
        if let Some((a, b)) = Self::shifted(a, b) {
            return Some(test(a.cmp(&b)));
        }
        cold_path();
        Some(a.as_real()?.partial_cmp(&b.as_real()?).is_some_and(test))
    }

    #[inline]
    pub fn pair(index: u32) -> Self {
        Self::tagged(Tag::Pair, index)
    }

    #[inline]
    pub fn pair_index(self) -> Option<u32> {
        self.payload(Tag::Pair)
    }

    #[inline]
    pub fn is_pair(self) -> bool {
        self.pair_index().is_some()
    }

    #[inline]
    pub fn object(index: u32) -> Self {
        Self::tagged(Tag::Object, index)
    }

    #[inline]
    pub fn object_index(self) -> Option<u32> {
        self.payload(Tag::Object)
    }

    pub fn as_symbol(self) -> Option<Symbol> {
        self.payload(Tag::Symbol).map(Symbol)
    }

    pub fn primitive(index: usize) -> Self {
        Self::tagged(Tag::Primitive, index as u32)
    }

    #[inline]
    pub fn primitive_index(self) -> Option<usize> {
        self.payload(Tag::Primitive).map(|index| index as usize)
    }

    /// Whether the collector must follow this.
    #[inline]
    pub fn is_reference(self) -> bool {
        self.0 & TYPE_MASK == 1 && self.0 as u32 <= tag_bits(Tag::Symbol as u32)
    }

    pub fn as_char(self) -> Option<char> {
        self.payload(Tag::Character).and_then(char::from_u32)
    }

    /// Whether this is a real value, and not [`Self::NOTHING`] or [`Self::DEFINED`].
    #[inline]
    pub fn is_something(self) -> bool {
        self != Self::NOTHING && self != Self::DEFINED
    }
}

/// An interned name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::eval) struct Symbol(pub u32);

impl From<Symbol> for Value {
    fn from(symbol: Symbol) -> Self {
        Self::tagged(Tag::Symbol, symbol.0)
    }
}

impl From<char> for Value {
    fn from(c: char) -> Self {
        Self::tagged(Tag::Character, c.into())
    }
}
