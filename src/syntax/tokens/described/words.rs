//! Words, with the backslashes and bars that quote their parts.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while1};
use nom::character::complete::hex_digit1;
use nom::combinator::{not, opt, recognize, value};
use nom::multi::many0_count;
use nom::{Input as _, Parser};

use super::{Compiled, InWord};
use crate::language::tokens::{Backslash, Bars, Dots, Tower};
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{byte, character, illegal, token_text, utf8, wide_letter};
use crate::syntax::input::{Located, Parsed, Unfinished, mismatch, refuse, unfinished};
use crate::syntax::tokens::lexeme::Atom;

impl Compiled {
    /// `WORD := { letter | '\' character | '|' text '|' }`
    pub(super) fn unusual_word<'a>(&self, input: Located<'a>) -> Parsed<'a, Atom> {
        let (rest, ()) = self.whole_word(input)?;
        let rest = self.mark_after_wide_space(input, rest).unwrap_or(rest);
        let rest = match (&input.bytes()[..rest.start() - input.start()], rest.first()) {
            ([.., last], Some(b'"')) if self.row.string_joiner == Some(*last) => {
                self.string(rest)?.0
            }
            (word @ ([b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..]), _) => {
                let ends = |byte| self.row.number_delimiters.as_bytes().contains(byte);
                word.iter().position(ends).map_or(rest, |len| input.take_from(len))
            }
            _ => rest,
        };
        let range = input.start()..rest.start();
        match &input.bytes()[..range.len()] {
            b"" if input.first() == Some(b';') => {
                refuse(ErrorKind::UnsupportedSyntax, range.start..range.end + 1)
            }
            b"" => mismatch(),
            _ if self.row.dots != Dots::Words && self.lone_dot(input).is_ok() => mismatch(),
            word if self.row.dots == Dots::OnlyPairs && word.iter().all(|&byte| byte == b'.') => {
                Ok((rest, Atom::Foreign))
            }
            word if self.divides_by_zero(word) && self.has_conditionals => {
                Ok((rest, Atom::BadNumber))
            }
            word if self.divides_by_zero(word) => refuse(ErrorKind::InvalidNumber, range),
            _ => Ok((rest, Atom::Word)),
        }
    }

    /// To Chez, `#|` after a space beyond ASCII starts a comment, though to Guile both are letters.
    fn mark_after_wide_space<'a>(
        &self,
        word: Located<'a>,
        rest: Located<'a>,
    ) -> Option<Located<'a>> {
        let text = &word.bytes()[..rest.start() - word.start()];
        if self.row.bars != Bars::AroundWord || text.is_ascii() {
            return None;
        }
        let text = token_text(text).split('|').next()?;
        let is_wide_space = |c: char| c.is_whitespace() && !c.is_ascii();
        let (at, _) =
            text.match_indices('#').find(|&(at, _)| text[..at].ends_with(is_wide_space))?;
        // To Guile `#;` there starts a line comment, which the formatter must not break.
        let is_comment = word.bytes()[at..].starts_with(b"#;");
        (!is_comment).then(|| word.take_from(at))
    }

    /// Where a backslash cannot quote it, such a word is a symbol.
    fn divides_by_zero(&self, word: &[u8]) -> bool {
        self.row.backslash == Backslash::Quotes
            && self.row.numbers.tower >= Tower::Fractions
            && super::numbers::has_zero_denominator(word)
    }

    pub(super) fn whole_word<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        self.word_rest(opt(|input| self.symbol_in_bars(input)).parse(input)?.0)
    }

    pub(super) fn word_rest<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let letters = take_while1(|byte| self.in_word[usize::from(byte)] == InWord::Letter);
        let wide_letter = |input| self.row.blanks.wide_letter(input);
        let part = alt((value((), letters), wide_letter, |input| self.special(input)));
        value((), (many0_count(part), not(illegal))).parse(input)
    }

    /// Matches nothing, where a word ends.
    pub(super) fn boundary<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        match input.first() {
            Some(next) if next.is_ascii_graphic() && !self.ends_word(next) => mismatch(),
            _ => not(wide_letter).parse(input),
        }
    }

    /// The same, where a space beyond ASCII may be one more letter.
    pub(super) fn word_end<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        not(|input| self.row.blanks.wide_letter(input)).parse(self.boundary(input)?.0)
    }

    pub(super) fn lone_dot<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let (rest, _) = byte(b'.').parse(input)?;
        match rest.first() {
            // `(a .,b)` has a dot even where a comma is a letter.
            Some(b',' | b'\'' | b'`') if self.row.dots != Dots::Words => Ok((rest, ())),
            _ => self.word_end(rest),
        }
    }

    fn special<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        match (input.first(), self.row.backslash) {
            (Some(first), _) if self.row.forbidden.as_bytes().contains(&first) => {
                refuse(ErrorKind::UnsupportedSyntax, input.start()..input.start() + 1)
            }
            (Some(b'|'), _) if self.row.bars == Bars::AroundWord => {
                // Guile takes these bars for letters, so they must hide nothing that it would see.
                let inside = take_till(|byte| b"|()[]\";\n\r".contains(&byte));
                let (_, part) = recognize((byte(b'|'), opt((inside, byte(b'|'))))).parse(input)?;
                utf8(input, part.input_len())
            }
            (Some(b'|'), _) => self.bars_rest(input.take_from(1)),
            (Some(b'\\'), Backslash::Quotes) => match opt(character).parse(input.take_from(1))? {
                (rest, None | Some('\n' | '\r')) if rest.input_len() == 0 => {
                    unfinished(Unfinished::Word)
                }
                (rest, _) => Ok((rest, ())),
            },
            // It gets here only where it ends a word, as it does in Clojure.
            (Some(b'\\'), Backslash::Letter) => mismatch(),
            (Some(b'\\'), _) => {
                let code = recognize((tag("x"), hex_digit1, tag(";")));
                value((), (byte(b'\\'), opt(alt((code, tag(" "), tag("\t")))))).parse(input)
            }
            _ => mismatch(),
        }
    }

    /// The text after an opening bar, and the closing one.
    pub(super) fn bars_rest<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let escape = if self.row.bars == Bars::Raw { b'|' } else { b'\\' };
        let (bytes, mut len) = (input.bytes(), 0);
        while let Some(found) =
            bytes.get(len..).and_then(|rest| memchr::memchr2(b'|', escape, rest))
        {
            if bytes[len + found] == b'|' {
                return utf8(input, len + found + 1);
            }
            len += found + 2;
        }
        utf8(input, bytes.len())?;
        unfinished(Unfinished::Quoted { delimiter: b'|' })
    }

    fn symbol_in_bars<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        if self.row.bars != Bars::AroundWord {
            return mismatch();
        }
        let plain = take_while1(|byte| !matches!(byte, b'|' | b'\\' | b'\n' | b'\r'));
        let inside = many0_count(alt((plain, tag("\\\\"), tag("\\|"), tag("\\"))));
        let (_, symbol) = recognize((byte(b'|'), inside, byte(b'|'))).parse(input)?;
        utf8(input, symbol.input_len())
    }
}
