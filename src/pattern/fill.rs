//! Fills in a template. Where it agrees with its pattern, the source's own bytes are kept.

use std::ops::Range;

use super::example::{Example, Part, Shape};
use super::items::Items;
use super::matcher::Found;
use crate::source::{advance, find_line_end};
use crate::syntax::lossless::{self, Class};
use crate::{Edit, Span};

/// No column is looked for further back than this.
const WIDEST: usize = 1000;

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

/// Writes what takes the place of one match.
pub(super) struct Filler<'a> {
    pub items: Items<'a>,
    pub pattern: &'a Example,
    pub template: &'a Example,
    pub found: &'a Found,
    /// The replacements inside the match, in order.
    pub inner: &'a [Edit],
    pub out: Vec<u8>,
    /// The parts of the source that have been copied.
    pub copied: Vec<Range<usize>>,
}

/// How many parts a part is, with all that are inside it.
fn size(part: &Part) -> usize {
    1 + if let Shape::Group(_, inner) = &part.shape { inner.iter().map(size).sum() } else { 0 }
}

fn column_after(before: &[u8], text: &[u8]) -> usize {
    let last_line = |text: &[u8]| memchr::memrchr2(b'\n', b'\r', text).map(|end| end + 1);
    let [before, text] = [before, text].map(|text| &text[text.len().saturating_sub(WIDEST)..]);
    match last_line(text) {
        Some(start) => advance(0, &text[start..]),
        None => advance(advance(0, &before[last_line(before).unwrap_or(0)..]), text),
    }
}

/// Whether two texts would run together into one word.
pub(super) fn would_join(before: &[u8], after: &[u8]) -> bool {
    let is_letter = |byte: &u8| !byte.is_ascii_whitespace() && !b"()[]{}\";".contains(byte);
    before.last().is_some_and(is_letter) && after.first().is_some_and(is_letter)
        // In SMT-LIB, two quotes stand for one.
        || before.ends_with(b"\"") && after.starts_with(b"\"")
}

/// Whether two texts that meet at an offset of the source need a space that it did without.
pub(super) fn needs_space(items: Items<'_>, offset: usize, before: &[u8], after: &[u8]) -> bool {
    let follows_prefix = || {
        let earlier = items.leaves.partition_point(|leaf| leaf.end as usize <= offset);
        items.leaves[..earlier].last().is_some_and(|leaf| leaf.is_parent())
    };
    let would_splice = before.ends_with(b",") && after.starts_with(b"@");
    would_splice
        || would_join(before, after)
            && !would_join(&items.text[..offset], &items.text[offset..])
            && !follows_prefix()
}

