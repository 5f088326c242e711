//! Qualified names with holes, such as `_alias/old`: matching one, and spelling one.

use super::example::{Example, Half, Qualified};
use super::found::Capture;
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::lexeme::{Atom, Lexeme};
use crate::syntax::value::literal;
use crate::{Kind, Span};

/// The two halves of a symbol of the text. Where it has no qualifier, that is empty.
pub(super) struct Halves {
    pub qualifier: Span,
    pub last: Span,
}

impl Qualified {
    /// Parts a leaf at this name's separator. All before that is the qualifier, so `_p:old` takes
    /// Common Lisp's `p::old` and `#:old` too.
    pub fn split(&self, pattern: &Example, items: TreeView<'_>, leaf: usize) -> Option<Halves> {
        if !items.is_symbol(leaf) {
            return None;
        }
        let word = items.token(leaf);
        let Span { start, end } = items.span(leaf..leaf + 1);
        let (qualifier, last) = match items.options.dialect.language().last_part(word) {
            Some(last) => {
                (word[..last].strip_suffix(pattern.letters(&self.separator))?.len(), last)
            }
            None if matches!(self.qualifier, Half::Hole { is_run: true, .. }) => (0, 0),
            None => return None,
        };
        let qualifier = Span { start, end: start + qualifier };
        Some(Halves { qualifier, last: Span { start: start + last, end } })
    }

    /// Its text, where `held` gives what each name holds.
    pub fn spell<'a>(&self, template: &'a Example, held: impl Fn(usize) -> &'a [u8]) -> Vec<u8> {
        let text = |half: &Half| match half {
            Half::Letters(range) => template.letters(range),
            Half::Hole { name, .. } => held(*name),
        };
        match text(&self.qualifier) {
            [] => text(&self.last).to_vec(),
            qualifier => [qualifier, template.letters(&self.separator), text(&self.last)].concat(),
        }
    }
}

impl Capture {
    /// Whether it can be a half of a name: it is one already, or a plain symbol and no more.
    pub fn is_letters(&self, items: TreeView<'_>) -> bool {
        let leaves = self.whole();
        let is_plain = || items.options.dialect.language().last_part(self.text(items)).is_none();
        matches!(self, Self::Letters(_))
            || (leaves.len() == 1 && items.is_symbol(leaves.start) && is_plain())
    }
}

impl TreeView<'_> {
    /// Whether a leaf is a symbol with no quoted part, and no keyword.
    pub(super) fn is_symbol(self, leaf: usize) -> bool {
        let word = self.token(leaf);
        let is_name = match self.leaves[leaf].lexeme {
            Lexeme::Atom(Atom::Other) => word.starts_with(b"#:"),
            Lexeme::Atom(atom) => literal::kind(atom, word, self.options.dialect) == Kind::Symbol,
            _ => false,
        };
        is_name && word[0] != b':' && !word.iter().any(|byte| b"|\\".contains(byte))
    }
}
