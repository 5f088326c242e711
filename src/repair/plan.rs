//! Turns the search's decisions into edits, for each top-level form that has any.

use std::ops::Range;

use super::closers::{Change, changes};
use super::layout::Habit;
use super::outline::{Outline, Run, bracket, is_at_margin};
pub(crate) use super::search::Ending;
use super::search::{Decision, cheapest};
use crate::rewrite::keeps_tokens;
use crate::source::{advance, apply, column_at, find_line_end};
use crate::syntax::error::Doubt;
use crate::syntax::lossless::{self, Class, Items, Leaf, TOP};
use crate::syntax::tokens::lexeme::{Bracket, Prefix};
use crate::{Dialect, Edit, ErrorKind, Options, Span};

/// No more than this is looked at, since its outline takes several times its size.
const LARGEST_TEXT: usize = 64 << 20;

/// Changes that are no more than this many runs of brackets apart belong together.
const NEAR: usize = 30;

/// A text to repair, which starts at top level.
#[derive(Clone, Copy)]
pub(crate) struct Region<'a> {
    pub text: &'a [u8],
    pub start: usize,
    /// Where the form with the error seems to start. Those before it read clean.
    pub error_start: usize,
    pub ending: Ending,
    pub dialect: Dialect,
}

/// How to mend one top-level form.
pub(crate) struct Repair {
    /// From the end of the form before it to its own end.
    pub extent: Range<usize>,
    /// How many of its lists are still open there.
    pub depth: usize,
    /// The first error in it, as it is written.
    pub error: Option<(ErrorKind, Range<usize>)>,
    pub edits: Vec<Edit>,
    /// If there is one, the edits are only a guess.
    pub doubt: Option<Doubt>,
}

/// The repairs of a region's brackets, in order.
pub(crate) fn brackets(region: Region<'_>) -> Vec<Repair> {
    let (Region { text, start, .. }, mut leaves) = (region, Vec::new());
    if text.len() - start > LARGEST_TEXT {
        return Vec::new();
    }
    lossless::parse(text, start, Options::new().dialect(region.dialect), &mut leaves);
    let mut sound = sound_forms(text, &leaves);
    // A form that a stray bracket follows only seems to be sound.
    let suspect = sound.iter().position(|form| form.contains(&region.error_start));
    let error_start = suspect.map_or(region.error_start, |suspect| sound.remove(suspect).start);
    leaves.retain(|leaf| !leaf.is_trivia());
    let outline = Outline::new(text, &leaves);
    let is_stepped =
        region.dialect.language().habits.nesting != crate::language::habits::Nesting::Lisp;
    let habit = if is_stepped { Habit::Stepped } else { Habit::Aligned };
    let Some(decisions) = cheapest(&outline, &leaves, habit, error_start, region.ending) else {
        return Vec::new();
    };
    let (mut counts, mut doubts) =
        (vec![None; outline.runs.len()], vec![false; outline.runs.len()]);
    for decision in decisions {
        match decision {
            Decision::Closes { run, count } => counts[run] = Some(count),
            Decision::Doubt { run } => {
                doubts.get_mut(run).into_iter().for_each(|doubt| *doubt = true)
            }
        }
    }
    let runs_in = |form: &Range<usize>| {
        let before = |offset| outline.runs.partition_point(|run| run.after < offset);
        before(form.start)..before(form.end)
    };
    // Changes that cancel out are made only beside one that is needed, and never in a sound form.
    for group in sound.iter().map(runs_in) {
        drop_if_cancelling(&outline.runs[group.clone()], &mut counts[group]);
    }
    let changed: Vec<_> = (0..counts.len()).filter(|&run| counts[run].is_some()).collect();
    for near in changed.chunk_by(|a, b| b - a <= NEAR) {
        let group = near[0]..near[near.len() - 1] + 1;
        let (first, last) = (&outline.runs[group.start], &outline.runs[group.end - 1]);
        let between = &leaves[first.leaves.start..last.leaves.end];
        if !between.iter().any(|leaf| leaf.is_error) {
            drop_if_cancelling(&outline.runs[group.clone()], &mut counts[group]);
        }
    }

    let has_closing_lines = outline.runs.iter().any(|run| run.column.is_some());
    let mut planner = Planner {
        text,
        leaves: &leaves,
        habit,
        has_closing_lines,
        open: Vec::new(),
        written: Vec::new(),
        wanted: 1,
        form: Repair::at(start),
        repairs: Vec::new(),
    };
    let mut runs = outline.runs.iter().zip(counts).zip(doubts).peekable();
    let mut index = 0;
    while index < leaves.len() || runs.peek().is_some() {
        if let Some(((run, count), is_doubted)) =
            runs.next_if(|((run, _), _)| run.leaves.start == index)
        {
            planner.run(run, count, is_doubted);
            index = run.leaves.end;
        } else {
            planner.leaf(index);
            index += 1;
        }
    }
    planner.end_form(text.len());
    for repair in planner.repairs.iter_mut().filter(|it| !it.keeps_other_tokens(region)) {
        repair.doubt = Some(Doubt::TokensChange);
    }
    planner.repairs
}

