//! `replace`.

use std::fmt::Display;
use std::io::{self, Read};

use clap::Args;

use crate::cli::batch::{Batch, Purpose};
use crate::cli::output::count;
use crate::cli::patterns::{self, Action, Queries, Query};
use crate::cli::rewrite::{self, Changes, Disposition, Notes, Obstacle};
use crate::cli::sections::{self, LARGEST_WHOLE, MEMORY_TO_CHANGE, Section};
use crate::cli::shell;
use crate::cli::status::{Ending, Status};
use crate::pattern::{self, Advice, Budget, Example, Replaced, Respelt};
use crate::project::{Input, same_tokens};
use crate::rewrite::Draft;
use crate::source::{Unreadable, byte_order_mark_len};
use crate::syntax::lossless::{self, TreeView};
use crate::{Dialect, Encoding, Options};

#[derive(Args)]
pub(in crate::cli) struct Arguments {
    /// An expression, in which _ is any item, ... any run of items, and _name or _name... remembers
    /// it
    #[arg(allow_negative_numbers = true)]
    pattern: String,
    /// What takes its place, with the pattern's names filled in. An empty one removes it
    #[arg(allow_negative_numbers = true)]
    template: String,
    /// Change nothing, but show a diff and exit with 1 if a file would change
    #[arg(long, conflicts_with = "write")]
    check: bool,
    /// Replace each file that changes
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    common: patterns::Arguments,
}

pub(in crate::cli) fn run(arguments: &Arguments) -> Ending {
    let Arguments { pattern, template, common, .. } = arguments;
    let batch = Batch::new(&common.inputs, Purpose::of_change(arguments.check, arguments.write));
    let Some(queries) = common.queries(pattern, Action::Replace(template), &batch) else {
        return Ok(Status::Trouble);
    };
    rewrite::run(batch, Status::Trouble, |_, input, changes| {
        replace(arguments, &queries, input, changes)
    })
}

fn replace(
    arguments: &Arguments,
    queries: &Queries,
    input: &Input,
    changes: &mut Changes<'_>,
) -> io::Result<Disposition> {
    let options = input.options;
    let query = match queries.get(options.dialect) {
        Ok(query) => query,
        Err(bad) => return Ok(Disposition::Left(Obstacle::BadPattern(bad.clone()))),
    };
    // Cutting a text reads it as a stream, which also applies the size limit.
    let sections = if input.len() > LARGEST_WHOLE || input.may_be_too_large() {
        sections::of_text(input.text(), options.encoding(Encoding::UTF_8), &query.pattern)?
    } else {
        Some(vec![Section::whole()])
    };
    let Some(sections) = sections else { return Ok(Disposition::Left(Obstacle::Errors(options))) };
    if sections.len() > 1 {
        changes.hold_back();
    }
    let mut replacer = Replacer {
        queries,
        query,
        input,
        budget: Budget::default(),
        rivals: None,
        is_utf8: true,
        adds_beyond_ascii: false,
        skipped: Vec::new(),
        respelt: Vec::new(),
    };
    let mut text = input.text();
    for section in &sections {
        let mut old = Vec::new();
        let len = section.end.offset - section.start.offset;
        let read = text.by_ref().take(len as u64).read_to_end(&mut old);
        read.map_err(|cause| Unreadable::error(input.name(), &cause))?;
        match replacer.section(section, &old) {
            Ok(Some(Draft { text, copied, .. })) => changes.add(&old, &text, || copied)?,
            Ok(None) => changes.keep(&old)?,
            Err(obstacle) => return Ok(Disposition::Left(obstacle)),
        }
    }
    let Replacer { mut skipped, respelt, .. } = replacer;
    let mut remarks = Vec::new();
    for places in &respelt {
        let Respelt { wanted, written, .. } = places;
        skipped.push(format!(
            "{} in {} where `{wanted}` is spelt another way, as in `{written}`",
            count(places.count, "place"),
            input.name()
        ));
        remarks.push(match query.pattern.advice(template_of(query), places) {
            Some(advice) => {
                let command = arguments.command_with(&advice);
                format!("to replace those too, each in its own spelling, run: {command}")
            }
            None => "to replace those too, spell the pattern as they are spelt".into(),
        });
    }
    Ok(Disposition::Done(Notes::Plain { skipped, remarks }))
}

fn template_of(query: &Query) -> &Example {
    query.template.as_ref().expect("`replace` always has a template")
}

