//! `fmt`.

use std::io::{self, Read};
use std::ops::RangeInclusive;

use clap::Args;

use crate::cli::batch::{self, Batch, Purpose};
use crate::cli::rewrite::{self, Changes, Disposition, Notes, Obstacle};
use crate::cli::status::{Ending, Status};
use crate::format::{Board, Carry, Formatter, Survey};
use crate::project::{Foreign, Input, Source, Styling, same_tokens};
use crate::source::{Copied, Unreadable, white_space_edits};
use crate::support::{memory, parallel};
use crate::{Dialect, ErrorKind, FormatOptions};

/// About how many bytes of batches are in memory at once.
const ROUND: usize = 2 << 20;

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// Change nothing, but show a diff and exit with 1 if a file would change
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Replace each file that changes
    #[arg(long)]
    write: bool,
    /// Break lines that are wider than this; 0 breaks none [default: 100, or as the settings say]
    #[arg(long, value_name = "COLUMNS")]
    width: Option<u32>,
    /// Also tidy the gaps inside lines, pull closing brackets up, and limit blank lines to two
    #[arg(long)]
    strict: bool,
    /// Change only these lines, counted from 1
    #[arg(long, value_name = "A:B", value_parser = lines)]
    lines: Option<RangeInclusive<usize>>,
    #[command(flatten)]
    inputs: batch::Arguments,
}

fn lines(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let ends =
        text.split_once(':').and_then(|(first, last)| first.parse().ok().zip(last.parse().ok()));
    let range =
        ends.filter(|&(first, last)| 0 < first && first <= last).map(|(first, last)| first..=last);
    range.ok_or("expected a first and a last line, such as 10:20")
}

/// Takes each part of a text, with its new text unless that would not have the same tokens.
type TakePart<'a> = &'a mut dyn FnMut(&[u8], Option<Vec<u8>>) -> io::Result<()>;

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let batch = Batch::new(&arguments.inputs, Purpose::of_change(arguments.check, arguments.write));
    rewrite::run(batch, Status::Faulty, |source, input, changes| {
        arguments.format(source, input, changes)
    })
}

impl Arguments {
    fn format(
        &self,
        source: &Source,
        input: &Input,
        changes: &mut Changes<'_>,
    ) -> io::Result<Disposition> {
        let Styling { mut options, notes } =
            Styling::new(input.options.dialect).of(source, input.start());
        options.reading = input.options;
        options.is_strict |= self.strict;
        options.lines.clone_from(&self.lines);
        options.width = self.width.map_or(options.width, |width| width as usize);
        if let Some(rival) = harmed_rival(input, &options)? {
            return Ok(Disposition::Left(Obstacle::Rival(rival)));
        }
        let mut is_safe = true;
        let obstacle = format_parts(input, &options, &mut |old, new| match new {
            Some(new) => {
                changes.add(old, &new, || Copied::around(&white_space_edits(old, &new), old.len()))
            }
            // What is printed must be whole, since an editor may put it in the text's place.
            None => {
                is_safe = false;
                changes.keep(old)
            }
        })?;
        if !is_safe {
            let cause = io::Error::other("a token would change, so that part is left as it was");
            return Err(Unreadable::failed_to("format", input.name(), &cause));
        }
        Ok(obstacle.map_or(
            Disposition::Done(Notes::Plain { skipped: Vec::new(), remarks: notes }),
            Disposition::Left,
        ))
    }
}

/// A language that the input may be in, and in which formatting would change a token.
fn harmed_rival(input: &Input, options: &FormatOptions) -> io::Result<Option<Dialect>> {
    let rivals = input.rivals_with_other_tokens();
    if rivals.is_empty() {
        return Ok(None);
    }
    let mut old_text = Vec::new();
    let mut new_text = Vec::new();
    format_parts(input, options, &mut |old, new| {
        old_text.extend(old);
        new_text.extend(new.as_deref().unwrap_or(old));
        Ok(())
    })?;
    let is_harmed = |&rival: &_| !same_tokens(&old_text, &new_text, input.options.dialect(rival));
    Ok(rivals.into_iter().find(is_harmed))
}

/// Reads an input once to check it, and again to format it a batch at a time. If there is an
/// obstacle, no part is given.
fn format_parts(
    input: &Input,
    options: &FormatOptions,
    take: TakePart<'_>,
) -> io::Result<Option<Obstacle>> {
    let unreadable = |cause: io::Error| Unreadable::error(input.name(), &cause);
    if Board::is_possible(options) && !input.may_be_too_large() {
        let text = input.whole_text()?;
        if let Some(mut board) = Board::of(&text, options) {
            return board.try_for_each(|(old, new)| take(&text[old], new)).map(|()| None);
        }
    }
    let survey = match Survey::of(input.original(), input.options, options) {
        Ok(survey) => survey,
        Err(error) if error.kind() == ErrorKind::ForeignReader => {
            return Ok(Some(Obstacle::Foreign(Foreign::OwnReader)));
        }
        Err(error) => {
            error.into_syntax().map_err(unreadable)?;
            return Ok(Some(Obstacle::Errors(input.options)));
        }
    };
    if survey.loose_atoms > 0
        && let Some(reason) = input.look_for_prose()?
    {
        return Ok(Some(Obstacle::Foreign(reason)));
    }
    if !memory::has_room_for(survey.memory) {
        let cause = format!("its largest form needs {} MiB of memory", survey.memory >> 20);
        let error = Unreadable::failed_to("format", input.name(), &io::Error::other(cause));
        return Ok(Some(Obstacle::Failure(error)));
    }

    let formatter = Formatter::new(&survey, options);
    let mut carry = Carry::new(options);
    let mut text = input.text();
    let mut round = Vec::new();
    let mut bytes = 0;
    for range in survey.batches() {
        let mut old = Vec::with_capacity(range.len().min(1 << 16));
        bytes +=
            text.by_ref().take(range.len() as u64).read_to_end(&mut old).map_err(unreadable)?;
        round.push(old);
        // The first batch decides the line end, and with a range each depends on the last.
        if bytes >= ROUND || range.start == 0 || options.lines.is_some() {
            format_round(&formatter, &std::mem::take(&mut round), &mut carry, take)?;
            bytes = 0;
        }
    }
    format_round(&formatter, &round, &mut carry, take).map(|()| None)
}

/// Formats some batches on all cores, guessing that the carry stays as it is.
fn format_round(
    formatter: &Formatter,
    batches: &[Vec<u8>],
    carry: &mut Carry,
    take: TakePart<'_>,
) -> io::Result<()> {
    let work = |old: &Vec<u8>, mut carry: Carry| (formatter.format(old, &mut carry), carry);
    let guess = carry.clone();
    parallel::in_order(
        batches,
        |batch| work(batch, guess.clone()),
        |batch, guessed| {
            let (new, after) = if *carry == guess { guessed } else { work(batch, carry.clone()) };
            *carry = after;
            take(batch, new)
        },
    )
}
