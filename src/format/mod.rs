//! The formatter. It changes only the white space between tokens.
//!
//! A first pass, the [`survey`], checks the text and learns its macros. Then the [`formatter`]
//! parses each batch of top-level forms and measures it as [`pieces`], which [`lines`] writes out.
//! That asks [`breaks`] where a long line ends, and [`indent`] where the next one starts by the
//! language's [`tables`]. Where the author chose another of the usual layouts, [`authors`] keeps
//! it.

mod authors;
mod bind;
mod board;
mod breaks;
mod comments;
mod formatter;
mod indent;
mod kicad;
mod lines;
mod pieces;
mod protect;
mod rule;
mod ruler;
mod rules;
mod steps;
mod survey;
mod tables;

use std::collections::HashMap;
use std::ops::RangeInclusive;

#[cfg(feature = "cli")]
pub(crate) use self::board::Frame;
pub(crate) use self::formatter::{Carry, Formatter};
pub use self::rule::Indent;
pub(crate) use self::rule::Tabs;
use self::rules::Rules;
pub(crate) use self::survey::{Batch, Survey};
use crate::{Dialect, Encoding, Error, Options};

/// How to [`format`](fn@format).
#[derive(Clone, Debug)]
#[must_use]
pub struct FormatOptions {
    pub(crate) reading: Options,
    pub(crate) width: usize,
    forms: HashMap<String, Indent>,
    /// The columns of one step of indentation, where the project says.
    pub(crate) step: Option<usize>,
    pub(crate) tabs: Tabs,
    /// The only lines to change, counted from 1.
    pub(crate) lines: Option<RangeInclusive<usize>>,
}

impl FormatOptions {
    /// A dialect's own style, in lines of up to 100 columns.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            reading: Options::new().dialect(dialect),
            width: 100,
            forms: HashMap::new(),
            step: None,
            tabs: Tabs::AsWritten,
            lines: None,
        }
    }

    /// Sets the display width past which a line is broken.
    pub fn width(self, columns: usize) -> Self {
        Self { width: columns, ..self }
    }

    /// Sets how to indent the lists that start with a name, whatever the dialect or the text says.
    pub fn indent(mut self, name: &str, indent: Indent) -> Self {
        self.forms.insert(name.into(), indent);
        self
    }
}

/// Indents a text and breaks its long lines. Tokens, comments and the author's line breaks stay.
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
    let bytes = text.as_bytes();
    let survey = match Survey::of_board(bytes, options) {
        Some(survey) => survey,
        None => Survey::of(bytes, options.reading.encoding(Encoding::UTF_8))?,
    };
    let (formatter, mut carry) = (Formatter::new(&survey, options), Carry::new(options));
    let mut out = Vec::with_capacity(text.len());
    for Batch { range, frame } in survey.batches() {
        let batch = &bytes[range.start..range.end.min(text.len())];
        let new = formatter.format(batch, frame, &mut carry);
        out.extend(new.ok_or_else(|| Error::unsafe_change(bytes, range.start, options.reading))?);
    }
    Ok(String::from_utf8(out).expect("only white space changes, and by whole characters"))
}

/// Says whether a list's head starts a definition, by a dialect's tables.
pub(crate) fn definers(dialect: Dialect) -> impl Fn(&str) -> bool {
    let survey = Survey::new(dialect);
    let rules = Rules::new(tables::choose(&survey), &survey, &FormatOptions::new(dialect));
    move |head| {
        let is_call = rules
            .of_form(head.as_bytes())
            .is_none_or(|rule| rule == rule::Rule::Plain(Indent::Call));
        !is_call && (head.to_ascii_lowercase().contains("def") || matches!(head, "struct" | "ns"))
    }
}
