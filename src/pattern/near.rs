//! The places that nearly match, and the pattern that would take them.

use std::ops::Range;

use super::example::{Example, Part, Shape};
use super::found::Found;
use super::same::Respelling;
use super::script::successors_of;
use crate::syntax::lossless::TreeView;
use crate::{Dialect, Edit, Span};

#[derive(Clone, Default)]
pub(crate) struct NearMisses {
    /// Each has other differences from the pattern.
    pub respelt: Vec<Respelt>,
    /// The places where a hole for one item met what may stand for any number.
    pub spliced: Vec<Span>,
    /// How many places would match if the pattern's maps allowed more pairs.
    pub wider_maps: usize,
}

/// Places that would match, if a name's package or quotes did not count.
#[derive(Clone)]
pub(crate) struct Respelt {
    pub count: usize,
    /// The first of them: the pattern's atom, and what the text has in its place.
    pub wanted: String,
    pub written: String,
    pub dialect: Dialect,
    differences: Vec<Difference>,
}

/// A part of the pattern, by its number, and how the text spells it.
#[derive(Clone, Copy, PartialEq)]
struct Difference {
    part: usize,
    respelling: Respelling,
}

/// A user who is told of more kinds than this would read none.
const MOST_KINDS: usize = 8;

impl NearMisses {
    pub fn is_empty(&self) -> bool {
        self.respelt.is_empty() && self.spliced.is_empty() && self.wider_maps == 0
    }

    /// Takes in a place that matches only with leniency.
    pub(super) fn note(&mut self, items: TreeView<'_>, pattern: &Example, found: &Found) {
        let parts = pattern.all_parts();
        let difference = |part: &&Part| {
            let Shape::Token(_) = part.shape else { return None };
            let respelling = items.respelling(found.parts[part.number].own, pattern.token(part))?;
            Some(Difference { part: part.number, respelling })
        };
        let differences: Vec<_> = parts.iter().filter_map(difference).collect();
        // Besides a spelling, a match overlooks only how many items there are.
        let Some(first) = differences.first().map(|first| first.part) else {
            return self.spliced.push(items.span(found.whole()));
        };
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let place = Respelt {
            count: 1,
            wanted: text(pattern.token(parts[first])),
            written: text(items.token(found.parts[first].own)),
            dialect: pattern.dialect,
            differences,
        };
        place.add_to(&mut self.respelt);
    }
}

impl Respelt {
    /// Counts these places in with the earlier ones that differ in the same way.
    pub fn add_to(self, earlier: &mut Vec<Self>) {
        match earlier.iter().position(|alike| alike.differences == self.differences) {
            Some(alike) => earlier[alike].count += self.count,
            None if earlier.len() < MOST_KINDS => earlier.push(self),
            None => {}
        }
    }

    /// What to do to these places, in the stead of a pattern and its template. That is known only
    /// where the template keeps each of the atoms or renames it, and has no other new symbol.
    pub(super) fn advice(&self, pattern: &Example, template: &Example) -> Option<Advice> {
        let old_parts = pattern.all_parts();
        let is_new_symbol = |new: &Part| {
            template.items().is_symbol(new.leaves.start)
                && matches!(new.shape, Shape::Token(_))
                && old_parts.iter().all(|old| pattern.token(old) != template.token(new))
        };
        let mut unexplained = template.all_parts();
        unexplained.retain(|new| is_new_symbol(new));
        let names = (0..).map(|number| if number == 0 { "q".into() } else { format!("q{number}") });
        let mut unused_names = names.filter(|name| pattern.names.iter().all(|it| it.word != *name));
        let mut in_pattern = Vec::new();
        let mut in_template = Vec::new();
        for &Difference { part, respelling } in &self.differences {
            let old = old_parts[part];
            let successors = successors_of(old, pattern, template);
            if successors.is_empty() {
                return None;
            }
            unexplained.retain(|new| successors.iter().all(|it| it.number != new.number));
            // A rename can be done again with no harm, so it may as well take the plain name too.
            let is_rename = template.token(successors[0]) != pattern.token(old);
            let hole = format!("_{}{}", unused_names.next()?, if is_rename { "..." } else { "" });
            in_pattern.push(respelt(pattern, old, respelling, &hole));
            for new in successors {
                in_template.push(respelt(template, new, respelling, &hole));
            }
        }
        let advice = || Advice {
            pattern: pattern.typed_with(in_pattern),
            template: template.typed_with(in_template),
        };
        unexplained.is_empty().then(advice)
    }
}

/// A pattern's text, with `...` around the pairs of each map that has no run. `None` if there is
/// no such map.
pub(super) fn with_open_maps(pattern: &Example) -> Option<String> {
    let is_run = |part: &Part| matches!(part.shape, Shape::Hole { is_run: true, .. });
    let is_closed_map = |part: &&Part| {
        pattern.items().is_map(part.leaves.start) && !part.inner().iter().any(is_run)
    };
    let mut edits = Vec::new();
    let mut insert = |offset: usize, text: &str| {
        edits.push(Edit::new(Span { start: offset, end: offset }, text))
    };
    for map in pattern.all_parts().into_iter().filter(is_closed_map) {
        for key in map.inner().iter().step_by(2) {
            insert(pattern.as_typed(&key.whole).start, "... ");
        }
        if let Some(last) = map.inner().last() {
            insert(pattern.as_typed(&last.whole).end, " ...");
        }
    }
    (!edits.is_empty()).then(|| pattern.typed_with(edits))
}

pub(crate) struct Advice {
    pub pattern: String,
    pub template: String,
}

/// The edit of what was typed that gives an atom another spelling, where it can have that.
fn respelt(example: &Example, atom: &Part, respelling: Respelling, hole: &str) -> Edit {
    let language = example.dialect.language();
    let Range { start, end } = example.as_typed(&atom.token);
    let typed = &example.typed()[start..end];
    let is_plain = example.items().is_symbol(atom.leaves.start)
        && language.separator_in(typed.as_bytes()).is_none();
    let unquoted = typed.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
    let is_word = |text: &&str| !text.is_empty() && !text.contains([' ', '(', ')', '\\', '_']);
    let text = match (respelling, language.qualifier.map(char::from)) {
        (Respelling::Qualified, Some(mark)) if is_plain => format!("{hole}{mark}{typed}"),
        (Respelling::Internal, _) if !typed.contains("::") => typed.replacen(':', "::", 1),
        (Respelling::Keyword, _) if is_plain => format!(":{typed}"),
        (Respelling::Quoted, _) if unquoted.is_none() => {
            format!("\"{}\"", &example.text[atom.token.clone()])
        }
        (Respelling::Unquoted, _) if let Some(word) = unquoted.filter(is_word) => word.into(),
        _ => typed.into(),
    };
    Edit::new(Span { start, end }, text)
}
