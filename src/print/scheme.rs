//! Atoms as Scheme's `write` spells them.

use std::io::{self, Write};

use crate::syntax::input::chars::is_space;
use crate::syntax::tokens::literal::{Float, Literal};
use crate::syntax::tokens::scheme::is_plain_symbol;
use crate::syntax::tokens::scheme::number::Number;
use crate::syntax::tokens::scheme::quoted::{CHARACTER_NAMES, MNEMONICS};

pub(crate) fn write(literal: &Literal<'_>, out: &mut impl Write) -> io::Result<()> {
    match literal {
        Literal::Opaque(text) => out.write_all(text.as_bytes()),
        Literal::Nil => out.write_all(b"()"),
        Literal::Boolean(truth) => out.write_all(if *truth { b"#t" } else { b"#f" }),
        Literal::Integer(digits) => out.write_all(digits.as_bytes()),
        Literal::Float(Float(x)) => write!(out, "{}", Number::Float(*x)),
        Literal::Number(number) => write!(out, "{number}"),
        Literal::String(text) => write_quoted(text, '"', out),
        Literal::Symbol(name) if is_plain_symbol(name) => out.write_all(name.as_bytes()),
        Literal::Symbol(name) => write_quoted(name, '|', out),
        Literal::Character(c) => match CHARACTER_NAMES.iter().find(|(_, named)| named == c) {
            Some((name, _)) => write!(out, "#\\{name}"),
            None if c.is_control() || is_space(*c) => write!(out, "#\\x{:x}", u32::from(*c)),
            None => write!(out, "#\\{c}"),
        },
    }
}

fn write_quoted(text: &str, delimiter: char, out: &mut impl Write) -> io::Result<()> {
    write!(out, "{delimiter}")?;
    let mut written = 0;
    for (index, c) in
        text.char_indices().filter(|&(_, c)| c == delimiter || c == '\\' || c.is_control())
    {
        out.write_all(&text.as_bytes()[written..index])?;
        written = index + c.len_utf8();
        match MNEMONICS.iter().find(|(_, meaning)| *meaning == c) {
            Some((letter, _)) => write!(out, "\\{letter}"),
            None if c.is_control() => write!(out, "\\x{:x};", u32::from(c)),
            None => write!(out, "\\{c}"),
        }?;
    }
    write!(out, "{}{delimiter}", &text[written..])
}
