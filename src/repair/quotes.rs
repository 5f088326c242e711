//! Where to close a string that was left open.
//!
//! After such a string each quote does the other's job, so what we take for strings look odd. The
//! repair is to close one of the first odd strings sooner, if fewer look odd after that.

use std::ops::Range;

use super::{Ending, Region, Repair};
use crate::source::find_line_end;
use crate::syntax::error::Doubt;
use crate::syntax::lossless::{self, Leaf};
use crate::syntax::scan::each_token;
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{Dialect, Edit, ErrorKind, Options, Span};

const TRIES: usize = 6;
/// This much of the text after the first odd string is enough to judge by.
const REACH: usize = 256 << 10;
const LARGEST_TEXT: usize = 32 << 20;

/// The tokens of a text, as far as the first that cannot be read.
struct Tokens<'a> {
    text: &'a [u8],
    leaves: Vec<Leaf>,
    /// Where that one starts.
    stop: Option<usize>,
}

impl<'a> Tokens<'a> {
    fn new(text: &'a [u8], start: usize, dialect: Dialect) -> Self {
        let mut leaves = Vec::new();
        lossless::parse(text, start, Options::new().dialect(dialect), &mut leaves);
        let bad = leaves.iter().position(|leaf| leaf.lexeme == Lexeme::Bad);
        let stop = bad.map(|bad| leaves[bad].start as usize);
        leaves.truncate(bad.unwrap_or(usize::MAX));
        Self { text, leaves, stop }
    }

    fn strings(&self) -> impl Iterator<Item = Range<usize>> {
        self.leaves.iter().map(|leaf| leaf.range()).filter(|token| self.text[token.start] == b'"')
    }

    fn oddness_before(&self, end: usize) -> usize {
        let strings = self.strings().take_while(|string| string.start < end);
        let stop = 2 * usize::from(self.stop.is_some_and(|stop| stop < end));
        strings.map(|string| oddness(self.text, string)).sum::<usize>() + stop
    }
}

fn oddness(text: &[u8], string: Range<usize>) -> usize {
    let runs_on = text.get(string.end).is_some_and(|next| !b" \t\r\n)]};".contains(next));
    let inside = &text[string.start..string.end - 1];
    let holds_code = find_line_end(inside).is_some_and(|len| {
        inside[..len].ends_with(b")") || inside.ends_with(b" ") || inside.ends_with(b"(")
    });
    usize::from(runs_on) + usize::from(holds_code)
}

/// The end of the text that is worth a closer look. `None` if no string is odd or unread.
fn end_of_interest(
    Region { text, context_start, error_start, dialect, .. }: Region<'_>,
) -> Option<usize> {
    memchr::memchr(b'"', &text[context_start..])?;
    let mut first = None;
    each_token(text, context_start, dialect, |lexeme, range| {
        let is_string = text[range.start] == b'"' && range.end > error_start;
        let is_suspect = is_string && (lexeme == Lexeme::Bad || oddness(text, range.clone()) > 0);
        first = is_suspect.then_some(range.end);
        !is_suspect
    });
    let end = text.len().min(first? + REACH);
    // It is cut before a list at the margin, where no string that was meant is likely to be open.
    let cut = memchr::memmem::find(&text[end..], b"\n(").map_or(text.len(), |len| end + len + 1);
    (cut - context_start <= LARGEST_TEXT).then_some(cut)
}

fn is_at_margin(text: &[u8], leaf: Leaf) -> bool {
    leaf.is_parent() && matches!(text[..leaf.start as usize], [] | [.., b'\n' | b'\r'])
}

/// How many brackets are open after some leaves, if this many were before.
fn depth_after(depth: usize, leaves: &[Leaf]) -> Option<usize> {
    leaves.iter().try_fold(depth, |depth, leaf| {
        (depth + usize::from(leaf.opens())).checked_sub(usize::from(leaf.closes()))
    })
}

