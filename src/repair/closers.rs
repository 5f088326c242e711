//! The fewest edits that turn one run of closing brackets into another.

use crate::syntax::tokens::lexeme::Bracket;

/// Each number is an index into the run as it is written.
#[derive(Clone, Copy)]
pub(super) enum Change {
    InsertBefore(usize, Bracket),
    Delete(usize),
    Swap(usize, Bracket),
}

/// Whether all of `part` is in `whole`, in order.
fn is_within(part: &[Bracket], whole: &[Bracket]) -> bool {
    let mut whole = whole.iter();
    part.iter().all(|bracket| whole.any(|other| other == bracket))
}

/// Changes come as late in the run as they can. A bracket is swapped only if inserting or deleting
/// alone would not do.
pub(super) fn changes(written: &[Bracket], wanted: &[Bracket]) -> Vec<Change> {
    let (mut changes, mut at, mut done) = (Vec::new(), 0, 0);
    while at < written.len() || done < wanted.len() {
        let (have, need) = (&written[at..], &wanted[done..]);
        match (have.first(), need.first()) {
            (Some(a), Some(b)) if a == b => (at, done) = (at + 1, done + 1),
            (_, Some(&bracket)) if have.len() < need.len() && is_within(have, &need[1..]) => {
                changes.push(Change::InsertBefore(at, bracket));
                done += 1;
            }
            (Some(_), Some(&bracket)) if !is_within(need, &have[1..]) => {
                changes.push(Change::Swap(at, bracket));
                (at, done) = (at + 1, done + 1);
            }
            _ => {
                changes.push(Change::Delete(at));
                at += 1;
            }
        }
    }
    changes
}
