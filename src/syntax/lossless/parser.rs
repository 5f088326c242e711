//! Links leaves into a tree, and marks those that break the grammar. It never fails.

use nom::Input as _;

use super::lexer::Lexer;
use super::{Leaf, TOP};
use crate::Options;
use crate::syntax::input::Located;
use crate::syntax::input::inlining::run;
use crate::syntax::tokens::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};
use crate::syntax::tokens::{Lexicon, with_lexicon};
use crate::syntax::tree::builder::State;

/// Fills `leaves` with the tree of a text from `start` on. Offsets have 32 bits, so no more than
/// the first 4 GiB are looked at.
pub(crate) fn parse(text: &[u8], start: usize, options: Options, leaves: &mut Vec<Leaf>) {
    parse_until(|_| false, text, start, options, leaves);
}

/// The tree of a text as far as the end of its first top-level form, or its first error.
pub(crate) fn first_form(text: &[u8], options: Options) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    let is_done = |parser: &Parser<'_>| {
        parser.state == State::Done || parser.leaves.last().is_some_and(|leaf| leaf.is_error)
    };
    parse_until(is_done, text, 0, options, &mut leaves);
    leaves
}

#[inline]
fn parse_until(
    is_done: impl Fn(&Parser<'_>) -> bool,
    text: &[u8],
    start: usize,
    options: Options,
    leaves: &mut Vec<Leaf>,
) {
    leaves.clear();
    let input = Located::new(&text[..text.len().min(TOP as usize - 1)]);
    let input = input.take_from(start.min(input.input_len()));
    let mut parser =
        Parser { leaves, options, open: Vec::new(), parent: TOP, state: State::Top, guards: 0 };
    with_lexicon!(options.dialect, |lexicon| {
        let mut lexer = Lexer::new(lexicon, input);
        while !is_done(&parser)
            && let Some((lexeme, token, end)) = lexer.next()
        {
            parser.take(lexer.lexicon, lexeme, token, end);
            if parser.state.is_in_list() && !is_done(&parser) {
                parser.take_plain(&mut lexer);
            }
        }
    });
    parser.end_unclosed(text);
}

struct Parser<'a> {
    leaves: &'a mut Vec<Leaf>,
    options: Options,
    /// The state outside each list or prefix that is open, the innermost of which is `parent`.
    open: Vec<State>,
    parent: u32,
    state: State,
    /// How many of those are `#+` or `#-`.
    guards: usize,
}

