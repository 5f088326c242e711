//! How each dialect spells its atoms.

use std::io::{self, Write};

use super::{PieceWriter, float};
use crate::source::escape_controls;
use crate::syntax::tokens::course;
use crate::syntax::tokens::lexeme::Atom;
use crate::syntax::tokens::literal::{parse_float, split_integer};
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
    match dialect {
        #[cfg(feature = "scheme")]
        Dialect::Scheme if atom == Atom::False => out.write_all(b"#f"),
        #[cfg(feature = "scheme")]
        Dialect::Scheme if !matches!(atom, Atom::Keyword(_) | Atom::True) => {
            let literal = crate::syntax::tokens::literal::Literal::decode(atom, token, dialect);
            super::scheme::write(&literal, out)
        }
        _ => write_course(atom, token, spelling, out),
    }
}

/// An atom on one line with no control characters, for a diagram.
pub(super) fn label(leaf: Datum<'_>) -> String {
    escape_controls(&leaf.to_string())
}

fn write_course(
    atom: Atom,
    token: &[u8],
    spelling: Spelling,
    out: &mut impl Write,
) -> io::Result<()> {
    match (atom, spelling) {
        (Atom::Nil, _) => out.write_all(b"nil"),
        (Atom::True, _) => out.write_all(b"#t"),
        (Atom::Keyword(prefix), _) => out.write_all(prefix.keyword().map_or(token, str::as_bytes)),
        (Atom::Integer, _) => {
            let (sign, digits) = split_integer(token);
            if !sign.is_empty() {
                out.write_all(b"-")?;
            }
            out.write_all(digits)
        }
        (Atom::Float, Spelling::Reply) => float::write_token(token, out),
        (Atom::Float, Spelling::Lossless) => match parse_float(token) {
            // OurScheme can write infinity only as a very long number, so keep the token.
            x if x.is_infinite() => out.write_all(token),
            x => write!(out, "{x}{}", if x.fract() == 0.0 { ".0" } else { "" }),
        },
        (Atom::String, _) => write_course_string(&course::unescape(token), spelling, out),
        _ => out.write_all(token),
    }
}

fn write_course_string(text: &[u8], spelling: Spelling, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"\"")?;
    match spelling {
        Spelling::Reply => out.write_all(text)?,
        Spelling::Lossless => text.iter().try_for_each(|byte| match byte {
            b'\n' => out.write_all(b"\\n"),
            b'\t' => out.write_all(b"\\t"),
            b'"' | b'\\' => out.write_all(&[b'\\', *byte]),
            _ => out.write_all(&[*byte]),
        })?,
    }
    out.write_all(b"\"")
}
