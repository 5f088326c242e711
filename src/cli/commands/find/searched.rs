//! A text with its matches: a shard of a file, or one form of a stream.

use std::io;

use super::shards::{Place, Shard, Shards};
use crate::cli::sections::{self, MEMORY_TO_SEARCH, Section};
use crate::pattern::{Budget, Match, NearMisses, Pattern};
use crate::project::Input;
use crate::source::{Excerpt, Text, Unreadable, advance, line_before};
use crate::syntax::lossless::{self, Leaf, TreeView};
use crate::{Datum, Encoding, Options, Position, Reader, Span};

/// What a form gets before it, where its input has asked for folding earlier.
const FOLD_CASE: &[u8] = b"#!fold-case ";

/// A match far along a huge line is not shown that far in.
const WIDEST_MARGIN: usize = 200;

pub(super) struct Searched {
    /// It may start with a `header` that the input does not have there.
    text: Text,
    header: &'static [u8],
    /// Where the rest of it is in the input.
    offset: usize,
    leaves: Vec<Leaf>,
    options: Options,
    pub matches: Vec<Match>,
    pub near_misses: NearMisses,
}

/// How far the shards of a file went.
pub(super) enum Reach {
    End {
        has_errors: bool,
    },
    /// The rest must be read form by form.
    Offset(usize),
}

#[derive(PartialEq, Eq)]
pub(super) enum Wanted {
    More,
    NoMore,
}

/// Gives `take` each shard of an input whose text is at hand, with its matches.
pub(super) fn search_shards(
    input: &Input,
    start: Place,
    pattern: &Pattern,
    mut take: impl FnMut(Searched) -> io::Result<Wanted>,
) -> io::Result<Reach> {
    let options = input.options.encoding(Encoding::UTF_8);
    let mut shards = Shards::new(input.text_from(start.offset), start, options);
    let mut budget = Budget::default();
    while let Some(shard) = shards.next()? {
        // What lies before the start may be in another language, so only a reader finds the errors.
        if shards.has_errors && start.offset > 0 {
            return Ok(Reach::Offset(shard.offset));
        }
        let searched = Searched::new(shard, options, pattern, &mut budget)
            .map_err(|cause| Unreadable::failed_to("search", input.name(), &cause))?;
        if take(searched)? == Wanted::NoMore {
            return Ok(Reach::End { has_errors: false });
        }
    }
    Ok(match shards.is_whole {
        true => Reach::End { has_errors: shards.has_errors },
        false => Reach::Offset(shards.place.offset),
    })
}

/// Searches the form that a reader has just read, unless it lacks one of the pattern's atoms.
pub(super) fn search_latest_form<'a, R>(
    reader: &'a Reader<R>,
    pattern: &'a Pattern,
    budget: &'a mut Budget,
) -> impl Iterator<Item = io::Result<Searched>> + 'a {
    let form = reader.latest();
    let options = *reader.options();
    let is_folded = reader.is_folding();
    let sections = match is_folded || pattern.may_match(form.token()) {
        true if reader.has_met_directive() => sections::of_form(form, None),
        true => sections::of_form(form, Some(pattern)),
        false => Vec::new(),
    };
    sections.into_iter().map(move |section| {
        section.require_memory(MEMORY_TO_SEARCH)?;
        let bytes = bytes_of(&section, form);
        let (header, text) = if is_folded {
            (FOLD_CASE, section.wrapped(&[FOLD_CASE, bytes].concat()))
        } else {
            (section.wrapping(bytes).0, section.wrapped(bytes))
        };
        let mut leaves = Vec::new();
        lossless::parse_checked(text.bytes(), options, &mut leaves);
        let shard = Shard { text, offset: section.start.offset, leaves };
        Ok(Searched { header, ..Searched::new(shard, options, pattern, budget)? })
    })
}

fn bytes_of<'a>(section: &Section, form: Datum<'a>) -> &'a [u8] {
    let span = Span { start: section.start.offset, end: section.end.offset };
    &form.source.bytes()[form.source.range(span)]
}

impl Searched {
    pub fn new(
        shard: Shard,
        options: Options,
        pattern: &Pattern,
        budget: &mut Budget,
    ) -> io::Result<Self> {
        let Shard { text, offset, leaves } = shard;
        let items = TreeView { text: text.bytes(), leaves: &leaves, options };
        let (matches, near_misses) = pattern.find_in(items, budget).map_err(io::Error::other)?;
        Ok(Self { text, header: b"", offset, leaves, options, matches, near_misses })
    }

    /// Frees its tree. Only a template or a table needs that, to be filled in.
    pub fn drop_tree(&mut self) {
        self.leaves = Vec::new();
    }

    pub fn items(&self) -> TreeView<'_> {
        TreeView { text: self.text.bytes(), leaves: &self.leaves, options: self.options }
    }

    /// The position and the offset, in the input, of an index into the text.
    pub fn place(&self, index: usize) -> (Position, usize) {
        let mut position = self.text.position(index);
        if position.line == self.text.position(0).line {
            position.column -= self.header.len();
        }
        (position, self.offset + index - self.header.len())
    }

    /// The column of an index on a screen. What lies before the text on its line counts as narrow.
    pub fn display_column(&self, index: usize) -> usize {
        let (position, _) = self.place(index);
        let line = line_before(self.text.bytes(), index);
        let unseen = (position.column - 1).saturating_sub(bytecount::num_chars(line));
        advance(unseen.min(WIDEST_MARGIN), line)
    }

    pub fn excerpt(&self, span: Span) -> Excerpt {
        Excerpt { position: self.place(span.start).0, ..Excerpt::new(&self.text, span) }
    }

    pub fn is_empty(&self) -> bool {
        self.matches.is_empty() && self.near_misses.is_empty()
    }
}
