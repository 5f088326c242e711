//! Reads the text of a pattern or a template.

use std::ops::Range;

use super::Error;
use super::example::{Example, Half, Name, Part, Qualified, Shape};
use crate::syntax::lossless::{self, Leaf, TreeView};
use crate::syntax::tokens::lexeme::{Atom, Lexeme};
use crate::{Dialect, Options, Span};

/// Matching recurses once for each of a pattern's tokens.
const MOST_TOKENS: usize = 500;

#[derive(Clone, Copy)]
pub(super) enum Purpose<'a> {
    Pattern,
    /// The names that it may use.
    Template(&'a [Name]),
}

pub(super) fn read(typed: &str, dialect: Dialect, purpose: Purpose<'_>) -> Result<Example, Error> {
    let example = without_escapes(typed, dialect)?;
    let mut reader = PartReader {
        example: &example,
        purpose,
        count: 0,
        names: Vec::new(),
        needles: Vec::new(),
        has_repeats: false,
    };
    let parts = reader.parts(0..example.leaves.len())?;
    match (purpose, &parts[..]) {
        (Purpose::Pattern, []) => reader.fail("a pattern cannot be empty", &(0..typed.len())),
        (Purpose::Pattern, [_, second, ..]) => {
            reader.fail("a pattern is one expression", &second.whole)
        }
        (Purpose::Pattern, [Part { shape: Shape::Hole { is_run: true, .. }, whole, .. }]) => {
            reader.fail("a run of items must be inside a list", whole)
        }
        _ => {
            let PartReader { names, needles, has_repeats, .. } = reader;
            Ok(Example { parts, names, needles, has_repeats, ..example })
        }
    }
}

fn error(message: impl Into<String>, place: Range<usize>) -> Error {
    Error::new(message, Some(Span { start: place.start, end: place.end }))
}

/// An example that has its text and its leaves, but no parts yet.
fn without_escapes(typed: &str, dialect: Dialect) -> Result<Example, Error> {
    let options = Options::new().dialect(dialect).for_fragments();
    let mut leaves = Vec::new();
    // Not every dialect has `...` and `\_` for words, so we parse a copy with a letter there.
    let mut masked = typed.as_bytes().to_vec();
    lossless::parse(&masked, 0, options, &mut leaves);
    let backslashes: Vec<_> = leaves.iter().flat_map(|leaf| escapes_in(typed, *leaf)).collect();
    let runs = leaves.iter().filter(|leaf| &typed[leaf.range()] == "...");
    for offset in runs.map(|leaf| leaf.start as usize).chain(backslashes.iter().copied()) {
        masked[offset] = b'x';
    }
    if let Some(fault) = options.errors_in(&masked, Default::default()).next() {
        return Err(error(fault.message(), fault.span().range()));
    }
    lossless::parse(&masked, 0, options, &mut leaves);
    if let Some(extra) = leaves.get(MOST_TOKENS) {
        return Err(error(format!("it has more than {MOST_TOKENS} tokens"), extra.range()));
    }

    let mut text = typed.to_owned();
    for &backslash in backslashes.iter().rev() {
        text.remove(backslash);
    }
    let unescaped =
        |offset: u32| offset - backslashes.partition_point(|&at| at < offset as usize) as u32;
    for leaf in &mut leaves {
        leaf.start = unescaped(leaf.start);
        leaf.end = unescaped(leaf.end);
    }
    Ok(Example {
        text,
        escapes: backslashes.iter().enumerate().map(|(before, offset)| offset - before).collect(),
        dialect,
        leaves,
        parts: Vec::new(),
        names: Vec::new(),
        needles: Vec::new(),
        has_repeats: false,
    })
}

/// The offsets of a leaf's backslashes that come before what would be taken for a hole.
fn escapes_in(typed: &str, leaf: Leaf) -> impl Iterator<Item = usize> {
    let is_escape = move |&offset: &usize| {
        let rest = &typed.as_bytes()[offset..];
        let starts_word = offset == leaf.start as usize;
        (rest.starts_with(b"\\_") && (starts_word || is_word(leaf.lexeme, &typed[leaf.range()])))
            || (rest.starts_with(b"\\...") && starts_word)
    };
    leaf.range().filter(is_escape)
}

/// Whether a token is a symbol, a keyword or the like, in which no character is quoted text.
fn is_word(lexeme: Lexeme, token: &str) -> bool {
    use Atom::{FoldedSymbol, Other, SlashedSymbol, Symbol, Word};
    matches!(lexeme, Lexeme::Atom(Word | Symbol | FoldedSymbol | SlashedSymbol | Other))
        && !token.contains(['"', '|'])
}

struct PartReader<'a> {
    example: &'a Example,
    purpose: Purpose<'a>,
    /// How many parts it has read, with the inner ones.
    count: usize,
    names: Vec<Name>,
    needles: Vec<String>,
    has_repeats: bool,
}

impl<'a> PartReader<'a> {
    fn fail<T>(&self, message: impl Into<String>, place: &Range<usize>) -> Result<T, Error> {
        Err(error(message, self.example.as_typed(place)))
    }

