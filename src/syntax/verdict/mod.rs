//! The sink that applies a language's [`Checks`](crate::language::checks::Checks): it finds what
//! the language's own reader refuses in a form that the grammar accepts.

mod checker;
mod keys;

pub(crate) use self::checker::{Checker, Violation};
use super::sink::{Culprit, Found, Full, Sink};
use super::tokens::lexeme::Lexeme;

/// Shows each token to a checker, on its way to another sink.
pub(crate) struct Checked<'a, S> {
    pub sink: &'a mut S,
    pub checker: &'a mut Checker,
    /// The text that the tokens' offsets count from.
    pub text: &'a [u8],
}

impl<S: Sink> Sink for Checked<'_, S> {
    type Opened = S::Opened;
    const WANTS_COMMENTS: bool = S::WANTS_COMMENTS;
    const STOPS_AT_ERRORS: bool = S::STOPS_AT_ERRORS;

    #[inline(always)]
    fn add(&mut self, token: Found) -> Result<(), Full> {
        if matches!(token.lexeme, Lexeme::Atom(_) | Lexeme::Dot) {
            self.checker.atom(token, self.text);
        }
        self.sink.add(token)
    }

    #[inline(always)]
    fn enter(&mut self, token: Found) -> Result<S::Opened, Full> {
        self.checker.enter(token, self.text);
        self.sink.enter(token)
    }

    #[inline(always)]
    fn close(&mut self, list: S::Opened, token: Found) -> Result<(), Full> {
        self.checker.leave(token.end, self.text);
        self.sink.close(list, token)
    }

    #[inline(always)]
    fn end_prefix(&mut self, prefix: S::Opened, end: u32) -> Result<(), Full> {
        self.checker.leave(end, self.text);
        self.sink.end_prefix(prefix, end)
    }

    fn mark_error(&mut self, culprit: Culprit) {
        self.sink.mark_error(culprit);
    }
}
