//! The ways to make a piece of input smaller, the boldest first. It need not be well formed.

use std::ops::Range;

use crate::{Options, TokenKind, Tokens};

/// A range of the text, and what takes its place.
pub(super) type Edit = (Range<usize>, Vec<u8>);

struct Item {
    range: Range<usize>,
    children: Vec<Range<usize>>,
}

/// Each atom, quotation and list. One that is left open ends with its last token.
fn items(text: &[u8], tokens: &[(TokenKind, Range<usize>)]) -> Vec<Item> {
    let (mut open, mut items) = (Vec::<Item>::new(), Vec::new());
    for (kind, range) in tokens.iter().cloned() {
        let mut item = Item { range: range.clone(), children: Vec::new() };
        match kind {
            TokenKind::LeftParen | TokenKind::Quote => {
                open.push(item);
                continue;
            }
            TokenKind::RightParen => item = open.pop().unwrap_or(item),
            _ => {}
        }
        loop {
            item.range.end = range.end;
            open.last_mut().into_iter().for_each(|parent| parent.children.push(item.range.clone()));
            items.push(item);
            let Some(quote) = open.pop_if(|outer| text[outer.range.start] == b'\'') else { break };
            item = quote;
        }
    }
    items.sort_by_key(|item| std::cmp::Reverse(item.range.len()));
    items
}

pub(super) fn of(text: &[u8]) -> Vec<Edit> {
    let unclosed = |error: crate::Error| {
        (TokenKind::String, error.0.opener.unwrap_or(error.span()).start..error.span().end)
    };
    let tokens: Vec<_> = Tokens::of_excerpt(text, Options::new())
        .map(|read| read.map_or_else(unclosed, |(kind, span)| (kind, span.range())))
        .collect();
    let (mut edits, items) = (Vec::new(), items(text, &tokens));
    let with_blank = |range: &Range<usize>| {
        range.start - usize::from(text[..range.start].ends_with(b" "))..range.end
    };
    for Item { range, children } in items {
        edits.push((with_blank(&range), Vec::new()));
        edits.extend(children.iter().map(|child| (range.clone(), text[child.clone()].to_vec())));
        let atoms: &[&str] = if children.is_empty() { &["1", "a"] } else { &["1", "nil", "\"\""] };
        edits.extend(atoms.iter().map(|atom| (range.clone(), atom.as_bytes().to_vec())));
    }
    let mut end = 0;
    for (kind, range) in tokens.iter().chain([&(TokenKind::Dot, text.len()..text.len())]) {
        let gaps: &[&str] = if end == 0
            || range.is_empty()
            || text[..end].ends_with(b"(")
            || text[range.clone()].starts_with(b")")
        {
            &["", " ", "\n"]
        } else {
            &[" ", "\n"]
        };
        edits.extend(gaps.iter().map(|gap| (end..range.start, gap.as_bytes().to_vec())));
        if matches!(kind, TokenKind::LeftParen | TokenKind::Quote) {
            edits.push((range.clone(), Vec::new()));
        } else if matches!(kind, TokenKind::String | TokenKind::Float) {
            let inside = range.start + usize::from(*kind == TokenKind::String)
                ..range.end - usize::from(text[range.clone()].ends_with(b"\"") && range.len() > 1);
            let sizes = std::iter::successors(Some(inside.len()), |size| Some(size / 2))
                .take_while(|&size| size > 0);
            let cuts =
                sizes.flat_map(|size| inside.clone().step_by(size).map(move |start| (start, size)));
            edits.extend(
                cuts.take(40)
                    .map(|(start, size)| (start..inside.end.min(start + size), Vec::new())),
            );
        }
        end = range.end;
    }
    edits.retain(|(range, new)| new.len() < range.len());
    edits
}
