//! Joins tokens into a text, and records what each is intended to be.

use super::alignment::{Alignment, Written};
use crate::rewrite::check::spelling;
use crate::rewrite::draft::{ChangeIndex, Draft, Intended};
use crate::rewrite::gap::Gap;
use crate::rewrite::touching::{Neighbour, Pair};
use crate::rewrite::{Lines, NewGap, Reason};
use crate::source::{
    Copied, TAB_WIDTH, advance, breaks_line, column_after, column_at, first_line_end, last_line,
    line_before,
};
use crate::syntax::lossless::TreeView;
use crate::syntax::tokens::lexeme::{Lexeme, Prefix};

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    lexeme: Lexeme,
    text: &'a [u8],
    /// Its index, if it is a leaf of the source.
    leaf: Option<usize>,
}

impl<'a> Token<'a> {
    pub fn new(lexeme: Lexeme, text: &'a [u8]) -> Self {
        Self { lexeme, text: spelling(lexeme, text), leaf: None }
    }

    pub fn of(source: TreeView<'a>, index: usize) -> Self {
        Self { leaf: Some(index), ..Self::new(source.leaves[index].lexeme, source.token(index)) }
    }
}

pub(super) struct Output<'a> {
    source: TreeView<'a>,
    draft: Draft,
    gap: Gap,
    line_end: &'static [u8],
    /// The source's index for the latest token, if it has one.
    latest_leaf: Option<usize>,
    alignment: Alignment<'a>,
    lines: Lines,
    prefixes: u32,
    /// If the latest token is a tag of the source, the lexeme of what it was written for.
    tagged: Option<Lexeme>,
    /// Whether an item has been removed since the latest one, and no comma has gone with it.
    pub has_lost_item: bool,
    /// The change that answers for the next token.
    pub blame: ChangeIndex,
    /// The source's comments that wait for the end of the line.
    pub remarks: Vec<usize>,
}

