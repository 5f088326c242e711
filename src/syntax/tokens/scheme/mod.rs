//! The tokens of standard Scheme: the lexical syntax of R7RS, and square brackets.

pub(crate) mod number;
pub(crate) mod numeral;
pub(crate) mod quoted;

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case};
use nom::combinator::{recognize, value};
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use self::number::Number;
use self::numeral::{Numeral, Radix};
use self::quoted::{character_named, fold_case, quoted_rest};
use super::Lexicon;
use super::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};
use crate::syntax::ErrorKind;
use crate::syntax::input::chars::{
    boundary, byte, character, digit1, rest_of_line, token_text, word,
};
use crate::syntax::input::class::Class;
use crate::syntax::input::rule::{Apply, Rare, Rule};
use crate::syntax::input::{Case, Cause, Fault, Input, Parsed, Unfinished, mismatch, refuse};

const LETTERS: Class = Class::excluding(b'!'..=b'~', b"()[]\";|'`,");

pub(crate) struct Scheme;

impl Lexicon for Scheme {
    /// `OPEN := '(' | '[' | "#(" | "#u8("`
    #[inline(always)]
    fn open(input: Input<'_>) -> Parsed<'_, Lexeme> {
        let round = |group| Lexeme::Open(group, Bracket::Round);
        let vector = value(round(Group::Vector), byte(b'('));
        let bytevector = value(round(Group::Bytevector), Rare(tag_no_case("u8(")));
        alt((
            value(round(Group::List), byte(b'(')),
            value(Lexeme::Open(Group::List, Bracket::Square), byte(b'[')),
            preceded(byte(b'#'), alt((vector, bytevector))),
        ))
        .apply(input)
    }

    /// `CLOSE := ')' | ']'`
    #[inline(always)]
    fn close(input: Input<'_>) -> Parsed<'_, Lexeme> {
        let bracket = alt((value(Bracket::Round, byte(b')')), value(Bracket::Square, byte(b']'))));
        bracket.map(Lexeme::Close).apply(input)
    }

    /// `DOT := '.'`, as a whole word
    #[inline(always)]
    fn dot(input: Input<'_>) -> Parsed<'_, Lexeme> {
        value(Lexeme::Dot, (byte(b'.'), Rule(end_of_word))).apply(input)
    }

    /// ``PREFIX := "'" | '`' | ",@" | ','``
    #[inline(always)]
    fn prefix(input: Input<'_>) -> Parsed<'_, Lexeme> {
        alt((
            value(Prefix::Quote, byte(b'\'')),
            value(Prefix::Quasiquote, byte(b'`')),
            value(Prefix::UnquoteSplicing, (byte(b','), byte(b'@'))),
            value(Prefix::Unquote, byte(b',')),
        ))
        .map(Lexeme::Prefix)
        .apply(input)
    }

    /// `atom := STRING | '|' symbol '|' | CHARACTER | BOOLEAN | NUMBER | SYMBOL`
    #[inline(always)]
    fn atom(input: Input<'_>) -> Parsed<'_, Lexeme> {
        let (rest, atom) = match input.first() {
            Some(b'"') => {
                value(Atom::String, Rare(|i| quoted_rest(i, b'"'))).apply(input.take_from(1))
            }
            Some(b'|') => {
                value(Atom::BarredSymbol, Rare(|i| quoted_rest(i, b'|'))).apply(input.take_from(1))
            }
            Some(b'#') => Rare(alt((character_literal, hash_word))).apply(input),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => {
                alt((Rule(plain_integer), Rare(number), Rule(symbol))).apply(input)
            }
            _ => symbol(input),
        }?;
        Ok((rest, Lexeme::Atom(atom)))
    }

    /// `aside := "#;" | "#|" comment "|#" | "#!" directive`
    #[inline(always)]
    fn aside(input: Input<'_>) -> Parsed<'_, Lexeme> {
        let datum_comment = value(Lexeme::DatumComment, byte(b';'));
        let block_comment = value(Lexeme::Comment, (byte(b'|'), |input| comment_rest(input, 1)));
        let directive = preceded(byte(b'!'), directive);
        preceded(byte(b'#'), Rare(alt((datum_comment, block_comment, directive)))).apply(input)
    }

    #[inline(always)]
    fn case_after(lexeme: Lexeme, before: Case) -> Case {
        if let Lexeme::Directive(case) = lexeme { case } else { before }
    }

    fn resume(state: Unfinished, input: Input<'_>) -> Parsed<'_, ()> {
        match state {
            Unfinished::Quoted { delimiter } => quoted_rest(input, delimiter),
            Unfinished::BlockComment { depth } => comment_rest(input, depth),
        }
    }

    fn is_byte(atom: Atom, text: &[u8]) -> bool {
        matches!(atom, Atom::Integer | Atom::Numeral)
            && matches!(Number::parse(text, Radix::Decimal), Some(Ok(Number::Fixed(0..=255))))
    }
}

/// Stops inside a token, until another line arrives.
fn unfinished<'a, T>(state: Unfinished) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Fault { cause: Cause::Unfinished(state), ..Fault::MISMATCH }))
}

#[inline(always)]
fn whole_word(input: Input<'_>) -> Parsed<'_, Input<'_>> {
    word(input, &LETTERS)
}

#[inline(always)]
fn end_of_word(input: Input<'_>) -> Parsed<'_, ()> {
    boundary(input, &LETTERS)
}

/// The commonest `NUMBER`, a word of digits. Trying it first spares the whole grammar of numerals.
#[inline(always)]
fn plain_integer(input: Input<'_>) -> Parsed<'_, Atom> {
    value(Atom::Integer, (Rule(digit1), Rule(end_of_word))).apply(input)
}

/// `SYMBOL :=` any word but a dot
#[inline(always)]
fn symbol(input: Input<'_>) -> Parsed<'_, Atom> {
    let (rest, name) = whole_word(input)?;
    match (name.bytes(), input.case()) {
        (b"" | b".", _) => mismatch(),
        (_, Case::Sensitive) => Ok((rest, Atom::Symbol)),
        (_, Case::Folded) => Ok((rest, Atom::FoldedSymbol)),
    }
}

/// `NUMBER :=` a word that is a [`Numeral`] and has a value
fn number(input: Input<'_>) -> Parsed<'_, Atom> {
    let (rest, text) = whole_word(input)?;
    let Some(numeral) = Numeral::parse(text.bytes(), Radix::Decimal) else { return mismatch() };
    match numeral.plain_atom().map_or_else(|| numeral.value().map(|_| Atom::Numeral), Ok) {
        Ok(atom) => Ok((rest, atom)),
        Err(kind) => refuse(kind, input.start()..rest.start()),
    }
}

/// `CHARACTER := "#\" (character | name | 'x' hex)`
fn character_literal(input: Input<'_>) -> Parsed<'_, Atom> {
    let (after_mark, _) = tag("#\\")(input)?;
    let (rest, name) = match after_mark.first() {
        // `#\(` is whole as it stands, whatever follows.
        Some(first) if first.is_ascii() && !LETTERS.has(first) => {
            recognize(character).parse(after_mark)?
        }
        Some(_) => recognize((character, whole_word)).parse(after_mark)?,
        None => (after_mark, after_mark),
    };
    let name = token_text(name.bytes());
    let meaning = match input.case() {
        Case::Sensitive => character_named(name),
        Case::Folded => character_named(&fold_case(name)).or_else(|| character_named(name)),
    };
    match meaning {
        Some(_) => Ok((rest, Atom::Character)),
        None => refuse(ErrorKind::InvalidCharacter, input.start()..rest.start()),
    }
}

/// `BOOLEAN := "#t" | "#true" | "#f" | "#false"`, or a number with a prefix
fn hash_word(input: Input<'_>) -> Parsed<'_, Atom> {
    let (rest, text) = whole_word(input)?;
    let range = input.start()..rest.start();
    match text.bytes().to_ascii_lowercase().as_slice() {
        b"#t" | b"#true" => Ok((rest, Atom::True)),
        b"#f" | b"#false" => Ok((rest, Atom::False)),
        [b'#', b'b' | b'o' | b'd' | b'x' | b'e' | b'i', ..] => {
            alt((number, |_| refuse(ErrorKind::InvalidNumber, range.clone()))).parse(input)
        }
        // Name the `#'` of `#'x`, not just its `#`.
        b"#" if rest.first().is_some_and(|next| next.is_ascii_graphic()) => {
            refuse(ErrorKind::UnsupportedSyntax, range.start..range.end + 1)
        }
        _ => refuse(ErrorKind::UnsupportedSyntax, range),
    }
}

/// `directive := "fold-case" | "no-fold-case" | a script's interpreter line`
fn directive(input: Input<'_>) -> Parsed<'_, Lexeme> {
    let named = whole_word.map_opt(|name| match name.bytes().to_ascii_lowercase().as_slice() {
        b"fold-case" => Some(Lexeme::Directive(Case::Folded)),
        b"no-fold-case" => Some(Lexeme::Directive(Case::Sensitive)),
        _ => None,
    });
    let interpreter = value(Lexeme::Comment, (alt((tag("/"), tag(" /"))), rest_of_line));
    alt((interpreter, named)).parse(input)
}

/// `comment := { any byte | "#|" comment "|#" }`, from `depth` levels inside it
fn comment_rest(mut input: Input<'_>, mut depth: u32) -> Parsed<'_, ()> {
    while depth > 0 {
        let Some(mark) = memchr::memchr2(b'|', b'#', input.bytes()) else {
            return unfinished(Unfinished::BlockComment { depth });
        };
        let step = alt((value(-1, tag("|#")), value(1, tag("#|")), value(0, character)));
        let (rest, change) = { step }.parse(input.take_from(mark))?;
        (input, depth) = (rest, depth.saturating_add_signed(change));
    }
    Ok((input, ()))
}

/// Whether a symbol's name reads back as that symbol without bars.
pub(crate) fn is_plain_symbol(name: &str) -> bool {
    let parsed = Scheme::atom(Input::new(name.as_bytes()));
    matches!(parsed, Ok((rest, Lexeme::Atom(Atom::Symbol))) if rest.input_len() == 0)
        && !name.contains('\\')
}
