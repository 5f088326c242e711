//! The leaves of the lossless tree as the formatter sees them. We call a measured leaf a *piece*.

use std::hint::select_unpredictable;
use std::ops::Range;

use crate::source::{advance, column_after, find_line_end};
use crate::syntax::input::byte_set::ByteSet;
pub(super) use crate::syntax::lossless::TOP;
use crate::syntax::lossless::{Leaf, TreeView, children};
use crate::syntax::tokens::lexeme::{Atom, Group, Lexeme, Prefix};

/// The characters that take one byte and one column.
const NARROW: ByteSet = ByteSet::range(b' '..=b'~');
const SPACES: ByteSet = ByteSet::range(b' '..=b' ');

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PieceKind {
    List,
    Vector,
    Close,
    Prefix,
    /// `#+`, or `#;`: it and the next item are only a remark on the list's items.
    Remark,
    Dot,
    Word,
    /// One of dune's block strings, whose later lines may be indented.
    Block,
    /// Any other atom.
    Literal,
    LineComment,
    BlockComment,
    /// A form feed, which marks a page.
    Page,
    /// White space other than ASCII's usual, such as U+3000. Some reader may take it for a letter.
    OddSpace,
}

/// What may be done with the white space before a piece.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tie {
    Free,
    /// No new line may start here.
    Unbreakable,
    /// It is copied as it is, even as indentation.
    Frozen,
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub start: u32,
    pub end: u32,
    /// Its column and that of its first line's end, if the whole text were one line.
    pub left: u32,
    pub right: u32,
    /// The index of the bracket that opens its list. For a bracket that closes, that is its own.
    pub parent: u32,
    /// The index of the last piece of the item that it starts, prefixes aside.
    pub last: u32,
    /// If it starts a line, its column in the source.
    pub indent: u16,
    pub kind: PieceKind,
    pub tie: Tie,
    /// Whether it belongs with the item before it, as a value does with its keyword.
    pub is_value: bool,
    pub starts_line: bool,
    /// Whether its gap is one LF and then spaces, as most are that start a line.
    pub follows_plain_break: bool,
    pub is_tall: bool,
    /// For a bracket that opens: whether another does inside it.
    pub has_lists: bool,
    /// For the same: whether its items go in pairs or clauses.
    pub has_groups: bool,
    /// For the same: whether those are tests and results, which may take a line each.
    pub has_branches: bool,
}

impl Piece {
    pub fn text(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }

    pub fn opens(self) -> bool {
        matches!(self.kind, PieceKind::List | PieceKind::Vector)
    }

    pub fn is_comment(self) -> bool {
        matches!(
            self.kind,
            PieceKind::LineComment
                | PieceKind::BlockComment
                | PieceKind::Page
                | PieceKind::OddSpace
        )
    }
}

/// Measures each leaf of a text's tree. `None` if it has an error.
pub(super) fn measure(TreeView { text, leaves, options }: TreeView<'_>) -> Option<Vec<Piece>> {
    let mut pieces = Vec::from_iter(leaves.iter().map(|leaf| Piece {
        start: leaf.start,
        end: leaf.end,
        left: 0,
        right: 0,
        parent: leaf.parent,
        last: leaf.last,
        indent: 0,
        kind: common_kind(leaf, text),
        tie: Tie::Free,
        is_value: false,
        starts_line: false,
        follows_plain_break: false,
        is_tall: false,
        has_lists: false,
        has_groups: false,
        has_branches: false,
    }));
    let block = if options.dialect.has_blocks() { PieceKind::Block } else { PieceKind::Literal };
    // Up to `narrow_end` there is no line end, tab or wide character, so bytes are columns, and a
    // place's column is its offset less `skew`.
    let (mut done, mut narrow_end, mut skew) = (0, 0, 0_u32);
    for (index, leaf) in leaves.iter().enumerate() {
        if leaf.is_error {
            return None;
        }
        if pieces[index].kind == PieceKind::Literal {
            note_rarer(text, leaves, index, block, &mut pieces);
        }
        let parent = pieces[index].parent as usize;
        if let Some(list) = pieces.get_mut(parent) {
            list.has_lists |= leaf.opens();
        }
        let piece = &mut pieces[index];
        let (start, end) = (piece.start, piece.end);
        if end > narrow_end {
            note_gap(text, done as usize..start as usize, piece);
            skew = skew.wrapping_add(if piece.starts_line { start - done } else { 0 });
            narrow_end = start + NARROW.count(&text[start as usize..]) as u32;
        }
        (piece.left, piece.right) = (start.wrapping_sub(skew), end.wrapping_sub(skew));
        if end > narrow_end {
            let token = piece.text(text);
            let first_line = find_line_end(token);
            piece.right =
                piece.left + advance(0, &token[..first_line.unwrap_or(token.len())]) as u32;
            piece.is_tall = first_line.is_some();
            skew = end.wrapping_sub(piece.right);
        }
        done = end;
    }
    Some(pieces)
}

