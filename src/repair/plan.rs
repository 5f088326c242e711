//! Turns the cheapest reading into edits, for each top-level form that has any, and grades them.

use std::ops::Range;

use super::cancelling::drop_cancelling;
use super::chunks::chunks;
use super::closers::{Change, changes};
use super::indentation::Cost;
use super::outline::{Closers, Step, Token, bracket, outline};
use super::reading::Note;
use super::search::cheapest;
use super::usage::Usage;
use super::{Region, Repair};
use crate::language::forms::School;
use crate::language::habits::Nesting;
use crate::layout::Conventions;
use crate::rewrite::keeps_tokens;
use crate::source::{advance, apply, column_at, find_line_end};
use crate::syntax::error::Doubt;
use crate::syntax::lossless::{self, Class, Items, Leaf};
use crate::syntax::tokens::lexeme::{Bracket, Prefix};
use crate::{Edit, ErrorKind, Options, Span};

/// No more of broken forms than this is looked at, since an outline takes many times its size.
const LARGEST_TEXT: usize = 64 << 20;
/// A sure repair costs this much less than any rival. It needs as much again in an untidy list, and
/// again if it both inserts and deletes.
const LEAD: Cost = 2;

/// The repairs of a region's brackets, in order.
pub(super) fn brackets(region: Region<'_>) -> Vec<Repair> {
    let chunks = chunks(region);
    let broken = chunks.iter().filter(|chunk| !chunk.is_sound).map(|chunk| chunk.range.len());
    if broken.sum::<usize>() > LARGEST_TEXT || region.text.len() >= u32::MAX as usize {
        return Vec::new();
    }
    // The form may start at the margin with no bracket, if that is what it has lost.
    let own =
        chunks.iter().map(|chunk| chunk.range.start).rfind(|&start| start <= region.error_start);
    let region = Region { error_start: own.unwrap_or(region.error_start), ..region };
    let conventions = Conventions::new(region.dialect, School::Usual, region.macros);
    let steps = outline(region, &chunks, &conventions);
    let Some(notes) = cheapest(region, &steps, &conventions, &Usage::of(region, &chunks)) else {
        return Vec::new();
    };
    let mut notes: Vec<_> = notes.iter().collect();
    notes.sort_by_key(|&(step, _)| step);
    drop_cancelling(&mut notes, &steps, &chunks);
    let mut planner = Planner {
        region,
        is_stepped: conventions.nesting != Nesting::Lisp,
        has_closing_lines: steps
            .iter()
            .any(|it| matches!(it, Step::Closers(run) if run.column.is_some())),
        open: Vec::new(),
        written: Vec::new(),
        wanted: 1,
        form: Repair::at(region.start),
        evidence: Evidence::default(),
        repairs: Vec::new(),
    };
    let mut notes = &notes[..];
    for (index, step) in steps.iter().enumerate() {
        let here;
        (here, notes) = notes.split_at(notes.iter().take_while(|(step, _)| *step == index).count());
        here.iter().for_each(|&(_, note)| planner.evidence.take(note));
        let edit = here.iter().map(|&(_, note)| note).find(|note| note.is_edit());
        match *step {
            Step::Token(token) => planner.token(token, edit),
            Step::Sound(token, end) => planner.sound(token, end),
            Step::Closers(ref run) => planner.closers(run, edit),
        }
    }
    planner.end_form(region.text.len());
    planner.repairs
}

/// What speaks for and against the edits of one form.
#[derive(Default)]
struct Evidence {
    /// How much less they cost than their nearest rival, if they have one.
    lead: Option<Cost>,
    is_misshapen: bool,
    is_untidy: bool,
}

impl Evidence {
    fn take(&mut self, note: Note) {
        match note {
            Note::Rival(lead) => self.lead = Some(self.lead.map_or(lead, |least| least.min(lead))),
            Note::Misshapen => self.is_misshapen = true,
            Note::Untidy => self.is_untidy = true,
            Note::Closes(_) | Note::InsertsOpener(_) | Note::DeletesOpener => {}
        }
    }