    fn text(&self, range: &Range<usize>) -> &'a str {
        &self.example.text[range.clone()]
    }

    fn parts(&mut self, leaves: Range<usize>) -> Result<Vec<Part>, Error> {
        let items = self.example.items();
        items.each(leaves).map(|index| self.part(items, index)).collect()
    }

    fn part(&mut self, items: TreeView<'_>, index: usize) -> Result<Part, Error> {
        let leaf = items.leaves[index];
        let leaves = index..items.after(index);
        let number = self.count;
        self.count += 1;
        let shape = if leaf.is_parent() {
            Shape::Group(leaf.lexeme, self.parts(items.inside(index))?)
        } else {
            self.atom(leaf)?
        };
        let whole = items.span(leaves.clone()).range();
        Ok(Part { number, leaves, token: leaf.range(), whole, shape })
    }

    fn atom(&mut self, leaf: Leaf) -> Result<Shape, Error> {
        let token = leaf.range();
        let is_word = is_word(leaf.lexeme, self.text(&token));
        if is_word && let Some(name) = self.qualified(&token)? {
            return Ok(Shape::Qualified(name));
        }
        if self.is_hole(&token) {
            let name = self.name(&token, false)?;
            return Ok(Shape::Hole { name, is_run: self.text(&token).ends_with("...") });
        }
        if is_word {
            self.refuse_names_among_letters(&token)?;
        }
        self.needles.push(self.text(&token).trim_matches('"').into());
        Ok(Shape::Token(leaf.lexeme))
    }

    fn is_hole(&self, word: &Range<usize>) -> bool {
        let text = self.text(word);
        (text == "..." || text.starts_with('_')) && !self.example.escapes.contains(&word.start)
    }

    fn qualified(&mut self, token: &Range<usize>) -> Result<Option<Qualified>, Error> {
        let language = self.example.dialect.language();
        let Some(marks) = language.separator_in(self.example.letters(token)) else {
            return Ok(None);
        };
        let qualifier = token.start..token.start + marks.start;
        let last = token.start + marks.end..token.end;
        if !self.is_hole(&qualifier) && !self.is_hole(&last) {
            return Ok(None);
        }
        if self.is_hole(&last) && self.text(&last).ends_with("...") {
            return self.fail("the last part of a name cannot be a run", &last);
        }
        let separator = qualifier.end..last.start;
        Ok(Some(Qualified { qualifier: self.half(qualifier)?, separator, last: self.half(last)? }))
    }

    fn half(&mut self, word: Range<usize>) -> Result<Half, Error> {
        if self.is_hole(&word) {
            let name = self.name(&word, true)?;
            return Ok(Half::Hole { name, is_run: self.text(&word).ends_with("...") });
        }
        self.refuse_names_among_letters(&word)?;
        self.needles.push(self.text(&word).into());
        Ok(Half::Letters(word))
    }

    /// A template's `my-_name` would be written as it stands, which is seldom what was meant.
    fn refuse_names_among_letters(&self, word: &Range<usize>) -> Result<(), Error> {
        let Purpose::Template(names) = self.purpose else { return Ok(()) };
        let text = self.text(word);
        for name in names.iter().filter(|name| !name.word.is_empty()) {
            let hole = format!("_{}", name.word);
            let stands_out = |&offset: &usize| {
                !text[..offset].ends_with(char::is_alphanumeric)
                    && !text[offset + hole.len()..].starts_with(char::is_alphanumeric)
                    && !self.example.escapes.contains(&(word.start + offset))
            };
            if let Some(offset) = text.match_indices(&hole).map(|(at, _)| at).find(stands_out) {
                let start = word.start + offset;
                let message = format!(
                    "`{hole}` cannot be filled in inside this word; for the letters, write \
                     `\\{hole}`"
                );
                return self.fail(message, &(start..start + hole.len()));
            }
        }
        Ok(())
    }

    /// The index of a hole's name.
    fn name(&mut self, hole: &Range<usize>, is_half: bool) -> Result<usize, Error> {
        let name = self.read_name(hole, is_half)?;
        let (known, index) = match self.purpose {
            Purpose::Pattern => {
                (&self.names[..], self.names.iter().position(|it| it.has_word_of(&name)))
            }
            Purpose::Template(names) => (names, Some(self.index_in_pattern(&name, names, hole)?)),
        };
        if index.is_some_and(|index| known[index].is_run != name.is_run) {
            return self
                .fail(format!("`_{}` is used both with `...` and without", name.word), hole);
        }
        let own_index = self.names.len();
        self.has_repeats |= index.is_some();
        if index.is_none() || matches!(self.purpose, Purpose::Template(_)) {
            self.names.push(name);
        }
        Ok(index.unwrap_or(own_index))
    }

    fn read_name(&self, hole: &Range<usize>, is_half: bool) -> Result<Name, Error> {
        let text = self.text(hole);
        let word = text.strip_prefix('_').unwrap_or(text);
        let word = word.strip_suffix("...").unwrap_or(word);
        // In a file of another language, `_alias/old` would be a plain hole, and match every item.
        let marks = Dialect::all().filter_map(|dialect| dialect.language().qualifier);
        if let Some(mark) = marks.map(char::from).find(|&mark| word.contains(mark)) {
            let language = self.example.dialect.language().name;
            let message = format!(
                "this is not a qualified name in {language}, and a hole's name cannot have \
                 `{mark}`; `\\{text}` is the atom"
            );
            return self.fail(message, hole);
        }
        let is_paired_apart = is_half && word.is_empty();
        Ok(Name { word: word.into(), is_run: text.ends_with("..."), is_paired_apart })
    }

    /// Which of the pattern's names a template's hole stands for. Its first `_` stands for the
    /// pattern's first, and so on.
    fn index_in_pattern(
        &self,
        name: &Name,
        names: &[Name],
        hole: &Range<usize>,
    ) -> Result<usize, Error> {
        let index = if name.word.is_empty() {
            let turn = self.names.iter().filter(|earlier| *earlier == name).count();
            (0..names.len()).filter(|&index| names[index] == *name).nth(turn)
        } else {
            names.iter().position(|known| known.has_word_of(name))
        };
        let text = self.text(hole);
        let message =
            || format!("the pattern has no `{text}` for this one; `\\{text}` is the atom");
        index.map_or_else(|| self.fail(message(), hole), Ok)
    }
}
