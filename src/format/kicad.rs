//! The files that KiCad itself saves: boards, schematics and libraries.
//!
//! A board is one form of many megabytes, and its layout depends only on depth. So it needs no
//! tree, and is written a part at a time. A file as KiCad saved it never changes: no line is broken
//! for its length, and no last line end is added.

use std::ops::Range;

use super::FormatOptions;
use super::formatter::split_marks;
use super::protect::Frozen;
use super::style::DEEPEST;
use crate::Options;
use crate::language::habits::Nesting;
use crate::rewrite::{changed_lines_keep_tokens, spelling};
use crate::source::{column_after, find_line_end, first_line_end, last_line};
use crate::syntax::lossless::{self, TreeView};
use crate::syntax::scan::each_token;
use crate::syntax::tokens::lexeme::Lexeme;

/// A part ends at the first closing bracket after this many bytes.
const PART: usize = 32 << 10;
/// KiCad puts points on one line up to this column, and other items up to that. A tab counts as
/// one.
const POINTS_WIDTH: usize = 99;
const ITEMS_WIDTH: usize = 72;

/// Gives each part's range, and its new text unless that would not read as the same tokens.
pub(crate) struct Board<'a> {
    text: &'a [u8],
    /// What is left of the text, between any marks at its ends.
    rest: Range<usize>,
    has_begun: bool,
    reading: Options,
    frozen: Frozen,
    layout: Layout,
}

enum Layout {
    /// The file is all on one line, and gets the layout of KiCad 8 and 9.
    Dump(Dump),
    /// It has lines, which are only indented.
    Lines(Lines),
}

#[derive(Default)]
struct Dump {
    depth: usize,
    column: usize,
    latest: Option<Lexeme>,
    /// Whether the latest list is an `xy`, and whether it has had to go on to another line.
    is_point: bool,
    has_wrapped: bool,
}

struct Lines {
    /// The spaces of a step. With none, a step is a tab.
    spaces: Option<usize>,
    /// The indentation of the line at hand, and of the line of each open bracket.
    indent: usize,
    open: Vec<usize>,
    /// Whether the line at hand is as an older KiCad wrote it, which may have a blank at its end.
    is_kept: bool,
}

impl<'a> Board<'a> {
    /// Whether a text in this dialect can be a board.
    pub fn is_possible(options: &FormatOptions) -> bool {
        let other = options.reading.dialect.language().other_habits.as_ref();
        other.is_some_and(|other| other.habits.nesting == Nesting::Board)
    }

    /// `None` unless the text is one that KiCad saves, and has no error.
    pub fn of(text: &'a [u8], options: &FormatOptions) -> Option<Self> {
        let (reading, (before, body, _)) = (options.reading, split_marks(text));
        let dialect = Some(reading.dialect).filter(|_| Self::is_possible(options))?;
        let (mut depth, mut lists, mut forms, mut head) = (0_usize, 0, 0, None);
        let is_sound = body.len() < reading.max_size
            && each_token(body, 0, dialect, |lexeme, range| {
                forms += usize::from(depth == 0);
                match lexeme {
                    Lexeme::Open(..) => (depth, lists) = (depth + 1, lists + 1),
                    Lexeme::Close(_) => depth = depth.wrapping_sub(1),
                    Lexeme::Atom(_) if depth > 0 => head = head.take().or(Some(range)),
                    _ => return lexeme.is_trivia(),
                }
                depth <= reading.max_depth
            });
        let habits = dialect.forms(dialect.school(&body[head?])).habits;
        if !is_sound || depth > 0 || habits.nesting != Nesting::Board {
            return None;
        }
        let is_one_line = find_line_end(body.trim_ascii()).is_none();
        let layout = match is_one_line && forms == 1 && lists > 1 && options.lines.is_none() {
            true => Layout::Dump(Dump::default()),
            false => Layout::Lines(Lines {
                spaces: spaces(body),
                indent: 0,
                open: Vec::new(),
                is_kept: false,
            }),
        };
        let (rest, frozen) =
            (before.len()..before.len() + body.len(), Frozen::new(options.lines.clone()));
        Some(Self { text, rest, has_begun: false, reading, frozen, layout })
    }

    /// The end of the next part.
    fn part_end(&self) -> usize {
        let (Range { start, end }, mut found) = (self.rest.clone(), None);
        each_token(&self.text[start..end], 0, self.reading.dialect, |lexeme, range| {
            // A word that starts with `#` would be a comment at the start of a part.
            let may_end = range.end > PART
                && matches!(lexeme, Lexeme::Close(_))
                && !self.text[start + range.end..end].trim_ascii_start().starts_with(b"#");
            found = may_end.then_some(start + range.end);
            !may_end
        });
        found.unwrap_or(end)
    }

