//! Learns the step of indentation of a text whose language has no rules for its forms.
//!
//! A line counts only if the step is the one thing that can put it in its column. Formatting then
//! leaves the lines at the winning step where they are, and moves the others to it, so the result
//! teaches the same step.

use std::ops::RangeInclusive;

use crate::Datum;
use crate::language::habits::{Habits, Nesting, is_among};
use crate::source::advance;
use crate::syntax::tokens::lexeme::Atom;
use crate::syntax::tree::node::{FlatNode, Tag};

/// No more lines than this are looked at.
const ENOUGH: usize = 500;

#[derive(Default)]
pub(super) struct Steps {
    /// How many lines are indented by tabs, and how many by spaces.
    indented: [usize; 2],
    /// For each number of columns up to 4, how many lines are that much further in than their list.
    counts: [usize; 5],
    /// The only lines that are to change, if not all are.
    pub only: Option<RangeInclusive<usize>>,
}

impl Steps {
    /// Takes in the first inner line of each list that starts a line.
    pub fn count(&mut self, form: Datum<'_>, habits: &Habits, is_strict: bool) {
        // Each open list with the indentation of its line, while its first inner line may count.
        let (mut open, mut nodes) =
            (Vec::<Option<(FlatNode, &[u8])>>::new(), form.nodes().peekable());
        // Whether the last node opened a list, and if the one before it did, the head's text.
        let (mut was_open, mut last_head) = (false, None);
        while let Some(node) = nodes
            .next()
            .filter(|_| self.counts.iter().sum::<usize>() < ENOUGH && self.indented[0] < ENOUGH)
        {
            let (text, opens) = (form.leaf(node).token(), matches!(node.tag, Tag::Open(_)));
            let is_head = std::mem::replace(&mut was_open, opens);
            let head = std::mem::replace(&mut last_head, is_head.then_some(text));
            if let Tag::Close(_) = node.tag {
                open.pop();
                continue;
            }
            // Strict formatting pulls a head up, so its own line will not be in the result.
            let indent = if is_head && is_strict { None } else { indent_of(form, node) };
            if let Some((inner, list)) = indent.zip(open.last_mut()) {
                // An operand may be two columns past the head that it is bound to.
                let is_bound =
                    head.zip(habits.joins).is_some_and(|(head, joins)| joins(head, text));
                let outer = list.take();
                let step = outer.and_then(|(_, outer)| inner.get(outer.len()..));
                // A column past the bracket is a layout of its own only where that is the rule.
                let is_step = |step: &&[u8]| match step.len() {
                    1 => habits.nesting == Nesting::Column,
                    len => len != 3 || !is_bound,
                };
                // If the list's line may move and this one may not, their distance says nothing.
                let is_torn = self.only.as_ref().is_some_and(|only| {
                    let line_of = |node| form.leaf(node).start().line;
                    outer.is_some_and(|(outer, _)| only.contains(&line_of(outer)))
                        && !only.contains(&line_of(node))
                });
                self.note(inner, step.filter(|step| is_step(step) && !is_torn));
            }
            // A block with no brackets would add a step of its own.
            if !is_head && habits.blocks.as_ref().is_some_and(|it| is_among(text, it.openers)) {
                open.last_mut().into_iter().for_each(|list| *list = None);
            }
            if opens {
                // A comment before the head moves the column of its first argument.
                let is_first = |head: FlatNode| {
                    let before = text.get(1..(head.start - node.start) as usize);
                    before.is_some_and(|before| before.trim_ascii().is_empty())
                };
                let has_head =
                    nodes.peek().is_some_and(|&head| is_long(form, head) && is_first(head));
                open.push(indent.filter(|_| has_head).map(|indent| (node, indent)));
            }
        }
    }

    fn note(&mut self, indent: &[u8], step: Option<&[u8]>) {
        if let [first, ..] = indent {
            self.indented[usize::from(*first == b' ')] += 1;
        }
        if let Some(step @ [b' ', ..]) = step
            && let Some(count) = self.counts.get_mut(step.len())
        {
            *count += 1;
        }
    }

    pub fn are_tabs(&self) -> bool {
        self.indented[0] > self.indented[1]
    }

    pub fn commonest(&self) -> Option<usize> {
        let steps = (1..self.counts.len()).rev().filter(|&step| self.counts[step] > 0);
        steps.max_by_key(|&step| self.counts[step])
    }
}

/// The indentation of a node's line, if it starts that line.
fn indent_of<'a>(form: Datum<'a>, node: FlatNode) -> Option<&'a [u8]> {
    let before = &form.source.bytes()[..node.range(form.base).start];
    let len = before.iter().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    let (rest, indent) = before.split_at(before.len() - len);
    matches!(rest, [] | [.., b'\n' | b'\r']).then_some(indent)
}

/// Whether a head is a word so long that a line under the first argument is no step.
fn is_long(form: Datum<'_>, head: FlatNode) -> bool {
    let (word, onwards) = (form.leaf(head).token(), form.leaf(head).token_onwards());
    let has_gap = onwards.get(word.len()).is_some_and(u8::is_ascii_whitespace);
    head.tag == Tag::Atom(Atom::Word) && advance(0, word) + usize::from(has_gap) > 3
}
