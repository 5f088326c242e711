//! Reads a stream, one expression at a time.

mod driver;
mod nodes;
mod raw;
pub(crate) mod recovery;
mod single;
pub(crate) mod stream;
mod switch;
mod token_stream;

use std::fmt;
use std::io::Read;

use self::driver::Driver;
use self::recovery::Effort;
pub(crate) use self::single::Repairs;
pub use self::single::parse;
use self::stream::Stream;
pub(crate) use self::switch::Switch;
pub use self::token_stream::{Token, TokenKind, Tokens};
use crate::layout::Macros;
use crate::source::{Announced, BeforeWait, Text};
use crate::syntax::Error;
use crate::syntax::tokens::lexeme::Case;
use crate::{Datum, Options, Tree};

/// Reads expressions from a stream, and goes on after errors.
///
/// An error drops the unfinished expression and the rest of its line or form, as the
/// [`Recovery`](crate::Recovery) says. Each result is ready as soon as the line that decides it has
/// arrived. The reader does its own buffering, and its memory follows the largest expression or
/// line.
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
    input: R,
    driver: Driver,
}

impl<R: Read> Reader<R> {
    /// Reads OurScheme in UTF-8, with the default limits.
    pub fn new(input: R) -> Self {
        Self::with_options(input, Options::new())
    }

    /// Reads with the given dialect, encoding and limits.
    pub fn with_options(input: R, options: Options) -> Self {
        Self { input, driver: Driver::new(options) }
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
        Some(self.driver.advance(&mut self.input)?.map(|()| self.latest()))
    }

    #[inline(always)]
    pub(crate) fn read_with(
        &mut self,
        before_wait: BeforeWait<'_>,
    ) -> Option<Result<Datum<'_>, Error>> {
        let outcome = self.driver.advance(&mut Announced { input: &mut self.input, before_wait });
        Some(outcome?.map(|()| self.latest()))
    }

    /// Makes each error come with its repair, even with recovery by line.
    pub(crate) fn find_repairs(&mut self, effort: Effort, macros: Macros) {
        self.driver.forms.find_repairs(effort, macros);
    }
}

impl<R> Reader<R> {
    /// The buffered input. Until the next read it holds the last result and the text around it.
    pub(crate) fn text(&self) -> &Text {
        self.driver.stream.window.text()
    }

    /// The expression that has just been read.
    #[inline(always)]
    pub(crate) fn latest(&self) -> Datum<'_> {
        let Stream { window, options, .. } = &self.driver.stream;
        Datum::new(window.text(), window.pin(), options.dialect, &self.driver.parser.sink.nodes)
    }

    pub(crate) fn is_folding(&self) -> bool {
        self.driver.stream.case == Case::Folded
    }

    /// Whether `#!fold-case` or its opposite has been read.
    pub(crate) fn has_met_directive(&self) -> bool {
        self.driver.parser.machine.has_met_directive()
    }

    #[inline]
    pub(crate) fn options(&self) -> &Options {
        &self.driver.stream.options
    }

    /// How far the input has been consumed.
    pub(crate) fn offset(&self) -> usize {
        self.driver.stream.window.offset().0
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
