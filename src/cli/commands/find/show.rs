//! The ways to show a match.

use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};

use super::searched::Searched;
use crate::pattern::{Example, Match};
use crate::print::json::JsonString;
use crate::source::{escape_controls, find_line_end, printable};
use crate::support::cells;
use crate::syntax::diagnostic::Diagnostic;
use crate::{Position, Span};

#[derive(Clone, Copy)]
pub(super) enum Way<'a> {
    FirstLine { has_color: bool },
    Filled(&'a Example),
    Json,
    Row,
}

pub(super) struct Shown<'a> {
    pub file: &'a str,
    pub searched: &'a Searched,
}

impl Shown<'_> {
    /// Shows each match, and gives an error for each row that it has to leave out.
    pub fn all(&self, way: Way<'_>, out: &mut impl Write) -> io::Result<Vec<Diagnostic>> {
        let mut errors = Vec::new();
        for found in &self.searched.matches {
            match way {
                Way::FirstLine { has_color } => self.first_line(found.span(), has_color, out)?,
                Way::Filled(template) => self.filled(found, template, out)?,
                Way::Json => self.json(found, out)?,
                Way::Row => match self.row(found) {
                    Ok(cells) => write_row(cells.into_iter(), out)?,
                    Err(error) => errors.push(*error),
                },
            }
        }
        Ok(errors)
    }

    fn first_line(&self, span: Span, has_color: bool, out: &mut impl Write) -> io::Result<()> {
        let text = &self.searched.items().text[span.range()];
        let line = String::from_utf8_lossy(&text[..find_line_end(text).unwrap_or(text.len())]);
        let style = |color: AnsiColor| if has_color { color.on_default() } else { Style::new() };
        let (name, place) = (style(AnsiColor::Magenta), style(AnsiColor::Green));
        let (file, (position, _)) = (printable(self.file), self.searched.place(span.start));
        writeln!(out, "{name}{file}{name:#}:{place}{position}{place:#}:{}", printable(&line))
    }

    fn filled(&self, found: &Match, template: &Example, out: &mut impl Write) -> io::Result<()> {
        let line =
            String::from_utf8_lossy(&found.print(self.searched.items(), template)).into_owned();
        let cells: Vec<_> = line.split('\t').map(escape_controls).collect();
        writeln!(out, "{}", cells.join("\t"))
    }

    fn json(&self, found: &Match, out: &mut impl Write) -> io::Result<()> {
        let fields = |span: Span| {
            let [start, end] = [span.start, span.end].map(|index| {
                let (Position { line, column }, offset) = self.searched.place(index);
                format!(r#"{{"line":{line},"column":{column},"offset":{offset}}}"#)
            });
            let text = String::from_utf8_lossy(&self.searched.items().text[span.range()]);
            format!(r#""span":{{"start":{start},"end":{end}}},"text":{}"#, JsonString(&text))
        };
        let names =
            found.names().map(|(name, span)| format!("{}:{{{}}}", JsonString(name), fields(span)));
        let (file, names) = (JsonString(self.file), names.collect::<Vec<_>>().join(","));
        writeln!(out, r#"{{"file":{file},{},"names":{{{names}}}}}"#, fields(found.span()))
    }

    fn row(&self, found: &Match) -> Result<Vec<String>, Box<Diagnostic>> {
        let (Position { line, .. }, _) = self.searched.place(found.span().start);
        let mut cells = vec![self.file.into(), line.to_string()];
        for (_, span) in found.names() {
            let refuse = |flaw| Diagnostic::of_unknown_string(flaw, self.searched.excerpt(span));
            cells.push(self.searched.items().value(span).map_err(|flaw| Box::new(refuse(flaw)))?);
        }
        Ok(cells)
    }
}

pub(super) fn write_row(
    cells: impl Iterator<Item = String>,
    out: &mut impl Write,
) -> io::Result<()> {
    let escaped = cells.map(|cell| escape_controls(&cells::as_text(&cell).replace('\\', "\\\\")));
    writeln!(out, "{}", escaped.collect::<Vec<_>>().join("\t"))
}
