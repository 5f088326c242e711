//! The library's edits of a tree's nodes.

use std::cmp::Reverse;
use std::{fmt, iter};

use super::draft::narrowed;
use super::{Change, Fragment, Lines, NewGap, PrefixScopes, Reason, rewrite, writer};
use crate::language::values::Maps;
use crate::source::{Intent, Placement, apply, first_line_end};
use crate::syntax::lossless::{NodeId, Run, TreeView};
use crate::syntax::tokens::lexeme::Lexeme;
use crate::{Edit, Node, NodeKind, Span, SyntaxTree};

/// Why [`SyntaxTree::try_edit`] changed nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EditError {
    reason: Reason,
    span: Span,
}

impl EditError {
    /// The span of the edit at fault or, if they fail only together, of the first.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the edit at byte {} is refused: {}", self.span.start, self.reason.message())
    }
}

impl std::error::Error for EditError {}

/// Each of these gives an edit for [`SyntaxTree::edit`], which checks that it does what it says.
///
/// White space is added where two tokens would run together. A text of several lines gets the
/// file's line ends, and its later lines are indented from where it starts. A key and its value
/// that are put into a map of several lines get a line of their own.
impl Node<'_> {
    /// Puts a text in this node's place.
    pub fn replace(self, text: &str) -> Edit {
        self.offer(Placement::Instead, text)
    }

    /// Removes this node, and its line if that is left empty. An item's comma goes too, and so does
    /// Emacs's `;;;###autoload`. The other comments around it stay.
    pub fn remove(self) -> Edit {
        self.replace("")
    }

    /// Puts an item before this node: on a line of its own if this node starts a line.
    pub fn insert_before(self, text: &str) -> Edit {
        self.offer(Placement::Before, text)
    }

    /// Puts an item after this node: on a line of its own if this node starts a line, or has a
    /// comment after it.
    pub fn insert_after(self, text: &str) -> Edit {
        // What follows `a` in `'a` follows the whole.
        let ends_with_it = |outer: &Self| {
            matches!(outer.kind(), NodeKind::Prefixed | NodeKind::CommentedOut)
                && outer.span().end == self.span().end
        };
        self.ancestors()
            .take_while(ends_with_it)
            .last()
            .unwrap_or(self)
            .offer(Placement::After, text)
    }

    /// The bytes that carry out an operation alone, with what they are meant to do.
    fn offer(self, placement: Placement, text: &str) -> Edit {
        let tree = self.tree;
        let Span { start, end } = self.span();
        let core = match placement {
            Placement::Before => Span { start, end: start },
            Placement::After => Span { start: end, end },
            Placement::Instead => Span { start, end },
        };
        if self.kind() == NodeKind::Root {
            let line_end = first_line_end(tree.text().as_bytes()).unwrap_or(b"\n");
            let line_end = String::from_utf8_lossy(line_end);
            return Edit::new(
                core,
                match placement {
                    Placement::Before => [text, &line_end].concat(),
                    Placement::After => [&line_end, text].concat(),
                    Placement::Instead => text.into(),
                },
            );
        }
        let operation = Operation { node: self.part, placement, text };
        let new = SyntaxTree::with_options(text.into(), tree.options);
        let change = operation.change(TreeView::of(tree), TreeView::of(&new));
        let Run { start, end } = change.replaced;
        let around = start.saturating_sub(1)..tree.leaves.len().min(end + 1);
        let edit = match writer::write(TreeView::of(tree), around, &[change], Lines::Stay) {
            Ok(draft) => {
                let (first, last) =
                    (draft.boundaries[0], draft.boundaries[draft.boundaries.len() - 1]);
                let new = String::from_utf8_lossy(&draft.text[first.1..]);
                narrowed(tree.text(), Span { start: first.0, end: last.0 }, &new, core)
            }
            // Making the edit will fail in the same way, and give the reason.
            Err(_) => Edit::new(core, text),
        };
        edit.with_intent(Intent { part: self.span(), placement, text: text.into() })
    }
}

/// An [`Intent`], in the terms of one tree.
struct Operation<'a> {
    node: NodeId,
    placement: Placement,
    text: &'a str,
}

