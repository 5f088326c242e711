//! When a parser stops: wait for another line, or report and drop the rest of this one.
//!
//! [`form`] drops the rest of a top-level form instead, with the help of a repair that is given
//! the [`evidence`]. [`skip`] does the dropping.

mod evidence;
mod form;
mod skip;
mod switch;

use std::io;
use std::ops::Range;

use nom::Input as _;

pub(crate) use self::evidence::Effort;
use self::evidence::Repairing;
use self::form::FormRecovery;
use self::switch::DueSwitch;
pub(crate) use self::switch::Switch;
use crate::layout::Macros;
use crate::source::{Edge, Feed, Offset, Window, find_line_end, is_continuation};
use crate::syntax::grammar;
use crate::syntax::input::inlining::run;
use crate::syntax::input::{Cause, Fault, Located, Unfinished};
use crate::syntax::tokens::Lexicon;
use crate::syntax::tokens::lexeme::Case;
use crate::syntax::tokens::lexeme::Lexeme;
use crate::syntax::{Error, ErrorKind};
use crate::{Encoding, Options};

/// How to go on after a parser stopped without an error.
#[derive(PartialEq, Eq)]
pub(crate) enum Supply {
    /// More lines are ready: parse again from the cursor.
    More,
    /// The input has ended between tokens.
    End,
}

/// The window on the input, and the policy for leaving and re-entering a grammar.
pub(crate) struct Recoverer {
    pub window: Window,
    pub options: Options,
    pub case: Case,
    /// Set by a failed read, so that iterating ends.
    pub has_failed: bool,
    /// Where the token at fault in the last error starts.
    bad_token: Offset,
    forms: FormRecovery,
    repairing: Repairing,
    due_switch: Option<DueSwitch>,
}

impl Recoverer {
    /// Whether the last error has left something to be done before the next expression.
    #[inline]
    pub fn is_recovering(&self) -> bool {
        !self.forms.is_idle()
    }