/// The lists that start at the margin, and have no error.
fn sound_forms(text: &[u8], leaves: &[Leaf]) -> Vec<Range<usize>> {
    let tops = leaves
        .iter()
        .enumerate()
        .filter(|(_, leaf)| leaf.parent == TOP && is_at_margin(text, **leaf));
    let forms = tops.map(|(index, leaf)| &leaves[index..=leaf.last as usize]);
    let sound = forms.filter(|form| !form.iter().any(|leaf| leaf.is_error));
    sound.map(|form| form[0].start as usize..form[form.len() - 1].end as usize).collect()
}

fn drop_if_cancelling(runs: &[Run], counts: &mut [Option<usize>]) {
    let change =
        |(run, count): (&Run, &Option<usize>)| Some((*count)? as isize - run.leaves.len() as isize);
    if runs.iter().zip(&*counts).filter_map(change).sum::<isize>() == 0 {
        counts.fill(None);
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
        keeps_tokens(old, &new, |class| matches!(class, Class::Close(_)))
    }

    pub(super) fn at(start: usize) -> Self {
        Self { extent: start..start, depth: 0, error: None, edits: Vec::new(), doubt: None }
    }
}

struct Planner<'a> {
    text: &'a [u8],
    leaves: &'a [Leaf],
    habit: Habit,
    has_closing_lines: bool,
    /// The lists that are open after the repair, and those of this form that are as it is written.
    open: Vec<Leaf>,
    written: Vec<Leaf>,
    /// How many more top-level expressions make this form whole.
    wanted: usize,
    form: Repair,
    repairs: Vec<Repair>,
}

impl Planner<'_> {
    fn leaf(&mut self, index: usize) {
        let leaf = self.leaves[index];
        match leaf.class {
            Class::Open(..) => {
                self.open.push(leaf);
                self.written.push(leaf);
            }
            Class::Close(_) => {
                self.open.pop();
                self.close_as_written(leaf);
                self.end_item(leaf.end as usize);
            }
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

    fn run(&mut self, run: &Run, count: Option<usize>, is_doubted: bool) {
        let written = &self.leaves[run.leaves.clone()];
        written.iter().for_each(|&closer| self.close_as_written(closer));
        let closed =
            self.open.split_off(self.open.len().saturating_sub(count.unwrap_or(written.len())));
        let mut end = written.last().map_or(run.after, |last| last.end as usize);
        if is_doubted {
            self.form.doubt.get_or_insert(Doubt::SeveralWays);
        }
        if count.is_some() {
            let wanted: Vec<_> = closed.iter().rev().map(|&opener| bracket(opener)).collect();
            let changes = changes(
                &written.iter().map(|&closer| bracket(closer)).collect::<Vec<_>>(),
                &wanted,
            );
            let mut last_place = end;
            for (number, &change) in changes.iter().enumerate() {
                let (range, text) = match change {
                    Change::Delete(at) => (written[at].range(), ""),
                    Change::Swap(at, bracket) => (written[at].range(), closer(bracket)),
                    Change::InsertBefore(at, bracket) if at < written.len() => {
                        (written[at].start as usize..written[at].start as usize, closer(bracket))
                    }
                    Change::InsertBefore(_, bracket) => {
                        let opener = closed[changes.len() - 1 - number];
                        last_place = self.blank_line(last_place, opener).unwrap_or(last_place);
                        (last_place..last_place, closer(bracket))
                    }
                };
                self.add(range, text);
            }
            end = last_place;
            if run.is_in_unindented_code {
                self.form.doubt = Some(Doubt::NoIndentation);
            }
        }
        if !closed.is_empty() || count.is_some() {
            self.wanted = self.wanted.max(1);
            self.end_item(end);
        }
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
        let (text, opener) = (self.text, opener.start as usize);
        let line_end = |from: usize| {
            find_line_end(&text[from..text.len().min(from + REACH)]).map(|len| from + len)
        };
        let end = line_end(from)
            .filter(|&end| matches!(text[from..end].trim_ascii(), [] | [b';', ..]))?;
        let start = end + 1 + usize::from(text[end..].starts_with(b"\r\n"));
        let line = &text[start..line_end(start)?];
        let column = column_at(text, opener);
        let fits = self.habit == Habit::Stepped
            && line.trim_ascii().is_empty()
            && advance(0, line) == column;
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
        self.repairs.extend((!form.edits.is_empty()).then_some(form));
    }
}

fn closer(bracket: Bracket) -> &'static str {
    match bracket {
        Bracket::Round => ")",
        Bracket::Square => "]",
        Bracket::Curly => "}",
    }
}
