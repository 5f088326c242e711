//! Tokens that start with one of a language's marks, such as `#'`, `#\` and `(;`.

use memchr::memmem;
use nom::bytes::complete::{take_while, take_while1};
use nom::combinator::opt;
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::{COMMON, Compiled, blocks, characters, numbers, strings};
use crate::Kind;
use crate::language::tokens::Mark;
use crate::source::find_line_end;
use crate::syntax::error::ErrorKind;
use crate::syntax::input::chars::{before, plain_string, rest_of_line, utf8};
use crate::syntax::input::inlining::many;
use crate::syntax::input::{
    Cause, Fault, Located, Parsed, Unfinished, mismatch, refuse, unfinished,
};
use crate::syntax::tokens::comment::nested_rest;
use crate::syntax::tokens::lexeme::{Atom, Bracket, Lexeme, Prefix};

/// Which terminal of the grammar a form is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Terminal {
    Open,
    Prefix,
    Aside,
    Atom,
}

impl Mark {
    const fn terminal(self) -> Terminal {
        match self {
            Self::Open(_) => Terminal::Open,
            Self::Prefix(_) | Self::Apart(_) | Self::Tag | Self::ArrayTag | Self::NamedTag(_) => {
                Terminal::Prefix
            }
            Self::DatumComment
            | Self::Comma
            | Self::LineComment
            | Self::WholeLineComment
            | Self::BlockComment(_)
            | Self::BangComment
            | Self::ScriptHeader => Terminal::Aside,
            _ => Terminal::Atom,
        }
    }
}

/// Narrows a language's marks down by a text's first two bytes. Each mark has a bit.
pub(super) struct Index {
    by_first: [u64; 128],
    by_second: [u64; 128],
    by_terminal: [u64; 4],
}

impl Index {
    pub const fn new(marks: &[(&str, Mark)]) -> Self {
        let (mut index, mut i) =
            (Self { by_first: [0; 128], by_second: [0; 128], by_terminal: [0; 4] }, 0);
        while i < marks.len() {
            let (mark, mut byte) = (marks[i].0.as_bytes(), 0_u8);
            index.by_first[mark[0] as usize] |= 1 << i;
            index.by_terminal[marks[i].1.terminal() as usize] |= 1 << i;
            if matches!(marks[i].1, Mark::BangComment) {
                index.by_terminal[Terminal::Atom as usize] |= 1 << i;
            }
            while byte < 128 {
                if mark.len() == 1
                    || matches!(mark[1], b'9' | b'X')
                    || mark[1] == byte.to_ascii_lowercase()
                {
                    index.by_second[byte as usize] |= 1 << i;
                }
                byte += 1;
            }
            i += 1;
        }
        index
    }

    #[inline]
    pub const fn may_start(&self, byte: u8) -> bool {
        byte < 128 && self.by_first[byte as usize] != 0
    }

    #[inline]
    pub fn may_be(&self, terminal: Terminal, text: &[u8]) -> bool {
        self.bits(text) & self.by_terminal[terminal as usize] != 0
    }

    #[inline]
    fn bits(&self, text: &[u8]) -> u64 {
        // No mark has a NUL or a byte beyond ASCII.
        let byte =
            |at: usize| text.get(at).filter(|byte| byte.is_ascii()).map_or(0, |&byte| byte.into());
        self.by_first[byte(0)] & self.by_second[byte(1)]
    }

    /// The marks that a text may start with, in the table's order.
    fn candidates(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        let mut bits = self.bits(text);
        std::iter::from_fn(move || {
            let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize);
            bits &= bits.wrapping_sub(1);
            lowest
        })
    }
}

/// The length of a mark at the start of `bytes`.
fn match_mark(mark: &str, bytes: &[u8]) -> Option<usize> {
    mark.bytes().try_fold(0, |len, wanted| {
        let rest = &bytes[len..];
        let more = match wanted {
            b'9' => rest.iter().take_while(|byte| byte.is_ascii_digit()).count(),
            b'X' => usize::from(COMMON.has(*rest.first()?)),
            _ => usize::from(rest.first()?.to_ascii_lowercase() == wanted),
        };
        (more > 0).then_some(len + more)
    })
}

