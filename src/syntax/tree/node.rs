//! The flat form of a tree.
//!
//! Nodes lie in the order that they print, with lists after a dot already joined and prefixes
//! spelt out: `(1 . 'a)` is `Open 1 quote a Close`. So printing, comparing, cloning and dropping
//! are loops over a slice, whatever the depth.

use std::ops::Range;

use crate::syntax::tokens::lexeme::{Atom, Group};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tag {
    Open(Group),
    Atom(Atom),
    /// What follows is the tail: neither a pair nor nil, unless the spelling is kept.
    Dot,
    Close(Group),
}

impl Tag {
    /// The same for every way to write a list.
    pub fn as_data(self) -> Self {
        match self {
            Self::Open(Group::Prefixed) => Self::Open(Group::List),
            Self::Close(Group::Prefixed) => Self::Close(Group::List),
            _ => self,
        }
    }
}

/// Offsets count from the start of the top-level expression.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlatNode {
    pub tag: Tag,
    pub start: u32,
    /// For `Open`, the end of the whole group.
    pub end: u32,
    /// For `Open`, how many of the following nodes belong to it, `Close` included. Its `Close`
    /// has the same count.
    pub descendants: u32,
}

impl FlatNode {
    #[inline]
    pub fn leaf(tag: Tag, start: u32, end: u32) -> Self {
        Self { tag, start, end, descendants: 0 }
    }

    #[inline]
    pub fn range(self, base: usize) -> Range<usize> {
        base + self.start as usize..base + self.end as usize
    }
}
