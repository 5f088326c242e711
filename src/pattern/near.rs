//! The places that nearly match, of which the user is told.

use super::example::{Example, Part, Shape};
use super::found::Found;
use crate::syntax::lossless::TreeView;
use crate::{Dialect, Span};

#[derive(Clone, Default)]
pub(crate) struct NearMisses {
    pub respelt: Option<Respelt>,
    /// The places where a hole for one item met what may stand for any number.
    pub spliced: Vec<Span>,
}

/// Places that would match, if a name's package or quotes did not count.
#[derive(Clone)]
pub(crate) struct Respelt {
    pub count: usize,
    /// The first of them: the pattern's atom, and what the text has in its place.
    pub wanted: String,
    pub written: String,
    pub dialect: Dialect,
}

impl Respelt {
    /// Counts those of a later text in with the earlier ones.
    pub fn add(earlier: &mut Option<Self>, later: Option<&Self>) {
        match (earlier, later) {
            (Some(earlier), Some(later)) => earlier.count += later.count,
            (earlier @ None, later) => *earlier = later.cloned(),
            (Some(_), None) => {}
        }
    }
}

impl NearMisses {
    pub fn is_empty(&self) -> bool {
        self.respelt.is_none() && self.spliced.is_empty()
    }

    /// Takes in a place that matches only with leniency.
    pub(super) fn note(&mut self, items: TreeView<'_>, pattern: &Example, found: &Found) {
        let is_respelt = |part: &&Part| match part.shape {
            Shape::Token(lexeme) => {
                !items.is_same(found.parts[part.number].own, lexeme, pattern.token(part))
            }
            _ => false,
        };
        let Some(part) = pattern.parts[0].descendants().into_iter().find(is_respelt) else {
            return self.spliced.push(items.span(found.whole()));
        };
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        let first = || Respelt {
            count: 0,
            wanted: text(pattern.token(part)),
            written: text(items.token(found.parts[part.number].own)),
            dialect: pattern.dialect,
        };
        self.respelt.get_or_insert_with(first).count += 1;
    }
}
