//! A pattern or a template, parsed. We call either an *example*.

use std::ops::Range;

use crate::source::apply;
use crate::syntax::lossless::{Leaf, Run, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{Dialect, Edit, Options};

#[derive(Debug)]
pub(crate) struct Example {
    /// As it was typed, but for the backslashes that make a hole into letters.
    pub(super) text: String,
    /// The offsets in the text before which those stood.
    pub(super) escapes: Vec<usize>,
    pub(super) dialect: Dialect,
    pub(super) leaves: Vec<Leaf>,
    pub(super) parts: Vec<Part>,
    /// Each hole has the index of one of these. A template uses those of its pattern.
    pub(super) names: Vec<Name>,
    /// Its atoms, without their quotes.
    pub(super) needles: Vec<String>,
    /// Whether a name is used twice, so that one part's match depends on another's.
    pub(super) has_repeats: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Name {
    /// It is empty for `_` and `...`.
    pub word: String,
    pub is_run: bool,
    /// Holes with no word are paired in order, and those in qualified names apart from the others.
    pub is_paired_apart: bool,
}

#[derive(Debug)]
pub(super) struct Part {
    /// Its place among all of the parts, in the order of the text.
    pub number: usize,
    pub leaves: Run,
    /// Its atom, or its opening bracket or prefix.
    pub token: Range<usize>,
    pub whole: Range<usize>,
    pub shape: Shape,
}

#[derive(Debug)]
pub(super) enum Shape {
    Token(Lexeme),
    Group(Lexeme, Vec<Part>),
    Hole { name: usize, is_run: bool },
    Qualified(Qualified),
}

/// A qualified name with a hole for one half, or both: `_alias/old`, or `p::_name`.
#[derive(Debug)]
pub(super) struct Qualified {
    pub qualifier: Half,
    pub separator: Range<usize>,
    pub last: Half,
}

#[derive(Debug)]
pub(super) enum Half {
    Letters(Range<usize>),
    /// If it is a run, the name may have no qualifier at all.
    Hole {
        name: usize,
        is_run: bool,
    },
}

impl Name {
    pub fn has_word_of(&self, other: &Self) -> bool {
        !self.word.is_empty() && self.word == other.word
    }
}

impl Part {
    pub fn inner(&self) -> &[Self] {
        if let Shape::Group(_, inner) = &self.shape { inner } else { &[] }
    }

    pub fn is_atom(&self) -> bool {
        matches!(self.shape, Shape::Token(_) | Shape::Qualified(_))
    }

    /// Whether it matches any item, or any symbol.
    pub fn is_wildcard(&self) -> bool {
        let is_hole = |half: &Half| matches!(half, Half::Hole { .. });
        match &self.shape {
            Shape::Hole { .. } => true,
            Shape::Qualified(name) => is_hole(&name.qualifier) && is_hole(&name.last),
            Shape::Token(_) | Shape::Group(..) => false,
        }
    }

    /// The indices of the names that its own token has holes for.
    pub fn names(&self) -> Vec<usize> {
        let name_of =
            |half: &Half| if let Half::Hole { name, .. } = *half { Some(name) } else { None };
        match &self.shape {
            Shape::Hole { name, .. } => vec![*name],
            Shape::Qualified(it) => {
                name_of(&it.qualifier).into_iter().chain(name_of(&it.last)).collect()
            }
            Shape::Token(_) | Shape::Group(..) => Vec::new(),
        }
    }

    /// This part, and all that are inside it.
    pub fn descendants(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.inner().iter().flat_map(Self::descendants)).collect()
    }
}

impl Example {
    pub(super) fn items(&self) -> TreeView<'_> {
        let options = Options::new().dialect(self.dialect);
        TreeView { text: self.text.as_bytes(), leaves: &self.leaves, options }
    }

    /// All of its parts, in the order of their numbers.
    pub(super) fn all_parts(&self) -> Vec<&Part> {
        self.parts.iter().flat_map(Part::descendants).collect()
    }

    /// Whether it has a hole for a name, given by its index.
    pub(super) fn uses(&self, name: usize) -> bool {
        self.all_parts().iter().any(|part| part.names().contains(&name))
    }

    pub(super) fn has_metadata(&self, part: &Part) -> bool {
        self.items().annotated(part.leaves.start).is_some()
    }

    #[inline]
    pub(super) fn token(&self, part: &Part) -> &[u8] {
        self.letters(&part.token)
    }

    #[inline]
    pub(super) fn letters(&self, range: &Range<usize>) -> &[u8] {
        &self.text.as_bytes()[range.clone()]
    }

    /// Where a range of its text is in what was typed.
    pub(super) fn as_typed(&self, range: &Range<usize>) -> Range<usize> {
        let typed = |offset| offset + self.escapes.partition_point(|&escape| escape < offset);
        typed(range.start)..typed(range.end)
    }

    pub(super) fn typed(&self) -> String {
        let mut typed = self.text.clone();
        self.escapes.iter().rev().for_each(|&escape| typed.insert(escape, '\\'));
        typed
    }

    /// What was typed, after some edits.
    pub(super) fn typed_with(&self, mut edits: Vec<Edit>) -> String {
        edits.sort_by_key(|edit| edit.span.start);
        edits.dedup_by_key(|edit| edit.span);
        String::from_utf8_lossy(&apply(self.typed().as_bytes(), &edits)).into_owned()
    }
}
