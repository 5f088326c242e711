//! The public view of a part of the lossless tree.

use std::fmt;
use std::iter::successors;

use super::{Leaf, SyntaxTree, TOP};
use crate::Span;
use crate::syntax::tokens::lexeme::Lexeme;

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// The whole text.
    Root,
    /// A list, vector or map. Its brackets are its first and last children.
    List,
    /// A prefix with what it applies to, such as `'a` or `#+sbcl (b)`.
    Prefixed,
    /// `#;` with the expression that it comments out.
    CommentedOut,
    /// A symbol, number, string or the like.
    Atom,
    /// An opening bracket, with any mark before it, as in `#(`.
    Open,
    /// A closing bracket.
    Close,
    /// The mark that starts a `Prefixed` or `CommentedOut` node.
    Prefix,
    /// The dot of a pair.
    Dot,
    /// A comment, without the line end that ends it.
    Comment,
    /// White space.
    Whitespace,
    /// Text that is no token, or a closing bracket with nothing to close.
    Error,
}

/// Which part of a tree a node stands for. Each number is the index of a leaf.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NodeId {
    Root,
    /// The leaf, and all that is under it.
    Whole(usize),
    /// A bracket or prefix alone.
    Mark(usize),
    /// The white space before the leaf, or after the last one.
    Gap(usize),
}

/// A part of a [`SyntaxTree`]. The texts of its children, joined, are its own.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(crate) tree: &'a SyntaxTree,
    pub(crate) part: NodeId,
}

impl SyntaxTree {
    /// The node of the whole text.
    pub fn root(&self) -> Node<'_> {
        Node { tree: self, part: NodeId::Root }
    }

    /// The node that a leaf starts.
    pub(crate) fn node(&self, leaf: usize) -> Node<'_> {
        Node { tree: self, part: NodeId::Whole(leaf) }
    }

    /// The smallest node that holds the byte at an offset. Past the end, that is the root.
    pub fn node_at(&self, offset: usize) -> Node<'_> {
        let index = self.leaves.partition_point(|leaf| leaf.end as usize <= offset);
        let part = match self.leaves.get(index) {
            _ if offset >= self.text().len() => NodeId::Root,
            Some(leaf) if leaf.start as usize <= offset && leaf.is_parent() => NodeId::Mark(index),
            Some(leaf) if leaf.start as usize <= offset => NodeId::Whole(index),
            _ => NodeId::Gap(index),
        };
        Node { tree: self, part }
    }
}

impl<'a> Node<'a> {
    /// What it is.
    pub fn kind(self) -> NodeKind {
        let leaf = match self.part {
            NodeId::Root => return NodeKind::Root,
            NodeId::Gap(_) if self.span().end >= TOP as usize => return NodeKind::Error,
            NodeId::Gap(_) => return NodeKind::Whitespace,
            NodeId::Mark(index) if self.leaf(index).opens() => return NodeKind::Open,
            NodeId::Mark(_) => return NodeKind::Prefix,
            NodeId::Whole(index) => self.leaf(index),
        };
        match leaf.lexeme {
            Lexeme::Open(..) => NodeKind::List,
            Lexeme::Close(_) if leaf.parent != TOP => NodeKind::Close,
            Lexeme::Close(_) | Lexeme::Bad => NodeKind::Error,
            Lexeme::Prefix(_) => NodeKind::Prefixed,
            Lexeme::DatumComment => NodeKind::CommentedOut,
            Lexeme::Dot => NodeKind::Dot,
            Lexeme::Atom(_) => NodeKind::Atom,
            Lexeme::LineComment | Lexeme::BlockComment | Lexeme::Directive(_) => NodeKind::Comment,
            Lexeme::OddSpace => NodeKind::Whitespace,
        }
    }

    /// The bytes that it covers.
    pub fn span(self) -> Span {
        let (leaves, len) = (&self.tree.leaves, self.tree.text().len());
        let (start, end) = match self.part {
            NodeId::Root => (0, len),
            NodeId::Whole(index) => {
                (leaves[index].start as usize, leaves[leaves[index].last as usize].end as usize)
            }
            NodeId::Mark(index) => (leaves[index].start as usize, leaves[index].end as usize),
            NodeId::Gap(index) => (
                index.checked_sub(1).map_or(0, |before| leaves[before].end as usize),
                leaves.get(index).map_or(len, |leaf| leaf.start as usize),
            ),
        };
        Span { start, end }
    }

