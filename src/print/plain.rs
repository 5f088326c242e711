//! The style `arrays`, and the atoms of plain JSON, which has no spans.

use std::io;

use super::PieceWriter;
use super::json::{write_string, write_value};
use crate::syntax::input::byte_set::ByteSet;
use crate::syntax::input::chars::IN_STRINGS;
use crate::syntax::tokens::lexeme::Atom;
use crate::syntax::tree::node::Tag;
use crate::syntax::value::literal::{Float, Literal};
use crate::syntax::value::number::{self, Evident};
use crate::{Datum, Kind};

/// A word of these has no quoted part, and needs no escape in JSON.
const IN_NAMES: ByteSet = ByteSet::range(b'!'..=b'~').without(b"\"\\|");

/// An atom that can be copied, as most can.
pub(super) enum Copyable {
    /// It is a JSON string already.
    String,
    /// A symbol or a keyword.
    Word,
    Number(Evident),
}

impl Copyable {
    #[inline(always)]
    pub fn of(atom: Datum<'_>) -> Option<Self> {
        let token = atom.token();
        let Tag::Atom(class) = atom.head.tag else { return None };
        match (class, token) {
            (Atom::String | Atom::PlainString, _) => {
                (IN_STRINGS.count(&atom.token_onwards()[1..]) + 2 == token.len())
                    .then_some(Self::String)
            }
            (Atom::Word | Atom::Symbol, [b'a'..=b'z' | b'A'..=b'Z' | b':', ..]) => {
                (IN_NAMES.count(atom.token_onwards()) >= token.len()).then_some(Self::Word)
            }
            (Atom::Word | Atom::PlainInteger | Atom::Float, _) => {
                number::evident(token, atom.dialect).map(Self::Number)
            }
            _ => None,
        }
    }
}

#[inline(always)]
pub(super) fn copy(atom: Datum<'_>, out: &mut impl PieceWriter) -> io::Result<()> {
    out.write_front(atom.token_onwards(), atom.token().len())
}

/// Writes the last `len` bytes of a token as a string.
#[inline(always)]
pub(super) fn copy_in_quotes(
    atom: Datum<'_>,
    len: usize,
    out: &mut impl PieceWriter,
) -> io::Result<()> {
    out.write_all(b"\"")?;
    out.write_front(&atom.token_onwards()[atom.token().len() - len..], len)?;
    out.write_all(b"\"")
}

pub(super) fn write_arrays(datum: Datum<'_>, out: &mut impl PieceWriter) -> io::Result<()> {
    let mut follows_item = false;
    for node in datum.nodes() {
        if follows_item && !matches!(node.tag, Tag::Close(_)) {
            out.write_all(b",")?;
        }
        follows_item = !matches!(node.tag, Tag::Open(_));
        let atom = datum.leaf(node);
        match node.tag {
            Tag::Open(_) => out.write_all(b"["),
            Tag::Close(_) => out.write_all(b"]"),
            Tag::Dot => out.write_all(br#"".""#),
            Tag::Atom(_) => match Copyable::of(atom) {
                Some(Copyable::String | Copyable::Number(Evident { is_plainest: true })) => {
                    copy(atom, out)
                }
                Some(_) => copy_in_quotes(atom, atom.token().len(), out),
                None => write_keeping_spelling(atom, out),
            },
        }?;
    }
    Ok(())
}

/// A number whose value would not be written as it is spelt becomes a string.
#[inline(never)]
fn write_keeping_spelling(atom: Datum<'_>, out: &mut impl PieceWriter) -> io::Result<()> {
    let spelling = atom.text().unwrap_or_default();
    match atom.literal() {
        Some(Literal::Float(Float(x))) if number::is_plainest(spelling, x) => copy(atom, out),
        Some(Literal::Integer(digits)) if digits == spelling => {
            write_value(&Literal::Integer(digits), out)
        }
        Some(literal)
            if !matches!(
                atom.kind(),
                Kind::Integer | Kind::Float | Kind::Rational | Kind::Complex
            ) =>
        {
            write_atom(&literal, out)
        }
        _ => write_string(spelling, out),
    }
}

/// A token for which we have no value is a string of its spelling.
pub(super) fn write_atom(literal: &Literal<'_>, out: &mut impl PieceWriter) -> io::Result<()> {
    match literal {
        Literal::Nil => out.write_all(b"[]"),
        Literal::Opaque(spelling) => write_string(spelling, out),
        _ => write_value(literal, out),
    }
}
