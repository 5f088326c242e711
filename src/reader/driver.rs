//! Reads one form: runs the parser over the lines at hand, has the stream wait for more, and calls
//! on recovery after an error.

use super::recovery::form::{FormRecovery, Stop};
use super::recovery::line;
use super::stream::{Rejection, Stream, Supply};
use crate::Options;
use crate::source::Feed;
use crate::syntax::grammar::Production;
use crate::syntax::input::Fault;
use crate::syntax::parser::Parser;
use crate::syntax::progress::Progress;
use crate::syntax::tree::builder::Builder;
use crate::syntax::{Error, ErrorKind};

/// All of a reader but its input.
pub(super) struct Driver {
    pub stream: Stream,
    pub parser: Parser<Builder>,
    pub forms: FormRecovery,
    /// What may stand at top level.
    pub top_level: Production,
}

impl Driver {
    pub fn new(options: Options) -> Self {
        Self {
            stream: Stream::new(options),
            parser: Parser::new(Builder::new(options), options),
            forms: FormRecovery::new(options),
            top_level: Production::Sexp,
        }
    }

    /// Fills the builder with the next expression. `None` at the end of the input.
    #[inline(never)]
    pub fn advance(&mut self, feed: Feed<'_>) -> Option<Result<(), Error>> {
        loop {
            match self.read_form(feed)? {
                Ok(()) => return Some(self.verdict()),
                Err(_) if self.stream.switch() => self.follow_switch(),
                Err(error) => return Some(Err(error)),
            }
        }
    }

    #[inline]
    fn read_form(&mut self, feed: Feed<'_>) -> Option<Result<(), Error>> {
        if self.stream.has_failed {
            return None;
        }
        if let Some(error) = self.forms.before_expression(&mut self.stream, feed) {
            return Some(Err(error));
        }
        self.parser.restart(self.top_level);
        self.parser.sink.nodes.clear();
        while !self.parser.machine.is_done() {
            let Err(fault) = self.parse_lines_at_hand() else { continue };
            let rejection = match self.stream.resolve(fault, feed, self.forms.look_back()) {
                Ok(Supply::More) => continue,
                Ok(Supply::End) if self.parser.machine.is_at_top_level() => return None,
                Ok(Supply::End) => Rejection::AtEnd(self.left_open()),
                Err(rejection) => rejection,
            };
            return Some(Err(self.recover(rejection, feed)));
        }
        self.stream.window.set_bookmark(self.stream.window.cursor());
        Some(Ok(()))
    }

    /// Parses until a form or a top-level comment ends, or a parser stops.
    #[inline]
    fn parse_lines_at_hand(&mut self) -> Result<(), Fault> {
        let stream = &mut self.stream;
        if self.parser.machine.is_at_top_level() {
            stream.pin_next_token();
        }
        let mut progress = Progress {
            text: stream.window.lines(),
            cursor: stream.window.cursor(),
            case: stream.case,
            base: stream.window.pin(),
            fence: stream.fence(),
        };
        let outcome = self.parser.run(&mut progress);
        stream.case = progress.case;
        stream.window.move_to(progress.cursor);
        outcome
    }

    /// Drops the rest of the line and then, if the options ask for it, the rest of the form.
    #[cold]
    fn recover(&mut self, rejection: Rejection, feed: Feed<'_>) -> Error {
        let window = &mut self.stream.window;
        let stop =
            Stop { token: window.offset(), depth: self.parser.machine.open_brackets().count() };
        let innermost = self.parser.machine.open_brackets().next_back();
        let opener = innermost.map(|bracket| window.offset_of(window.pin() + bracket));
        let mut error = line::recover(window, rejection);
        if let (ErrorKind::MismatchedBracket, Some(opener)) = (error.kind(), opener) {
            error = error.opened_at(opener);
        }
        self.forms.recover(error, stop, &mut self.stream, feed)
    }

    /// The error for a list or a prefix that the end of the input has left open.
    fn left_open(&self) -> Error {
        let form = self.stream.window.pin();
        let (kind, start) = match self.parser.machine.open_brackets().next_back() {
            Some(bracket) => (ErrorKind::UnclosedList, form + bracket),
            None => (ErrorKind::NoMoreInput, form),
        };
        self.stream.error(kind, start..start + 1)
    }

    /// Nothing is dropped after a violation, since its form has been read to the end.
    #[inline]
    fn verdict(&self) -> Result<(), Error> {
        let Some(violation) = self.parser.violation() else { return Ok(()) };
        let form = self.stream.window.pin();
        let token = form + violation.token.start..form + violation.token.end;
        Err(self.stream.error_in(form, ErrorKind::Malformed, token).with_flaw(violation.flaw))
    }

    #[cold]
    fn follow_switch(&mut self) {
        let options = self.stream.options;
        self.parser = Parser::new(Builder::new(options), options);
        self.forms.rewind(self.stream.window.offset());
    }
}
