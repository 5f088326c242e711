//! What may lie between two tokens: white space, and comments that end with their line.

use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::byte_set::ByteSet;
use super::chars::{ASCII_SPACE, before, is_space, wide};
use super::inlining::{leaf, many, run, seldom};
use super::{Located, Parsed, Rule, mismatch};
use crate::Dialect;
use crate::language::tokens::{Blanks, CommentEnd, WideSpaces};
use crate::source::find_line_end;

const TOKEN_STARTS: ByteSet = ByteSet::range(b'!'..=b'~').without(b";");

impl Dialect {
    #[inline]
    pub(crate) fn blanks(self) -> &'static Blanks {
        self.language().tokens.map_or(&Blanks::USUAL, |tokens| &tokens.blanks)
    }
}

impl Blanks {
    /// Moves past any white space and comments.
    #[inline(always)]
    pub fn skip<'a>(&'static self, input: Located<'a>) -> Located<'a> {
        run(self.blank(), input).map_or(input, |(rest, ())| rest)
    }

    /// `blank := { white space | comment }`
    fn blank<'a>(&'static self) -> impl Rule<'a, ()> {
        // Most gaps are of one character or none, and a guess at that beats measuring them.
        let short = leaf(|input| match input.bytes() {
            [first, ..] if TOKEN_STARTS.has(*first) => Ok((input, ())),
            [b' ' | b'\n', second, ..] if TOKEN_STARTS.has(*second) => Ok((input.take_from(1), ())),
            _ => mismatch(),
        });
        let end = alt((before(|byte| TOKEN_STARTS.has(byte)), seldom(|input| self.unusual(input))));
        alt((short, preceded(many(&ASCII_SPACE), end)))
    }

    fn unusual<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let part = alt((|input| self.comment(input), |input| self.wide_space(input)));
        many0_count((part, many(&ASCII_SPACE))).map(drop).parse(input)
    }

    /// `comment := mark { any byte but a line end }`
    pub fn comment<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let Some(mark) = self.comment else { return mismatch() };
        self.comment_rest(tag(mark).parse(input)?.0)
    }

    /// The rest of a comment's line.
    pub fn comment_rest<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        /// With no LF this soon after a CR, we take it that the file's lines end with CR.
        const REACH: usize = 4096;
        let bytes = input.bytes();
        let mut len = find_line_end(bytes).unwrap_or(bytes.len());
        if self.comment_end == CommentEnd::LineFeed
            && bytes.get(len) == Some(&b'\r')
            && let Some(more) = memchr::memchr(b'\n', &bytes[len..bytes.len().min(len + REACH)])
        {
            len += more - usize::from(bytes[len + more - 1] == b'\r');
        }
        Ok((input.take_from(len), ()))
    }

    pub fn wide_space<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        wide(input, |c| self.is_wide_space(c))
    }

    /// A character beyond ASCII that may stand in a word.
    pub fn wide_letter<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        // To Java, a byte-order mark inside a word is one more letter.
        let is_letter = |c| {
            !self.is_wide_space(c)
                || (c == '\u{FEFF}' && matches!(self.wide_spaces, WideSpaces::Breaking))
        };
        wide(input, |c| is_letter(c) && (c.is_whitespace() || !c.is_control()))
    }

    fn is_wide_space(&self, c: char) -> bool {
        // Joining files leaves their byte-order marks between tokens.
        c == '\u{FEFF}'
            || match self.wide_spaces {
                WideSpaces::All => is_space(c),
                WideSpaces::Breaking => is_space(c) && !"\u{85}\u{A0}\u{2007}\u{202F}".contains(c),
                WideSpaces::NoBreakSpace => c == '\u{A0}',
                WideSpaces::None => false,
            }
    }
}