impl Parser<'_> {
    /// Does what [`Self::take`] would for the plain tokens that come next, as long as they are in
    /// lists. Most text passes through this small loop alone.
    #[inline(never)]
    fn take_plain(&mut self, lexer: &mut Lexer<'_, impl Lexicon>) {
        let Self { leaves, open, options, .. } = self;
        let (mut parent, mut state) = (self.parent, self.state);
        lexer.offer_plain(
            #[inline(always)]
            |lexeme, start, end| {
                let index = leaves.len() as u32;
                let leaf = Leaf { start, end, parent, last: index, lexeme, is_error: false };
                match lexeme {
                    Lexeme::Atom(_) => state = State::NextItem,
                    Lexeme::Open(..) if open.len() < options.max_depth => {
                        open.push(State::NextItem);
                        (parent, state) = (index, State::FirstItem);
                    }
                    Lexeme::Close(bracket) => {
                        let opener = &mut leaves[parent as usize];
                        let matches =
                            matches!(opener.lexeme, Lexeme::Open(_, own) if own == bracket);
                        if open.pop_if(|outer| matches && outer.is_in_list()).is_none() {
                            return false;
                        }
                        (opener.last, parent, state) = (index, opener.parent, State::NextItem);
                    }
                    _ => return false,
                }
                leaves.push(leaf);
                true
            },
        );
        (self.parent, self.state) = (parent, state);
    }

    #[inline(always)]
    fn take(&mut self, lexicon: impl Lexicon, lexeme: Lexeme, token: Located<'_>, end: usize) {
        if let Lexeme::Close(_) = lexeme {
            self.end_prefixes();
        }
        let (start, index) = (token.start() as u32, self.leaves.len() as u32);
        let mut leaf = Leaf {
            start,
            end: end as u32,
            parent: self.parent,
            last: index,
            lexeme,
            is_error: false,
        };
        leaf.is_error = match lexeme {
            Lexeme::Close(bracket) => !self.may_close(bracket),
            _ => !self.allows(lexicon, lexeme, token, end),
        } || (leaf.is_parent() && self.open.len() >= self.options.max_depth);
        self.leaves.push(leaf);
        match lexeme {
            Lexeme::Open(Group::Vector, _) => self.enter(State::InVector),
            Lexeme::Open(Group::Bytevector, _) => self.enter(State::InBytevector),
            Lexeme::Open(..) => self.enter(State::FirstItem),
            Lexeme::Prefix(Prefix::Conditional) => {
                // It may stand for nothing, so what is the tail of its list cannot be known.
                if matches!(self.state, State::Tail | State::AfterTail) {
                    self.state = State::NextItem;
                }
                self.guards += 1;
                self.enter(State::Feature);
            }
            Lexeme::Prefix(_) => self.enter(State::Prefixed),
            Lexeme::DatumComment => self.enter(State::CommentedOut),
            Lexeme::Close(_) if self.parent != TOP => {
                self.leave();
                self.end_item();
            }
            Lexeme::Close(_) | Lexeme::Atom(_) | Lexeme::Bad => self.end_item(),
            Lexeme::Dot if leaf.is_error => {}
            Lexeme::Dot if self.state == State::AfterTail => self.state = State::Infixed,
            Lexeme::Dot => self.state = State::Tail,
            Lexeme::LineComment
            | Lexeme::BlockComment
            | Lexeme::Directive(_)
            | Lexeme::OddSpace => {}
        }
    }

    #[inline]
    fn may_close(&self, bracket: Bracket) -> bool {
        let opener = self.leaves.get(self.parent as usize).map(|opener| opener.lexeme);
        matches!(opener, Some(Lexeme::Open(_, opened)) if opened == bracket)
            && !matches!(self.state, State::Tail | State::Infixed)
    }

    /// Whether the grammar allows a leaf in the present state.
    fn allows(
        &self,
        lexicon: impl Lexicon,
        lexeme: Lexeme,
        token: Located<'_>,
        end: usize,
    ) -> bool {
        match (lexeme, self.state) {
            (Lexeme::Bad, _) => false,
            (
                Lexeme::LineComment
                | Lexeme::BlockComment
                | Lexeme::Directive(_)
                | Lexeme::OddSpace
                | Lexeme::DatumComment,
                _,
            ) => true,
            (Lexeme::Atom(Atom::Foreign | Atom::BadNumber), _) if self.guards == 0 => false,
            (Lexeme::Atom(Atom::Label) | Lexeme::Prefix(Prefix::Label), _)
                if !self.options.allows_labels =>
            {
                false
            }
            (_, State::AfterTail) => run(lexicon.after_tail(), token).is_ok(),
            (Lexeme::Dot, State::FirstItem) => run(lexicon.leading_dot(), token).is_ok(),
            (Lexeme::Dot, state) => state == State::NextItem,
            (Lexeme::Atom(atom), State::InBytevector) => {
                lexicon.is_byte(atom, &token.bytes()[..end - token.start()])
            }
            (_, state) => state != State::InBytevector,
        }
    }

    /// Makes the latest leaf the parent of what follows.
    #[inline]
    fn enter(&mut self, inner: State) {
        self.open.push(std::mem::replace(&mut self.state, inner));
        self.parent = self.leaves.len() as u32 - 1;
    }

    /// Ends the innermost list or prefix with the latest leaf.
    #[inline]
    fn leave(&mut self) {
        let last = self.leaves.len() as u32 - 1;
        let parent = &mut self.leaves[self.parent as usize];
        self.guards -= usize::from(parent.lexeme == Lexeme::Prefix(Prefix::Conditional));
        (parent.last, self.parent) = (last, parent.parent);
        self.state = self.open.pop().unwrap_or(State::Top);
    }

    /// Moves past a whole expression, and past the prefixes that were waiting for it.
    #[inline]
    fn end_item(&mut self) {
        while self.state == State::Prefixed {
            self.leave();
        }
        match self.state {
            State::CommentedOut => self.leave(),
            state => self.state = state.after_item(),
        }
    }

    /// Ends the prefixes that a closing bracket leaves with no expression.
    #[inline]
    fn end_prefixes(&mut self) {
        while matches!(self.state, State::Prefixed | State::Feature | State::CommentedOut) {
            self.leaves[self.parent as usize].is_error = true;
            self.leave();
        }
    }

    /// Ends what is still open at the end of the text. It ends before the next list that starts at
    /// the margin, since that was most likely meant to be a new top-level form.
    fn end_unclosed(&mut self, text: &[u8]) {
        let mut index = self.leaves.len();
        while self.parent != TOP {
            index = self.parent as usize;
            let leaf = &mut self.leaves[index];
            (leaf.last, leaf.is_error, self.parent) = (TOP, true, leaf.parent);
        }
        let (mut open, mut last_code) = (Vec::<u32>::new(), index);
        loop {
            let leaf = self.leaves.get(index).copied();
            let starts_form = |leaf: Leaf| {
                leaf.is_parent() && matches!(text[..leaf.start as usize], [.., b'\n' | b'\r'])
            };
            if leaf.is_none_or(starts_form) && !open.is_empty() {
                open.drain(..).for_each(|at| self.leaves[at as usize].last = last_code as u32);
                self.leaves[last_code + 1..index].iter_mut().for_each(|trivia| trivia.parent = TOP);
            }
            let Some(leaf) = leaf else { return };
            self.leaves[index].parent = open.last().copied().unwrap_or(TOP);
            if leaf.last == TOP {
                open.push(index as u32);
            } else {
                index = leaf.last as usize;
            }
            last_code = if leaf.is_trivia() { last_code } else { index };
            index += 1;
        }
    }
}
