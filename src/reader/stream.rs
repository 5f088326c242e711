//! The input as a grammar sees it: waiting for a line, the size limit, and the place of an error.
//!
//! Nothing here drops any text. That is for [`recovery`](super::recovery).

use std::io;
use std::ops::Range;

use nom::Input as _;

use super::switch::Switch;
use crate::source::{Edge, Feed, Offset, Window, find_line_end, is_continuation};
use crate::syntax::input::{Cause, Fault, Located, Unfinished};
use crate::syntax::tokens::lexeme::{Case, Lexeme};
use crate::syntax::tokens::{Lexicon, with_lexicon};
use crate::syntax::{Error, ErrorKind, grammar};
use crate::{Encoding, Options};

/// How to go on after a parser stopped without an error.
#[derive(PartialEq, Eq)]
pub(crate) enum Supply {
    /// More lines are ready: parse again from the cursor.
    More,
    /// The input has ended between tokens.
    End,
}

/// An error, before anything has been dropped for it.
pub(crate) enum Rejection {
    /// It lies in a line.
    InLine(Error),
    /// The input has ended with something left open.
    AtEnd(Error),
    /// The input cannot be read.
    Unreadable(Error),
}

/// Says how much of the text that has been read must stay in the window.
pub(crate) trait Retention {
    /// An index that is not past the window's pin.
    fn earliest_wanted(&mut self, window: &Window) -> usize;
}

/// Wants no more than the expression that is being read.
pub(crate) struct FromPin;

impl Retention for FromPin {
    fn earliest_wanted(&mut self, window: &Window) -> usize {
        window.pin()
    }
}

pub(crate) struct Stream {
    pub window: Window,
    pub options: Options,
    pub case: Case,
    /// Set by a failed read, so that iterating ends.
    pub has_failed: bool,
    due_switch: Option<DueSwitch>,
}

/// A [`Switch`] that the input has asked for.
struct DueSwitch {
    options: Options,
    /// The start of the expression that was being read.
    start: Offset,
}

impl Stream {
    pub fn new(options: Options) -> Self {
        let window = Window::new(options.encoding, options.max_size, options.dialect.may_pause());
        Self { window, options, case: Case::Sensitive, has_failed: false, due_switch: None }
    }

