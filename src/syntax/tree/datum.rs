//! A borrowed view of an expression, for walking it.

use std::iter::{self, FusedIterator};

use super::node::{FlatNode, Tag};
use crate::source::{Excerpt, Text};
use crate::syntax::input::chars::token_text;
use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::{Dialect, Position, Span};

/// An expression, or a part of one, borrowed from a [`Reader`](crate::Reader) or a
/// [`Tree`](crate::Tree).
///
/// It shows the data, not the spelling: `(1 . (2))` has two items and no tail, and `'a` is the list
/// `(quote a)`. Equality is likewise by value, and ignores spans. `Display` gives the
/// [compact](crate::Style::Compact) style, and `{:#}` the [pretty](crate::Style::Pretty) one.
///
/// A [`Dialect`] that keeps its spelling prints as it was typed, and there `(1 . (2))` has a tail.
/// Its atoms give a value only where that is sure; [`text`](Self::text) gives the rest.
///
/// ```
/// let tree = ourscheme::parse(r#"(move "north" 2 . fast)"#)?;
/// let list = tree.root();
///
/// assert_eq!(list.items().count(), 3);
/// assert_eq!(list.tail().unwrap().as_symbol().unwrap(), "fast");
///
/// let rest = list.cdr().unwrap();
/// assert_eq!(rest.car().unwrap().as_string().unwrap(), "north");
/// assert_eq!(rest.to_string(), r#"("north" 2 . fast)"#);
/// # Ok::<(), ourscheme::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Datum<'a> {
    pub(crate) source: &'a Text,
    /// The index in `source` that the nodes' offsets count from.
    pub(crate) base: usize,
    pub(crate) dialect: Dialect,
    /// Apart from the rest, because a `cdr` has a first node that the tree does not.
    pub(crate) head: FlatNode,
    pub(crate) body: &'a [FlatNode],
}

impl<'a> Datum<'a> {
    #[inline]
    pub(crate) fn new(
        source: &'a Text,
        base: usize,
        dialect: Dialect,
        nodes: &'a [FlatNode],
    ) -> Self {
        let head = nodes[0];
        Self { source, base, dialect, head, body: &nodes[1..][..head.descendants as usize] }
    }

    /// The bytes that this expression covers. A `cdr` runs from its first item to the list's end.
    #[inline]
    pub fn span(self) -> Span {
        self.source.span(self.head.range(self.base))
    }

    /// The line and column of the first character. Asking it of every node takes linear time.
    pub fn start(self) -> Position {
        self.source.position(self.head.range(self.base).start)
    }

    /// The line and column just after the last character.
    pub fn end(self) -> Position {
        self.source.position(self.head.range(self.base).end)
    }

    /// The items of a list before any dot, or of a vector or bytevector. An atom has none.
    #[inline]
    pub fn items(self) -> Items<'a> {
        Items(self)
    }

    /// The item at an index, counted from 0. It takes a step for each item before it.
    pub fn get(self, index: usize) -> Option<Self> {
        self.items().nth(index)
    }

    /// What follows the dot of a list that does not end in nil.
    pub fn tail(self) -> Option<Self> {
        let mut items = self.items();
        items.by_ref().for_each(drop);
        match items.0.body {
            [FlatNode { tag: Tag::Dot, .. }, tail @ ..] => Some(self.at(tail)),
            _ => None,
        }
    }

    /// The first half of a pair, in constant time.
    #[inline]
    pub fn car(self) -> Option<Self> {
        matches!(self.head.tag, Tag::Open(Group::List | Group::Prefixed))
            .then(|| self.at(self.body))
    }

    /// The second half of a pair, in constant time.
    pub fn cdr(self) -> Option<Self> {
        let body = &self.body[self.car()?.body.len() + 1..];
        let next = body[0];
        Some(match next.tag {
            Tag::Dot => self.at(&body[1..]),
            Tag::Close(_) => self.leaf(FlatNode::leaf(Tag::Atom(Atom::Nil), next.start, next.end)),
            _ => {
                let head = FlatNode {
                    tag: Tag::Open(Group::List),
                    start: next.start,
                    descendants: body.len() as u32,
                    ..self.head
                };
                Self { head, body, ..self }
            }
        })
    }

    /// An atom just as it was typed. The empty list has no text, since it may hold comments.
    pub fn text(self) -> Option<&'a str> {
        let is_typed = matches!(self.head.tag, Tag::Atom(atom) if atom != Atom::Nil);
        is_typed.then(|| token_text(self.token()))
    }

    /// The atom in a list that holds nothing else.
    #[inline]
    pub(crate) fn only_atom(self) -> Option<Self> {
        if let [_atom, _close] = self.body { self.car() } else { None }
    }

    /// Whether it may use Guile's curly infix, as in `{a + f(1)}`, where `f (1)` is no call.
    pub(crate) fn has_curly_infix(self) -> bool {
        let is_in_word = |at: usize| {
            let offset = self.head.start + at as u32;
            let later = self.body.partition_point(|node| node.start <= offset);
            let node = later.checked_sub(1).map_or(self.head, |index| self.body[index]);
            node.tag == Tag::Atom(Atom::Word) && offset < node.end
        };
        self.dialect.has_doubtful_words() && memchr::memchr_iter(b'{', self.token()).any(is_in_word)
    }

    /// Every node in printing order.
    #[inline]
    pub(crate) fn nodes(self) -> impl Iterator<Item = FlatNode> + 'a {
        iter::once(self.head).chain(self.body.iter().copied())
    }

    /// A view of one of [`Self::nodes`] alone, without its descendants.
    #[inline]
    pub(crate) fn leaf(self, head: FlatNode) -> Self {
        Self { head, body: &[], ..self }
    }

    /// Its text as it was typed: an atom's token, or all of a list.
    #[inline]
    pub(crate) fn token(self) -> &'a [u8] {
        &self.source.bytes()[self.head.range(self.base)]
    }

    /// [`Self::token`], and whatever text follows it.
    #[inline]
    pub(crate) fn token_onwards(self) -> &'a [u8] {
        &self.source.bytes()[self.head.range(self.base).start..]
    }

    /// A copy of the expression's text, with enough on each side for an excerpt.
    pub(crate) fn surroundings(self) -> Text {
        let (range, bytes) = (self.head.range(self.base), self.source.bytes());
        let start = range.start.saturating_sub(Excerpt::MARGIN);
        self.source.slice(start..bytes.len().min(range.end + 2 * Excerpt::MARGIN))
    }

    #[inline]
    pub(crate) fn at(self, nodes: &'a [FlatNode]) -> Self {
        Self::new(self.source, self.base, self.dialect, nodes)
    }
}

/// The iterator of [`Datum::items`].
#[derive(Clone)]
pub struct Items<'a>(Datum<'a>);

impl<'a> Iterator for Items<'a> {
    type Item = Datum<'a>;

    #[inline]
    fn next(&mut self) -> Option<Datum<'a>> {
        let list = &mut self.0;
        if matches!(list.body.first()?.tag, Tag::Dot | Tag::Close(_)) {
            return None;
        }
        let item = list.at(list.body);
        list.body = &list.body[item.body.len() + 1..];
        Some(item)
    }
}

impl FusedIterator for Items<'_> {}

impl std::fmt::Debug for Items<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
