//! The sink that keeps values: it lays the tokens of one form out as flat nodes.

use super::node::{FlatNode, Tag};
use crate::Options;
use crate::syntax::grammar::Production;
use crate::syntax::sink::{Found, Full, Sink};
use crate::syntax::tokens::lexeme::{Atom, Group, Lexeme, Prefix};

/// Reused from one form to the next, so reading allocates only to grow.
pub(crate) struct Builder {
    pub nodes: Vec<FlatNode>,
    /// Whether the tree is as written: no tail joins its list, and a prefix stays one.
    keeps_spelling: bool,
}

/// What becomes of a list or a prefix.
#[derive(Clone, Copy)]
pub(crate) enum Opened {
    /// Its `Open` is the node at `first`.
    Group {
        group: Group,
        first: u32,
    },
    /// It follows a dot, and its items join the list before it: `(a . (b))` is `(a b)`.
    Joined,
    CommentedOut {
        first: u32,
    },
}

impl Sink for Builder {
    type Opened = Opened;
    const WANTS_COMMENTS: bool = false;
    const STOPS_AT_ERRORS: bool = true;

    #[inline(always)]
    fn add(&mut self, token: Found) -> Result<(), Full> {
        match token.lexeme {
            Lexeme::Atom(Atom::Nil) if self.is_tail(token) => Ok(()),
            Lexeme::Atom(atom) => {
                self.push_dot_before(token)?;
                self.push_token(Tag::Atom(atom), token)
            }
            Lexeme::Dot if self.keeps_spelling => self.written_dot(token),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn enter(&mut self, token: Found) -> Result<Opened, Full> {
        match token.lexeme {
            Lexeme::Open(group, _) => self.open(group, token),
            Lexeme::Prefix(prefix) => self.prefix(prefix, token),
            _ => Ok(Opened::CommentedOut { first: self.nodes.len() as u32 }),
        }
    }

    #[inline(always)]
    fn close(&mut self, list: Opened, token: Found) -> Result<(), Full> {
        let Opened::Group { group, first } = list else { return Ok(()) };
        if token.place != Production::First {
            return self.seal(group, first, token.start, token.end);
        }
        let empty = &mut self.nodes[first as usize];
        *empty = FlatNode::leaf(Tag::Atom(Atom::Nil), empty.start, token.end);
        Ok(())
    }

    #[inline]
    fn end_prefix(&mut self, prefix: Opened, end: u32) -> Result<(), Full> {
        match prefix {
            Opened::Group { group, first } => self.seal(group, first, end, end)?,
            Opened::Joined => {}
            Opened::CommentedOut { first } => self.nodes.truncate(first as usize),
        }
        Ok(())
    }
}

impl Builder {
    pub fn new(options: Options) -> Self {
        Self { nodes: Vec::new(), keeps_spelling: options.keeps_spelling() }
    }

    /// Whether a token follows a dot that is not in the tree yet, since the tail may join its list.
    #[inline(always)]
    fn is_tail(&self, token: Found) -> bool {
        token.place == Production::Tail && !self.keeps_spelling
    }

    #[inline(always)]
    fn push_dot_before(&mut self, token: Found) -> Result<(), Full> {
        if self.is_tail(token) {
            self.push(FlatNode::leaf(Tag::Dot, token.start, token.start))?;
        }
        Ok(())
    }

    /// Only a dot between an item and the tail makes a pair. Any other is one more word.
    fn written_dot(&mut self, token: Found) -> Result<(), Full> {
        if token.place == Production::Items {
            return self.push_token(Tag::Dot, token);
        }
        if token.place == Production::End {
            self.make_dot_a_word();
        }
        self.push_token(Tag::Atom(Atom::Word), token)
    }

    /// Turns the dot of the innermost list into one of its items.
    #[cold]
    fn make_dot_a_word(&mut self) {
        // Going backwards, each `Close` says how far it is to its `Open`.
        let mut index = self.nodes.len() - 1;
        while self.nodes[index].tag != Tag::Dot {
            index -= 1 + self.nodes[index].descendants as usize;
        }
        self.nodes[index].tag = Tag::Atom(Atom::Word);
    }

    #[inline(always)]
    fn open(&mut self, group: Group, token: Found) -> Result<Opened, Full> {
        if group == Group::List && self.is_tail(token) {
            return Ok(Opened::Joined);
        }
        self.push_dot_before(token)?;
        let first = self.nodes.len() as u32;
        self.push(FlatNode::leaf(Tag::Open(group), token.start, token.start))?;
        Ok(Opened::Group { group, first })
    }

    /// A prefix is a list that starts with its keyword.
    #[inline]
    fn prefix(&mut self, prefix: Prefix, token: Found) -> Result<Opened, Full> {
        let follows_dot = matches!(token.place, Production::Tail | Production::End);
        if prefix == Prefix::Conditional && follows_dot {
            self.make_dot_a_word();
        }
        let stays_a_prefix = self.keeps_spelling || prefix == Prefix::Label;
        let opened =
            self.open(if stays_a_prefix { Group::Prefixed } else { Group::List }, token)?;
        self.push_token(Tag::Atom(Atom::Keyword(prefix)), token)?;
        Ok(opened)
    }

    /// Ends the group whose `Open` is at `first`.
    #[inline(always)]
    fn seal(&mut self, group: Group, first: u32, start: u32, end: u32) -> Result<(), Full> {
        let descendants = self.nodes.len() as u32 - first;
        let open = &mut self.nodes[first as usize];
        open.end = end;
        open.descendants = descendants;
        self.push(FlatNode { tag: Tag::Close(group), start, end, descendants })
    }

    #[inline(always)]
    fn push_token(&mut self, tag: Tag, token: Found) -> Result<(), Full> {
        self.push(FlatNode::leaf(tag, token.start, token.end))
    }

    #[inline(always)]
    fn push(&mut self, node: FlatNode) -> Result<(), Full> {
        if self.nodes.len() == self.nodes.capacity() {
            self.grow()?;
        }
        self.nodes.push(node);
        Ok(())
    }

    /// Nodes can take many times the bytes of their text, so the size limit alone keeps them
    /// neither within memory nor within 32 bits.
    #[cold]
    fn grow(&mut self) -> Result<(), Full> {
        let more = self.nodes.len() / 4 + 64;
        let fits = u32::try_from(self.nodes.len() + more).is_ok();
        if !fits || self.nodes.try_reserve_exact(more).is_err() {
            // Reporting the error takes memory too.
            self.nodes = Vec::new();
            return Err(Full);
        }
        Ok(())
    }
}
