//! Follows a [script](super::script) for one match, and says what is intended in its place.

use std::borrow::Cow;
use std::iter::{repeat_n, successors};

use super::example::{Example, Part, Shape};
use super::found::{Capture, Found, Matched};
use super::script::Step;
use crate::rewrite::{Fragment, NewGap};
use crate::source::breaks_line;
use crate::syntax::lossless::{Run, TreeView};
use crate::syntax::tokens::lexeme::{Atom, Lexeme};

pub(super) fn fill<'a>(
    source: TreeView<'a>,
    template: &'a Example,
    script: &[Step],
    found: &Found,
) -> Vec<Fragment<'a>> {
    let mut filler = Filler { source, template, found, carried: Vec::new(), fragments: Vec::new() };
    let mut movers: Vec<_> = script.iter().filter_map(Step::mover).collect();
    // An outer part has the first claim to a comment.
    movers.sort_unstable();
    movers.into_iter().for_each(|mover| filler.claim_comments(mover));
    for (step, next) in script.iter().zip(script.iter().skip(1).map(Some).chain([None])) {
        // An empty run that stays needs no gap, and one would change the gap after it.
        let is_needless = matches!((step, next), (Step::GapBefore(old, new), Some(Step::InPlace(_)))
            if found.parts[*old].whole.is_empty() && new.is_empty());
        if !is_needless {
            filler.follow(step);
        }
    }
    filler.fragments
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
    source: TreeView<'a>,
    template: &'a Example,
    found: &'f Found,
    carried: Vec<Carried>,
    fragments: Vec<Fragment<'a>>,
}

