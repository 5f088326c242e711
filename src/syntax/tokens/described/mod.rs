//! One lexicon for every language that describes its [`Tokens`]. It finds where tokens end; what
//! they mean is worked out on demand, in [`value`](crate::syntax::value).

pub(crate) mod bars;
pub(crate) mod blocks;
mod characters;
mod index;
mod marks;
mod multiline;
pub(crate) mod numbers;
mod strings;
mod words;

use nom::branch::alt;
use nom::combinator::{value, verify};
use nom::sequence::{delimited, preceded};
use nom::{Input as _, Parser};

pub(crate) use self::blocks::block_lines;
use self::index::{MarkIndex, Terminal};
use super::lexeme::{Atom, Bracket, Group, Lexeme, Prefix};
use super::{Lexicon, conflict};
use crate::language::LANGUAGES;
use crate::language::tokens::{Backslash, Bars, Blanks, CommentEnd, Dots, Mark, Tokens};
use crate::source::MayPause;
use crate::syntax::input::byte_set::ByteSet;
use crate::syntax::input::chars::{before, byte, plain_string, plain_word};
use crate::syntax::input::inlining::{leaf, run, seldom};
use crate::syntax::input::{Located, Parsed, Rule, Unfinished, mismatch};
use crate::{Dialect, Kind};

/// The characters that are letters in nearly every language.
const COMMON: ByteSet = ByteSet::range(b'!'..=b'~').without(b"()[]{}\";|'`,\\#");

/// What a byte is in a word of one language.
#[derive(Clone, Copy, PartialEq, Eq)]
enum InWord {
    Letter,
    End,
    /// It quotes, is forbidden, or is beyond visible ASCII.
    Special,
}

/// A language, with what its parsers look up for each byte.
pub(crate) struct Compiled {
    pub row: &'static Tokens,
    in_word: [InWord; 256],
    marks: MarkIndex,
    /// The common letters that start nothing but a word.
    starts_word: [bool; 256],
    /// A word with a `/` that ends in this byte, such as `1/0`, takes the slow path. It is NUL if
    /// none need to.
    suspect_end: u8,
    /// The square and curly brackets that the language has, and its comma if that is white space.
    signs: [Option<Lexeme>; 256],
    has_booleans: bool,
    has_conditionals: bool,
}

impl Dialect {
    /// The lexicon of a dialect that keeps its spelling.
    #[inline]
    pub(crate) fn lexicon(self) -> Option<&'static Compiled> {
        static ALL: [Option<Compiled>; LANGUAGES.len()] = {
            let mut all = [const { None }; LANGUAGES.len()];
            let mut index = 0;
            while index < all.len() {
                if let Some(tokens) = LANGUAGES[index].1.tokens {
                    all[index] = Some(Compiled::new(tokens));
                }
                index += 1;
            }
            all
        };
        ALL[self as usize].as_ref()
    }

    /// After which lines the parsers can decide every token, without seeing the next.
    pub(crate) fn may_pause(self) -> MayPause {
        match self.language().tokens {
            _ if self.has_blocks() => blocks::may_pause,
            Some(tokens) if tokens.blanks.comment_end == CommentEnd::LineFeed => {
                |lines| lines.ends_with(b"\n")
            }
            _ => |_| true,
        }
    }
}

