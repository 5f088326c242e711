//! Compares a template with its pattern, once, to say how every match is to be rewritten.
//!
//! Where the two agree, the source's own tokens and gaps are kept. Where an item changes places,
//! the comments that belong to it go with it.

use std::cmp::Ordering;

use super::example::{Example, Part, Shape};
use crate::syntax::lossless::Run;
use crate::syntax::tokens::lexeme::{Lexeme, Prefix};

/// One step in writing what takes a match's place. An *old* number is that of a part of the
/// pattern, and stands for what it matched.
pub(super) enum Step {
    /// An old atom, opening bracket or prefix.
    Start(usize),
    /// The closing bracket of an old list.
    Close(usize),
    /// What an old hole matched, where it was.
    InPlace(usize),
    /// What a name matched, in another place.
    Moved(usize),
    /// A leaf of the template.
    New(usize),
    /// A qualified name of the template, by its number, with its holes filled.
    Qualified(usize),
    /// The template's comments among these leaves, with the gaps around them.
    NewGap(Run),
    /// The source's comments and gaps before an old part, and the template's for the same place.
    GapBefore(usize, Run),
    /// The same, before the end of an old list.
    GapAtEnd(usize, Run),
    /// An old part that has no successor. The comments before it stay.
    Dropped(usize),
    /// The comments above an old part that moves here, and the one after it.
    Above(usize),
    Remark(usize),
    /// The metadata of an old part, and the end of what it is for.
    Metadata(usize),
    EndOfMetadata(usize),
    EndOfPrefix,
}

pub(super) fn script(pattern: &Example, template: &Example) -> Vec<Step> {
    let root = &pattern.parts[0];
    let mut author = Author::new(pattern, template);
    if let [only] = &template.parts[..] {
        author.settle(only, root);
    }
    let mut done = 0;
    for part in &template.parts {
        author.steps.push(Step::NewGap(done..part.leaves.start));
        author.part(part, Some(root).filter(|_| template.parts.len() == 1));
        done = part.leaves.end;
    }
    author.steps.push(Step::NewGap(done..template.leaves.len()));
    author.steps
}

/// The atoms of a template that an atom of its pattern becomes: those that are the same, or else
/// the one in its place.
pub(super) fn successors_of<'a>(
    old: &Part,
    pattern: &'a Example,
    template: &'a Example,
) -> Vec<&'a Part> {
    let author = Author::new(pattern, template);
    let mut same = template.all_parts();
    same.retain(|new| author.agree(new, old));
    if !same.is_empty() {
        return same;
    }
    let mut pairs = author.pair(&template.parts, &pattern.parts);
    while let Some(pair) = pairs.pop() {
        match pair {
            [Some(new), Some(was)] if was.number == old.number => {
                return Vec::from_iter(matches!(new.shape, Shape::Token(_)).then_some(new));
            }
            [Some(new), Some(was)] => pairs.extend(author.pair(new.inner(), was.inner())),
            _ => {}
        }
    }
    Vec::new()
}

struct Author<'a> {
    pattern: &'a Example,
    template: &'a Example,
    steps: Vec<Step>,
    /// The old parts that leave their places, and have yet to be given a new one.
    movers: Vec<&'a Part>,
    /// The old parts whose metadata no new part has yet.
    donors: Vec<&'a Part>,
}

impl<'a> Author<'a> {
    fn new(pattern: &'a Example, template: &'a Example) -> Self {
        let inner = pattern.all_parts().split_off(1);
        Self { pattern, template, steps: Vec::new(), movers: inner.clone(), donors: inner }
    }

    /// Whether a new part and an old one are the same hole, or start with the same token.
    fn agree(&self, new: &Part, old: &Part) -> bool {
        let is_same_token = self.template.token(new) == self.pattern.token(old);
        match (&new.shape, &old.shape) {
            (Shape::Hole { name: a, .. }, Shape::Hole { name: b, .. }) => a == b,
            // The `#` of `#{` is not that of `#(`.
            (Shape::Group(Lexeme::Prefix(Prefix::Tag), a), Shape::Group(_, b)) => {
                is_same_token && a.iter().zip(b).all(|(a, b)| self.agree(a, b))
            }
            (Shape::Token(_), Shape::Token(_)) | (Shape::Group(..), Shape::Group(..)) => {
                is_same_token
            }
            (Shape::Qualified(_), Shape::Qualified(_)) => {
                is_same_token && new.names() == old.names()
            }
            _ => false,
        }
    }

    fn are_equal(&self, new: &Part, old: &Part) -> bool {
        let (a, b) = (new.inner(), old.inner());
        self.agree(new, old)
            && a.len() == b.len()
            && a.iter().zip(b).all(|(a, b)| self.are_equal(a, b))
    }

