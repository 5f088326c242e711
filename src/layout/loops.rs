//! The `loop` of Common Lisp and Emacs Lisp, whose clauses have words in place of brackets.

use super::OpenList;
use crate::language::shape::ItemKind;

const CLAUSE_WORDS: &str = "for as with repeat while until always never thereis when unless if \
    else end and do doing collect collecting append appending nconc nconcing sum summing count \
    counting maximize maximizing minimize minimizing return initially finally named concat vconcat";

pub(crate) fn starts_clause(word: &[u8]) -> bool {
    let word = word.strip_prefix(b":").unwrap_or(word);
    CLAUSE_WORDS.split_ascii_whitespace().any(|known| known.as_bytes().eq_ignore_ascii_case(word))
}

fn clause_column(list: &OpenList<'_>) -> usize {
    list.beside().unwrap_or(list.opening.column + list.conventions.step)
}

/// A word starts a clause. An expression goes under the one after the latest word.
pub(super) fn by_rule(list: &OpenList<'_>, next: Option<ItemKind>) -> usize {
    let has_clauses = list.second.is_some_and(|second| second.kind.is_word());
    let is_expression = next.is_some_and(|kind| !kind.is_word());
    match list.latest.filter(|_| has_clauses && is_expression) {
        Some(latest) if latest.kind.is_word() => clause_column(list) + 2,
        Some(_) => list.after_word.map_or(clause_column(list), |column| column as usize),
        None => clause_column(list),
    }
}

/// A clause under `when` is a step further in, and some indent the whole as a body.
pub(super) fn is_usual(list: &OpenList<'_>, column: usize) -> bool {
    let nested = column.checked_sub(clause_column(list));
    nested.is_some_and(|columns| columns < 10 && columns.is_multiple_of(2))
        || matches!(column.saturating_sub(list.opening.column), 2 | 3)
}
