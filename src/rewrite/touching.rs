//! Whether a gap keeps two tokens apart. Only the dialect's own token parsers are asked.

use super::check::spelling;
use crate::Dialect;
use crate::syntax::lossless::TreeView;
use crate::syntax::scan::each_token;
use crate::syntax::tokens::lexeme::{Atom, Lexeme};

#[derive(Clone, Copy)]
pub(super) struct Neighbour<'a> {
    pub lexeme: Lexeme,
    pub text: &'a [u8],
}

/// Two tokens that are to follow each other.
pub(super) struct Pair<'a> {
    pub first: Neighbour<'a>,
    /// In KiCad a `#` starts a comment only there.
    pub first_starts_line: bool,
    pub second: Neighbour<'a>,
    pub dialect: Dialect,
}

/// Whether a leaf could follow the one before it with no gap.
pub(crate) fn may_touch(text: TreeView<'_>, leaf: usize) -> bool {
    let neighbour =
        |index: usize| Neighbour { lexeme: text.leaves[index].lexeme, text: text.token(index) };
    let pair = Pair {
        first: neighbour(leaf - 1),
        first_starts_line: text.starts_line(leaf - 1),
        second: neighbour(leaf),
        dialect: text.options.dialect,
    };
    pair.is_parted_by(b"")
}

impl Pair<'_> {
    /// Whether the first is still read as itself, and the second is still code or still a comment.
    pub fn is_parted_by(&self, gap: &[u8]) -> bool {
        // We end a character as soon as any reader does, but Guile and others read on as in a word.
        let may_read_on = self.first.lexeme == Lexeme::Atom(Atom::Character);
        self.is_parted_from(self.first.text, gap)
            && (!may_read_on || self.is_parted_from(b"x", gap))
    }

    fn is_parted_from(&self, first_text: &[u8], gap: &[u8]) -> bool {
        let line: &[u8] = if self.first_starts_line { b"" } else { b"x " };
        let probe = [line, first_text, gap, self.second.text, b"\n"].concat();
        let mut read = Vec::with_capacity(2);
        each_token(&probe, line.len(), self.dialect, |lexeme, range| {
            read.push((lexeme, range));
            read.len() < 2
        });
        matches!(&read[..], [(first, range), (second, _)]
            if spelling(*first, &probe[range.clone()]) == first_text
                && second.is_trivia() == self.second.lexeme.is_trivia())
    }
}