    fn doubt(&self, edits: &[Edit]) -> Option<Doubt> {
        let inserts = edits.iter().any(|edit| edit.span.range().is_empty());
        let is_mixed = inserts && edits.iter().any(|edit| edit.text.is_empty());
        let needed = LEAD * (1 + Cost::from(self.is_untidy) + Cost::from(is_mixed));
        match self.lead {
            _ if self.is_misshapen => Some(Doubt::Misshapen),
            Some(lead) if lead < needed => Some(Doubt::SeveralWays),
            _ => None,
        }
    }
}

impl Repair {
    /// Deleting the bracket of `a)b` would make one word of two, for example.
    fn keeps_other_tokens(&self, Region { text, dialect, .. }: Region<'_>) -> bool {
        let Range { start, end } = self.extent;
        let next_line = find_line_end(&text[end..text.len().min(end + 200)]).map(|len| end + len);
        let old = &text[start..next_line.unwrap_or(text.len().min(end + 200))];
        let relative = |Edit { span, text }: &Edit| {
            Edit::new(Span { start: span.start - start, end: span.end - start }, text)
        };
        let new = apply(old, &self.edits.iter().map(relative).collect::<Vec<_>>());
        let (options, mut leaves) = (Options::new().dialect(dialect), Vec::new());
        lossless::parse(old, 0, options, &mut leaves);
        let old = Items { text: old, leaves: &leaves, options };
        keeps_tokens(old, &new, |class| matches!(class, Class::Open(..) | Class::Close(_)))
    }
}

struct Planner<'a> {
    region: Region<'a>,
    is_stepped: bool,
    has_closing_lines: bool,
    /// The lists that are open after the repair, and those of this form that are as it is written.
    open: Vec<Leaf>,
    written: Vec<Leaf>,
    /// How many more top-level expressions make this form whole.
    wanted: usize,
    form: Repair,
    evidence: Evidence,
    repairs: Vec<Repair>,
}

