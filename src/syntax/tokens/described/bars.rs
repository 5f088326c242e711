//! What `|` does in a word.
//!
//! In most languages it is a letter, or quotes all up to the next bar. The `guile` dialect stands
//! for readers that disagree: to Guile a bar is a letter, and to Chez it quotes. There a pair of
//! bars counts only within one line, and whatever moves words must ask here which gaps to keep.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till, take_while1};
use nom::combinator::{opt, rest};
use nom::multi::many0_count;
use nom::sequence::preceded;

use crate::language::tokens::Bars;
use crate::syntax::input::chars::{byte, text_of, token_text};
use crate::syntax::input::{Located, Parsed, Unfinished, unfinished};

/// The part of a word that starts with a bar.
pub(super) fn part(bars: Bars, input: Located<'_>) -> Parsed<'_, ()> {
    if bars != Bars::AroundWord {
        return preceded(byte(b'|'), |input| quoted_rest(bars, input)).parse(input);
    }
    // Guile takes these bars for letters, so they must hide nothing that it would see.
    let inside = take_till(|byte| b"|()[]\";\n\r".contains(&byte));
    text_of((byte(b'|'), opt((inside, byte(b'|'))))).parse(input)
}

/// `barred := { plain | '\' byte } '|'`, over any number of lines. Raw bars have no escapes.
pub(super) fn quoted_rest(bars: Bars, input: Located<'_>) -> Parsed<'_, ()> {
    let plain = take_while1(|byte| byte != b'|' && (byte != b'\\' || bars == Bars::Raw));
    let escape = preceded(byte(b'\\'), take(1_usize));
    let closed = text_of((many0_count(alt((plain, escape))), byte(b'|')));
    let open = preceded(text_of(rest), |_| unfinished(Unfinished::Quoted { delimiter: b'|' }));
    alt((closed, open)).parse(input)
}

/// `symbol-in-bars := '|' { plain | "\\" | "\|" } '|'`, on one line, as in R7RS
pub(super) fn symbol_in_bars(input: Located<'_>) -> Parsed<'_, ()> {
    let plain = take_while1(|byte| !matches!(byte, b'|' | b'\\' | b'\n' | b'\r'));
    let inside = many0_count(alt((plain, tag("\\\\"), tag("\\|"), tag("\\"))));
    text_of((byte(b'|'), inside, byte(b'|'))).parse(input)
}

/// Where Chez ends the word of `len` bytes that the input starts with, if it does so sooner: to
/// Chez, `#|` after a space beyond ASCII starts a comment, though to Guile both are letters.
pub(super) fn mark_after_wide_space(input: Located<'_>, len: usize) -> Option<usize> {
    let word = &input.bytes()[..len];
    if word.is_ascii() {
        return None;
    }
    let text = token_text(word).split('|').next()?;
    let is_wide_space = |c: char| c.is_whitespace() && !c.is_ascii();
    let (at, _) = text.match_indices('#').find(|&(at, _)| text[..at].ends_with(is_wide_space))?;
    // To Guile `#;` there starts a line comment, which the formatter must not break.
    let is_comment = input.bytes()[at..].starts_with(b"#;");
    (!is_comment).then_some(at)
}

/// Whether to Chez a word goes on to the next bar, on whatever line that is.
pub(crate) fn is_open_to_chez(word: &[u8]) -> bool {
    bytecount::count(word, b'|') % 2 == 1
}

/// Whether a word may take in the next bar, if that is moved to its line. In a word that starts
/// with a bar, a backslash may quote one.
pub(crate) fn may_reach_next_bar(word: &[u8]) -> bool {
    is_open_to_chez(word) || word.windows(2).any(|pair| pair == b"\\|")
}

/// Whether to Chez the white space after a word is part of it.
pub(crate) fn quotes_next_space(word: &[u8]) -> bool {
    word.ends_with(b"\\")
}

/// Whether Chez and Guile end a word in different places, as they do `a#(`.
pub(crate) fn has_doubtful_end(word: &[u8]) -> bool {
    token_text(word).contains(|c: char| "#'`,".contains(c) || c.is_whitespace())
}
