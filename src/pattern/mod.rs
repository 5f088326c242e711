//! Finding and replacing by example, on the [`SyntaxTree`].
//!
//! | In a pattern | Matches |
//! |---|---|
//! | `_` | any one item |
//! | `...` | any run of items, or none |
//! | `_name`, `_name...` | the same, and remembers it. A name used twice must match equal items |
//! | `_alias/old`, `p:_name` | a qualified name, by its halves. With `.../old`, the plain one too |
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
mod found;
mod inspect;
mod matcher;
mod near;
mod print;
mod qualified;
mod read;
mod replace;
mod same;
mod script;
mod search;
mod sieve;

use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

pub use self::error::Error;
pub(crate) use self::example::Example;
use self::example::Name;
use self::found::Found;
pub(crate) use self::matcher::Budget;
use self::matcher::Filter;
pub(crate) use self::near::{Advice, NearMisses, Respelt};
use self::read::{Purpose, read};
pub(crate) use self::replace::Replaced;
pub use self::replace::Replacement;
use self::sieve::Sieve;
use crate::syntax::lossless::TreeView;
use crate::{Dialect, Node, Span, SyntaxTree};

/// An expression to look for. White space and comments never matter.
#[derive(Clone, Debug)]
pub struct Pattern {
    example: Arc<Example>,
    outer: Option<Arc<Example>>,
    excluded: Vec<Arc<Example>>,
    /// A match must have an item like each of these.
    items: Vec<Arc<Example>>,
    filters: Vec<Filter>,
    /// The example's own, and then those that the other patterns add.
    names: Arc<[Name]>,
    /// It is for the example, and for the patterns that a match may be inside.
    sieve: Sieve,
    /// What is tried where nothing matches, to say that it would.
    with_open_maps: Option<Arc<Self>>,
}

