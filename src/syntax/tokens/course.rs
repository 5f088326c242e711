//! The tokens of OurScheme.

use nom::branch::alt;
use nom::bytes::complete::take_while1;
use nom::combinator::{opt, value, verify};
use nom::multi::many0_count;
use nom::sequence::{preceded, terminated};
use nom::{Input as _, Parser};

use super::Lexicon;
use super::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};
use crate::syntax::ErrorKind;
use crate::syntax::input::byte_set::ByteSet;
use crate::syntax::input::chars::{
    IN_STRINGS, before, boundary, byte, digit0, digit1, plain_string, utf8, word,
};
use crate::syntax::input::inlining::{many, seldom};
use crate::syntax::input::{Located, Parsed, Rule, refuse};

const LETTERS: ByteSet = ByteSet::range(b'!'..=b'~').without(b"()'\";");
/// The characters that can start a symbol but no other token.
const INITIALS: ByteSet = ByteSet::range(b'!'..=b'~').without(b"()'\";#.+-0123456789nt");

#[derive(Clone, Copy)]
pub(crate) struct Course;

impl Lexicon for Course {
    /// `LEFT-PAREN := '('`
    fn open<'a>(self) -> impl Rule<'a, Lexeme> {
        value(Lexeme::Open(Group::List, Bracket::Round), byte(b'('))
    }

    /// `RIGHT-PAREN := ')'`
    fn close<'a>(self) -> impl Rule<'a, Lexeme> {
        value(Lexeme::Close(Bracket::Round), byte(b')'))
    }

    /// `DOT := '.'`, as a whole word
    fn dot<'a>(self) -> impl Rule<'a, Lexeme> {
        value(Lexeme::Dot, (byte(b'.'), boundary(&LETTERS)))
    }

    /// `QUOTE := "'"`
    fn prefix<'a>(self) -> impl Rule<'a, Lexeme> {
        value(Lexeme::Prefix(Prefix::Quote), byte(b'\''))
    }

    /// `atom := SYMBOL | STRING | INT | FLOAT | NIL | T`
    fn atom<'a>(self) -> impl Rule<'a, Lexeme> {
        alt((self.plain_atom(), seldom(unusual_symbol), seldom(string))).map(Lexeme::Atom)
    }

    fn plain_atom<'a>(self) -> impl Rule<'a, Atom> {
        alt((symbol(), value(Atom::PlainString, plain_string()), number(), name()))
    }
}

/// The most common kind of `SYMBOL`: a word whose first character starts no other token.
fn symbol<'a>() -> impl Rule<'a, Atom> {
    value(Atom::Symbol, (before(|first| INITIALS.has(first)), word(&LETTERS)))
}

/// `INT | FLOAT := decimal`, as a whole word. A point makes it a `FLOAT`.
fn number<'a>() -> impl Rule<'a, Atom> {
    terminated(decimal(), boundary(&LETTERS))
}

/// `decimal := [sign] (digit+ ['.' digit*] | '.' digit+)`
pub(crate) fn decimal<'a>() -> impl Rule<'a, Atom> {
    let sign = opt(alt((byte(b'+'), byte(b'-'))));
    let whole = (digit1(), opt((byte(b'.'), digit0())));
    let whole = whole.map(|(digits, fraction)| fraction.is_none().then_some(digits.bytes()));
    let only_fraction = value(None, (byte(b'.'), digit1()));
    (sign, alt((whole, only_fraction))).map(|found| match found {
        (_, None) => Atom::Float,
        (None, Some(b"0")) | (None | Some(b'-'), Some([b'1'..=b'9', ..])) => Atom::PlainInteger,
        _ => Atom::Integer,
    })
}

/// `NIL := "nil" | "#f"` and `T := "t" | "#t"`. Any other word is a `SYMBOL`, but
/// [`unusual_symbol`] parses some of those.
fn name<'a>() -> impl Rule<'a, Atom> {
    let not_a_dot = before(|first| first != b'.' && LETTERS.has(first));
    preceded(not_a_dot, word(&LETTERS)).map(|name| match name.bytes() {
        b"nil" | b"#f" => Atom::Nil,
        b"t" | b"#t" => Atom::True,
        _ => Atom::Symbol,
    })
}

/// A `SYMBOL` that starts with a point or a non-ASCII character.
fn unusual_symbol(input: Located<'_>) -> Parsed<'_, Atom> {
    let is_symbol = |word: &Located<'_>| !matches!(word.bytes(), b"" | b".");
    value(Atom::Symbol, verify(word(&LETTERS), is_symbol)).parse(input)
}

/// `STRING := '"' plain { special plain } '"'`, on one line
fn string(input: Located<'_>) -> Parsed<'_, Atom> {
    let unclosed = |end: Located<'_>| refuse(ErrorKind::NoClosingQuote, input.start()..end.start());
    let inside = (many(&IN_STRINGS), many0_count((special, many(&IN_STRINGS))));
    value(Atom::String, (byte(b'"'), inside, alt((byte(b'"'), unclosed)))).parse(input)
}

/// `special :=` an escape, or characters that are neither plain nor a line end
fn special(input: Located<'_>) -> Parsed<'_, ()> {
    let escape = value((), (byte(b'\\'), opt(alt((byte(b'"'), byte(b'\\'))))));
    let others = |input| {
        let (_, run) = take_while1(|byte| !matches!(byte, b' '..=b'~' | b'\n' | b'\r'))(input)?;
        utf8(input, run.input_len())
    };
    alt((escape, others)).parse(input)
}