impl Planner<'_> {
    fn sound(&mut self, first: Token, end: usize) {
        // Some sound forms before this one may have been left out of the outline.
        if self.open.is_empty() && self.form.edits.is_empty() {
            self.form.extent.start = first.leaf.start as usize;
        }
        self.end_item(end);
    }

    fn token(&mut self, Token { leaf, .. }: Token, edit: Option<Note>) {
        let start = leaf.start as usize;
        self.written.extend(leaf.opens().then_some(leaf));
        match edit {
            Some(Note::DeletesOpener) => return self.add(leaf.range(), ""),
            Some(Note::InsertsOpener(bracket)) => {
                self.add(start..start, &pair(bracket)[..1]);
                self.open.push(Leaf { class: Class::Close(bracket), ..leaf });
            }
            _ => {}
        }
        match leaf.class {
            Class::Open(..) => self.open.push(leaf),
            Class::DatumComment | Class::Prefix(Prefix::Conditional) => {
                self.wanted += usize::from(self.open.is_empty())
            }
            Class::Prefix(_) => {}
            _ => self.end_item(leaf.end as usize),
        }
    }

    fn close_as_written(&mut self, closer: Leaf) {
        let kind = match self.written.pop() {
            Some(opener) if bracket(opener) == bracket(closer) => return,
            Some(_) => ErrorKind::MismatchedBracket,
            None => ErrorKind::ExpectedExpression,
        };
        self.form.error.get_or_insert((kind, closer.range()));
    }

    fn closers(&mut self, run: &Closers, edit: Option<Note>) {
        run.written.iter().for_each(|&closer| self.close_as_written(closer));
        let count = if let Some(Note::Closes(count)) = edit { count } else { run.written.len() };
        let closed = self.open.split_off(self.open.len().saturating_sub(count));
        let mut end = run.written.last().map_or(run.after, |last| last.end as usize);
        if edit.is_some() {
            end = self.change_closers(run, &closed, end);
            if run.is_in_unindented_code {
                self.form.doubt = Some(Doubt::NoIndentation);
            }
        }
        if !closed.is_empty() || edit.is_some() {
            self.wanted = self.wanted.max(1);
            self.end_item(end);
        }
    }

    /// Makes a run close some lists, and gives its new end.
    fn change_closers(&mut self, run: &Closers, closed: &[Leaf], mut end: usize) -> usize {
        let brackets =
            |leaves: &mut dyn Iterator<Item = &Leaf>| Vec::from_iter(leaves.map(|&it| bracket(it)));
        let written = &run.written;
        let changes = changes(&brackets(&mut written.iter()), &brackets(&mut closed.iter().rev()));
        let closer = |bracket| &pair(bracket)[1..];
        for (number, &change) in changes.iter().enumerate() {
            match change {
                Change::Delete(at) => self.add(written[at].range(), ""),
                Change::Swap(at, bracket) => self.add(written[at].range(), closer(bracket)),
                Change::InsertBefore(at, bracket) if at < written.len() => self
                    .add(written[at].start as usize..written[at].start as usize, closer(bracket)),
                Change::InsertBefore(_, Bracket::Round)
                    if number == 0 && self.is_inside_quote(run) =>
                {
                    self.add(run.after - 2..run.after, "\")");
                    self.form.doubt = Some(Doubt::StringEnd);
                }
                Change::InsertBefore(_, bracket) => {
                    end = self.blank_line(end, closed[changes.len() - 1 - number]).unwrap_or(end);
                    self.add(end..end, closer(bracket));
                }
            }
        }
        end
    }

    /// Whether the missing bracket seems to have been typed before a closing quote, as in `"a)"`.
    fn is_inside_quote(&self, run: &Closers) -> bool {
        let Some(before) = self.region.text[..run.after].strip_suffix(b")\"") else { return false };
        let string = before.rsplit(|&byte| byte == b'"').next().unwrap_or_default();
        let count = |bracket| bytecount::count(string, bracket);
        run.written.is_empty() && count(b'(') <= count(b')') && !before.ends_with(b"\\")
    }

    /// Adds an edit, and joins it to the last if they touch and do the same.
    fn add(&mut self, range: Range<usize>, text: &str) {
        let joins = |last: &&mut Edit| {
            last.span.end == range.start
                && last.text.is_empty() == text.is_empty()
                && last.span.range().is_empty() == range.is_empty()
        };
        match self.form.edits.last_mut().filter(joins) {
            Some(last) => {
                (last.span.end, last.text) = (range.end, std::mem::take(&mut last.text) + text)
            }
            None => {
                self.form.edits.push(Edit::new(Span { start: range.start, end: range.end }, text))
            }
        }
    }

    /// The end of the next line, if that has nothing but the indentation of a tall list's bracket.
    fn blank_line(&self, from: usize, opener: Leaf) -> Option<usize> {
        const REACH: usize = 1000;
        let (text, opener) = (self.region.text, opener.start as usize);
        let line_end = |from: usize| {
            find_line_end(&text[from..text.len().min(from + REACH)]).map(|len| from + len)
        };
        let end = line_end(from)
            .filter(|&end| matches!(text[from..end].trim_ascii(), [] | [b';', ..]))?;
        let start = end + 1 + usize::from(text[end..].starts_with(b"\r\n"));
        let line = &text[start..line_end(start)?];
        let column = column_at(text, opener);
        let fits = self.is_stepped && line.trim_ascii().is_empty() && advance(0, line) == column;
        (fits && line_end(opener)? < from && (self.has_closing_lines || column > 0))
            .then_some(start + line.len())
    }

    fn end_item(&mut self, end: usize) {
        if self.open.is_empty() {
            self.wanted -= 1;
            if self.wanted == 0 {
                self.end_form(end);
            }
        }
    }

    fn end_form(&mut self, end: usize) {
        let mut form = std::mem::replace(&mut self.form, Repair::at(end));
        let unclosed =
            self.written.last().map(|opener| opener.start as usize..opener.start as usize + 1);
        form.error = form.error.or(unclosed.map(|opener| (ErrorKind::UnclosedList, opener)));
        (form.extent.end, form.depth, self.wanted) = (end, self.open.len(), 1);
        self.written.clear();
        let evidence = std::mem::take(&mut self.evidence);
        // Edits that only cancel out are never made in a form that reads clean.
        if form.edits.is_empty() || form.error.is_none() {
            return;
        }
        if form.doubt != Some(Doubt::StringEnd) && !form.keeps_other_tokens(self.region) {
            (form.edits, form.doubt) = (Vec::new(), Some(Doubt::TokensChange));
        }
        form.doubt = form.doubt.or(evidence.doubt(&form.edits));
        self.repairs.push(form);
    }
}

fn pair(bracket: Bracket) -> &'static str {
    match bracket {
        Bracket::Round => "()",
        Bracket::Square => "[]",
        Bracket::Curly => "{}",
    }
}
