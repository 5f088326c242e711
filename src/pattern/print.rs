//! Fills in a template for `find --print`.

use std::ops::Range;

use super::example::{Example, Part, Shape};
use crate::Span;
use crate::syntax::lossless::Items;

/// A template's text with each hole filled, and with no line ends or comments.
pub(super) fn on_one_line(items: Items<'_>, template: &Example, captures: &[Span]) -> Vec<u8> {
    fn write(
        parts: &[Part],
        range: Range<usize>,
        template: &Example,
        hole: &impl Fn(usize, &mut Vec<u8>),
        out: &mut Vec<u8>,
    ) {
        let (text, mut done) = (template.text.as_bytes(), range.start);
        for part in parts {
            let len = out.len();
            out.extend(&text[std::mem::replace(&mut done, part.whole.end)..part.whole.start]);
            let start = out.len();
            match &part.shape {
                Shape::Hole { name, .. } => hole(*name, out),
                Shape::Token(_) => out.extend(template.token(part)),
                Shape::Group(_, inner) => write(inner, part.whole.clone(), template, hole, out),
            }
            if out.len() == start {
                out.truncate(len + out[len..].trim_ascii_end().len());
            }
        }
        out.extend(&text[done..range.end]);
    }
    let hole = |name: usize, out: &mut Vec<u8>| {
        let index = |offset| items.leaves.partition_point(|leaf| (leaf.start as usize) < offset);
        let mut before = None::<usize>;
        for leaf in items.code(index(captures[name].start)..index(captures[name].end)) {
            let is_apart = |before: usize| {
                let (before, leaf) = (items.leaves[before], items.leaves[leaf]);
                before.end < leaf.start && !before.opens() && !leaf.closes()
            };
            out.extend(before.replace(leaf).is_some_and(is_apart).then_some(b' '));
            out.extend(items.token(leaf));
        }
    };
    let mut out = Vec::new();
    write(&template.parts, 0..template.text.len(), template, &hole, &mut out);
    out
}
