//! What a token is, and its value where that is sure.

use super::{Compiled, blocks, characters, numbers, strings};
use crate::Kind;
use crate::language::tokens::{Bars, Mark, Symbols, Tower};
use crate::syntax::input::chars::token_text;
use crate::syntax::tokens::lexeme::Atom;
use crate::syntax::tokens::literal::{Float, Literal};

impl Compiled {
    pub fn kind(&self, atom: Atom, token: &[u8]) -> Kind {
        let numbers = &self.row.numbers;
        match atom {
            Atom::Word => numbers.kind(token).filter(|_| token[0] != b'#').unwrap_or(match token {
                [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => numbers.other,
                _ => Kind::Symbol,
            }),
            Atom::Numeral => numbers.kind(token).unwrap_or(Kind::Other),

            _ => atom.kind(),
        }
    }

    pub fn value<'a>(&self, atom: Atom, token: &'a [u8]) -> Literal<'a> {
        if atom == Atom::Nil {
            return Literal::Nil;
        }
        let text = token_text(token);
        let is_uncertain = self.row.numbers.tower == Tower::Uncertain;
        let sure = match (atom, self.kind(atom, token)) {
            (Atom::Keyword(prefix), _) => {
                Some(Literal::Symbol(prefix.keyword().unwrap_or(text).into()))
            }
            (_, Kind::Boolean) => Some(Literal::Boolean(atom == Atom::True)),
            (_, Kind::Character) => characters::decode(text).map(Literal::Character),
            (Atom::String, _) => strings::decode(self.row.strings, token).map(Literal::String),
            (Atom::Lines, _) if self.row.has_mark(|mark| matches!(mark, Mark::Block)) => {
                blocks::decode(self.row.strings, token).map(|text| Literal::String(text.into()))
            }
            (_, Kind::Symbol)
                if self.row.bars == Bars::AroundWord
                    && token.len() > 1
                    && token[0] == b'|'
                    && text.ends_with('|') =>
            {
                strings::decode(self.row.strings, token).map(Literal::Symbol)
            }
            (_, Kind::Symbol) => self.symbol(text).map(|name| Literal::Symbol(name.into())),
            (_, Kind::Integer | Kind::Float) if is_uncertain && !is_plain_number(text) => None,
            (_, Kind::Integer) if is_plain_integer(text) => Some(Literal::Integer(text.into())),
            (_, Kind::Integer) => {
                numbers::integer(token).map(|n| Literal::Integer(n.to_string().into()))
            }
            (_, Kind::Float) if text.ends_with("inf.0") || text.ends_with("nan.0") => {
                text[..text.len() - 2].parse().ok().map(|x| Literal::Float(Float(x)))
            }
            (_, Kind::Float) => {
                text.parse().ok().filter(|x: &f64| x.is_finite()).map(|x| Literal::Float(Float(x)))
            }
            _ => None,
        };
        sure.unwrap_or(Literal::Opaque(text))
    }

    /// Whether a symbol's name may not be the one that its language's reader gives it.
    pub fn may_fold(&self, token: &[u8]) -> bool {
        // SBCL also turns full-width letters and wide spaces into those of ASCII.
        let may_change = |c: char| {
            c.to_uppercase().ne([c]) || c.is_whitespace() || matches!(c, '\u{FF00}'..='\u{FFEF}')
        };
        self.row.symbols == Symbols::Folded
            && token[0] != b'|'
            && token_text(token).chars().any(may_change)
    }

    fn symbol<'a>(&self, text: &'a str) -> Option<&'a str> {
        let in_bars = text.strip_prefix('|').and_then(|rest| rest.strip_suffix('|'));
        let name = in_bars.filter(|_| self.row.bars != Bars::Letters).unwrap_or(text);
        // Where Guile takes bars for letters, a name with no space in it is as it is written.
        let has_plain_bars = self.row.bars == Bars::AroundWord && !name.contains([' ', '\t']);
        let quotes = |byte: u8| {
            !(byte == b'|' && has_plain_bars)
                && byte.is_ascii_graphic()
                && self.in_word[usize::from(byte)] == super::InWord::Special
        };
        (!name.bytes().any(quotes)).then_some(name)
    }
}

fn is_plain_integer(text: &str) -> bool {
    let digits = text.strip_prefix('-').unwrap_or(text);
    text == "0"
        || (digits.starts_with(|c| matches!(c, '1'..='9'))
            && digits.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether a number's value would be written just as it is.
pub(crate) fn is_plain_number(text: &str) -> bool {
    let is_plain_float = |x: f64| {
        x.is_finite()
            && text.contains('.')
            && [format!("{x}"), format!("{x}.0")].contains(&text.into())
    };
    is_plain_integer(text) || text.parse().is_ok_and(is_plain_float)
}
