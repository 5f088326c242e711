//! The course's other front end, which checks one equation per line. It shares the reader's input,
//! error recovery and diagnostics.

mod grammar;
mod quantity;

use std::collections::HashMap;
use std::io::{self, Read};

use nom::Input as _;

pub(crate) use self::grammar::is_name;
use self::grammar::{Failure, Grammar, Problem};
pub(crate) use self::quantity::Quantity;
use crate::reader::recovery::line;
use crate::reader::stream::{FromPin, Rejection, Stream, Supply};
use crate::source::{Announced, BeforeWait, Edge, Excerpt, find_line_end};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::input::chars::spaces;
use crate::syntax::input::{Cause, Fault};
use crate::{Error, ErrorKind, Options};

/// The highest depth limit that a flag may set. Each level takes about a kilobyte of stack.
const DEEPEST: usize = 1_000_000;

pub(crate) struct Equations<R> {
    input: R,
    stream: Stream,
    names: HashMap<String, Quantity>,
    tolerance: Quantity,
}

impl<R: Read> Equations<R> {
    pub fn new(
        input: R,
        options: Options,
        names: HashMap<String, Quantity>,
        tolerance: Quantity,
    ) -> Self {
        let options = options.max_depth(options.max_depth.min(DEEPEST));
        Self { input, stream: Stream::new(options), names, tolerance }
    }

    /// Whether the next equation holds; `None` at the end of the input.
    pub fn next(
        &mut self,
        before_wait: BeforeWait<'_>,
    ) -> io::Result<Option<Result<bool, Box<Diagnostic>>>> {
        loop {
            let start = spaces(self.stream.input()).map_or(0, |(rest, ())| rest.start());
            self.stream.window.select(start..start);
            let (input, edge) = (self.stream.input(), self.stream.window.edge());
            let last_line = Some(input.input_len()).filter(|&len| len > 0 && edge == Edge::End);
            if let Some(len) = find_line_end(input.bytes()).or(last_line) {
                return Ok(Some(self.solve(len)));
            }
            let feed = &mut Announced { input: &mut self.input, before_wait };
            match self.stream.await_line(feed, &mut FromPin) {
                Ok(Supply::More) => {}
                Ok(Supply::End) => return Ok(None),
                Err(rejection) => {
                    let error = line::recover(&mut self.stream.window, rejection).into_syntax()?;
                    return Ok(Some(Err(self.describe(&error))));
                }
            }
        }
    }

    /// Evaluates the equation in the `len` bytes at the cursor, and moves past them.
    fn solve(&mut self, len: usize) -> Result<bool, Box<Diagnostic>> {
        let line = self.stream.input().take(len);
        let grammar = Grammar { names: &self.names, depth_left: self.stream.options.max_depth };
        let (sides, end) = (grammar.equation(line).map(|(_, sides)| sides), line.end());
        let sides = sides.map_err(|fault| self.reject(fault.into()))?;
        self.stream.window.skip_line(end);
        let (a, b) = sides.map_err(|failure| self.explain(&failure))?;
        Ok(a.is_near(&b, &self.tolerance))
    }

    fn reject(&mut self, fault: Fault) -> Box<Diagnostic> {
        let Cause::Syntax(kind) = fault.cause else {
            unreachable!("the grammar says what it expected")
        };
        let rejection = Rejection::InLine(self.stream.error(kind, fault.start..fault.end));
        let error = line::recover(&mut self.stream.window, rejection);
        let mut diagnostic = self.describe(&error);
        let expected = match kind {
            ErrorKind::ExpectedExpression => "a number, a name or `(`",
            ErrorKind::ExpectedClose => "an operator or `)`",
            ErrorKind::ExpectedEnd => "an operator or the end of the line",
            // The equation has no second side.
            ErrorKind::NoMoreInput => "an operator or `=`",
            _ => return diagnostic,
        };
        let found = if error.text().is_empty() {
            "the end of the line".into()
        } else {
            format!("`{}`", error.token())
        };
        (diagnostic.message, diagnostic.hint) =
            (format!("expected {expected}, found {found}"), None);
        diagnostic
    }

    fn describe(&self, error: &Error) -> Box<Diagnostic> {
        Box::new(Diagnostic::of_syntax(error, self.stream.window.text()))
    }

    fn explain(&self, Failure { problem, range }: &Failure) -> Box<Diagnostic> {
        let text = self.stream.window.text();
        let excerpt = Excerpt::new(text, text.span(range.clone()));
        let name = &excerpt.line[excerpt.marked.clone()];
        let (code, message, hint) = match problem {
            Problem::UnknownName => (
                "unknown-name",
                format!("unknown name `{name}`"),
                Some(format!("give it a value with --let {name}=VALUE")),
            ),
            Problem::DivisionByZero => ("division-by-zero", "division by zero".into(), None),
            Problem::Overflow => {
                ("overflow", "overflow: the value is too large for a double".into(), None)
            }
        };
        Box::new(Diagnostic { hint, ..Diagnostic::new(code, message, Some(excerpt)) })
    }
}

#[cfg(test)]
mod tests {
    use super::{Equations, Options};

    /// This checks the setting only, because reaching the cap would take a gigabyte.
    #[test]
    fn the_depth_is_capped() {
        let options = Options::new().max_depth(usize::MAX);
        let equations =
            Equations::new(std::io::empty(), options, [].into(), super::Quantity::Rounded(0.0));
        assert_eq!(equations.stream.options.max_depth, 1_000_000);
    }
}
