//! What marks an expression without brackets: prefixes, `#+`, datum comments and a second dot.

use super::{Builder, Built, State};
use crate::syntax::tokens::lexeme::{Atom, Group, Prefix};
use crate::syntax::tree::node::Tag;

impl Builder {
    #[inline]
    pub(super) fn prefix(&mut self, prefix: Prefix, start: u32, end: u32) -> Built {
        if prefix == Prefix::Conditional {
            return self.condition(start, end);
        }
        self.begin(
            if self.keeps_spelling || prefix == Prefix::Label {
                Group::Prefixed
            } else {
                Group::List
            },
            None,
            start,
        )?;
        self.push(Tag::Atom(Atom::Keyword(prefix)), start, end)?;
        self.state = State::Prefixed;
        Ok(())
    }

    #[cold]
    fn condition(&mut self, start: u32, end: u32) -> Built {
        // It may stand for nothing, so what is the tail cannot be known.
        if matches!(self.state, State::WrittenTail | State::AfterTail) {
            self.make_dot_a_word();
            self.state = State::NextItem;
        }
        if !self.is_conditional() {
            self.conditional = Some((start, self.open_groups.len()));
        }
        self.begin(Group::Prefixed, None, start)?;
        self.push(Tag::Atom(Atom::Keyword(Prefix::Conditional)), start, end)?;
        self.state = State::Feature;
        Ok(())
    }

    pub(super) fn is_conditional(&self) -> bool {
        self.conditional.is_some_and(|(start, index)| {
            self.open_groups
                .get(index)
                .is_some_and(|opened| opened.start == start && opened.bracket.is_none())
        })
    }

    /// Turns the dot of the innermost list into one of its items.
    #[cold]
    pub(super) fn make_dot_a_word(&mut self) {
        // Going backwards, each `Close` says how far it is to its `Open`.
        let mut index = self.nodes.len() - 1;
        while self.nodes[index].tag != Tag::Dot {
            index -= 1 + self.nodes[index].descendants as usize;
        }
        self.nodes[index].tag = Tag::Atom(Atom::Word);
    }

    pub(super) fn comment_out(&mut self, start: u32) -> Built {
        self.push_group(None, false, start)?;
        self.state = State::CommentedOut;
        Ok(())
    }

    /// Closes the prefixes that were waiting for an expression, and drops one that is commented
    /// out.
    #[inline(never)]
    pub(super) fn finish_marked_item(&mut self, end: u32) -> Built {
        while let Some(opened) = self.open_groups.pop_if(|_| self.state == State::Prefixed) {
            self.seal(opened, end, end)?;
        }
        match self.open_groups.pop_if(|_| self.state == State::CommentedOut) {
            Some(opened) => {
                self.nodes.truncate(opened.first_node as usize);
                self.state = opened.outer;
            }
            None => self.state = self.state.after_item(),
        }
        Ok(())
    }
}
