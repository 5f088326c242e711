//! The tokens of standard Scheme: the lexical syntax of R7RS, and square brackets.

pub(crate) mod number;
pub(crate) mod numeral;
pub(crate) mod quoted;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case};
use nom::character::complete::one_of;
use nom::combinator::{recognize, value, verify};
use nom::sequence::{preceded, terminated};
use nom::{Input as _, Parser};

use self::number::Number;
use self::numeral::{Numeral, Radix};
use self::quoted::{fold_case, is_character, quoted_rest};
use super::course::decimal;
use super::lexeme::{Atom, Bracket, Case, Group, Lexeme, Prefix};
use super::{Lexicon, conflict};
use crate::syntax::ErrorKind;
use crate::syntax::input::byte_set::ByteSet;
use crate::syntax::input::chars::{
    before, boundary, byte, character, digit1, plain_string, plain_word, rest_of_line, token_text,
    word,
};
use crate::syntax::input::inlining::seldom;
use crate::syntax::input::{Located, Parsed, Rule, Unfinished, mismatch, refuse};
use crate::syntax::tokens::comment::nested_rest;

const LETTERS: ByteSet = ByteSet::range(b'!'..=b'~').without(b"()[]\";|'`,");
const DELIMITERS: ByteSet = ByteSet::range(b'\t'..=b'\r').with(b" ()[]\";|'`,");
/// A symbol made only of these characters prints as it was typed.
const PLAIN_LETTERS: ByteSet = ByteSet::range(b'!'..=b'~').without(b"()[]\";|'`,\\");
/// The characters that can start a symbol but no other token.
const INITIALS: ByteSet = ByteSet::range(b'!'..=b'~').without(b"()[]\";|'`,\\#.+-0123456789<=>");

#[derive(Clone, Copy)]
pub(crate) struct Scheme(pub Case);

impl Lexicon for Scheme {
    /// `OPEN := '(' | '[' | "#(" | "#u8("`
    fn open<'a>(self) -> impl Rule<'a, Lexeme> {
        let round = |group| Lexeme::Open(group, Bracket::Round);
        let vector = value(round(Group::Vector), byte(b'('));
        let bytevector = value(
            round(Group::Bytevector),
            (alt((byte(b'u'), byte(b'U'))), byte(b'8'), byte(b'(')),
        );
        alt((
            value(round(Group::List), byte(b'(')),
            value(Lexeme::Open(Group::List, Bracket::Square), byte(b'[')),
            preceded(byte(b'#'), alt((vector, bytevector))),
        ))
    }

    /// `CLOSE := ')' | ']'`
    fn close<'a>(self) -> impl Rule<'a, Lexeme> {
        alt((value(Bracket::Round, byte(b')')), value(Bracket::Square, byte(b']'))))
            .map(Lexeme::Close)
    }

    /// `DOT := '.'`, as a whole word
    fn dot<'a>(self) -> impl Rule<'a, Lexeme> {
        value(Lexeme::Dot, (byte(b'.'), boundary(&LETTERS)))
    }

    /// ``PREFIX := "'" | '`' | ",@" | ',' | '#' digits '='``
    fn prefix<'a>(self) -> impl Rule<'a, Lexeme> {
        alt((
            value(Prefix::Quote, byte(b'\'')),
            value(Prefix::Quasiquote, byte(b'`')),
            value(Prefix::UnquoteSplicing, (byte(b','), byte(b'@'))),
            value(Prefix::Unquote, byte(b',')),
            value(Prefix::Label, (byte(b'#'), digit1(), byte(b'='))),
        ))
        .map(Lexeme::Prefix)
    }

    /// `atom := SYMBOL | STRING | '|' symbol '|' | CHARACTER | BOOLEAN | NUMBER`
    fn atom<'a>(self) -> impl Rule<'a, Lexeme> {
        alt((self.plain_atom(), seldom(move |input| self.other_atom(input)))).map(Lexeme::Atom)
    }

    /// A fast path for common atoms, which skips the full grammar of numbers.
    fn plain_atom<'a>(self) -> impl Rule<'a, Atom> {
        let is_letter = |byte| PLAIN_LETTERS.has(byte);
        let is_end = |byte| DELIMITERS.has(byte);
        let symbol = plain_word(|first| INITIALS.has(first), is_letter, is_end);
        let operator = plain_word(conflict::is_initial, is_letter, is_end);
        let other = alt((
            decimal(),
            value(Atom::True, (byte(b'#'), byte(b't'))),
            value(Atom::False, (byte(b'#'), byte(b'f'))),
            value(Atom::Symbol, alt((byte(b'+'), byte(b'-')))),
            value(Atom::Symbol, (byte(b'.'), byte(b'.'), byte(b'.'))),
        ));
        alt((
            value(self.symbol(), symbol),
            terminated(other, before(is_end)),
            value(Atom::PlainString, plain_string()),
            value(self.symbol(), (conflict::harmless_word(), operator)),
        ))
    }

    /// `aside := "#;" | "#|" comment "|#" | "#!" directive`
    fn aside<'a>(self) -> impl Rule<'a, Lexeme> {
        preceded(byte(b'#'), seldom(aside_rest))
    }

    fn with_case(self, case: Case) -> Self {
        Self(case)
    }

    fn resume(self, state: Unfinished, token: Located<'_>, seen: usize) -> Parsed<'_, ()> {
        let input = token.take_from(seen);
        match state {
            Unfinished::Word => Ok((input, ())),
            Unfinished::Quoted { delimiter } => quoted_rest(input, delimiter),
            Unfinished::BlockComment { depth } => nested_rest(input, depth, "#|", "|#"),
        }
    }

    fn is_byte(self, atom: Atom, text: &[u8]) -> bool {
        matches!(atom, Atom::Integer | Atom::PlainInteger | Atom::Numeral)
            && matches!(Number::parse(text, Radix::Decimal), Some(Ok(Number::Fixed(0..=255))))
    }
}

impl Scheme {
    pub fn new() -> Self {
        Self(Case::Sensitive)
    }

