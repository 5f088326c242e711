//! Plain JSON, for jq: a list is an array, and an atom a value.

use std::io::{self, Write};

use super::json::write_string;
use crate::syntax::tokens::described::is_plain_number;
use crate::syntax::tokens::literal::Literal;
use crate::syntax::tree::node::Tag;
use crate::{Datum, Kind};

pub(super) fn write(datum: Datum<'_>, out: &mut impl Write) -> io::Result<()> {
    let mut separator = "";
    for node in datum.nodes() {
        match node.tag {
            Tag::Open(_) => write!(out, "{separator}["),
            Tag::Close(_) => out.write_all(b"]"),
            Tag::Dot => write!(out, "{separator}\".\""),
            Tag::Atom(_) => {
                out.write_all(separator.as_bytes()).and_then(|()| write_atom(datum.leaf(node), out))
            }
        }?;
        separator = if matches!(node.tag, Tag::Open(_)) { "" } else { "," };
    }
    Ok(())
}

pub(super) fn write_atom(leaf: Datum<'_>, out: &mut impl Write) -> io::Result<()> {
    /// A reader that makes a double of it gets back any integer of this many digits.
    const SAFE_DIGITS: usize = 15;
    let text = leaf.text().unwrap_or_default();
    match leaf.literal() {
        Some(Literal::Nil) => out.write_all(b"[]"),
        Some(Literal::Boolean(truth)) => write!(out, "{truth}"),
        Some(Literal::String(text) | Literal::Symbol(text)) => write_string(&text, out),
        Some(Literal::Float(_)) if is_plain_number(text) => out.write_all(text.as_bytes()),
        Some(Literal::Integer(_))
            if text.trim_start_matches('-').len() <= SAFE_DIGITS && is_plain_number(text) =>
        {
            out.write_all(text.as_bytes())
        }
        _ => {
            let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            write_string(inside.filter(|_| leaf.kind() == Kind::String).unwrap_or(text), out)
        }
    }
}
