//! Fills in a template for `find --print`, and a cell for `find --tsv`.

use std::ops::Range;

use super::example::{Example, Part, Shape};
use crate::Span;
use crate::language::checks::Flaw;
use crate::syntax::lossless::{Leaf, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::syntax::value::literal::Literal;

/// A template's text with each hole filled, and with no line ends or comments.
pub(super) fn on_one_line(items: TreeView<'_>, template: &Example, captures: &[Span]) -> Vec<u8> {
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
    let hole = |name: usize, out: &mut Vec<u8>| items.write_on_one_line(captures[name], out);
    let mut out = Vec::new();
    write(&template.parts, 0..template.text.len(), template, &hole, &mut out);
    out
}

impl TreeView<'_> {
    fn leaves_in(self, span: Span) -> Range<usize> {
        let index = |offset| self.leaves.partition_point(|leaf| (leaf.start as usize) < offset);
        index(span.start)..index(span.end)
    }

    fn write_on_one_line(self, span: Span, out: &mut Vec<u8>) {
        let mut before = None::<usize>;
        for leaf in self.code(self.leaves_in(span)) {
            let is_apart = |before: usize| {
                let (before, leaf) = (self.leaves[before], self.leaves[leaf]);
                before.end < leaf.start && !before.opens() && !leaf.closes()
            };
            out.extend(before.replace(leaf).is_some_and(is_apart).then_some(b' '));
            out.extend(self.token(leaf));
        }
    }

    /// The value of a lone string or integer, or else the items on one line.
    pub(crate) fn value(self, span: Span) -> Result<String, Flaw> {
        if let [Leaf { lexeme: Lexeme::Atom(atom), .. }] = self.leaves[self.leaves_in(span)] {
            match Literal::decode(atom, &self.text[span.range()], self.options.dialect) {
                Literal::String(text) | Literal::Integer(text) => return Ok(text.into()),
                Literal::UnknownString(_, flaw) => return Err(flaw),
                _ => {}
            }
        }
        let mut line = Vec::new();
        self.write_on_one_line(span, &mut line);
        Ok(String::from_utf8_lossy(&line).into_owned())
    }
}