/// The repair for an error of this kind, if a string that was left open explains it. Its extent
/// ends at the new quote.
pub(super) fn close_string(region: Region<'_>, kind: ErrorKind) -> Option<Repair> {
    let Region { context_start, error_start, dialect, .. } = region;
    let text = &region.text[..end_of_interest(region)?];
    let tokens = Tokens::new(text, context_start, dialect);
    let unread = tokens.stop.filter(|&stop| text[stop] == b'"');
    // A bad escape on a string's first line is just that.
    let is_runaway = |at: usize| {
        tokens.strings().any(|string| string.start < at && at < string.end)
            || unread.is_some_and(|stop| {
                stop < at
                    && (kind == ErrorKind::NoClosingQuote || !text[stop + 1..at].contains(&b'"'))
            })
    };
    let suspects = tokens
        .strings()
        .filter(|string| string.end > error_start && oddness(text, string.clone()) > 0)
        .map(|string| string.start);
    let places = suspects
        .take(TRIES)
        .chain(unread)
        .map(|start| (start, closing_place(text, start, dialect)));
    let mended = places.filter(|&(_, at)| is_runaway(at)).map(|(start, at)| {
        let after = Tokens::new(text, at, dialect);
        (tokens.oddness_before(start) + after.oddness_before(usize::MAX), start, at, after)
    });
    let (oddness, start, at, after) =
        mended.min_by_key(|&(oddness, start, ..)| (oddness, start))?;
    if oddness >= tokens.oddness_before(usize::MAX) && kind != ErrorKind::NoClosingQuote {
        return None;
    }
    let before =
        &tokens.leaves[..tokens.leaves.partition_point(|leaf| (leaf.start as usize) < start)];
    let depth = depth_after(0, before);

    // With another quote on its line, or a word just before it, some other quote may be missing.
    let has_quote = text[start + 1..at].windows(2).any(|pair| pair[1] == b'"' && pair[0] != b'\\');
    let follows_word = before
        .last()
        .is_some_and(|last| matches!(last.lexeme, Lexeme::Atom(_)) && last.end as usize == start);
    let rest = after.leaves.split(|&leaf| is_at_margin(text, leaf)).next().unwrap_or_default();
    let is_whole = rest.len() < after.leaves.len() || region.ending == Ending::Input;
    let left_open = depth.and_then(|depth| depth_after(depth, rest));
    let is_balanced = left_open.is_some_and(|open| open == 0 || !is_whole);
    let is_sure = is_balanced
        && !has_quote
        && !follows_word
        && matches!(text.get(at), Some(b')' | b']'))
        && !may_hold_code(&text[start + 1..at], &tokens, start);
    // A string that was read to its end is reported where it starts, and not where reading stopped.
    let error = (Some(start) != unread).then_some((ErrorKind::NoClosingQuote, start..start + 1));
    Some(Repair {
        depth: depth.unwrap_or(0),
        error,
        edits: vec![Edit::new(Span { start: at, end: at }, "\"")],
        doubt: (!is_sure).then_some(Doubt::StringEnd),
        ..Repair::at(at)
    })
}

/// Whether what we take for a string may end with the items that follow it.
fn may_hold_code(string: &[u8], tokens: &Tokens<'_>, start: usize) -> bool {
    let last_word = string.rsplit(|&byte| byte == b' ').next().unwrap_or_default();
    let is_code = |byte: &u8| b"()[]{}#$'`,:;-_\\\n\r".contains(byte) || byte.is_ascii_digit();
    let before = tokens.leaves.iter().take_while(|leaf| (leaf.start as usize) < start);
    let is_name = || { before }.any(|leaf| &tokens.text[leaf.range()] == last_word);
    match string.iter().position(|&byte| byte == b' ') {
        // A bracket may as well be the string's own last letter.
        _ if string.is_empty() || string.iter().any(|byte| b"()[]\\\n\r".contains(byte)) => true,
        None => false,
        _ if matches!(string, [.., b'a'..=b'z', b'.' | b'!']) => false,
        // A format string is followed by its arguments.
        _ if string.iter().any(|byte| b"~%".contains(byte)) => true,
        Some(space) => last_word.len() < 4 || string[space..].iter().any(is_code) || is_name(),
    }
}

/// Where the string that opens at `start` probably ends: before the closing brackets that end its
/// line, or the last line of the prose that follows.
fn closing_place(text: &[u8], start: usize, dialect: Dialect) -> usize {
    let line_end = |from: usize| from + find_line_end(&text[from..]).unwrap_or(text.len() - from);
    let mut end = line_end(start);
    while dialect.has_tall_strings() && !text[..end].trim_ascii_end().ends_with(b")") {
        let next =
            end + text[end..].iter().take_while(|byte| matches!(byte, b'\n' | b'\r')).count();
        if !text.get(next).is_some_and(u8::is_ascii_alphanumeric) {
            break;
        }
        end = line_end(next);
    }
    let line = text[start..end].trim_ascii_end();
    let inside = line.len() - line.iter().rev().take_while(|byte| b")]".contains(byte)).count();
    let count = |bracket| bytecount::count(&line[..inside], bracket);
    start + line.len().min(inside + count(b'(').saturating_sub(count(b')')))
}
