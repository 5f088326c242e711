//! A match as a line of JSON.

use std::borrow::Cow;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::searched::Searched;
use crate::cli::json_line;
use crate::pattern::Match;
use crate::{Position, Span};

#[derive(Serialize)]
struct Line<'a> {
    file: &'a str,
    span: Ends,
    text: Cow<'a, str>,
    #[serde(serialize_with = "as_object")]
    names: Vec<(&'a str, Part<'a>)>,
}

#[derive(Serialize)]
struct Part<'a> {
    span: Ends,
    text: Cow<'a, str>,
}

#[derive(Serialize)]
struct Ends {
    start: Place,
    end: Place,
}

#[derive(Serialize)]
struct Place {
    line: usize,
    column: usize,
    offset: usize,
}

/// The names keep the order that the pattern gives them.
fn as_object<S: Serializer>(names: &[(&str, Part<'_>)], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(names.iter().map(|(name, part)| (name, part)))
}

pub(super) fn write(
    file: &str,
    searched: &Searched,
    found: &Match,
    out: &mut impl Write,
) -> io::Result<()> {
    let place = |index: usize| {
        let (Position { line, column }, offset) = searched.place(index);
        Place { line, column, offset }
    };
    let part = |span: Span| Part {
        span: Ends { start: place(span.start), end: place(span.end) },
        text: String::from_utf8_lossy(&searched.items().text[span.range()]),
    };
    let Part { span, text } = part(found.span());
    let names = found.names().map(|(name, span)| (name, part(span))).collect();
    json_line::write(&Line { file, span, text, names }, out)
}