    /// Pairs the items of two lists. Where one is longer, an item that the other lacks is alone.
    fn pair(&self, mut new: &'a [Part], mut old: &'a [Part]) -> Vec<[Option<&'a Part>; 2]> {
        let mut pairs = Vec::new();
        while !new.is_empty() || !old.is_empty() {
            let is_pair = new.first().zip(old.first()).is_some_and(|(a, b)| {
                let has_later_twin = match new.len().cmp(&old.len()) {
                    Ordering::Greater => new[1..].iter().any(|later| self.agree(later, b)),
                    Ordering::Less => old[1..].iter().any(|later| self.agree(a, later)),
                    Ordering::Equal => false,
                };
                self.agree(a, b) || !has_later_twin
            });
            let takes = [is_pair || new.len() > old.len(), is_pair || old.len() > new.len()];
            let take =
                |parts: &mut &'a [Part], takes: bool| takes.then(|| parts.split_off_first())?;
            pairs.push([take(&mut new, takes[0]), take(&mut old, takes[1])]);
        }
        pairs
    }

    /// Strikes off the movers that stay where they are, perhaps inside something new.
    fn settle(&mut self, new: &'a Part, old: &'a Part) {
        if new.descendants().iter().any(|part| self.are_equal(part, old)) {
            self.movers.retain(|mover| mover.number != old.number);
        }
        if self.agree(new, old) {
            for pair in self.pair(new.inner(), old.inner()) {
                if let [Some(new), Some(old)] = pair {
                    self.settle(new, old);
                }
            }
        }
    }

    /// Writes a part of the template, which may take the place of an old one.
    fn part(&mut self, new: &'a Part, old: Option<&'a Part>) {
        let stays = old.is_some_and(|old| self.are_equal(new, old));
        let mover = self.movers.iter().position(|mover| !stays && self.are_equal(new, mover));
        let mover = mover.map(|index| self.movers.remove(index).number);
        let donor = self.donor_of_metadata(new, old);
        self.steps.extend(mover.map(Step::Above));
        self.steps.extend(donor.map(Step::Metadata));
        match (&new.shape, old.filter(|old| self.agree(new, old))) {
            (Shape::Hole { .. }, Some(old)) => self.steps.push(Step::InPlace(old.number)),
            (Shape::Hole { name, .. }, None) => self.steps.push(Step::Moved(*name)),
            (Shape::Token(_) | Shape::Qualified(_), Some(old)) => {
                self.steps.push(Step::Start(old.number))
            }
            (Shape::Token(_), None) => self.steps.push(Step::New(new.leaves.start)),
            (Shape::Qualified(_), None) => self.steps.push(Step::Qualified(new.number)),
            (Shape::Group(lexeme, _), old) => self.group(*lexeme, new, old),
        }
        self.steps.extend(donor.map(Step::EndOfMetadata));
        self.steps.extend(mover.map(Step::Remark));
    }

    /// The old part whose metadata a new one gets: the same part, wherever it was, or else the one
    /// that it is a changed form of. What a hole matched has its metadata already.
    fn donor_of_metadata(&mut self, new: &Part, old: Option<&'a Part>) -> Option<usize> {
        if matches!(new.shape, Shape::Hole { .. }) {
            return None;
        }
        let is_same = |old: &&Part| self.are_equal(new, old);
        let is_changed = |old: &&Part| {
            (self.agree(new, old) || (new.is_atom() && old.is_atom()))
                && !self.template.all_parts().iter().any(|other| self.are_equal(other, old))
        };
        let donor = old
            .filter(is_same)
            .or_else(|| self.donors.iter().copied().find(is_same))
            .or_else(|| old.filter(is_changed))?;
        let index = self.donors.iter().position(|it| it.number == donor.number)?;
        Some(self.donors.remove(index).number)
    }

    fn group(&mut self, lexeme: Lexeme, new: &'a Part, old: Option<&'a Part>) {
        let Run { start, end } = new.leaves;
        self.steps.push(old.map_or(Step::New(start), |old| Step::Start(old.number)));
        let mut done = start + 1;
        for pair in self.pair(new.inner(), old.map_or(&[], Part::inner)) {
            let [Some(item), was] = pair else {
                self.steps.extend(pair[1].map(|dropped| Step::Dropped(dropped.number)));
                continue;
            };
            let gap = std::mem::replace(&mut done, item.leaves.end)..item.leaves.start;
            self.steps.push(match was {
                Some(was) => Step::GapBefore(was.number, gap),
                None => Step::NewGap(gap),
            });
            self.part(item, was);
        }
        self.steps.extend(match old {
            _ if lexeme.is_prefix() => vec![Step::EndOfPrefix],
            Some(old) => vec![Step::GapAtEnd(old.number, done..end - 1), Step::Close(old.number)],
            None => vec![Step::NewGap(done..end - 1), Step::New(end - 1)],
        });
    }
}
