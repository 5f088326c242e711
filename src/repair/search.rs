//! A beam search for the cheapest reading of an outline.
//!
//! It takes each step once, and keeps only the few cheapest readings, so its time is linear. The
//! costs here and in the evidence were tuned with `benches/corpus`.

use super::closers::{Change, changes};
use super::indentation::Cost;
use super::outline::{Closers, Step, Token, bracket};
use super::reading::{Flaws, FormEdits, Note, Notes, Reading};
use super::shapes::Name;
use super::usage::Usage;
use super::{Ending, Region};
use crate::language::habits::Nesting;
use crate::language::shape::ItemKind;
use crate::layout::Conventions;
use crate::syntax::lossless::Class;
use crate::syntax::tokens::lexeme::{Bracket, Group, Prefix};

/// Nine real slips in ten are closing brackets at a line's end, so those cost least.
const AT_LINE_END: Cost = 3;
const INSIDE_LINE: Cost = 7;
const OPENER: Cost = 6;
/// A reading that costs this much more than the best is dropped, or is no rival.
const SPREAD: Cost = 24;
const RIVALRY: Cost = 8;
/// Past this depth or length of a run, we give up.
const DEEPEST: usize = 1000;
/// In an outline with more steps than this, only the ends of lines are tried, with a narrower beam.
const THOROUGH: usize = 40_000;

struct Search<'a, 'c> {
    region: Region<'a>,
    conventions: &'c Conventions,
    is_thorough: bool,
    /// The kinds of opening bracket that may be missing.
    openers: Vec<(Group, Bracket)>,
    /// The step of the latest token.
    latest_token: usize,
    beam: Vec<Reading<'c>>,
    next: Vec<Reading<'c>>,
}

/// A token, with what is known of it and of its neighbours.
struct Place {
    token: Token,
    name: Name,
    /// If it opens a list, what that starts with.
    head: Option<(ItemKind, Name)>,
    /// Whether it starts a line, and the next line starts in the same column.
    is_level: bool,
    /// Whether it is just before a closing bracket.
    is_last: bool,
}

/// The notes of the cheapest reading. `None` if there is no reading.
pub(super) fn cheapest(
    region: Region<'_>,
    steps: &[Step],
    conventions: &Conventions,
    usage: &Usage<'_>,
) -> Option<Notes> {
    let is_thorough = steps.len() <= THOROUGH;
    let openers = if is_thorough { openers(region, steps) } else { Vec::new() };
    let (beam, next) = (vec![Reading::default()], Vec::new());
    let mut search =
        Search { region, conventions, is_thorough, openers, latest_token: 0, beam, next };
    let name = |token: Token| {
        let word = &region.text[token.leaf.range()];
        Name::of(token, word, usage, conventions, region.dialect.calls())
    };
    let tokens = |from: usize| steps[from..].iter().filter_map(Step::token);
    for (index, step) in steps.iter().enumerate() {
        search.latest_token = step.token().map_or(search.latest_token, |_| index);
        match *step {
            Step::Token(token) => {
                let after = || tokens(index + 1);
                let head = after().next().filter(|_| token.leaf.opens()).map(|first| {
                    let word = after().take(2).find(|it| !it.leaf.opens());
                    (first.kind, name(word.unwrap_or(first)))
                });
                let below = || after().take(50).find(|next| next.starts_line);
                let is_level =
                    token.starts_line && below().is_some_and(|it| it.column == token.column);
                let is_last = match steps.get(index + 1) {
                    Some(Step::Closers(run)) => !run.written.is_empty(),
                    _ => false,
                };
                search.token(index, Place { token, name: name(token), head, is_level, is_last });
            }
            Step::Sound(token, _) => search.sound(token),
            Step::Closers(ref run) => search.closers(index, run),
        }
    }
    search.finish()
}

/// The openers for the closing brackets that an outline has.
fn openers(region: Region<'_>, steps: &[Step]) -> Vec<(Group, Bracket)> {
    let tokens = region.dialect.language().tokens;
    let is_written = |wanted| {
        let has = |run: &Closers| run.written.iter().any(|&closer| bracket(closer) == wanted);
        steps.iter().any(|step| matches!(step, Step::Closers(run) if has(run)))
    };
    let all = [
        (Some(Group::List), Bracket::Round),
        (tokens.map_or(Some(Group::List), |tokens| tokens.square), Bracket::Square),
        (tokens.and_then(|tokens| tokens.curly), Bracket::Curly),
    ];
    all.into_iter()
        .filter(|it| is_written(it.1))
        .filter_map(|(group, it)| Some((group?, it)))
        .collect()
}

