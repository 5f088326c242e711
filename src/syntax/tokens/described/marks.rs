//! Tokens that start with one of a language's marks, such as `#'`, `#\` and `(;`.

use nom::branch::alt;
use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::one_of;
use nom::combinator::{opt, recognize, value, verify};
use nom::sequence::{preceded, terminated};
use nom::{Input as _, Parser};

use super::index::Terminal;
use super::{COMMON, Compiled, blocks, characters, multiline, numbers, strings};
use crate::Kind;
use crate::language::tokens::Mark;
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{before, plain_string, rest_of_line, text_of};
use crate::syntax::input::inlining::many;
use crate::syntax::input::{Located, Parsed, mismatch, refuse};
use crate::syntax::tokens::lexeme::{Atom, Bracket, Lexeme, Prefix};

impl Compiled {
    /// A token that starts with a mark, if it is this terminal of the grammar.
    pub(super) fn marked_token<'a>(
        &self,
        token: Located<'a>,
        wanted: Terminal,
    ) -> Parsed<'a, Lexeme> {
        let (after, mark) = self.mark(token)?;
        if mark.terminal() != wanted {
            return mismatch();
        }
        match mark {
            Mark::Open(group) => Ok((after, Lexeme::Open(group, Bracket::Round))),
            Mark::Prefix(prefix) => Ok((after, Lexeme::Prefix(prefix))),
            Mark::DatumComment => Ok((after, Lexeme::DatumComment)),
            Mark::Comma => Ok((after, Lexeme::OddSpace)),
            _ if wanted == Terminal::Aside => {
                value(Lexeme::BlockComment, |after| self.comment_rest(mark, after)).parse(after)
            }
            _ => (|after| self.atom_rest(mark, token, after)).map(Lexeme::Atom).parse(after),
        }
    }

    /// `mark :=` the first in the language's table that fits
    pub(super) fn mark<'a>(&self, token: Located<'a>) -> Parsed<'a, Mark> {
        for number in self.marks.candidates(token.bytes()) {
            let (spelling, mark) = self.row.marks[number];
            if let Some(len) = spelt_as(spelling, token.bytes())
                && let Ok(found) = self.in_context(mark, token, len)
            {
                return Ok(found);
            }
        }
        mismatch()
    }

    /// Some marks count only before or after certain text. This gives what the mark then is.
    #[inline]
    fn in_context<'a>(&self, mark: Mark, token: Located<'a>, len: usize) -> Parsed<'a, Mark> {
        const TAG: Mark = Mark::Prefix(Prefix::Tag);
        let after = token.take_from(len);
        match mark {
            Mark::Whole(_) => value(mark, |after| self.boundary(after)).parse(after),
            Mark::Tag => Ok((token.take_from(len - 1), TAG)),
            Mark::ArrayTag => {
                value(TAG, (many(&COMMON), before(|next| b"([{".contains(&next)))).parse(after)
            }
            Mark::NamedTag(prefix) => {
                value(Mark::Prefix(prefix), |after| self.word_rest(after)).parse(after)
            }
            Mark::Apart(prefix) => {
                value(Mark::Prefix(prefix), before(|next| next.is_ascii_whitespace())).parse(after)
            }
            Mark::WholeLineComment if token.starts_line() => Ok((after, Mark::LineComment)),
            Mark::WholeLineComment => mismatch(),
            // `#!eof` and `#!r6rs` are no comments.
            Mark::BangComment if after.first().is_some_and(|next| next.is_ascii_alphabetic()) => {
                Ok((after, Mark::Word))
            }
            _ => Ok((after, mark)),
        }
    }

    fn comment_rest<'a>(&self, mark: Mark, after: Located<'a>) -> Parsed<'a, ()> {
        match mark {
            Mark::LineComment => self.row.blanks.comment_rest(after),
            _ => self.multiline_rest(mark, after),
        }
    }

    fn atom_rest<'a>(
        &self,
        mark: Mark,
        token: Located<'a>,
        after: Located<'a>,
    ) -> Parsed<'a, Atom> {
        let (atom, parsed) = match mark {
            Mark::Number => return self.number(token, after),
            Mark::Digits(digits) => return self.digits(digits, token, after),
            Mark::Whole(Kind::Boolean) => {
                let is_true = token.bytes()[1].eq_ignore_ascii_case(&b't');
                return Ok((after, if is_true { Atom::True } else { Atom::False }));
            }
            Mark::Character(names) => (Atom::Character, characters::named(names, token, after)),
            Mark::CharacterWord => (Atom::Character, self.character_word(token, after)),
            Mark::ShortestCharacter(names) => {
                (Atom::Character, characters::shortest(names, token, after))
            }
            Mark::Key => (Atom::Character, characters::key(token, after)),
            Mark::Block => (Atom::Lines, blocks::rest(after)),
            Mark::Line => (Atom::Lines, text_of(rest_of_line).parse(after)),
            Mark::HereDocument => (Atom::Lines, multiline::here_document(after)),
            Mark::Foreign => (Atom::Foreign, self.foreign(token, after)),
            Mark::Word => (Atom::Other, self.whole_word(after)),
            Mark::Quoted(strings) => (Atom::Other, strings::rest(strings, token, after)),
            Mark::Lang(readers) => (Atom::Other, language_name(readers, token, after)),
            Mark::Until(_) | Mark::Braced => (Atom::Other, self.multiline_rest(mark, after)),
            Mark::Refused => (Atom::Other, refused(token, after)),
            _ => return Ok((after, Atom::Other)),
        };
        parsed.map(|(rest, ())| (rest, atom))
    }

    /// `CHARACTER := mark character word-rest`
    fn character_word<'a>(&self, token: Located<'a>, after: Located<'a>) -> Parsed<'a, ()> {
        let (rest, ()) = characters::named("", token, after)?;
        // A name that starts with a letter has been taken whole, and one line end is no name.
        let starts_with_sign = after.first().is_some_and(|first| first.is_ascii_punctuation());
        if starts_with_sign { self.word_rest(rest) } else { Ok((rest, ())) }
    }

    /// `NUMBER := mark word`, which as a whole must have a value
    fn number<'a>(&self, token: Located<'a>, after: Located<'a>) -> Parsed<'a, Atom> {
        let (rest, ()) = self.word_rest(after)?;
        let word = token.up_to(rest);
        if self.row.numbers.kind(word).is_some() && !numbers::has_zero_denominator(&word[2..]) {
            return Ok((rest, Atom::Numeral));
        }
        self.bad_number(token, rest)
    }

    /// `DIGITS := mark digit { digit }`, as a whole word. A bit vector, `#*`, may have none.
    fn digits<'a>(&self, digits: &str, token: Located<'a>, after: Located<'a>) -> Parsed<'a, Atom> {
        let may_be_empty = token.up_to(after).ends_with(b"*");
        let run = take_while(|byte| digits.as_bytes().contains(&byte));
        let run = verify(run, |run: &Located<'_>| may_be_empty || run.input_len() > 0);
        let sound = value(Atom::Other, terminated(run, |rest| self.boundary(rest)));
        let bad = preceded(|after| self.word_rest(after), |rest| self.bad_number(token, rest));
        alt((sound, bad)).parse(after)
    }

    /// A reader does not look at a number that `#+` has it skip, so there the machine must decide.
    pub(super) fn bad_number<'a>(&self, token: Located<'a>, rest: Located<'a>) -> Parsed<'a, Atom> {
        if self.has_conditionals {
            return Ok((rest, Atom::BadNumber));
        }
        refuse(ErrorKind::InvalidNumber, token.start()..rest.start())
    }

    /// `FOREIGN := mark word`
    fn foreign<'a>(&self, token: Located<'a>, after: Located<'a>) -> Parsed<'a, ()> {
        let starts_word = before(|next| next.is_ascii_graphic() && !self.ends_word(next));
        let word = preceded(starts_word, |after| self.word_rest(after));
        alt((word, |after| refused(token, after))).parse(after)
    }
}

