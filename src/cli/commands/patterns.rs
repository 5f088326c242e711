//! The patterns of `find` and `replace`, read in each dialect that their files are in.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;

use clap::Args;

use crate::cli::flags::{self, Reading};
use crate::cli::report::{self, Reporter};
use crate::pattern::{self, Example, Pattern};
use crate::project::{Finder, Origin, Source};
use crate::source::{Excerpt, Text};
use crate::syntax::diagnostic::Diagnostic;
use crate::{Dialect, Position};

#[derive(Args)]
#[group(id = "patterns")]
pub(super) struct Arguments {
    /// The files or folders; none or - means standard input
    pub files: Vec<PathBuf>,
    /// Take only the matches that are inside a match of this pattern
    #[arg(long = "in", value_name = "PATTERN", allow_hyphen_values = true)]
    outer: Option<String>,
    /// The language to read. By default a file's name tells, or else it is guile
    #[arg(long, value_parser = flags::dialect())]
    pub dialect: Option<Dialect>,
    /// The name that standard input goes by, for its dialect, settings and errors
    #[arg(long, value_name = "NAME")]
    pub stdin_name: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub reporting: report::Arguments,
}

/// A pattern and its template, for each dialect in which they can be read.
pub(super) struct Patterns(HashMap<Dialect, (Pattern, Option<Example>)>);

impl Patterns {
    pub const UNREADABLE: &str = "the pattern or template cannot be read in its dialect";

    pub fn get(&self, dialect: Dialect) -> Option<(&Pattern, Option<&Example>)> {
        self.0.get(&dialect).map(|(pattern, template)| (pattern, template.as_ref()))
    }
}

impl Arguments {
    pub fn sources(&self) -> Vec<io::Result<Source>> {
        Finder::all(&self.files, Origin::Named, |finder| {
            finder.file(self.stdin_name.as_deref(), Origin::StandardInput)
        })
    }

    /// Reports an error, unless they can be read in the dialect of at least one source's name.
    pub fn patterns(
        &self,
        pattern: &str,
        template: Option<&str>,
        sources: &[io::Result<Source>],
    ) -> Option<Patterns> {
        let read = |dialect| {
            let fault = |name, text: &str| {
                let text = text.to_owned();
                move |error: pattern::Error| (name, text, error)
            };
            let mut found = Pattern::new(pattern, dialect).map_err(fault("<pattern>", pattern))?;
            if let Some(outer) = &self.outer {
                found =
                    found.inside(&Pattern::new(outer, dialect).map_err(fault("<--in>", outer))?);
            }
            let template =
                template.map(|text| found.template(text).map_err(fault("<template>", text)));
            template.transpose().map(|template| (found, template))
        };
        let patterns = Patterns(
            Dialect::all().filter_map(|dialect| Some((dialect, read(dialect).ok()?))).collect(),
        );
        let dialects = sources.iter().flatten().map(|source| {
            source.choose(self.dialect, b"", None).dialect.unwrap_or(Dialect::GENERAL)
        });
        let first = dialects.clone().next().or(self.dialect).unwrap_or(Dialect::GENERAL);
        match read(first) {
            Err((name, text, error))
                if dialects.into_iter().all(|dialect| patterns.get(dialect).is_none()) =>
            {
                let text = Text::at(text.into(), 0, Position::FIRST);
                let excerpt = error.span().map(|span| Excerpt::new(&text, span));
                Reporter::new(&self.reporting)
                    .report(name, &Diagnostic::new("bad-pattern", error.to_string(), excerpt));
                None
            }
            _ => Some(patterns),
        }
    }
}
