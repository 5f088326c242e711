//! What the lossless tree is made of.

use std::ops::Range;

use crate::syntax::tokens::lexeme::Lexeme;

/// The parent of what is at top level.
pub(crate) const TOP: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub start: u32,
    pub end: u32,
    /// The index of the bracket or prefix that it is under. A closing bracket is under its opener.
    pub parent: u32,
    /// The index of the last leaf of the expression that it starts, or else its own.
    pub last: u32,
    pub lexeme: Lexeme,
    /// Whether it is no token, may not stand where it does, or starts something that never ends.
    pub is_error: bool,
}

impl Leaf {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn opens(self) -> bool {
        matches!(self.lexeme, Lexeme::Open(..))
    }

    #[inline]
    pub fn closes(self) -> bool {
        matches!(self.lexeme, Lexeme::Close(_))
    }

    /// Whether other leaves can be under it.
    #[inline]
    pub fn is_parent(self) -> bool {
        matches!(self.lexeme, Lexeme::Open(..) | Lexeme::Prefix(_) | Lexeme::DatumComment)
    }

    /// Whether it is a comment or white space.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.lexeme.is_trivia()
    }
}

/// The indices of the leaves that are directly under one, its closing bracket among them.
#[inline]
pub(crate) fn children(leaves: &[Leaf], parent: usize) -> impl Iterator<Item = usize> + Clone {
    let next = |&child: &usize| Some(leaves.get(child)?.last as usize + 1);
    let last = leaves[parent].last as usize;
    std::iter::successors(Some(parent + 1), next).take_while(move |&child| child <= last)
}
