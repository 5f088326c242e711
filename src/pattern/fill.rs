//! Follows a [script](super::script) for one match, and says what is intended in its place.

use super::example::Example;
use super::matcher::Found;
use super::script::Step;
use crate::rewrite::Part;
use crate::source::find_line_end;
use crate::syntax::lossless::{Class, Items, Run};

pub(super) fn fill<'a>(
    source: Items<'a>,
    template: &'a Example,
    script: &[Step],
    found: &Found,
) -> Vec<Part<'a>> {
    let mut filler = Filler { source, template, found, carried: Vec::new(), parts: Vec::new() };
    let mut movers: Vec<_> = script.iter().filter_map(Step::mover).collect();
    // An outer part has the first claim to a comment.
    movers.sort_unstable();
    movers.into_iter().for_each(|mover| filler.claim_comments(mover));
    script.iter().for_each(|step| filler.follow(step));
    filler.parts
}

impl Step {
    fn mover(&self) -> Option<usize> {
        if let Self::Above(old) = *self { Some(old) } else { None }
    }
}

/// The comments that go with a part of the pattern.
struct Carried {
    old: usize,
    above: Run,
    remark: Option<usize>,
}

struct Filler<'a, 'f> {
    source: Items<'a>,
    template: &'a Example,
    found: &'f Found,
    carried: Vec<Carried>,
    parts: Vec<Part<'a>>,
}

impl<'a> Filler<'a, '_> {
    fn is_carried(&self, leaf: usize) -> bool {
        self.carried.iter().any(|it| it.above.contains(&leaf) || it.remark == Some(leaf))
    }

    fn claim_comments(&mut self, old: usize) {
        let (source, run) = (self.source, self.found.parts[old].clone());
        let Some(last) = source.each(run.clone()).last() else { return };
        // After an item that has its line to itself, the comment may follow closing brackets.
        let has_own_line =
            source.starts_line(last) && (last + 1..run.end).all(|index| !source.starts_line(index));
        let is_passed = |&index: &usize| {
            has_own_line && source.leaves[index].closes() && !source.starts_line(index)
        };
        let closers = (run.end..source.leaves.len()).take_while(is_passed).count();
        let remark = source.remark_at(run.end + closers).filter(|&it| !self.is_carried(it));
        let above = source.comments_above(run.start);
        if !above.is_empty() || remark.is_some() {
            self.carried.push(Carried { old, above, remark });
        }
    }

    fn follow(&mut self, step: &Step) {
        let matched = |old: usize| self.found.parts[old].clone();
        let carried = |old: usize| self.carried.iter().find(|carried| carried.old == old);
        match *step {
            Step::Start(old) => self.parts.push(Part::Leaf(matched(old).start)),
            Step::Close(old) => self.parts.push(Part::Leaf(matched(old).end - 1)),
            Step::InPlace(old) => self.parts.push(Part::Kept(matched(old))),
            Step::Moved(name) => self.parts.push(Part::Moved(self.found.captures[name].clone())),
            Step::New(leaf) => self.parts.push(self.new_token(leaf)),
            Step::NewGap(ref comments) => self.new_gap(comments.clone()),
            Step::GapBefore(old, ref new) if matched(old).is_empty() => self.new_gap(new.clone()),
            Step::GapBefore(old, ref new) => self.gap_before(matched(old).start, new.clone()),
            Step::GapAtEnd(old, ref new) => self.gap_before(matched(old).end - 1, new.clone()),
            Step::CommentsBefore(old) if !matched(old).is_empty() => {
                let comments = self.comments_before(matched(old).start);
                if comments.clone().any(|comment| !self.is_carried(comment)) {
                    self.old_gap(comments);
                }
            }
            Step::CommentsBefore(_) => {}
            Step::Above(old) => {
                let above = carried(old).map_or(0..0, |carried| carried.above.clone());
                self.parts.extend(above.map(Part::Above));
            }
            Step::Remark(old) => {
                let remark = carried(old).and_then(|carried| carried.remark);
                self.parts.extend(remark.map(Part::Remark));
            }
            Step::EndOfPrefix => self.parts.push(Part::EndOfPrefix),
        }
    }

    fn new_token(&self, leaf: usize) -> Part<'a> {
        Part::New(self.template.leaves[leaf].class, self.template.spelling(leaf))
    }

    /// The template's gaps and comments. White space at its two ends is no part of it.
    fn new_gap(&mut self, comments: Run) {
        let template = self.template.items();
        let parts = Part::all_in(template, comments.clone());
        let is_gap = |part: Option<&Part<'_>>| matches!(part, Some(Part::NewGap(_)));
        let first = usize::from(comments.start == 0 && is_gap(parts.first()));
        let last = usize::from(comments.end == template.leaves.len() && is_gap(parts.last()));
        self.parts.extend(parts.get(first..parts.len() - last).unwrap_or_default().iter().cloned());
    }

    /// The comments between a leaf and the item or bracket before it.
    fn comments_before(&self, leaf: usize) -> Run {
        let (leaves, mut start) = (self.source.leaves, leaf);
        let list = leaves[leaf].parent as usize;
        while start - 1 != list {
            let mut sibling = start - 1;
            while leaves[sibling].parent as usize != list {
                sibling = leaves[sibling].parent as usize;
            }
            if !self.source.is_comment(sibling) {
                break;
            }
            start = sibling;
        }
        start..leaf
    }

    /// The source's gaps, with the comments that no item carries away.
    fn old_gap(&mut self, comments: Run) {
        let mut next = comments.start;
        while next < comments.end {
            self.parts.push(Part::GapBefore(next));
            let after = self.source.after(next);
            self.parts.extend((!self.is_carried(next)).then_some(Part::Kept(next..after)));
            next = after;
        }
        self.parts.push(Part::GapBefore(comments.end));
    }

    /// The source's gap before a leaf, with what the template adds: a comment or a line break.
    fn gap_before(&mut self, leaf: usize, new: Run) {
        let (source, template) = (self.source, self.template.items());
        let comments = self.comments_before(leaf);
        let is_odd_space = |leaf: usize| template.leaves[leaf].class == Class::OddSpace;
        let adds_break =
            find_line_end(template.gap_before(new.end)).is_some() && !source.starts_line(leaf);
        let adds = adds_break || !new.clone().all(is_odd_space);
        if !adds || !comments.is_empty() {
            self.old_gap(comments);
        }
        if adds {
            self.new_gap(new);
        } else if source.leaves[leaf - 1].opens() && !source.leaves[leaf].closes() {
            // It was the first item, and may be so no longer.
            let is_first =
                matches!(self.parts[..], [.., Part::Leaf(before), _] if before == leaf - 1);
            self.parts.extend((!is_first).then_some(Part::Apart));
        }
    }
}
