//! Drives the grammar over a stream, one expression at a time.

use std::fmt;
use std::io::{self, Read};
use std::str::FromStr;

use nom::Input as _;

use super::input::inlining::run;
use super::input::{Fault, Input};
use super::recovery::{Recoverer, Supply};
use super::tokens::Lexicon;
use super::tokens::lexeme::Lexeme;
use super::tree::builder::{Builder, Place};
use super::{Error, ErrorKind, grammar};
use crate::Position;
use crate::Span;
use crate::source::Edge;
use crate::source::{BeforeWait, Text, find_line_end};
use crate::syntax::tokens::lexeme::Case;
use crate::syntax::tokens::with_lexicon;
use crate::{Datum, Encoding, Options, Tree};

/// Reads the one OurScheme expression that a string holds.
///
/// # Errors
///
/// The first syntax error. No expression, or a second one, is an error too.
///
/// ```
/// let tree = ourscheme::parse("(1 . (2 . 3)) ; a comment")?;
/// assert_eq!(tree.to_string(), "(1 2 . 3)");
/// assert!(ourscheme::parse("1 2").is_err());
/// # Ok::<(), ourscheme::Error>(())
/// ```
pub fn parse(text: &str) -> Result<Tree, Error> {
    Options::new().parse(text)
}

impl Options {
    /// Like [`parse`], with this dialect and these limits. A string needs no encoding.
    ///
    /// # Errors
    ///
    /// As for [`parse`].
    pub fn parse(self, text: &str) -> Result<Tree, Error> {
        self.parse_at(text, 0, Position::FIRST)
    }

    /// The same, for a part of a larger text.
    pub(crate) fn parse_at(
        self,
        text: &str,
        offset: usize,
        position: Position,
    ) -> Result<Tree, Error> {
        let mut reader = Reader::with_options(text.as_bytes(), self.encoding(Encoding::UTF_8));
        reader.recovery.window.start_at(offset, position);
        reader.only(|datum| datum.to_tree())
    }
}

impl FromStr for Tree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text)
    }
}

/// What may stand at the top level.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    Expression,
    Nothing,
}

/// Reads expressions from a stream, and goes on after errors.
///
/// An error drops the unfinished expression and the rest of its line or form, as the
/// [`Recovery`](crate::Recovery) says. Each result is ready as soon as the line that decides it has arrived. The reader does its own buffering, and its memory
/// follows the largest expression or line.
///
/// As an [`Iterator`] it gives owned trees; [`read`](Self::read) lends each one and is faster.
///
/// ```
/// let input = "(a b) ) dropped\n42".as_bytes();
/// let results: Vec<_> = ourscheme::Reader::new(input).collect();
///
/// assert_eq!(results[0].as_ref().unwrap().to_string(), "(a b)");
/// assert_eq!(results[1].as_ref().unwrap_err().position().column, 7);
/// assert_eq!(results[2].as_ref().unwrap().root().as_i64(), Some(42));
/// ```
pub struct Reader<R> {
    recovery: Recoverer<R>,
    builder: Builder,
    demand: Demand,
}

impl<R: Read> Reader<R> {
    /// Reads OurScheme in UTF-8, with the default limits.
    pub fn new(input: R) -> Self {
        Self::with_options(input, Options::new())
    }

    /// Reads with the given dialect, encoding and limits.
    pub fn with_options(input: R, options: Options) -> Self {
        Self {
            recovery: Recoverer::new(input, options),
            builder: Builder::new(options),
            demand: Demand::Expression,
        }
    }

