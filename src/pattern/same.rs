//! When a token or a collection counts as the same as a pattern's.

use super::example::{Example, Shape};
use crate::Kind;
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::lexeme::{Atom, Bracket, Group, Lexeme};
use crate::syntax::value::data::Word;
use crate::syntax::value::literal;

/// Another spelling of an atom.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Respelling {
    /// With a package or a namespace.
    Qualified,
    /// With Common Lisp's `::` for `:`.
    Internal,
    /// As a keyword of Common Lisp, which is how many packages list what they export.
    Keyword,
    /// In data, a word as a string, or a string as a word.
    Quoted,
    Unquoted,
}

impl TreeView<'_> {
    /// Whether a leaf may match a whole pattern. What follows a tag is only half of a thing, but
    /// the list of Clojure's `#(f %)` is a call, and the text of `#p"a"` is a string.
    #[inline]
    pub(super) fn may_match_alone(self, index: usize, pattern: &Example) -> bool {
        // What metadata is for gets a turn of its own.
        if self.annotated(index).is_some() && !pattern.has_metadata(&pattern.parts[0]) {
            return false;
        }
        self.tag_of(index).is_none_or(|tag| match pattern.parts[0].shape {
            Shape::Token(_) | Shape::Qualified(_) => true,
            Shape::Group(lexeme, _) => {
                self.options.dialect.language().function_tag.map(str::as_bytes)
                    == Some(self.token(tag))
                    && lexeme == Lexeme::Open(Group::List, Bracket::Round)
            }
            Shape::Hole { .. } => false,
        })
    }

    /// Whether a leaf is the same token as another, which may be a pattern's.
    #[inline]
    pub(super) fn is_same(self, index: usize, lexeme: Lexeme, token: &[u8]) -> bool {
        match (self.leaves[index].lexeme, lexeme) {
            // Where square brackets make a list, it is the same list.
            (Lexeme::Open(Group::List, _), Lexeme::Open(Group::List, _))
            | (Lexeme::Close(_), Lexeme::Close(_)) => true,
            _ if self.token(index) == token => true,
            (Lexeme::Atom(Atom::Word | Atom::Other | Atom::Numeral), _)
                if self.options.dialect.language().ignores_case() =>
            {
                is_same_in_any_case(self.token(index), token)
            }
            (Lexeme::Atom(Atom::FoldedSymbol), _) => is_same_in_any_case(self.token(index), token),
            _ => false,
        }
    }

    /// Whether a leaf is a symbol with no quoted part, and no keyword.
    pub(super) fn is_symbol(self, leaf: usize) -> bool {
        let word = self.token(leaf);
        let is_name = match self.leaves[leaf].lexeme {
            Lexeme::Atom(Atom::Other) => word.starts_with(b"#:"),
            Lexeme::Atom(atom) => literal::kind(atom, word, self.options.dialect) == Kind::Symbol,
            _ => false,
        };
        is_name
            && matches!(self.options.dialect.word(word), Word::Name(_))
            && word[0] != b':'
            && !word.iter().any(|byte| b"|\\".contains(byte))
    }

    pub(super) fn are_same_letters(self, a: &[u8], b: &[u8]) -> bool {
        a == b || (self.options.dialect.language().ignores_case() && is_same_in_any_case(a, b))
    }

    /// How a leaf differs from a pattern's atom, if it is the same name in another spelling.
    #[inline]
    pub(super) fn respelling(self, index: usize, wanted: &[u8]) -> Option<Respelling> {
        let token = self.token(index);
        let language = self.options.dialect.language();
        if language.is_data && is_quoted(token, wanted) {
            return Some(Respelling::Quoted);
        } else if language.is_data && is_quoted(wanted, token) {
            return Some(Respelling::Unquoted);
        }
        if token.len() == wanted.len() + 1
            && let Some(marks) = language.separator_in(token).filter(|marks| marks.len() == 2)
            && self.are_same_letters(
                &[&token[..marks.start], &token[marks.start + 1..]].concat(),
                wanted,
            )
        {
            return Some(Respelling::Internal);
        }
        let (before, name) = token.split_at(token.len().checked_sub(wanted.len())?);
        if before.last() != Some(&language.qualifier?)
            || !matches!(self.leaves[index].lexeme, Lexeme::Atom(Atom::Word | Atom::Other))
            || !self.are_same_letters(name, wanted)
        {
            return None;
        }
        match before {
            b":" => Some(Respelling::Keyword),
            _ => {
                (language.separator_in(token)?.end == before.len()).then_some(Respelling::Qualified)
            }
        }
    }
}

fn is_quoted(string: &[u8], word: &[u8]) -> bool {
    matches!(string, [b'"', inside @ .., b'"'] if inside == word)
}

fn is_same_in_any_case(a: &[u8], b: &[u8]) -> bool {
    let upper = |text: &[u8]| String::from_utf8_lossy(text).to_uppercase();
    let is_alike = a.eq_ignore_ascii_case(b) || (!a.is_ascii() && upper(a) == upper(b));
    is_alike && !a.iter().any(|byte| b"|\\\"".contains(byte))
}