impl<'a> Output<'a> {
    /// Starts before a leaf's gap, with the rest of that line written so that columns are right.
    pub fn new(source: TreeView<'a>, first: usize, lines: Lines) -> Self {
        let start = source.span(first..first).start;
        let text = line_before(source.text, start).to_vec();
        Self {
            source,
            draft: Draft { boundaries: vec![(start, text.len())], text, ..Draft::default() },
            gap: Gap::default(),
            line_end: first_line_end(&source.text[..source.text.len().min(1 << 16)])
                .unwrap_or(b"\n"),
            latest_leaf: None,
            alignment: Alignment::new(source),
            lines,
            prefixes: 0,
            tagged: None,
            has_lost_item: false,
            blame: ChangeIndex::MAX,
            remarks: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.draft.text.len()
    }

    /// How many tokens have been written.
    pub fn count(&self) -> usize {
        self.draft.tokens.len()
    }

    pub fn start_edit(&mut self, leaf: usize) {
        self.end_edit(self.source.span(leaf..leaf).start);
    }

    pub fn end_edit(&mut self, source_offset: usize) {
        self.draft.boundaries.push((source_offset, self.len()));
    }

    pub fn end_prefix(&mut self) {
        self.prefixes = self.prefixes.saturating_sub(1);
    }

    fn propose(&mut self, gap: &[u8]) {
        self.gap.add(gap, self.draft.text.is_empty());
    }

    pub fn apart(&mut self) {
        self.propose(b"");
        self.propose(b" ");
    }

    pub fn source_gap(&mut self, leaf: usize) {
        let gap = self.source.gap_before(leaf);
        self.gap.places.push(leaf);
        let follows = self.lines == Lines::Follow && breaks_line(gap);
        let moved = if follows { self.alignment.start_line(leaf, &self.draft.text) } else { None };
        let Some(column) = moved else { return self.propose(gap) };
        let (line_ends, old) = gap.split_at(gap.len() - last_line(gap).len());
        let tabs = if old.starts_with(b"\t") { column / TAB_WIDTH } else { 0 };
        self.propose(&[line_ends, &blanks(tabs, column)].concat());
    }

    /// A gap with the file's line ends, whose last line is indented from an earlier token.
    pub fn new_gap(&mut self, gap: NewGap<'_>, from_token: usize) {
        let lines = bytecount::count(gap.text, b'\n').max(bytecount::count(gap.text, b'\r'));
        if lines == 0 {
            return self.propose(gap.text);
        }
        self.propose(
            &[self.line_end.repeat(lines), self.new_indentation(gap, from_token)].concat(),
        );
    }

    /// Has a line of the source indented as it would be after a new gap.
    pub fn indent_line(&mut self, leaf: usize, gap: NewGap<'_>, from_token: usize) {
        self.alignment.move_line(leaf, advance(0, &self.new_indentation(gap, from_token)));
    }

    fn new_indentation(&self, gap: NewGap<'_>, from_token: usize) -> Vec<u8> {
        if let Some((bracket, columns)) = self.alignment.bracket().zip(gap.past_bracket) {
            return [self.indentation_to(bracket), b" ".repeat(columns)].concat();
        }
        let from = self.draft.tokens.get(from_token).map(|token| token.start as usize);
        let margin = from.map(|from| self.indentation_to(from)).unwrap_or_default();
        [&margin, last_line(gap.text)].concat()
    }

    /// The white space that reaches the column of an offset, with the tabs that its line has.
    fn indentation_to(&self, offset: usize) -> Vec<u8> {
        let line = line_before(&self.draft.text, offset);
        let tabs = line.iter().take_while(|&&byte| byte == b'\t').count();
        blanks(tabs, advance(0, line))
    }

    fn latest(&self) -> Option<Lexeme> {
        self.draft.tokens.last().map(|token| token.lexeme)
    }

    /// The column at which a token would start, with the gap as it is proposed.
    fn next_column(&self, next: Lexeme) -> usize {
        match self.gap.between(self.latest(), Some(next)) {
            gap if breaks_line(gap) => column_after(gap),
            gap => advance(column_at(&self.draft.text, self.len()), gap),
        }
    }

    pub fn line_of_its_own(&mut self, comment: Token<'_>) {
        let may_stay = matches!(self.latest(), None | Some(Lexeme::Open(..)));
        if !self.gap.has_line_end() && !may_stay {
            let line = [self.line_end, &b" ".repeat(self.next_column(comment.lexeme))].concat();
            self.propose(&line);
        }
        // The item under the comment stands in the same place.
        let places = self.gap.places.clone();
        self.token(comment);
        self.gap.places = places;
        self.new_gap(NewGap::of(b"\n"), self.count() - 1);
    }

    fn is_comma(&self, leaf: Option<usize>) -> bool {
        leaf.is_some_and(|leaf| self.source.is_comma(leaf))
    }

    pub fn token(&mut self, token: Token<'_>) {
        // A removed item takes the comma after it. It takes the one before it if it is the last of
        // its list, or if the commas start the lines.
        let closes = matches!(token.lexeme, Lexeme::Close(_));
        if self.has_lost_item {
            let is_comma = self.is_comma(token.leaf);
            let leads_line = is_comma && token.leaf.is_some_and(|it| self.source.starts_line(it));
            if (closes || leads_line) && self.is_comma(self.latest_leaf) {
                self.draft.take_back_token();
                self.latest_leaf = None;
                self.has_lost_item = false;
            } else if is_comma {
                self.has_lost_item = false;
                return;
            }
        }
        self.has_lost_item &= token.lexeme.is_trivia();
        if !self.remarks.is_empty() && (!closes || self.gap.has_line_end()) {
            self.write_remarks();
        }
        if !token.lexeme.is_trivia()
            && self.tagged.take().is_some_and(|wanted| wanted != token.lexeme)
        {
            self.draft.faults.push((self.blame, Reason::Tag));
        }
        let gap_start = self.len();
        let is_as_in_source = self.write_gap(token);
        let start = self.len();
        let written = Written {
            lexeme: token.lexeme,
            offset: start,
            leaf: token.leaf,
            places: &self.gap.places,
            starts_line: breaks_line(&self.draft.text[gap_start..]),
            is_as_in_source,
            prefixes: self.prefixes,
        };
        self.draft.text.extend(token.text);
        self.alignment.take(&written, &self.draft.text);
        self.gap.clear();
        let leaf = token.leaf.map(|index| self.source.leaves[index]);
        self.draft.tokens.push(Intended {
            start: start as u32,
            end: self.len() as u32,
            prefixes: self.prefixes,
            change: self.blame,
            lexeme: token.lexeme,
            was_error: leaf.is_some_and(|leaf| leaf.is_error),
        });
        self.prefixes += u32::from(token.lexeme.is_prefix());
        if let (Lexeme::Prefix(Prefix::Tag), Some(tag)) = (token.lexeme, token.leaf) {
            let tagged = self.source.each(self.source.inside(tag)).next();
            self.tagged = tagged.map(|tagged| self.source.leaves[tagged].lexeme);
        }
        if let Some(leaf) = leaf {
            // A comment gets its blanks back, so that an unchanged line stays as it was.
            self.draft.text.extend(&self.source.text[leaf.range()][token.text.len()..]);
            self.note_copy(Copied {
                from: leaf.start as usize,
                to: start,
                len: self.len() - start,
            });
        }
        self.latest_leaf = token.leaf;
    }

    fn note_copy(&mut self, copy: Copied) {
        let Draft { text, copied, .. } = &mut self.draft;
        let goes_on = |last: &&mut Copied| {
            self.source.text.get(last.from + last.len..copy.from)
                == Some(&text[last.to + last.len..copy.to])
        };
        match copied.last_mut().filter(goes_on) {
            Some(last) => last.len = copy.to + copy.len - last.to,
            None => copied.push(copy),
        }
    }

    fn write_remarks(&mut self) {
        let gap = std::mem::take(&mut self.gap);
        for index in std::mem::take(&mut self.remarks) {
            self.source_gap(index);
            self.token(Token::of(self.source, index));
        }
        self.gap = gap;
    }

    /// Writes the proposed gap, or else the least that keeps a token apart from the one before.
    /// Says whether that is the gap that the two have in the source.
    fn write_gap(&mut self, next: Token<'_>) -> bool {
        let proposed = self.gap.between(self.latest(), Some(next.lexeme));
        let is_as_in_source = next.leaf.is_some_and(|leaf| {
            self.latest_leaf == leaf.checked_sub(1) && proposed == self.source.gap_before(leaf)
        });
        let other = self.draft.tokens.last().filter(|_| !is_as_in_source).and_then(|&latest| {
            let text = &self.draft.text;
            let pair = Pair {
                first: Neighbour { lexeme: latest.lexeme, text: &text[latest.range()] },
                first_starts_line: line_before(text, latest.start as usize).trim_ascii().is_empty(),
                second: Neighbour { lexeme: next.lexeme, text: next.text },
                dialect: self.source.options.dialect,
            };
            if pair.is_parted_by(proposed) {
                return None;
            }
            let inside = self
                .alignment
                .bracket()
                .map(|open| [self.indentation_to(open), vec![b' ']].concat());
            let own = self.gap.has_line_end().then(|| last_line(self.gap.text()).to_vec());
            let line = [self.line_end, &own.or(inside).unwrap_or_default()].concat();
            // Only a blank line parts two of dune's block strings.
            let blank_line = [self.line_end, &line].concat();
            [vec![b' '], line, blank_line].into_iter().find(|gap| pair.is_parted_by(gap))
        });
        let gap = other.as_deref().unwrap_or(proposed);
        self.draft.add_gap(gap, is_as_in_source);
        is_as_in_source
    }

    /// Ends before a leaf, or past the last one at the end of the text.
    pub fn finish(mut self, end: usize) -> Draft {
        self.write_remarks();
        self.draft.last_change = self.blame;
        let next = self.source.leaves.get(end);
        let gap = self.gap.between(self.latest(), next.map(|leaf| leaf.lexeme));
        let is_as_in_source = self.latest_leaf == end.checked_sub(1);
        self.draft.add_gap(gap, is_as_in_source);
        self.end_edit(next.map_or(self.source.text.len(), |leaf| leaf.start as usize));
        self.draft
    }
}

/// Some tabs, and then the spaces that reach a column.
fn blanks(tabs: usize, column: usize) -> Vec<u8> {
    [b"\t".repeat(tabs), b" ".repeat(column - TAB_WIDTH * tabs)].concat()
}
