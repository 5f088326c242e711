//! Diagnostics on standard error, for people, editors or programs.

mod github;
mod json;

use std::io::{self, Write};
use std::ops::RangeInclusive;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet, Title};
use anstream::AutoStream;
use clap::{Args, ColorChoice, ValueEnum};

use self::github::Place;
use crate::Grade;
use crate::source::{Excerpt, printable};
use crate::syntax::diagnostic::{Diagnostic, Fix};

#[derive(Args, Default)]
#[group(id = "reporting")]
#[command(next_help_heading = "Diagnostics")]
pub(super) struct Arguments {
    /// How errors are written
    #[arg(long, value_enum, value_name = "FORMAT", default_value_t)]
    message_format: Format,
    /// When to use colour; auto honours NO_COLOR
    #[arg(long, value_enum, value_name = "WHEN", default_value_t)]
    color: ColorChoice,
}

impl Arguments {
    pub fn stdout(&self) -> AutoStream<io::Stdout> {
        colored(io::stdout(), self.color)
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    /// With the source line and a caret
    #[default]
    Human,
    /// FILE:LINE:COLUMN: error: MESSAGE
    Short,
    /// An object a line
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// A stream that drops colours where they are not wanted, and converts them for old consoles.
pub(super) fn colored<S: anstream::stream::RawStream>(
    stream: S,
    choice: ColorChoice,
) -> AutoStream<S> {
    match choice {
        ColorChoice::Auto => AutoStream::auto(stream),
        ColorChoice::Always => AutoStream::always(stream),
        ColorChoice::Never => AutoStream::never(stream),
    }
}

pub(super) struct Reporter {
    format: Format,
    /// Present only if it shows colours: stripping them would cut each message into many writes.
    colored: Option<AutoStream<io::Stderr>>,
    /// Whether nobody reads the errors any more.
    pub is_unheard: bool,
}

impl Reporter {
    pub fn new(arguments: &Arguments) -> Self {
        let stream = colored(io::stderr(), arguments.color);
        let colored =
            Some(stream).filter(|stream| stream.current_choice() != anstream::ColorChoice::Never);
        Self { format: arguments.message_format, colored, is_unheard: false }
    }

    pub fn plain(format: Format) -> Self {
        Self { format, colored: None, is_unheard: false }
    }

    /// Reports a failure that has no place in any text.
    pub fn trouble(&mut self, file: &str, message: &str) {
        self.report(file, &Diagnostic::new("io", message.into(), None));
    }

    /// Says what was done, or left undone. It is no error.
    pub fn note(&mut self, kind: &'static str, file: &str, message: &str) {
        let text = match self.format {
            Format::Json => json::render(file, &Diagnostic::new(kind, message.into(), None)),
            Format::Github if kind != "summary" => {
                let place = Place::Nowhere;
                github::Annotation { level: "notice", file, place, kind, message }.render()
            }
            _ if matches!(kind, "skipped" | "note") => format!("note: {}\n", printable(message)),
            _ => printable(message) + "\n",
        };
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Reports an edit that repairs a file.
    pub fn fixed(&mut self, file: &str, fix: &Fix, grade: Grade) {
        let position = fix.place.position;
        let warning = if grade == Grade::Sure { "" } else { ", which is a guess" };
        let message = &(fix.report() + warning);
        let text = match self.format {
            Format::Json => {
                let note = Diagnostic::new("fixed", fix.report(), Some(fix.place.clone()));
                json::render(file, &Diagnostic { fixes: vec![fix.clone()], grade, ..note })
            }
            Format::Github => {
                let place = Place::Point { line: position.line, column: position.column };
                github::Annotation { level: "notice", file, place, kind: "fixed", message }.render()
            }
            _ => format!("{}:{position}: {message}\n", printable(file)),
        };
        let _ = io::stderr().write_all(text.as_bytes());
    }

    /// Whether a diff goes into annotations, and not to standard output.
    pub fn annotates(&self) -> bool {
        self.format == Format::Github
    }

    /// Marks some lines that would change, with their part of the diff.
    pub fn would_change(&mut self, file: &str, lines: RangeInclusive<usize>, hunk: &str) {
        let message = &format!("these lines would change\n{}", hunk.trim_end_matches('\n'));
        let place = Place::Lines(lines);
        let annotation =
            github::Annotation { level: "error", file, place, kind: "would-change", message };
        let _ = io::stderr().write_all(annotation.render().as_bytes());
    }

    pub fn report(&mut self, file: &str, diagnostic: &Diagnostic) {
        let text = self.render(file, diagnostic);
        // There is nowhere left to say that this failed, and the exit status still tells.
        let written = match &mut self.colored {
            Some(stream) => stream.write_all(text.as_bytes()),
            None => io::stderr().write_all(text.as_bytes()),
        };
        self.is_unheard = written.is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
    }

    pub fn render(&self, file: &str, diagnostic: &Diagnostic) -> String {
        let message = printable(&diagnostic.message);
        match (self.format, &diagnostic.excerpt) {
            (Format::Json, _) => json::render(file, diagnostic),
            (Format::Github, _) => github::error(file, diagnostic),
            (_, None) => format!("error: {message}\n"),
            (Format::Short, Some(excerpt)) => {
                format!("{}:{}: error: {message}\n", printable(file), excerpt.position)
            }
            (Format::Human, Some(excerpt)) => {
                self.human(&printable(file), &message, excerpt, diagnostic)
            }
        }
    }

    fn human(
        &self,
        file: &str,
        message: &str,
        excerpt: &Excerpt,
        diagnostic: &Diagnostic,
    ) -> String {
        const OPENED: &str = "opened here";
        let (main, opener) =
            (made_printable(excerpt), diagnostic.opener.as_ref().map(made_printable));
        let is_beside = |opener: &&Excerpt| {
            opener.position.line == main.position.line && opener.line == main.line
        };
        let beside = opener.as_ref().filter(is_beside);
        let label =
            beside.map(|opener| AnnotationKind::Context.span(opener.marked.clone()).label(OPENED));
        let hint = diagnostic.hint.as_deref().map(printable);
        let mut text = self.quote(Level::ERROR.primary_title(message), file, &main, label, hint);
        text.extend(diagnostic.notes.iter().map(|note| format!("  {}\n", printable(note))));
        if let Some(opener) = opener.as_ref().filter(|_| beside.is_none()) {
            text += &self.quote(Level::NOTE.primary_title(OPENED), file, opener, None, None);
        }
        // A bracket that closes nothing needs no second picture.
        let is_plain = |fix: &&Fix| {
            diagnostic.grade == Grade::Sure
                && fix.place.span == excerpt.span
                && fix.insert.is_empty()
                && diagnostic.opener.is_none()
        };
        for fix in diagnostic.fixes.iter().filter(|fix| !is_plain(fix)) {
            let title = Level::HELP.primary_title(fix.advice());
            text += &self.quote(title, file, &made_printable(&fix.place), None, None);
        }
        for (index, fix) in diagnostic.alternative.iter().enumerate() {
            let lead = if index == 0 { "or else" } else { "and with that," };
            let title = Level::HELP.primary_title(format!("{lead} {}", fix.command()));
            text += &self.quote(title, file, &made_printable(&fix.place), None, None);
        }
        if diagnostic.grade == Grade::Suggested {
            let which = if diagnostic.alternative.is_empty() { "a" } else { "the first" };
            text += &format!("  `check --fix --unsafe-fixes` makes {which} suggested repair\n");
        }
        text + "\n"
    }

    /// A title, and below it a line with a caret.
    fn quote(
        &self,
        title: Title<'_>,
        file: &str,
        excerpt: &Excerpt,
        label: Option<Annotation<'_>>,
        hint: Option<String>,
    ) -> String {
        let Excerpt { position, line, marked, .. } = excerpt;
        let caret = AnnotationKind::Primary.span(marked.clone());
        let snippet = Snippet::source(line)
            .path(file)
            .line_start(position.line)
            .annotation(caret)
            .annotations(label);
        let group = Group::with_title(title)
            .element(snippet)
            .elements(hint.map(|hint| Level::HELP.message(hint)));
        let renderer = if self.colored.is_some() { Renderer::styled() } else { Renderer::plain() };
        let mut text = renderer.render(&[group]) + "\n";
        // The renderer counts the column in the excerpt, which may start inside its line.
        if let Some(header_end) = memchr::memchr_iter(b'\n', text.as_bytes()).nth(1)
            && let Some(colon) = text[..header_end].rfind(':')
        {
            text.replace_range(colon + 1..header_end, &position.column.to_string());
        }
        text
    }
}

fn made_printable(Excerpt { position, span, line, marked }: &Excerpt) -> Excerpt {
    let length_to = |end: usize| printable(&line[..end]).len();
    Excerpt {
        position: *position,
        span: *span,
        line: printable(line),
        marked: length_to(marked.start)..length_to(marked.end),
    }
}
