//! `find`.

mod searched;
mod show;

use std::io::{self, Read, Write};

use anstream::ColorChoice;
use clap::Args;

use self::searched::{Findings, Searched};
use self::show::{Shown, Way, write_row};
use super::patterns::{self, Patterns};
use crate::cli::input::Input;
use crate::cli::output::Filter;
use crate::cli::status::{Ending, Status};
use crate::pattern::NearMisses;
use crate::project::{Document, SAMPLE, Source};
use crate::reader::recovery::Effort;
use crate::source::{Unreadable, printable};
use crate::support::parallel;
use crate::{Dialect, Reader};

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// An expression, in which _ is any item, ... any run of items, and _name or _name... remembers
    /// it
    #[arg(allow_negative_numbers = true)]
    pattern: String,
    /// Print this for each match, with its names filled in
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true, group = "output")]
    print: Option<String>,
    /// Print only how many matches there are in all
    #[arg(long, group = "output")]
    count: bool,
    /// Print a line of JSON for each match, with its span and what each name matched
    #[arg(long, group = "output")]
    json: bool,
    /// Print a table with tabs: each match's file and line, and a column for each name
    #[arg(long, group = "output")]
    tsv: bool,
    /// Print only the name of each file that has a match
    #[arg(short = 'l', long, group = "output")]
    files_with_matches: bool,
    /// Print nothing, and end with status 0 at the first match
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    common: patterns::Arguments,
}

enum Outcome {
    Searched(Findings, Box<Document>),
    Skipped(String),
    /// It is searched as it arrives, when its turn comes.
    Stream,
}

/// What has been found so far, and where it goes.
struct Tally<'a> {
    arguments: &'a Arguments,
    patterns: &'a Patterns,
    filter: Filter,
    has_color: bool,
    total: usize,
    near_misses: Option<(NearMisses, Dialect)>,
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let (common, sources) = (&arguments.common, arguments.common.sources());
    let Some(patterns) = &common.patterns(&arguments.pattern, arguments.print.as_deref(), &sources)
    else {
        return Ok(Status::Trouble);
    };
    let filter = Filter::new(common.reading.options(), &common.reporting);
    let has_color = common.reporting.stdout().current_choice() != ColorChoice::Never;
    let mut tally = Tally { arguments, patterns, filter, has_color, total: 0, near_misses: None };
    if arguments.tsv && !arguments.quiet {
        let titles = ["file", "line"].into_iter().chain(patterns.names());
        write_row(titles.map(String::from), &mut tally.filter.out)?;
    }
    let finished = parallel::in_order(
        &sources,
        |source| arguments.search(source.as_ref().map_err(Unreadable::copy)?, patterns),
        |source, outcome| {
            tally.filter.file = source.as_ref().map(Source::label).unwrap_or_default();
            let shown = outcome.and_then(|outcome| {
                tally.take(source.as_ref().map_err(Unreadable::copy)?, outcome)
            });
            // `None` ends the search early, with no error.
            tally.filter.survive(shown).map_err(Some)?;
            if arguments.quiet && tally.total > 0 { Err(None) } else { Ok(()) }
        },
    );
    let Tally { mut filter, total, near_misses, .. } = tally;
    let mut finished = match finished {
        Err(None) => return Ok(Status::Clean),
        Err(Some(error)) => Err(error),
        Ok(()) => filter.out.flush(),
    };
    if let Some((near_misses, dialect)) = near_misses.filter(|_| !arguments.quiet) {
        filter.remark(patterns::advice(&near_misses, dialect));
    }
    if arguments.count && !arguments.quiet {
        finished = finished.and_then(|()| writeln!(filter.out, "{total}"));
    }
    Ok(match filter.verdict(finished)? {
        Status::Clean if total == 0 => Status::Faulty,
        Status::Clean => Status::Clean,
        _ => Status::Trouble,
    })
}