    /// Its text, just as it was typed.
    pub fn text(self) -> &'a str {
        &self.tree.text()[self.span().range()]
    }

    /// Whether it, or anything in it, is a syntax error. It takes a step for each token in it.
    pub fn has_error(self) -> bool {
        let leaves = match self.part {
            NodeId::Root => &self.tree.leaves[..],
            NodeId::Whole(index) => &self.tree.leaves[index..=self.leaf(index).last as usize],
            NodeId::Mark(index) => &self.tree.leaves[index..=index],
            NodeId::Gap(_) => &[],
        };
        leaves.iter().any(|leaf| leaf.is_error) || self.kind() == NodeKind::Error
    }

    /// The node that it is a child of. Only the root has none.
    pub fn parent(self) -> Option<Self> {
        let parent = match self.part {
            NodeId::Root => return None,
            NodeId::Mark(index) => index as u32,
            NodeId::Whole(index) | NodeId::Gap(index) => {
                self.tree.leaves.get(index).map_or(TOP, |leaf| leaf.parent)
            }
        };
        Some(self.with(if parent == TOP { NodeId::Root } else { NodeId::Whole(parent as usize) }))
    }

    /// Its parent, that one's parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(self.parent(), |node| node.parent())
    }

    /// Its parts in order, with brackets, comments and white space.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let (first, end) = match self.part {
            NodeId::Root => (Some(NodeId::Gap(0)), usize::MAX),
            NodeId::Whole(index) if self.leaf(index).is_parent() => {
                (Some(NodeId::Mark(index)), self.leaf(index).last as usize + 1)
            }
            _ => (None, 0),
        };
        let next = move |part: &NodeId| match *part {
            NodeId::Gap(index) => (index < self.tree.leaves.len()).then_some(NodeId::Whole(index)),
            NodeId::Mark(index) => Some(NodeId::Gap(index + 1)),
            NodeId::Whole(index) => Some(NodeId::Gap(self.leaf(index).last as usize + 1)),
            NodeId::Root => None,
        };
        let parts = successors(first, next).take_while(move |&part| part != NodeId::Gap(end));
        parts.map(move |part| self.with(part)).filter(|node| !node.span().range().is_empty())
    }

    /// The children that are expressions: atoms, lists and prefixed expressions.
    pub fn items(self) -> impl Iterator<Item = Self> {
        self.children().filter(|child| child.is_item())
    }

    /// The next of its parent's [items](Self::items).
    pub fn next_item(self) -> Option<Self> {
        let (leaves, parent) = (&self.tree.leaves, self.parent()?.parent_index());
        let first = leaves.partition_point(|leaf| (leaf.start as usize) < self.span().end);
        let siblings = successors(Some(first), |&index| Some(leaves.get(index)?.last as usize + 1));
        let siblings =
            siblings.take_while(|&it| leaves.get(it).is_some_and(|it| it.parent == parent));
        siblings.map(|index| self.with(NodeId::Whole(index))).find(|node| node.is_item())
    }

    /// The previous of its parent's [items](Self::items).
    pub fn previous_item(self) -> Option<Self> {
        let (leaves, parent) = (&self.tree.leaves, self.parent()?.parent_index());
        let mut next = leaves.partition_point(|leaf| (leaf.start as usize) < self.span().start);
        loop {
            // The leaf before a sibling is the last of the one before it, or else their parent.
            next = next.checked_sub(1).filter(|&before| before != parent as usize)?;
            while leaves.get(next)?.parent != parent {
                next = leaves[next].parent as usize;
            }
            if self.with(NodeId::Whole(next)).is_item() {
                return Some(self.with(NodeId::Whole(next)));
            }
        }
    }

    pub(crate) fn is_item(self) -> bool {
        matches!(self.kind(), NodeKind::Atom | NodeKind::List | NodeKind::Prefixed)
    }

    /// What its children's leaves have as their `parent`.
    fn parent_index(self) -> u32 {
        if let NodeId::Whole(index) = self.part { index as u32 } else { TOP }
    }

    /// This node and all that are in it, each before its children. No depth overflows the stack.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let (mut first, mut pending) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            let node = first.take().or_else(|| {
                loop {
                    match Iterator::next(pending.last_mut()?) {
                        Some(child) => break Some(child),
                        None => drop(pending.pop()),
                    }
                }
            })?;
            pending.push(Self::children(node));
            Some(node)
        })
    }

    fn leaf(self, index: usize) -> Leaf {
        self.tree.leaves[index]
    }

    fn with(self, part: NodeId) -> Self {
        Self { part, ..self }
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} at {:?}", self.kind(), self.span().range())
    }
}
