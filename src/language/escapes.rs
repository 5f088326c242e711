//! What a backslash starts in a string, and what that stands for.

use std::ops::RangeInclusive;

use super::checks::Flaw;

/// What may follow a backslash. A language lists these, and the first that fits counts.
pub(crate) enum Escape {
    /// These of `abefnrtv0`, as in C.
    Controls(&'static str),
    /// Each of these, for itself.
    Same(&'static str),
    /// What comes first, the radix, how many digits, what comes last, and what the number is.
    Code(&'static str, u32, RangeInclusive<usize>, &'static str, Unit),
    /// A line end, which stands for nothing.
    LineEnd(Indentation),
    /// The language's own rule, which is given the text after the backslash.
    Own(fn(&[u8]) -> Option<Escaped>),
    /// Any character, for itself.
    AnySame,
    /// Before any other character, the backslash stands for itself.
    AnyKept,
}

/// What the number in an escape counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unit {
    /// A byte. The string is text only if its bytes are UTF-8.
    Byte,
    /// One of the first 256 characters.
    Latin1,
    Character,
    /// Half of a pair may stand alone, as in Java.
    Utf16,
}

/// What becomes of the blanks around an escaped line end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Indentation {
    Kept,
    Dropped,
    /// Blanks may stand before the line end too.
    DroppedOnBothSides,
}

/// An escape that has been read.
#[derive(Clone, Copy)]
pub(crate) struct Escaped {
    /// How many bytes it has after its backslash.
    pub len: usize,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Character(char),
    Byte(u8),
    /// A surrogate of UTF-16.
    Half(u16),
    Nothing,
    /// The language accepts it, but we cannot know what text it stands for.
    Unknown(Flaw),
    /// The language refuses it.
    Invalid,
}

impl Meaning {
    pub const fn after(self, len: usize) -> Option<Escaped> {
        Some(Escaped { len, meaning: self })
    }
}

impl Unit {
    pub fn meaning(self, code: u32) -> Meaning {
        let meaning = match (self, code) {
            (Self::Byte, _) => u8::try_from(code).ok().map(Meaning::Byte),
            (Self::Latin1, 0x100..) => None,
            (Self::Utf16, 0xD800..=0xDFFF) => Some(Meaning::Half(code as u16)),
            _ => char::from_u32(code).map(Meaning::Character),
        };
        meaning.unwrap_or(Meaning::Invalid)
    }
}

/// The control character that a letter stands for, as `n` does for a line feed.
pub(crate) fn control(letter: char) -> Option<char> {
    "abefnrtv0".find(letter).map(|index| b"\x07\x08\x1B\x0C\n\r\t\x0B\0"[index].into())
}

/// The digits that a text starts with.
pub(crate) struct Digits {
    pub len: usize,
    /// It stops at `u32::MAX`.
    pub value: u32,
}

pub(crate) fn leading_digits(text: &[u8], radix: u32, most: usize) -> Digits {
    let mut digits = Digits { len: 0, value: 0 };
    for digit in text.iter().take(most).map_while(|&byte| char::from(byte).to_digit(radix)) {
        digits.len += 1;
        digits.value = digits.value.saturating_mul(radix).saturating_add(digit);
    }
    digits
}
