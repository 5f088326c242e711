//! Files that only share a name with ours, as Salt's YAML shares `.sls`.
//!
//! The text decides. In a file of S-expressions nearly every top-level line starts a list, and in
//! any other language most are *prose*: they have bare words outside any list.

use std::fmt;

use crate::language::OTHER_LISPS;
use crate::source::find_line_end;
use crate::syntax::input::Cause;
use crate::syntax::scan;
use crate::syntax::tokens::lexeme::{Atom, Lexeme, Prefix};
use crate::syntax::value::literal;
use crate::{Dialect, ErrorKind, Kind};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Foreign {
    Prose,
    OwnReader,
    OtherLanguage(&'static str),
}

impl fmt::Display for Foreign {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Prose => write!(f, "its text is not made of S-expressions"),
            Self::OwnReader => write!(f, "its language has a reader of its own"),
            Self::OtherLanguage(name) => write!(f, "it is {name}, which we do not read"),
        }
    }
}

/// How much of a text to go by.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    /// A text that starts with a list is ours. One slip can make the rest of it look like prose.
    FirstList,
    /// For a text that is known to have no syntax error, and is about to be changed.
    Whole,
}

/// Why a file seems not to be ours, going by its name and the start of its text.
pub(crate) fn at_start(name: &str, start: &[u8], dialect: Dialect) -> Option<Foreign> {
    by_name(name).or_else(|| by_text(start, dialect, Reach::FirstList))
}

fn by_name(name: &str) -> Option<Foreign> {
    let (_, ending) = name.rsplit_once('.')?;
    let fits = |endings: &str| endings.split(' ').any(|known| known.eq_ignore_ascii_case(ending));
    OTHER_LISPS
        .iter()
        .find(|(endings, _)| fits(endings))
        .map(|(_, name)| Foreign::OtherLanguage(name))
}

/// Whether a token is a `#lang` line that is known to have Racket's own reader. Some of these,
/// such as `racket/signature`, are mostly bare words.
fn names_plain_language(token: &[u8]) -> bool {
    let Some(name) = token.strip_prefix(b"#lang ") else { return false };
    let family = name.split(|byte| b"/ ".contains(byte)).next().unwrap_or_default();
    ["racket", "scheme", "typed", "mzscheme", "s-exp"]
        .iter()
        .any(|known| known.as_bytes() == family)
}

/// A line that starts outside any list.
#[derive(Default)]
struct Line {
    is_indented: bool,
    /// Whether its first item is a list. A line that `#+` starts counts as one.
    has_list_first: bool,
    items: usize,
    has_bare_word: bool,
}

#[derive(Default)]
struct Tally {
    line: Line,
    lists: usize,
    prose: usize,
    /// The lines of prose since the last list, which a lost `(` would explain.
    latest_prose: usize,
    /// Whether its `#lang` line shows that it is ours.
    is_plain: bool,
}

impl Tally {
    fn end_line(&mut self) {
        let line = std::mem::take(&mut self.line);
        if line.has_list_first {
            (self.lists, self.latest_prose) = (self.lists + 1, 0);
        } else if line.has_bare_word && (line.is_indented || line.items > 1) {
            (self.prose, self.latest_prose) = (self.prose + 1, self.latest_prose + 1);
        }
    }
}

fn by_text(text: &[u8], dialect: Dialect, reach: Reach) -> Option<Foreign> {
    if let Some((start, name)) = dialect.language().impostor
        && text.trim_ascii_start().starts_with(start.as_bytes())
    {
        return Some(Foreign::OtherLanguage(name));
    }
    let (mut tally, mut depth, mut end, mut is_quoted) = (Tally::default(), 0_usize, 0, false);
    while end < text.len() {
        let (lexeme, token) = match scan::next(text, end, dialect) {
            Ok((lexeme, token)) => (Ok(lexeme), token),
            Err((start, _)) if start == text.len() => break,
            Err((_, fault)) if fault.cause == Cause::Syntax(ErrorKind::ForeignReader) => {
                return Some(Foreign::OwnReader);
            }
            // The sample may end inside a long comment.
            Err((start, _))
                if text[start..].starts_with(b"#|") || text[start..].starts_with(b"(;") =>
            {
                break;
            }
            Err((start, fault)) => {
                let len = find_line_end(&text[start..]).unwrap_or(text.len() - start);
                (Err(fault.cause), start..start + len.max(1))
            }
        };
        let gap = &text[std::mem::replace(&mut end, token.end)..token.start];
        if depth == 0 && (gap.len() == token.start || find_line_end(gap).is_some()) {
            tally.end_line();
            let is_first = gap.len() == token.start;
            tally.line.is_indented = !is_first && matches!(gap, [.., b' ' | b'\t']);
        }
        let line = &mut tally.line;
        match lexeme {
            Ok(Lexeme::Close(_)) if depth == 0 => {
                tally.end_line();
                tally.prose -= std::mem::take(&mut tally.latest_prose);
            }
            Ok(Lexeme::Close(_)) => depth -= 1,
            Ok(Lexeme::Open(..) | Lexeme::Prefix(Prefix::Conditional) | Lexeme::DatumComment) => {
                line.has_list_first |= depth == 0 && line.items == 0;
                line.items += usize::from(depth == 0);
                depth += usize::from(matches!(lexeme, Ok(Lexeme::Open(..))));
                if line.has_list_first && reach == Reach::FirstList && tally.prose == 0 {
                    return None;
                }
            }
            Ok(Lexeme::Atom(_)) if names_plain_language(&text[token.clone()]) => {
                tally.is_plain = true
            }
            Ok(Lexeme::Atom(atom)) if depth == 0 => {
                let is_symbol = literal::kind(atom, &text[token.clone()], dialect) == Kind::Symbol;
                let may_be_loose = (dialect.language().is_loose_word)(&text[token.clone()]);
                line.has_bare_word |=
                    !is_quoted && !may_be_loose && (is_symbol || atom == Atom::Foreign);
                line.items += 1;
            }
            // A comment of another language, as in `# a note`.
            Err(Cause::Syntax(ErrorKind::UnsupportedSyntax | ErrorKind::InvalidNumber))
                if depth == 0 =>
            {
                line.has_bare_word |= text[token].contains(&b' ');
                line.items += 2;
            }
            _ => {}
        }
        is_quoted = matches!(lexeme, Ok(Lexeme::Prefix(Prefix::Quote | Prefix::Quasiquote)));
    }
    tally.end_line();
    // Where a change is at stake, a little prose is enough for doubt.
    let weight = if reach == Reach::Whole { 8 } else { 1 };
    (!tally.is_plain && tally.prose * weight > tally.lists).then_some(Foreign::Prose)
}

/// How much of a text is searched for prose.
pub(super) const MOST: usize = 1 << 20;

/// Looks at as much of a whole text as is worth it.
pub(crate) fn prose(text: &[u8], dialect: Dialect) -> Option<Foreign> {
    by_text(&text[..text.len().min(MOST)], dialect, Reach::Whole)
}
