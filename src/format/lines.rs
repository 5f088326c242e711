//! Writes the pieces out, a line at a time.

use super::Tabs;
use super::breaks::{Breaker, Line, Settings};
use super::comments::Column;
use super::lists::{Cursor, Lists};
use super::pieces::{Piece, PieceKind, TOP, Tie, gap_before};
use super::ruler::Ruler;
use super::style::DEEPEST;
use crate::language::habits::Nesting;
use crate::layout::{Conventions, Next};
use crate::source::{TAB_WIDTH, advance, column_after, last_line};
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::described::block_lines;

/// A comment of one `;` this far in was put in the margin on purpose.
const MARGIN: usize = 32;

struct Writer<'a> {
    text: &'a [u8],
    pieces: &'a [Piece],
    lists: Lists<'a>,
    nesting: Nesting,
    settings: Settings,
    line_end: &'a [u8],
    /// For a break in the author's line that is at hand.
    next_line_end: &'a [u8],
    out: &'a mut Vec<u8>,
    at: Cursor,
    comments: Column,
    /// The lists that a break in the line at hand has given an item a line.
    broken: Vec<u32>,
    /// Whether that has been done to the top level.
    is_top_broken: bool,
    follows_long_form: bool,
    /// The first piece, from the one at hand on, that is no comment.
    next_code: usize,
    /// No tab lies between the start of the line at hand and this offset.
    next_tab: usize,
}

/// Says whether writing the result again is sure to change nothing.
pub(super) fn write(
    source: TreeView<'_>,
    pieces: &[Piece],
    both: [&Conventions; 2],
    settings: Settings,
    line_end: &[u8],
    out: &mut Vec<u8>,
) -> bool {
    let text = source.text;
    let mut writer = Writer {
        text,
        pieces,
        lists: Lists {
            source,
            pieces,
            both,
            open: Vec::new(),
            columns: Vec::new(),
            has_overruled_vote: false,
        },
        nesting: both[0].nesting,
        settings,
        line_end,
        next_line_end: line_end,
        out,
        at: Cursor::default(),
        comments: Column::default(),
        broken: Vec::new(),
        is_top_broken: false,
        follows_long_form: false,
        next_code: 0,
        next_tab: 0,
    };
    let mut start = 0;
    while start < pieces.len() {
        // The author's line, or its part up to a token that spans lines.
        let len =
            pieces[start..].windows(2).position(|pair| pair[0].is_tall || pair[1].starts_line);
        let end = len.map_or(pieces.len(), |len| start + len + 1);
        writer.authors_line(start, end);
        start = end;
    }
    let end = pieces.last().map_or(0, |last| last.end as usize);
    if pieces.last().is_some_and(|last| last.tie == Tie::Frozen) {
        writer.out.extend_from_slice(&text[end..]);
    } else if !writer.line_ends(&text[end..]) && !pieces.is_empty() {
        writer.out.extend_from_slice(writer.next_line_end);
    }
    writer.comments.align(writer.out);
    !writer.lists.has_overruled_vote
}

