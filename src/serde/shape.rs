//! Where a value stands in a tree, and what it looks like there.

use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::syntax::tree::node::{FlatNode, Tag};
use crate::syntax::value::data::Value;
use crate::{Datum, Items, Kind, Position, Span};

#[derive(Clone, Copy)]
pub(super) enum Slot<'t> {
    Whole(Datum<'t>),
    /// What follows the key in this entry.
    Rest(Datum<'t>),
}

/// What a value is taken for, when its type is not known.
pub(super) enum Shape<'t> {
    Atom(Datum<'t>),
    Sequence,
    Map,
    Variant(Datum<'t>),
}

impl<'t> Slot<'t> {
    #[inline]
    pub fn of_entry(entry: Datum<'t>) -> Self {
        match after_key(entry) {
            [FlatNode { tag: Tag::Dot, .. }, tail @ ..] => Self::Whole(entry.at(tail)),
            _ => Self::Rest(entry),
        }
    }

    /// The one expression that it is, if it is one.
    #[inline]
    pub fn single(self) -> Option<Datum<'t>> {
        match self {
            Self::Whole(datum) => Some(datum),
            Self::Rest(entry) => {
                let rest = after_key(entry);
                (rest.len() == rest[0].descendants as usize + 2).then(|| entry.at(rest))
            }
        }
    }

    /// What it is to its language. Several items after a key are a list.
    pub fn value(self) -> Option<Value<'t>> {
        let (Self::Whole(datum) | Self::Rest(datum)) = self;
        self.single().or_else(|| datum.cdr()).map(Datum::value)
    }

    /// `None` unless it is a proper list or a vector.
    #[inline]
    pub fn items(self) -> Option<Items<'t>> {
        let (Self::Whole(datum) | Self::Rest(datum)) = self;
        let mut items = datum.items();
        if let Self::Rest(_) = self {
            items.next();
        }
        (matches!(datum.head.tag, Tag::Open(_) | Tag::Atom(Atom::Nil)) && !is_dotted(datum))
            .then_some(items)
    }

    pub fn place(self) -> (Position, Span) {
        let (first, last) = match self {
            Self::Rest(entry) if let Some(first) = entry.get(1) => {
                (first, entry.tail().or(entry.items().last()).unwrap_or(first))
            }
            Self::Whole(datum) | Self::Rest(datum) => (datum, datum),
        };
        (first.start(), Span { end: last.span().end, ..first.span() })
    }

    pub fn shape(self) -> Shape<'t> {
        let is_map = || {
            self.items()
                .is_some_and(|mut items| items.clone().next().is_some() && items.all(is_entry))
        };
        match (self, self.single()) {
            (Self::Whole(datum), _) => match datum.kind() {
                Kind::Nil if datum.token().starts_with(b"[") => Shape::Map,
                Kind::Nil if datum.token() == b"#f" => Shape::Atom(datum),
                Kind::List
                    if is_dotted(datum) || (is_entry(datum) && !datum.items().all(is_symbol)) =>
                {
                    Shape::Variant(datum)
                }
                Kind::List if is_round(datum) && is_map() => Shape::Map,
                Kind::Nil | Kind::List | Kind::Vector => Shape::Sequence,
                _ => Shape::Atom(datum),
            },
            _ if is_map() => Shape::Map,
            _ => Shape::Sequence,
        }
    }
}

/// The nodes that follow an entry's key, up to and with its `Close`.
#[inline]
fn after_key(entry: Datum<'_>) -> &[FlatNode] {
    &entry.body[entry.body[0].descendants as usize + 1..]
}

#[inline]
fn is_dotted(list: Datum<'_>) -> bool {
    // The tail is the last item, and its `Close` or its atom says how long it is.
    let before_tail = |last: usize| last.checked_sub(list.body[last].descendants as usize + 1);
    list.body
        .len()
        .checked_sub(2)
        .and_then(before_tail)
        .is_some_and(|dot| list.body[dot].tag == Tag::Dot)
}

fn is_round(list: Datum<'_>) -> bool {
    list.head.tag == Tag::Open(Group::List) && !list.token().starts_with(b"[")
}

fn is_symbol(datum: Datum<'_>) -> bool {
    datum.kind() == Kind::Symbol
}

pub(super) fn is_entry(datum: Datum<'_>) -> bool {
    is_round(datum) && (is_dotted(datum) || datum.car().is_some_and(is_symbol))
}

/// Whether it is Guile's `#nil` in some vectors of one item: a `None` in that many `Some`s.
pub(super) fn is_wrapped_none(datum: Datum<'_>) -> bool {
    let depth = datum.nodes().take_while(|node| node.tag == Tag::Open(Group::Vector)).count();
    datum.body.len() == 2 * depth
        && datum.nodes().nth(depth).is_some_and(|atom| datum.leaf(atom).text() == Some("#nil"))
}
