//! Writes the pieces out, a line at a time.

use super::breaks::Line;
use super::comments::Column;
use super::indent::{Cursor, DEEPEST, Indenter};
use super::pieces::{Gap, Piece, Sort, TOP, gap_before};
use super::rule::{Nesting, Tabs};
use super::ruler::Ruler;
use super::rules::Rules;
use crate::source::{advance, column_after};
use crate::syntax::tokens::languages::block_lines;

/// A comment of one `;` this far in was put in the margin on purpose.
const MARGIN: usize = 32;

/// The start of a line at top level after a blank one. What follows owes nothing to what is before.
pub(super) struct Paragraph {
    pub piece: usize,
    /// Its offset in the text that was given, and in the output.
    pub source: usize,
    pub output: usize,
}

struct Writer<'a> {
    indenter: Indenter<'a>,
    width: usize,
    line_end: &'a [u8],
    /// For a break in the author's line that is at hand.
    next_line_end: &'a [u8],
    out: &'a mut Vec<u8>,
    at: Cursor,
    comments: Column,
    /// The lists that the line at hand has chosen to have an item a line.
    broken: Vec<u32>,
    is_top_broken: bool,
    follows_long_form: bool,
    /// The first piece, from the one at hand on, that is no comment.
    next_code: usize,
    /// No tab lies between the start of the line at hand and this offset.
    next_tab: usize,
    paragraphs: Vec<Paragraph>,
}

pub(super) fn write(
    text: &[u8],
    pieces: &[Piece],
    [rules, square_rules]: [&Rules; 2],
    width: usize,
    line_end: &[u8],
    out: &mut Vec<u8>,
) -> Vec<Paragraph> {
    let indenter = Indenter { text, pieces, rules, lists: Vec::new() };
    let mut writer = Writer {
        indenter,
        width,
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
        paragraphs: Vec::new(),
    };
    let mut start = 0;
    while start < pieces.len() {
        // The author's line, or its part up to a token that spans lines.
        let len =
            pieces[start..].windows(2).position(|pair| pair[0].is_tall || pair[1].starts_line);
        let end = len.map_or(pieces.len(), |len| start + len + 1);
        if writer.indenter.lists.is_empty() && !std::ptr::eq(rules, square_rules) {
            let last =
                pieces[start..end].iter().map(|piece| piece.last as usize).max().unwrap_or(start);
            let is_square = |piece: &Piece| piece.opens() && text[piece.start as usize] == b'[';
            let form = &text[pieces[start].start as usize..pieces[last].end as usize];
            let has_squares =
                memchr::memchr(b'[', form).is_some() && pieces[start..=last].iter().any(is_square);
            writer.indenter.rules = if has_squares { square_rules } else { rules };
        }
        writer.authors_line(start, end);
        start = end;
    }
    let end = pieces.last().map_or(0, |last| last.end as usize);
    if pieces.last().is_some_and(|last| last.gap == Gap::Frozen) {
        writer.out.extend_from_slice(&text[end..]);
    } else if !writer.line_ends(&text[end..]) && !pieces.is_empty() {
        writer.out.extend_from_slice(writer.next_line_end);
    }
    writer.comments.align(writer.out);
    writer.paragraphs
}

