//! `replace`.

use std::io;

use clap::Args;

use crate::Options;
use crate::cli::batch::{Batch, Purpose};
use crate::cli::patterns::{self, Queries, Query};
use crate::cli::rewrite::{self, Changes, Disposition, Notes, Obstacle};
use crate::cli::status::{Ending, Status};
use crate::pattern::{self, Replaced};
use crate::project::{Input, same_tokens};
use crate::source::{Text, Unreadable};
use crate::syntax::lossless::{self, TreeView};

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
    let Some(queries) = common.queries(pattern, Some(template), &batch) else {
        return Ok(Status::Trouble);
    };
    rewrite::run(batch, |_, input, changes| replace(&queries, input, changes))
}

fn replace(queries: &Queries, input: &Input, changes: &mut Changes<'_>) -> io::Result<Disposition> {
    let options = input.options;
    let name = input.name();
    // Only the reader applies the size limit, and it does so before the text is all in memory.
    if input.may_be_too_large() && !options.reads_clean(input.original()) {
        return Ok(Disposition::Left(Obstacle::Errors(options)));
    }
    let query = match queries.get(options.dialect) {
        Ok(query) => query,
        Err(bad) => return Ok(Disposition::Left(Obstacle::BadPattern(bad.clone()))),
    };
    let text = input.whole_text()?;
    let replaced = match replace_in(&text, options, query) {
        None => return Ok(Disposition::Left(Obstacle::Errors(options))),
        Some(Ok(replaced)) => replaced,
        Some(Err(error)) => {
            let cause = io::Error::other(format!("{error}, so it is left as it was"));
            let error = Unreadable::failed_to("change", name, &cause);
            return Ok(Disposition::Left(Obstacle::Failure(error)));
        }
    };
    if let Some(draft) = replaced.draft {
        if let Some(reason) = input.prose_in(&text) {
            return Ok(Disposition::Left(Obstacle::Foreign(reason)));
        }
        for rival in input.rivals_with_other_tokens() {
            // A pattern that a language cannot read speaks against that language.
            if let Ok(query) = queries.get(rival)
                && !agrees(&text, &draft.text, options.dialect(rival), query)
            {
                return Ok(Disposition::Left(Obstacle::Rival(rival)));
            }
        }
        changes.add(&text, &draft.text, || draft.copied)?;
    } else {
        changes.keep(&text)?;
    }
    let lines = Text::whole(text);
    let skipped = replaced.skipped.iter().map(|&(span, reason)| {
        format!("the match at {name}:{}: {reason}", lines.position(lines.range(span).start))
    });
    let near_misses = replaced.near_misses.iter().map(|near_misses| {
        format!("some of {name}: {}", patterns::advice(near_misses, options.dialect))
    });
    Ok(Disposition::Done(Notes::Skipped(skipped.chain(near_misses).collect())))
}

/// `None` if the text has a syntax error.
fn replace_in(
    text: &[u8],
    options: Options,
    query: &Query,
) -> Option<Result<Replaced, pattern::Error>> {
    let mut leaves = Vec::new();
    lossless::parse_checked(text, options, &mut leaves);
    if leaves.iter().any(|leaf| leaf.is_error) {
        return None;
    }
    let template = query.template.as_ref().expect("`replace` always has a template");
    Some(query.pattern.replace_in(TreeView { text, leaves: &leaves, options }, template))
}

/// Whether another language, in reading our new text, finds what its own replacement would give.
fn agrees(old: &[u8], new: &[u8], rival: Options, query: &Query) -> bool {
    let Some(Ok(Replaced { draft, .. })) = replace_in(old, rival, query) else { return false };
    same_tokens(draft.as_ref().map_or(old, |draft| &draft.text), new, rival)
}
