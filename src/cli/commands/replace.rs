//! `replace`.

use std::io;

use clap::Args;

use super::patterns::{self, Patterns};
use crate::cli::rewrite::{Changes, Mode, Notes, Rewrite, Verdict};
use crate::cli::status::{Ending, Status};
use crate::project::Document;
use crate::source::{Text, Unreadable};
use crate::syntax::lossless::{self, Items};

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
    let Some(patterns) = common.patterns(pattern, Some(template), &common.sources()) else {
        return Ok(Status::Trouble);
    };
    let patterns::Arguments { files, dialect, reading, reporting, .. } = common;
    let (mode, stdin_name) =
        (Mode::of(arguments.check, arguments.write), common.stdin_name.as_deref());
    Rewrite {
        mode,
        repairs: false,
        files,
        naming: Default::default(),
        stdin_name,
        dialect: *dialect,
        reading,
        reporting,
    }
    .run(|_, document, changes| replace(&patterns, document, changes))
}

fn replace(
    patterns: &Patterns,
    document: &mut Document,
    changes: &mut Changes<'_>,
) -> io::Result<Verdict> {
    let (text, mut leaves) = (document.whole_text()?, Vec::new());
    lossless::parse_checked(&text, document.options, &mut leaves);
    if leaves.iter().any(|leaf| leaf.is_error) {
        return Ok(Verdict::Faulty);
    }
    let Some((pattern, Some(template))) = patterns.get(document.options.dialect) else {
        changes.keep(&text)?;
        return Ok(Verdict::Done(Notes::Skipped(vec![format!(
            "{}: {}",
            document.name,
            Patterns::UNREADABLE
        )])));
    };
    let replacement = match pattern
        .replace_in(Items { text: &text, leaves: &leaves, options: document.options }, template)
    {
        Ok(replacement) => replacement,
        Err(error) => {
            changes.keep(&text)?;
            let cause = io::Error::other(format!("{error}, so it is left as it was"));
            return Err(Unreadable::failed_to("change", &document.name, &cause));
        }
    };
    if replacement.draft.is_some()
        && let Some(reason) = document.prose_in(&text)
    {
        return Ok(Verdict::Foreign(reason));
    }
    match replacement.draft {
        Some(draft) => changes.add(&text, &draft.text, || draft.copied)?,
        None => changes.keep(&text)?,
    }
    let lines = Text::whole(text);
    let skipped = replacement.skipped.iter().map(|&(span, reason)| {
        format!(
            "the match at {}:{}: {reason}",
            document.name,
            lines.position(lines.range(span).start)
        )
    });
    let near_misses = replacement.near_misses.iter().map(|near_misses| {
        format!(
            "some of {}: {}",
            document.name,
            patterns::advice(near_misses, document.options.dialect)
        )
    });
    Ok(Verdict::Done(Notes::Skipped(skipped.chain(near_misses).collect())))
}