impl Compiled {
    /// The form that the input starts, and what follows its mark.
    pub(super) fn find_mark<'a>(&self, input: Located<'a>) -> Option<(Located<'a>, Mark)> {
        self.marks.candidates(input.bytes()).find_map(|index| {
            let (mark, form) = self.row.marks[index];
            let after = input.take_from(match_mark(mark, input.bytes())?);
            Some(match form {
                Mark::Whole(_) => (self.boundary(after).ok()?.0, form),
                Mark::Tag => {
                    (input.take_from(after.start() - input.start() - 1), Mark::Prefix(Prefix::Tag))
                }
                Mark::ArrayTag => {
                    let (rest, _) = many(&COMMON).parse(after).ok()?;
                    b"([{".contains(&rest.first()?).then_some((rest, Mark::Prefix(Prefix::Tag)))?
                }
                Mark::NamedTag(prefix) => (self.word_rest(after).ok()?.0, Mark::Prefix(prefix)),
                Mark::Apart(prefix) => {
                    after.first()?.is_ascii_whitespace().then_some((after, Mark::Prefix(prefix)))?
                }
                Mark::WholeLineComment => {
                    input.starts_line().then_some((after, Mark::LineComment))?
                }
                // `#!eof` and `#!r6rs` are no comments.
                Mark::BangComment
                    if after.first().is_some_and(|next| next.is_ascii_alphabetic()) =>
                {
                    (after, Mark::Word)
                }
                _ => (after, form),
            })
        })
    }

    pub(super) fn mark<'a>(&self, token: Located<'a>, wanted: Terminal) -> Parsed<'a, Lexeme> {
        let found = self.find_mark(token).filter(|(_, form)| form.terminal() == wanted);
        let Some((after, form)) = found else { return mismatch() };
        let lexeme = match form {
            Mark::Open(group) => Lexeme::Open(group, Bracket::Round),
            Mark::Prefix(prefix) => Lexeme::Prefix(prefix),
            Mark::DatumComment => Lexeme::DatumComment,
            Mark::Comma => Lexeme::OddSpace,
            _ if wanted == Terminal::Aside => Lexeme::BlockComment,
            Mark::Whole(Kind::Boolean) if token.bytes()[1].eq_ignore_ascii_case(&b't') => {
                Lexeme::Atom(Atom::True)
            }
            Mark::Whole(Kind::Boolean) => Lexeme::Atom(Atom::False),
            Mark::Number => Lexeme::Atom(Atom::Numeral),
            Mark::Character(_) | Mark::ShortestCharacter(_) | Mark::Key => {
                Lexeme::Atom(Atom::Character)
            }
            Mark::HereDocument | Mark::Line | Mark::Block => Lexeme::Atom(Atom::Lines),
            Mark::Foreign => Lexeme::Atom(Atom::Foreign),
            _ => Lexeme::Atom(Atom::Other),
        };
        match self.after_mark(form, token, after) {
            // A reader does not look at a number that `#+` has it skip.
            Err(nom::Err::Failure(Fault {
                cause: Cause::Syntax(ErrorKind::InvalidNumber),
                end,
                ..
            })) if self.has_conditionals => {
                Ok((token.take_from(end - token.start()), Lexeme::Atom(Atom::BadNumber)))
            }
            parsed => Ok((parsed?.0, lexeme)),
        }
    }

    /// The rest of a token.
    fn after_mark<'a>(&self, form: Mark, token: Located<'a>, after: Located<'a>) -> Parsed<'a, ()> {
        let upto = |rest: Located<'_>| token.start()..rest.start();
        match form {
            Mark::Word => self.whole_word(after),
            Mark::Number => {
                let (rest, ()) = self.word_rest(after)?;
                let word = &token.bytes()[..upto(rest).len()];
                match self
                    .row
                    .numbers
                    .kind(word)
                    .filter(|_| !numbers::has_zero_denominator(&word[2..]))
                {
                    Some(_) => Ok((rest, ())),
                    None => refuse(ErrorKind::InvalidNumber, upto(rest)),
                }
            }
            Mark::Digits(digits) => {
                let (rest, found) = take_while(|byte| digits.as_bytes().contains(&byte))(after)?;
                let may_be_empty = token.bytes()[upto(after).len() - 1] == b'*';
                match self.boundary(rest) {
                    Ok(end) if may_be_empty || found.input_len() > 0 => Ok(end),
                    _ => refuse(ErrorKind::InvalidNumber, upto(self.word_rest(rest)?.0)),
                }
            }
            Mark::Character(names) => characters::named(names, token, after),
            Mark::ShortestCharacter(names) => characters::shortest(names, token, after),
            Mark::Key => characters::key(token, after),
            Mark::Quoted(strings) => strings::rest(strings, token, after),
            Mark::LineComment => self.row.blanks.comment_rest(after),
            Mark::Block => blocks::rest(after),
            Mark::Line => utf8(after, rest_of_line(after)?.0.start() - after.start()),
            Mark::Lang(readers) => lang(readers, token, after),
            Mark::Foreign
                if after
                    .first()
                    .is_some_and(|next| next.is_ascii_graphic() && !self.ends_word(next)) =>
            {
                self.word_rest(after)
            }
            Mark::Foreign | Mark::Refused => {
                let (rest, _) = many(&COMMON).parse(after)?;
                let is_bare = rest.start() == after.start()
                    && rest.first().is_some_and(|next| b"'`,\\#".contains(&next));
                refuse(ErrorKind::UnsupportedSyntax, upto(rest.take_from(usize::from(is_bare))))
            }
            Mark::BlockComment(_) | Mark::BangComment | Mark::Until(_) | Mark::Braced => {
                self.resume_marked(form, Unfinished::BlockComment { depth: 1 }, after, after)
            }
            Mark::ScriptHeader | Mark::HereDocument => {
                let (rest, ()) = rest_of_line(after)?;
                match (form, memmem::find(&after.bytes()[..rest.start() - after.start()], b"!#")) {
                    (Mark::ScriptHeader, Some(end)) => Ok((after.take_from(end + 2), ())),
                    _ => self.resume_marked(form, Unfinished::Word, after, rest),
                }
            }
            _ => Ok((after, ())),
        }
    }

    /// Looks for the end of a token that may span lines, from `input` on. `after` follows its mark.
    pub(super) fn resume_marked<'a>(
        &self,
        form: Mark,
        state: Unfinished,
        after: Located<'a>,
        input: Located<'a>,
    ) -> Parsed<'a, ()> {
        let (bytes, comment) = (input.bytes(), Unfinished::BlockComment { depth: 1 });
        let past = |end: &str| memmem::find(bytes, end.as_bytes()).map(|at| at + end.len());
        let text = |len: Option<usize>| match (utf8(input, len.unwrap_or(bytes.len()))?, len) {
            (found, Some(_)) => Ok(found),
            (_, None) => unfinished(Unfinished::Quoted { delimiter: b'#' }),
        };
        let first_line =
            || &after.bytes()[..find_line_end(after.bytes()).unwrap_or(after.input_len())];
        match (form, state) {
            (Mark::Quoted(strings), _) => strings::rest(strings, after, input),
            (Mark::BlockComment(end), Unfinished::BlockComment { depth }) => {
                nested_rest(input, depth, if end == "|#" { "#|" } else { "(;" }, end)
            }
            (Mark::Until(end), _) => text(past(end)),
            (Mark::Braced, _) => {
                text(memchr::memchr_iter(b'}', bytes).find_map(|at| match bytes.get(at + 1) {
                    Some(b'#') => Some(at + 2),
                    next => next.is_none_or(|&next| self.ends_word(next)).then_some(at + 1),
                }))
            }
            (Mark::HereDocument, _) => {
                // Only as much of the first line is compared as each later line has.
                let is_last = |line: &[u8]| {
                    after
                        .bytes()
                        .strip_prefix(line)
                        .is_some_and(|rest| matches!(rest, [b'\n' | b'\r', ..]))
                };
                utf8(after, if state == Unfinished::Word { first_line().len() } else { 0 })?;
                text(
                    lines(bytes)
                        .find(|&(_, line)| !line.is_empty() && is_last(line))
                        .map(|(at, line)| at + line.len()),
                )
            }
            (Mark::ScriptHeader, _) => lines(bytes)
                .find_map(|(at, line)| match memmem::find(line, b"!#") {
                    _ if line.starts_with(b"(") => Some(after.take_from(first_line().len())),
                    end => Some(input.take_from(at + end? + 2)),
                })
                .map_or_else(|| unfinished(comment), |rest| Ok((rest, ()))),
            _ => {
                past("!#").map_or_else(|| unfinished(comment), |len| Ok((input.take_from(len), ())))
            }
        }
    }
}