impl<'c> Search<'_, 'c> {
    fn sound(&mut self, token: Token) {
        for reading in &mut self.beam {
            reading.start_token(token);
            reading.item(token, b"(", Name::default());
        }
        self.prune();
    }

    fn token(&mut self, step: usize, place: Place) {
        let Place { token, name, head, is_level, is_last } = place;
        let (text, conventions) = (self.region.text, self.conventions);
        let (word, start) = (&text[token.leaf.range()], token.leaf.start as usize);
        let is_set =
            token.before == Some(Class::Prefix(Prefix::Tag)) && text[..start].ends_with(b"#");
        let may_edit = self.is_thorough && start >= self.region.error_start;
        let may_be_variable = conventions.nesting == Nesting::Lisp && name.as_argument() == 0;
        // Inserting or deleting either of two like brackets gives the same text, so the first is
        // tried.
        let follows = |wanted| matches!(token.before, Some(Class::Open(_, own)) if own == wanted);
        for mut reading in std::mem::take(&mut self.beam) {
            if reading.deleted.is_none() {
                reading.start_token(token);
            }
            let token = reading.without_deleted(token);
            let may_edit = may_edit && reading.form_edits == FormEdits::None;
            let take = |reading: &mut Reading<'c>, token| {
                reading.item(token, word, name);
                reading.open(conventions, 2 * step, token, is_set);
            };
            for &(group, bracket) in self.openers.iter().filter(|it| may_edit && !follows(it.1)) {
                let (mut branch, [opener, token]) =
                    (reading.clone(), token.after_opener(group, bracket));
                // A space may have taken the bracket's place, so that the line has not moved.
                branch.skew -= isize::from(is_level && token.column > 0 && group != Group::List);
                branch.item(opener, b"(", Name::default());
                branch.open(conventions, 2 * step + 1, opener, is_set);
                let fitness = match group {
                    Group::List => {
                        fitness(token.kind, head.map_or(name, |head| head.1), branch.is_in_call())
                    }
                    _ => 0,
                };
                // Any list's last item could be made a call, and few were meant as one.
                let fitness =
                    if is_last && !name.is_called_alone() { fitness.min(-2) } else { fitness };
                // A variable may be named after a procedure, so inside a line a name alone is not
                // enough.
                let least = if may_be_variable && !token.starts_line { AT_LINE_END + 1 } else { 0 };
                branch.edit(
                    step,
                    Note::InsertsOpener(bracket),
                    opener_cost(-fitness).max(least),
                    FormEdits::Sole,
                );
                branch.skew += 1;
                take(&mut branch, token);
                self.next.push(branch);
            }
            let may_delete = may_edit && word.len() == 1 && !follows(bracket(token.leaf));
            let deleting = head.filter(|_| may_delete).map(|head| (head, reading.clone()));
            take(&mut reading, token);
            if let Some(((kind, name), mut branch)) = deleting {
                // A bracket is doubled far more often than one is typed where none belongs.
                let fitness = fitness(kind, name, reading.is_in_call())
                    + 4 * i32::from(kind != ItemKind::List);
                branch.edit(step, Note::DeletesOpener, opener_cost(fitness), FormEdits::Sole);
                (branch.skew, branch.deleted) =
                    (branch.skew - 1, Some((token.starts_line, token.before)));
                self.next.push(branch);
            }
            self.next.extend((reading.depth < DEEPEST).then_some(reading));
        }
        std::mem::swap(&mut self.beam, &mut self.next);
        self.prune();
    }

    fn closers(&mut self, step: usize, run: &Closers) {
        if run.written.is_empty() && !run.ends_line && !self.is_thorough {
            return;
        }
        let written: Vec<_> = run.written.iter().map(|&closer| bracket(closer)).collect();
        for reading in std::mem::take(&mut self.beam) {
            self.branch(reading, step, run, &written);
        }
        std::mem::swap(&mut self.beam, &mut self.next);
        merge(&mut self.beam, Reading::key);
        if !run.ends_line {
            self.prune();
        }
    }

    /// Adds a reading for each number of lists that a run may have been meant to close.
    fn branch(
        &mut self,
        mut reading: Reading<'c>,
        step: usize,
        run: &Closers,
        written: &[Bracket],
    ) {
        let (depth, may_insert) = (reading.depth, run.after >= self.region.error_start);
        let (most, is_stray) =
            (if run.ends_line && self.is_thorough { 4 } else { 1 }, written.len() > depth);
        let (mut wanted, mut flaws) = (Vec::new(), Vec::<Flaws>::new());
        let (mut first_cost, mut line_cost) = (None, None);
        let (form_edits, is_empty) =
            (reading.form_edits, reading.is_empty_list() && written.is_empty());
        let is_mismatched = !reading.brackets().zip(written).all(|(open, &closer)| open == closer);
        let last = if run.ends_line { depth } else { depth.min(written.len() + 1) };
        for count in 0..=last {
            let is_near = count.abs_diff(written.len()) <= most || count == depth;
            let price = is_near.then(|| price(written, &wanted));
            // A run that cannot stand as it is written is as likely a slip as one at a line's end.
            let is_usual = run.ends_line || is_stray || is_mismatched;
            let is_tried = |&price: &Cost| match form_edits {
                _ if price == 0 => true,
                _ if count > written.len() && !may_insert => false,
                FormEdits::Sole => false,
                _ => is_usual || (form_edits == FormEdits::None && self.is_thorough && !is_empty),
            };
            if let Some(price) = price.filter(is_tried) {
                let mut branch = reading.clone();
                if run.column.is_some() {
                    // A line of closing brackets is seldom meant to have more, or to have none.
                    branch.cost +=
                        line_cost.unwrap_or(AT_LINE_END) + Cost::from(count > written.len());
                }
                if price > 0 {
                    let inside = (INSIDE_LINE - AT_LINE_END) * Cost::from(!run.ends_line)
                        + 2 * Cost::from(!is_usual && count == 0);
                    let sort = if is_usual { FormEdits::Usual } else { FormEdits::Sole };
                    branch.edit(step, Note::Closes(count), price + inside, sort);
                    branch.edited_after = Some(self.latest_token);
                    branch.skew += count as isize - written.len() as isize;
                }
                // A list counts as edited if this run is, since it may be the one that was left
                // open.
                let edited = || {
                    flaws.iter().enumerate().filter(|(index, it)| {
                        it.is_edited || (price > 0 && index + 2 > written.len().min(count))
                    })
                };
                let noted = [
                    (edited().any(|(_, it)| it.is_misshapen), Note::Misshapen),
                    (edited().any(|(_, it)| it.is_untidy), Note::Untidy),
                ];
                noted
                    .into_iter()
                    .filter(|it| it.0)
                    .for_each(|(_, note)| branch.note(branch.latest_edit, note));
                self.next.push(branch);
            }
            if count < last {
                wanted.extend(reading.brackets().next());
                // The line may be lined up with the first list that it closes, or with the last.
                let own = run.column.and_then(|column| reading.closing_line(column));
                first_cost = first_cost.or(own);
                line_cost = own.zip(first_cost).map(|(own, first)| first.min(own + 1));
                flaws.push(reading.close());
            }
        }
    }

    fn prune(&mut self) {
        self.beam.sort_by_key(|reading| reading.cost);
        let most = self.beam.first().map_or(0, |best| best.cost + SPREAD);
        let width = if self.is_thorough { 48 } else { 4 };
        self.beam.truncate(width.min(self.beam.partition_point(|reading| reading.cost <= most)));
    }

    fn finish(mut self) -> Option<Notes> {
        match self.region.ending {
            Ending::Input => self.beam.retain(|reading| reading.depth == 0),
            Ending::NextForm => self.beam.iter_mut().for_each(Reading::meet_margin),
            Ending::Unknown => {}
        }
        merge(&mut self.beam, |_| 0);
        Some(self.beam.first()?.notes.clone())
    }
}

