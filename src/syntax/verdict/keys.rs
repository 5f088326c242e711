//! Finds a key that a map or a set has twice. Keys count as the same if their values are.
//!
//! A key that is a collection is known by a *fingerprint*, a hash of its value. That is built up as
//! its tokens go by, so no nesting makes the work more than linear.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem;
use std::ops::Range;

use crate::Dialect;
use crate::syntax::sink::Found;
use crate::syntax::tokens::lexeme::Lexeme;
use crate::syntax::value::literal::{Float, Literal};

/// Up to this many keywords are compared each with each, which is quicker than hashing them.
const FEW_KEYS: usize = 16;

pub(super) type Fingerprint = u64;

#[derive(Clone, Copy)]
pub(super) enum Key {
    Atom(Found),
    Collection { start: u32, end: u32, fingerprint: Fingerprint },
}

/// How the items of a collection make up its value.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) enum Order {
    #[default]
    Sequence,
    Set,
    Map,
    /// Only the last counts, as after metadata.
    Last,
    /// It equals nothing else, as a function or a regular expression does.
    Unique,
}

/// The fingerprint of a collection so far.
#[derive(Clone, Copy, Default)]
pub(super) struct Partial {
    order: Order,
    sum: Fingerprint,
    /// In a map, the key that waits for its value.
    key: Option<Fingerprint>,
}

impl Partial {
    /// A prefix is told from another by its mark.
    pub fn new(order: Order, mark: &[u8]) -> Self {
        Self { order, sum: hash(mark), key: None }
    }

    /// `None` stands for an item that equals nothing else.
    pub fn add(&mut self, item: Option<Fingerprint>) {
        match (self.order, item) {
            (_, None) | (Order::Unique, _) => self.order = Order::Unique,
            (Order::Sequence, Some(item)) => self.sum = hash((self.sum, item)),
            (Order::Set, Some(item)) => self.sum = self.sum.wrapping_add(item),
            (Order::Last, Some(item)) => self.sum = item,
            (Order::Map, Some(item)) => match self.key.take() {
                Some(key) => self.sum = self.sum.wrapping_add(hash((key, item))),
                None => self.key = Some(item),
            },
        }
    }

    pub fn finish(self) -> Option<Fingerprint> {
        match self.order {
            Order::Unique => None,
            Order::Last => Some(self.sum),
            order => Some(hash((order, self.sum))),
        }
    }
}

fn hash(value: impl Hash) -> Fingerprint {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// `None` if it equals nothing else.
pub(super) fn of_atom(token: Found, text: &[u8], dialect: Dialect) -> Option<Fingerprint> {
    let Lexeme::Atom(atom) = token.lexeme else { return None };
    let literal = Literal::decode(atom, &text[token.range()], dialect);
    let kind = mem::discriminant(&literal);
    match literal {
        Literal::Integer(text) | Literal::String(text) | Literal::Symbol(text) => {
            Some(hash((kind, text)))
        }
        Literal::Character(character) => Some(hash((kind, character))),
        // An exact decimal is no double, and a NaN equals nothing.
        Literal::Float(Float(x)) if !x.is_nan() => {
            Some(hash((kind, x.to_bits(), text[token.end as usize - 1] == b'M')))
        }
        Literal::Opaque(text) | Literal::UnknownString(text, _) if !text.starts_with('#') => {
            Some(hash((kind, text)))
        }
        _ => None,
    }
}

impl Key {
    fn range(self) -> Range<usize> {
        match self {
            Self::Atom(token) => token.range(),
            Self::Collection { start, end, .. } => start as usize..end as usize,
        }
    }
}

/// The place of a key that equals an earlier one.
#[inline]
pub(super) fn repeated(keys: &[Key], text: &[u8], dialect: Dialect) -> Option<Range<usize>> {
    if keys.len() > FEW_KEYS {
        return repeated_by_value(keys, text, dialect);
    }
    // A bit for each length and last letter that has been seen. Few keys share both.
    let mut seen = 0_u64;
    for key in keys {
        let word = &text[key.range()];
        let bit = 1 << ((7 * word.len() + usize::from(word[word.len() - 1])) % 64);
        // A keyword has only one spelling.
        if word[0] != b':' {
            return repeated_by_value(keys, text, dialect);
        }
        let is_earlier_twin =
            |other: &Key| other.range().start < key.range().start && text[other.range()] == *word;
        if seen & bit != 0 && keys.iter().any(is_earlier_twin) {
            return Some(key.range());
        }
        seen |= bit;
    }
    None
}

#[inline(never)]
fn repeated_by_value(keys: &[Key], text: &[u8], dialect: Dialect) -> Option<Range<usize>> {
    let fingerprint = |key: &Key| match *key {
        Key::Atom(token) => of_atom(token, text, dialect),
        Key::Collection { fingerprint, .. } => Some(fingerprint),
    };
    let mut known: Vec<_> = keys
        .iter()
        .enumerate()
        .filter_map(|(index, key)| Some((fingerprint(key)?, index)))
        .collect();
    known.sort_unstable();
    let later_twins = known.windows(2).filter(|two| two[0].0 == two[1].0).map(|two| two[1].1);
    later_twins.min().map(|index| keys[index].range())
}
