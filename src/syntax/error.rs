//! Errors as users see them.

use std::ops::Range;
use std::{fmt, io};

use crate::language::checks::Flaw;
use crate::source::{Offset, Text, escape_controls};
use crate::support::flags::flag_advice;
use crate::{Dialect, Edit, Options, Position, Span};

/// What is wrong with the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A dot or a closing bracket stands where an expression must start.
    ExpectedExpression,
    /// Something other than a closing bracket follows a dotted tail.
    ExpectedClose,
    /// Text follows the one expression that [`parse`](crate::parse) reads.
    ExpectedEnd,
    /// A string is not closed. OurScheme's position is the end of its line; Scheme's, its start.
    NoClosingQuote,
    /// The input ends inside a list. The position is that of the innermost open bracket.
    UnclosedList,
    /// The input ends where an expression must start.
    NoMoreInput,
    /// Bytes outside a comment are not text in the input's encoding.
    InvalidEncoding,
    /// A control character stands outside strings and comments.
    UnexpectedCharacter,
    /// The nesting is past [`Options::max_depth`](crate::Options::max_depth).
    TooDeep,
    /// An expression or a line is past [`Options::max_size`](crate::Options::max_size).
    TooLarge,
    /// Scheme: the input ends inside `#| |#`.
    UnclosedComment,
    /// Scheme: `]` closes `(`, or `)` closes `[`.
    MismatchedBracket,
    /// Scheme: a backslash starts no known escape.
    InvalidEscape,
    /// Scheme: `#\` names no character.
    InvalidCharacter,
    /// Scheme: a number is malformed or has no value, as `#xZ` and `1/0`.
    InvalidNumber,
    /// Scheme: an exact number would take too long to work out, as `#e1e999999999`.
    NumberTooLarge,
    /// Scheme: a bytevector holds something other than an integer from 0 to 255.
    InvalidByte,
    /// Scheme: a datum label, or another implementation's `#` syntax.
    UnsupportedSyntax,
    /// The underlying reader failed. Nothing more is read.
    Io,
    /// Racket: the file's `#lang` has a reader of its own. Nothing more is read.
    ForeignReader,
    /// Formatting would change a token. That is a fault of the formatter, and not of the text.
    UnsafeChange,
    /// The language's own reader refuses it, though the brackets match: Clojure's `{:a}` or `08`.
    Malformed,
    /// A line starts with a marker that a merge has left, such as `<<<<<<<`. Not in OurScheme.
    MergeConflict,
}

/// How far a repair can be trusted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Grade {
    /// It may be made with nobody looking.
    Sure,
    /// It is the likeliest, and a person should read it first.
    Suggested,
}

/// Why a repair is not sure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Doubt {
    NoIndentation,
    SeveralWays,
    ManyEdits,
    StrayLine,
    NoBody,
    Misshapen,
    StringEnd,
    /// With these three, there is nothing to suggest either.
    TokensChange,
    OtherReader,
    CloserInName,
}

impl Doubt {
    pub fn reason(self) -> &'static str {
        match self {
            Self::NoIndentation => "this form has no indentation to show where its lists end",
            Self::SeveralWays => "more than one repair fits",
            Self::ManyEdits => "it takes several edits, which may belong elsewhere",
            Self::StrayLine => "the indentation does not quite fit it",
            Self::NoBody => "it would leave a form with no body",
            Self::Misshapen => "it would leave a form with the wrong items",
            Self::StringEnd => "it is not clear where the string should end",
            Self::TokensChange => "it would change another token",
            Self::OtherReader => "Chez Scheme may see other brackets in this form",
            Self::CloserInName => {
                "a `]` or `}` in this form is part of a name, and may stand for `)`"
            }
        }
    }
}

/// A syntax error, or a failure to read.
///
/// ```
/// use ourscheme::{ErrorKind, Position};
///
/// let error = ourscheme::parse("(1 . 2\n 3)").unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::ExpectedClose);
/// assert_eq!(error.position(), Position { line: 2, column: 2 });
/// assert_eq!(error.span().range(), 8..9);
/// assert_eq!(error.to_string(), "expected `)`, found `3` at line 2, column 2");
/// ```
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    span: Span,
    position: Position,
    /// The text of `span`.
    token: String,
    /// The quote or bracket that is left open, where that is not `span` itself.
    opener: Option<Span>,
    /// The start of the expression that was dropped.
    expression: Offset,
    expression_start: Position,
    /// Where the previous expression or error ended.
    previous_end: Position,
    /// Those that the text was read with.
    options: Options,
    is_out_of_memory: bool,
    /// The label to name, if the text looks like UTF-16 without a byte-order mark.
    likely_encoding: Option<&'static str>,
    /// The edits that mend it, and why we are not sure of them, if we are not.
    edits: Vec<Edit>,
    doubt: Option<Doubt>,
    alternative: Vec<Edit>,
    flaw: Flaw,
    io: Option<io::Error>,
}

