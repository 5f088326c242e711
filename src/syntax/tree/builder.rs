//! The stack of open lists, and the flat tree that grows from the tokens.

use super::node::{Node, Tag};
use crate::syntax::ErrorKind;
use crate::syntax::tokens::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};

/// Where in an expression the next token stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Top,
    FirstItem,
    NextItem,
    Tail,
    AfterTail,
    InVector,
    InBytevector,
    Prefixed,
    CommentedOut,
    /// The expression is whole.
    Done,
}

impl Place {
    #[inline(always)]
    fn after_item(self) -> Self {
        match self {
            Self::Top | Self::Done => Self::Done,
            Self::FirstItem | Self::NextItem => Self::NextItem,
            Self::Tail | Self::AfterTail => Self::AfterTail,
            Self::InVector => Self::InVector,
            Self::InBytevector => Self::InBytevector,
            Self::Prefixed => Self::Prefixed,
            Self::CommentedOut => Self::CommentedOut,
        }
    }
}

/// A group, prefix or datum comment that is still open.
#[derive(Clone, Copy)]
struct Frame {
    /// The place that it fills.
    outer: Place,
    /// `None` for what no bracket closes.
    bracket: Option<Bracket>,
    /// Whether it is a list after a dot, whose items join the list before it.
    is_joined: bool,
    start: u32,
    first_node: u32,
}

/// Reused from one expression to the next, so reading allocates only to grow.
pub(crate) struct Builder {
    pub place: Place,
    pub nodes: Vec<Node>,
    frames: Vec<Frame>,
    max_depth: usize,
}

impl Builder {
    pub fn new(max_depth: usize) -> Self {
        Self { place: Place::Top, nodes: Vec::new(), frames: Vec::new(), max_depth }
    }

    #[inline(always)]
    pub fn reset(&mut self) {
        self.place = Place::Top;
        self.nodes.clear();
        self.frames.clear();
    }

    /// Where the innermost open bracket is.
    pub fn open_bracket(&self) -> Option<u32> {
        self.frames.iter().rfind(|frame| frame.bracket.is_some()).map(|frame| frame.start)
    }

    /// Adds a token that the grammar allows in this place.
    #[inline(always)]
    pub fn take(&mut self, lexeme: Lexeme, start: u32, end: u32) -> Result<(), ErrorKind> {
        match lexeme {
            Lexeme::Atom(atom) => self.make_room().map(|()| self.atom(atom, start, end))?,
            Lexeme::Open(group, bracket) => self.open(group, bracket, start)?,
            Lexeme::Close(bracket) => self.close(bracket, start, end)?,
            Lexeme::Prefix(prefix) => self.prefix(prefix, start, end)?,
            Lexeme::Dot => self.place = Place::Tail,
            Lexeme::DatumComment => self.comment_out(start)?,
            Lexeme::Comment | Lexeme::Directive(_) => {}
        }
        Ok(())
    }

    #[inline(always)]
    fn atom(&mut self, atom: Atom, start: u32, end: u32) {
        if self.place == Place::Tail {
            self.place = Place::AfterTail;
            if atom != Atom::Nil {
                self.nodes.push(Node::leaf(Tag::Dot, start, start));
                self.nodes.push(Node::leaf(Tag::Atom(atom), start, end));
            }
        } else {
            self.nodes.push(Node::leaf(Tag::Atom(atom), start, end));
            self.finish_item(end);
        }
    }

    #[inline(always)]
    fn open(&mut self, group: Group, bracket: Bracket, start: u32) -> Result<(), ErrorKind> {
        self.begin(group, Some(bracket), start)?;
        self.place = match group {
            Group::List => Place::FirstItem,
            Group::Vector => Place::InVector,
            Group::Bytevector => Place::InBytevector,
        };
        Ok(())
    }

