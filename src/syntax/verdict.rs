//! Applies a language's [`Checks`] to a form that the grammar has accepted.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::tokens::lexeme::{Atom, Group};
use super::tree::node::{FlatNode, Tag};
use crate::language::checks::{Checks, Construct, Flaw};

pub(crate) struct Violation {
    pub token: Range<usize>,
    pub flaw: Flaw,
}

pub(crate) type Verdict = Result<(), Violation>;

/// Checks a form of the reader's tree. Its offsets count from the start of `text`.
#[inline(never)]
pub(crate) fn of_nodes(checks: &Checks, text: &[u8], nodes: &[FlatNode]) -> Verdict {
    let mut checker = Checker::new(checks, text);
    for node in nodes {
        let bracket = node.start as usize..node.start as usize + 1;
        match node.tag {
            // The atom that follows it is the prefix.
            Tag::Open(Group::Prefixed) => {}
            Tag::Atom(Atom::Keyword(_)) => checker.enter(node.range(0))?,
            Tag::Open(_) => checker.enter(bracket)?,
            Tag::Atom(Atom::Nil) => checker.enter(bracket).and_then(|()| checker.leave())?,
            Tag::Close(_) => checker.leave()?,
            Tag::Atom(_) | Tag::Dot => checker.atom(node.range(0))?,
        }
    }
    Ok(())
}

/// What a list's items must be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Demand {
    #[default]
    Any,
    KeysAndValues,
    Different,
    Pairs,
    /// A key, a dot and a value.
    Pair,
}

/// A list or a prefix that is open.
#[derive(Clone, Default)]
struct Frame {
    token: Range<usize>,
    demand: Demand,
    /// If it is a tag, the demand on the list after it.
    tagged: Option<Demand>,
    count: usize,
    has_dot: bool,
    /// How many keys the lists around it had when it was opened.
    keys_before: usize,
    backquotes: usize,
    is_in_function: bool,
    is_unchecked: bool,
}

pub(crate) struct Checker<'a> {
    checks: &'a Checks,
    text: &'a [u8],
    frame: Frame,
    outer: Vec<Frame>,
    /// The atoms that are keys of the open maps and sets, each with its start.
    keys: Vec<(&'a [u8], usize)>,
    labels: FxHashSet<&'a [u8]>,
    latest_atom_end: Option<usize>,
}

/// The digits of `#1=` or `#1#`, without leading zeros.
fn number(label: &[u8]) -> &[u8] {
    let digits = &label[1..label.len() - 1];
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

fn require(holds: bool, token: &Range<usize>, flaw: Flaw) -> Verdict {
    if holds { Ok(()) } else { Err(Violation { token: token.clone(), flaw }) }
}

impl<'a> Checker<'a> {
    const NO_PAIR: Flaw = "does not start a pair such as (key . value), as a table's item must";

    pub fn new(checks: &'a Checks, text: &'a [u8]) -> Self {
        let (frame, outer, keys, labels) = Default::default();
        Self { checks, text, frame, outer, keys, labels, latest_atom_end: None }
    }

    pub fn enter(&mut self, token: Range<usize>) -> Verdict {
        let construct = (self.checks.construct)(&self.text[token.start..]);
        let outer = &mut self.frame;
        outer.count += 1;
        let mut frame = Frame {
            token: token.clone(),
            demand: outer.tagged.unwrap_or_default(),
            keys_before: self.keys.len(),
            tagged: None,
            count: 0,
            has_dot: false,
            ..*outer
        };
        match construct {
            Construct::Label => _ = self.labels.insert(number(&self.text[token.clone()])),
            _ if frame.is_unchecked => {}
            Construct::Map if outer.tagged.is_none() => frame.demand = Demand::KeysAndValues,
            Construct::Set => frame.tagged = Some(Demand::Different),
            Construct::Table => frame.tagged = Some(Demand::Pairs),
            Construct::Function => {
                require(!frame.is_in_function, &token, "starts a short function inside another")?;
                frame.is_in_function = true;
            }
            Construct::Backquote => frame.backquotes += 1,
            Construct::Comma => {
                require(frame.backquotes > 0, &token, "is not inside a backquote")?;
                frame.backquotes -= 1;
            }
            Construct::Choice => outer.demand = Demand::Any,
            Construct::Unchecked => frame.is_unchecked = true,
            _ if outer.demand == Demand::Pairs => frame.demand = Demand::Pair,
            _ => {}
        }
        self.outer.push(std::mem::replace(&mut self.frame, frame));
        Ok(())
    }

    #[inline]
    pub fn atom(&mut self, token: Range<usize>) -> Verdict {
        let (word, frame) = (&self.text[token.clone()], &mut self.frame);
        frame.count += 1;
        if frame.is_unchecked {
            return Ok(());
        }
        let touches = self.latest_atom_end.replace(token.end) == Some(token.start);
        require(!(touches && self.checks.needs_gaps), &token, "needs white space before it")?;
        if let Some(flaw) = (self.checks.atom)(word) {
            return Err(Violation { token, flaw });
        }
        match frame.demand {
            Demand::Any => {}
            Demand::Pairs => return Err(Violation { token, flaw: Self::NO_PAIR }),
            Demand::Pair => frame.has_dot |= frame.count == 2 && word == b".",
            Demand::KeysAndValues if frame.count % 2 == 0 => {}
            // Two regular expressions differ, and so do two NaNs.
            Demand::KeysAndValues | Demand::Different => {
                self.keys.extend((word[0] != b'#').then_some((word, token.start)))
            }
        }
        match (word[0] == b'#').then(|| (self.checks.construct)(word)) {
            Some(Construct::Reference) => {
                let is_known = self.labels.contains(number(word));
                require(is_known, &token, "names no label that comes before it in this form")
            }
            Some(Construct::Header) => {
                require(self.outer.is_empty(), &token, "may not stand inside an expression")
            }
            _ => Ok(()),
        }
    }

    pub fn leave(&mut self) -> Verdict {
        let frame = std::mem::replace(&mut self.frame, self.outer.pop().unwrap_or_default());
        let Frame { token, demand, count, has_dot, keys_before, .. } = frame;
        match demand {
            Demand::KeysAndValues => {
                require(count % 2 == 0, &token, "starts a map with a key that has no value")?;
            }
            Demand::Pair => require(count == 3 && has_dot, &token, Self::NO_PAIR)?,
            _ => {}
        }
        if demand != Demand::Any {
            let keys = &mut self.keys[keys_before..];
            keys.sort_unstable();
            if let Some(&[_, (key, start)]) = keys.windows(2).find(|two| two[0].0 == two[1].0) {
                return Err(Violation { token: start..start + key.len(), flaw: "is a key twice" });
            }
        }
        self.keys.truncate(keys_before);
        Ok(())
    }
}
