//! Turns the search's mends into edits of the text, for each top-level form that has any.

use std::ops::Range;

use super::closers::{Change, changes};
use super::mend::{Action, Mend};
use super::outline::{Closers, Step, Token, bracket};
use super::{Region, Repair, harm};
use crate::language::habits::Nesting;
use crate::layout::Conventions;
use crate::source::{advance, column_at, find_line_end};
use crate::syntax::error::Doubt;
use crate::syntax::lossless::Leaf;
use crate::syntax::tokens::lexeme::{Bracket, Group, Lexeme, Prefix};
use crate::{Edit, ErrorKind, Span};

/// A top-level form, as it is once it has been mended.
pub(super) struct Form {
    pub steps: Range<usize>,
    /// Where the form before it ends in the text.
    pub start: usize,
    pub repair: Repair,
}

impl Form {
    fn at(step: usize, start: usize) -> Self {
        Self { steps: step..step, start, repair: Repair::at(start) }
    }

    /// Edits that only cancel out are never made in a form that reads clean.
    pub fn is_broken(&self) -> bool {
        !self.repair.edits.is_empty() && self.repair.error.is_some()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Planner<'a> {
    region: Region<'a>,
    is_stepped: bool,
    has_closing_lines: bool,
}

impl<'a> Planner<'a> {
    pub fn new(region: Region<'a>, steps: &[Step], conventions: &Conventions) -> Self {
        let is_closing_line =
            |step| matches!(step, &Step::Closers(Closers { column: Some(_), .. }));
        Self {
            region,
            is_stepped: conventions.nesting != Nesting::Lisp,
            has_closing_lines: steps.iter().any(is_closing_line),
        }
    }

    /// All the forms of some steps, which follow an offset in the text.
    pub fn forms(self, steps: &[Step], start: usize, mends: &[Mend]) -> Vec<Form> {
        let mut plan = Plan {
            planner: self,
            open: Vec::new(),
            written: Vec::new(),
            wanted: 1,
            form: Form::at(0, start),
            forms: Vec::new(),
        };
        let mut mends = mends.iter().peekable();
        for (index, step) in steps.iter().enumerate() {
            let action = mends.next_if(|mend| mend.step == index).map(|mend| mend.action);
            plan.form.steps.end = index + 1;
            match *step {
                Step::Token(token) => plan.token(token, action),
                Step::Sound(token, end) => plan.sound(token, end),
                Step::Closers(ref run) => plan.closers(run, action),
            }
        }
        plan.end_form(self.region.text.len());
        plan.forms
    }

    /// The repairs of those that are broken.
    pub fn repairs(self, steps: &[Step], start: usize, mends: &[Mend]) -> Vec<Repair> {
        let broken = self.forms(steps, start, mends).into_iter().filter(Form::is_broken);
        broken.map(|form| harm::withdraw_if_harmful(form.repair, self.region)).collect()
    }
}

struct Plan<'a> {
    planner: Planner<'a>,
    /// The lists that are open after the repair, and those of this form that are as it is written.
    open: Vec<Leaf>,
    written: Vec<Leaf>,
    /// How many more top-level expressions make this form whole.
    wanted: usize,
    form: Form,
    forms: Vec<Form>,
}

impl Plan<'_> {
    fn sound(&mut self, first: Token, end: usize) {
        // Some sound forms before this one may have been left out of the outline.
        if self.open.is_empty() && self.form.repair.edits.is_empty() {
            self.form.repair.extent.start = first.leaf.start as usize;
        }
        self.end_item(end);
    }

    fn token(&mut self, Token { leaf, .. }: Token, action: Option<Action>) {
        self.written.extend(leaf.opens().then_some(leaf));
        match action {
            Some(Action::DeletesOpener) => return self.add(leaf.range(), ""),
            Some(Action::InsertsOpener(bracket)) => self.insert_opener(bracket, leaf),
            _ => {}
        }
        match leaf.lexeme {
            Lexeme::Open(..) => self.open.push(leaf),
            Lexeme::DatumComment | Lexeme::Prefix(Prefix::Conditional) => {
                self.wanted += usize::from(self.open.is_empty())
            }
            Lexeme::Prefix(_) => {}
            _ => self.end_item(leaf.end as usize),
        }
    }

    fn insert_opener(&mut self, bracket: Bracket, before: Leaf) {
        let start = before.start as usize;
        self.add(start..start, &pair(bracket)[..1]);
        self.open.push(Leaf { lexeme: Lexeme::Open(Group::List, bracket), ..before });
    }

    fn close_as_written(&mut self, closer: Leaf) {
        let kind = match self.written.pop() {
            Some(opener) if bracket(opener) == bracket(closer) => return,
            Some(_) => ErrorKind::MismatchedBracket,
            None => ErrorKind::ExpectedExpression,
        };
        self.form.repair.error.get_or_insert((kind, closer.range()));
    }

    fn closers(&mut self, run: &Closers, action: Option<Action>) {
        if let (Some(Action::InsertsOpener(bracket)), Some(&first)) = (action, run.written.first())
        {
            self.insert_opener(bracket, first);
            return self.closers(run, None);
        }
        run.written.iter().for_each(|&closer| self.close_as_written(closer));
        let count = match action {
            Some(Action::Closes(count)) => count,
            _ => run.written.len(),
        };
        let closed = self.open.split_off(self.open.len().saturating_sub(count));
        let mut end = run.written.last().map_or(run.after, |last| last.end as usize);
        if action.is_some() {
            end = self.change_closers(run, &closed, end);
        }
        if !closed.is_empty() || action.is_some() {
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
                    self.form.repair.doubt = Some(Doubt::StringEnd);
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
        let Some(before) = self.planner.region.text[..run.after].strip_suffix(b")\"") else {
            return false;
        };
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
        let edits = &mut self.form.repair.edits;
        match edits.last_mut().filter(joins) {
            Some(last) => {
                (last.span.end, last.text) = (range.end, std::mem::take(&mut last.text) + text)
            }
            None => edits.push(Edit::new(Span { start: range.start, end: range.end }, text)),
        }
    }

    /// The end of the next line, if that has nothing but the indentation of a tall list's bracket.
    fn blank_line(&self, from: usize, opener: Leaf) -> Option<usize> {
        const REACH: usize = 1000;
        let (text, opener) = (self.planner.region.text, opener.start as usize);
        let line_end = |from: usize| {
            find_line_end(&text[from..text.len().min(from + REACH)]).map(|len| from + len)
        };
        let end = line_end(from)
            .filter(|&end| matches!(text[from..end].trim_ascii(), [] | [b';', ..]))?;
        let start = end + 1 + usize::from(text[end..].starts_with(b"\r\n"));
        let line = &text[start..line_end(start)?];
        let column = column_at(text, opener);
        let fits =
            self.planner.is_stepped && line.trim_ascii().is_empty() && advance(0, line) == column;
        (fits && line_end(opener)? < from && (self.planner.has_closing_lines || column > 0))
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
        let next = Form::at(self.form.steps.end, end);
        let mut form = std::mem::replace(&mut self.form, next);
        if let Some(opener) = self.written.last() {
            let bracket = opener.start as usize..opener.start as usize + 1;
            form.repair.error.get_or_insert((ErrorKind::UnclosedList, bracket));
        }
        form.repair.extent.end = end;
        form.repair.depth = self.open.len();
        self.forms.push(form);
        self.written.clear();
        self.wanted = 1;
    }
}

fn pair(bracket: Bracket) -> &'static str {
    match bracket {
        Bracket::Round => "()",
        Bracket::Square => "[]",
        Bracket::Curly => "{}",
    }
}
