//! `find`.

mod json;
mod notes;
mod searched;
mod shards;
mod show;

use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use anstream::ColorChoice;
use clap::Args;

use self::notes::Notes;
use self::searched::{Reach, Searched, Wanted, search_latest_form, search_shards};
use self::shards::Place;
use self::show::{Shown, Way, write_row};
use crate::Encoding;
use crate::cli::batch::{Batch, Purpose};
use crate::cli::output::{self, Filter};
use crate::cli::patterns::{self, Action, Queries};
use crate::cli::sections::LARGEST_WHOLE;
use crate::cli::status::{Ending, Status};
use crate::pattern::Budget;
use crate::project::{Input, Source};
use crate::reader::recovery::Effort;
use crate::source::{Unreadable, printable};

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
    #[arg(short, long, group = "output")]
    count: bool,
    /// Print all of each match's lines; on a terminal, under a heading for each file
    #[arg(long, group = "output")]
    whole: bool,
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

/// What a search of a small file gives.
struct Findings {
    parts: Vec<Searched>,
    has_errors: bool,
}

/// What has been found so far.
struct Tally<'a> {
    arguments: &'a Arguments,
    queries: &'a Queries,
    has_color: bool,
    is_on_terminal: bool,
    /// The total before the file at hand.
    total_before_file: usize,
    total: usize,
    notes: Notes,
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let common = &arguments.common;
    let batch = Batch::new(&common.inputs, Purpose::Search);
    let action = arguments.print.as_deref().map_or(Action::Show, Action::Print);
    let Some(queries) = &common.queries(&arguments.pattern, action, &batch) else {
        return Ok(Status::Trouble);
    };
    let mut filter = batch.filter();
    let has_color = common.inputs.reporting.stdout().current_choice() != ColorChoice::Never;
    let mut tally = Tally {
        arguments,
        queries,
        has_color,
        is_on_terminal: io::stdout().is_terminal(),
        total_before_file: 0,
        total: 0,
        notes: Notes::default(),
    };
    if arguments.tsv && !arguments.quiet {
        let titles = ["file", "line"].into_iter().chain(queries.names());
        write_row(titles.map(String::from), &mut filter.out)?;
    }
    let mut finished = batch.run(
        &mut filter,
        |source, input| search_small_file(arguments, queries, source, input),
        |filter, source, input, findings| tally.take(source, input, findings, filter),
    );
    if filter.has_answer {
        return Ok(Status::Clean);
    }
    finished = finished.and_then(|()| filter.out.flush());
    let Tally { total, notes, .. } = tally;
    if !arguments.quiet {
        notes.report(total, &mut filter);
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

/// Searches a file ahead of its turn. `None` if it is too long for its results to wait, or may
/// have a form that is too large.
fn search_small_file(
    arguments: &Arguments,
    queries: &Queries,
    source: &Source,
    input: &mut Input,
) -> io::Result<Option<Findings>> {
    let Ok(query) = queries.get(input.options.dialect) else { return Ok(None) };
    let is_small = input.settled_store().is_some_and(|store| store.len <= LARGEST_WHOLE);
    if source.is_stream() || !is_small || input.may_be_too_large() {
        return Ok(None);
    }
    input.keep()?;
    let mut parts = Vec::new();
    let reach = search_shards(input, Place::FIRST, &query.pattern, |mut searched| {
        if query.template.is_none() && !arguments.tsv {
            searched.drop_tree();
        }
        parts.extend((!searched.is_empty()).then_some(searched));
        Ok(Wanted::More)
    })?;
    Ok(match reach {
        Reach::End { has_errors } => Some(Findings { parts, has_errors }),
        Reach::Offset(_) => None,
    })
}

impl Tally<'_> {
    fn take(
        &mut self,
        source: &Source,
        input: &mut Input,
        findings: Option<Findings>,
        filter: &mut Filter,
    ) -> io::Result<()> {
        self.total_before_file = self.total;
        match findings {
            Some(Findings { parts, has_errors }) => {
                parts.iter().try_for_each(|part| self.show(part, filter))?;
                if has_errors {
                    filter.report_errors(source, input, input.options)?;
                }
            }
            None => {
                if !input.is_language_settled() || self.queries.get(input.options.dialect).is_ok() {
                    self.search_in_turn(source, input, filter)?;
                }
                if let Err(bad) = self.queries.get(input.choice().dialect) {
                    bad.report(filter)?;
                }
            }
        }
        filter.has_answer = self.arguments.quiet && self.total > 0;
        if self.arguments.files_with_matches && !self.arguments.quiet && self.has_found_in_file() {
            writeln!(filter.out, "{}", printable(&filter.file))?;
        }
        Ok(())
    }

    fn has_found_in_file(&self) -> bool {
        self.total > self.total_before_file
    }

    fn wanted(&self) -> Wanted {
        let wants_one = self.arguments.quiet || self.arguments.files_with_matches;
        if wants_one && self.has_found_in_file() { Wanted::NoMore } else { Wanted::More }
    }

    /// Searches a stream or a long file. Shards are faster than single forms, but need a file
    /// whose language can no longer change.
    fn search_in_turn(
        &mut self,
        source: &Source,
        input: &mut Input,
        filter: &mut Filter,
    ) -> io::Result<()> {
        let is_plain_file = !source.is_stream() && input.options.encoding == Encoding::UTF_8;
        let start = match input.settled_from().filter(|_| is_plain_file) {
            Some(0) => Some(Place::FIRST),
            settled => self.follow(source, input, 0..settled.unwrap_or(usize::MAX), filter)?,
        };
        let (Some(start), Ok(query)) = (start, self.queries.get(input.options.dialect)) else {
            return Ok(());
        };
        let take = |part: Searched| self.show(&part, filter).map(|()| self.wanted());
        match search_shards(input, start, &query.pattern, take)? {
            Reach::End { has_errors: false } => Ok(()),
            Reach::End { has_errors: true } => filter.report_errors(source, input, input.options),
            Reach::Offset(rest) => self.follow(source, input, rest..usize::MAX, filter).map(drop),
        }
    }

    /// Searches the top-level forms that start in a range, each as it arrives. Gives the place of
    /// a later one, if shards can go on from there.
    fn follow(
        &mut self,
        source: &Source,
        input: &mut Input,
        offsets: Range<usize>,
        filter: &mut Filter,
    ) -> io::Result<Option<Place>> {
        // A program at the other end of a pipe may be waiting for each answer.
        let effort = if source.is_stream() { Effort::Prompt } else { Effort::Thorough };
        let mut reader = output::reader(source, input, effort);
        let mut budget = Budget::default();
        let mut has_errors = false;
        while self.wanted() == Wanted::More {
            let Some(read) = reader.read_with(&mut || filter.out.flush()) else { break };
            if let Err(error) = read {
                filter.reject(error, reader.text())?;
                has_errors = true;
                continue;
            }
            let form = reader.latest();
            let offset = form.span().start;
            if offset < offsets.start {
                continue;
            }
            if offset >= offsets.end
                && !has_errors
                && !reader.has_met_directive()
                && form.start().column == 1
                && form.token().starts_with(b"(")
            {
                return Ok(Some(Place { offset, position: form.start() }));
            }
            // A later form may yet show a language that can read the pattern.
            let Ok(query) = self.queries.get(reader.options().dialect) else { continue };
            for searched in search_latest_form(&reader, &query.pattern, &mut budget) {
                let failed = |cause| Unreadable::failed_to("search", &filter.file, &cause);
                self.show(&searched.map_err(failed)?, filter)?;
            }
        }
        Ok(None)
    }

    fn show(&mut self, searched: &Searched, filter: &mut Filter) -> io::Result<()> {
        let arguments = self.arguments;
        let Ok(query) = self.queries.get(searched.items().options.dialect) else { return Ok(()) };
        self.notes.add(&filter.file, searched, &query.pattern);
        let is_first_of_file = !self.has_found_in_file() && !searched.matches.is_empty();
        self.total += searched.matches.len();
        let way = match &query.template {
            _ if arguments.count || arguments.quiet || arguments.files_with_matches => {
                return Ok(());
            }
            Some(template) => Way::Filled(template),
            None if arguments.json => Way::Json,
            None if arguments.tsv => Way::Row,
            None if arguments.whole && self.is_on_terminal => Way::UnderHeading,
            None if arguments.whole => Way::AllLines,
            None => Way::FirstLine,
        };
        let shown = Shown { file: &filter.file, searched, has_color: self.has_color };
        if matches!(way, Way::UnderHeading) && is_first_of_file {
            shown.heading(self.total_before_file > 0, &mut filter.out)?;
        }
        let errors = shown.all(way, &mut filter.out)?;
        errors.iter().try_for_each(|error| filter.complain(error))
    }
}