impl<'a> Filler<'a, '_> {
    fn is_carried(&self, leaf: usize) -> bool {
        self.carried.iter().any(|it| it.above.contains(&leaf) || it.remark == Some(leaf))
    }

    fn claim_comments(&mut self, old: usize) {
        let (source, run) = (self.source, self.found.parts[old].whole.clone());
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
        let matched = |old: usize| self.found.parts[old].whole.clone();
        let carried = |old: usize| self.carried.iter().find(|carried| carried.old == old);
        match *step {
            Step::Start(old) => self.fragments.push(Fragment::Leaf(self.found.parts[old].own)),
            Step::Close(old) => self.fragments.push(Fragment::Leaf(matched(old).end - 1)),
            Step::InPlace(old) => self.fragments.push(Fragment::Kept(matched(old))),
            Step::Moved(name) => match &self.found.captures[name] {
                Capture::Letters { span, .. } if span.range().is_empty() => {}
                letters @ Capture::Letters { .. } => {
                    self.new_word(letters.text(self.source).into())
                }
                items => self.moved(items.whole()),
            },
            Step::Qualified(new) => self.qualified(self.template.all_parts()[new]),
            Step::New(leaf) => self.fragments.push(self.new_token(leaf)),
            Step::NewGap(ref comments) => self.new_gap(comments.clone()),
            Step::GapBefore(old, ref new) if matched(old).is_empty() => self.new_gap(new.clone()),
            Step::GapBefore(old, ref new) => self.gap_before(matched(old).start, new.clone()),
            Step::GapAtEnd(old, ref new) => self.gap_before(matched(old).end - 1, new.clone()),
            Step::Dropped(old) if !matched(old).is_empty() => {
                let comments = self.source.comments_before(matched(old).start);
                if comments.clone().any(|comment| !self.is_carried(comment)) {
                    self.old_gap(comments);
                }
                self.fragments.push(Fragment::Removed);
            }
            Step::Dropped(_) => {}
            Step::Above(old) => {
                let above = carried(old).map_or(0..0, |carried| carried.above.clone());
                self.fragments.extend(above.map(Fragment::Above));
            }
            Step::Remark(old) => {
                let remark = carried(old).and_then(|carried| carried.remark);
                self.fragments.extend(remark.map(Fragment::Remark));
            }
            Step::Metadata(old) => {
                let part = &self.found.parts[old];
                if !part.metadata().is_empty() {
                    self.fragments.push(Fragment::Kept(part.metadata()));
                    self.fragments.push(Fragment::GapBefore(part.own));
                }
            }
            Step::EndOfMetadata(old) => {
                let Matched { ref whole, own } = self.found.parts[old];
                let layers = successors(Some(whole.start), |&layer| self.source.annotated(layer));
                let count = layers.take_while(|&layer| layer != own).count();
                self.fragments.extend(repeat_n(Fragment::EndOfPrefix, count));
            }
            Step::EndOfPrefix => self.fragments.push(Fragment::EndOfPrefix),
        }
    }

    /// What an outer pattern's name matched is copied as new text, since it may hold this match.
    fn moved(&mut self, run: Run) {
        let whole = self.found.whole();
        if run.is_empty()
            || (whole.start < run.start && run.end <= whole.end)
            || self.found.parts.iter().any(|part| part.whole == run)
        {
            return self.fragments.push(Fragment::Kept(run));
        }
        let copy = Fragment::all_in(self.source, run);
        let is_gap = |fragment: &Fragment<'_>| matches!(fragment, Fragment::NewGap(_));
        let end = copy.len() - usize::from(copy.last().is_some_and(is_gap));
        self.fragments.extend(copy.into_iter().take(end).skip_while(is_gap));
    }

    fn new_token(&self, leaf: usize) -> Fragment<'a> {
        Fragment::New(self.template.leaves[leaf].lexeme, self.template.items().token(leaf).into())
    }

    fn qualified(&mut self, part: &Part) {
        let Shape::Qualified(name) = &part.shape else { return };
        let captures = &self.found.captures;
        let has_extra_mark =
            |&name: &usize| matches!(captures[name], Capture::Letters { has_extra_mark: true, .. });
        let has_extra_mark = part.names().iter().any(has_extra_mark);
        let held = |name: usize| captures[name].text(self.source);
        self.new_word(name.spell(self.template, has_extra_mark, held).into());
    }

    fn new_word(&mut self, word: Cow<'a, [u8]>) {
        self.fragments.push(Fragment::New(Lexeme::Atom(Atom::Word), word));
    }

    /// The template's gaps and comments. White space at its two ends is no part of it.
    fn new_gap(&mut self, comments: Run) {
        let template = self.template.items();
        let fragments = Fragment::all_in(template, comments.clone());
        let is_gap =
            |fragment: Option<&Fragment<'_>>| matches!(fragment, Some(Fragment::NewGap(_)));
        let first = usize::from(comments.start == 0 && is_gap(fragments.first()));
        let last = usize::from(comments.end == template.leaves.len() && is_gap(fragments.last()));
        self.fragments.extend(
            fragments.get(first..fragments.len() - last).unwrap_or_default().iter().cloned(),
        );
    }

    /// The source's gaps, with the comments that no item carries away.
    fn old_gap(&mut self, comments: Run) {
        let mut next = comments.start;
        while next < comments.end {
            self.fragments.push(Fragment::GapBefore(next));
            let after = self.source.after(next);
            self.fragments.extend((!self.is_carried(next)).then_some(Fragment::Kept(next..after)));
            next = after;
        }
        self.fragments.push(Fragment::GapBefore(comments.end));
    }

    /// The source's gap before a leaf, with what the template adds: a comment or a line break.
    fn gap_before(&mut self, leaf: usize, new: Run) {
        let (source, template) = (self.source, self.template.items());
        let comments = self.source.comments_before(leaf);
        let is_odd_space = |leaf: usize| template.leaves[leaf].lexeme == Lexeme::OddSpace;
        let has_break = breaks_line(template.gap_before(new.end));
        if has_break && source.starts_line(leaf) {
            self.fragments.push(Fragment::Indent(leaf, NewGap::before(template, new.end)));
        }
        let adds_break = has_break && !source.starts_line(leaf);
        let adds = adds_break || !new.clone().all(is_odd_space);
        // An item that has become the first of its list needs no gap.
        let latest = self
            .fragments
            .iter()
            .rfind(|it| !matches!(it, Fragment::Removed | Fragment::Indent(..)));
        let is_opened = match latest {
            Some(&Fragment::Leaf(last)) => source.leaves[last].opens() && last != leaf - 1,
            _ => false,
        };
        if !(adds || is_opened) || !comments.is_empty() {
            self.old_gap(comments);
        }
        if adds {
            self.new_gap(new);
        } else if source.leaves[leaf - 1].opens() && !source.leaves[leaf].closes() {
            // It was the first item, and may be so no longer.
            let is_first =
                matches!(self.fragments[..], [.., Fragment::Leaf(before), _] if before == leaf - 1);
            self.fragments.extend((!is_first).then_some(Fragment::Apart));
        }
    }
}