/// Each line, with its index.
fn lines(bytes: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    let lines = bytes.split(|byte| matches!(byte, b'\n' | b'\r'));
    lines.scan(0, |next, line| Some((std::mem::replace(next, *next + line.len() + 1), line)))
}

/// `LANG := "#lang " name { ' ' name }`, where each name but the last wraps the language after it.
/// A reader of `*` stands for any name.
fn lang<'a>(readers: &str, token: Located<'a>, after: Located<'a>) -> Parsed<'a, ()> {
    let name = || take_while1(|byte| COMMON.has(byte));
    let spaces = || take_while1(|byte| matches!(byte, b' ' | b'\t'));
    let (mut rest, mut found) = opt(name()).parse(after)?;
    loop {
        let first = found.and_then(|name| name.bytes().split(|&byte| byte == b'/').next());
        let range = token.start()..rest.start();
        if readers.split(' ').any(|reader| reader == "*" || Some(reader.as_bytes()) == first) {
            return refuse(ErrorKind::ForeignReader, range);
        }
        match first {
            None => return refuse(ErrorKind::UnsupportedSyntax, range),
            // What follows names a module, whose own reader is not used.
            Some(b"s-exp") => {
                return opt((spaces(), name().map(drop).or(plain_string()))).map(drop).parse(rest);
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
