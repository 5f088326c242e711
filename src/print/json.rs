//! One JSON value for an expression. `docs/command-line.md` gives the shape.

use std::fmt;
use std::io::{self, Write};

use crate::syntax::tokens::literal::{Float, Literal};
use crate::syntax::tree::node::Tag;
use crate::{Datum, Position};

/// Every JSON reader holds integers up to this one exactly.
const LARGEST_SAFE_INTEGER: u64 = (1 << 53) - 1;

pub(super) fn write(datum: Datum<'_>, out: &mut impl Write) -> io::Result<()> {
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
                let span = JsonSpan(leaf.start(), leaf.end());
                write!(out, r#"{separator}{{"kind":"{}","span":{span},"value":"#, leaf.kind())?;
                if let Some(literal) = leaf.literal() {
                    write_value(&literal, out)?;
                    out.write_all(b"}")?;
                } else {
                    out.write_all(b"[")?;
                    closers.push("]}");
                }
            }
        }
        separator = if matches!(node.tag, Tag::Open(_) | Tag::Dot) { "" } else { "," };
    }
    Ok(())
}

fn write_value(literal: &Literal<'_>, out: &mut impl Write) -> io::Result<()> {
    match literal {
        Literal::Nil => out.write_all(b"null"),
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
        Literal::String(text) | Literal::Symbol(text) => write!(out, "{}", JsonString(text)),
        Literal::Character(c) => write!(out, "{}", JsonString(c.encode_utf8(&mut [0; 4]))),
    }
}

struct JsonSpan(Position, Position);

impl fmt::Display for JsonSpan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(start, end) = self;
        write!(f, r#"{{"start":{{"line":{},"column":{}}},"#, start.line, start.column)?;
        write!(f, r#""end":{{"line":{},"column":{}}}}}"#, end.line, end.column)
    }
}

/// Displays as a JSON string, with nothing in it that any reader takes for a line end.
pub(crate) struct JsonString<'a>(pub &'a str);

impl fmt::Display for JsonString<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_special = |&(_, c): &(usize, char)| {
            c.is_control() || matches!(c, '"' | '\\' | '\u{2028}' | '\u{2029}')
        };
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
