//! What the lossless tree is made of.

use std::ops::Range;

use crate::syntax::tokens::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};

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
    pub class: Class,
    /// Whether it is no token, may not stand where it does, or starts something that never ends.
    pub is_error: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Open(Group, Bracket),
    Close(Bracket),
    Prefix(Prefix),
    /// `#;`, which comments out the next expression.
    DatumComment,
    Dot,
    Atom(Atom),
    LineComment,
    /// A block comment, a script's header or a directive.
    BlockComment,
    /// One character of white space that is no space, tab or line end, such as a form feed.
    OddSpace,
    /// Text that is no token.
    Bad,
}

impl From<Lexeme> for Class {
    #[inline]
    fn from(lexeme: Lexeme) -> Self {
        match lexeme {
            Lexeme::Open(group, bracket) => Self::Open(group, bracket),
            Lexeme::Close(bracket) => Self::Close(bracket),
            Lexeme::Dot | Lexeme::InfixDot => Self::Dot,
            Lexeme::Prefix(prefix) => Self::Prefix(prefix),
            Lexeme::Atom(atom) => Self::Atom(atom),
            Lexeme::DatumComment => Self::DatumComment,
            Lexeme::Comment | Lexeme::Directive(_) => Self::BlockComment,
        }
    }
}

impl Leaf {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub fn opens(self) -> bool {
        matches!(self.class, Class::Open(..))
    }

    #[inline]
    pub fn closes(self) -> bool {
        matches!(self.class, Class::Close(_))
    }

    /// Whether other leaves can be under it.
    #[inline]
    pub fn is_parent(self) -> bool {
        matches!(self.class, Class::Open(..) | Class::Prefix(_) | Class::DatumComment)
    }

    /// Whether it is a comment or white space.
    #[inline]
    pub fn is_trivia(self) -> bool {
        self.class.is_trivia()
    }
}

impl Class {
    /// Whether it applies to what follows it.
    #[inline]
    pub fn is_prefix(self) -> bool {
        matches!(self, Self::Prefix(_) | Self::DatumComment)
    }

    #[inline]
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::LineComment | Self::BlockComment | Self::OddSpace)
    }
}

/// The indices of the leaves that are directly under one, its closing bracket among them.
#[inline]
pub(crate) fn children(leaves: &[Leaf], parent: usize) -> impl Iterator<Item = usize> + Clone {
    let next = |&child: &usize| Some(leaves.get(child)?.last as usize + 1);
    let last = leaves[parent].last as usize;
    std::iter::successors(Some(parent + 1), next).take_while(move |&child| child <= last)
}