impl Operation<'_> {
    fn leaves(&self, source: TreeView<'_>) -> Run {
        match self.node {
            NodeId::Root => 0..source.leaves.len(),
            NodeId::Whole(index) => index..source.after(index),
            NodeId::Mark(index) => index..index + 1,
            NodeId::Gap(index) => index..index,
        }
    }

    /// If it puts whole pairs between those of a map of several lines, the first leaf of the pair
    /// that it puts them next to.
    fn pair_in_tall_map(&self, source: TreeView<'_>, new: TreeView<'_>) -> Option<usize> {
        let NodeId::Whole(item) = self.node else { return None };
        let map = source.leaves[item].parent as usize;
        if self.placement == Placement::Instead || map >= source.leaves.len() {
            return None;
        }
        let items = || source.each(source.inside(map));
        let has_lists = source.options.dialect.language().values.maps == Maps::Lists;
        let is_keyword = |key: usize| source.token(key).starts_with(b":");
        let is_in_turn = source.is_map(map) || (has_lists && items().step_by(2).all(is_keyword));
        let has_pairs = |item: usize| {
            source.each(source.inside(item)).any(|it| source.leaves[it].lexeme == Lexeme::Dot)
        };
        if !is_in_turn && !items().all(|it| source.leaves[it].opens() && has_pairs(it)) {
            return None;
        }
        if !items().skip(1).any(|item| source.starts_line(item)) {
            return None;
        }
        let index = items().position(|other| other == item)?;
        let is_whole = new.each(0..new.leaves.len()).count().is_multiple_of(2);
        match (is_in_turn, self.placement, index % 2) {
            (false, ..) => Some(item),
            (true, Placement::Before, 0) if is_whole => Some(item),
            (true, Placement::After, 1) if is_whole => items().nth(index - 1),
            _ => None,
        }
    }

    /// `new` is its text, parsed.
    fn change<'a>(&self, source: TreeView<'a>, new: TreeView<'a>) -> Change<'a> {
        let mut replaced = self.leaves(source);
        if matches!(self.node, NodeId::Whole(item) if !source.is_comment(item)) {
            match self.placement {
                Placement::Instead if self.text.is_empty() => {
                    return Change::removal(source, replaced);
                }
                Placement::Before => {
                    replaced.start =
                        source.cookies_of(replaced.start).last().unwrap_or(replaced.start);
                }
                _ => {}
            }
        }
        let remark = source.remark_at(replaced.end).filter(|_| self.placement == Placement::After);
        let pair = self.pair_in_tall_map(source, new);
        // A new line is indented from the start of the change, which is then the key.
        replaced.start = pair.unwrap_or(replaced.start);
        let has_line = !replaced.is_empty()
            && (source.starts_line(replaced.start) || remark.is_some() || pair.is_some());
        replaced.end += usize::from(remark.is_some() && has_line);
        let gap = Fragment::NewGap(NewGap::of(if has_line { b"\n" } else { b" " }));
        let old = match replaced.is_empty() {
            true => Fragment::GapBefore(replaced.start),
            false => Fragment::Kept(replaced.clone()),
        };
        let fragments = match self.placement {
            Placement::Before if replaced.is_empty() => {
                [vec![gap], Fragment::all_of(new), vec![old]].concat()
            }
            Placement::After if replaced.is_empty() => {
                [vec![old], Fragment::all_of(new), vec![gap]].concat()
            }
            Placement::Before => [Fragment::all_of(new), vec![gap, old]].concat(),
            Placement::After => [vec![old, gap], Fragment::all_of(new)].concat(),
            Placement::Instead => Fragment::all_of(new),
        };
        Change { replaced, fragments, refusal: None }
    }
}

impl SyntaxTree {
    /// Makes some edits, in any order, and parses the text again. It makes all of them or none, and
    /// says which; [`try_edit`](Self::try_edit) says why.
    pub fn edit(&mut self, edits: impl IntoIterator<Item = Edit>) -> bool {
        self.try_edit(edits).is_ok()
    }

