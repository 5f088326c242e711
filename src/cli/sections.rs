//! Cuts a long text into *sections*, so that `find` and `replace` hold the tree of only one.
//!
//! A section starts with a line whose first token opens a list. That list is a top-level form, or
//! an item of a long form that cannot match as a whole, such as a track of a KiCad board.

use std::io::{self, Read};

use crate::language::checks::Construct;
use crate::pattern::Pattern;
use crate::source::{Text, first_line_end};
use crate::support::memory;
use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::syntax::tree::node::{FlatNode, Tag};
use crate::{Datum, Options, Position, Reader, Recovery, Span};

/// A section ends at the first place where it can after this many bytes.
const SECTION: usize = 256 << 10;

/// A file of up to this many bytes is taken whole, which saves reading it twice.
pub(super) const LARGEST_WHOLE: u64 = 4 << 20;

/// The bytes that a search needs for a token: its leaf, in a vector that doubles.
pub(super) const MEMORY_TO_SEARCH: u64 = 40;
/// A change reads its result too, and records what each token is meant to be.
pub(super) const MEMORY_TO_CHANGE: u64 = 120;

/// Asking for less memory than this would cost more time than the work on a small form.
const MEMORY_TAKEN_FOR_GRANTED: u64 = 1 << 20;

/// Where a section starts or ends.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub offset: usize,
    pub position: Position,
    /// Whether it lies between the items of a top-level list.
    is_inside_list: bool,
    /// About how many tokens lie before it.
    tokens: usize,
}

impl Cut {
    const FIRST: Self =
        Self { offset: 0, position: Position::FIRST, is_inside_list: false, tokens: 0 };
}

pub(super) struct Section {
    pub start: Cut,
    pub end: Cut,
}

impl Section {
    /// A text that is not cut.
    pub fn whole() -> Self {
        Self { start: Cut::FIRST, end: Cut { offset: usize::MAX, ..Cut::FIRST } }
    }

    /// The brackets that make its bytes a whole list, where it is only a part of one.
    pub fn wrapping(&self, bytes: &[u8]) -> (&'static [u8], &'static [u8]) {
        // A template's new lines end as the text's first line does.
        let opener: &[u8] = match self.start.is_inside_list.then(|| first_line_end(bytes)) {
            None => b"",
            Some(Some(b"\r\n")) => b"(\r\n",
            Some(Some(b"\r")) => b"(\r",
            Some(_) => b"(\n",
        };
        let closer: &[u8] = if self.end.is_inside_list { b")" } else { b"" };
        (opener, closer)
    }

    /// Its bytes in their wrapping, with the line numbers that they have in the whole text.
    pub fn wrapped(&self, bytes: &[u8]) -> Text {
        let (opener, closer) = self.wrapping(bytes);
        let mut origin = self.start.position;
        origin.line -= usize::from(self.start.is_inside_list);
        Text::at([opener, bytes, closer].concat(), 0, origin)
    }

    /// Fails unless there is this much memory for each of its tokens.
    pub fn require_memory(&self, for_each_token: u64) -> io::Result<()> {
        let needed = for_each_token * (self.end.tokens - self.start.tokens) as u64;
        if needed < MEMORY_TAKEN_FOR_GRANTED || memory::has_room_for(needed) {
            return Ok(());
        }
        let line = self.start.position.line;
        Err(io::Error::other(format!(
            "out of memory: the text from line {line} on needs {} MiB",
            needed >> 20
        )))
    }
}

/// The sections of a text in UTF-8. `None` if it has a syntax error.
pub(super) fn of_text(
    text: impl Read,
    options: Options,
    pattern: &Pattern,
) -> io::Result<Option<Vec<Section>>> {
    let mut reader = Reader::with_options(text, options.recovery(Recovery::Line));
    let mut cutter = Cutter::new(Cut::FIRST);
    while let Some(read) = reader.read() {
        if let Err(error) = read {
            return error.into_syntax().map(|_| None);
        }
        // A directive changes how the text after it reads, so that stays with it.
        if reader.has_met_directive() {
            cutter.count(reader.latest());
        } else {
            cutter.cut_before(reader.latest(), false);
            cutter.take(reader.latest(), pattern);
        }
    }
    Ok(Some(cutter.finish(usize::MAX)))
}

