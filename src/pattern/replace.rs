//! Turns matches into edits, the innermost first.

use super::Error;
use super::example::Example;
use super::fill::{Filler, needs_space, would_join};
use super::items::Items;
use super::matcher::Found;
use crate::source::{apply, find_line_end};
use crate::syntax::lossless::{self, Class, Leaf};
use crate::{Edit, Span};

/// The most text that may be made for one file. Nested matches can double it at each level.
const MOST_BYTES: usize = 1 << 30;

/// The result of [`Pattern::replace`](super::Pattern::replace).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Replacement {
    /// The edits, in order.
    pub edits: Vec<Edit>,
    /// The matches that are left as they are, each with the reason.
    pub skipped: Vec<(Span, &'static str)>,
}

pub(super) fn replace(
    items: Items<'_>,
    pattern: &Example,
    template: &Example,
    matches: Vec<Found>,
) -> Result<Replacement, Error> {
    let refuse = |message: &str| Err(Error::new(message, None));
    if items.leaves.iter().any(|leaf| leaf.is_error) {
        return refuse("the text has a syntax error");
    }
    // Going backwards, the edits inside a match are the latest that were made.
    let (mut edits, mut skipped, mut made) = (Vec::<Edit>::new(), Vec::new(), 0);
    for found in matches.iter().rev() {
        let span = items.span(found.whole());
        let mut inner = edits.split_off(edits.partition_point(|edit| edit.span.start >= span.end));
        inner.reverse();
        let mut filler = Filler {
            items,
            pattern,
            template,
            found,
            inner: &inner,
            out: Vec::new(),
            copied: Vec::new(),
        };
        filler.fill();
        made += filler.out.len();
        if made > MOST_BYTES || filler.out.len() > items.options.max_size {
            return refuse("the result would be too large");
        }
        match finish(filler) {
            Ok(text) => edits.push(Edit::new(span, text)),
            Err(reason) => {
                skipped.push((span, reason));
                edits.extend(inner.into_iter().rev());
            }
        }
    }
    edits.reverse();
    skipped.reverse();
    let edits = fit(items, edits);
    if !edits.is_empty() {
        let new = apply(items.text, &edits);
        if !items.options.encoding(crate::Encoding::UTF_8).reads_clean(&new[..]) {
            return refuse("the result would have a syntax error");
        }
        // A token that has moved can take in what follows it, as an open bar does in Guile.
        let comments = count_comments(items.leaves);
        if comments > 0 {
            let mut leaves = Vec::new();
            lossless::parse(&new, 0, items.options, &mut leaves);
            if count_comments(&leaves) < comments {
                return refuse("a comment would become part of a token");
            }
        }
    }
    Ok(Replacement { edits, skipped })
}

fn count_comments(leaves: &[Leaf]) -> usize {
    leaves
        .iter()
        .filter(|leaf| matches!(leaf.class, Class::LineComment | Class::BlockComment))
        .count()
}

/// The new text of a match, unless something would be lost.
fn finish(
    Filler { items, found, out, mut copied, .. }: Filler<'_>,
) -> Result<String, &'static str> {
    copied.sort_by_key(|range| range.start);
    let (mut copied, mut reach) = (copied.into_iter().peekable(), 0);
    for leaf in
        found.whole().filter(|&index| items.is_comment(index)).map(|index| items.leaves[index])
    {
        while let Some(range) = copied.next_if(|range| range.start <= leaf.start as usize) {
            reach = reach.max(range.end);
        }
        if reach < leaf.end as usize && leaf.class != Class::OddSpace {
            return Err("a comment in it would be lost");
        }
    }
    let parent = items.leaves.get(items.leaves[found.whole().start].parent as usize);
    if out.is_empty() && parent.is_some_and(|parent| !parent.opens()) {
        return Err("the prefix before it would apply to something else");
    }
    String::from_utf8(out).map_err(|_| "a comment in it is not UTF-8")
}

/// Fits each edit to its neighbours, and cuts it down to the bytes that differ.
fn fit(items: Items<'_>, edits: Vec<Edit>) -> Vec<Edit> {
    let (text, mut fitted) = (items.text, Vec::<Edit>::new());
    let mut edits = edits.into_iter().peekable();
    // Where the last edit ended, and the last byte of the result up to there.
    let mut written = None::<(usize, Option<u8>)>;
    while let Some(Edit { mut span, text: mut new }) = edits.next() {
        if new.is_empty() {
            while let Some(next) = edits.next_if(|next| {
                next.text.is_empty() && text[span.end..next.span.start].trim_ascii().is_empty()
            }) {
                span.end = next.span.end;
            }
            span = with_its_gap(items, span);
            span.start = span.start.max(fitted.last().map_or(0, |last| last.span.end));
        }
        let (old, after) = (&text[span.range()], &text[span.end..]);
        let touched = written.filter(|&(end, _)| end == span.start);
        let before = touched.map_or(text[..span.start].last().copied(), |(_, last)| last);
        if would_join(new.as_bytes(), after) && !would_join(old, after) {
            new.push(' ');
        }
        let next = if new.is_empty() { after } else { new.as_bytes() };
        if needs_space(items, span.start, before.as_slice(), next) {
            new.insert(0, ' ');
        }
        written = Some((span.end, new.bytes().last().or(before)));
        let same = |a: &mut dyn Iterator<Item = (&u8, u8)>| a.take_while(|(a, b)| *a == b).count();
        let head = new.floor_char_boundary(same(&mut old.iter().zip(new.bytes())));
        let tail = new.len()
            - new.ceil_char_boundary(
                new.len() - same(&mut old[head..].iter().rev().zip(new[head..].bytes().rev())),
            );
        if old != new.as_bytes() {
            fitted.push(Edit::new(
                Span { start: span.start + head, end: span.end - tail },
                &new[head..new.len() - tail],
            ));
        }
    }
    fitted
}

/// An item to remove, with the white space that would be left over: its line, if it has one.
fn with_its_gap(items: Items<'_>, Span { start, end }: Span) -> Span {
    let (text, is_blank) = (items.text, |byte: &&u8| matches!(byte, b' ' | b'\t'));
    let left = start - text[..start].iter().rev().take_while(is_blank).count();
    let right = end + text[end..].iter().take_while(is_blank).count();
    let before =
        items.leaves[..items.leaves.partition_point(|leaf| (leaf.start as usize) < start)].last();
    let starts_line =
        before.is_none_or(|before| find_line_end(&text[before.end as usize..start]).is_some());
    let (start, end) = match (&text[right..], before) {
        ([b'\r', b'\n', ..], _) if starts_line => (left, right + 2),
        ([b'\r' | b'\n', ..], _) if starts_line => (left, right + 1),
        // The closing bracket joins the item before, unless a comment is in the way.
        ([b')' | b']' | b'}', ..], Some(before)) if starts_line && !before.is_trivia() => {
            (before.end as usize, right)
        }
        _ if starts_line || before.is_some_and(|before| before.opens()) => (start, right),
        _ if right > end || !would_join(b"a", &text[end..]) => (left, end),
        _ => (start, end),
    };
    Span { start, end }
}
