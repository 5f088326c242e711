//! A text together with its lossless tree.

use std::fmt;
use std::sync::OnceLock;

use super::{Leaf, parse_checked};
use crate::source::Text;
use crate::{Dialect, Options, Position};

/// A text as a tree that keeps every byte: comments, white space and errors too.
///
/// Parsing never fails. A bad token or a stray bracket is a [`Node`](super::Node) like any other,
/// and a list that is never closed ends before the next one that starts at the margin.
///
/// ```
/// use ourscheme::{Dialect, SyntaxTree};
///
/// let mut tree = SyntaxTree::parse("(version 1.0) ; keep me\n(broken", Dialect::Dune);
/// let number = tree.node_at(9);
/// assert_eq!(number.parent().unwrap().text(), "(version 1.0)");
///
/// tree.edit([number.replace("1.10")]);
/// assert_eq!(tree.text(), "(version 1.10) ; keep me\n(broken");
/// assert_eq!(tree.errors()[0].message(), "unclosed list");
/// ```
#[derive(Clone)]
pub struct SyntaxTree {
    text: String,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) options: Options,
    /// A copy of the text that can give positions. It is made at the first request.
    lines: OnceLock<Text>,
}

impl SyntaxTree {
    /// Parses any text. Whatever lies past the first 4 GiB is one error node.
    pub fn parse(text: impl Into<String>, dialect: Dialect) -> Self {
        Self::with_options(text.into(), Options::new().dialect(dialect))
    }

    pub(crate) fn with_options(text: String, options: Options) -> Self {
        let mut leaves = Vec::new();
        parse_checked(text.as_bytes(), options, &mut leaves);
        Self { text, leaves, options, lines: OnceLock::new() }
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset. An offset past the end means the end.
    pub fn position(&self, offset: usize) -> Position {
        let lines = self.lines.get_or_init(|| Text::whole(self.text.clone().into()));
        lines.position(offset.min(self.text.len()).saturating_sub(lines.span(0..0).start))
    }
}

impl fmt::Display for SyntaxTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

impl fmt::Debug for SyntaxTree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SyntaxTree").field("text", &self.text).finish_non_exhaustive()
    }
}
