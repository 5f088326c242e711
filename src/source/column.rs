//! Columns as a screen shows them, which is how people indent: Chinese counts double, and there is
//! a tab stop at every eighth. A [`Position`](super::Position) counts characters instead.

use unicode_width::UnicodeWidthStr;

use super::find_line_end;

/// [`column_at`] looks no further back than this, so that a huge line costs no more than a long
/// one.
const REACH: usize = 1000;

pub(crate) const TAB_WIDTH: usize = 8;

/// The column after some text of one line that starts at `column`.
#[inline]
pub(crate) fn advance(column: usize, text: &[u8]) -> usize {
    let width = |text: &[u8]| {
        if text.is_ascii() { text.len() } else { String::from_utf8_lossy(text).width() }
    };
    let mut parts = text.split(|&byte| byte == b'\t');
    let first = column + parts.next().map_or(0, width);
    parts.fold(first, |column, part| column / TAB_WIDTH * TAB_WIDTH + TAB_WIDTH + width(part))
}

/// Whether some white space has a line end. Most has it first, or is one space.
#[inline]
pub(crate) fn breaks_line(gap: &[u8]) -> bool {
    gap.iter().any(|byte| matches!(byte, b'\n' | b'\r'))
}

/// Whether some white space has two line ends or more.
pub(crate) fn has_blank_line(gap: &[u8]) -> bool {
    bytecount::count(gap, b'\n').max(bytecount::count(gap, b'\r')) > 1
}

/// What follows a text's last line end.
pub(crate) fn last_line(text: &[u8]) -> &[u8] {
    &text[memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1)..]
}

/// The column at which a text ends.
pub(crate) fn column_after(text: &[u8]) -> usize {
    advance(0, last_line(text))
}

/// The part of a line that is before an offset, or in a huge line the last of it.
pub(crate) fn line_before(text: &[u8], offset: usize) -> &[u8] {
    last_line(&text[offset.saturating_sub(REACH)..offset])
}

/// The column of an offset.
pub(crate) fn column_at(text: &[u8], offset: usize) -> usize {
    advance(0, line_before(text, offset))
}

/// The same, unless the line is huge.
pub(crate) fn exact_column(text: &[u8], offset: usize) -> Option<usize> {
    let line = line_before(text, offset);
    (line.len() < REACH).then(|| advance(0, line))
}

/// The indentation of an offset's line, unless the line is huge.
pub(crate) fn exact_indentation(text: &[u8], offset: usize) -> Option<usize> {
    let line = line_before(text, offset);
    let blanks = line.len() - line.trim_ascii_start().len();
    (line.len() < REACH).then(|| advance(0, &line[..blanks]))
}

/// The line end that a text uses, going by its first.
pub(crate) fn first_line_end(text: &[u8]) -> Option<&'static [u8]> {
    Some(match &text[find_line_end(text)?..] {
        [b'\r', b'\n', ..] => b"\r\n",
        [b'\r', ..] => b"\r",
        _ => b"\n",
    })
}
