//! A region as the search sees it: a list of steps.

use std::ops::Range;

use super::Region;
use super::chunks::Chunk;
use crate::Options;
use crate::language::shape::ItemKind;
use crate::layout::Conventions;
use crate::source::{advance, column_at, find_line_end, last_line};
use crate::syntax::lossless::{self, Leaf, TreeView};
use crate::syntax::tokens::lexeme::{Atom, Bracket, Group, Lexeme};

/// In a chunk with more tokens than this, the lists that look tidy are taken to be sound.
const LARGE_CHUNK: usize = 5000;
/// Of many sound lists in a row, only this many are steps. More would tell us nothing.
const SOUND_IN_A_ROW: usize = 4;
/// These two hold the memory of an outline, and of the search over it, to about 500 MB.
const MOST_TOKENS_IN_CHUNK: usize = 12_000_000;
const MOST_STEPS: usize = 2_000_000;

pub(super) enum Step {
    /// An atom, a prefix or an opening bracket.
    Token(Token),
    /// A whole list, or several, that are not looked into. The token is its first.
    Sound(Token, usize),
    Closers(Closers),
}

impl Step {
    pub fn token(&self) -> Option<Token> {
        match *self {
            Self::Token(token) | Self::Sound(token, _) => Some(token),
            Self::Closers(_) => None,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub leaf: Leaf,
    pub kind: ItemKind,
    pub column: usize,
    /// A number for its line, and that line's indentation.
    pub line: usize,
    pub line_indent: usize,
    pub starts_line: bool,
    /// The lexeme of the token before it.
    pub before: Option<Lexeme>,
}

impl Token {
    /// A bracket that is inserted before this token, and the token as it then stands.
    pub fn after_opener(self, group: Group, bracket: Bracket) -> [Self; 2] {
        let leaf =
            Leaf { lexeme: Lexeme::Open(group, bracket), end: self.leaf.start + 1, ..self.leaf };
        let kind = if group == Group::List { ItemKind::List } else { ItemKind::Vector };
        [
            Self { leaf, kind, ..self },
            Self { starts_line: false, before: Some(leaf.lexeme), ..self },
        ]
    }
}

/// Closing brackets with nothing between them. After any other token there is a run of none.
pub(super) struct Closers {
    pub written: Vec<Leaf>,
    /// The end of the token before them.
    pub after: usize,
    /// Their column, if they start a line.
    pub column: Option<usize>,
    pub ends_line: bool,
    pub is_in_unindented_code: bool,
}

impl Closers {
    pub fn follows_space(&self) -> bool {
        let is_apart = |first: &Leaf| first.start as usize > self.after;
        self.column.is_none() && self.written.first().is_some_and(is_apart)
    }
}

pub(super) fn tokens_after(steps: &[Step], step: usize) -> impl Iterator<Item = Token> {
    steps[step + 1..].iter().filter_map(Step::token)
}

/// Whether another opening bracket comes straight after that of a step.
pub(super) fn is_doubled_opener(steps: &[Step], step: usize) -> bool {
    tokens_after(steps, step).next().is_some_and(|next| next.leaf.opens())
}

pub(super) fn bracket(leaf: Leaf) -> Bracket {
    match leaf.lexeme {
        Lexeme::Open(_, bracket) | Lexeme::Close(bracket) => bracket,
        _ => Bracket::Round,
    }
}

/// `None` if the region is too large to repair.
pub(super) fn outline(
    region: Region<'_>,
    chunks: &[Chunk],
    conventions: &Conventions,
) -> Option<Vec<Step>> {
    let text = region.text;
    let largest = chunks.iter().filter(|chunk| !chunk.is_sound).map(|chunk| chunk.tokens).max();
    if largest > Some(MOST_TOKENS_IN_CHUNK) || text.len() >= u32::MAX as usize {
        return None;
    }
    let options = Options::new().dialect(region.dialect);
    let mut leaves = Vec::new();
    leaves.try_reserve_exact(largest.unwrap_or(0)).ok()?;
    let mut outliner = Outliner {
        text,
        conventions,
        steps: Vec::new(),
        latest: None,
        end: region.start,
        sound_in_a_row: 0,
        is_in_unindented_code: false,
    };
    for chunk in chunks {
        outliner.is_in_unindented_code = chunk.is_unindented_code;
        let Range { start, end } = chunk.range;
        if chunk.is_sound {
            let lexeme = Lexeme::Open(Group::List, Bracket::Round);
            let (start, end) = (start as u32, end);
            outliner.sound(
                Leaf { start, end: start + 1, parent: 0, last: 0, lexeme, is_error: false },
                end,
            );
        } else {
            lossless::parse(&text[..end], start, options, &mut leaves);
            outliner.chunk(TreeView { text, leaves: &leaves, options })?;
        }
    }
    Some(outliner.steps)
}

struct Outliner<'a> {
    text: &'a [u8],
    conventions: &'a Conventions,
    steps: Vec<Step>,
    /// The latest token that has been placed, of any lexeme, and the end of all that is outlined.
    latest: Option<Token>,
    end: usize,
    sound_in_a_row: usize,
    is_in_unindented_code: bool,
}

impl Outliner<'_> {
    /// Adds a broken chunk, unless that makes too many steps.
    fn chunk(&mut self, chunk: TreeView<'_>) -> Option<()> {
        let mut index = 0;
        while let Some(&leaf) = chunk.leaves.get(index) {
            if self.steps.len() > MOST_STEPS {
                return None;
            }
            if chunk.leaves.len() > LARGE_CHUNK && looks_tidy(chunk, index) {
                self.sound(leaf, chunk.span(index..chunk.after(index)).end);
                index = chunk.after(index);
                continue;
            }
            index += 1;
            if leaf.closes() {
                self.closer(leaf);
            } else if !leaf.is_trivia() {
                let token = self.place(leaf, leaf.end as usize);
                self.steps.push(Step::Token(token));
                // No bracket can follow a prefix, or a token that takes in the rest of its line.
                if !leaf.lexeme.is_prefix()
                    && !matches!(leaf.lexeme, Lexeme::Dot | Lexeme::Atom(Atom::Lines))
                {
                    self.start_run(self.end, None);
                }
            }
        }
        Some(())
    }