    #[inline(always)]
    fn prefix(&mut self, prefix: Prefix, start: u32, end: u32) -> Result<(), ErrorKind> {
        self.begin(Group::List, None, start)?;
        self.nodes.push(Node::leaf(Tag::Atom(Atom::Keyword(prefix)), start, end));
        self.place = Place::Prefixed;
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, bracket: Bracket, start: u32, end: u32) -> Result<(), ErrorKind> {
        let Some(frame) = self.frames.pop_if(|frame| frame.bracket == Some(bracket)) else {
            return Err(ErrorKind::MismatchedBracket);
        };
        if self.place == Place::FirstItem {
            self.nodes.truncate(frame.first_node as usize);
            self.place = frame.outer;
            self.atom(Atom::Nil, frame.start, end);
        } else {
            self.seal(frame, start, end);
            self.finish_item(end);
        }
        Ok(())
    }

    fn comment_out(&mut self, start: u32) -> Result<(), ErrorKind> {
        self.push_frame(None, false, start)?;
        self.place = Place::CommentedOut;
        Ok(())
    }

    #[inline(always)]
    fn begin(
        &mut self,
        group: Group,
        bracket: Option<Bracket>,
        start: u32,
    ) -> Result<(), ErrorKind> {
        let is_tail = self.place == Place::Tail;
        if is_tail && group == Group::List {
            return self.push_frame(bracket, true, start);
        }
        if is_tail {
            self.nodes.push(Node::leaf(Tag::Dot, start, start));
        }
        self.push_frame(bracket, false, start)?;
        self.nodes.push(Node::leaf(Tag::Open(group), start, start));
        Ok(())
    }

    #[inline(always)]
    fn push_frame(
        &mut self,
        bracket: Option<Bracket>,
        is_joined: bool,
        start: u32,
    ) -> Result<(), ErrorKind> {
        if self.frames.len() >= self.max_depth {
            return Err(ErrorKind::TooDeep);
        }
        self.make_room()?;
        let first_node = self.nodes.len() as u32;
        self.frames.push(Frame { outer: self.place, bracket, is_joined, start, first_node });
        Ok(())
    }

    /// Sees that the next token's nodes will fit, and one more to close each frame.
    #[inline(always)]
    fn make_room(&mut self) -> Result<(), ErrorKind> {
        let wanted = self.frames.len() + 4;
        if self.nodes.capacity() - self.nodes.len() < wanted { self.grow(wanted) } else { Ok(()) }
    }

    /// Nodes can take many times the bytes of their text, so the size limit alone keeps them
    /// neither within memory nor within 32 bits.
    #[cold]
    fn grow(&mut self, wanted: usize) -> Result<(), ErrorKind> {
        let more = wanted + self.nodes.len() / 4 + 16;
        if u32::try_from(self.nodes.len() + more).is_ok()
            && self.nodes.try_reserve_exact(more).is_ok()
        {
            return Ok(());
        }
        // Reporting the error takes memory too.
        self.nodes = Vec::new();
        Err(ErrorKind::TooLarge)
    }

    /// Ends a frame's group, and returns to the place that it fills.
    #[inline(always)]
    fn seal(&mut self, frame: Frame, start: u32, end: u32) {
        if !frame.is_joined {
            let descendants = self.nodes.len() as u32 - frame.first_node;
            let open = &mut self.nodes[frame.first_node as usize];
            (open.end, open.descendants) = (end, descendants);
            let Tag::Open(group) = open.tag else { unreachable!("a frame's first node opens it") };
            self.nodes.push(Node::leaf(Tag::Close(group), start, end));
        }
        self.place = frame.outer;
    }

    /// Moves past a whole expression.
    #[inline(always)]
    fn finish_item(&mut self, end: u32) {
        match self.place {
            Place::Prefixed | Place::CommentedOut => self.finish_marked_item(end),
            place => self.place = place.after_item(),
        }
    }

    /// Closes the prefixes that were waiting for an expression, and drops one that is commented
    /// out.
    #[inline(never)]
    fn finish_marked_item(&mut self, end: u32) {
        while let Some(frame) = self.frames.pop_if(|_| self.place == Place::Prefixed) {
            self.seal(frame, end, end);
        }
        match self.frames.pop_if(|_| self.place == Place::CommentedOut) {
            Some(frame) => {
                self.nodes.truncate(frame.first_node as usize);
                self.place = frame.outer;
            }
            None => self.place = self.place.after_item(),
        }
    }
}
