//! An expression that owns its text.

use super::node::FlatNode;
use crate::source::Text;
use crate::{Datum, Dialect};

/// An expression that can be kept, compared and sent to another thread. Walk it from its
/// [`root`](Self::root); its spans and positions are still those of the whole input.
///
/// ```
/// use ourscheme::Tree;
///
/// let tree: Tree = "(1 . (2))".parse()?;
/// assert_eq!(tree, "(+01 2)".parse()?);
///
/// let printed = std::thread::spawn(move || format!("{tree:#}")).join().unwrap();
/// assert_eq!(printed, "( 1\n  2\n)");
/// # Ok::<(), ourscheme::Error>(())
/// ```
#[derive(Clone)]
pub struct Tree {
    source: Text,
    /// Where in `source` the expression starts.
    base: usize,
    dialect: Dialect,
    head: FlatNode,
    body: Box<[FlatNode]>,
}

impl Tree {
    /// The whole expression.
    #[inline]
    pub fn root(&self) -> Datum<'_> {
        Datum {
            source: &self.source,
            base: self.base,
            dialect: self.dialect,
            head: self.head,
            body: &self.body,
        }
    }
}

impl Datum<'_> {
    /// Copies this expression, to keep it.
    #[inline]
    pub fn to_tree(self) -> Tree {
        let shift = self.head.start;
        let rebase = |node: &FlatNode| FlatNode {
            start: node.start - shift,
            end: node.end - shift,
            ..*node
        };
        let source = self.source.slice(self.head.range(self.base));
        Tree {
            base: source.range(self.span()).start,
            source,
            dialect: self.dialect,
            head: rebase(&self.head),
            body: self.body.iter().map(rebase).collect(),
        }
    }
}

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl Eq for Tree {}