    /// Finds where a token stands. What it starts ends at `end`.
    fn place(&mut self, leaf: Leaf, end: usize) -> Token {
        let (start, latest) = (leaf.start as usize, self.latest);
        let starts_line = latest.is_none() || find_line_end(&self.text[self.end..start]).is_some();
        let passed =
            latest.map(|latest| (latest.column, &self.text[latest.leaf.start as usize..start]));
        let column = match passed.filter(|_| !starts_line) {
            Some((column, passed)) if find_line_end(passed).is_none() => advance(column, passed),
            Some((_, passed)) => advance(0, last_line(passed)),
            None => column_at(self.text, start),
        };
        if let Some(Step::Closers(run)) = self.steps.last_mut() {
            run.ends_line = starts_line;
        }
        let token = Token {
            leaf,
            kind: self.conventions.kind(leaf.lexeme, &self.text[leaf.range()]),
            column,
            line: latest.map_or(0, |latest| latest.line + usize::from(starts_line)),
            line_indent: latest
                .filter(|_| !starts_line)
                .map_or(column, |latest| latest.line_indent),
            starts_line,
            before: latest.map(|latest| latest.leaf.lexeme),
        };
        (self.latest, self.end, self.sound_in_a_row) = (Some(token), end, 0);
        token
    }

    fn start_run(&mut self, after: usize, column: Option<usize>) {
        let is_in_unindented_code = self.is_in_unindented_code;
        let run =
            Closers { written: Vec::new(), after, column, ends_line: true, is_in_unindented_code };
        self.steps.push(Step::Closers(run));
    }

    fn closer(&mut self, leaf: Leaf) {
        let after = self.end;
        let token = self.place(leaf, leaf.end as usize);
        if token.starts_line || !matches!(self.steps.last(), Some(Step::Closers(_))) {
            self.start_run(after, token.starts_line.then_some(token.column));
        }
        if let Some(Step::Closers(run)) = self.steps.last_mut() {
            run.written.push(leaf);
            run.ends_line = true;
        }
    }

    fn sound(&mut self, first: Leaf, end: usize) {
        let (in_a_row, column) = (self.sound_in_a_row, self.latest.map(|latest| latest.column));
        let token = self.place(first, end);
        self.sound_in_a_row = if column == Some(token.column) { in_a_row + 1 } else { 1 };
        if self.sound_in_a_row > SOUND_IN_A_ROW {
            self.steps.truncate(self.steps.len() - 2);
        }
        self.steps.push(Step::Sound(token, end));
        self.latest =
            Some(Token { leaf: Leaf { lexeme: Lexeme::Close(Bracket::Round), ..first }, ..token });
        self.start_run(end, None);
    }
}

/// Whether a list has its lines to itself, all further in than its bracket but for closing ones,
/// and is followed by a line in its own column.
fn looks_tidy(chunk: TreeView<'_>, open: usize) -> bool {
    let indent = |index: usize| {
        let gap = chunk.gap_before(index);
        (!chunk.leaves[index].is_trivia() && find_line_end(gap).is_some())
            .then(|| advance(0, last_line(gap)))
    };
    let Some(own) = (open > 0 && chunk.leaves[open].opens()).then(|| indent(open)).flatten() else {
        return false;
    };
    let next = chunk.next(chunk.after(open), chunk.leaves.len());
    let is_inside = |index: usize| {
        let leaf = chunk.leaves[index];
        !leaf.is_error
            && indent(index).is_none_or(|column| column + usize::from(leaf.closes()) > own)
    };
    chunk.leaves.get(next).is_some_and(|leaf| !leaf.closes() && indent(next) == Some(own))
        && !chunk.leaves[open].is_error
        && (open + 1..chunk.after(open)).all(is_inside)
}
