//! `find`.

use std::io::{self, Write};

use anstream::ColorChoice;
use clap::Args;
use clap::builder::styling::{AnsiColor, Style};

use super::patterns::{self, Patterns};
use crate::cli::output::Filter;
use crate::cli::status::{Ending, Status};
use crate::pattern::{Example, Match};
use crate::print::json::JsonString;
use crate::project::{Document, Source};
use crate::source::{Text, Unreadable, escape_controls, find_line_end, printable};
use crate::support::parallel;
use crate::syntax::lossless::{self, Items};
use crate::{Position, Span};

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// An expression, in which _ is any item, ... any run of items, and _name or _name... remembers
    /// it
    #[arg(allow_negative_numbers = true)]
    pattern: String,
    /// Print this for each match, with its names filled in
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true)]
    #[arg(conflicts_with_all = ["count", "json"])]
    print: Option<String>,
    /// Print only how many matches there are in all
    #[arg(long, conflicts_with = "json")]
    count: bool,
    /// Print a line of JSON for each match, with its span and what each name matched
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    common: patterns::Arguments,
}

enum Outcome {
    /// What to print, for how many matches, and the document if it has errors to report.
    Searched(Vec<u8>, usize, Option<Box<Document>>),
    Skipped(String),
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let (common, sources) = (&arguments.common, arguments.common.sources());
    let Some(patterns) = common.patterns(&arguments.pattern, arguments.print.as_deref(), &sources)
    else {
        return Ok(Status::Trouble);
    };
    let (mut filter, mut total) = (Filter::new(common.reading.options(), &common.reporting), 0);
    let has_color = common.reporting.stdout().current_choice() != ColorChoice::Never;
    let finished = parallel::in_order(
        &sources,
        |source| arguments.search(source.as_ref().map_err(Unreadable::copy)?, &patterns, has_color),
        |source, outcome| {
            filter.file = source.as_ref().map(Source::label).unwrap_or_default();
            let shown = outcome.and_then(|outcome| match outcome {
                Outcome::Skipped(reason) => filter.skip(reason),
                Outcome::Searched(lines, count, faulty) => {
                    total += count;
                    filter.out.write_all(&lines)?;
                    let Some(mut document) = faulty else { return Ok(()) };
                    filter.options = document.options;
                    filter.expressions(document.original()?, |_, _| Ok(()))
                }
            });
            filter.survive(shown)
        },
    );
    let counted = finished
        .and_then(|()| if arguments.count { writeln!(filter.out, "{total}") } else { Ok(()) });
    Ok(match filter.verdict(counted)? {
        Status::Clean if total == 0 => Status::Faulty,
        Status::Clean => Status::Clean,
        _ => Status::Trouble,
    })
}

impl Arguments {
    fn search(&self, source: &Source, patterns: &Patterns, has_color: bool) -> io::Result<Outcome> {
        let reading = &self.common.reading;
        let mut document =
            Document::open(source, self.common.dialect, reading.encoding, reading.options())?;
        if let Some(reason) = document.foreign.filter(|_| source.is_found()) {
            return Ok(Outcome::Skipped(reason.to_string()));
        }
        let Some((pattern, template)) = patterns.get(document.options.dialect) else {
            return Ok(Outcome::Skipped(Patterns::UNREADABLE.into()));
        };
        let (text, mut leaves) = (document.whole_text()?, Vec::new());
        lossless::parse_checked(&text, document.options, &mut leaves);
        let items = Items { text: &text, leaves: &leaves, options: document.options };
        let refused =
            |error| Unreadable::failed_to("search", &document.name, &io::Error::other(error));
        let (matches, mut out) = (pattern.find_in(items).map_err(refused)?, Vec::new());
        if !self.count && !matches.is_empty() {
            let shown =
                Shown { file: &document.name, lines: Text::whole(text.clone()), items, has_color };
            for found in &matches {
                match template {
                    Some(template) => shown.filled(found, template, &mut out)?,
                    None if self.json => shown.json(found, &mut out)?,
                    None => shown.first_line(found.span(), &mut out)?,
                }
            }
        }
        let is_faulty = leaves.iter().any(|leaf| leaf.is_error);
        Ok(Outcome::Searched(out, matches.len(), is_faulty.then(|| Box::new(document))))
    }
}

/// The ways to show a match in one file.
struct Shown<'a> {
    file: &'a str,
    lines: Text,
    items: Items<'a>,
    has_color: bool,
}

impl Shown<'_> {
    fn position(&self, offset: usize) -> Position {
        self.lines.position(self.lines.range(Span { start: offset, end: offset }).start)
    }

    fn first_line(&self, span: Span, out: &mut Vec<u8>) -> io::Result<()> {
        let text = &self.items.text[span.range()];
        let line = String::from_utf8_lossy(&text[..find_line_end(text).unwrap_or(text.len())]);
        let style =
            |color: AnsiColor| if self.has_color { color.on_default() } else { Style::new() };
        let (name, place) = (style(AnsiColor::Magenta), style(AnsiColor::Green));
        let (file, position) = (printable(self.file), self.position(span.start));
        writeln!(out, "{name}{file}{name:#}:{place}{position}{place:#}:{}", printable(&line))
    }

    fn filled(&self, found: &Match, template: &Example, out: &mut Vec<u8>) -> io::Result<()> {
        let line = String::from_utf8_lossy(&found.print(self.items, template)).into_owned();
        let cells: Vec<_> = line.split('\t').map(escape_controls).collect();
        writeln!(out, "{}", cells.join("\t"))
    }

    fn json(&self, found: &Match, out: &mut Vec<u8>) -> io::Result<()> {
        let fields = |span: Span| {
            let [start, end] = [span.start, span.end].map(|offset| {
                let Position { line, column } = self.position(offset);
                format!(r#"{{"line":{line},"column":{column},"offset":{offset}}}"#)
            });
            let text = String::from_utf8_lossy(&self.items.text[span.range()]);
            format!(r#""span":{{"start":{start},"end":{end}}},"text":{}"#, JsonString(&text))
        };
        let names =
            found.names().map(|(name, span)| format!("{}:{{{}}}", JsonString(name), fields(span)));
        let (file, names) = (JsonString(self.file), names.collect::<Vec<_>>().join(","));
        writeln!(out, r#"{{"file":{file},{},"names":{{{names}}}}}"#, fields(found.span()))
    }
}
