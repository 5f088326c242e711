//! The parts of a text that can be folded or selected.

use crate::source::find_line_end;
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{NodeKind, Span, SyntaxTree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fold {
    List,
    Comment,
}

/// Each list, block comment and run of line comments, in order. Some may have only one line.
pub(crate) fn folds(tree: &SyntaxTree) -> Vec<(Fold, Span)> {
    let (text, mut folds) = (tree.text(), Vec::<(Fold, Span)>::new());
    let mut done = 0;
    for leaf in &tree.leaves {
        let span =
            Span { start: leaf.start as usize, end: tree.leaves[leaf.last as usize].end as usize };
        let gap = &text[std::mem::replace(&mut done, leaf.end as usize)..span.start];
        let starts_line = gap.len() == span.start || find_line_end(gap.as_bytes()).is_some();
        let is_next_line = matches!(gap.trim_matches([' ', '\t']), "\n" | "\r\n" | "\r");
        match (leaf.lexeme, folds.last_mut()) {
            (Lexeme::Open(..), _) => folds.push((Fold::List, span)),
            (Lexeme::LineComment, Some((Fold::Comment, run)))
                if is_next_line && run.end + gap.len() == span.start =>
            {
                run.end = span.end
            }
            (Lexeme::LineComment | Lexeme::BlockComment | Lexeme::Directive(_), _)
                if starts_line =>
            {
                folds.push((Fold::Comment, span))
            }
            _ => {}
        }
    }
    folds
}

/// Ever larger spans around an offset: its token, the lists around that, and the whole text.
pub(crate) fn selections(tree: &SyntaxTree, offset: usize) -> Vec<Span> {
    let is_blank = matches!(tree.node_at(offset).kind(), NodeKind::Whitespace | NodeKind::Root);
    let node = tree.node_at(offset.saturating_sub(usize::from(is_blank)));
    let nodes = std::iter::once(node).chain(node.ancestors());
    let is_wanted = |kind| !matches!(kind, NodeKind::Whitespace | NodeKind::Open | NodeKind::Close);
    let mut spans: Vec<_> =
        nodes.filter(|node| is_wanted(node.kind())).map(|node| node.span()).collect();
    spans.dedup();
    spans
}
