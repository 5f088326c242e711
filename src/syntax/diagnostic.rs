//! An error with what a person needs to mend it. How it looks on a screen is decided later.

use crate::language::checks::Flaw;
use crate::source::{Excerpt, Text, find_line_end};
use crate::{Dialect, Edit, Error, ErrorKind, Grade, Span};

#[derive(Clone, Debug)]
pub(crate) struct Diagnostic {
    /// A short, stable name for the kind of error.
    pub code: &'static str,
    pub message: String,
    pub excerpt: Option<Excerpt>,
    /// The quote or bracket that is left open, where that is elsewhere.
    pub opener: Option<Excerpt>,
    pub hint: Option<String>,
    pub notes: Vec<String>,
    /// The edits that mend it.
    pub fixes: Vec<Fix>,
    pub grade: Grade,
    /// Those of the next likeliest repair, where the first is only suggested.
    pub alternative: Vec<Fix>,
}

/// An edit of brackets or a quote, with its place.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    pub place: Excerpt,
    pub delete: String,
    pub insert: String,
}

impl Fix {
    pub fn new(edit: &Edit, text: &Text) -> Self {
        let delete = String::from_utf8_lossy(&text.bytes()[text.range(edit.span)]).into();
        Self { place: Excerpt::new(text, edit.span), delete, insert: edit.text.clone() }
    }

    /// What is probably wrong at its place.
    pub fn advice(&self) -> String {
        match (&self.delete[..], &self.insert[..]) {
            ("", insert) => format!("a `{insert}` is probably missing here"),
            (delete, "") if delete.len() == 1 => {
                format!("this `{delete}` is probably one too many")
            }
            (delete, "") => format!("this `{delete}` is probably {} too many", delete.len()),
            (delete, insert) => format!("this `{delete}` should probably be `{insert}`"),
        }
    }

    /// What to do at its place.
    pub fn command(&self) -> String {
        match (&self.delete[..], &self.insert[..]) {
            ("", insert) => format!("insert `{insert}` here"),
            (delete, "") => format!("delete this `{delete}`"),
            (delete, insert) => format!("change this `{delete}` to `{insert}`"),
        }
    }

    /// What making it does, with the verb in the past tense.
    pub fn report(&self) -> String {
        match (&self.delete[..], &self.insert[..]) {
            ("", insert) => format!("inserted `{insert}`"),
            (delete, "") => format!("deleted `{delete}`"),
            (delete, insert) => format!("replaced `{delete}` with `{insert}`"),
        }
    }
}

impl Diagnostic {
    pub fn new(code: &'static str, message: String, excerpt: Option<Excerpt>) -> Self {
        Self {
            code,
            message,
            excerpt,
            opener: None,
            hint: None,
            notes: Vec::new(),
            fixes: Vec::new(),
            grade: Grade::Sure,
            alternative: Vec::new(),
        }
    }

    /// For a string or the like whose value is wanted, and cannot be known.
    pub fn of_unknown_value(noun: &str, flaw: Flaw, place: Excerpt) -> Self {
        let message = format!("the value of this {noun} is not known: it {flaw}");
        Self::new("unknown-value", message, Some(place))
    }

    /// Describes the error that a reader has just returned, while `text` still holds its line.
    pub fn of_syntax(error: &Error, text: &Text) -> Self {
        let hint = if error.dialect() == Dialect::OurScheme && looks_like_scheme(error, text) {
            Some("this looks like standard Scheme: try --dialect scheme".into())
        } else {
            error.hint()
        };
        let excerpt = Some(Excerpt::new(text, error.span()));
        let opener = error.opener().map(|opener| Excerpt::new(text, opener));
        let fixes = |edits: &[Edit]| edits.iter().map(|edit| Fix::new(edit, text)).collect();
        let (grade, edits) = error.repair().unwrap_or((Grade::Sure, &[]));
        Self {
            opener,
            hint,
            fixes: fixes(edits),
            grade,
            alternative: fixes(error.alternative_repair().unwrap_or_default()),
            ..Self::new(code(error.kind()), error.message(), excerpt)
        }
    }
}

pub(crate) fn code(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::ExpectedExpression => "expected-expression",
        ErrorKind::ExpectedClose => "expected-close",
        ErrorKind::ExpectedEnd => "expected-end",
        ErrorKind::NoClosingQuote => "no-closing-quote",
        ErrorKind::UnclosedList => "unclosed-list",
        ErrorKind::NoMoreInput => "no-more-input",
        ErrorKind::InvalidEncoding => "invalid-encoding",
        ErrorKind::UnexpectedCharacter => "unexpected-character",
        ErrorKind::TooDeep => "too-deep",
        ErrorKind::TooLarge => "too-large",
        ErrorKind::UnclosedComment => "unclosed-comment",
        ErrorKind::MismatchedBracket => "mismatched-bracket",
        ErrorKind::InvalidEscape => "invalid-escape",
        ErrorKind::InvalidCharacter => "invalid-character",
        ErrorKind::InvalidNumber => "invalid-number",
        ErrorKind::NumberTooLarge => "number-too-large",
        ErrorKind::InvalidByte => "invalid-byte",
        ErrorKind::UnsupportedSyntax => "unsupported-syntax",
        ErrorKind::Malformed => "malformed",
        ErrorKind::MergeConflict => "merge-conflict",
        ErrorKind::Io => "io",
        ErrorKind::UnsafeChange => "unsafe-change",
        ErrorKind::ForeignReader => "foreign-reader",
    }
}

/// Whether the dropped text holds marks that only the other dialect gives a meaning.
fn looks_like_scheme(error: &Error, text: &Text) -> bool {
    use ErrorKind::{ExpectedClose, ExpectedExpression, NoClosingQuote, UnclosedList};
    const MARKS: [&[u8]; 8] = [b"#\\", b"#|", b"|#", b"#;", b"#(", b"`", b",@", b"["];
    let Span { start, end } = error.span();
    let dropped = text.range(Span { start: error.expression_offset().0.min(start), end });
    let bytes = text.bytes();
    // Earlier expressions on the line count too: `#\)` reads as a symbol and a stray bracket.
    let before = &bytes[dropped.start.saturating_sub(Excerpt::MARGIN)..dropped.start];
    let before = before.rsplit(|&byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
    let end = match find_line_end(&bytes[dropped.end..]) {
        Some(len) if error.kind() != UnclosedList => dropped.end + len,
        _ => bytes.len(),
    };
    let suspect = &bytes[dropped.start - before.len()..end];
    matches!(error.kind(), ExpectedExpression | ExpectedClose | NoClosingQuote | UnclosedList)
        && MARKS.iter().any(|mark| memchr::memmem::find(suspect, mark).is_some())
}