/// The kind of the three commonest leaves, and [`PieceKind::Literal`] for any other. No branch
/// could guess which comes next, and a test of the lexeme alone would be compiled to branches.
fn common_kind(leaf: &Leaf, text: &[u8]) -> PieceKind {
    let first = text[leaf.start as usize];
    let is_round = matches!(first, b'(' | b')') & (leaf.end - leaf.start == 1);
    let bracket = if first == b'(' { PieceKind::List } else { PieceKind::Close };
    let atom =
        if leaf.lexeme == Lexeme::Atom(Atom::Word) { PieceKind::Word } else { PieceKind::Literal };
    select_unpredictable(is_round, bracket, atom)
}

fn note_rarer(text: &[u8], leaves: &[Leaf], index: usize, block: PieceKind, pieces: &mut [Piece]) {
    let piece = &mut pieces[index];
    piece.kind = rarer_kind(&leaves[index], text, block);
    match piece.kind {
        PieceKind::LineComment => {
            piece.end = piece.start + piece.text(text).trim_ascii_end().len() as u32
        }
        // The formatter takes a prefix and its expression for neighbours in their list.
        PieceKind::Prefix | PieceKind::Remark => {
            piece.last = index as u32;
            let list = piece.parent;
            children(leaves, index).for_each(|child| pieces[child].parent = list);
        }
        _ => {}
    }
}

fn rarer_kind(leaf: &Leaf, text: &[u8], block: PieceKind) -> PieceKind {
    match leaf.lexeme {
        Lexeme::Open(Group::List, _) => PieceKind::List,
        Lexeme::Open(..) => PieceKind::Vector,
        Lexeme::Close(_) => PieceKind::Close,
        Lexeme::Prefix(Prefix::Conditional) | Lexeme::DatumComment => PieceKind::Remark,
        Lexeme::Prefix(_) => PieceKind::Prefix,
        Lexeme::Dot => PieceKind::Dot,
        Lexeme::Atom(Atom::Symbol | Atom::FoldedSymbol | Atom::SlashedSymbol | Atom::Other) => {
            PieceKind::Word
        }
        Lexeme::Atom(Atom::Lines) => block,
        Lexeme::LineComment => PieceKind::LineComment,
        Lexeme::BlockComment | Lexeme::Directive(_) => PieceKind::BlockComment,
        Lexeme::OddSpace if &text[leaf.range()] == b"\x0C" => PieceKind::Page,
        Lexeme::OddSpace => PieceKind::OddSpace,
        _ => PieceKind::Literal,
    }
}

/// Notes whether a piece starts a line, and at which column.
#[inline]
fn note_gap(text: &[u8], gap: Range<usize>, piece: &mut Piece) {
    piece.follows_plain_break =
        text[gap.start] == b'\n' && gap.start + 1 + SPACES.count(&text[gap.start + 1..]) == gap.end;
    let indent = if piece.follows_plain_break {
        gap.len() - 1
    } else if gap.start == 0 || find_line_end(&text[gap.clone()]).is_some() {
        column_after(&text[gap])
    } else {
        return;
    };
    (piece.starts_line, piece.indent) = (true, indent.min(u16::MAX.into()) as u16);
}

/// The white space before a piece.
pub(super) fn gap_before<'a>(text: &'a [u8], pieces: &[Piece], index: usize) -> &'a [u8] {
    let start = index.checked_sub(1).map_or(0, |before| pieces[before].end);
    &text[start as usize..pieces[index].start as usize]
}
