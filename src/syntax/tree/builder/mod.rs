//! The stack of open lists, and the flat tree that grows from the tokens.

mod marks;
mod state;

pub(crate) use self::state::State;
use super::node::{FlatNode, Tag};
use crate::Options;
use crate::syntax::ErrorKind;
use crate::syntax::tokens::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};

type Built = Result<(), ErrorKind>;

/// A group, prefix or datum comment that is still open.
#[derive(Clone, Copy)]
struct OpenGroup {
    /// The state outside it.
    outer: State,
    /// `None` for what no bracket closes.
    bracket: Option<Bracket>,
    /// Whether it is a list after a dot, whose items join the list before it.
    is_joined: bool,
    start: u32,
    first_node: u32,
}

/// Reused from one expression to the next, so reading allocates only to grow. Its commonest steps
/// are forced into the reader's loop, where each parser can then jump straight to its own.
pub(crate) struct Builder {
    pub state: State,
    pub nodes: Vec<FlatNode>,
    open_groups: Vec<OpenGroup>,
    max_depth: usize,
    /// Whether the tree is as written: no tail joins its list, and a prefix stays one.
    keeps_spelling: bool,
    allows_labels: bool,
    /// The start of the outermost `#+` that was open when last seen, and the index of its group.
    conditional: Option<(u32, usize)>,
}

impl Builder {
    pub fn new(options: Options) -> Self {
        Self {
            state: State::Top,
            nodes: Vec::new(),
            open_groups: Vec::new(),
            max_depth: options.max_depth,
            keeps_spelling: options.keeps_spelling(),
            allows_labels: options.allows_labels,
            conditional: None,
        }
    }

    #[inline]
    pub fn reset(&mut self) {
        self.state = State::Top;
        self.nodes.clear();
        self.open_groups.clear();
        self.conditional = None;
    }

    /// Where the innermost open bracket is.
    pub fn open_bracket(&self) -> Option<u32> {
        self.open_groups.iter().rfind(|opened| opened.bracket.is_some()).map(|opened| opened.start)
    }

    /// How many brackets are open.
    pub fn depth(&self) -> usize {
        self.open_groups.iter().filter(|opened| opened.bracket.is_some()).count()
    }

    /// Adds a token that the grammar allows in this state.
    #[inline(always)]
    pub fn take(&mut self, lexeme: Lexeme, start: u32, end: u32) -> Built {
        match lexeme {
            Lexeme::Atom(Atom::Foreign) if !self.is_conditional() => {
                return Err(ErrorKind::UnsupportedSyntax);
            }
            Lexeme::Atom(Atom::BadNumber) if !self.is_conditional() => {
                return Err(ErrorKind::InvalidNumber);
            }
            Lexeme::Atom(Atom::Label) | Lexeme::Prefix(Prefix::Label) if !self.allows_labels => {
                return Err(ErrorKind::UnsupportedSyntax);
            }
            Lexeme::Atom(atom) => self.atom(atom, start, end)?,
            Lexeme::Open(group, bracket) => self.open(group, bracket, start)?,
            Lexeme::Close(bracket) => self.close(bracket, start, end)?,
            Lexeme::Prefix(prefix) => self.prefix(prefix, start, end)?,
            Lexeme::Dot if self.state == State::AfterTail => {
                self.make_dot_a_word();
                self.push(Tag::Atom(Atom::Word), start, end)?;
                self.state = State::Infixed;
            }
            Lexeme::Dot => {
                if self.keeps_spelling {
                    // With no item before it, a dot makes no pair.
                    let is_first = self.state == State::FirstItem;
                    self.push(if is_first { Tag::Atom(Atom::Word) } else { Tag::Dot }, start, end)?;
                    self.state = State::WrittenTail;
                } else {
                    self.state = State::Tail;
                }
            }
            Lexeme::DatumComment => self.comment_out(start)?,
            _ => {}
        }
        Ok(())
    }

    /// Whether one more node fits without allocating.
    #[inline]
    pub fn has_room(&self) -> bool {
        self.nodes.len() != self.nodes.capacity()
    }

    /// Does what [`Self::take`] would for a [plain](crate::syntax::grammar::plain) token in a list.
    /// If that would leave the lists, or is at all unusual, it does nothing and says so.
    #[inline(always)]
    pub fn take_plain(&mut self, lexeme: Lexeme, start: u32, end: u32) -> bool {
        let (first_node, bracket) = (self.nodes.len() as u32, Some(Bracket::Round));
        match lexeme {
            Lexeme::Atom(atom) => {
                self.nodes.push(FlatNode::leaf(Tag::Atom(atom), start, end));
                self.state = State::NextItem;
            }
            Lexeme::Open(..)
                if self.open_groups.len() < self.max_depth.min(self.open_groups.capacity()) =>
            {
                self.nodes.push(FlatNode::leaf(Tag::Open(Group::List), start, start));
                let outer = State::NextItem;
                self.open_groups.push(OpenGroup {
                    outer,
                    bracket,
                    is_joined: false,
                    start,
                    first_node,
                });
                self.state = State::FirstItem;
            }
            Lexeme::Close(_) if self.state == State::NextItem => {
                let is_plain =
                    |opened: &mut OpenGroup| opened.outer.is_in_list() && opened.bracket == bracket;
                let Some(opened) = self.open_groups.pop_if(is_plain) else { return false };
                let descendants = first_node - opened.first_node;
                let open = &mut self.nodes[opened.first_node as usize];
                (open.end, open.descendants) = (end, descendants);
                let Tag::Open(group) = open.tag else { unreachable!("only a tail joins its list") };
                self.nodes.push(FlatNode { tag: Tag::Close(group), start, end, descendants });
            }
            _ => return false,
        }
        true
    }