impl Filler<'_> {
    pub fn fill(&mut self) {
        match &self.template.parts[..] {
            [only] => self.in_place(only, &self.pattern.parts[0], 0),
            parts => self.afresh(parts, None),
        }
    }

    fn source(&self, part: usize) -> Range<usize> {
        self.items.span(self.found.parts[part].clone()).range()
    }

    fn agrees(&self, new: &Part, old: &Part) -> bool {
        match (&new.shape, &old.shape) {
            (Shape::Hole { name: a, .. }, Shape::Hole { name: b, .. }) => a == b,
            (Shape::Token(_), Shape::Token(_)) | (Shape::Group(..), Shape::Group(..)) => {
                self.template.token(new) == self.pattern.token(old)
            }
            _ => false,
        }
    }

    /// Writes a part of the template in the place of the pattern's part of this number.
    fn in_place(&mut self, new: &Part, old: &Part, number: usize) {
        match (&new.shape, &old.shape) {
            _ if !self.agrees(new, old) => self.part_afresh(new),
            (Shape::Group(_, new), Shape::Group(_, old)) => self.group_in_place(new, old, number),
            (Shape::Hole { .. }, _) => {
                let text = self.captured(self.source(number));
                self.out.extend(text);
            }
            _ => self.copy(self.source(number)),
        }
    }

    /// Keeps the brackets, and the gaps of the items that stay or change places.
    fn group_in_place(&mut self, new: &[Part], old: &[Part], number: usize) {
        let (leaf, whole) =
            (self.items.leaves[self.found.parts[number].start], self.source(number));
        self.copy(leaf.range());
        let numbers = old
            .iter()
            .scan(number + 1, |next, part| Some(std::mem::replace(next, *next + size(part))));
        let old: Vec<_> = old.iter().zip(numbers).collect();
        let (mut done, first, mut new, mut old) =
            (leaf.end as usize, self.out.len(), new, &old[..]);
        while !new.is_empty() || !old.is_empty() {
            // Where one list is longer, an item that the other lacks is an insertion or a deletion.
            let is_pair = match (new.first(), old.first()) {
                (Some(a), Some((b, _))) if new.len() > old.len() => {
                    self.agrees(a, b) || !new[1..].iter().any(|later| self.agrees(later, b))
                }
                (Some(a), Some((b, _))) if new.len() < old.len() => {
                    self.agrees(a, b) || !old[1..].iter().any(|(later, _)| self.agrees(a, later))
                }
                ends => matches!(ends, (Some(_), Some(_))),
            };
            let (takes_new, takes_old) =
                (is_pair || new.len() > old.len(), is_pair || old.len() > new.len());
            let (part, was) = (takes_new.then(|| &new[0]), takes_old.then(|| old[0]));
            (new, old) = (&new[usize::from(takes_new)..], &old[usize::from(takes_old)..]);

            let source = was.map_or(done..done, |(_, number)| self.source(number));
            let (before, gap) =
                (self.out.len(), std::mem::replace(&mut done, source.end)..source.start);
            let has_comment = !self.items.text[gap.clone()].trim_ascii().is_empty();
            let is_first_now = before == first && gap.start > leaf.end as usize;
            if has_comment || !is_first_now {
                self.copy_gap(gap.clone());
            }
            let is_touching =
                !source.is_empty() && (gap.start > leaf.end as usize || before == first);
            self.out.extend((gap.is_empty() && before > first && !is_touching).then_some(b' '));
            let start = self.out.len();
            match (part, was) {
                (Some(part), Some((was, number))) => self.in_place(part, was, number),
                (Some(part), None) => self.part_afresh(part),
                _ => {}
            }
            if self.out.len() == start && !has_comment {
                self.out.truncate(before);
            } else if start > first
                && would_join(&self.out[..start], &self.out[start..])
                && !would_join(&self.items.text[..source.start], &self.items.text[source.start..])
            {
                self.out.insert(start, b' ');
            }
        }
        self.copy_gap(done..whole.end);
    }

    /// Writes parts with the template's own gaps. `after` is where the first one's gap starts.
    fn afresh(&mut self, parts: &[Part], mut after: Option<usize>) {
        let first = self.out.len();
        for (index, part) in parts.iter().enumerate() {
            let before = self.out.len();
            let gap = after.replace(part.whole.end).map_or(0..0, |after| after..part.whole.start);
            if before > first || index == 0 {
                self.write_gap(gap);
            }
            let start = self.out.len();
            self.part_afresh(part);
            if self.out.len() == start {
                self.out.truncate(before);
            }
        }
    }

    fn part_afresh(&mut self, part: &Part) {
        match &part.shape {
            Shape::Token(_) => self.out.extend(self.template.token(part)),
            Shape::Group(_, inner) => {
                self.out.extend(self.template.token(part));
                self.afresh(inner, Some(part.token.end));
                self.write_gap(
                    inner.last().map_or(part.token.end, |last| last.whole.end)..part.whole.end,
                );
            }
            Shape::Hole { name, .. } => {
                self.moved(self.items.span(self.found.captures[*name].clone()).range())
            }
        }
    }

    /// A line of the template is indented from where the match starts, and ends as the file's do.
    fn write_gap(&mut self, gap: Range<usize>) {
        let (text, start) = (self.items.text, self.source(0).start);
        for &byte in self.template.text.as_bytes()[gap].iter().filter(|&&byte| byte != b'\r') {
            if byte == b'\n' {
                let has_crlf =
                    find_line_end(text).is_some_and(|end| text[end..].starts_with(b"\r\n"));
                self.out.extend(if has_crlf { &b"\r\n"[..] } else { b"\n" });
                self.out.resize(self.out.len() + column_after(&text[..start], b""), b' ');
            } else {
                self.out.push(byte);
            }
        }
    }

    fn copy(&mut self, source: Range<usize>) {
        self.out.extend(&self.items.text[source.clone()]);
        self.copied.push(source);
    }

    /// A block comment that touched a bracket must not become part of a word.
    fn copy_gap(&mut self, gap: Range<usize>) {
        let text = &self.items.text[gap.clone()];
        self.out.extend(needs_space(self.items, gap.start, &self.out, text).then_some(b' '));
        self.copy(gap);
    }

    /// What a name matched, with the matches inside it replaced.
    fn captured(&mut self, source: Range<usize>) -> Vec<u8> {
        let (mut text, mut done) = (Vec::new(), source.start);
        let first = self.inner.partition_point(|edit| edit.span.start < source.start);
        let mut append = |offset: usize, more: &[u8]| {
            text.extend(needs_space(self.items, offset, &text, more).then_some(b' '));
            text.extend(more);
        };
        for edit in self.inner[first..].iter().take_while(|edit| edit.span.end <= source.end) {
            append(done, &self.items.text[done..edit.span.start]);
            append(edit.span.start, edit.text.as_bytes());
            done = edit.span.end;
        }
        append(done, &self.items.text[done..source.end]);
        self.copied.push(source);
        text
    }

    /// Writes what a name matched in a new place. Its later lines move as far as its first does.
    fn moved(&mut self, source: Range<usize>) {
        let (text, whole) = (self.captured(source.clone()), self.items.text);
        if find_line_end(&text).is_none() {
            return self.out.extend(text);
        }
        let was = column_after(&whole[..source.start], b"");
        let (is, mut done, mut leaves) =
            (column_after(&whole[..self.source(0).start], &self.out), 0, Vec::new());
        lossless::parse(&text, 0, self.items.options, &mut leaves);
        for leaf in leaves {
            let gap = &text[done..leaf.start as usize];
            match memchr::memrchr2(b'\n', b'\r', gap)
                .filter(|_| is != was && leaf.class != Class::Bad)
            {
                Some(end) => {
                    self.out.extend(&gap[..=end]);
                    let column = (advance(0, &gap[end + 1..]) + is).saturating_sub(was);
                    self.out.resize(self.out.len() + column, b' ');
                }
                None => self.out.extend(gap),
            }
            self.out.extend(&text[leaf.range()]);
            done = leaf.end as usize;
        }
    }
}
