//! Words, with the backslashes that quote their parts. Bars are in [`bars`].

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::hex_digit1;
use nom::combinator::{cond, eof, not, opt, recognize, value};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use nom::{Input as _, Parser};

use super::{Compiled, bars, numbers};
use crate::language::tokens::{Backslash, Bars, Dots, Tower};
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{before, byte, character, illegal, wide_letter};
use crate::syntax::input::inlining::run;
use crate::syntax::input::{Located, Parsed, Unfinished, mismatch, refuse, unfinished};
use crate::syntax::tokens::lexeme::Atom;

impl Compiled {
    /// `WORD := word`, where that is not empty and is no dot
    pub(super) fn unusual_word<'a>(&self, input: Located<'a>) -> Parsed<'a, Atom> {
        let (rest, ()) = self.word(input)?;
        match input.up_to(rest) {
            // In WAT, a lone semicolon starts neither a word nor a comment.
            b"" if input.first() == Some(b';') => {
                refuse(ErrorKind::UnsupportedSyntax, input.start()..input.start() + 1)
            }
            b"" => mismatch(),
            _ if self.row.dots != Dots::Words && self.lone_dot(input).is_ok() => mismatch(),
            word if self.row.dots == Dots::OnlyPairs && word.iter().all(|&byte| byte == b'.') => {
                Ok((rest, Atom::Foreign))
            }
            word if self.divides_by_zero(word) => self.bad_number(input, rest),
            _ => Ok((rest, Atom::Word)),
        }
    }

    /// `word := whole-word`. A few languages end one sooner, or join a string to it.
    fn word<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let (rest, ()) = self.whole_word(input)?;
        let word = input.up_to(rest);
        let joins_string = word.last().is_some_and(|&last| Some(last) == self.row.string_joiner);
        let shorter = match word {
            _ if joins_string => return value((), opt(|rest| self.string(rest))).parse(rest),
            _ if self.row.bars == Bars::AroundWord => {
                bars::mark_after_wide_space(input, word.len())
            }
            [b'0'..=b'9', ..] | [b'+' | b'-', b'0'..=b'9', ..] => {
                word.iter().position(|byte| self.row.number_delimiters.as_bytes().contains(byte))
            }
            _ => None,
        };
        Ok((shorter.map_or(rest, |len| input.take_from(len)), ()))
    }

    /// Where a backslash cannot quote it, such a word is a symbol.
    fn divides_by_zero(&self, word: &[u8]) -> bool {
        self.row.backslash == Backslash::Quotes
            && self.row.numbers.tower >= Tower::Fractions
            && numbers::has_zero_denominator(word)
    }

    /// `whole-word := [symbol-in-bars] word-rest`
    pub(super) fn whole_word<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let has_bars = self.row.bars == Bars::AroundWord && input.first() == Some(b'|');
        preceded(cond(has_bars, opt(bars::symbol_in_bars)), |input| self.word_rest(input))
            .parse(input)
    }

    /// `word-rest := { letter | special }`
    ///
    /// A word that runs into a control character or a stray byte is an error as a whole.
    pub(super) fn word_rest<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let is_letter = |byte| self.is_letter(byte);
        let only_letters = preceded(take_while(is_letter), before(|next| self.ends_word(next)));
        let part = alt((
            value((), take_while1(is_letter)),
            |input| self.row.blanks.wide_letter(input),
            |input| self.special(input),
        ));
        run(alt((only_letters, preceded(many0_count(part), not(illegal)))), input)
    }

    /// `special := '|' barred | '\' quoted`, as far as the language gives them a meaning
    fn special<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        match (input.first(), self.row.backslash) {
            (Some(first), _) if self.row.forbidden.as_bytes().contains(&first) => {
                refuse(ErrorKind::UnsupportedSyntax, input.start()..input.start() + 1)
            }
            (Some(b'|'), _) => bars::part(self.row.bars, input),
            (_, Backslash::Quotes) => quoted_character(input),
            (_, Backslash::StartsCode) => quoted_code(input),
            (_, Backslash::Letter) => mismatch(),
        }
    }

    /// Matches nothing, where a word ends.
    pub(super) fn boundary<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let letter = before(|next| next.is_ascii_graphic() && !self.ends_word(next));
        not(alt((letter, wide_letter))).parse(input)
    }

    /// The same, where a space beyond ASCII may be one more letter.
    pub(super) fn word_end<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let wide_letter = |input| self.row.blanks.wide_letter(input);
        terminated(|input| self.boundary(input), not(wide_letter)).parse(input)
    }

    /// `DOT := '.'`, as a whole word. `(a .,b)` has one even where a comma is a letter.
    pub(super) fn lone_dot<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let prefix = before(|next| matches!(next, b',' | b'\'' | b'`'));
        preceded(byte(b'.'), alt((prefix, |input| self.word_end(input)))).parse(input)
    }
}

/// `quoted := '\' character`. If that is a line end, the word goes on in the next line.
fn quoted_character(input: Located<'_>) -> Parsed<'_, ()> {
    let last_line_end = (opt(alt((byte(b'\n'), byte(b'\r')))), eof);
    let unfinished = preceded(last_line_end, |_| unfinished(Unfinished::Word));
    preceded(byte(b'\\'), alt((unfinished, value((), character)))).parse(input)
}

/// `quoted := '\' ['x' hex ';' | ' ' | tab]`, as in Chez
fn quoted_code(input: Located<'_>) -> Parsed<'_, ()> {
    let code = recognize((tag("x"), hex_digit1, tag(";")));
    value((), (byte(b'\\'), opt(alt((code, tag(" "), tag("\t")))))).parse(input)
}
