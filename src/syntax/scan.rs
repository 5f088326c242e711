//! Tokens with no grammar, in a text that is all in memory, and how far a bad one reaches.

use std::ops::Range;

use nom::Input as _;

use super::ErrorKind;
use super::grammar;
use super::input::byte_set::ByteSet;
use super::input::inlining::run;
use super::input::{Cause, Fault, Located, Parsed, Unfinished, mismatch};
use super::tokens::lexeme::Lexeme;
use super::tokens::{Lexicon, with_lexicon};
use crate::Dialect;
use crate::language::tokens::Blanks;
use crate::source::{DOS_END_OF_FILE, find_line_end, is_continuation};

const SPACES: ByteSet = ByteSet::range(b' '..=b' ').with(b"\t\n\r");

/// The first token from `start` on. A fault comes with its token's start.
pub(crate) fn next(
    text: &[u8],
    start: usize,
    dialect: Dialect,
) -> Result<(Lexeme, Range<usize>), (usize, Fault)> {
    let input = dialect.blanks().skip(Located::at(text, start));
    match with_lexicon!(dialect, |tokens| grammar::token(tokens, input)) {
        Ok((rest, lexeme)) => Ok((lexeme, input.start()..rest.start())),
        Err(fault) => Err((input.start(), fault.into())),
    }
}

/// Offers each token and comment of a text from `start` on, and says whether all were accepted.
pub(crate) fn each_token(
    text: &[u8],
    start: usize,
    dialect: Dialect,
    mut accept: impl FnMut(Lexeme, Range<usize>) -> bool,
) -> bool {
    let mut input = skip_spaces(Located::at(text, start));
    let mut bad_tokens = BadTokens::default();
    with_lexicon!(dialect, |tokens| {
        let mut tokens = tokens;
        while input.input_len() > 0 {
            let (lexeme, len) = match run(grammar::plain(tokens), input) {
                Ok((rest, lexeme)) => (lexeme, rest.start() - input.start()),
                Err(_) => bad_tokens.token_or_bad(tokens, input.take_from(0)),
            };
            if let Lexeme::Directive(case) = lexeme {
                tokens = tokens.with_case(case);
            }
            if !accept(lexeme, input.start()..input.start() + len) {
                return false;
            }
            input = skip_spaces(input.take_from(len));
        }
    });
    true
}

/// Skips spaces, tabs and line ends.
#[inline(always)]
pub(super) fn skip_spaces(input: Located<'_>) -> Located<'_> {
    input.take_from(match input.bytes() {
        [b'!'..=b'~', ..] => 0,
        [b' ', b'!'..=b'~', ..] => 1,
        bytes => SPACES.count(bytes),
    })
}

/// `trivia := comment | a space that is no plain space, tab or line end`
#[inline]
pub(super) fn trivia<'a>(blanks: &Blanks, input: Located<'a>) -> Parsed<'a, Lexeme> {
    match input.bytes() {
        [b';', ..] => blanks.comment(input).map(|(rest, ())| (rest, Lexeme::LineComment)),
        [b'\x0B' | b'\x0C', ..] | [DOS_END_OF_FILE] => Ok((input.take_from(1), Lexeme::OddSpace)),
        [0x80..=0xFF, ..] => blanks.wide_space(input).map(|(rest, ())| (rest, Lexeme::OddSpace)),
        _ => mismatch(),
    }
}

/// The mark at the end of a DOS file is no part of the word before it.
#[inline]
pub(super) fn without_dos_mark(input: Located<'_>) -> Located<'_> {
    match input.bytes() {
        [text @ .., DOS_END_OF_FILE] => input.take(text.len()),
        _ => input,
    }
}

/// The length of the rest of a string that has a fault in it, with its closing quote.
pub(crate) fn rest_of_string(bytes: &[u8]) -> Option<usize> {
    let mut len = 0;
    loop {
        len += memchr::memchr2(b'"', b'\\', bytes.get(len..)?)?;
        if bytes[len] == b'"' {
            return Some(len + 1);
        }
        len += 2;
    }
}

/// Decides how much of a text to give up, so that what follows a bad token is read as it was meant.
#[derive(Default)]
pub(super) struct BadTokens {
    has_met_open_string: bool,
}

impl BadTokens {
    /// The lexeme and the length of whatever the input starts with.
    #[inline(never)]
    pub fn token_or_bad(&mut self, tokens: impl Lexicon, input: Located<'_>) -> (Lexeme, usize) {
        let found = trivia(tokens.blanks(), input)
            .or_else(|_| grammar::token(tokens, without_dos_mark(input)));
        match found {
            Ok((rest, lexeme)) => (lexeme, rest.start() - input.start()),
            Err(fault) => (Lexeme::Bad, self.bad_len(input, fault.into())),
        }
    }

    #[cold]
    fn bad_len(&mut self, input: Located<'_>, fault: Fault) -> usize {
        let bytes = input.bytes();
        let past_fault = fault.end.saturating_sub(input.start()).clamp(1, bytes.len());
        let (faulty, rest) = bytes.split_at(past_fault);
        let len = match fault.cause {
            // Only the first open string ends with its line. Looking for the end of each of many
            // would take quadratic time.
            Cause::Unfinished(Unfinished::Quoted { .. }) if !self.has_met_open_string => {
                self.has_met_open_string = true;
                find_line_end(bytes).unwrap_or(bytes.len())
            }
            Cause::Unfinished(_) | Cause::Syntax(ErrorKind::ForeignReader) => bytes.len(),
            Cause::Syntax(ErrorKind::NoClosingQuote | ErrorKind::MergeConflict) => past_fault,
            _ if faulty.contains(&b'"') => past_fault + rest_of_string(rest).unwrap_or(rest.len()),
            _ => {
                let is_in_word = |byte: &&u8| !b" \t\n\r()[]{}\";".contains(byte);
                past_fault + rest.iter().take_while(is_in_word).count()
            }
        };
        len + bytes[len..].iter().take_while(|&&byte| is_continuation(byte)).count()
    }
}