    /// The next expression or error, or `None` at the end of the input.
    ///
    /// The expression borrows the reader's buffers; [`Datum::to_tree`] keeps it.
    ///
    /// ```
    /// let mut reader = ourscheme::Reader::new("(1 2) (3)".as_bytes());
    /// let mut items = 0;
    /// while let Some(datum) = reader.read() {
    ///     items += datum?.items().count();
    /// }
    /// assert_eq!(items, 3);
    /// # Ok::<(), ourscheme::Error>(())
    /// ```
    #[inline]
    pub fn read(&mut self) -> Option<Result<Datum<'_>, Error>> {
        self.read_with(&mut || Ok(()))
    }

    #[inline]
    pub(crate) fn read_with(
        &mut self,
        before_wait: BeforeWait<'_>,
    ) -> Option<Result<Datum<'_>, Error>> {
        let dialect = self.recovery.options.dialect;
        if self.recovery.has_failed {
            return None;
        }
        let outcome = with_lexicon!(dialect, |lexicon| self.expression(lexicon, before_wait));
        let window = &self.recovery.window;
        Some(outcome?.map(|()| Datum::new(window.text(), window.pin, dialect, &self.builder.nodes)))
    }

    /// What `take` makes of the one expression that the input must hold.
    pub(crate) fn only<T>(&mut self, take: impl FnOnce(Datum<'_>) -> T) -> Result<T, Error> {
        let Some(first) = self.read().map(|read| read.map(take)) else {
            let end = self.recovery.window.cursor;
            return Err(self.recovery.reject_at_end(ErrorKind::NoMoreInput, end..end));
        };
        self.demand = Demand::Nothing;
        first.and_then(|first| self.read().transpose().map(|_| first))
    }

    /// Fills the builder with the next expression.
    #[inline(never)]
    fn expression(
        &mut self,
        lexicon: impl Lexicon,
        before_wait: BeforeWait<'_>,
    ) -> Option<Result<(), Error>> {
        self.builder.reset();
        if let Err(error) = self.recovery.finish_skipping(lexicon, before_wait) {
            return Some(Err(error));
        }
        while self.builder.place != Place::Done {
            let Err(fault) = self.parse_lines_at_hand(lexicon) else { continue };
            let error = match self.recovery.recover(lexicon, fault, before_wait) {
                Ok(Supply::More) => continue,
                Ok(Supply::End) => self.unfinished()?,
                Err(error) => error,
            };
            return Some(Err(self.abandon(error, before_wait)));
        }
        self.recovery.window.set_bookmark(self.recovery.window.cursor);
        Some(Ok(()))
    }

    /// Takes tokens until the top level, a directive or a fault, and leaves the cursor there.
    #[inline(always)]
    fn parse_lines_at_hand(&mut self, lexicon: impl Lexicon) -> Result<(), Fault> {
        let (recovery, builder) = (&self.recovery, &mut self.builder);
        let (mut input, ()) = run(lexicon.blank(), recovery.input())?;
        let pin = if builder.place == Place::Top { input.start() } else { recovery.window.pin };
        let (fence, lexicon) = (recovery.fence(pin), lexicon.with_case(recovery.case));
        let outcome = loop {
            if builder.place.is_in_list() {
                input = input.take_from(take_plain(lexicon, builder, input, pin, fence));
            }
            let step = match builder.place {
                Place::NextItem => run(grammar::items(lexicon), input),
                Place::FirstItem | Place::InVector => run(grammar::first(lexicon), input),
                Place::AfterTail => run(grammar::end(lexicon), input),
                Place::InBytevector => run(grammar::bytes(lexicon), input),
                Place::Top if self.demand == Demand::Nothing => {
                    run(grammar::nothing(lexicon), input)
                }
                _ => run(grammar::sexp(lexicon), input),
            };
            let (rest, lexeme) = match step {
                Ok(found) => found,
                Err(error) => break Err(error.into()),
            };
            let token = input.start()..rest.start();
            // The fence keeps these within 32 bits, in any tree that is kept.
            let (start, end) = ((token.start - pin) as u32, (token.end - pin) as u32);
            if let Err(kind) = builder.take(lexeme, start, end) {
                break Err(Fault::syntax(kind, token));
            }
            if token.end >= fence {
                break Err(Fault::syntax(ErrorKind::TooLarge, token));
            }
            input = rest;
            match lexeme {
                Lexeme::Directive(case) => break Ok(case),
                _ if matches!(builder.place, Place::Done | Place::Top) => break Ok(recovery.case),
                _ => input = run(lexicon.blank(), rest)?.0,
            }
        };
        (self.recovery.window.pin, self.recovery.window.cursor) = (pin, input.start());
        outcome.map(|case| self.recovery.case = case)
    }

    /// Adds to an error what only the open lists can tell, and plans where to go on.
    #[cold]
    fn abandon(&mut self, mut error: Error, before_wait: BeforeWait<'_>) -> Error {
        if error.kind() == ErrorKind::MismatchedBracket {
            let opener =
                self.builder.open_bracket().map(|at| error.0.expression.start + at as usize);
            error.0.opener = opener.map(|start| Span { start, end: start + 1 });
        }
        self.recovery.plan_to_skip_form(&mut error, self.builder.depth(), before_wait);
        error
    }

    /// Has each error come with a guess at its fix, where recovery by form has not made one anyway.
    pub(crate) fn guess_fixes(&mut self) {
        self.recovery.guess_fixes();
    }

    /// The error for what the end of the input left open, if anything.
    fn unfinished(&mut self) -> Option<Error> {
        if self.builder.place == Place::Top {
            return None;
        }
        let bracket = self.builder.open_bracket();
        let kind = bracket.map_or(ErrorKind::NoMoreInput, |_| ErrorKind::UnclosedList);
        let start = self.recovery.window.pin + bracket.unwrap_or(0) as usize;
        Some(self.recovery.reject_at_end(kind, start..start + 1))
    }

    /// The text that is ready and not yet read, after waiting for a line if there is none.
    pub(crate) fn pending(&mut self, before_wait: BeforeWait<'_>) -> io::Result<&[u8]> {
        let window = &mut self.recovery.window;
        while window.cursor == window.lines().len() && window.edge() != Edge::End {
            if window.edge() == Edge::Cut {
                return Err(io::Error::other("a line is past the size limit"));
            }
            window.pin = window.cursor;
            window.fill(before_wait)?;
        }
        Ok(&window.lines()[window.cursor..])
    }

    /// Takes some of what is [pending](Self::pending).
    pub(crate) fn consume(&mut self, len: usize) {
        self.recovery.window.cursor += len;
    }

    pub(crate) fn fold_case(&mut self) {
        self.recovery.case = Case::Folded;
    }

    /// Drops the first line if it passes a test, and says whether it did. Call it before reading.
    pub(crate) fn skip_first_line(
        &mut self,
        test: impl Fn(&[u8]) -> bool,
        before_wait: BeforeWait<'_>,
    ) -> io::Result<bool> {
        let window = &mut self.recovery.window;
        window.fill(before_wait)?;
        let len = find_line_end(window.lines()).unwrap_or(window.lines().len());
        if !test(&window.lines()[..len]) {
            return Ok(false);
        }
        window.set_bookmark(0);
        window.skip_line(0);
        Ok(true)
    }
}