    fn write(&mut self, part: TreeView<'_>, out: &mut Vec<u8>) {
        let line_end = first_line_end(&self.text[..self.text.len().min(PART)]);
        let line_end = line_end.or(first_line_end(&self.text[self.text.len().saturating_sub(2)..]));
        for (index, leaf) in part.leaves.iter().enumerate() {
            let (gap, token) = (part.gap_before(index), part.token(index));
            let was_frozen = self.frozen.is_in_force();
            self.frozen.pass(gap);
            match &mut self.layout {
                Layout::Dump(dump) => {
                    let is_point = leaf.opens()
                        && part
                            .leaves
                            .get(index + 1)
                            .is_some_and(|_| part.token(index + 1) == b"xy");
                    dump.write(leaf.lexeme, token, is_point, line_end.unwrap_or(b"\n"), out);
                }
                Layout::Lines(lines) => {
                    let starts_line =
                        find_line_end(gap).is_some() || (index == 0 && !self.has_begun);
                    let is_frozen = self.frozen.is_in_force();
                    lines.write_gap(gap, leaf.lexeme, starts_line, [was_frozen, is_frozen], out);
                    out.extend(if is_frozen { token } else { spelling(leaf.lexeme, token) });
                }
            }
            if leaf.is_trivia() {
                self.frozen.take_comment(token);
            }
        }
        let gap = part.gap_before(part.leaves.len());
        match self.layout {
            Layout::Dump(_) if self.rest.is_empty() => out.extend(line_end.unwrap_or(b"\n")),
            _ if self.frozen.is_in_force() => out.extend(gap),
            _ => out.extend(line_ends(gap)),
        }
    }
}

impl Iterator for Board<'_> {
    type Item = (Range<usize>, Option<Vec<u8>>);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let (Range { start, end }, mut leaves) = (self.rest.start..self.part_end(), Vec::new());
        self.rest.start = end;
        lossless::parse(&self.text[start..end], 0, self.reading, &mut leaves);
        let part =
            TreeView { text: &self.text[start..end], leaves: &leaves, options: self.reading };
        let mut new = Vec::with_capacity(part.text.len());
        self.write(part, &mut new);
        let is_safe = changed_lines_keep_tokens(part, &new);
        let first = if std::mem::replace(&mut self.has_begun, true) { start } else { 0 };
        let last = if self.rest.is_empty() { self.text.len() } else { end };
        let whole = [&self.text[first..start], &new, &self.text[end..last]].concat();
        Some((first..last, is_safe.then_some(whole)))
    }
}

/// The spaces of a step, unless most of the first lines are indented by tabs.
fn spaces(text: &[u8]) -> Option<usize> {
    let starts = memchr::memchr2_iter(b'\n', b'\r', text).filter_map(|end| text.get(end + 1));
    let indented = starts.filter(|first| b" \t".contains(first)).take(500);
    let lead: isize = indented.map(|&first| if first == b'\t' { 1 } else { -1 }).sum();
    (lead <= 0).then_some(2)
}

fn line_ends(gap: &[u8]) -> impl Iterator<Item = &u8> {
    gap.iter().filter(|byte| matches!(byte, b'\n' | b'\r'))
}

impl Lines {
    /// `frozen` says whether the token before the gap is to stay as it is, and the one after it.
    fn write_gap(
        &mut self,
        gap: &[u8],
        next: Lexeme,
        starts_line: bool,
        frozen: [bool; 2],
        out: &mut Vec<u8>,
    ) {
        let (own, closes) = (last_line(gap), matches!(next, Lexeme::Close(_)));
        if !starts_line || frozen[1] {
            out.extend(gap);
            let own = if self.spaces.is_some() {
                column_after(own)
            } else {
                bytecount::count(own, b'\t')
            };
            self.indent = if starts_line { own } else { self.indent };
        } else {
            let step = if closes { 0 } else { self.spaces.unwrap_or(1) };
            // Before version 8 it indented by pairs of spaces, with no one rule for how many.
            let is_kept = self.spaces.is_some()
                && !own.is_empty()
                && own.len().is_multiple_of(2)
                && !own.contains(&b'\t');
            let by_depth = self.open.last().map_or(0, |outer| outer + step).min(DEEPEST);
            self.indent = if is_kept { own.len() } else { by_depth };
            if std::mem::replace(&mut self.is_kept, is_kept) || is_kept || frozen[0] {
                out.extend(&gap[..gap.len() - own.len()])
            } else {
                out.extend(line_ends(gap))
            }
            out.resize(out.len() + self.indent, if self.spaces.is_some() { b' ' } else { b'\t' });
        }
        match next {
            Lexeme::Open(..) => self.open.push(self.indent),
            Lexeme::Close(_) => drop(self.open.pop()),
            _ => {}
        }
    }
}

impl Dump {
    /// Each list goes on a line of its own, a tab further in.
    fn write(
        &mut self,
        lexeme: Lexeme,
        token: &[u8],
        is_point: bool,
        line_end: &[u8],
        out: &mut Vec<u8>,
    ) {
        let before = self.latest.replace(lexeme);
        let is_first = matches!(before, None | Some(Lexeme::Open(..)));
        let starts_line = match lexeme {
            Lexeme::Open(..) => {
                let follows_point = std::mem::replace(&mut self.is_point, is_point);
                before.is_some() && !(follows_point && is_point && self.column < POINTS_WIDTH)
            }
            Lexeme::Close(_) => {
                self.depth -= 1;
                std::mem::take(&mut self.has_wrapped) || matches!(before, Some(Lexeme::Close(_)))
            }
            _ => {
                // At the start of a line, a `#` would be a comment.
                let wraps =
                    !self.is_point && self.column >= ITEMS_WIDTH && !is_first && token[0] != b'#';
                self.has_wrapped |= wraps;
                wraps
            }
        };
        if starts_line {
            self.column = self.depth.min(DEEPEST);
            out.extend(line_end);
            out.resize(out.len() + self.column, b'\t');
        } else if !is_first && !matches!(lexeme, Lexeme::Close(_)) {
            out.push(b' ');
            self.column += 1;
        }
        out.extend(token);
        self.column += token.len();
        self.depth += usize::from(matches!(lexeme, Lexeme::Open(..)));
    }
}
