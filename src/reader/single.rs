//! Reading a text that is all in memory.

use std::borrow::Borrow;
use std::io::Read;
use std::str::FromStr;

use super::Reader;
use crate::layout::Macros;
use crate::reader::recovery::Effort;
use crate::source::{DOS_END_OF_FILE, Text, apply, byte_order_mark_len};
use crate::syntax::grammar::Production;
use crate::syntax::parser::Parser;
use crate::syntax::progress::Progress;
use crate::syntax::tree::builder::Builder;
use crate::{
    Datum, Edit, Encoding, Error, ErrorKind, Grade, Options, Position, Recovery, SyntaxTree, Tree,
};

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
        reader.driver.stream.window.start_at(offset, position);
        reader.only(|datum| datum.to_tree())
    }
}

impl Tree {
    /// The first form of a text that starts at this offset and position, unless it has an error.
    /// It looks no further than that form, however long its line is.
    pub(crate) fn of_first_form(
        text: &[u8],
        offset: usize,
        position: Position,
        options: Options,
    ) -> Option<Self> {
        // As in a stream, neither mark is part of the text.
        let mark = byte_order_mark_len(text);
        let text = &text[mark..];
        let text = text.strip_suffix(&[DOS_END_OF_FILE]).unwrap_or(text);
        let mut parser = Parser::new(Builder::new(options), options);
        let mut progress = Progress::new(text, 0);
        while !parser.machine.is_done() {
            progress.cursor = options.dialect.blanks().skip(progress.input()).start();
            progress.base = progress.cursor;
            progress.fence = progress.base.saturating_add(options.max_size).saturating_add(1);
            parser.run(&mut progress).ok()?;
        }
        if parser.violation().is_some() {
            return None;
        }
        let source = Text::at(text[..progress.cursor].into(), offset + mark, position);
        Some(Datum::new(&source, progress.base, options.dialect, &parser.sink.nodes).to_tree())
    }
}

impl FromStr for Tree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text)
    }
}

impl<R: Read> Reader<R> {
    /// What `take` makes of the one expression that the input must hold.
    pub(crate) fn only<T>(&mut self, take: impl FnOnce(Datum<'_>) -> T) -> Result<T, Error> {
        let Some(first) = self.read().map(|read| read.map(take)) else {
            let end = self.driver.stream.window.cursor();
            return Err(self.driver.stream.error(ErrorKind::NoMoreInput, end..end));
        };
        self.driver.top_level = Production::Nothing;
        first.and_then(|first| self.read().transpose().map(|_| first))
    }
}

impl SyntaxTree {
    /// The text's syntax errors, in order. Each top-level form has one at most.
    pub fn errors(&self) -> Vec<Error> {
        // The tree has marked every error but that of size. Only the reader can describe them.
        if !self.root().has_error() && self.text().len() <= self.options.max_size {
            return Vec::new();
        }
        self.options.errors_in(self.text().as_bytes(), Macros::default()).collect()
    }

    /// The edits that put the text's brackets and quotes right, if all of them are sure. It is
    /// `None` if any error would remain, and empty if there is none.
    ///
    /// ```
    /// let mut tree = ourscheme::SyntaxTree::parse("(a (b 1\n   c)", ourscheme::Dialect::Guile);
    /// tree.edit(tree.repair().unwrap());
    /// assert_eq!(tree.text(), "(a (b 1)\n   c)");
    /// ```
    pub fn repair(&self) -> Option<Vec<Edit>> {
        self.repair_with(Grade::Sure)
    }

    /// The same, where with [`Grade::Suggested`] the edits need not be sure.
    pub fn repair_with(&self, lowest: Grade) -> Option<Vec<Edit>> {
        Some(self.options.repair(self.text().as_bytes(), self.errors(), lowest)?.edits)
    }
}

/// The edits that mend a whole text, and the grade of each.
#[derive(Default)]
pub(crate) struct Repairs {
    pub edits: Vec<Edit>,
    pub grades: Vec<Grade>,
}

impl Options {
    /// The errors of a text in UTF-8, each with its repair.
    pub(crate) fn errors_in(self, text: &[u8], macros: Macros) -> impl Iterator<Item = Error> {
        let mut reader =
            Reader::with_options(text, self.encoding(Encoding::UTF_8).recovery(Recovery::Form));
        reader.find_repairs(Effort::Thorough, macros);
        std::iter::from_fn(move || reader.read().map(Result::err)).flatten()
    }

    /// The edits of a text's errors, if they leave it with none.
    pub(crate) fn repair(
        self,
        text: &[u8],
        errors: impl IntoIterator<Item: Borrow<Error>>,
        lowest: Grade,
    ) -> Option<Repairs> {
        let mut repairs = Repairs::default();
        for error in errors {
            let error: &Error = error.borrow();
            // A form may be malformed only because a later repair has yet to be made.
            if error.kind() == ErrorKind::Malformed {
                continue;
            }
            let (grade, edits) = error.repair()?;
            if grade != Grade::Sure && lowest == Grade::Sure {
                return None;
            }
            repairs.edits.extend_from_slice(edits);
            repairs.grades.resize(repairs.edits.len(), grade);
        }
        let edits = &repairs.edits;
        let are_in_order = edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start);
        let is_clean = || self.encoding(Encoding::UTF_8).reads_clean(&apply(text, edits)[..]);
        (are_in_order && is_clean()).then_some(repairs)
    }

    pub(crate) fn reads_clean(self, input: impl Read) -> bool {
        let mut reader = Reader::with_options(input, self.recovery(Recovery::Line));
        std::iter::from_fn(|| reader.read().map(|read| read.is_ok())).all(|is_fine| is_fine)
    }
}
