//! A pattern or a template, parsed. We call either an *example*.

use std::ops::Range;

use super::Error;
use crate::syntax::lossless::{self, Leaf, Run, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{Dialect, Options, Span};

/// Matching recurses once for each of a pattern's tokens.
const MOST_TOKENS: usize = 500;

#[derive(Debug)]
pub(crate) struct Example {
    pub(super) text: String,
    pub(super) dialect: Dialect,
    pub(super) leaves: Vec<Leaf>,
    pub(super) parts: Vec<Part>,
    /// How many parts it has, with the inner ones.
    count: usize,
    /// Each hole has the index of one of these. A template uses those of its pattern.
    pub(super) names: Vec<Name>,
    /// Its atoms, without their quotes.
    pub(super) needles: Vec<String>,
    /// Whether a name is used twice, so that one part's match depends on another's.
    pub(super) has_repeats: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Name {
    /// It is empty for `_` and `...`.
    pub word: String,
    pub is_run: bool,
}

#[derive(Debug)]
pub(super) struct Part {
    /// Its place among all of the parts, in the order of the text.
    pub number: usize,
    pub leaves: Run,
    /// Its atom, or its opening bracket or prefix.
    pub token: Range<usize>,
    pub whole: Range<usize>,
    pub shape: Shape,
}

impl Part {
    pub fn inner(&self) -> &[Self] {
        if let Shape::Group(_, inner) = &self.shape { inner } else { &[] }
    }

    pub fn is_atom(&self) -> bool {
        matches!(self.shape, Shape::Token(_))
    }

    /// This part, and all that are inside it.
    pub fn descendants(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.inner().iter().flat_map(Self::descendants)).collect()
    }
}

#[derive(Debug)]
pub(super) enum Shape {
    Token(Lexeme),
    Group(Lexeme, Vec<Part>),
    Hole { name: usize, is_run: bool },
}

#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    Pattern,
    /// The names that it may use.
    Template(&'a [Name]),
}

fn is_escaped(text: &[u8]) -> bool {
    text.starts_with(b"\\_") || text.starts_with(b"\\...")
}

fn fail<T>(message: impl Into<String>, place: Range<usize>) -> Result<T, Error> {
    Err(Error::new(message, Some(Span { start: place.start, end: place.end })))
}

impl Example {
    pub(super) fn new(text: &str, dialect: Dialect, purpose: Purpose<'_>) -> Result<Self, Error> {
        let (options, mut leaves) = (Options::new().dialect(dialect).for_fragments(), Vec::new());
        // Not every dialect has `...` and `\_` for words, so we parse a copy with a letter there.
        let mut masked = text.as_bytes().to_vec();
        lossless::parse(&masked, 0, options, &mut leaves);
        for leaf in &leaves {
            if is_escaped(&text.as_bytes()[leaf.start as usize..]) || &text[leaf.range()] == "..." {
                masked[leaf.start as usize] = b'x';
            }
        }
        if let Some(error) = options.errors_in(&masked, Default::default()).next() {
            return fail(error.message(), error.span().range());
        }
        lossless::parse(&masked, 0, options, &mut leaves);
        if let Some(extra) = leaves.get(MOST_TOKENS) {
            return fail(format!("it has more than {MOST_TOKENS} tokens"), extra.range());
        }

        let mut example = Self {
            text: text.into(),
            dialect,
            leaves: leaves.clone(),
            parts: Vec::new(),
            count: 0,
            names: Vec::new(),
            needles: Vec::new(),
            has_repeats: false,
        };
        let items = TreeView { text: text.as_bytes(), leaves: &leaves, options };
        example.parts = example.parts_of(items, 0..leaves.len(), purpose)?;
        match (purpose, &example.parts[..]) {
            (Purpose::Pattern, []) => fail("a pattern cannot be empty", 0..text.len()),
            (Purpose::Pattern, [_, second, ..]) => {
                fail("a pattern is one expression", second.whole.clone())
            }
            (Purpose::Pattern, [Part { shape: Shape::Hole { is_run: true, .. }, whole, .. }]) => {
                fail("a run of items must be inside a list", whole.clone())
            }
            _ => Ok(example),
        }
    }

    fn parts_of(
        &mut self,
        items: TreeView<'_>,
        run: Range<usize>,
        purpose: Purpose<'_>,
    ) -> Result<Vec<Part>, Error> {
        let part = |index: usize| {
            let (leaf, word) = (items.leaves[index], items.token(index));
            let (mut token, whole) = (leaf.range(), items.span(index..items.after(index)).range());
            let number = self.count;
            self.count += 1;
            let shape = if leaf.is_parent() {
                Shape::Group(leaf.lexeme, self.parts_of(items, items.inside(index), purpose)?)
            } else if word == b"..." || word.starts_with(b"_") {
                self.hole(token.clone(), purpose)?
            } else {
                token.start += usize::from(is_escaped(word));
                self.needles.push(self.text[token.clone()].trim_matches('"').into());
                Shape::Token(leaf.lexeme)
            };
            Ok(Part { number, leaves: index..items.after(index), token, whole, shape })
        };
        items.each(run).map(part).collect()
    }

    fn hole(&mut self, token: Range<usize>, purpose: Purpose<'_>) -> Result<Shape, Error> {
        let text = &self.text[token.clone()];
        let word = text.strip_prefix('_').unwrap_or(text);
        let name = Name {
            word: word.strip_suffix("...").unwrap_or(word).into(),
            is_run: word.ends_with("..."),
        };
        let is_named = |known: &Name| !name.word.is_empty() && known.word == name.word;
        let (known, index) = match purpose {
            Purpose::Pattern => (&self.names[..], self.names.iter().position(is_named)),
            Purpose::Template(names) => {
                // Holes with no name are paired in order.
                let earlier = self
                    .names
                    .iter()
                    .filter(|&earlier| name.word.is_empty() && *earlier == name)
                    .count();
                let mut alike = (0..names.len())
                    .filter(|&index| names[index] == name || is_named(&names[index]));
                let Some(index) = alike.nth(earlier) else {
                    return fail(
                        format!("the pattern has no `{text}` for this one; `\\{text}` is the atom"),
                        token,
                    );
                };
                (names, Some(index))
            }
        };
        if index.is_some_and(|index| known[index].is_run != name.is_run) {
            return fail(format!("`_{}` is used both with `...` and without", name.word), token);
        }
        let shape = Shape::Hole { name: index.unwrap_or(self.names.len()), is_run: name.is_run };
        self.has_repeats |= index.is_some();
        if index.is_none() || matches!(purpose, Purpose::Template(_)) {
            self.names.push(name);
        }
        Ok(shape)
    }

    pub(super) fn items(&self) -> TreeView<'_> {
        let options = Options::new().dialect(self.dialect);
        TreeView { text: self.text.as_bytes(), leaves: &self.leaves, options }
    }

    /// Whether it has a hole for a name, given by its index.
    pub(super) fn uses(&self, name: usize) -> bool {
        let mut parts = self.parts.iter().flat_map(Part::descendants);
        parts.any(|part| matches!(part.shape, Shape::Hole { name: own, .. } if own == name))
    }

    pub(super) fn has_metadata(&self, part: &Part) -> bool {
        self.items().annotated(part.leaves.start).is_some()
    }

    /// What a leaf stands for, which is its text without any escape.
    pub(super) fn spelling(&self, leaf: usize) -> &[u8] {
        let token = self.items().token(leaf);
        &token[usize::from(is_escaped(token))..]
    }

    #[inline]
    pub(super) fn token(&self, part: &Part) -> &[u8] {
        &self.text.as_bytes()[part.token.clone()]
    }
}
