//! Annotations for GitHub Actions.
//!
//! Its runner obeys any line that looks like a command, so a user's text is only ever written
//! inside an annotation, and escaped.

use std::ops::RangeInclusive;
use std::path::{MAIN_SEPARATOR, Path};

use crate::source::printable;
use crate::syntax::diagnostic::Diagnostic;

/// GitHub cuts a longer message anyway.
const LONGEST_MESSAGE: usize = 4000;

pub(super) enum Place {
    Nowhere,
    Point { line: usize, column: usize },
    Lines(RangeInclusive<usize>),
}

pub(super) struct Annotation<'a> {
    /// `error` or `notice`.
    pub level: &'static str,
    pub file: &'a str,
    pub place: Place,
    pub kind: &'a str,
    pub message: &'a str,
}

pub(super) fn error(file: &str, diagnostic: &Diagnostic) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(diagnostic.hint.iter().map(|hint| format!("help: {hint}")));
    for fix in &diagnostic.fixes {
        let position = fix.place.position;
        lines.push(format!("line {}, column {}: {}", position.line, position.column, fix.advice()));
    }
    let place = diagnostic.excerpt.as_ref().map_or(Place::Nowhere, |excerpt| Place::Point {
        line: excerpt.position.line,
        column: excerpt.position.column,
    });
    let message = &lines.join("\n");
    Annotation { level: "error", file, place, kind: diagnostic.code, message }.render()
}

impl Annotation<'_> {
    pub fn render(&self) -> String {
        let mut properties = String::new();
        if !self.file.is_empty() && self.file != "<stdin>" {
            // GitHub knows a file only by its path in the repository.
            let here = std::env::current_dir().unwrap_or_default();
            let path = Path::new(self.file).strip_prefix(here).unwrap_or(self.file.as_ref());
            let path = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
            let path = escape(path.trim_start_matches("./"));
            properties += &format!("file={},", path.replace(':', "%3A").replace(',', "%2C"));
        }
        match &self.place {
            Place::Nowhere => {}
            Place::Point { line, column } => properties += &format!("line={line},col={column},"),
            Place::Lines(lines) => {
                properties += &format!("line={},endLine={},", lines.start(), lines.end())
            }
        }
        // The log shows the message alone, so that names the place too.
        let message = match &self.place {
            Place::Nowhere => self.message.into(),
            Place::Point { line, column } => {
                format!("{}:{line}:{column}: {}", self.file, self.message)
            }
            Place::Lines(lines) => format!("{}:{}: {}", self.file, lines.start(), self.message),
        };
        let shown = &message[..message.floor_char_boundary(LONGEST_MESSAGE)];
        let rest = if shown.len() < message.len() { "..." } else { "" };
        format!("::{} {properties}title={}::{}{rest}\n", self.level, self.kind, escape(shown))
    }
}

fn escape(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A"))
}