impl Writer<'_> {
    /// Copies the line ends in a gap, and says whether there were any.
    fn line_ends(&mut self, gap: &[u8]) -> bool {
        let before = self.out.len();
        for (index, &byte) in
            gap.iter().enumerate().filter(|(_, byte)| matches!(byte, b'\n' | b'\r'))
        {
            let ends_crlf = byte == b'\n' && self.out.ends_with(b"\r");
            // Without the blanks between them, a CR and an LF would be one line end.
            if ends_crlf && index > 0 && gap[index - 1] != b'\r' {
                self.out.push(b'\r');
            }
            self.at.line += usize::from(!ends_crlf);
            self.out.push(byte);
        }
        self.out.len() > before
    }

    /// Writes what is one line in the source, as several if it is too long.
    fn authors_line(&mut self, mut start: usize, end: usize) {
        let (text, pieces) = (self.text, self.pieces);
        let (gap, is_plain) = (gap_before(text, pieces, start), pieces[start].follows_plain_break);
        if pieces[start].starts_line && pieces[start].tie == Tie::Frozen {
            self.out.extend_from_slice(gap);
            // It has its say in the style of its list all the same.
            if !pieces[start].is_comment() {
                self.lists.start_line(start);
            }
            let column = pieces[start].indent.into();
            let tabs = gap.iter().rev().take_while(|&&byte| byte == b'\t').count();
            let column = if self.nesting == Nesting::Tabs { tabs } else { column };
            self.at = Cursor { column, line: self.at.line + 1, line_indent: column, shift: 0 };
        } else if pieces[start].starts_line {
            if start > 0 && pieces[start - 1].tie == Tie::Frozen {
                self.out.extend_from_slice(&gap[..gap.len() - last_line(gap).len()]);
                self.at.line += 1;
            } else {
                if is_plain {
                    self.out.push(b'\n');
                    self.at.line += 1;
                } else {
                    self.line_ends(gap);
                }
                self.part_long_forms(start, end);
            }
            self.indent(start);
            self.at.shift = self.at.column as isize - pieces[start].indent as isize;
        } else {
            self.out.extend_from_slice(gap);
            self.at.column = advance(self.at.column, gap);
            self.note_trailing_comment(start);
        }
        // To Guile a comment goes on past a lone CR, and an LF would bring the rest of it to life.
        let follows_cr = !is_plain && gap.contains(&b'\r') && !gap.contains(&b'\n');
        if pieces[start].starts_line {
            self.next_line_end = if follows_cr { b"\r" } else { self.line_end };
        }
        let mut is_any_broken = false;
        while start < end {
            let limit = if is_any_broken { self.next_forced(start, end) } else { end };
            let line = Line { start, end: limit, column: self.at.column };
            let stop = Breaker { lists: &self.lists, pieces, settings: self.settings }
                .shorten(line, &mut self.broken);
            is_any_broken |= !self.broken.is_empty();
            self.copy(start, stop);
            for open in self.broken.drain(..) {
                self.is_top_broken |= open == TOP;
                let lists = &mut self.lists.open;
                if let Ok(found) = lists.binary_search_by_key(&(open as usize), |list| list.open) {
                    lists[found].broken_until = end;
                }
            }
            if stop < end {
                self.out.extend_from_slice(self.next_line_end);
                self.at.line += 1;
                let gap = gap_before(text, pieces, stop).len();
                let was = self.at.column + gap;
                self.indent(stop);
                self.at.shift += self.at.column as isize - was as isize;
            }
            start = stop;
        }
        self.is_top_broken = false;
    }

    fn breaker(&self) -> Breaker<'_, '_> {
        Breaker { lists: &self.lists, pieces: self.pieces, settings: self.settings }
    }

    /// Puts a blank line before and after a top-level form that is one line, and has to be broken.
    fn part_long_forms(&mut self, start: usize, end: usize) {
        let (text, pieces, first) = (self.text, self.pieces, self.pieces[start]);
        if !self.lists.open.is_empty() || self.nesting != Nesting::Lisp {
            return;
        }
        let (line, form_end) = (Line { start, end, column: 0 }, first.last as usize + 1);
        let is_long = first.has_lists
            && form_end <= end
            && self.breaker().shorten(line, &mut Vec::new()) < form_end;
        let follows_form = start > 0 && pieces[start - 1].kind == PieceKind::Close;
        let line_ends = || {
            let gap = gap_before(text, pieces, start).iter().copied();
            gap.filter(|byte| matches!(byte, b'\n' | b'\r')).collect::<Vec<_>>()
        };
        if (std::mem::replace(&mut self.follows_long_form, is_long) || is_long)
            && follows_form
            && first.tie == Tie::Free
            && let only @ (b"\n" | b"\r" | b"\r\n") = &line_ends()[..]
        {
            self.out.extend_from_slice(only);
            self.at.line += 1;
        }
    }

    /// The next piece that starts a line because its list has an item a line.
    fn next_forced(&self, start: usize, end: usize) -> usize {
        let (pieces, mut lists) = (self.pieces, self.lists.open.iter().rev().peekable());
        let mut index = start;
        while index < end {
            let is_broken =
                lists.peek().map_or(self.is_top_broken, |list| list.broken_until == end);
            if pieces[index].kind == PieceKind::Close {
                lists.next();
            } else if is_broken && index > start && self.breaker().may_start_line(index) {
                return index;
            } else if !is_broken
                && pieces[index].right as usize
                    > pieces[start].left as usize + 2 * self.settings.width
                && let Some(list) = lists.peek()
            {
                // A long list of atoms takes many lines, and must not be walked again for each.
                index = list.close;
                continue;
            }
            index = pieces[index].last as usize + 1;
        }
        end
    }

    /// The column of a piece in the text that was given.
    fn source_column(&self, index: usize) -> usize {
        match self.pieces[index] {
            Piece { starts_line: true, indent, .. } => indent.into(),
            Piece { start, .. } => column_after(&self.text[..start as usize]),
        }
    }

    fn indent(&mut self, index: usize) {
        let (text, pieces) = (self.text, self.pieces);
        let piece = pieces[index];
        self.next_code = self.next_code.max(index);
        while pieces.get(self.next_code).is_some_and(|piece| piece.is_comment()) {
            self.next_code += 1;
        }
        // A comment before a closing bracket is still inside the list.
        let as_code = match pieces.get(self.next_code).map(|next| next.kind) {
            _ if !piece.is_comment() => self.lists.start_line(index),
            None | Some(PieceKind::Close) => self.lists.indentation(index, Next::LastComment),
            Some(_) => self.lists.indentation(self.next_code, self.lists.next(self.next_code)),
        };
        let has_tabs = self.nesting == Nesting::Tabs;
        let mut joins = None;
        let column = match piece.kind {
            PieceKind::Page => 0,
            PieceKind::BlockComment if piece.is_tall && !has_tabs => self.source_column(index),
            PieceKind::LineComment if !has_tabs => {
                let (was, comment) = (self.source_column(index), piece.text(text));
                match self.comments.above(self.at.line) {
                    Some((above, now)) if above == was => {
                        joins = Some(was);
                        now
                    }
                    _ if comment.starts_with(b";;;") && was == 0 => 0,
                    _ if !comment.starts_with(b";;") && was >= MARGIN => was,
                    _ => as_code,
                }
            }
            _ => as_code,
        };
        let gap = gap_before(text, pieces, index);
        let (tabs, spaces) = match self.settings.tabs {
            _ if has_tabs => (column, 0),
            Tabs::Of(width) => (column / width, column % width),
            // A line that is in its column already may keep its tabs.
            Tabs::AsWritten
                if piece.starts_line
                    && self.nesting == Nesting::Lisp
                    && usize::from(piece.indent) == column
                    && column >= TAB_WIDTH
                    && !piece.follows_plain_break
                    && last_line(gap).starts_with(b"\t") =>
            {
                (column / TAB_WIDTH, column % TAB_WIDTH)
            }
            _ => (0, column),
        };
        if tabs > 0 {
            self.out.resize(self.out.len() + tabs, b'\t');
        }
        // Copying a fixed number of spaces and cutting them short is faster than filling.
        let end = self.out.len() + spaces;
        self.out.extend_from_slice(&[b' '; 64]);
        self.out.resize(end, b' ');
        (self.at.column, self.at.line_indent) = (column, column);
        if let Some(was) = joins {
            self.comments.add(was, self.at.line, column, self.out);
        }
    }

    /// Takes in a piece that is about to be written after others, if it is a comment.
    fn note_trailing_comment(&mut self, index: usize) {
        let piece = self.pieces[index];
        // To Chez a `#;` after a word comments out an expression, so it must not be parted.
        let follows_hash = self.out.ends_with(b"#");
        if piece.kind == PieceKind::LineComment && piece.tie != Tie::Frozen && !follows_hash {
            // Not the cursor's column, in which a tab of indentation counts as one.
            let column = column_after(self.out);
            self.comments.add(self.source_column(index), self.at.line, column, self.out);
        }
    }

    /// Writes some pieces of one line, with the gaps between them as they are.
    fn copy(&mut self, start: usize, stop: usize) {
        let (text, pieces) = (self.text, self.pieces);
        let (first, last) = (&pieces[start], &pieces[stop - 1]);
        let (from, to) = (first.start as usize, last.end as usize);
        if self.next_tab <= from {
            self.next_tab = memchr::memchr(b'\t', &text[from..]).map_or(text.len(), |at| from + at);
        }
        let mut ruler = Ruler::new(text, self.next_tab < to, first, self.at.column);
        let mut index = start;
        while index < stop {
            self.at.column = ruler.start_of(&pieces[index]);
            index = self.lists.pass(index, stop, self.at);
        }
        if last.is_tall || last.kind == PieceKind::LineComment {
            self.at.column = ruler.start_of(last);
            self.out.extend_from_slice(&text[from..last.start as usize]);
            if stop - start > 1 {
                self.note_trailing_comment(stop - 1);
            }
            self.last_token(*last);
        } else {
            self.out.extend_from_slice(&text[from..to]);
            self.at.column = ruler.end_of(last);
        }
    }

    /// Writes a token that ends its line, or goes on to others.
    fn last_token(&mut self, piece: Piece) {
        let token = piece.text(self.text);
        if piece.kind == PieceKind::Block {
            for (number, line) in block_lines(token).enumerate() {
                let spaces = self.at.column.min(number * DEEPEST).min(DEEPEST);
                self.out.resize(self.out.len() + spaces, b' ');
                self.out.extend_from_slice(line);
            }
        } else {
            self.out.extend_from_slice(token);
        }
        if piece.is_tall {
            // Its other lines are not ours to count, and comments on them are not neighbours.
            (self.at.column, self.at.line) = (column_after(token), self.at.line + 2);
        }
    }
}
