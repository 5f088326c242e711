//! Marks the items that belong with the one before them, such as a keyword's value. No break parts
//! them.

use super::pieces::{Piece, PieceKind};
use crate::language::habits::is_among;
use crate::language::shape::{ItemKind, Role, Walk};
use crate::layout::{Conventions, loops};
use crate::syntax::lossless::TreeView;

pub(super) fn bind(source: TreeView<'_>, conventions: &Conventions, pieces: &mut [Piece]) {
    let (habits, mut may_bind) = (conventions.habits, conventions.forms.may_group);
    // Few words bind anything, and their first letters tell without a wrong guess.
    let marks = [habits.keyword.map(|mark| mark.as_bytes()[0]), habits.marker, Some(b'{')];
    marks.into_iter().flatten().for_each(|first| may_bind[usize::from(first)] = true);
    let mut value = None;
    for index in 0..pieces.len().saturating_sub(1) {
        let first = source.text[pieces[index].start as usize].to_ascii_lowercase();
        if !may_bind[usize::from(first)] && habits.joins.is_none() {
            continue;
        }
        let (token, next) = (source.token(index), source.token(index + 1));
        let kind = conventions.kind(source.leaves[index].lexeme, token);
        let is_head = index > 0 && pieces[index - 1].opens();
        if is_head && kind == ItemKind::Name && pieces[index - 1].kind == PieceKind::List {
            bind_form(source, conventions, index - 1, pieces);
        } else if source.is_map(index) {
            bind_pairs(source, index, index + 1, pieces);
        }
        // A keyword at the head of a list is no key, and nor is one that is a value.
        let is_key = kind == ItemKind::Keyword && !is_head && value != Some(index);
        value = is_key.then_some(index + 1);
        let is_joined = is_key
            || kind == ItemKind::Marker
            || habits.joins.is_some_and(|joins| joins(token, next));
        // In a list of pairs or clauses, the place of an item has decided already.
        let is_decided =
            pieces.get(pieces[index].parent as usize).is_some_and(|list| list.has_groups);
        pieces[index + 1].is_value |= is_joined && !is_decided;
    }
}

/// Binds the items of a form whose shape has pairs or clauses.
fn bind_form(source: TreeView<'_>, conventions: &Conventions, open: usize, pieces: &mut [Piece]) {
    let Some(shape) = conventions.forms.exact(source.token(open + 1)) else { return };
    let mut walk = Walk::new(shape);
    if shape.has(Role::Branches) && is_threaded(source, conventions, open) {
        walk = walk.take(ItemKind::List);
    }
    for item in source.each(source.inside(open)).skip(1).take(shape.slots.len()) {
        let kind = conventions.kind(source.leaves[item].lexeme, source.token(item));
        let is_vector = kind == ItemKind::Vector;
        walk = walk.take(kind);
        match walk.slot().map(|slot| slot.role) {
            Some(Role::Pairs) => bind_pairs(source, open, item, pieces),
            Some(Role::Branches) => {
                bind_pairs(source, open, item, pieces);
                pieces[open].has_branches = true;
            }
            Some(Role::PairVector) if is_vector => bind_pairs(source, item, item + 1, pieces),
            Some(Role::Iterator) if is_vector => bind_names(source, item, pieces),
            Some(Role::LoopClause) if loops::starts_clause(source.token(item)) => {
                bind_clauses(source, open, item, pieces)
            }
            Some(Role::Instruction) => pieces[open].has_lists = true,
            Some(role) if !role.groups_items() => continue,
            _ => {}
        }
        return;
    }
}

/// Whether a form gets its first argument from the one around it.
fn is_threaded(source: TreeView<'_>, conventions: &Conventions, open: usize) -> bool {
    let outer = source.leaves[open].parent as usize;
    if outer >= source.leaves.len() {
        return false;
    }
    let mut items = source.each(source.inside(outer));
    items.next().is_some_and(|head| is_among(source.token(head), conventions.habits.threaders))
        && items.next() != Some(open)
}

/// Binds the items of a vector up to its first call.
fn bind_names(source: TreeView<'_>, open: usize, pieces: &mut [Piece]) {
    for item in source.each(source.inside(open)).skip(1) {
        if pieces[item].kind == PieceKind::List {
            return;
        }
        pieces[item].is_value = true;
    }
}

/// Binds every second item of a list, from one on.
fn bind_pairs(source: TreeView<'_>, open: usize, first: usize, pieces: &mut [Piece]) {
    (pieces[open].has_lists, pieces[open].has_groups) = (true, true);
    let arrow = source.options.dialect.language().habits.arrow;
    let mut is_value = false;
    for item in source.each(first..source.inside(open).end) {
        pieces[item].is_value = is_value;
        // What is spliced in where a key is due is taken to be whole pairs.
        is_value = match is_value {
            true => arrow.is_some_and(|arrow| source.token(item) == arrow.as_bytes()),
            false => !source.is_splice(item),
        };
    }
}

/// Binds each item of a loop but those that start a clause.
fn bind_clauses(source: TreeView<'_>, open: usize, first: usize, pieces: &mut [Piece]) {
    (pieces[open].has_lists, pieces[open].has_groups) = (true, true);
    let mut follows_clause_word = false;
    for item in source.each(first..source.inside(open).end) {
        let starts_clause = loops::starts_clause(source.token(item)) && !follows_clause_word;
        // Each further form after `do` may have a line too.
        let is_form = pieces[item].opens() && pieces[item - 1].kind == PieceKind::Close;
        pieces[item].is_value = !starts_clause && !is_form;
        follows_clause_word = starts_clause && source.token(item) != b"end";
    }
}
