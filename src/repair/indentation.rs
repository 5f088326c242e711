//! What a line's indentation costs, if the line belongs to a given list.
//!
//! A cost of 0 is what an editor would do, up to 4 is a style that some people have, and 8 or more
//! is very rare in sound code.

use crate::language::habits::Nesting;
use crate::layout::{Next, OpenList, Usualness};

pub(super) type Cost = u32;

/// What the earlier lines of a list say about its next.
#[derive(Clone, Copy, Default)]
pub(super) struct Lines {
    /// The column of the latest.
    latest: Option<usize>,
    /// The column of the list's latest item, if that is a list.
    pub closed: Option<usize>,
}

impl Lines {
    /// The cost of a line that starts with an item.
    pub fn add(&mut self, list: &OpenList<'_>, next: Next<'_>, column: usize) -> Cost {
        let (opening, latest) = (list.opening, self.latest.replace(column));
        let (is_left, is_indented) = (column <= opening.column, column > opening.line_indent);
        if latest == Some(column) {
            return Cost::from(is_left && column > 0 && !is_indented);
        } else if latest.is_none() && list.is_a_step_in(column) {
            return 2 * Cost::from(opening.column > opening.line_indent);
        }
        let change = Cost::from(latest.is_some());
        let cost = match list.usualness(next, column.saturating_sub(list.block_indent(next))) {
            Usualness::Rule if latest.is_none() => return 0,
            Usualness::Rule => change,
            Usualness::Usual if column == 0 => return 3,
            Usualness::Usual if is_left => return 4,
            Usualness::Usual => 1 + change,
            Usualness::Rare if !is_left => 2 + change,
            Usualness::Sloppy if !is_left => 4 + change,
            _ if latest.is_none() && list.count <= 1 && (is_indented || column == 0) => return 5,
            _ if is_indented && latest.is_some_and(|latest| latest <= opening.column) => return 5,
            _ if is_indented && latest.is_none() => return if list.hangs(column) { 6 } else { 8 },
            _ => return 11,
        };
        // It looks as if it were inside the list that has just been closed.
        cost + 3 * Cost::from(self.closed.is_some_and(|closed| column > closed))
    }

    /// The cost of a line that starts with the list's closing bracket.
    pub fn closing(&self, list: &OpenList<'_>, column: usize) -> Cost {
        let is_lisp = list.conventions.nesting == Nesting::Lisp;
        match column.checked_sub(list.opening.column) {
            Some(0) => 0,
            _ if column == list.opening.line_indent => Cost::from(is_lisp),
            _ if self.latest == Some(column) => 4 - 2 * Cost::from(is_lisp),
            Some(1 | 2) => 3,
            _ => 6,
        }
    }
}

/// The cost of a line that starts outside any list, after another that started at `latest`.
pub(super) fn at_top_level(column: usize, latest: usize) -> Cost {
    match column {
        0 => 0,
        _ if column == latest => 2,
        _ => 14,
    }
}
