//! The ways to make a piece of input smaller, the boldest first. It need not be well formed.

use std::ops::Range;

use crate::Options;
use crate::syntax::lossless::{self, Leaf};
use crate::syntax::tokens::lexeme::{Atom, Lexeme};

/// A range of the text, and what takes its place.
pub(super) type Edit = (Range<usize>, Vec<u8>);

pub(super) fn of(text: &[u8]) -> Vec<Edit> {
    let mut leaves = Vec::new();
    lossless::parse(text, 0, Options::new(), &mut leaves);
    let mut edits = of_items(text, &leaves);
    let mut end = 0;
    for leaf in leaves.iter().filter(|leaf| !leaf.is_trivia()).map(Some).chain([None]) {
        let range = leaf.map_or(text.len()..text.len(), |leaf| leaf.range());
        let may_touch =
            end == 0 || text[..end].ends_with(b"(") || leaf.is_none_or(|leaf| leaf.closes());
        let gaps = ["", " ", "\n"].into_iter().skip(usize::from(!may_touch));
        edits.extend(gaps.map(|gap| (end..range.start, gap.into())));
        match leaf.map(|leaf| leaf.lexeme) {
            Some(Lexeme::Open(..) | Lexeme::Prefix(_)) => edits.push((range.clone(), Vec::new())),
            Some(Lexeme::Atom(Atom::String | Atom::PlainString | Atom::Float) | Lexeme::Bad) => {
                edits.extend(cuts_inside(text, range.clone()));
            }
            _ => {}
        }
        end = range.end;
    }
    edits.retain(|(range, new)| new.len() < range.len());
    edits
}

/// For each atom, quotation and list: drop it, or put one of its items or an atom in its place.
fn of_items(text: &[u8], leaves: &[Leaf]) -> Vec<Edit> {
    let whole = |leaf: &Leaf| leaf.start as usize..leaves[leaf.last as usize].end as usize;
    let is_item = |leaf: &Leaf| !leaf.is_trivia() && (!leaf.closes() || leaf.is_error);
    let mut items: Vec<_> = leaves.iter().enumerate().filter(|(_, leaf)| is_item(leaf)).collect();
    items.sort_by_key(|(_, leaf)| std::cmp::Reverse(whole(leaf).len()));
    let mut edits = Vec::new();
    for (index, leaf) in items {
        let range = whole(leaf);
        let blank = usize::from(text[..range.start].ends_with(b" "));
        edits.push((range.start - blank..range.end, Vec::new()));
        let children = lossless::children(leaves, index).map(|child| &leaves[child]);
        let children = children.filter(|child| is_item(child));
        edits.extend(children.map(|child| (range.clone(), text[whole(child)].to_vec())));
        let atoms: &[&str] = if leaf.is_parent() { &["1", "nil", "\"\""] } else { &["1", "a"] };
        edits.extend(atoms.iter().map(|atom| (range.clone(), atom.as_bytes().to_vec())));
    }
    edits
}

/// Drops all of a string's or number's text, then each half, each quarter, and so on.
fn cuts_inside(text: &[u8], token: Range<usize>) -> impl Iterator<Item = Edit> {
    let start = token.start + usize::from(text[token.start] == b'"');
    let end = token.end - usize::from(text[start..token.end].ends_with(b"\""));
    let sizes = std::iter::successors(Some(end - start), |size| Some(size / 2));
    let cuts = sizes.take_while(|&size| size > 0).flat_map(move |size| {
        (start..end).step_by(size).map(move |at| (at..end.min(at + size), Vec::new()))
    });
    cuts.take(40)
}