    /// The lines at hand, from the cursor on.
    #[inline]
    pub fn input(&self) -> Located<'_> {
        Located::at(self.window.lines(), self.window.cursor())
    }

    /// Moves past white space and comments, and lets go of the text before the next token.
    #[inline(always)]
    pub fn pin_next_token(&mut self) {
        let start = self.options.dialect.blanks().skip(self.input()).start();
        self.window.select(start..start);
    }

    /// The first index that the expression at the pin may not reach: past the size limit, or where
    /// a line was cut short, since a token that touches the cut may go on past it.
    #[inline]
    pub fn fence(&self) -> usize {
        let limit = self.window.pin().saturating_add(self.options.max_size).saturating_add(1);
        if self.window.edge() == Edge::Cut { limit.min(self.window.lines().len()) } else { limit }
    }

    /// Takes the next token, with no grammar. It then lies between the pin and the cursor.
    #[inline]
    pub fn take_token(&mut self) -> Result<Lexeme, Fault> {
        self.pin_next_token();
        let (rest, lexeme) = with_lexicon!(self.options.dialect, |tokens| {
            grammar::token(tokens.with_case(self.case), self.input())
        })?;
        let end = rest.start();
        if end >= self.fence() {
            return Err(Fault::syntax(ErrorKind::TooLarge, self.window.pin()..end));
        }
        self.window.move_to(end);
        if let Lexeme::Directive(case) = lexeme {
            self.case = case;
        }
        Ok(lexeme)
    }

    /// Deals with a fault in the token at the cursor. It may only need more lines.
    #[inline(never)]
    pub fn resolve(
        &mut self,
        fault: Fault,
        feed: Feed<'_>,
        retention: &mut dyn Retention,
    ) -> Result<Supply, Rejection> {
        match fault.cause {
            Cause::Mismatch => self.await_line(feed, retention),
            Cause::Unfinished(state) => self.await_token_end(state, feed, retention),
            Cause::Syntax(kind) => Err(Rejection::InLine(self.syntax_error(kind, fault))),
            Cause::OutOfMemory => {
                let place = self.window.cursor();
                let error = self.error(ErrorKind::TooLarge, place..place);
                Err(Rejection::InLine(error.out_of_memory_after(place - self.window.pin())))
            }
        }
    }

    /// Waits for a line beyond those at hand, all of which belong to the expression at the pin.
    pub fn await_line(
        &mut self,
        feed: Feed<'_>,
        retention: &mut dyn Retention,
    ) -> Result<Supply, Rejection> {
        if self.window.lines().len() >= self.fence() {
            return Err(Rejection::InLine(self.too_large()));
        }
        if self.window.edge() == Edge::End {
            return Ok(Supply::End);
        }
        if let Err(cause) = self.fill(feed, retention) {
            self.has_failed = true;
            let end = self.window.lines().len();
            return Err(Rejection::Unreadable(
                self.error(ErrorKind::Io, end..end).caused_by(cause),
            ));
        }
        Ok(Supply::More)
    }

    /// Waits until the token at the cursor can be decided. Each new line is looked at only once.
    fn await_token_end(
        &mut self,
        mut state: Unfinished,
        feed: Feed<'_>,
        retention: &mut dyn Retention,
    ) -> Result<Supply, Rejection> {
        loop {
            let seen = self.input().input_len();
            if self.await_line(feed, retention)? == Supply::End {
                let start = self.window.cursor();
                return Err(Rejection::AtEnd(match state {
                    Unfinished::BlockComment { .. } => {
                        self.error(ErrorKind::UnclosedComment, start..start + 2)
                    }
                    _ => self.error(ErrorKind::NoClosingQuote, start..start + 1),
                }));
            }
            let resumed = with_lexicon!(self.options.dialect, |tokens| {
                tokens.resume(state, self.input(), seen)
            });
            match resumed.map_err(Fault::from) {
                Err(Fault { cause: Cause::Unfinished(later), .. }) => state = later,
                _ => return Ok(Supply::More),
            }
        }
    }

    /// Waits for another line. Once a switch is due, this fails until the switch has been made.
    pub fn fill(&mut self, feed: Feed<'_>, retention: &mut dyn Retention) -> io::Result<()> {
        if let Some(due) = &self.due_switch {
            return Err(io::Error::other(Switch(due.options)));
        }
        let filled = self.window.fill(feed, |window| retention.earliest_wanted(window));
        if let Err(error) = &filled
            && let Some(&Switch(options)) = error.get_ref().and_then(|cause| cause.downcast_ref())
        {
            let start = self.window.offset_of(self.window.pin());
            self.due_switch = Some(DueSwitch { options, start });
        }
        filled
    }

    /// Makes a switch if one is due, and says whether it did. The last error then does not count.
    #[cold]
    pub fn switch(&mut self) -> bool {
        let Some(DueSwitch { options, start }) = self.due_switch.take() else { return false };
        self.options = options;
        self.has_failed = false;
        self.window.rewind(start, options.dialect.may_pause());
        true
    }

    /// A parser's error, unless the size limit was passed on the way to it.
    fn syntax_error(&self, kind: ErrorKind, Fault { start, end, .. }: Fault) -> Error {
        match kind {
            _ if end >= self.fence() => self.too_large(),
            ErrorKind::NoClosingQuote => {
                self.error(kind, end..end).opened_at(self.window.offset_of(start))
            }
            _ => self.error(kind, start..end),
        }
    }

    /// Refuses the expression or line at its first character past the size limit.
    fn too_large(&self) -> Error {
        let lines = self.window.lines();
        let pin = self.window.pin();
        let limit = pin.saturating_add(self.options.max_size).min(lines.len());
        let is_inside_character = |&index: &usize| {
            lines.get(index).is_some_and(|&byte| is_continuation(byte))
                || self.window.text().is_inside_crlf(index)
        };
        let place = limit - (pin + 1..=limit).rev().take(3).take_while(is_inside_character).count();
        self.error(ErrorKind::TooLarge, place..place)
    }

    /// An error at a range of the window, in the expression at the pin.
    pub fn error(&self, kind: ErrorKind, range: Range<usize>) -> Error {
        let is_garbled =
            matches!(kind, ErrorKind::InvalidEncoding | ErrorKind::UnexpectedCharacter);
        let error = self.error_in(self.window.pin(), kind, range.clone());
        let error = error.following(self.window.bookmark());
        if is_garbled
            && self.window.encoding() == Encoding::UTF_8
            && let Some(label) = self.unmarked_utf16(range.start)
        {
            return error.likely_encoded_as(label);
        }
        error
    }

    /// An error in the expression that starts at an index, whatever was read before that.
    pub fn error_in(&self, expression: usize, kind: ErrorKind, range: Range<usize>) -> Error {
        let options = self.options.encoding(self.window.encoding());
        Error::new(kind, self.window.text(), range, expression, options)
    }

    /// ASCII in UTF-16 has a NUL at every other byte: the odd ones if it is little-endian.
    fn unmarked_utf16(&self, index: usize) -> Option<&'static str> {
        const SAMPLE: usize = 16;
        let lines = self.window.lines();
        let ahead = &lines[index..lines.len().min(index + SAMPLE)];
        let ahead = &ahead[..find_line_end(ahead).unwrap_or(ahead.len())];
        let Offset(offset) = self.window.offset_of(index);
        let mut parities = memchr::memchr_iter(0, ahead).map(|nul| (offset + nul) % 2);
        let first = parities.next()?;
        let is_regular = parities.next() == Some(first) && parities.all(|parity| parity == first);
        is_regular.then_some(if first == 1 { "utf-16le" } else { "utf-16be" })
    }
}
