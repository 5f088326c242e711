//! Passes over the leaves at which no match can start, by one byte of each.
//!
//! Whether a leaf opens a list cannot be predicted, so the test has no branch but its last.

use super::example::{Example, Shape};
use crate::syntax::lossless::{Leaf, TreeView};

#[derive(Clone, Debug)]
pub(super) struct Sieve {
    /// For each byte, whether a leaf that ends with it may match.
    leaves: [bool; 256],
    /// The same, for a list whose first leaf ends with it.
    heads: [bool; 256],
}

impl Sieve {
    pub const ALL: Self = Self { leaves: [true; 256], heads: [true; 256] };
    pub const NONE: Self = Self { leaves: [false; 256], heads: [false; 256] };

    /// Lets through what may match an example too.
    pub fn add(&mut self, example: &Example) {
        let root = &example.parts[0];
        let (endings, first) = match &root.shape {
            Shape::Group(_, inner) => (&mut self.heads, inner.first()),
            _ => (&mut self.leaves, Some(root)),
        };
        // Another spelling of an atom may have quotes, or letters in another case.
        let is_telling = |byte: &u8| byte.is_ascii() && *byte != b'"';
        let atom = first.filter(|first| matches!(first.shape, Shape::Token(_)));
        let wanted = atom.and_then(|atom| example.token(atom).last().copied()).filter(is_telling);
        for (byte, may_end) in (0..=u8::MAX).zip(endings) {
            *may_end |=
                !is_telling(&byte) || wanted.is_none_or(|it| it.eq_ignore_ascii_case(&byte));
        }
    }

    /// The first leaf from one on that may match, or is a prefix. If none is, it is the last.
    #[inline]
    pub fn next(&self, items: TreeView<'_>, first: usize) -> usize {
        let ending = |leaf: Leaf| usize::from(items.text[leaf.end as usize - 1]);
        let passes = |pair: &[Leaf]| {
            let (leaf, next) = (pair[0], pair[1]);
            let may_be_head = self.heads[ending(next)] | next.is_trivia() | next.lexeme.is_prefix();
            self.leaves[ending(leaf)] | leaf.lexeme.is_prefix() | (leaf.opens() & may_be_head)
        };
        let rest = &items.leaves[first..];
        first + rest.windows(2).position(passes).unwrap_or(rest.len() - 1)
    }
}
