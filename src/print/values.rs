//! The JSON that a person would write: a map is an object, and a set an array.

use std::borrow::Cow;
use std::io;

use rustc_hash::FxHashSet;

use super::PieceWriter;
use super::json::write_string;
use super::plain::{Copyable, copy, copy_in_quotes, write_atom};
use crate::Datum;
use crate::language::values::Constant;
use crate::syntax::value::data::{Elements, Member, Members, Value, Word};
use crate::syntax::value::literal::{Float, Literal};
use crate::syntax::value::number;

/// Up to this many keys are compared each with each, which is quicker than hashing them.
const FEW_KEYS: usize = 16;

/// An array or an object that has been started.
enum Open<'a> {
    Array(Elements<'a>),
    /// An array whose dotted tail is being written.
    Tail,
    Object(Members<'a>, Keys),
}

/// How an object's keys are written: in the first of these ways that keeps them apart.
#[derive(Clone, Copy)]
enum Keys {
    Names,
    Spellings,
}

pub(super) fn write(datum: Datum<'_>, out: &mut impl PieceWriter) -> io::Result<()> {
    let mut outer = Vec::new();
    let Some(mut open) = start(datum, out)? else { return Ok(()) };
    let mut is_first = true;
    loop {
        let Some(part) = open.next_part(is_first, out)? else {
            let Some(around) = outer.pop() else { return Ok(()) };
            open = around;
            is_first = false;
            continue;
        };
        is_first = false;
        if let Some(inner) = start(part, out)? {
            outer.push(std::mem::replace(&mut open, inner));
            is_first = true;
        }
    }
}

/// Writes an atom, or the opening bracket of what it gives.
#[inline(always)]
fn start<'a>(datum: Datum<'a>, out: &mut impl PieceWriter) -> io::Result<Option<Open<'a>>> {
    if let Some(copyable) = Copyable::of(datum) {
        return write_copyable(datum, copyable, out).map(|()| None);
    }
    let open = match datum.value() {
        Value::Null => return out.write_all(b"null").map(|()| None),
        Value::Atom(atom) => return write_decoded(atom, out).map(|()| None),
        Value::Sequence(elements) => Open::Array(elements),
        Value::Map(members) => match Keys::of(&members) {
            Some(keys) => Open::Object(members, keys),
            None => Open::Array(members.elements()),
        },
    };
    out.write_all(if matches!(open, Open::Object(..)) { b"{" } else { b"[" })?;
    Ok(Some(open))
}

#[inline(always)]
fn write_copyable(
    atom: Datum<'_>,
    copyable: Copyable,
    out: &mut impl PieceWriter,
) -> io::Result<()> {
    match copyable {
        Copyable::String | Copyable::Number(_) => copy(atom, out),
        Copyable::Word => match atom.dialect.word(atom.token()) {
            Word::Name(name) => copy_in_quotes(atom, name.len(), out),
            Word::Constant(Constant::Null) => out.write_all(b"null"),
            Word::Constant(Constant::True) => out.write_all(b"true"),
            Word::Constant(Constant::False) => out.write_all(b"false"),
        },
    }
}

#[inline(never)]
fn write_decoded(atom: Datum<'_>, out: &mut impl PieceWriter) -> io::Result<()> {
    match atom.scalar() {
        Some(Literal::Float(Float(x)))
            if x.is_finite() && atom.text().is_some_and(number::is_json) =>
        {
            copy(atom, out)
        }
        value => value.map_or(Ok(()), |value| write_atom(&value, out)),
    }
}

impl<'a> Open<'a> {
    /// Writes what comes before its next part, and gives that. At its end it writes its bracket.
    #[inline(always)]
    fn next_part(
        &mut self,
        is_first: bool,
        out: &mut impl PieceWriter,
    ) -> io::Result<Option<Datum<'a>>> {
        match self {
            Self::Array(elements) => {
                if let Some(item) = elements.next() {
                    if !is_first {
                        out.write_all(b",")?;
                    }
                    return Ok(Some(item));
                }
                if let Some(tail) = elements.tail() {
                    *self = Self::Tail;
                    return out.write_all(br#",".","#).map(|()| Some(tail));
                }
                out.write_all(b"]")?;
            }
            Self::Tail => out.write_all(b"]")?,
            Self::Object(members, keys) => {
                if let Some(member) = members.next() {
                    if !is_first {
                        out.write_all(b",")?;
                    }
                    match (*keys, copyable_name(member)) {
                        (Keys::Names, Some(name)) => copy_in_quotes(member.key, name.len(), out)?,
                        _ => write_string(&keys.text(member), out)?,
                    }
                    return out.write_all(b":").map(|()| Some(member.value));
                }
                out.write_all(b"}")?;
            }
        }
        Ok(None)
    }
}

/// The name of a key that is a plain word, as most are.
#[inline(always)]
fn copyable_name<'a>(member: Member<'a>) -> Option<&'a [u8]> {
    let key = member.key;
    let is_plain = matches!(Copyable::of(key), Some(Copyable::Word)) && !member.has_namespace();
    is_plain.then(|| key.dialect.name_in(key.token()))
}

impl Keys {
    /// `None` if the members cannot make an object.
    fn of(members: &Members<'_>) -> Option<Self> {
        if has_few_distinct_words(members) {
            return Some(Self::Names);
        }
        let keeps_apart = |keys: &Self| {
            let mut seen = FxHashSet::default();
            members.clone().all(|member| seen.insert(keys.text(member)))
        };
        members.is_whole().then(|| [Self::Names, Self::Spellings].into_iter().find(keeps_apart))?
    }

    fn text<'a>(self, member: Member<'a>) -> Cow<'a, str> {
        let spelling =
            || member.key.text().map_or_else(|| member.key.to_string().into(), Cow::from);
        match self {
            Self::Names => member.name().unwrap_or_else(spelling),
            Self::Spellings => spelling(),
        }
    }
}

/// A quick test that most maps pass.
#[inline(always)]
fn has_few_distinct_words(members: &Members<'_>) -> bool {
    let mut names: [&[u8]; FEW_KEYS] = [&[]; FEW_KEYS];
    let mut members = members.clone();
    for count in 0..FEW_KEYS {
        if members.is_at_end() {
            return true;
        }
        let Some(member) = members.next() else { return false };
        let Some(name) = copyable_name(member) else { return false };
        let is_alike = |other: &&[u8]| {
            other.len() == name.len() && other.last() == name.last() && *other == name
        };
        if names[..count].iter().any(is_alike) || member.value.is_splice() {
            return false;
        }
        names[count] = name;
    }
    false
}