impl Arguments {
    fn search(&self, source: &Source, patterns: &Patterns) -> io::Result<Outcome> {
        if source.path().is_none_or(|path| path.exists() && !path.is_file()) {
            return Ok(Outcome::Stream);
        }
        let reading = &self.common.reading;
        let mut document =
            Document::open(source, self.common.dialect, reading.encoding, reading.options())?;
        if let Some(reason) = document.foreign.filter(|_| source.is_found()) {
            return Ok(Outcome::Skipped(reason.to_string()));
        }
        let Some((pattern, _)) = patterns.get(document.options.dialect) else {
            return Ok(Outcome::Skipped(Patterns::UNREADABLE.into()));
        };
        let findings = Findings::of(document.whole_text()?, document.options, pattern)
            .map_err(|cause| Unreadable::failed_to("search", &document.name, &cause))?;
        Ok(Outcome::Searched(findings, Box::new(document)))
    }
}

impl Tally<'_> {
    fn take(&mut self, source: &Source, outcome: Outcome) -> io::Result<()> {
        let before = self.total;
        match outcome {
            Outcome::Skipped(reason) => self.filter.skip(reason)?,
            Outcome::Stream => self.follow(source)?,
            Outcome::Searched(findings, mut document) => {
                findings.parts.iter().try_for_each(|part| self.show(part))?;
                if findings.has_errors {
                    self.filter.options = document.options;
                    self.filter.expressions(document.original()?, |_, _| Ok(()))?;
                }
            }
        }
        if self.arguments.files_with_matches && !self.arguments.quiet && self.total > before {
            writeln!(self.filter.out, "{}", printable(&self.filter.file))?;
        }
        Ok(())
    }

    /// Searches each top-level form as it arrives. What comes first chooses the dialect.
    fn follow(&mut self, source: &Source) -> io::Result<()> {
        let Arguments { common, quiet, files_with_matches, .. } = self.arguments;
        self.filter.out.flush()?;
        let (mut input, mut start) = (Input::open(source.path())?, vec![0; SAMPLE]);
        let len = input.read(&mut start)?;
        let choice = source.choose(common.dialect, &start[..len], common.reading.encoding);
        let options = common.reading.options().dialect(choice.dialect.unwrap_or(Dialect::GENERAL));
        let options = options
            .encoding(common.reading.encoding.or(choice.encoding).unwrap_or(options.encoding));
        let Some((pattern, _)) = self.patterns.get(options.dialect) else {
            return self.filter.skip(Patterns::UNREADABLE);
        };
        // A terminal would wait for a second end of input.
        let rest = input.take(if len == 0 { 0 } else { u64::MAX });
        let (mut reader, before) =
            (Reader::with_options(start[..len].chain(rest), options), self.total);
        reader.find_repairs(Effort::Prompt, source.macros(options.dialect));
        self.filter.options = options;
        while self.total == before || !(*quiet || *files_with_matches) {
            let Some(read) =
                reader.read_with(&mut || self.filter.out.flush()).map(|read| read.map(drop))
            else {
                break;
            };
            if let Err(error) = read {
                self.filter.reject(error, reader.text())?;
                continue;
            }
            let searched =
                Searched::form(reader.latest(), options, reader.is_folding(), pattern)
                    .map_err(|cause| Unreadable::failed_to("search", &self.filter.file, &cause))?;
            searched.map_or(Ok(()), |searched| self.show(&searched))?;
        }
        Ok(())
    }

    fn show(&mut self, searched: &Searched) -> io::Result<()> {
        let (arguments, dialect) = (self.arguments, searched.items().options.dialect);
        self.total += searched.matches.len();
        match (&mut self.near_misses, &searched.near_misses) {
            (Some((all, _)), Some(more)) => all.count += more.count,
            (all @ None, Some(first)) => *all = Some((first.clone(), dialect)),
            (_, None) => {}
        }
        let way = match self.patterns.get(dialect).and_then(|(_, template)| template) {
            _ if arguments.count || arguments.quiet || arguments.files_with_matches => {
                return Ok(());
            }
            Some(template) => Way::Filled(template),
            None if arguments.json => Way::Json,
            None if arguments.tsv => Way::Row,
            None => Way::FirstLine { has_color: self.has_color },
        };
        Shown { file: &self.filter.file, searched }.all(way, &mut self.filter.out)
    }
}
