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
    let mut printer = Printer { items, template, captures, out: Vec::new() };
    printer.write(&template.parts, 0..template.text.len());
    printer.out
}

struct Printer<'a> {
    items: TreeView<'a>,
    template: &'a Example,
    captures: &'a [Span],
    out: Vec<u8>,
}

impl Printer<'_> {
    /// Writes a range of the template, which holds these parts.
    fn write(&mut self, parts: &[Part], range: Range<usize>) {
        let Self { items, template, captures, .. } = *self;
        let mut done = range.start;
        for part in parts {
            let gap_start = self.out.len();
            self.out.extend(template.letters(&(done..part.whole.start)));
            done = part.whole.end;
            let start = self.out.len();
            match &part.shape {
                Shape::Hole { name, .. } => items.write_on_one_line(captures[*name], &mut self.out),
                Shape::Token(_) => self.out.extend(template.token(part)),
                Shape::Group(_, inner) => self.write(inner, part.whole.clone()),
                Shape::Qualified(name) => {
                    let held = |name: usize| &items.text[captures[name].range()];
                    self.out.extend(name.spell(template, false, held));
                }
            }
            // An empty run takes the gap before it along.
            if self.out.len() == start {
                self.out.truncate(gap_start + self.out[gap_start..].trim_ascii_end().len());
            }
        }
        self.out.extend(template.letters(&(done..range.end)));
    }
}

impl TreeView<'_> {
    /// The leaves that a span covers. A half of a name covers none.
    pub(super) fn leaves_in(self, span: Span) -> Range<usize> {
        let first = self.leaves.partition_point(|leaf| (leaf.start as usize) < span.start);
        first..first.max(self.leaves.partition_point(|leaf| leaf.end as usize <= span.end))
    }

    fn write_on_one_line(self, span: Span, out: &mut Vec<u8>) {
        if self.leaves_in(span).is_empty() {
            return out.extend(&self.text[span.range()]);
        }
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