/// A place where a [`Pattern`] matches.
#[derive(Clone, Debug)]
pub struct Match {
    names: Arc<[Name]>,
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
        let example = Arc::new(read(text, dialect, Purpose::Pattern)?);
        let mut sieve = Sieve::NONE;
        sieve.add(&example);
        Ok(Self {
            sieve,
            names: example.names[..].into(),
            example,
            outer: None,
            excluded: Vec::new(),
            items: Vec::new(),
            filters: Vec::new(),
            with_open_maps: None,
        })
    }

    /// Keeps only the matches that are inside a match of another pattern. The names of the nearest
    /// such match count too, but for those that this pattern has already.
    #[must_use]
    pub fn inside(mut self, outer: &Self) -> Self {
        self.sieve.add(&outer.example);
        Self { outer: Some(Arc::clone(&outer.example)), ..self }.with_names()
    }

    /// Drops the matches that are inside a match of another pattern.
    #[must_use]
    pub fn not_inside(mut self, outer: &Self) -> Self {
        self.sieve.add(&outer.example);
        self.excluded.push(Arc::clone(&outer.example));
        self
    }

    /// Keeps only the matches that have an item like another pattern, anywhere among their own. Its
    /// names count too.
    ///
    /// ```
    /// # use ourscheme::{Dialect, SyntaxTree, pattern::Pattern};
    /// let tree = SyntaxTree::parse("(pad (net 7) (at 1 2)) (pad (at 3 4))", Dialect::Data);
    /// let new = |text| Pattern::new(text, Dialect::Data);
    /// let pattern = new("(pad ...)")?.having(&new("(at _x _)")?).filter("x", |x| x != "1")?;
    /// assert_eq!(pattern.find(&tree)?[0].nodes("x", &tree)[0].text(), "3");
    /// # Ok::<(), ourscheme::pattern::Error>(())
    /// ```
    #[must_use]
    pub fn having(mut self, item: &Self) -> Self {
        self.items.push(Arc::clone(&item.example));
        self.with_names()
    }

    /// Keeps only the matches in which a name's text, as it is spelt, passes a test.
    ///
    /// # Errors
    ///
    /// There is no such name. Give it without its `_` and `...`.
    pub fn filter(
        mut self,
        name: &str,
        test: impl Fn(&str) -> bool + Send + Sync + RefUnwindSafe + 'static,
    ) -> Result<Self, Error> {
        if !self.names().any(|known| known == name) {
            return Err(Error::new(format!("no pattern has the name `_{name}`"), None));
        }
        self.filters.push(Filter { name: name.into(), test: Arc::new(test) });
        Ok(self)
    }

    fn with_names(self) -> Self {
        let mut names = self.example.names.clone();
        for name in self.items.iter().chain(&self.outer).flat_map(|example| &example.names) {
            if !name.word.is_empty() && names.iter().all(|known| known.word != name.word) {
                names.push(name.clone());
            }
        }
        Self { names: names.into(), ..self }
    }

    /// Has a search count the places that would match, if the pattern's maps allowed more pairs.
    pub(crate) fn count_wider_maps(&mut self) {
        // A second search with names that are used twice could be too costly.
        let text = near::with_open_maps(&self.example).filter(|_| !self.example.has_repeats);
        let open = text.and_then(|text| read(&text, self.example.dialect, Purpose::Pattern).ok());
        let in_place = |open| {
            let mut sieve = self.sieve.clone();
            sieve.add(&open);
            Self { example: Arc::new(open), sieve, ..self.clone() }.with_names()
        };
        self.with_open_maps = open.map(in_place).map(Arc::new);
    }

    pub(crate) fn text_with_open_maps(&self) -> Option<String> {
        self.with_open_maps.as_ref().map(|open| open.example.typed())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|name| &name.word[..]).filter(|word| !word.is_empty())
    }

    /// What every match's text must hold. Nothing is sure where letter case does not count. A
    /// pattern with a budget always sees the whole text, since the budget is for all of it.
    fn needles(&self) -> impl Iterator<Item = &[u8]> {
        let examples = [&self.example].into_iter().chain(&self.items).chain(&self.outer);
        let examples = examples
            .filter(|example| !example.dialect.language().ignores_case() && !example.has_repeats);
        examples.flat_map(|example| &example.needles).map(|needle| needle.as_bytes())
    }

    pub(crate) fn may_match(&self, text: &[u8]) -> bool {
        self.needles().all(|needle| memchr::memmem::find(text, needle).is_some())
    }

    /// The matches in order, with those inside others. Forms with an error are not searched.
    ///
    /// # Errors
    ///
    /// Names that are used twice would make the search too costly.
    pub fn find(&self, tree: &SyntaxTree) -> Result<Vec<Match>, Error> {
        Ok(self.find_in(TreeView::of(tree), &mut Budget::default())?.0)
    }

    /// The edits that put a template in the place of each match. In it, `_name` stands for what
    /// that name matched, and the first `_` or `...` for what the pattern's first did, and so on.
    ///
    /// # Errors
    ///
    /// As for [`Self::find`], or the template is bad, or the text has a syntax error, or the
    /// pattern is a bare hole that the template does not use.
    pub fn replace(&self, tree: &SyntaxTree, template: &str) -> Result<Replacement, Error> {
        let template = self.template(template)?;
        self.require_aim(&template)?;
        let Replaced { draft, skipped, .. } =
            self.replace_in(TreeView::of(tree), &template, &mut Budget::default())?;
        let edits = draft.map(|draft| draft.edits(tree.text())).unwrap_or_default();
        Ok(Replacement { edits, skipped })
    }

    pub(crate) fn template(&self, text: &str) -> Result<Example, Error> {
        read(text, self.example.dialect, Purpose::Template(&self.names))
    }

    /// Refuses a template that would take the place of every item, and keep nothing of it.
    pub(crate) fn require_aim(&self, template: &Example) -> Result<(), Error> {
        let root = &self.example.parts[0];
        let is_narrowed =
            self.outer.is_some() || !self.items.is_empty() || !self.filters.is_empty();
        if !root.is_wildcard() || is_narrowed || root.names().iter().any(|&it| template.uses(it)) {
            return Ok(());
        }
        let Range { start, end } = root.whole;
        let hole = &self.example.text[start..end];
        let message = format!(
            "`{hole}` matches everything, and the template does not use it; `\\{hole}` is the atom"
        );
        Err(Error::new(message, Some(Span { start, end })))
    }

    /// What would replace some places that this pattern nearly matches.
    pub(crate) fn advice(&self, template: &Example, places: &Respelt) -> Option<Advice> {
        places.advice(&self.example, template)
    }

    pub(crate) fn find_in(
        &self,
        items: TreeView<'_>,
        budget: &mut Budget,
    ) -> Result<(Vec<Match>, NearMisses), Error> {
        let public = |found: Found| Match {
            names: Arc::clone(&self.names),
            span: items.span(found.whole()),
            captures: found.captures.iter().map(|capture| capture.span(items)).collect(),
        };
        let mut search = self.search(items, budget)?;
        if let Some(open) = self.with_open_maps.as_ref().filter(|_| search.found.is_empty()) {
            let wider = open.search(items, &mut Budget::default());
            search.near_misses.wider_maps = wider.map_or(0, |wider| wider.found.len());
        }
        Ok((search.found.into_iter().map(public).collect(), search.near_misses))
    }

    pub(crate) fn replace_in(
        &self,
        items: TreeView<'_>,
        template: &Example,
        budget: &mut Budget,
    ) -> Result<Replaced, Error> {
        replace::replace(items, &self.example, template, self.search(items, budget)?)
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
        let names = self.names.iter().map(|name| &name.word[..]);
        names.zip(self.captures.iter().copied()).filter(|(name, _)| !name.is_empty())
    }

    /// A template, filled in on one line.
    pub(crate) fn print(&self, items: TreeView<'_>, template: &Example) -> Vec<u8> {
        print::on_one_line(items, template, &self.captures)
    }
}

fn nodes_in(tree: &SyntaxTree, span: Span) -> impl Iterator<Item = Node<'_>> {
    let items = TreeView::of(tree);
    items.each(items.leaves_in(span)).map(|leaf| tree.node(leaf))
}
