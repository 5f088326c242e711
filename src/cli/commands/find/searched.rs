//! A text with its matches: a whole file, or one form of a stream.

use std::io::{self, Read};

use crate::cli::sections::{self, MEMORY_TO_SEARCH, Section};
use crate::pattern::{Budget, Match, NearMisses, Pattern};
use crate::source::{Excerpt, Text, advance, byte_order_mark_len, line_before};
use crate::syntax::lossless::{self, Leaf, TreeView};
use crate::{Datum, Options, Position, Reader, Span};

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

/// What a search of a file gives.
#[derive(Default)]
pub(super) struct Findings {
    pub parts: Vec<Searched>,
    pub has_errors: bool,
}

/// The search of one input.
#[derive(Default)]
pub(super) struct Searcher {
    budget: Budget,
}

impl Searcher {
    fn search(
        &mut self,
        text: Text,
        header: &'static [u8],
        offset: usize,
        options: Options,
        pattern: &Pattern,
    ) -> io::Result<Searched> {
        let mut leaves = Vec::new();
        lossless::parse_checked(text.bytes(), options, &mut leaves);
        let items = TreeView { text: text.bytes(), leaves: &leaves, options };
        let (matches, near_misses) =
            pattern.find_in(items, &mut self.budget).map_err(io::Error::other)?;
        Ok(Searched { text, header, offset, leaves, options, matches, near_misses })
    }

    /// Searches the form that a reader has just read, unless it lacks one of the pattern's atoms.
    pub fn latest_form<'a, R>(
        &'a mut self,
        reader: &'a Reader<R>,
        pattern: &'a Pattern,
    ) -> impl Iterator<Item = io::Result<Searched>> + 'a {
        let form = reader.latest();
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
            self.search(text, header, section.start.offset, *reader.options(), pattern)
        })
    }

    /// Searches a whole file. If few forms can match, only those get a lossless tree, which costs
    /// more than reading does.
    pub fn whole(mut text: Vec<u8>, options: Options, pattern: &Pattern) -> io::Result<Findings> {
        let options = options.encoding(crate::Encoding::UTF_8);
        if pattern.is_rare_in(&text)
            && let Some(parts) = Self::default().by_form(&text[..], options, pattern)?
        {
            return Ok(Findings { parts, has_errors: false });
        }
        // A byte-order mark takes no column.
        let mark = byte_order_mark_len(&text);
        text.drain(..mark);
        let text = Text::at(text, 0, Position::FIRST);
        let whole = Self::default().search(text, b"", mark, options, pattern)?;
        let has_errors = whole.leaves.iter().any(|leaf| leaf.is_error);
        Ok(Findings { parts: Vec::from_iter((!whole.is_empty()).then_some(whole)), has_errors })
    }

    /// `None` if the text has an error or a directive.
    fn by_form(
        &mut self,
        text: impl Read,
        options: Options,
        pattern: &Pattern,
    ) -> io::Result<Option<Vec<Searched>>> {
        let mut reader = Reader::with_options(text, options.recovery(crate::Recovery::Line));
        let mut parts = Vec::new();
        while let Some(read) = reader.read() {
            if read.is_err() || reader.has_met_directive() {
                return Ok(None);
            }
            for searched in self.latest_form(&reader, pattern) {
                let searched = searched?;
                if !searched.is_empty() {
                    parts.push(searched);
                }
            }
        }
        Ok(Some(parts))
    }
}

fn bytes_of<'a>(section: &Section, form: Datum<'a>) -> &'a [u8] {
    let span = Span { start: section.start.offset, end: section.end.offset };
    &form.source.bytes()[form.source.range(span)]
}

impl Searched {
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

    fn is_empty(&self) -> bool {
        self.matches.is_empty() && self.near_misses.is_empty()
    }
}
