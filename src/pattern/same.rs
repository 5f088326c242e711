//! When a token or a collection counts as the same as a pattern's.

use super::example::{Example, Shape};
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::lexeme::{Atom, Bracket, Group, Lexeme};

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
            Shape::Token(_) => true,
            Shape::Group(lexeme, _) => {
                self.options.dialect.language().function_tag.map(str::as_bytes)
                    == Some(self.token(tag))
                    && lexeme == Lexeme::Open(Group::List, Bracket::Round)
            }
            Shape::Hole { .. } => false,
        })
    }

    /// A quick test, which each atom passes that is the same as the `wanted` one, or nearly so.
    #[inline]
    pub(super) fn may_end_alike(self, index: usize, wanted: &[u8]) -> bool {
        let is_telling = |byte: &&u8| byte.is_ascii() && **byte != b'"';
        let ends =
            self.token(index).last().filter(is_telling).zip(wanted.last().filter(is_telling));
        ends.is_none_or(|(own, wanted)| own.eq_ignore_ascii_case(wanted))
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

    /// Whether a leaf is a pattern's atom with a package before it, or in data with other quotes.
    #[inline]
    pub(super) fn is_nearly(self, index: usize, wanted: &[u8]) -> bool {
        let (token, language) = (self.token(index), self.options.dialect.language());
        match (language.qualifier, token.len().checked_sub(wanted.len() + 1)) {
            // A keyword with a namespace is no symbol's other name.
            (Some(qualifier), Some(at)) if token[at] == qualifier => {
                let name = &token[at + 1..];
                (name == wanted || (language.ignores_case() && name.eq_ignore_ascii_case(wanted)))
                    && matches!(self.leaves[index].lexeme, Lexeme::Atom(Atom::Word | Atom::Other))
                    && (token[0] != b':' || qualifier == b':')
            }
            _ => language.is_data && (is_quoted(token, wanted) || is_quoted(wanted, token)),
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
