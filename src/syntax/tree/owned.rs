//! An expression that owns its text.

use super::builder::Builder;
use super::node::FlatNode;
use crate::source::{DOS_END_OF_FILE, Text, byte_order_mark_len};
use crate::syntax::parser::Parser;
use crate::syntax::progress::Progress;
use crate::{Datum, Dialect, Options, Position};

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
    /// The first form of a text that starts at this offset and position, unless it has an error.
    /// It looks no further than that form, however long its line is.
    pub(crate) fn of_first_form(
        text: &[u8],
        offset: usize,
        position: Position,
        options: Options,
    ) -> Option<Self> {
        // As in a stream, neither mark is part of the text.
        let mark = byte_order_mark_len(text);
        let text = &text[mark..];
        let text = text.strip_suffix(&[DOS_END_OF_FILE]).unwrap_or(text);
        let mut parser = Parser::new(Builder::new(options), options);
        let mut progress = Progress::new(text, 0);
        while !parser.machine.is_done() {
            progress.cursor = options.dialect.blanks().skip(progress.input()).start();
            progress.base = progress.cursor;
            progress.fence = progress.base.saturating_add(options.max_size).saturating_add(1);
            parser.run(&mut progress).ok()?;
        }
        if parser.violation().is_some() {
            return None;
        }
        let source = Text::at(text[..progress.cursor].into(), offset + mark, position);
        Some(Datum::new(&source, progress.base, options.dialect, &parser.sink.nodes).to_tree())
    }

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