    /// Makes some edits, in any order, and parses the text again. Every other byte stays.
    ///
    /// Each span is one of the text as it was before this call. Edits that came from [`Node`]s are
    /// fitted to each other and checked, in this tree or in any other of the same text. Any other
    /// is made just as it is, even if that breaks the text.
    ///
    /// # Errors
    ///
    /// Two edits overlap, a span does not lie between the text's characters, or a node's edit finds
    /// no such node or would not read as intended. The tree is then as it was.
    ///
    /// ```
    /// let mut tree = ourscheme::SyntaxTree::parse("(f 'a b)", ourscheme::Dialect::Guile);
    /// let error = tree.try_edit([tree.node_at(4).remove()]).unwrap_err();
    /// assert!(error.to_string().ends_with("the prefix before it would apply to something else"));
    /// ```
    pub fn try_edit(&mut self, edits: impl IntoIterator<Item = Edit>) -> Result<(), EditError> {
        let (checked, mut edits): (Vec<_>, Vec<_>) = edits.into_iter().partition(Edit::is_checked);
        let mut operations = Vec::new();
        for edit in &checked {
            let span = edit.span;
            let operation = edit.intent().and_then(|intent| self.operation(intent));
            operations
                .push((operation.ok_or(EditError { reason: Reason::NoSuchNode, span })?, span));
        }
        edits.extend(self.carry_out(&operations)?);
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        let mut done = 0;
        for &Edit { span, .. } in &edits {
            if std::mem::replace(&mut done, span.end) > span.start
                || self.text().get(span.range()).is_none()
            {
                return Err(EditError { reason: Reason::Overlap, span });
            }
        }
        let text = String::from_utf8(apply(self.text().as_bytes(), &edits));
        *self = Self::with_options(text.expect("whole characters were edited"), self.options);
        Ok(())
    }

    /// What an intent asks of this tree, if that has a node just where the intent's was.
    fn operation<'a>(&self, intent: &'a Intent) -> Option<Operation<'a>> {
        let smallest = self.node_at(intent.part.start);
        let mut around = iter::once(smallest).chain(smallest.ancestors());
        let node = around.find(|node| node.span().end >= intent.part.end)?;
        let operation =
            Operation { node: node.part, placement: intent.placement, text: &intent.text };
        (node.span() == intent.part).then_some(operation)
    }

    /// The edits that carry out some operations together.
    fn carry_out(&self, operations: &[(Operation<'_>, Span)]) -> Result<Vec<Edit>, EditError> {
        let Some(&(_, first_span)) = operations.first() else { return Ok(Vec::new()) };
        let source = TreeView::of(self);
        let parse = |(it, _): &(Operation, _)| Self::with_options(it.text.into(), self.options);
        let texts: Vec<_> = operations.iter().map(parse).collect();
        let change =
            |number: usize| operations[number].0.change(source, TreeView::of(&texts[number]));
        let mut numbered: Vec<_> =
            (0..texts.len()).map(|number| (change(number), number)).collect();
        // An insertion is a change around its node, so of two after one node the later is outside.
        numbered.sort_by_key(|&(Change { ref replaced, .. }, number)| {
            let placement = operations[number].0.placement;
            let turn = if placement == Placement::After { usize::MAX - number } else { number };
            (replaced.start, !replaced.is_empty(), Reverse(replaced.end), placement, turn)
        });
        let (mut changes, numbers): (Vec<_>, Vec<_>) = numbered.into_iter().unzip();
        let refuse =
            |index: usize, reason| EditError { reason, span: operations[numbers[index]].1 };
        let mut removed_until = 0;
        for (index, Change { replaced, .. }) in changes.iter().enumerate() {
            if replaced.start < removed_until {
                return Err(refuse(index, Reason::Overlap));
            } else if operations[numbers[index]].0.placement == Placement::Instead {
                removed_until = replaced.end;
            }
        }
        let is_about_prefix = |(operation, _): &(Operation, _)| match operation.node {
            NodeId::Mark(index) => !self.leaves[index].opens(),
            _ => false,
        };
        let is_partial = texts.iter().any(|text| text.root().has_error())
            || operations.iter().any(is_about_prefix);
        let scopes = if is_partial { PrefixScopes::Unstated } else { PrefixScopes::Stated };
        let draft = rewrite(source, &mut changes, scopes, Lines::Stay);
        let mut refusals = changes.iter().enumerate();
        match refusals.find_map(|(index, change)| Some(refuse(index, change.refusal?))) {
            Some(error) => Err(error),
            None => Ok(draft
                .map_err(|reason| EditError { reason, span: first_span })?
                .edits(self.text())),
        }
    }
}
