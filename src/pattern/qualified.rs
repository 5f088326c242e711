//! Qualified names with holes, such as `_alias/old`: matching one, and spelling one.

use super::example::{Example, Half, Qualified};
use super::found::Capture;
use crate::Span;
use crate::syntax::lossless::TreeView;

/// The two halves of a symbol of the text. Where it has no qualifier, that is empty.
pub(super) struct Halves {
    pub qualifier: Capture,
    pub last: Capture,
}

impl Qualified {
    /// Parts a leaf that has this name's separator. In Common Lisp a `:` stands for `::` too, and
    /// the qualifier of `#:old` is `#`.
    pub fn split(&self, items: TreeView<'_>, leaf: usize) -> Option<Halves> {
        let language = items.options.dialect.language();
        let word = items.token(leaf);
        let separator = match language.separator_in(word) {
            _ if !items.is_symbol(leaf) => return None,
            Some(separator) if separator.len() >= self.separator.len() => separator,
            None if matches!(self.qualifier, Half::Hole { is_run: true, .. }) => 0..0,
            _ => return None,
        };
        let Span { start, end } = items.span(leaf..leaf + 1);
        let has_extra_mark = separator.len() > self.separator.len();
        let half = |start, end| Capture::Letters { span: Span { start, end }, has_extra_mark };
        Some(Halves {
            qualifier: half(start, start + separator.start),
            last: half(start + separator.end, end),
        })
    }

    /// Its text, where `held` gives what each name holds.
    pub fn spell<'a>(
        &self,
        template: &'a Example,
        has_extra_mark: bool,
        held: impl Fn(usize) -> &'a [u8],
    ) -> Vec<u8> {
        let text = |half: &Half| match half {
            Half::Letters(range) => template.letters(range),
            Half::Hole { name, .. } => held(*name),
        };
        let qualifier = text(&self.qualifier);
        let marks = match qualifier {
            b"" => 0,
            b"#" => 1,
            _ if has_extra_mark => 2,
            _ => self.separator.len(),
        };
        let separator = template.letters(&self.separator)[..1].repeat(marks);
        [qualifier, &separator, text(&self.last)].concat()
    }
}

impl Capture {
    /// Whether it can be a half of a name: it is one already, or a plain symbol and no more.
    pub fn is_letters(&self, items: TreeView<'_>) -> bool {
        let leaves = self.whole();
        let is_plain = || items.options.dialect.language().separator_in(self.text(items)).is_none();
        matches!(self, Self::Letters { .. })
            || (leaves.len() == 1 && items.is_symbol(leaves.start) && is_plain())
    }
}