impl Error {
    /// An error at a range of a text's indices, in the expression that starts at another.
    pub(crate) fn new(
        kind: ErrorKind,
        text: &Text,
        range: Range<usize>,
        expression: usize,
        options: Options,
    ) -> Self {
        let expression_start = text.position(expression);
        Self(Box::new(Details {
            kind,
            span: text.span(range.clone()),
            position: text.position(range.start),
            token: String::from_utf8_lossy(&text.bytes()[range]).into_owned(),
            opener: None,
            expression: Offset(text.span(expression..expression).start),
            expression_start,
            previous_end: expression_start,
            options,
            likely_encoding: None,
            edits: Vec::new(),
            doubt: None,
            alternative: Vec::new(),
            is_out_of_memory: false,
            flaw: "",
            io: None,
        }))
    }

    pub(crate) fn unsafe_change(text: &[u8], offset: usize, options: Options) -> Self {
        let text = Text::at(text[..offset].into(), 0, Position::FIRST);
        Self::new(ErrorKind::UnsafeChange, &text, offset..offset, offset, options)
    }

    /// Says where the previous expression or error ended.
    pub(crate) fn following(mut self, previous_end: Position) -> Self {
        self.0.previous_end = previous_end;
        self
    }

    /// Says which quote or bracket is left open.
    pub(crate) fn opened_at(mut self, Offset(start): Offset) -> Self {
        self.0.opener = Some(Span { start, end: start + 1 });
        self
    }

    /// Says that memory ran out before the size limit did.
    pub(crate) fn out_of_memory_after(mut self, bytes: usize) -> Self {
        self.0.options.max_size = bytes;
        self.0.is_out_of_memory = true;
        self
    }

    pub(crate) fn likely_encoded_as(mut self, label: &'static str) -> Self {
        self.0.likely_encoding = Some(label);
        self
    }

    pub(crate) fn with_flaw(mut self, flaw: Flaw) -> Self {
        self.0.flaw = flaw;
        self
    }

    pub(crate) fn caused_by(mut self, cause: io::Error) -> Self {
        self.0.io = Some(cause);
        self
    }

    pub(crate) fn with_repair(
        mut self,
        edits: Vec<Edit>,
        alternative: Vec<Edit>,
        doubt: Option<Doubt>,
    ) -> Self {
        self.0.edits = edits;
        self.0.alternative = alternative;
        self.0.doubt = doubt;
        self
    }

    /// What is wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line and column where the span starts.
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// The offending text. It is empty where something is missing.
    pub fn span(&self) -> Span {
        self.0.span
    }

    /// Advice on what to do about it, for a person. It may name a flag of the command line.
    pub fn hint(&self) -> Option<String> {
        let advice = self.encoding_hint().or_else(|| hint(self).map(String::from));
        let doubt = self.0.doubt.map(|doubt| match self.0.edits[..] {
            [] => format!("no repair is offered, since {}", doubt.reason()),
            _ => format!("the repair is only a suggestion, since {}", doubt.reason()),
        });
        [advice, doubt].into_iter().flatten().reduce(|advice, doubt| format!("{advice}; {doubt}"))
    }

    /// The edits of its [repair](Self::repair), if that is sure.
    pub fn edits(&self) -> Vec<Edit> {
        if self.0.doubt.is_none() { self.0.edits.clone() } else { Vec::new() }
    }

    /// The edits that mend it, in order, with their grade. There are some only with
    /// [`Recovery::Form`](crate::Recovery::Form), for a missing or surplus bracket or quote.
    pub fn repair(&self) -> Option<(Grade, &[Edit])> {
        let grade = if self.0.doubt.is_none() { Grade::Sure } else { Grade::Suggested };
        (!self.0.edits.is_empty()).then_some((grade, &self.0.edits))
    }

    /// The edits of the next likeliest repair, where the [first](Self::repair) is only suggested.
    pub fn alternative_repair(&self) -> Option<&[Edit]> {
        (!self.0.alternative.is_empty()).then_some(&self.0.alternative)
    }

    pub(crate) fn without_repair(self) -> Self {
        self.with_repair(Vec::new(), Vec::new(), None)
    }

    #[cfg(feature = "web")]
    pub(crate) fn doubt(&self) -> Option<Doubt> {
        self.0.doubt
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.0.options.dialect
    }

    pub(crate) fn options(&self) -> Options {
        self.0.options
    }

    pub(crate) fn opener(&self) -> Option<Span> {
        self.0.opener
    }

    pub(crate) fn expression_offset(&self) -> Offset {
        self.0.expression
    }

    pub(crate) fn expression_start(&self) -> Position {
        self.0.expression_start
    }

    pub(crate) fn previous_end(&self) -> Position {
        self.0.previous_end
    }

    /// The offending text, as it is.
    pub(crate) fn text(&self) -> &str {
        &self.0.token
    }

    /// Sets a failure to read apart from the errors that reading recovers from.
    pub(crate) fn into_syntax(mut self) -> io::Result<Self> {
        self.0.io.take().map_or(Ok(self), Err)
    }

    /// The code point of an unexpected character.
    pub(crate) fn code_point(&self) -> u32 {
        self.0.token.chars().next().map_or(0, u32::from)
    }

