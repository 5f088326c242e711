//! What a match is made of.

use crate::Span;
use crate::syntax::lossless::{Run, TreeView};

pub(super) struct Found {
    /// What each of the pattern's parts matched, in the order of its text.
    pub parts: Vec<Matched>,
    /// What each name matched first.
    pub captures: Vec<Capture>,
}

impl Found {
    pub fn whole(&self) -> Run {
        self.parts[0].whole.clone()
    }
}

/// The leaves that one part of a pattern matched.
#[derive(Clone)]
pub(super) struct Matched {
    pub whole: Run,
    /// The first of them that follows any metadata that the pattern does not speak of.
    pub own: usize,
}

impl Matched {
    pub fn plain(whole: Run) -> Self {
        Self { own: whole.start, whole }
    }

    pub fn metadata(&self) -> Run {
        self.whole.start..self.own
    }
}

/// What a name holds.
#[derive(Clone)]
pub(super) enum Capture {
    /// One item. Its metadata moves with it, but is neither tested nor shown.
    Item(Run),
    Run(Run),
    /// A half of a qualified name, which has no leaf of its own.
    Letters {
        span: Span,
        /// Whether the name has `::`, where the pattern has only `:`.
        has_extra_mark: bool,
    },
}

impl Capture {
    /// The leaves that a template gets.
    pub fn whole(&self) -> Run {
        match self {
            Self::Item(leaves) | Self::Run(leaves) => leaves.clone(),
            Self::Letters { .. } => 0..0,
        }
    }

    /// The leaves that are tested and shown.
    pub fn bare(&self, items: TreeView<'_>) -> Run {
        match self {
            Self::Item(item) => items.bare(item.start)..item.end,
            _ => self.whole(),
        }
    }

    pub fn span(&self, items: TreeView<'_>) -> Span {
        if let Self::Letters { span, .. } = *self { span } else { items.span(self.bare(items)) }
    }

    pub fn text<'a>(&self, items: TreeView<'a>) -> &'a [u8] {
        &items.text[self.span(items).range()]
    }
}