/// The sections of one top-level form. Without a pattern, it is not cut.
pub(super) fn of_form(form: Datum<'_>, pattern: Option<&Pattern>) -> Vec<Section> {
    let start = Cut { offset: form.span().start, position: form.start(), ..Cut::FIRST };
    let mut cutter = Cutter::new(start);
    match pattern {
        Some(pattern) => cutter.take(form, pattern),
        None => cutter.count(form),
    }
    cutter.finish(form.span().end)
}

struct Cutter {
    sections: Vec<Section>,
    latest: Cut,
    tokens: usize,
    /// The end of the latest expression.
    counted_until: usize,
}

impl Cutter {
    fn new(start: Cut) -> Self {
        Self { sections: Vec::new(), latest: start, tokens: 0, counted_until: start.offset }
    }

    fn take(&mut self, form: Datum<'_>, pattern: &Pattern) {
        let cannot_match = |head| !pattern.may_match_list_of(head);
        let is_cut = form.span().range().len() > SECTION
            && form.car().and_then(Datum::text).is_some_and(cannot_match)
            && has_independent_items(form);
        if !is_cut {
            return self.count(form);
        }
        for item in form.items() {
            self.cut_before(item, true);
            self.count(item);
        }
    }

    fn count(&mut self, datum: Datum<'_>) {
        self.tokens += 1 + datum.body.len();
        self.counted_until = datum.span().end;
    }

    /// Starts a section with the line of an expression, if one is due and can start there.
    fn cut_before(&mut self, next: Datum<'_>, is_inside_list: bool) {
        if next.span().start < self.latest.offset + SECTION || !is_plain_list(next) {
            return;
        }
        let before = &next.source.bytes()[..next.source.range(next.span()).start];
        let indent = before.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        if !matches!(before[..before.len() - indent], [.., b'\n' | b'\r']) {
            return;
        }
        let cookie = next.dialect.language().grouping.cookie;
        if cookie.is_some_and(|cookie| self.may_follow(cookie.start, next)) {
            return;
        }
        let cut = Cut {
            offset: next.span().start - indent,
            position: Position { column: 1, ..next.start() },
            is_inside_list,
            tokens: self.tokens,
        };
        self.sections.push(Section { start: self.latest, end: cut });
        self.latest = cut;
    }

    /// Whether a cookie may lie between an expression and the one before it.
    fn may_follow(&self, cookie: &str, next: Datum<'_>) -> bool {
        if self.counted_until < next.source.span(0..0).start {
            return true;
        }
        let gap = next.source.range(Span { start: self.counted_until, end: next.span().start });
        memchr::memmem::find(&next.source.bytes()[gap], cookie.as_bytes()).is_some()
    }

    fn finish(mut self, offset: usize) -> Vec<Section> {
        let end = Cut { offset, tokens: self.tokens, ..Cut::FIRST };
        self.sections.push(Section { start: self.latest, end });
        self.sections
    }
}

/// Whether each item of a form reads in any round list just as it does in this one.
fn has_independent_items(form: Datum<'_>) -> bool {
    let construct = |datum: Datum<'_>| form.dialect.construct(datum.token_onwards());
    let is_label = |node: FlatNode| {
        matches!(node.tag, Tag::Atom(Atom::Keyword(_)))
            && construct(form.leaf(node)) == Construct::Label
    };
    // Where the spelling is not kept, the items of a dotted tail pass for the form's own.
    form.dialect.keeps_spelling()
        && is_plain_list(form)
        && construct(form) == Construct::Plain
        && form.tail().is_none()
        && !form.nodes().any(is_label)
}

fn is_plain_list(datum: Datum<'_>) -> bool {
    datum.head.tag == Tag::Open(Group::List) && datum.token().starts_with(b"(")
}
