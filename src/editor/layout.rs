//! Formatting a text that is being edited, and may be broken.

use std::ops::{Range, RangeInclusive};

use crate::source::{TAB_WIDTH, column_at, white_space_edits};
use crate::syntax::lossless::{Leaf, TOP};
use crate::syntax::tokens::lexeme::{Bracket, Lexeme};
use crate::{Edit, ErrorKind, FormatOptions, Span, SyntaxTree};

/// The smallest edits that format a text's sound forms, or only what they have in a range.
pub(crate) fn format(tree: &SyntaxTree, options: &FormatOptions, range: Option<Span>) -> Vec<Edit> {
    let (text, mut edits) = (tree.text(), Vec::new());
    for part in sound_parts(tree) {
        let mut options = options.clone();
        if let Some(range) = range {
            let Some(lines) = lines_of(text, part.clone(), range) else { continue };
            options.lines = Some(lines);
        }
        let Ok(new) = crate::format(&text[part.clone()], &options) else { continue };
        let shift = |edit: Edit| {
            Edit::new(
                Span { start: edit.span.start + part.start, end: edit.span.end + part.start },
                edit.text,
            )
        };
        edits.extend(
            white_space_edits(text[part.clone()].as_bytes(), new.as_bytes()).into_iter().map(shift),
        );
    }
    edits
}

/// The lines of a part that a range touches, counted from 1. It touches no line that it ends
/// before.
fn lines_of(text: &str, part: Range<usize>, range: Span) -> Option<RangeInclusive<usize>> {
    let last = range.end.saturating_sub(1).max(range.start);
    let line = |offset: usize| {
        let before = &text.as_bytes()[part.start..offset.clamp(part.start, part.end)];
        let ends = memchr::memchr2_iter(b'\n', b'\r', before);
        1 + ends.filter(|&at| !text[part.start + at..].starts_with("\r\n")).count()
    };
    (range.start < part.end && last >= part.start).then(|| line(range.start)..=line(last))
}

/// The stretches of forms with no error. Each starts and ends at a list at the margin, so that the
/// loose ends of a broken form keep the indentation that shows how to repair it.
fn sound_parts(tree: &SyntaxTree) -> Vec<Range<usize>> {
    let (text, mut parts) = (tree.text(), Vec::<Range<usize>>::new());
    // After an open string we cannot tell strings from code, nor in a conflict one side from the
    // other.
    let stops_layout = |error: &crate::Error| {
        matches!(error.kind(), ErrorKind::NoClosingQuote | ErrorKind::MergeConflict)
            || error.repair().is_some_and(|(_, edits)| edits.iter().any(|edit| edit.text == "\""))
    };
    if tree.root().has_error() && tree.errors().iter().any(stops_layout) {
        return parts;
    }
    let starts_form = |leaf: &Leaf| {
        leaf.parent == TOP
            && leaf.is_parent()
            && text[..leaf.start as usize].ends_with(['\n', '\r'])
    };
    let (mut forms, mut start) = (tree.leaves.chunk_by(|_, next| !starts_form(next)).peekable(), 0);
    while let Some(form) = forms.next() {
        let end = forms.peek().map_or(text.len(), |next| next[0].start as usize);
        match parts.last_mut() {
            _ if form.iter().any(|leaf| leaf.is_error) => {}
            Some(last) if last.end == start => last.end = end,
            _ => parts.push(start..end),
        }
        start = end;
    }
    parts
}

/// The edit that indents the line that starts at an offset, going by the text before it alone.
pub(crate) fn indent_line(text: &str, start: usize, options: &FormatOptions) -> Option<Edit> {
    /// No list that opens further back than this is formatted to find the answer.
    const REACH: usize = 64 << 10;
    let rest = text[start..].trim_start_matches([' ', '\t']);
    let span = Span { start, end: text.len() - rest.len() };
    let before = SyntaxTree::parse(&text[..start], options.reading.dialect);
    if before.leaves.iter().rev().take(1000).any(|leaf| leaf.lexeme == Lexeme::Bad) {
        return None;
    }
    let last = before.leaves.iter().rposition(|leaf| !leaf.is_trivia()).unwrap_or(0);
    let around = std::iter::successors(before.leaves.get(last), |leaf| {
        before.leaves.get(leaf.parent as usize)
    });
    let mut open: Vec<_> = around.filter(|leaf| leaf.opens() && leaf.is_error).collect();
    open.truncate(open.partition_point(|leaf| leaf.start as usize + REACH > start).max(1));

    let indent = match open.first().zip(open.last()) {
        Some((inner, outer)) => {
            // We finish the form with an item like the line's first, and see where that goes.
            let word = rest.split(|c: char| !c.is_alphanumeric() && !"#:&-".contains(c)).next();
            let item = match word
                .filter(|word| !word.is_empty() && !word.starts_with('#') || word.starts_with("#:"))
            {
                None if rest.starts_with([')', ']', '}']) => "",
                word => word.unwrap_or("(x)"),
            };
            let closers = open.iter().map(|leaf| match leaf.lexeme {
                Lexeme::Open(_, Bracket::Square) => ']',
                Lexeme::Open(_, Bracket::Curly) => '}',
                _ => ')',
            });
            let form =
                [&text[outer.start as usize..start], item, &closers.collect::<String>()].concat();
            let formatted =
                crate::format(&form, &options.clone().width(usize::MAX).strict(false)).ok()?;
            // Its list may stand elsewhere than the formatter would put it.
            let ink = |text: &str| text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
            let mut inked =
                formatted.bytes().enumerate().filter(|(_, byte)| !byte.is_ascii_whitespace());
            let (moved, _) = inked.nth(ink(&text[outer.start as usize..inner.start as usize]))?;
            let (new, _) = formatted
                .bytes()
                .enumerate()
                .filter(|(_, byte)| !byte.is_ascii_whitespace())
                .nth(ink(&text[outer.start as usize..start]))?;
            let column = |text: &str, at: usize| column_at(text.as_bytes(), at);
            let column = (column(&formatted, new) + column(text, inner.start as usize))
                .saturating_sub(column(&formatted, moved));
            let has_tabs = formatted[..new].trim_end_matches(' ').ends_with('\t');
            let tabs = if has_tabs { column / TAB_WIDTH } else { 0 };
            "\t".repeat(tabs) + &" ".repeat(column - TAB_WIDTH * tabs)
        }
        None => String::new(),
    };
    (text[span.range()] != indent).then(|| Edit::new(span, indent))
}