/// The length of a mark at the start of a text. [`Tokens::marks`] explains the spelling.
///
/// [`Tokens::marks`]: crate::language::tokens::Tokens::marks
fn spelt_as(spelling: &str, text: &[u8]) -> Option<usize> {
    let mut len = 0;
    for wanted in spelling.bytes() {
        let found = *text.get(len)?;
        len += match wanted {
            b'9' if found.is_ascii_digit() => {
                text[len..].iter().take_while(|byte| byte.is_ascii_digit()).count()
            }
            b'X' if COMMON.has(found) => 1,
            _ if found.to_ascii_lowercase() == wanted => 1,
            _ => return None,
        };
    }
    Some(len)
}

/// Refuses a mark, with the letters or the one sign that follow it.
fn refused<'a>(token: Located<'a>, after: Located<'a>) -> Parsed<'a, ()> {
    let letters = take_while1(|byte| COMMON.has(byte));
    let (rest, _) = opt(alt((letters, recognize(one_of("'`,\\#"))))).parse(after)?;
    refuse(ErrorKind::UnsupportedSyntax, token.start()..rest.start())
}

/// `LANG := "#lang " name { ' ' name }`, where each name but the last wraps the language after it.
/// A reader of `*` stands for any name.
fn language_name<'a>(readers: &str, token: Located<'a>, after: Located<'a>) -> Parsed<'a, ()> {
    let name = || take_while1(|byte| COMMON.has(byte));
    let spaces = || take_while1(|byte| matches!(byte, b' ' | b'\t'));
    let (mut rest, mut found) = opt(name()).parse(after)?;
    loop {
        let collection = found.and_then(|name| name.bytes().split(|&byte| byte == b'/').next());
        let range = token.start()..rest.start();
        if readers.split(' ').any(|reader| reader == "*" || Some(reader.as_bytes()) == collection) {
            return refuse(ErrorKind::ForeignReader, range);
        }
        match collection {
            None => return refuse(ErrorKind::UnsupportedSyntax, range),
            // What follows names a module, whose own reader is not used.
            Some(b"s-exp") => {
                let module = alt((value((), name()), plain_string()));
                return value((), opt((spaces(), module))).parse(rest);
            }
            Some(_) => {}
        }
        let gap = (spaces(), before(|next| next.is_ascii_alphanumeric()));
        (rest, found) = opt(preceded(gap, name())).parse(rest)?;
        if found.is_none() {
            return Ok((rest, ()));
        }
    }
}
