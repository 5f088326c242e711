//! How odd a line's indentation is, if it belongs to a given list.
//!
//! A cost of 0 is what an editor would do, up to 4 is a style that some people have, and 8 or more
//! is very rare in sound code. The costs were tuned with `benches/corpus repair`.

use crate::syntax::tokens::lexeme::Bracket;

pub(super) type Cost = u32;

/// What a list starts with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    /// Another list, a string or a number.
    None,
    Word,
    /// Its body is often indented from the start of its line, and not from its bracket.
    Hanging,
    /// Its body is often left at the margin.
    Wrapper,
    /// It needs more than this many items.
    Definer(usize),
}

impl Head {
    pub fn of(word: &[u8]) -> Self {
        match word {
            [b'0'..=b'9', ..] => Self::None,
            b"lambda" | b"\xCE\xBB" | b"case-lambda" | b"match-lambda" | b"let" | b"let*"
            | b"fn" | b"cond" | b"syntax-rules" | b"list" => Self::Hanging,
            b"library" | b"define-library" | b"module" | b"begin" | b"progn" | b"eval-when"
            | b"eval-and-compile" | b"eval-when-compile" | b"macrolet" | b"comment" => {
                Self::Wrapper
            }
            b"define" | b"define-syntax" | b"if" | b"when" | b"unless" => Self::Definer(2),
            b"defun" | b"defmacro" | b"defn" => Self::Definer(3),
            _ => Self::Word,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Opener {
    /// That of its leaf.
    pub index: usize,
    pub bracket: Bracket,
    pub column: usize,
    /// The column of its prefix, or else its own.
    pub item_column: usize,
    pub line_indent: usize,
    pub head: Head,
}

/// How a language's people indent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Habit {
    /// From the list's bracket, or under one of its items.
    Aligned,
    /// By a fixed step from the start of the bracket's line.
    Stepped,
}

/// An open list, with the layout of its items so far.
#[derive(Clone, Copy)]
pub(super) struct List {
    pub opener: Opener,
    pub count: usize,
    /// A bit for each column at which one of its items has started.
    columns: u128,
    first_argument: Option<usize>,
    last_line: Option<usize>,
    /// The column of its latest item, if that is a list.
    closed: Option<usize>,
}

impl List {
    pub fn new(opener: Opener) -> Self {
        Self { opener, count: 0, columns: 0, first_argument: None, last_line: None, closed: None }
    }

    pub fn add_item(&mut self, column: usize) {
        self.first_argument = self.first_argument.or((self.count == 1).then_some(column));
        self.columns |= 1_u128.checked_shl(column as u32).unwrap_or(0);
        (self.count, self.closed) = (self.count + 1, None);
    }

    /// This list, once the one that was its latest item has been closed.
    pub fn after(self, closed: &Self) -> Self {
        Self { closed: Some(closed.opener.column), ..self }
    }

    pub fn has_lines(&self) -> bool {
        self.last_line.is_some()
    }

    /// The cost of a line that starts with an item of this list.
    pub fn add_line(&mut self, column: usize, habit: Habit) -> Cost {
        let Opener { item_column, line_indent, head, .. } = self.opener;
        let last = self.last_line.replace(column);
        if last == Some(column) {
            return Cost::from(column <= item_column && column > 0 && column <= line_indent);
        }
        let step = column.saturating_sub(line_indent);
        if habit == Habit::Stepped && last.is_none() && [1, 2, 4, 8].contains(&step) {
            return 2 * Cost::from(item_column > line_indent);
        }
        if column <= item_column {
            let is_bare = self.count <= usize::from(head != Head::None);
            let may_hang = last.is_none() && (is_bare || head == Head::Hanging);
            return match column {
                0 if head == Head::Wrapper => 3,
                0 if may_hang => 5,
                _ if may_hang && step > 0 => 4,
                _ if last.is_some_and(|last| last <= item_column) && step > 0 => 5,
                _ if last.is_none() && step > 0 => 8,
                _ => 11,
            };
        }
        let is_under_item =
            self.columns.checked_shr(column as u32).is_some_and(|bits| bits & 1 == 1);
        let has_word = head != Head::None;
        let cost = match (last, column.saturating_sub(self.opener.column)) {
            (None, _) if self.first_argument == Some(column) => return 0,
            (None, 1) => return if has_word && self.count > 1 { 2 } else { 0 },
            (None, 2) if has_word || self.count == 0 => return 0,
            (None, 2) => return 2,
            (Some(last), 2) if has_word && last > column => 1,
            (_, _) if is_under_item => 2,
            (None, 3 | 4) if has_word => 2,
            _ => 5,
        };
        // It looks as if it were inside the list that has just been closed.
        cost + 3 * Cost::from(self.closed.is_some_and(|closed| column > closed))
    }

    /// The cost of a line that starts with this list's closing bracket.
    pub fn closing_line(&self, column: usize, habit: Habit) -> Cost {
        let Opener { item_column, line_indent, .. } = self.opener;
        match column.checked_sub(self.opener.column) {
            Some(0) => 0,
            _ if column == item_column || column == line_indent => {
                Cost::from(column != item_column)
            }
            _ if self.last_line == Some(column) => {
                if habit == Habit::Stepped {
                    4
                } else {
                    2
                }
            }
            Some(1 | 2) => 3,
            _ => 6,
        }
    }
}

/// The cost of a line that starts outside any list, after another that started at `last`.
pub(super) fn top_level_line(column: usize, last: usize, is_atom: bool) -> Cost {
    let indented = if column == 0 {
        0
    } else if column == last {
        2
    } else {
        9
    };
    indented + 3 * Cost::from(is_atom)
}