/// Takes the plain tokens that come next in a list, and gives their length. Most text passes through
/// this loop alone, which is small enough to keep its state in registers.
#[inline(never)]
fn take_plain(
    lexicon: impl Lexicon,
    builder: &mut Builder,
    first: Input<'_>,
    pin: usize,
    fence: usize,
) -> usize {
    let mut input = first.take_from(0);
    while let Ok((rest, lexeme)) = run(grammar::plain(lexicon), input)
        && rest.start() < fence
        && builder.take_plain(lexeme, (input.start() - pin) as u32, (rest.start() - pin) as u32)
    {
        input = run(lexicon.blank(), rest).map_or(rest, |(after, ())| after);
    }
    input.start() - first.start()
}

impl<R> Reader<R> {
    /// The buffered input. Until the next read it holds the last result and the text around it.
    pub(crate) fn text(&self) -> &Text {
        self.recovery.window.text()
    }

    pub(crate) fn options(&self) -> Options {
        self.recovery.options
    }

    /// How far the input has been consumed.
    pub(crate) fn offset(&self) -> usize {
        self.recovery.window.offset()
    }

    /// Reads again after a failed read, from a new line, without the expression that it cut short.
    pub(crate) fn restart(&mut self) {
        let window = &mut self.recovery.window;
        let end = window.lines().len();
        if let Some(last_line) = memchr::memrchr2(b'\n', b'\r', window.lines()) {
            window.set_bookmark(last_line);
        }
        window.skip_line(end);
        self.recovery.has_failed = false;
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Tree, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.read()?.map(Datum::to_tree))
    }
}

impl<R> fmt::Debug for Reader<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