    /// Says so, if the text looks like UTF-16.
    pub(crate) fn encoding_hint(&self) -> Option<String> {
        let label = self.0.likely_encoding?;
        Some(format!("this looks like UTF-16 without a byte-order mark: try --encoding {label}"))
    }

    /// The offending text, fit to quote in a message.
    pub(crate) fn token(&self) -> String {
        abbreviate(&self.0.token)
    }

    /// What is wrong, without the place.
    pub fn message(&self) -> String {
        let Options { max_depth, max_size, encoding, .. } = self.0.options;
        let token = self.token();
        match self.kind() {
            ErrorKind::ExpectedExpression => format!("expected an expression, found `{token}`"),
            ErrorKind::ExpectedClose => format!("expected `)`, found `{token}`"),
            ErrorKind::ExpectedEnd => format!("expected the end of the input, found `{token}`"),
            ErrorKind::NoClosingQuote if token == "|" => "no closing `|`".into(),
            ErrorKind::NoClosingQuote => "no closing quote".into(),
            ErrorKind::UnclosedList => "unclosed list".into(),
            ErrorKind::NoMoreInput => "expected an expression, found the end of the input".into(),
            ErrorKind::InvalidEncoding => format!("input is not {encoding}"),
            ErrorKind::UnexpectedCharacter => {
                format!("unexpected character U+{:04X}", self.code_point())
            }
            ErrorKind::TooDeep => format!("nesting too deep: more than {max_depth} levels"),
            ErrorKind::TooLarge => format!("input too large: more than {max_size} bytes"),
            ErrorKind::UnclosedComment => "unclosed block comment".into(),
            ErrorKind::MismatchedBracket => format!("mismatched closing bracket `{token}`"),
            ErrorKind::InvalidEscape => format!("invalid escape `{token}`"),
            ErrorKind::InvalidCharacter => format!("unknown character `{token}`"),
            ErrorKind::InvalidNumber => format!("invalid number `{token}`"),
            ErrorKind::NumberTooLarge => format!("number too large: `{token}`"),
            ErrorKind::InvalidByte => format!("expected a byte from 0 to 255, found `{token}`"),
            ErrorKind::ForeignReader => {
                format!("`{token}` has a reader of its own, so this file is not S-expressions")
            }
            ErrorKind::UnsupportedSyntax if self.dialect().keeps_spelling() => {
                format!("`{token}` is not syntax of this language")
            }
            ErrorKind::UnsupportedSyntax if is_datum_label(&token) => {
                format!("datum labels such as `{token}` are not supported")
            }
            ErrorKind::UnsupportedSyntax => format!("`{token}` is not R7RS syntax"),
            ErrorKind::UnsafeChange => "formatting would change a token".into(),
            ErrorKind::Malformed => format!("`{token}` {}", self.0.flaw),
            ErrorKind::MergeConflict => format!("unresolved merge conflict: `{token}`"),
            ErrorKind::Io => "cannot read the input".into(),
        }
    }
}

fn hint(error: &Error) -> Option<&'static str> {
    let dialect = error.dialect();
    Some(match error.kind() {
        ErrorKind::ExpectedExpression if error.0.token == "." => {
            "a dot stands once in a list, between an item and the tail: (a . b)"
        }
        ErrorKind::ExpectedExpression if error.0.expression.0 == error.span().start => {
            "no list is open here"
        }
        ErrorKind::ExpectedExpression => "an expression must follow a dot or a quote",
        ErrorKind::ExpectedClose => "only one expression may follow a dot",
        ErrorKind::NoClosingQuote if dialect == Dialect::OurScheme => {
            "a string ends on the line where it starts; write \\n for a line break, or try \
             --dialect scheme"
        }
        ErrorKind::UnclosedList => "the input ends before this bracket is closed",
        ErrorKind::InvalidEncoding => "name its encoding with --encoding, such as --encoding big5",
        ErrorKind::MergeConflict => "keep the lines that you want, and delete the markers",
        ErrorKind::TooDeep => flag_advice("--max-depth raises the limit")?,
        ErrorKind::TooLarge if error.0.is_out_of_memory => "the system has no more memory to give",
        ErrorKind::TooLarge => flag_advice("--max-size raises the limit")?,
        ErrorKind::InvalidEscape if !dialect.keeps_spelling() => {
            r#"the escapes are \a \b \t \n \r \" \\ \| and \x41;"#
        }
        _ => return None,
    })
}

fn is_datum_label(token: &str) -> bool {
    let number = token.strip_prefix('#').and_then(|rest| rest.split_once(['=', '#']));
    number.is_some_and(|(n, _)| !n.is_empty() && n.bytes().all(|byte| byte.is_ascii_digit()))
}

/// The start of a token, with its control characters escaped, to quote in a one-line message.
fn abbreviate(token: &str) -> String {
    const SHOWN: usize = 40;
    match token.char_indices().nth(SHOWN) {
        Some((cut, _)) => escape_controls(&token[..cut]) + "...",
        None => escape_controls(token),
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position();
        write!(f, "{} at line {line}, column {column}", self.message())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.io.as_ref().map(|error| error as _)
    }
}
