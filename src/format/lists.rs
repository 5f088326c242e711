//! The lists that are open as the pieces are written.

use super::pieces::{Piece, PieceKind, TOP};
use crate::language::habits::Nesting;
use crate::language::shape::{ItemKind, Role};
use crate::layout::{Conventions, Item, Next, OpenList, Opening, Quoting, Usualness};
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::lexeme::{Lexeme, Prefix};

/// A list that goes on past the line of its opening bracket.
pub(super) struct List<'a> {
    pub layout: OpenList<'a>,
    /// The indices of its brackets.
    pub open: usize,
    pub close: usize,
    pub style: Style,
    /// Where its own [columns](Lists::columns) start.
    pub first_column: usize,
    /// How far right its bracket has moved, and how far the lines around it have. Its own lines may
    /// have been written to suit either, since its first line may be a stray.
    pub shifts: [isize; 2],
    /// Up to this piece, the end of an author's line, each further item gets a line of its own.
    pub broken_until: usize,
    /// Whether the next piece follows a prefix, and so starts no item of its own.
    pub follows_prefix: bool,
}

/// The columns that have been [chosen](super::style) for a list's lines.
#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    /// The column of the ordinary lines, once it has been chosen.
    pub ordinary: Option<usize>,
    /// The same for the lines that start with a keyword.
    pub keyword: Option<usize>,
    /// The first few ordinary lines may be a header, further in than the body.
    pub header: Header,
    /// The latest of its items that has later lines, one or two columns past its bracket.
    pub latest_sibling: Option<Sibling>,
}

#[derive(Clone, Copy)]
pub(super) struct Sibling {
    /// The index of its bracket.
    pub open: usize,
    pub is_clause: bool,
    /// Whether those lines are two columns in: a macro's body, or a clause as LispWorks has it.
    pub is_indented: bool,
}

impl List<'_> {
    /// Whether a line two columns past its bracket could stay there.
    pub fn may_have_body(&self, next: Next<'_>) -> bool {
        let layout = &self.layout;
        let least = if self.is_clause() { Usualness::Rare } else { Usualness::Usual };
        layout.conventions.nesting == Nesting::Lisp
            && layout.usualness(next, layout.opening.column + 2) <= least
    }

    pub fn is_clause(&self) -> bool {
        matches!(self.layout.role, Some(Role::Clause | Role::Case))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Header {
    pub lines: usize,
    pub column: usize,
}

/// A column of the source in which a list has lines, and what has become of the first of them.
#[derive(Clone, Copy)]
pub(super) struct SourceColumn {
    pub indent: u16,
    pub now: usize,
    /// Whether it has only moved with the lines around it, if at all.
    pub has_stayed: bool,
}

pub(super) struct Lists<'a> {
    pub source: TreeView<'a>,
    pub pieces: &'a [Piece],
    /// The text's conventions, and those for a top-level form with square brackets.
    pub both: [&'a Conventions; 2],
    /// The innermost is last.
    pub open: Vec<List<'a>>,
    /// Those of each open list follow those of the list around it.
    pub columns: Vec<SourceColumn>,
    /// Whether a line has left the column that was chosen for it, to follow another.
    pub has_overruled_vote: bool,
}

/// Where the writer is.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    pub column: usize,
    pub line: usize,
    pub line_indent: usize,
    /// How far right of its place in the source the line is.
    pub shift: isize,
}

impl<'a> Lists<'a> {
    /// Takes note of a piece that is written at the cursor, and gives the next that matters. What
    /// is in a list that ends before `stop`, on this line, can affect no other line.
    #[inline]
    pub fn pass(&mut self, index: usize, stop: usize, at: Cursor) -> usize {
        if let Some(&List { close, first_column, .. }) = self.open.last()
            && close < stop
        {
            self.columns.truncate(first_column);
            self.open.truncate(self.open.len() - 1);
            return close + 1;
        }
        let (piece, item) = (&self.pieces[index], self.item(index, at));
        if let Some(list) = self.open.last_mut().filter(|_| !piece.is_comment()) {
            match piece.kind {
                _ if list.follows_prefix => {}
                PieceKind::Remark => list.layout.add_remark(item),
                _ => list.layout.add(item),
            }
            list.follows_prefix = matches!(piece.kind, PieceKind::Prefix | PieceKind::Remark);
        }
        let close = piece.last as usize;
        if close < stop {
            return close + 1;
        }
        let outer = self.open.last();
        let conventions =
            outer.map_or_else(|| self.conventions_of(index), |it| it.layout.conventions);
        let list = List {
            layout: OpenList::new(conventions, self.opening(index, at), outer.map(|it| &it.layout)),
            open: index,
            close,
            style: Style::default(),
            first_column: self.columns.len(),
            shifts: [at.shift, outer.map_or(0, |outer| outer.shifts[1])],
            broken_until: 0,
            follows_prefix: false,
        };
        self.open.push(list);
        index + 1
    }

    #[inline]
    pub fn kind(&self, index: usize) -> ItemKind {
        self.both[0].kind(self.source.leaves[index].lexeme, self.source.token(index))
    }

    #[inline]
    pub fn item(&self, index: usize, Cursor { column, line, line_indent, .. }: Cursor) -> Item<'a> {
        let (kind, token) = (self.kind(index), self.source.token(index));
        Item { kind, token, column, line, starts_line: column == line_indent }
    }

    /// What a line starts with, if this is its first piece that is no comment.
    #[inline]
    pub fn next(&self, index: usize) -> Next<'a> {
        match self.pieces[index] {
            Piece { kind: PieceKind::Close, .. } => Next::Closer,
            Piece { is_value: true, .. } => Next::Value(self.kind(index)),
            _ => Next::Item(self.kind(index), self.source.token(index)),
        }
    }

    fn opening(&self, index: usize, at: Cursor) -> Opening {
        let (leaves, piece) = (self.source.leaves, self.pieces[index]);
        let Lexeme::Open(group, bracket) = leaves[index].lexeme else {
            unreachable!("it opens a list")
        };
        let quoting = match index.checked_sub(1).map(|before| leaves[before].lexeme) {
            Some(Lexeme::Prefix(Prefix::Quote)) => Quoting::Quote,
            Some(lexeme) if lexeme.is_prefix() => Quoting::OtherPrefix,
            _ => Quoting::None,
        };
        let column = at.column + (piece.right - piece.left) as usize - 1;
        Opening { column, line_indent: at.line_indent, group, bracket, quoting }
    }

    /// A list that is yet to be written, to ask about its form.
    pub fn preview(&self, index: usize) -> OpenList<'a> {
        let conventions = self
            .open
            .first()
            .map_or_else(|| self.conventions_of(index), |it| it.layout.conventions);
        OpenList::new(conventions, self.opening(index, Cursor::default()), None)
    }

    /// The conventions of the top-level form that a list is, or is in.
    fn conventions_of(&self, mut index: usize) -> &'a Conventions {
        while self.pieces[index].parent != TOP && !std::ptr::eq(self.both[0], self.both[1]) {
            index = self.pieces[index].parent as usize;
        }
        let is_square =
            |piece: &Piece| piece.opens() && self.source.text[piece.start as usize] == b'[';
        let form = || &self.pieces[index..=self.pieces[index].last as usize];
        self.both
            [usize::from(!std::ptr::eq(self.both[0], self.both[1]) && form().iter().any(is_square))]
    }
}