impl Compiled {
    const fn new(row: &'static Tokens) -> Self {
        let in_word = in_word_table(row);
        let marks = MarkIndex::new(row.marks);

        let mut starts_word = [false; 256];
        let mut byte = b'!';
        while byte <= b'~' {
            let is_letter = COMMON.has(byte) && matches!(in_word[byte as usize], InWord::Letter);
            let may_start_more =
                byte == b'.' || marks.may_start(byte) || conflict::is_initial(byte);
            starts_word[byte as usize] = is_letter && !may_start_more;
            byte += 1;
        }

        let mut signs = [None; 256];
        if let Some(group) = row.square {
            signs[b'[' as usize] = Some(Lexeme::Open(group, Bracket::Square));
            signs[b']' as usize] = Some(Lexeme::Close(Bracket::Square));
        }
        if let Some(group) = row.curly {
            signs[b'{' as usize] = Some(Lexeme::Open(group, Bracket::Curly));
            signs[b'}' as usize] = Some(Lexeme::Close(Bracket::Curly));
        }

        let mut has_booleans = false;
        let mut has_conditionals = false;
        let mut marks_left = row.marks;
        while let [(spelling, mark), others @ ..] = marks_left {
            has_booleans |=
                matches!((spelling.as_bytes(), mark), (b"#t", Mark::Whole(Kind::Boolean)));
            has_conditionals |= matches!(mark, Mark::Prefix(Prefix::Conditional));
            if matches!(mark, Mark::Comma) {
                signs[b',' as usize] = Some(Lexeme::OddSpace);
            }
            marks_left = others;
        }

        let suspect_end = match (row.string_joiner, row.backslash) {
            (Some(joiner), _) => joiner,
            (None, Backslash::Quotes) => b'0',
            _ => 0,
        };
        Self {
            row,
            in_word,
            marks,
            starts_word,
            suspect_end,
            signs,
            has_booleans,
            has_conditionals,
        }
    }

    #[inline]
    fn is_letter(&self, byte: u8) -> bool {
        self.in_word[usize::from(byte)] == InWord::Letter
    }

    #[inline]
    fn ends_word(&self, byte: u8) -> bool {
        self.in_word[usize::from(byte)] == InWord::End
    }

    #[inline]
    fn starts_mark(&self, byte: u8) -> bool {
        self.marks.may_start(byte)
    }

    /// A word of common letters that needs no second look.
    fn plain_word<'a>(
        &'static self,
        is_initial: impl Fn(u8) -> bool + Copy,
    ) -> impl Rule<'a, Atom> {
        let is_letter = move |byte| COMMON.has(byte) && self.is_letter(byte);
        let is_end = move |next| self.ends_word(next);
        // nom does not inline `verify`.
        leaf(
            #[inline(always)]
            move |input| {
                let (rest, word) = run(plain_word(is_initial, is_letter, is_end), input)?;
                let word = word.bytes();
                let is_suspect = word.last() == Some(&self.suspect_end) && word.contains(&b'/');
                if is_suspect { mismatch() } else { Ok((rest, Atom::Word)) }
            },
        )
    }

    fn sign<'a>(&'static self, is_wanted: impl Fn(Lexeme) -> bool) -> impl Rule<'a, Lexeme> {
        leaf(move |input| match input.first().and_then(|first| self.signs[usize::from(first)]) {
            Some(sign) if is_wanted(sign) => Ok((input.take_from(1), sign)),
            _ => mismatch(),
        })
    }

    /// A token that starts with a mark, if it is this terminal of the grammar.
    fn marked<'a>(&'static self, terminal: Terminal) -> impl Rule<'a, Lexeme> {
        let is_likely = leaf(move |input| {
            if self.marks.may_be(terminal, input.bytes()) { Ok((input, ())) } else { mismatch() }
        });
        preceded(is_likely, seldom(move |input| self.marked_token(input, terminal)))
    }
}

const fn in_word_table(row: &Tokens) -> [InWord; 256] {
    const fn set(table: &mut [InWord; 256], bytes: &str, role: InWord) {
        let mut bytes = bytes.as_bytes();
        while let [byte, others @ ..] = bytes {
            table[*byte as usize] = role;
            bytes = others;
        }
    }
    let mut table = [InWord::Special; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = InWord::Letter;
        byte += 1;
    }
    set(&mut table, " \t\n\x0B\x0C\r()", InWord::End);
    set(&mut table, row.delimiters, InWord::End);
    if row.square.is_some() {
        set(&mut table, "[]", InWord::End);
    }
    if row.curly.is_some() {
        set(&mut table, "{}", InWord::End);
    }
    set(&mut table, row.forbidden, InWord::Special);
    if !matches!(row.backslash, Backslash::Letter) {
        set(&mut table, "\\", InWord::Special);
    }
    if !matches!(row.bars, Bars::Letters) {
        set(&mut table, "|", InWord::Special);
    }
    table
}

