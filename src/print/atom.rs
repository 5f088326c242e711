//! How each dialect spells its atoms.

use std::io::{self, Write};

use super::{PieceWriter, float};
use crate::source::escape_controls;
use crate::syntax::tokens::lexeme::Atom;
use crate::syntax::value::literal::Literal;
use crate::syntax::value::number::{parse_float, split_integer};
use crate::syntax::value::{spell, text};
use crate::{Datum, Dialect};

/// The course's reply format loses information, so OurScheme has two spellings. Scheme has only
/// one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    /// Floats have three decimals, and the escapes in strings are decoded.
    Reply,
    /// Reads back as the same value.
    Lossless,
}

#[inline(always)]
pub(super) fn write(
    atom: Atom,
    leaf: Datum<'_>,
    spelling: Spelling,
    out: &mut impl PieceWriter,
) -> io::Result<()> {
    if atom.is_verbatim() {
        return out.write_front(leaf.token_onwards(), leaf.span().range().len());
    }
    respell(atom, leaf.token(), leaf.dialect, spelling, out)
}

/// This is not inlined into the layout loop, because most atoms do not need it.
#[inline(never)]
fn respell(
    atom: Atom,
    token: &[u8],
    dialect: Dialect,
    spelling: Spelling,
    out: &mut impl Write,
) -> io::Result<()> {
    match (atom, spelling) {
        (Atom::Keyword(prefix), _) => out.write_all(prefix.keyword().map_or(token, str::as_bytes)),
        (Atom::True, _) => out.write_all(b"#t"),
        (Atom::False, _) => out.write_all(b"#f"),
        (Atom::Label, _) => out.write_all(token),
        _ if dialect != Dialect::OurScheme => {
            write_literal(&Literal::decode(atom, token, dialect), dialect, out)
        }
        (Atom::Nil, _) => out.write_all(b"nil"),
        (Atom::Integer, _) => {
            let (sign, digits) = split_integer(token);
            out.write_all(sign.as_bytes())?;
            out.write_all(digits)
        }
        (Atom::Float, Spelling::Reply) => float::write_token(token, out),
        // OurScheme can write infinity only as a very long number, so keep the token.
        (Atom::Float, Spelling::Lossless) if parse_float(token).is_infinite() => {
            out.write_all(token)
        }
        (Atom::String, Spelling::Reply) => {
            out.write_all(b"\"")?;
            out.write_all(&text::bytes_of_string(atom, token, dialect).map_err(io::Error::other)?)?;
            out.write_all(b"\"")
        }
        _ => write_literal(&Literal::decode(atom, token, dialect), dialect, out),
    }
}

/// Writes a value that a dialect has a spelling for.
pub(crate) fn write_literal(
    literal: &Literal<'_>,
    dialect: Dialect,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut spelt = String::new();
    spell::atom(literal, dialect, &mut spelt).map_err(io::Error::other)?;
    out.write_all(spelt.as_bytes())
}

/// An atom on one line with no control characters, for a diagram.
pub(super) fn label(leaf: Datum<'_>) -> String {
    escape_controls(&leaf.to_string())
}