impl Arguments {
    /// The command line of this run, with another pattern and template.
    fn command_with(&self, advice: &Advice) -> String {
        let typed = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        let mut words: Vec<_> = typed.collect();
        let mut next = words.iter().position(|word| word == "replace").unwrap_or(0) + 1;
        let takes_pattern = |flag: &str| matches!(flag, "--in" | "--not-in" | "--has");
        for (old, new) in [(&self.pattern, &advice.pattern), (&self.template, &advice.template)] {
            let is_it = |&at: &usize| words[at] == *old && !takes_pattern(&words[at - 1]);
            if let Some(at) = (next..words.len()).find(is_it) {
                words[at].clone_from(new);
                next = at + 1;
            }
        }
        let quoted: Vec<_> = words.iter().map(|word| shell::quoted(word)).collect();
        format!("ourscheme {}", quoted.join(" "))
    }
}

/// Works through the sections of one input.
struct Replacer<'a> {
    queries: &'a Queries,
    query: &'a Query,
    input: &'a Input,
    budget: Budget,
    /// The languages in which a change must mean the same. They are sought at the first change.
    rivals: Option<Vec<Dialect>>,
    /// Whether the sections so far are valid UTF-8, and whether their new text goes beyond ASCII.
    is_utf8: bool,
    adds_beyond_ascii: bool,
    /// The matches that are left as they are, each with its place and the reason.
    skipped: Vec<String>,
    respelt: Vec<Respelt>,
}

impl Replacer<'_> {
    /// The new text of a section, if anything in it matches.
    fn section(&mut self, section: &Section, bytes: &[u8]) -> Result<Option<Draft>, Obstacle> {
        let options = self.input.options;
        let name = self.input.name();
        let failure = |cause: &dyn Display| {
            let cause = io::Error::other(format!("{cause}, so it is left as it was"));
            Obstacle::Failure(Unreadable::failed_to("change", name, &cause))
        };
        section.require_memory(MEMORY_TO_CHANGE).map_err(|cause| failure(&cause))?;
        let old = section.wrapped(bytes);
        let replaced = replace_in(old.bytes(), options, self.query, &mut self.budget)
            .ok_or(Obstacle::Errors(options))?
            .map_err(|cause| failure(&cause))?;
        for (span, reason) in replaced.skipped {
            let mut position = old.position(span.start);
            // A byte-order mark takes no column.
            position.column -= usize::from(position.line == 1 && byte_order_mark_len(bytes) > 0);
            self.skipped.push(format!("the match at {name}:{position}: {reason}"));
        }
        replaced.respelt.into_iter().for_each(|places| places.add_to(&mut self.respelt));
        self.is_utf8 &= str::from_utf8(bytes).is_ok();
        self.adds_beyond_ascii |= replaced.draft.as_ref().is_some_and(Draft::adds_beyond_ascii);
        if self.adds_beyond_ascii && !self.is_utf8 && self.input.is_encoding_assumed {
            return Err(failure(
                &"the new text is not ASCII, and the file is not UTF-8 and has no `coding:` or \
                  --encoding to say what it is",
            ));
        }
        let Some(draft) = replaced.draft else { return Ok(None) };
        self.allow(old.bytes(), &draft.text)?;
        let (opener, closer) = section.wrapping(bytes);
        Ok(Some(draft.unwrapped(opener, closer, old.bytes().len())))
    }

    /// Refuses a change to prose, or one that would mean something else in a rival language.
    fn allow(&mut self, old: &[u8], new: &[u8]) -> Result<(), Obstacle> {
        let input = self.input;
        if self.rivals.is_none()
            && let Some(reason) = input.look_for_prose().map_err(Obstacle::Failure)?
        {
            return Err(Obstacle::Foreign(reason));
        }
        for &rival in self.rivals.get_or_insert_with(|| input.rivals_with_other_matches()).iter() {
            // A pattern that a language cannot read speaks against that language.
            if let Ok(query) = self.queries.get(rival)
                && !agrees(old, new, input.options.dialect(rival), query)
            {
                return Err(Obstacle::Rival(rival));
            }
        }
        Ok(())
    }
}

/// `None` if the text has a syntax error.
fn replace_in(
    text: &[u8],
    options: Options,
    query: &Query,
    budget: &mut Budget,
) -> Option<Result<Replaced, pattern::Error>> {
    let mut leaves = Vec::new();
    lossless::parse_checked(text, options, &mut leaves);
    if leaves.iter().any(|leaf| leaf.is_error) {
        return None;
    }
    Some(query.pattern.replace_in(
        TreeView { text, leaves: &leaves, options },
        template_of(query),
        budget,
    ))
}

/// Whether another language, in reading our new text, finds what its own replacement would give.
fn agrees(old: &[u8], new: &[u8], rival: Options, query: &Query) -> bool {
    let replaced = replace_in(old, rival, query, &mut Budget::default());
    let Some(Ok(Replaced { draft, .. })) = replaced else { return false };
    same_tokens(draft.as_ref().map_or(old, |draft| &draft.text), new, rival)
}
