//! The marked tokens that may span lines. Each parser starts after the mark, or at a line that has
//! just arrived, and is [`unfinished`] if the lines at hand do not hold the token's end.

use memchr::memmem;
use nom::branch::alt;
use nom::combinator::{eof, not, recognize, rest, value, verify};
use nom::multi::many0_count;
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::{Compiled, strings};
use crate::language::tokens::Mark;
use crate::syntax::input::chars::{before, byte, line_end, rest_of_line, text_of};
use crate::syntax::input::{Located, Parsed, Rule, Unfinished, mismatch, unfinished};
use crate::syntax::tokens::comment::nested_rest;

const IN_COMMENT: Unfinished = Unfinished::BlockComment { depth: 1 };
const IN_TEXT: Unfinished = Unfinished::Quoted { delimiter: b'#' };

impl Compiled {
    /// The rest of a token, from just after its mark.
    pub(super) fn multiline_rest<'a>(&self, mark: Mark, after: Located<'a>) -> Parsed<'a, ()> {
        match mark {
            Mark::ScriptHeader => script_header(after),
            _ => self.resume_marked(mark, IN_COMMENT, after, after),
        }
    }

    /// The rest of a token from `input` on. `after` follows its mark.
    pub(super) fn resume_marked<'a>(
        &self,
        mark: Mark,
        state: Unfinished,
        after: Located<'a>,
        input: Located<'a>,
    ) -> Parsed<'a, ()> {
        match (mark, state) {
            (Mark::Quoted(strings), _) => strings::rest(strings, after, input),
            (Mark::BlockComment(end), Unfinished::BlockComment { depth }) => {
                nested_rest(input, depth, if end == "|#" { "#|" } else { "(;" }, end)
            }
            (Mark::Until(end), _) => text_or_unfinished(through(end)).parse(input),
            (Mark::Braced, _) => text_or_unfinished(|input| self.braced(input)).parse(input),
            (Mark::HereDocument, _) => here_lines(after, input),
            (Mark::ScriptHeader, _) => header_lines(after, input),
            _ => alt((through("!#"), |_| unfinished(IN_COMMENT))).parse(input),
        }
    }

    /// `BRACED := "#{" text '}' ('#' | the end of a word)`
    fn braced<'a>(&self, input: Located<'a>) -> Parsed<'a, ()> {
        let end =
            || alt((value((), byte(b'#')), before(|next| self.ends_word(next)), value((), eof)));
        preceded((through("}"), many0_count((not(end()), through("}")))), end()).parse(input)
    }
}

/// Any bytes, up to and with the first `end`.
fn through<'a>(end: &str) -> impl Rule<'a, ()> {
    move |input: Located<'a>| match memmem::find(input.bytes(), end.as_bytes()) {
        Some(at) => Ok((input.take_from(at + end.len()), ())),
        None => mismatch(),
    }
}

/// A token of text. Until its end arrives, all that is at hand is part of it.
fn text_or_unfinished<'a>(token: impl Rule<'a, ()>) -> impl Rule<'a, ()> {
    alt((text_of(token), preceded(text_of(rest), |_| unfinished(IN_TEXT))))
}

/// Any lines, up to the first that `last` accepts. It is given each line alone.
fn lines_until<'a, T>(mut last: impl Rule<'a, T>) -> impl Rule<'a, T> {
    move |mut input: Located<'a>| loop {
        let (after_line, line) = recognize(rest_of_line).parse(input)?;
        if let Ok((end, found)) = last.parse(line) {
            return Ok((input.take_from(end.start() - input.start()), found));
        }
        (input, _) = line_end(after_line)?;
    }
}

/// `HERE-DOCUMENT := "#<<" name line-end { line } name`, where the last name is a whole line
pub(super) fn here_document(after: Located<'_>) -> Parsed<'_, ()> {
    preceded(text_of(rest_of_line), |input| here_lines(after, input)).parse(after)
}

fn here_lines<'a>(after: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    // Only as much of the first line is compared as each later line has.
    let is_name = |line: &Located<'_>| {
        let beyond = after.bytes().strip_prefix(line.bytes());
        line.input_len() > 0 && matches!(beyond, Some([b'\n' | b'\r', ..]))
    };
    text_or_unfinished(lines_until(value((), verify(rest, is_name)))).parse(input)
}

/// `HEADER := "#!/" { any byte } "!#"`. If a line that starts with `(` comes first, the header was
/// only the interpreter's line.
fn script_header(after: Located<'_>) -> Parsed<'_, ()> {
    let (after_line, line) = recognize(rest_of_line).parse(after)?;
    match through("!#").parse(line) {
        Ok((end, ())) => Ok((after.take_from(end.start() - after.start()), ())),
        Err(_) => header_lines(after, after_line),
    }
}

fn header_lines<'a>(after: Located<'a>, input: Located<'a>) -> Parsed<'a, ()> {
    #[derive(Clone, Copy)]
    enum First {
        Code,
        End,
    }
    let line = alt((value(First::Code, byte(b'(')), value(First::End, through("!#"))));
    match lines_until(line).parse(input) {
        Ok((_, First::Code)) => rest_of_line(after),
        Ok((rest, First::End)) => Ok((rest, ())),
        Err(_) => unfinished(IN_COMMENT),
    }
}
