//! The formatter. It changes only the white space between tokens.
//!
//! A first reading, the [`survey`], checks the text and learns its macros. Then the [`formatter`]
//! takes a batch of top-level forms at a time, and writes each once:
//!
//! 1. [`pieces`] measures the tokens. [`bind`] and [`protect`] mark the gaps that are not free.
//! 2. [`lines`] writes them. It asks [`breaks`] where a long line ends, and [`style`] where the
//!    next one starts, which depends on the [`lists`] that are open and on their [`columns`].
//!
//! Strict formatting has more [`passes`], of [`strict`], which keeps the gaps that [`tables`]
//! finds.
//!
//! The files that [`kicad`] saves have a simpler layout, and a writer of their own.

mod bind;
mod breaks;
mod columns;
mod comments;
mod formatter;
mod kicad;
mod lines;
mod lists;
mod passes;
mod pieces;
mod protect;
mod ruler;
mod steps;
mod strict;
mod style;
mod survey;
mod tables;

use std::ops::RangeInclusive;

pub(crate) use self::formatter::{Carry, Formatter};
pub(crate) use self::kicad::Board;
pub(crate) use self::survey::Survey;
use crate::{Dialect, Encoding, Error, Indent, Options};

/// Whether to indent with tabs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tabs {
    AsWritten,
    Never,
    /// Wherever a tab of this width fits.
    Of(usize),
}

/// How to [`format`](fn@format).
#[derive(Clone, Debug)]
#[must_use]
pub struct FormatOptions {
    pub(crate) reading: Options,
    pub(crate) width: usize,
    pub(crate) forms: Vec<(String, Indent)>,
    /// The columns of one step of indentation, where the project says.
    pub(crate) step: Option<usize>,
    pub(crate) tabs: Tabs,
    pub(crate) is_strict: bool,
    /// The only lines to change, counted from 1.
    pub(crate) lines: Option<RangeInclusive<usize>>,
}

impl FormatOptions {
    /// A dialect's own style, in lines of up to 100 columns.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            reading: Options::new().dialect(dialect),
            width: 100,
            forms: Vec::new(),
            step: None,
            tabs: Tabs::AsWritten,
            is_strict: false,
            lines: None,
        }
    }

    /// Sets the display width past which a line is broken. With 0, none is.
    pub fn width(self, columns: usize) -> Self {
        Self { width: columns, ..self }
    }

    /// Sets whether the gaps inside a line are tidied too, and brackets closed up to their items.
    ///
    /// ```
    /// use ourscheme::{Dialect, FormatOptions};
    ///
    /// let options = FormatOptions::new(Dialect::Guile).strict(true);
    /// assert_eq!(ourscheme::format("( inc   x\n)", &options)?, "(inc x)\n");
    /// # Ok::<(), ourscheme::Error>(())
    /// ```
    pub fn strict(self, is_strict: bool) -> Self {
        Self { is_strict, ..self }
    }

    /// Sets how to indent the lists that start with a name, whatever the dialect or the text says.
    pub fn indent(mut self, name: &str, indent: Indent) -> Self {
        self.forms.push((name.into(), indent));
        self
    }
}

/// Indents a text and breaks its long lines. Tokens and comments stay, and so do the author's line
/// breaks unless it is [strict](FormatOptions::strict).
///
/// # Errors
///
/// The first syntax error. The result is read again, and if it does not have the same tokens and
/// comments, the error is [`UnsafeChange`](crate::ErrorKind::UnsafeChange).
///
/// ```
/// use ourscheme::{Dialect, FormatOptions};
///
/// let options = FormatOptions::new(Dialect::Guile).width(24);
/// let text = ourscheme::format("(define (f x) ; twice\n(if (zero? x) 'none (* 2 x)))", &options)?;
/// assert_eq!(text, "(define (f x) ; twice\n  (if (zero? x)\n      'none\n      (* 2 x)))\n");
/// # Ok::<(), ourscheme::Error>(())
/// ```
pub fn format(text: &str, options: &FormatOptions) -> Result<String, Error> {
    let (bytes, mut out) = (text.as_bytes(), Vec::with_capacity(text.len()));
    let mut add = |start, new: Option<Vec<u8>>| {
        new.map(|new| out.extend(new))
            .ok_or_else(|| Error::unsafe_change(bytes, start, options.reading))
    };
    if let Some(mut board) = Board::of(bytes, options) {
        board.try_for_each(|(old, new)| add(old.start, new))?;
    } else {
        let survey = Survey::of(bytes, options.reading.encoding(Encoding::UTF_8), options)?;
        let (formatter, mut carry) = (Formatter::new(&survey, options), Carry::new(options));
        for batch in survey.batches() {
            add(
                batch.start,
                formatter.format(&bytes[batch.start..batch.end.min(text.len())], &mut carry),
            )?;
        }
    }
    Ok(String::from_utf8(out).expect("only white space changes, and by whole characters"))
}