    /// Makes an atom the whole tree, if there is room for it already.
    #[inline]
    pub fn take_lone(&mut self, atom: Atom, len: u32) -> bool {
        let has_room = self.has_room();
        if has_room {
            self.nodes.push(FlatNode::leaf(Tag::Atom(atom), 0, len));
            self.state = State::Done;
        }
        has_room
    }

    #[inline(always)]
    fn atom(&mut self, atom: Atom, start: u32, end: u32) -> Built {
        if self.state == State::Tail {
            self.state = State::AfterTail;
            if atom != Atom::Nil {
                self.push(Tag::Dot, start, start)?;
                self.push(Tag::Atom(atom), start, end)?;
            }
        } else {
            self.push(Tag::Atom(atom), start, end)?;
            self.finish_item(end)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn open(&mut self, group: Group, bracket: Bracket, start: u32) -> Built {
        self.begin(group, Some(bracket), start)?;
        self.state = match group {
            Group::List | Group::Prefixed => State::FirstItem,
            Group::Vector => State::InVector,
            Group::Bytevector => State::InBytevector,
        };
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, bracket: Bracket, start: u32, end: u32) -> Built {
        let Some(opened) = self.open_groups.pop_if(|opened| opened.bracket == Some(bracket)) else {
            return Err(ErrorKind::MismatchedBracket);
        };
        if self.state == State::FirstItem {
            self.nodes.truncate(opened.first_node as usize);
            self.state = opened.outer;
            self.atom(Atom::Nil, opened.start, end)?;
        } else {
            self.seal(opened, start, end)?;
            self.finish_item(end)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn begin(&mut self, group: Group, bracket: Option<Bracket>, start: u32) -> Built {
        let is_tail = self.state == State::Tail;
        if is_tail && group == Group::List {
            return self.push_group(bracket, true, start);
        }
        if is_tail {
            self.push(Tag::Dot, start, start)?;
        }
        self.push_group(bracket, false, start)?;
        self.push(Tag::Open(group), start, start)?;
        Ok(())
    }

    #[inline]
    fn push_group(&mut self, bracket: Option<Bracket>, is_joined: bool, start: u32) -> Built {
        if self.open_groups.len() >= self.max_depth {
            return Err(ErrorKind::TooDeep);
        }
        let first_node = self.nodes.len() as u32;
        self.open_groups.push(OpenGroup {
            outer: self.state,
            bracket,
            is_joined,
            start,
            first_node,
        });
        Ok(())
    }

    #[inline]
    fn push(&mut self, tag: Tag, start: u32, end: u32) -> Built {
        self.push_node(FlatNode::leaf(tag, start, end))
    }

    #[inline]
    fn push_node(&mut self, node: FlatNode) -> Built {
        if !self.has_room() {
            self.grow()?;
        }
        self.nodes.push(node);
        Ok(())
    }

    /// Nodes can take many times the bytes of their text, so the size limit alone keeps them
    /// neither within memory nor within 32 bits.
    #[cold]
    fn grow(&mut self) -> Built {
        let more = self.nodes.len() / 4 + 64;
        if u32::try_from(self.nodes.len() + more).is_ok()
            && self.nodes.try_reserve_exact(more).is_ok()
        {
            return Ok(());
        }
        // Reporting the error takes memory too.
        self.nodes = Vec::new();
        Err(ErrorKind::TooLarge)
    }

    /// Ends a group, and returns to the state outside it.
    #[inline]
    fn seal(&mut self, opened: OpenGroup, start: u32, end: u32) -> Built {
        if !opened.is_joined {
            let descendants = self.nodes.len() as u32 - opened.first_node;
            let open = &mut self.nodes[opened.first_node as usize];
            (open.end, open.descendants) = (end, descendants);
            let Tag::Open(group) = open.tag else { unreachable!("a group's first node opens it") };
            self.push_node(FlatNode { tag: Tag::Close(group), start, end, descendants })?;
        }
        self.state = opened.outer;
        Ok(())
    }

    /// Moves past a whole expression.
    #[inline]
    fn finish_item(&mut self, end: u32) -> Built {
        match self.state {
            State::Prefixed | State::CommentedOut => self.finish_marked_item(end)?,
            state => self.state = state.after_item(),
        }
        Ok(())
    }
}
