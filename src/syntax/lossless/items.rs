//! A list's items as its language takes them, where that is more than one expression after another.
//!
//! | Text | What it is |
//! |---|---|
//! | `,@a`, `#+sbcl a` | [no single item](TreeView::is_single), but any number of them |
//! | `a ...` | an item that is [repeated](TreeView::is_repeated) |
//! | `sbcl` in `#+sbcl a` | a [feature](TreeView::features), which is not code |
//! | `^:private a` | the item `a`, with [metadata](TreeView::annotated) |
//! | `;;;###autoload` | a [cookie](TreeView::cookies_of) of the next form |
//! | Clojure's `,` | a [comma](TreeView::is_comma) of the item before it |
//!
//! The matcher, the rewriter and the formatter all ask here.

use super::{Run, TreeView};
use crate::language::checks::Construct;
use crate::language::grouping::Grouping;
use crate::language::habits::is_among;
use crate::syntax::tokens::lexeme::{Lexeme, Prefix};

impl TreeView<'_> {
    fn grouping(self) -> &'static Grouping {
        &self.options.dialect.language().grouping
    }

    fn construct(self, index: usize) -> Construct {
        self.options.dialect.construct(self.token(index))
    }

    /// Whether an expression is sure to give its list exactly one item.
    pub fn is_single(self, item: usize) -> bool {
        !(self.is_splice(item)
            || self.is_guarded(item)
            || self.is_partial_choice(item)
            || self.is_ellipsis(item))
    }

    /// Whether an expression puts any number of items in its place.
    pub fn is_splice(self, mut item: usize) -> bool {
        // `',@a` and `,,@a` put what is spliced under the first prefix.
        while matches!(self.leaves[item].lexeme, Lexeme::Prefix(Prefix::Quote | Prefix::Unquote))
            && item + 1 < self.after(item)
        {
            item += 1;
        }
        self.leaves[item].lexeme == Lexeme::Prefix(Prefix::UnquoteSplicing)
            || is_among(self.token(item), self.grouping().splices)
    }

    fn is_guarded(self, item: usize) -> bool {
        is_among(self.token(item), self.grouping().guards)
    }

    /// Whether it is a choice that has nothing for some platform.
    fn is_partial_choice(self, item: usize) -> bool {
        let has =
            |feature: &&str| self.features(item).any(|own| self.token(own) == feature.as_bytes());
        self.is_choice(item)
            && !self.grouping().complete_choices.iter().any(|row| row.iter().all(has))
    }

    pub fn is_ellipsis(self, item: usize) -> bool {
        is_among(self.token(item), self.grouping().ellipses)
    }

    /// Whether an ellipsis follows an item.
    pub fn is_repeated(self, item: usize) -> bool {
        let next = self.next(self.after(item), self.leaves.len());
        next < self.leaves.len() && self.is_ellipsis(next)
    }

    fn is_choice(self, index: usize) -> bool {
        self.leaves[index].lexeme == Lexeme::Prefix(Prefix::Tag)
            && self.construct(index) == Construct::Choice
    }

    /// The expressions under a prefix that name features, in order.
    pub fn features(self, prefix: usize) -> impl Iterator<Item = usize> {
        let first = self.each(self.inside(prefix)).next();
        let in_turn = match first {
            Some(feature) if self.is_guarded(prefix) => feature..self.after(feature),
            Some(list) if self.is_choice(prefix) => self.inside(list),
            _ => 0..0,
        };
        self.each(in_turn).step_by(2)
    }

    /// Whether a list's items go in pairs: keys and values, or features and what they choose.
    pub fn has_pairs(self, list: usize) -> bool {
        self.is_map(list) || self.tag_of(list).is_some_and(|tag| self.is_choice(tag))
    }

    /// If an expression starts with metadata, what that is for. It may have more metadata.
    #[inline]
    pub fn annotated(self, item: usize) -> Option<usize> {
        // To the grammar, any prefix that takes two expressions is a conditional.
        let has_metadata = self.leaves[item].lexeme == Lexeme::Prefix(Prefix::Conditional)
            && self.construct(item) == Construct::Metadata;
        if has_metadata { self.each(self.inside(item)).nth(1) } else { None }
    }

    /// An expression without any metadata.
    #[inline]
    pub fn bare(self, mut item: usize) -> usize {
        while let Some(inner) = self.annotated(item) {
            item = inner;
        }
        item
    }

    /// The comments that are about an item, among those just before it. The nearest is first.
    pub fn cookies_of(self, item: usize) -> impl Iterator<Item = usize> {
        let cookie = self.grouping().cookie;
        let earlier = (0..if cookie.is_some() { item } else { 0 }).rev();
        earlier.take_while(move |&index| self.leaves[index].is_trivia()).filter(move |&comment| {
            cookie.is_some_and(|it| it.fits(self.token(comment))) && self.starts_line(comment)
        })
    }

    /// Whether a leaf is a comma that the language takes for white space.
    #[inline]
    pub fn is_comma(self, index: usize) -> bool {
        self.leaves[index].lexeme == Lexeme::OddSpace && self.token(index) == b","
    }

    /// The comments and commas between a leaf, which must be in a list, and the item or bracket
    /// before it.
    pub fn comments_before(self, leaf: usize) -> Run {
        let list = self.leaves[leaf].parent as usize;
        let mut start = leaf;
        while start - 1 != list {
            let mut sibling = start - 1;
            while self.leaves[sibling].parent as usize != list {
                sibling = self.leaves[sibling].parent as usize;
            }
            if !self.is_comment(sibling) {
                break;
            }
            start = sibling;
        }
        start..leaf
    }
}
