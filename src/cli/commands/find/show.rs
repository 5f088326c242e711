//! The ways to show a match.

use std::io::{self, Write};

use clap::builder::styling::{AnsiColor, Style};

use super::json;
use super::searched::Searched;
use crate::pattern::{Example, Match};
use crate::source::{escape_controls, find_line_end, first_line_end, printable};
use crate::support::cells;
use crate::syntax::diagnostic::Diagnostic;
use crate::{Position, Span};

#[derive(Clone, Copy)]
pub(super) enum Way<'a> {
    FirstLine,
    /// Each after the file's name.
    AllLines,
    /// All of the lines, in their own shape.
    UnderHeading,
    Filled(&'a Example),
    Json,
    Row,
}

pub(super) struct Shown<'a> {
    pub file: &'a str,
    pub searched: &'a Searched,
    pub has_color: bool,
}

impl Shown<'_> {
    /// Shows each match, and gives an error for each row that it has to leave out.
    pub fn all(&self, way: Way<'_>, out: &mut impl Write) -> io::Result<Vec<Diagnostic>> {
        let mut errors = Vec::new();
        for found in &self.searched.matches {
            match way {
                Way::FirstLine => self.lines(found.span(), 1, out)?,
                Way::AllLines => self.lines(found.span(), usize::MAX, out)?,
                Way::UnderHeading => self.under_heading(found.span(), out)?,
                Way::Filled(template) => self.filled(found, template, out)?,
                Way::Json => json::write(self.file, self.searched, found, out)?,
                Way::Row => match self.row(found) {
                    Ok(cells) => write_row(cells.into_iter(), out)?,
                    Err(error) => errors.push(*error),
                },
            }
        }
        Ok(errors)
    }

    fn style(&self, color: AnsiColor) -> Style {
        if self.has_color { color.on_default() } else { Style::new() }
    }

    fn file_name(&self) -> String {
        let style = self.style(AnsiColor::Magenta);
        format!("{style}{}{style:#}", printable(self.file))
    }

    /// The first line has the match's column too, which tells it from a later line.
    fn lines(&self, span: Span, most: usize, out: &mut impl Write) -> io::Result<()> {
        let file = self.file_name();
        let style = self.style(AnsiColor::Green);
        let (start, _) = self.searched.place(span.start);
        for (index, line) in self.lines_of(span).take(most).enumerate() {
            match index {
                0 => writeln!(out, "{file}:{style}{start}{style:#}:{line}")?,
                _ => writeln!(out, "{file}:{style}{}{style:#}:{line}", start.line + index)?,
            }
        }
        Ok(())
    }

    pub fn heading(&self, follows_another: bool, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "{}{}", if follows_another { "\n" } else { "" }, self.file_name())
    }

    /// Blanks stand for what is before the match, and a bar runs beside its later lines.
    fn under_heading(&self, span: Span, out: &mut impl Write) -> io::Result<()> {
        let style = self.style(AnsiColor::Green);
        let (start, _) = self.searched.place(span.start);
        let is_tall = self.lines_of(span).nth(1).is_some();
        let margin = if is_tall { self.searched.display_column(span.start) } else { 0 };
        for (index, line) in self.lines_of(span).enumerate() {
            let (mark, margin) = if index == 0 { (':', margin) } else { ('|', 0) };
            // The text starts at a tab stop.
            writeln!(out, "{style}{:>6}{style:#}{mark} {:margin$}{line}", start.line + index, "")?;
        }
        Ok(())
    }

    fn lines_of(&self, span: Span) -> impl Iterator<Item = String> {
        let mut rest = Some(&self.searched.items().text[span.range()]);
        std::iter::from_fn(move || {
            let text = rest?;
            let (line, after) = text.split_at(find_line_end(text).unwrap_or(text.len()));
            rest = first_line_end(after).map(|line_end| &after[line_end.len()..]);
            Some(printable(&String::from_utf8_lossy(line)))
        })
    }

    fn filled(&self, found: &Match, template: &Example, out: &mut impl Write) -> io::Result<()> {
        let line =
            String::from_utf8_lossy(&found.print(self.searched.items(), template)).into_owned();
        let cells: Vec<_> = line.split('\t').map(escape_controls).collect();
        writeln!(out, "{}", cells.join("\t"))
    }

    fn row(&self, found: &Match) -> Result<Vec<String>, Box<Diagnostic>> {
        let (Position { line, .. }, _) = self.searched.place(found.span().start);
        let mut cells = vec![self.file.into(), line.to_string()];
        for (_, span) in found.names() {
            let refuse =
                |flaw| Diagnostic::of_unknown_value("string", flaw, self.searched.excerpt(span));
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