/// How well an item suits the head of a list.
fn fitness(kind: ItemKind, name: Name, is_call: bool) -> i32 {
    match kind {
        ItemKind::Name if is_call => name.headiness(),
        ItemKind::Name => name.headiness().clamp(0, 3),
        // For a list, the name is the one at its own head.
        ItemKind::List if is_call => -2 - name.headiness().clamp(0, 5),
        ItemKind::List => -1,
        ItemKind::Literal | ItemKind::Vector if is_call => -2,
        _ => 0,
    }
}

/// The cost of editing an opening bracket, where the items speak this much against the edit.
fn opener_cost(against: i32) -> Cost {
    OPENER.saturating_add_signed(against)
}

/// Keeps the cheapest of the readings that have one key, and notes if another is nearly as cheap.
fn merge<'c>(beam: &mut Vec<Reading<'c>>, key: impl Fn(&Reading<'c>) -> u64) {
    beam.sort_by_cached_key(|reading| (key(reading), reading.cost, reading.edits));
    beam.dedup_by(|other, best| {
        let (is_same, lead) = (key(other) == key(best), other.cost.wrapping_sub(best.cost));
        // A bracket at the end of one line is as good as one at the start of the next.
        let is_same_text = other.edited_after.is_some()
            && other.edited_after == best.edited_after
            && other.edits == best.edits;
        // More edits, which only cancel out, are no rival, and nor is what the language forbids.
        let is_rival = other.edits <= best.edits && other.misshapen <= best.misshapen;
        if is_same && lead < RIVALRY && is_rival && !is_same_text {
            best.note(best.latest_edit, Note::Rival(lead));
        }
        is_same
    });
}

/// The cost of the changes to a run at a line's end.
fn price(written: &[Bracket], wanted: &[Bracket]) -> Cost {
    if written == wanted {
        return 0;
    } else if written.len() > DEEPEST {
        return AT_LINE_END * written.len().abs_diff(wanted.len()).clamp(1, DEEPEST) as Cost;
    }
    let changes = changes(written, wanted);
    let inserts =
        changes.iter().filter(|change| matches!(change, Change::InsertBefore(..))).count();
    // Leaving off several brackets at once is hardly more than one slip.
    let more = inserts.saturating_sub(1) as Cost;
    AT_LINE_END * (changes.len() as Cost - more) + more.min(AT_LINE_END)
}