impl Lexicon for &'static Compiled {
    fn blanks(self) -> &'static Blanks {
        &self.row.blanks
    }

    /// `OPEN := '(' | '[' | '{' | mark '('`
    fn open<'a>(self) -> impl Rule<'a, Lexeme> {
        let round = leaf(move |input| match input.bytes() {
            [b'(', b';', ..] if self.starts_mark(b'(') => mismatch(),
            [b'(', ..] => Ok((input.take_from(1), Lexeme::Open(Group::List, Bracket::Round))),
            _ => mismatch(),
        });
        let other = self.sign(|sign| matches!(sign, Lexeme::Open(..)));
        alt((round, other, self.marked(Terminal::Open)))
    }

    /// `CLOSE := ')' | ']' | '}'`
    fn close<'a>(self) -> impl Rule<'a, Lexeme> {
        let other = self.sign(|sign| matches!(sign, Lexeme::Close(_)));
        alt((value(Lexeme::Close(Bracket::Round), byte(b')')), other))
    }

    /// `DOT := '.'`, as a whole word
    fn dot<'a>(self) -> impl Rule<'a, Lexeme> {
        let point = before(|first| first == b'.' && self.row.dots != Dots::Words);
        value(Lexeme::Dot, (point, seldom(move |input| self.lone_dot(input))))
    }

    fn prefix<'a>(self) -> impl Rule<'a, Lexeme> {
        self.marked(Terminal::Prefix)
    }

    /// `atom := WORD | marked atom | STRING`
    fn atom<'a>(self) -> impl Rule<'a, Lexeme> {
        alt((
            self.plain_atom().map(Lexeme::Atom),
            self.marked(Terminal::Atom),
            value(
                Lexeme::Atom(Atom::String),
                (before(|first| first == b'"'), seldom(move |input| self.string(input))),
            ),
            seldom(move |input| {
                alt((conflict::marker, |input| self.unusual_word(input))).parse(input)
            })
            .map(Lexeme::Atom),
        ))
    }

    fn plain_atom<'a>(self) -> impl Rule<'a, Atom> {
        let word = self.plain_word(move |first| self.starts_word[usize::from(first)]);
        let operator = preceded(
            conflict::harmless_word(),
            seldom(move |input| run(self.plain_word(conflict::is_initial), input)),
        );
        // In SMT-LIB, a quote after it would be part of it.
        let string = value(Atom::String, (plain_string(), before(|next| next != b'"')));
        let truth = alt((value(Atom::True, byte(b't')), value(Atom::False, byte(b'f'))));
        let end = before(move |next| self.has_booleans && self.ends_word(next));
        alt((word, string, delimited(byte(b'#'), truth, end), operator))
    }

    fn plain_sign<'a>(self) -> impl Rule<'a, Lexeme> {
        self.sign(|_| true)
    }

    fn aside<'a>(self) -> impl Rule<'a, Lexeme> {
        self.marked(Terminal::Aside)
    }

    fn leading_dot<'a>(self) -> impl Rule<'a, Lexeme> {
        let point = before(|first| first == b'.' && self.row.dots == Dots::Loose);
        value(Lexeme::Dot, (point, seldom(move |input| self.word_end(input.take_from(1)))))
    }

    fn second_dot<'a>(self) -> impl Rule<'a, Lexeme> {
        verify(self.dot(), |_| self.row.dots == Dots::Infix)
    }

    fn resume(self, state: Unfinished, token: Located<'_>, seen: usize) -> Parsed<'_, ()> {
        let rest = token.take_from(seen);
        match (state, self.mark(token).ok()) {
            (Unfinished::Word, _) => self.word_rest(rest),
            (Unfinished::Quoted { delimiter: b'|' }, _) => {
                self.word_rest(bars::quoted_rest(self.row.bars, rest)?.0)
            }
            (_, Some((after, mark))) => self.resume_marked(mark, state, after, rest),
            (_, None) => strings::rest(self.row.strings, token, rest),
        }
    }

    fn is_byte(self, _: Atom, text: &[u8]) -> bool {
        matches!(numbers::integer(text), Some(0..=255))
    }
}
