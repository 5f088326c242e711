//! The text styles of the dialects that keep their spelling: tokens are copied, not printed.

use std::cell::LazyCell;
use std::io;

use super::{Layout, PieceWriter};
use crate::Datum;
use crate::source::find_line_end;
use crate::syntax::tokens::described::bars;
use crate::syntax::tokens::lexeme::{Atom, Group, Prefix};
use crate::syntax::tree::node::{FlatNode, Tag};

/// The brackets that a list was written with, by its last byte.
pub(super) fn brackets(list: &[u8]) -> &'static str {
    match list.last() {
        Some(b']') => "[]",
        Some(b'}') => "{}",
        _ => "()",
    }
}

pub(super) fn write(
    datum: Datum<'_>,
    mut layout: impl Layout,
    out: &mut impl PieceWriter,
) -> io::Result<()> {
    // The `cdr` of `'a` is a list that was written with no brackets.
    let is_loose = datum.head.tag == Tag::Open(Group::List)
        && datum.body.last().is_some_and(|last| last.tag == Tag::Close(Group::Prefixed));
    let mut previous: Option<FlatNode> = None;
    let keeps_touching = LazyCell::new(|| datum.has_curly_infix() || has_doubtful_word(datum));
    let last_break = last_break_before_bar(datum);
    for (index, node) in datum.nodes().enumerate() {
        let leaf = datum.leaf(node);
        let (text, is_outer) = (leaf.token(), index == 0 || index == datum.body.len());
        let pair = || if is_loose && is_outer { b"()" } else { brackets(text).as_bytes() };
        if matches!(node.tag, Tag::Open(Group::Prefixed) | Tag::Close(Group::Prefixed))
            && !(is_loose && is_outer)
        {
            continue;
        }
        match previous.replace(node) {
            Some(lines @ FlatNode { tag: Tag::Atom(Atom::Lines), .. }) => {
                end_lines(datum.leaf(lines), Some(node), out)?;
                layout.join();
            }
            // `, @a` is not `,@a`, nor is `#s (a)` `#s(a)`.
            Some(FlatNode { tag: Tag::Atom(Atom::Keyword(prefix)), end, .. }) => {
                let is_safe = prefix == Prefix::Quote || prefix == Prefix::Quasiquote;
                if end < node.start && !is_safe {
                    out.write_all(b" ")?;
                }
                layout.join();
            }
            Some(before)
                if is_word(before)
                    && datum.dialect.has_doubtful_words()
                    && bars::quotes_next_space(datum.leaf(before).token())
                    && !matches!(node.tag, Tag::Close(_)) =>
            {
                layout.end_line(out)?
            }
            Some(before)
                if before.end == node.start
                    && !matches!(before.tag, Tag::Open(_))
                    && !matches!(node.tag, Tag::Close(_))
                    && *keeps_touching =>
            {
                layout.join()
            }
            _ => {}
        }
        if let Tag::Close(_) = node.tag {
            layout.leave(out)?;
            out.write_all(&pair()[1..])?;
            continue;
        }
        layout.before_item(out)?;
        match node.tag {
            Tag::Open(group) => {
                let mark = text
                    .iter()
                    .position(|byte| b"([{".contains(byte))
                    .filter(|_| group != Group::List);
                out.write_all(mark.map_or(&pair()[..1], |len| &text[..=len]))?;
                layout.enter(out)?;
            }
            // The course's `nil` and `#f` are this atom too.
            Tag::Atom(Atom::Nil) if !text.last().is_some_and(u8::is_ascii_alphabetic) => {
                out.write_all(pair())?
            }
            _ => out.write_front(leaf.token_onwards(), text.len())?,
        }
        if last_break.is_some_and(|at| leaf.span().start <= at)
            && is_word(node)
            && bars::may_reach_next_bar(text)
        {
            layout.end_line(out)?;
        }
    }
    match previous {
        Some(last @ FlatNode { tag: Tag::Atom(Atom::Lines), .. }) => {
            end_lines(datum.leaf(last), None, out)
        }
        _ => Ok(()),
    }
}

/// A mark may come first, as in `#:key`.
#[inline]
fn is_word(node: FlatNode) -> bool {
    matches!(node.tag, Tag::Atom(Atom::Word | Atom::Other))
}

/// The offset of the last line end that a bar follows, where [`bars`] count only within a line.
fn last_break_before_bar(datum: Datum<'_>) -> Option<usize> {
    let text = datum.dialect.has_doubtful_words().then(|| datum.token())?;
    let bar = memchr::memrchr(b'|', text)?;
    Some(datum.span().start + memchr::memrchr2(b'\n', b'\r', &text[..bar])?)
}

/// Whether it has a word that Chez and Guile end in different places.
fn has_doubtful_word(datum: Datum<'_>) -> bool {
    let mut words = datum.nodes().filter(|node| node.tag == Tag::Atom(Atom::Word));
    datum.dialect.has_doubtful_words()
        && words.any(|word| bars::has_doubtful_end(datum.leaf(word).token()))
}

/// Ends the last line of a here-string or its like, before the `next` node. With none, the caller
/// writes the LF.
fn end_lines(
    lines: Datum<'_>,
    next: Option<FlatNode>,
    out: &mut impl PieceWriter,
) -> io::Result<()> {
    // To Racket and dune, the CR of a CRLF is part of the text.
    let joins = lines.dialect.has_blocks();
    let text = if joins && next.is_some() {
        &lines.token_onwards()[lines.token().len()..]
    } else {
        lines.token()
    };
    if find_line_end(text).is_some_and(|end| text[end..].starts_with(b"\r\n")) {
        out.write_all(b"\r")?;
    }
    out.write_all(match next.map(|next| next.tag) {
        Some(Tag::Atom(Atom::Lines)) if joins => b"\n\n",
        Some(_) => b"\n",
        None => b"",
    })
}
