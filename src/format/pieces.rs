//! The leaves of the lossless tree as the formatter sees them. We call a measured leaf a *piece*.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::source::find_line_end;
use crate::syntax::input::class;
pub(super) use crate::syntax::lossless::TOP;
use crate::syntax::lossless::{Class, Leaf};
use crate::syntax::tokens::lexeme::{Atom, Group, Prefix};

/// The characters that take one byte and one column.
const NARROW: class::Class = class::Class::excluding(b' '..=b'~', b"");
const SPACES: class::Class = class::Class::excluding(b' '..=b' ', b"");

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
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
pub(super) enum Gap {
    Free,
    /// It belongs with the item before it, as a value does with its keyword.
    Bound,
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
    pub sort: Sort,
    pub gap: Gap,
    pub starts_line: bool,
    pub is_tall: bool,
    /// For a bracket that opens: whether another does inside it.
    pub has_lists: bool,
}

impl Piece {
    pub fn text(self, text: &[u8]) -> &[u8] {
        &text[self.start as usize..self.end as usize]
    }

    pub fn opens(self) -> bool {
        matches!(self.sort, Sort::List | Sort::Vector)
    }

    pub fn is_comment(self) -> bool {
        matches!(self.sort, Sort::LineComment | Sort::BlockComment | Sort::Page | Sort::OddSpace)
    }
}

#[inline]
pub(super) fn width(text: &[u8]) -> usize {
    if text.is_ascii() { text.len() } else { String::from_utf8_lossy(text).width() }
}

/// The column after some text of one line, with a tab stop at every eighth.
pub(super) fn advance(column: usize, text: &[u8]) -> usize {
    let mut parts = text.split(|&byte| byte == b'\t');
    let first = column + parts.next().map_or(0, width);
    parts.fold(first, |column, part| column / 8 * 8 + 8 + width(part))
}

/// Measures each leaf of a text's tree, and says whether the text has no error.
pub(super) fn measure(
    text: &[u8],
    leaves: &[Leaf],
    has_blocks: bool,
    pieces: &mut Vec<Piece>,
) -> bool {
    pieces.clear();
    pieces.reserve(leaves.len());
    let block = if has_blocks { Sort::Block } else { Sort::Literal };
    // Up to `narrow_end` there is no line end, tab or wide character, so bytes are columns.
    let (mut done, mut column, mut narrow_end) = (0, 0, 0);
    for (index, leaf) in leaves.iter().enumerate() {
        if leaf.is_error {
            return false;
        }
        // The formatter takes a prefix and its expression for neighbours in their list.
        let parent = pieces
            .get(leaf.parent as usize)
            .filter(|parent| !parent.opens())
            .map_or(leaf.parent, |prefix| prefix.parent);
        if let Some(list) = pieces.get_mut(parent as usize) {
            list.has_lists |= leaf.opens();
        }
        // No branch can guess which of the three commonest leaves comes next.
        let first = text[leaf.start as usize];
        let is_round = matches!(first, b'(' | b')') & (leaf.end - leaf.start == 1);
        let is_common = is_round | matches!(leaf.class, Class::Atom(Atom::Word));
        let (start, left) = (leaf.start, column + (leaf.start - done));
        let piece = pieces.push_mut(Piece {
            start,
            end: leaf.end,
            left,
            right: left,
            parent,
            last: leaf.last,
            indent: 0,
            sort: [Sort::Word, Sort::List, Sort::Close][usize::from(is_round) << (first & 1)],
            gap: Gap::Free,
            starts_line: false,
            is_tall: false,
            has_lists: false,
        });
        if !is_common {
            piece.sort = rarer_sort(leaf, text, block);
            piece.last = if leaf.opens() { leaf.last } else { index as u32 };
            if piece.sort == Sort::LineComment {
                piece.end = start + piece.text(text).trim_ascii_end().len() as u32;
            }
        }
        if piece.end as usize > narrow_end {
            let indent = indent_after(text, done as usize..start as usize);
            piece.starts_line = indent.is_some();
            piece.indent = indent.unwrap_or(0).min(u16::MAX.into()) as u16;
            piece.left = if piece.starts_line { column } else { left };
            narrow_end = start as usize + NARROW.count(&text[start as usize..]);
        }
        piece.right = piece.left + (piece.end - start);
        if piece.end as usize > narrow_end {
            let token = piece.text(text);
            let first_line = find_line_end(token);
            piece.right =
                piece.left + advance(0, &token[..first_line.unwrap_or(token.len())]) as u32;
            piece.is_tall = first_line.is_some();
        }
        (done, column) = (piece.end, piece.right);
    }
    true
}

fn rarer_sort(leaf: &Leaf, text: &[u8], block: Sort) -> Sort {
    match leaf.class {
        Class::Open(Group::List, _) => Sort::List,
        Class::Open(..) => Sort::Vector,
        Class::Close(_) => Sort::Close,
        Class::Prefix(Prefix::Conditional) | Class::DatumComment => Sort::Remark,
        Class::Prefix(_) => Sort::Prefix,
        Class::Dot => Sort::Dot,
        Class::Atom(Atom::Symbol | Atom::FoldedSymbol | Atom::SlashedSymbol | Atom::Other) => {
            Sort::Word
        }
        Class::Atom(Atom::Lines) => block,
        Class::LineComment => Sort::LineComment,
        Class::BlockComment => Sort::BlockComment,
        Class::OddSpace if &text[leaf.range()] == b"\x0C" => Sort::Page,
        Class::OddSpace => Sort::OddSpace,
        _ => Sort::Literal,
    }
}

/// The column after a gap, if what follows it starts a line.
#[inline]
fn indent_after(text: &[u8], gap: Range<usize>) -> Option<usize> {
    if is_plain_break(text, gap.clone()) {
        return Some(gap.len() - 1);
    }
    let starts_line = gap.start == 0 || find_line_end(&text[gap.clone()]).is_some();
    starts_line.then(|| column_after(&text[gap]))
}

/// Whether a gap is one LF and then spaces, as most that end a line are.
#[inline]
pub(super) fn is_plain_break(text: &[u8], gap: Range<usize>) -> bool {
    text[gap.start] == b'\n' && gap.start + 1 + SPACES.count(&text[gap.start + 1..]) == gap.end
}

/// Each line of one of dune's block strings with its line end, and without its indentation.
pub(super) fn block_lines(block: &[u8]) -> impl Iterator<Item = &[u8]> {
    block.split_inclusive(|&byte| byte == b'\n').map(<[u8]>::trim_ascii_start)
}

/// The column at which a text ends.
pub(super) fn column_after(text: &[u8]) -> usize {
    advance(0, &text[memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1)..])
}

/// The white space before a piece.
pub(super) fn gap_before<'a>(text: &'a [u8], pieces: &[Piece], index: usize) -> &'a [u8] {
    let start = index.checked_sub(1).map_or(0, |before| pieces[before].end);
    &text[start as usize..pieces[index].start as usize]
}

pub(super) fn first_line_end(text: &[u8]) -> Option<&'static [u8]> {
    Some(match &text[find_line_end(text)?..] {
        [b'\r', b'\n', ..] => b"\r\n",
        [b'\r', ..] => b"\r",
        _ => b"\n",
    })
}