/// The spaces and tabs that end a gap.
fn indentation_of(gap: &[u8]) -> &[u8] {
    &gap[gap.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map_or(0, |end| end + 1)..]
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

    fn authors_line(&mut self, mut start: usize, end: usize) {
        let (text, pieces) = (self.indenter.text, self.indenter.pieces);
        let (gap, is_plain) = (gap_before(text, pieces, start), pieces[start].follows_plain_break);
        if pieces[start].starts_line && pieces[start].gap == Gap::Frozen {
            self.out.extend_from_slice(gap);
            let column = pieces[start].indent.into();
            let tabs = gap.iter().rev().take_while(|&&byte| byte == b'\t').count();
            let column = if self.indenter.rules.nesting == Nesting::Tabs { tabs } else { column };
            self.at = Cursor { column, line: self.at.line + 1, line_indent: column, shift: 0 };
        } else if pieces[start].starts_line {
            if start > 0 && pieces[start - 1].gap == Gap::Frozen {
                self.out.extend_from_slice(&gap[..gap.len() - indentation_of(gap).len()]);
                self.at.line += 1;
            } else {
                if is_plain {
                    self.out.push(b'\n');
                    self.at.line += 1;
                } else {
                    self.line_ends(gap);
                    self.note_paragraph(start, gap);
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
            let stop = self.indenter.shorten(line, self.width, &mut self.broken);
            is_any_broken |= !self.broken.is_empty();
            self.copy(start, stop);
            for open in self.broken.drain(..) {
                self.is_top_broken |= open == TOP;
                let lists = &mut self.indenter.lists;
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

    fn note_paragraph(&mut self, index: usize, gap: &[u8]) {
        let piece = &self.indenter.pieces[index];
        if index > 0
            && piece.parent == TOP
            && matches!(piece.sort, Sort::List | Sort::LineComment)
            && gap.iter().filter(|&&byte| byte == b'\n').count() > 1
        {
            self.comments.align(self.out);
            let source = piece.start as usize - indentation_of(gap).len();
            self.paragraphs.push(Paragraph { piece: index, source, output: self.out.len() });
        }
    }

    /// Puts a blank line before and after a top-level form that is one line, and has to be broken.
    fn part_long_forms(&mut self, start: usize, end: usize) {
        let Indenter { text, pieces, rules, .. } = self.indenter;
        if !self.indenter.lists.is_empty() || rules.nesting != Nesting::Lisp {
            return;
        }
        let (first, last) = (pieces[start], pieces[(pieces[start].last as usize).min(end - 1)]);
        let is_long = first.has_lists
            && first.gap == Gap::Free
            && (first.last as usize) < end
            && (last.right - first.left) as usize > self.width;
        let follows_form = start > 0 && pieces[start - 1].sort == Sort::Close;
        let line_ends = || {
            let gap = gap_before(text, pieces, start).iter().copied();
            gap.filter(|byte| matches!(byte, b'\n' | b'\r')).collect::<Vec<_>>()
        };
        if (std::mem::replace(&mut self.follows_long_form, is_long) || is_long)
            && follows_form
            && let only @ (b"\n" | b"\r" | b"\r\n") = &line_ends()[..]
        {
            self.out.extend_from_slice(only);
            self.at.line += 1;
        }
    }

    /// The next piece that starts a line because its list has an item a line.
    fn next_forced(&self, start: usize, end: usize) -> usize {
        let (pieces, mut lists) =
            (self.indenter.pieces, self.indenter.lists.iter().rev().peekable());
        let mut index = start;
        while index < end {
            let is_broken =
                lists.peek().map_or(self.is_top_broken, |list| list.broken_until == end);
            if pieces[index].sort == Sort::Close {
                lists.next();
            } else if is_broken && index > start && self.indenter.may_start_line(index) {
                return index;
            } else if !is_broken
                && pieces[index].right as usize > pieces[start].left as usize + 2 * self.width
                && let Some(list) = lists.peek()
            {
                // What fills its lines is not walked again for each of them.
                index = list.close;
                continue;
            }
            index = pieces[index].last as usize + 1;
        }
        end
    }

    /// The column of a piece in the text that was given.
    fn source_column(&self, index: usize) -> usize {
        match self.indenter.pieces[index] {
            Piece { starts_line: true, indent, .. } => indent.into(),
            Piece { start, .. } => column_after(&self.indenter.text[..start as usize]),
        }
    }

    fn indent(&mut self, index: usize) {
        let (text, pieces) = (self.indenter.text, self.indenter.pieces);
        let piece = pieces[index];
        self.next_code = self.next_code.max(index);
        while pieces.get(self.next_code).is_some_and(|piece| piece.is_comment()) {
            self.next_code += 1;
        }
        // A comment before a closing bracket is still inside the list.
        let is_last = piece.is_comment()
            && pieces.get(self.next_code).is_some_and(|next| next.sort == Sort::Close);
        let as_code =
            self.indenter.indentation(if is_last { pieces.len() } else { self.next_code });
        let has_tabs = self.indenter.rules.nesting == Nesting::Tabs;
        let mut joins = None;
        let column = match piece.sort {
            Sort::Page => 0,
            Sort::BlockComment if piece.is_tall && !has_tabs => self.source_column(index),
            Sort::LineComment if !has_tabs => {
                let (was, comment) = (self.source_column(index), piece.text(text));
                match self.comments.above(self.at.line) {
                    Some((above, now)) if above == was => {
                        joins = Some(was);
                        now
                    }
                    _ if comment.starts_with(b";;;") && was == 0 => 0,
                    _ if !comment.starts_with(b";;") && was >= MARGIN => was.max(as_code),
                    _ => as_code,
                }
            }
            _ => as_code,
        };
        let gap = gap_before(text, pieces, index);
        let (tabs, spaces) = match self.indenter.rules.tabs {
            _ if has_tabs => (column, 0),
            Tabs::Of(width) => (column / width, column % width),
            // A line that is in its column already may keep its tabs.
            Tabs::AsWritten
                if piece.starts_line
                    && usize::from(piece.indent) == column
                    && column >= 8
                    && !piece.follows_plain_break
                    && indentation_of(gap).starts_with(b"\t") =>
            {
                (column / 8, column % 8)
            }
            _ => (0, column),
        };
        if tabs > 0 {
            self.out.resize(self.out.len() + tabs, b'\t');
        }
        // A block of one size takes no call to write.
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
        let piece = self.indenter.pieces[index];
        // To Chez a `#;` after a word comments out an expression, so it must not be parted.
        let follows_hash = self.out.ends_with(b"#");
        if piece.sort == Sort::LineComment && piece.gap != Gap::Frozen && !follows_hash {
            // Not the cursor's column, in which a tab of indentation counts as one.
            let column = column_after(self.out);
            self.comments.add(self.source_column(index), self.at.line, column, self.out);
        }
    }

    /// Writes some pieces of one line, with the gaps between them as they are.
    fn copy(&mut self, start: usize, stop: usize) {
        let (text, pieces) = (self.indenter.text, self.indenter.pieces);
        let (first, last) = (&pieces[start], &pieces[stop - 1]);
        let (from, to) = (first.start as usize, last.end as usize);
        if self.next_tab <= from {
            self.next_tab = memchr::memchr(b'\t', &text[from..]).map_or(text.len(), |at| from + at);
        }
        let mut ruler = Ruler::new(text, self.next_tab < to, first, self.at.column);
        let mut index = start;
        while index < stop {
            self.at.column = ruler.start_of(&pieces[index]);
            index = self.indenter.pass(index, stop, self.at);
        }
        if last.is_tall || last.sort == Sort::LineComment {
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
        let token = piece.text(self.indenter.text);
        if piece.sort == Sort::Block {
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
