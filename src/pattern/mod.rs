//! Finding and replacing by example, on the [`SyntaxTree`].
//!
//! | In a pattern | Matches |
//! |---|---|
//! | `_` | any one item |
//! | `...` | any run of items, or none |
//! | `_name`, `_name...` | the same, and remembers it. A name used twice must match equal items |
//! | `\_`, `\...`, `\_x` | those atoms themselves |
//! | any other atom | the same atom, with letter case as the language has it |
//!
//! ```
//! use ourscheme::{Dialect, SyntaxTree, pattern::Pattern};
//!
//! let mut tree = SyntaxTree::parse("(if (not a) b c) ; why", Dialect::Guile);
//! let pattern = Pattern::new("(if (not _test) _then _else)", Dialect::Guile)?;
//! assert_eq!(pattern.find(&tree)?[0].get("test").unwrap().range(), 9..10);
//!
//! tree.edit(pattern.replace(&tree, "(if _test _else _then)")?.edits);
//! assert_eq!(tree.text(), "(if a c b) ; why");
//! # Ok::<(), ourscheme::pattern::Error>(())
//! ```

mod error;
mod example;
mod fill;
mod matcher;
mod print;
mod replace;
mod same;
mod script;

use std::sync::Arc;

pub use self::error::Error;
pub(crate) use self::example::Example;
use self::example::Purpose;
use self::matcher::{Found, Matcher};
use self::replace::Replaced;
pub use self::replace::Replacement;
use crate::syntax::lossless::Items;
use crate::{Dialect, Node, Span, SyntaxTree};

/// An expression to look for. White space and comments never matter.
#[derive(Clone, Debug)]
pub struct Pattern {
    example: Arc<Example>,
    outer: Option<Arc<Example>>,
}

/// A place where a [`Pattern`] matches.
#[derive(Clone, Debug)]
pub struct Match {
    example: Arc<Example>,
    span: Span,
    captures: Vec<Span>,
}

impl Pattern {
    /// Reads a pattern for texts in a dialect.
    ///
    /// # Errors
    ///
    /// It has a syntax error, is not one expression, or has more than 500 tokens.
    pub fn new(text: &str, dialect: Dialect) -> Result<Self, Error> {
        Ok(Self { example: Example::new(text, dialect, Purpose::Pattern)?.into(), outer: None })
    }

    /// Keeps only the matches that are inside a match of another pattern.
    #[must_use]
    pub fn inside(self, outer: &Self) -> Self {
        Self { outer: Some(Arc::clone(&outer.example)), ..self }
    }

    /// The matches in order, with those inside others. Forms with an error are not searched.
    ///
    /// # Errors
    ///
    /// Names that are used twice would make the search too costly.
    pub fn find(&self, tree: &SyntaxTree) -> Result<Vec<Match>, Error> {
        self.find_in(Items::of(tree))
    }

    /// The edits that put a template in the place of each match. In it, `_name` stands for what
    /// that name matched, and the first `_` or `...` for what the pattern's first did, and so on.
    ///
    /// # Errors
    ///
    /// As for [`Self::find`], or the template is bad, or the text or the result has a syntax error.
    pub fn replace(&self, tree: &SyntaxTree, template: &str) -> Result<Replacement, Error> {
        let Replaced { draft, skipped } =
            self.replace_in(Items::of(tree), &self.template(template)?)?;
        let edits = draft.map(|draft| draft.edits(tree.text())).unwrap_or_default();
        Ok(Replacement { edits, skipped })
    }

    pub(crate) fn template(&self, text: &str) -> Result<Example, Error> {
        Example::new(text, self.example.dialect, Purpose::Template(&self.example))
    }

    fn search(&self, items: Items<'_>) -> Result<Vec<Found>, Error> {
        Matcher::new(items).search(&self.example, self.outer.as_deref())
    }

    pub(crate) fn find_in(&self, items: Items<'_>) -> Result<Vec<Match>, Error> {
        let public = |found: Found| Match {
            example: Arc::clone(&self.example),
            span: items.span(found.whole()),
            captures: found.captures.iter().map(|run| items.span(run.clone())).collect(),
        };
        Ok(self.search(items)?.into_iter().map(public).collect())
    }

    pub(crate) fn replace_in(
        &self,
        items: Items<'_>,
        template: &Example,
    ) -> Result<Replaced, Error> {
        replace::replace(items, &self.example, template, self.search(items)?)
    }
}

impl Match {
    /// The bytes that it covers.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The node that matched, in the tree that was searched.
    pub fn node<'a>(&self, tree: &'a SyntaxTree) -> Option<Node<'a>> {
        nodes_in(tree, self.span).next()
    }

    /// The items that a name matched, in the tree that was searched.
    pub fn nodes<'a>(&self, name: &str, tree: &'a SyntaxTree) -> Vec<Node<'a>> {
        self.get(name).into_iter().flat_map(|span| nodes_in(tree, span)).collect()
    }

    /// What a name matched. Give it without its `_` and `...`.
    pub fn get(&self, name: &str) -> Option<Span> {
        self.names().find(|&(known, _)| known == name).map(|(_, span)| span)
    }

    /// Each name, with what it matched. The span of a run of no items is empty.
    pub fn names(&self) -> impl Iterator<Item = (&str, Span)> {
        let names = self.example.names.iter().map(|name| &name.word[..]);
        names.zip(self.captures.iter().copied()).filter(|(name, _)| !name.is_empty())
    }

    /// A template, filled in on one line.
    pub(crate) fn print(&self, items: Items<'_>, template: &Example) -> Vec<u8> {
        print::on_one_line(items, template, &self.captures)
    }
}

fn nodes_in(tree: &SyntaxTree, span: Span) -> impl Iterator<Item = Node<'_>> {
    let leaf_at = |offset| tree.leaves.partition_point(|leaf| (leaf.start as usize) < offset);
    Items::of(tree).each(leaf_at(span.start)..leaf_at(span.end)).map(|leaf| tree.node(leaf))
}
