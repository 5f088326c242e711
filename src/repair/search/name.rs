//! What the language's tables and the rest of the file say of a name.

use super::Context;
use super::usage::Uses;
use crate::language::shape::{ItemKind, Role, Shape};
use crate::repair::oddity::Oddity;
use crate::repair::outline::Token;
use crate::syntax::tokens::lexeme::Lexeme;

/// What is known of a token, if it is a name.
#[derive(Clone, Copy, Default)]
pub(super) struct Name {
    /// `None` for any other token.
    pub uses: Option<Uses>,
    /// Its shape, if it is one of the language's [calls](crate::language::Language::calls).
    pub call: Option<&'static Shape>,
    /// Whether it is a special form that nobody would name a variable after.
    pub is_special: bool,
    /// Whether it is a word that stands beside lists, even at top level, as a query's captures do.
    pub is_loose: bool,
}

impl Name {
    pub fn of(token: Token, Context { region, conventions, usage }: Context<'_>) -> Self {
        let word = &region.text[token.leaf.range()];
        if (region.dialect.language().is_loose_word)(word) {
            return Self { is_loose: true, ..Self::default() };
        }
        // In Fennel, a word that starts with a colon is a string.
        let is_name = token.kind == ItemKind::Name && word[0] != b':';
        if !is_name || token.before.is_some_and(Lexeme::is_prefix) {
            return Self::default();
        }
        let form = conventions.form(word);
        let call = region.dialect.calls().exact(word);
        let is_test = |shape: &Shape| word == b"if" || shape.has(Role::Clause);
        Self {
            uses: Some(usage.besides(word, matches!(token.before, Some(Lexeme::Open(..))))),
            call,
            is_special: form.is_firm
                || call.is_some_and(is_test)
                || (form.is_exact && word.starts_with(b"def")),
            is_loose: false,
        }
    }

    /// What is odd about calling it.
    pub fn as_head(self) -> Option<Oddity> {
        let uses = self.uses?;
        let is_variable = uses.as_head == 0 && uses.as_value > 0;
        (is_variable && self.call.is_none() && !self.is_special).then_some(Oddity::NewUse)
    }

    /// What is odd about it where an expression is wanted.
    pub fn as_argument(self) -> Option<Oddity> {
        let uses = self.uses?;
        if uses.as_value > 0 {
            None
        } else if self.is_special || uses.as_head > 0 {
            Some(Oddity::OddUse)
        } else if uses.as_definition > 0 {
            None
        } else if self.call.is_some() {
            Some(Oddity::OddUse)
        } else {
            Some(Oddity::NewUse)
        }
    }
}