    /// The lines at hand, from the cursor on.
    #[inline]
    pub fn input(&self) -> Located<'_> {
        Located::new(self.window.lines()).take_from(self.window.cursor())
    }

    /// The first index that an expression which starts at `pin` may not reach: past the size limit,
    /// or where a line was cut short, since a token that touches the cut may go on past it.
    #[inline]
    pub fn fence(&self, pin: usize) -> usize {
        let cut =
            if self.window.edge() == Edge::Cut { self.window.lines().len() } else { usize::MAX };
        cut.min(pin.saturating_add(self.options.max_size).saturating_add(1))
    }

    /// Reports an error, and drops the expression so far with the rest of the offending line.
    pub fn reject(&mut self, kind: ErrorKind, range: Range<usize>) -> Error {
        let error = self.describe(kind, range.clone());
        self.bad_token = self.window.offset();
        self.window.set_bookmark(range.end);
        // A token such as a character may end with its line's end.
        let ends_line = matches!(self.window.lines()[range.clone()], [.., b'\n' | b'\r']);
        self.window.skip_line(range.end - usize::from(ends_line));
        error
    }

    /// Reports what the end of the input left open.
    pub fn reject_at_end(&mut self, kind: ErrorKind, range: Range<usize>) -> Error {
        let error = self.describe(kind, range);
        self.bad_token = self.window.offset();
        self.window.skip_line(self.window.lines().len());
        error
    }

    /// Refuses the expression or line at its first character past the size limit.
    fn reject_as_too_large(&mut self) -> Error {
        let (lines, pin) = (self.window.lines(), self.window.pin());
        let limit = pin.saturating_add(self.options.max_size).min(lines.len());
        let is_inside = |&i: &usize| {
            lines.get(i).is_some_and(|&byte| is_continuation(byte))
                || self.window.text().is_inside_crlf(i)
        };
        let place = limit - (pin + 1..=limit).rev().take(3).take_while(is_inside).count();
        self.reject(ErrorKind::TooLarge, place..place)
    }

    pub fn describe(&self, kind: ErrorKind, range: Range<usize>) -> Error {
        let (window, start) = (&self.window, range.start);
        let options = self.options.encoding(window.encoding());
        let mut error = Error::new(kind, window.text(), range, window.pin(), options);
        error.0.previous_end = window.bookmark();
        let is_garbled =
            matches!(kind, ErrorKind::InvalidEncoding | ErrorKind::UnexpectedCharacter);
        if is_garbled && options.encoding == Encoding::UTF_8 {
            error.0.likely_encoding = self.unmarked_utf16(start);
        }
        error
    }

    /// ASCII in UTF-16 has a NUL at every other byte: the odd ones if it is little-endian.
    fn unmarked_utf16(&self, index: usize) -> Option<&'static str> {
        const SAMPLE: usize = 16;
        let lines = self.window.lines();
        let ahead = &lines[index..lines.len().min(index + SAMPLE)];
        let ahead = &ahead[..find_line_end(ahead).unwrap_or(ahead.len())];
        let offset = self.window.text().span(index..index).start;
        let mut parities = memchr::memchr_iter(0, ahead).map(|nul| (offset + nul) % 2);
        let first = parities.next()?;
        let is_regular = parities.next() == Some(first) && parities.all(|parity| parity == first);
        is_regular.then_some(if first == 1 { "utf-16le" } else { "utf-16be" })
    }

    pub fn new(options: Options) -> Self {
        let window = Window::new(options.encoding, options.max_size, options.dialect.may_pause());
        let mut this = Self {
            window,
            options,
            case: Case::Sensitive,
            has_failed: false,
            bad_token: Offset(0),
            forms: FormRecovery::default(),
            repairing: Repairing::default(),
            due_switch: None,
        };
        if options.skips_forms() {
            this.find_repairs(Effort::Prompt, Macros::default());
        }
        this
    }

    /// Takes the next token, with no grammar. It then lies between the pin and the cursor.
    #[inline]
    pub fn take_token(&mut self, lexicon: impl Lexicon) -> Result<Lexeme, Fault> {
        let (input, ()) = run(lexicon.blank(), self.input())?;
        let start = input.start();
        let parsed = run(grammar::token(lexicon.with_case(self.case)), input)
            .map(|(rest, lexeme)| (rest.start(), lexeme));
        self.window.select(start..start);
        let (end, lexeme) = parsed?;
        if end >= self.fence(start) {
            return Err(Fault::syntax(ErrorKind::TooLarge, start..end));
        }
        self.window.move_to(end);
        if let Lexeme::Directive(case) = lexeme {
            self.case = case;
        }
        Ok(lexeme)
    }

    /// Deals with a fault in the token at the cursor.
    #[inline(never)]
    pub fn recover(
        &mut self,
        lexicon: impl Lexicon,
        fault: Fault,
        feed: Feed<'_>,
    ) -> Result<Supply, Error> {
        match fault.cause {
            Cause::Mismatch => self.await_line(feed),
            Cause::Unfinished(state) => self.await_token_end(lexicon, state, feed),
            Cause::Syntax(kind) => Err(self.reject_fault(kind, fault)),
        }
    }

    /// Reports a parser's error, unless the size limit was passed on the way to it.
    pub fn reject_fault(&mut self, kind: ErrorKind, fault: Fault) -> Error {
        let pin = self.window.pin();
        if fault.end >= self.fence(pin) {
            return self.reject_as_too_large();
        }
        if kind == ErrorKind::TooLarge {
            // Memory ran out before the limit did.
            let mut error = self.reject(kind, fault.start..fault.end);
            (error.0.max_size, error.0.is_out_of_memory) = (fault.start - pin, true);
            return error;
        }
        if kind != ErrorKind::NoClosingQuote {
            return self.reject(kind, fault.start..fault.end);
        }
        let mut error = self.reject(kind, fault.end..fault.end);
        error.0.opener = Some(self.window.text().span(fault.start..fault.start + 1));
        error
    }

    /// Waits for a line beyond those at hand, all of which belong to the expression at the pin.
    pub fn await_line(&mut self, feed: Feed<'_>) -> Result<Supply, Error> {
        let window = &self.window;
        if window.lines().len() >= self.fence(window.pin()) {
            return Err(self.reject_as_too_large());
        }
        if window.edge() == Edge::End {
            return Ok(Supply::End);
        }
        self.fill(feed).map_err(|error| self.fail(error))?;
        Ok(Supply::More)
    }

    /// Waits until the token at the cursor can be decided. Each new line is looked at only once.
    fn await_token_end(
        &mut self,
        lexicon: impl Lexicon,
        mut state: Unfinished,
        feed: Feed<'_>,
    ) -> Result<Supply, Error> {
        loop {
            let seen = self.input().input_len();
            if self.await_line(feed)? == Supply::End {
                let (kind, opener_len) = match state {
                    Unfinished::Quoted { .. } | Unfinished::Word => (ErrorKind::NoClosingQuote, 1),
                    Unfinished::BlockComment { .. } => (ErrorKind::UnclosedComment, 2),
                };
                let start = self.window.cursor();
                return Err(self.reject_at_end(kind, start..start + opener_len));
            }
            match lexicon.resume(state, self.input(), seen).map_err(Fault::from) {
                Err(Fault { cause: Cause::Unfinished(later), .. }) => state = later,
                _ => return Ok(Supply::More),
            }
        }
    }

    fn fail(&mut self, cause: io::Error) -> Error {
        self.has_failed = true;
        let end = self.window.lines().len();
        let mut error = self.describe(ErrorKind::Io, end..end);
        error.0.io = Some(cause);
        error
    }
}
