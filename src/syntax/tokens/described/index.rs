//! Narrows a language's marks down by a token's first two bytes, so that few need to be tried.

use crate::language::tokens::Mark;

/// Which terminal of the grammar a mark starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Terminal {
    Open,
    Prefix,
    Aside,
    Atom,
}

impl Mark {
    pub(super) const fn terminal(self) -> Terminal {
        match self {
            Self::Open(_) => Terminal::Open,
            Self::Prefix(_) | Self::Apart(_) | Self::Tag | Self::ArrayTag | Self::NamedTag(_) => {
                Terminal::Prefix
            }
            Self::DatumComment
            | Self::Comma
            | Self::LineComment
            | Self::WholeLineComment
            | Self::BlockComment(_)
            | Self::BangComment
            | Self::ScriptHeader => Terminal::Aside,
            _ => Terminal::Atom,
        }
    }
}

/// Each entry is a set of marks, with a bit for each in the order of the language's table.
pub(super) struct MarkIndex {
    by_first: [u64; 128],
    by_second: [u64; 128],
    by_terminal: [u64; 4],
}

impl MarkIndex {
    pub const fn new(marks: &[(&str, Mark)]) -> Self {
        let mut index = Self { by_first: [0; 128], by_second: [0; 128], by_terminal: [0; 4] };
        let mut number = 0;
        while number < marks.len() {
            let (spelling, mark) = marks[number];
            index.add(1 << number, spelling.as_bytes(), mark);
            number += 1;
        }
        index
    }

    const fn add(&mut self, bit: u64, spelling: &[u8], mark: Mark) {
        self.by_first[spelling[0] as usize] |= bit;
        self.by_terminal[mark.terminal() as usize] |= bit;
        // It may turn out to be a word, such as `#!eof`.
        if matches!(mark, Mark::BangComment) {
            self.by_terminal[Terminal::Atom as usize] |= bit;
        }
        let mut byte = 0_u8;
        while byte < 128 {
            let may_follow = match *spelling {
                [_, b'9', ..] => byte.is_ascii_digit(),
                [_, second, ..] if second != b'X' => second == byte.to_ascii_lowercase(),
                _ => true,
            };
            if may_follow {
                self.by_second[byte as usize] |= bit;
            }
            byte += 1;
        }
    }

    #[inline]
    pub const fn may_start(&self, byte: u8) -> bool {
        byte < 128 && self.by_first[byte as usize] != 0
    }

    #[inline]
    pub fn may_be(&self, terminal: Terminal, text: &[u8]) -> bool {
        self.possible(text) & self.by_terminal[terminal as usize] != 0
    }

    /// The numbers of the marks that a text may start with, in the table's order.
    #[inline]
    pub fn candidates(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        let mut bits = self.possible(text);
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }

    #[inline]
    fn possible(&self, text: &[u8]) -> u64 {
        // No mark has a NUL, so that stands for the end, and for a byte beyond ASCII.
        let byte = |at: usize| match text.get(at) {
            Some(&byte) if byte.is_ascii() => usize::from(byte),
            _ => 0,
        };
        self.by_first[byte(0)] & self.by_second[byte(1)]
    }
}