    fn symbol(self) -> Atom {
        match self.0 {
            Case::Sensitive => Atom::Symbol,
            Case::Folded => Atom::FoldedSymbol,
        }
    }

    fn other_atom(self, input: Located<'_>) -> Parsed<'_, Atom> {
        let symbol = verify(whole_word, |name| !matches!(name.bytes(), b"" | b"."));
        alt((
            conflict::marker,
            value(Atom::String, (byte(b'"'), |input| quoted_rest(input, b'"'))),
            value(Atom::BarredSymbol, (byte(b'|'), |input| quoted_rest(input, b'|'))),
            |input| character_literal(input, self.0),
            value(Atom::Label, (byte(b'#'), digit1(), byte(b'#'))),
            preceded(before(|first| first == b'#'), hash_word),
            number,
            symbol.map(|name| match self.symbol() {
                Atom::Symbol if name.bytes().contains(&b'\\') => Atom::SlashedSymbol,
                class => class,
            }),
        ))
        .parse(input)
    }
}

fn aside_rest(input: Located<'_>) -> Parsed<'_, Lexeme> {
    let datum_comment = value(Lexeme::DatumComment, byte(b';'));
    let block_comment =
        value(Lexeme::BlockComment, (byte(b'|'), |input| nested_rest(input, 1, "#|", "|#")));
    alt((datum_comment, block_comment, preceded(byte(b'!'), directive))).parse(input)
}

fn whole_word(input: Located<'_>) -> Parsed<'_, Located<'_>> {
    word(&LETTERS).parse(input)
}

/// `NUMBER :=` a word that is a [`Numeral`] and has a value
fn number(input: Located<'_>) -> Parsed<'_, Atom> {
    let (rest, text) = whole_word(input)?;
    let is_possible = |byte: &u8| {
        matches!(byte, b'+'..=b'9') || b"@esfdlina".contains(&byte.to_ascii_lowercase())
    };
    if text.first() != Some(b'#') && !text.bytes().iter().all(is_possible) {
        return mismatch();
    }
    let Some(numeral) = Numeral::parse(text.bytes(), Radix::Decimal) else { return mismatch() };
    match numeral.plain_atom().map_or_else(|| numeral.value().map(|_| Atom::Numeral), Ok) {
        Ok(atom) => Ok((rest, atom)),
        Err(kind) => refuse(kind, input.start()..rest.start()),
    }
}

/// `CHARACTER := "#\" (character | name | 'x' hex)`
fn character_literal(input: Located<'_>, case: Case) -> Parsed<'_, Atom> {
    let (after_mark, _) = tag("#\\")(input)?;
    let (rest, name) = match after_mark.first() {
        // `#\(` is a complete token, whatever follows it.
        Some(first) if first.is_ascii() && !LETTERS.has(first) => {
            recognize(character).parse(after_mark)?
        }
        Some(_) => recognize((character, whole_word)).parse(after_mark)?,
        None => (after_mark, after_mark),
    };
    let name = token_text(name.bytes());
    if is_character(name) || (case == Case::Folded && is_character(&fold_case(name))) {
        return Ok((rest, Atom::Character));
    }
    refuse(ErrorKind::InvalidCharacter, input.start()..rest.start())
}

/// `BOOLEAN := "#t" | "#true" | "#f" | "#false"`, or a number with a prefix
fn hash_word(input: Located<'_>) -> Parsed<'_, Atom> {
    let (rest, text) = whole_word(input)?;
    let range = input.start()..rest.start();
    match text.bytes().to_ascii_lowercase().as_slice() {
        b"#t" | b"#true" => Ok((rest, Atom::True)),
        b"#f" | b"#false" => Ok((rest, Atom::False)),
        [b'#', b'b' | b'o' | b'd' | b'x' | b'e' | b'i', ..] => {
            alt((number, |_| refuse(ErrorKind::InvalidNumber, range.clone()))).parse(input)
        }
        // For `#'x`, report `#'` and not just `#`.
        b"#" if rest.first().is_some_and(|next| next.is_ascii_graphic()) => {
            refuse(ErrorKind::UnsupportedSyntax, range.start..range.end + 1)
        }
        _ => refuse(ErrorKind::UnsupportedSyntax, range),
    }
}

/// `directive := "fold-case" | "no-fold-case" | a script's interpreter line`
fn directive(input: Located<'_>) -> Parsed<'_, Lexeme> {
    let named = whole_word.map_opt(|name| match name.bytes().to_ascii_lowercase().as_slice() {
        b"fold-case" => Some(Lexeme::Directive(Case::Folded)),
        b"no-fold-case" => Some(Lexeme::Directive(Case::Sensitive)),
        _ => None,
    });
    let interpreter = value(Lexeme::BlockComment, (alt((tag("/"), tag(" /"))), rest_of_line));
    alt((interpreter, named)).parse(input)
}

/// Whether a symbol's name reads back as that symbol without bars. To R7RS, what only starts as an
/// infinity or a NaN is no identifier.
pub(crate) fn is_plain_symbol(name: &str) -> bool {
    let input = Located::new(name.as_bytes());
    let mut not_finite = (one_of("+-"), alt((tag_no_case("inf.0"), tag_no_case("nan.0"))));
    let parsed = Scheme(Case::Sensitive).atom().parse(input);
    matches!(parsed, Ok((rest, Lexeme::Atom(Atom::Symbol))) if rest.input_len() == 0)
        && Parsed::is_err(&not_finite.parse(input))
}
