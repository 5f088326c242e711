//! One JSON value for an expression. `docs/command-line.md` gives the shape.

use std::fmt;
use std::io::{self, Write};

use crate::syntax::tree::node::Tag;
use crate::syntax::value::literal::{Float, Literal};
use crate::{Datum, Position};

/// Every JSON reader holds integers up to this one exactly.
const LARGEST_SAFE_INTEGER: u64 = (1 << 53) - 1;

/// The fields that are written only on request.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extras<'a> {
    /// The name of the file, for the outermost object.
    pub file: Option<&'a str>,
    pub has_offsets: bool,
}

pub(crate) fn write(
    datum: Datum<'_>,
    mut extras: Extras<'_>,
    out: &mut impl Write,
) -> io::Result<()> {
    // What ends each open group: a dot has already closed its array.
    let mut closers = Vec::new();
    let mut separator = "";
    for node in datum.nodes() {
        let leaf = datum.leaf(node);
        match node.tag {
            Tag::Dot => {
                out.write_all(br#"],"tail":"#)?;
                closers.pop();
                closers.push("}");
            }
            Tag::Close(_) => out.write_all(closers.pop().unwrap_or_default().as_bytes())?,
            Tag::Open(_) | Tag::Atom(_) => {
                out.write_all(separator.as_bytes())?;
                match extras.file.take() {
                    Some(file) => write!(out, r#"{{"file":{},"kind":""#, JsonString(file))?,
                    None => out.write_all(br#"{"kind":""#)?,
                }
                out.write_all(leaf.kind().name().as_bytes())?;
                write_position(br#"","span":{"start":{"line":"#, leaf.start(), out)?;
                if extras.has_offsets {
                    write!(out, r#","offset":{}"#, leaf.span().start)?;
                }
                write_position(br#"},"end":{"line":"#, leaf.end(), out)?;
                if extras.has_offsets {
                    write!(out, r#","offset":{}"#, leaf.span().end)?;
                }
                out.write_all(b"}}")?;
                if let Some(literal) = leaf.literal() {
                    write_atom(leaf, &literal, out)?;
                } else {
                    out.write_all(br#","value":["#)?;
                    closers.push("]}");
                }
            }
        }
        separator = if matches!(node.tag, Tag::Open(_) | Tag::Dot) { "" } else { "," };
    }
    Ok(())
}

/// The fields that end an atom's object.
fn write_atom(leaf: Datum<'_>, literal: &Literal<'_>, out: &mut impl Write) -> io::Result<()> {
    if leaf.dialect.keeps_spelling() {
        out.write_all(br#","text":"#)?;
        write_string(leaf.text().unwrap_or_else(|| super::spelt::brackets(leaf.token())), out)?;
    }
    let is_sure = match literal {
        Literal::Opaque(_) | Literal::UnknownString(..) => false,
        Literal::Symbol(_) => !leaf.may_fold(),
        _ => true,
    };
    if is_sure {
        out.write_all(br#","value":"#)?;
        write_value(literal, out)?;
    }
    out.write_all(b"}")
}

pub(super) fn write_string(text: &str, out: &mut impl Write) -> io::Result<()> {
    if !text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        return write!(out, "{}", JsonString(text));
    }
    out.write_all(b"\"")?;
    out.write_all(text.as_bytes())?;
    out.write_all(b"\"")
}

/// The one rule for numbers is here: what many readers of JSON would round is a string.
pub(super) fn write_value(literal: &Literal<'_>, out: &mut impl Write) -> io::Result<()> {
    match literal {
        Literal::Nil | Literal::Opaque(_) | Literal::UnknownString(..) => out.write_all(b"null"),
        Literal::Boolean(truth) => write!(out, "{truth}"),
        Literal::Integer(digits) => match digits.parse::<i64>() {
            Ok(n) if n.unsigned_abs() <= LARGEST_SAFE_INTEGER => write!(out, "{n}"),
            _ => write!(out, "\"{digits}\""),
        },
        Literal::Float(Float(x)) if x.is_finite() => write!(out, "{x:?}"),
        Literal::Float(Float(x)) if x.is_nan() => out.write_all(b"\"nan\""),
        Literal::Float(Float(x)) => write!(out, "\"{x}\""),
        #[cfg(feature = "scheme")]
        Literal::Number(number) => write!(out, "\"{number}\""),
        Literal::String(text) | Literal::Symbol(text) => write_string(text, out),
        Literal::Character(c) => write!(out, "{}", JsonString(c.encode_utf8(&mut [0; 4]))),
    }
}

fn write_position(key: &[u8], position: Position, out: &mut impl Write) -> io::Result<()> {
    out.write_all(key)?;
    write_count(position.line, out)?;
    out.write_all(br#","column":"#)?;
    write_count(position.column, out)
}

/// Four of these are in every node, and `write!` would take most of the time.
fn write_count(mut count: usize, out: &mut impl Write) -> io::Result<()> {
    let (mut digits, mut start) = ([0; 20], 20);
    while start == 20 || count > 0 {
        start -= 1;
        digits[start] = b'0' + (count % 10) as u8;
        count /= 10;
    }
    out.write_all(&digits[start..])
}

/// Displays as a JSON string, with nothing in it that any reader takes for a line end.
pub(crate) struct JsonString<'a>(pub &'a str);

/// Beyond what JSON demands, this takes what a terminal obeys or a program takes for a line end.
#[inline]
pub(crate) fn needs_escape(c: char) -> bool {
    c.is_control() || matches!(c, '"' | '\\' | '\u{2028}' | '\u{2029}')
}

impl fmt::Display for JsonString<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_special = |&(_, c): &(usize, char)| needs_escape(c);
        f.write_str("\"")?;
        let mut written = 0;
        for (index, c) in self.0.char_indices().filter(is_special) {
            f.write_str(&self.0[written..index])?;
            written = index + c.len_utf8();
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default()),
                _ => write!(f, "\\u{:04x}", u32::from(c)),
            }?;
        }
        write!(f, "{}\"", &self.0[written..])
    }
}
