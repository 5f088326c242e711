//! Where to end a line that is too long.
//!
//! Only the first break is chosen, and the rest of the line is then a line like any other. So each
//! line that is written either fits or has no break left, and formatting it again changes nothing.

use super::Tabs;
use super::lists::{Cursor, Lists};
use super::pieces::{Piece, PieceKind, TOP, Tie};
use crate::language::habits::Nesting;
use crate::language::shape::{Role, Rule};

/// An atom no wider than this is not worth a line of its own, unless that makes the line fit.
const SHORT_ATOM: u32 = 8;

#[derive(Clone, Copy)]
pub(super) struct Settings {
    pub width: usize,
    pub tabs: Tabs,
    /// Whether two items that touch, as in `)(`, may be parted.
    pub may_part_items: bool,
}

/// A line to be: its pieces, and the column of the first.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub start: usize,
    pub end: usize,
    pub column: usize,
}

pub(super) struct Breaker<'b, 'a> {
    pub lists: &'b Lists<'a>,
    pub pieces: &'a [Piece],
    pub settings: Settings,
}

impl Breaker<'_, '_> {
    /// Whether a line may start with this piece.
    pub fn may_start_line(&self, index: usize) -> bool {
        !self.pieces[index].is_value && self.is_parted(index)
    }

    /// Whether this piece starts an item that nothing but its meaning ties to the one before.
    fn is_parted(&self, index: usize) -> bool {
        let (piece, before) = (self.pieces[index], self.pieces[index - 1]);
        let is_bound = before.opens()
            || matches!(before.kind, PieceKind::Prefix | PieceKind::Remark | PieceKind::Dot);
        // Some reader may take two tokens that touch for one, as Guile does `f(1)` within braces.
        let may_part = before.end < piece.start
            || (before.kind == PieceKind::Close && piece.opens() && self.settings.may_part_items);
        // What `#+sbcl` or `^long` applies to stays with it.
        let is_prefixed = self.lists.source.leaves[index].parent != piece.parent;
        may_part
            && piece.tie == Tie::Free
            && !is_prefixed
            && !is_bound
            && !piece.is_comment()
            && piece.kind != PieceKind::Close
    }

    fn column_of(&self, line: Line, index: usize) -> usize {
        line.column + (self.pieces[index].left - self.pieces[line.start].left) as usize
    }

    /// Gives the piece before which a line ends, and adds to `broken` each list whose other items
    /// should start lines too.
    #[inline]
    pub fn shorten(&self, mut line: Line, broken: &mut Vec<u32>) -> usize {
        loop {
            let mut more = Vec::new();
            let end = self.first_break(line, &mut more);
            if end == line.end || self.only_strands_atom(line, end) {
                return line.end;
            }
            broken.append(&mut more);
            line.end = end;
        }
    }

    fn end_column(&self, line: Line, index: usize) -> usize {
        line.column + (self.pieces[index].right - self.pieces[line.start].left) as usize
    }

    /// Whether a break would put one short atom on a new line, and leave this one too long.
    fn only_strands_atom(&self, line: Line, at: usize) -> bool {
        let (atom, rest) = (self.pieces[at], &self.pieces[at + 1..line.end]);
        matches!(atom.kind, PieceKind::Word | PieceKind::Literal)
            && atom.right - atom.left <= SHORT_ATOM
            && rest.iter().all(|piece| piece.kind == PieceKind::Close || piece.is_comment())
            && self.end_column(line, at - 1) > self.settings.width
    }

    /// Breaks the outermost list that holds the first piece that does not fit.
    #[inline]
    fn first_break(&self, mut line: Line, broken: &mut Vec<u32>) -> usize {
        let width = self.settings.width;
        let limit = (self.pieces[line.start].left as usize + width).saturating_sub(line.column);
        if self.pieces[line.end - 1].right as usize <= limit {
            return line.end;
        }
        let over = line.start
            + self.pieces[line.start..line.end]
                .partition_point(|piece| piece.right as usize <= limit);
        if self.may_overflow(over) {
            return line.end;
        }
        // Closing brackets and commas go with the item before them.
        let trails = |index: usize| {
            self.pieces[index].kind == PieceKind::Close || self.lists.source.is_comma(index)
        };
        let over = (line.start..=over).rfind(|&index| !trails(index)).unwrap_or(over);
        // The lists around the piece that does not fit, as far out as this line goes.
        let mut around = vec![self.pieces[over].parent];
        while let Some(list) = self.pieces.get(around[around.len() - 1] as usize) {
            let is_beyond = (around[around.len() - 1] as usize) < line.start
                && list.last as usize + 1 >= line.end;
            if is_beyond {
                break;
            }
            around.push(list.parent);
        }
        for &list in around.iter().rev() {
            if let Some(at) = self.break_in(list, line, over, width) {
                line.end = at;
                broken.extend(
                    self.pieces
                        .get(list as usize)
                        .is_none_or(|list| list.has_lists)
                        .then_some(list),
                );
                if at <= over {
                    return at;
                }
            }
            if let Some(at) = self.break_before_result(list, line, over) {
                return at;
            }
        }
        around
            .iter()
            .rev()
            .find_map(|&list| self.last_resort(list, line, over, width))
            .unwrap_or(line.end)
    }

    /// A comment never causes a break.
    fn may_overflow(&self, index: usize) -> bool {
        self.pieces[index].is_comment() && !self.lists.source.is_comma(index)
    }

    /// A break between a test that starts the line and its result, if that then fits.
    fn break_before_result(&self, list: u32, line: Line, over: usize) -> Option<usize> {
        if !self.pieces.get(list as usize)?.has_branches {
            return None;
        }
        let result = self.all_items(list, line).take_while(|&index| index <= over).last()?;
        let test = self.all_items(list, line).take_while(|&index| index < result).last()?;
        let end = (line.start..line.end).rfind(|&index| !self.may_overflow(index))?;
        let len = (self.pieces[end].right - self.pieces[result].left) as usize;
        let fits = self.column_of(line, test) + len <= self.settings.width;
        (self.pieces[result].is_value && self.is_parted(result) && fits).then_some(result)
    }

    /// The items of a list at which this line may be broken.
    fn items(&self, list: u32, line: Line) -> impl Iterator<Item = usize> {
        self.all_items(list, line)
            .filter(move |&index| index > line.start && self.may_start_line(index))
    }

    /// The pieces on this line that are directly in a list.
    fn all_items(&self, list: u32, line: Line) -> impl Iterator<Item = usize> {
        let mut first = line.start.max(if list == TOP { 0 } else { list as usize + 1 });
        while first < line.end && self.pieces[first].parent != list {
            first = self.pieces[self.pieces[first].parent as usize].last as usize + 1;
        }
        let all = std::iter::successors(Some(first), |&index| {
            Some(self.pieces.get(index)?.last as usize + 1)
        });
        all.take_while(move |&index| index < line.end && self.pieces[index].parent == list)
    }

    fn open_column(&self, list: u32, line: Line) -> usize {
        match list as usize {
            _ if list == TOP => 0,
            open if open >= line.start => self.column_of(line, open),
            open => {
                let lists = &self.lists.open;
                let found = lists.binary_search_by_key(&open, |list| list.open);
                found.map_or(0, |found| lists[found].layout.opening.column)
            }
        }
    }

    fn break_in(&self, list: u32, line: Line, over: usize, width: usize) -> Option<usize> {
        let column = self.open_column(list, line);
        if list == TOP {
            return self.items(list, line).next();
        } else if column + 2 >= width {
            return None;
        }
        let kept = if (list as usize) < line.start {
            0
        } else {
            self.arguments_beside(list as usize, line, width)
        };
        let mut items = self.items(list, line).skip(kept);
        if self.pieces[list as usize].has_lists {
            return items.next();
        }
        // Atoms fill their lines.
        let first = items.next()?;
        Some(items.take_while(|&index| index <= over).last().unwrap_or(first))
    }

    /// How many of a list's arguments should stay on the line of its head.
    fn arguments_beside(&self, open: usize, line: Line, width: usize) -> usize {
        let (source, mut list) = (self.lists.source, self.lists.preview(open));
        let mut items = source.each(source.inside(open));
        items
            .next()
            .into_iter()
            .for_each(|head| list.add(self.lists.item(head, Cursor::default())));
        let mut kinds = items.map(|item| self.lists.kind(item)).peekable();
        let (second, shape) = (kinds.peek().copied(), list.form.shape);
        if shape.is_some_and(|shape| shape.has(Role::Instruction)) {
            return 0;
        } else if list.conventions.nesting != Nesting::Lisp {
            let is_atom = |&index: &usize| !self.pieces[index].opens();
            return self.items(open as u32, line).take(3).take_while(is_atom).count();
        }
        let first =
            self.items(open as u32, line).next().map_or(0, |first| self.column_of(line, first));
        match (list.rule(second), list.walk) {
            (Rule::Data, _) => 0,
            (Rule::Definition, Some(walk)) if walk.shape.has(Role::Branches) => {
                walk.shape.slots.len() - 1
            }
            (Rule::Header(header), Some(walk)) if header > 0 || walk.shape.has(Role::Body) => {
                let walks = kinds.scan(walk, |walk, kind| {
                    *walk = walk.take(kind);
                    Some(*walk)
                });
                walks.take(2).take_while(|walk| walk.is_in_header()).count()
            }
            // Arguments that line up this far right would have too little room.
            (Rule::Call, _) if first * 5 > width * 3 && first > self.column_of(line, open) + 6 => 0,
            _ => 1,
        }
    }

    /// A break before an argument that should have stayed beside its head, if the line then fits.
    fn last_resort(&self, list: u32, line: Line, over: usize, width: usize) -> Option<usize> {
        let end = (line.start..line.end).rfind(|&index| !self.may_overflow(index))?;
        let hanging = self.open_column(list, line) + 4;
        let fits = |index: usize| {
            hanging + (self.pieces[end].right - self.pieces[index].left) as usize <= width
        };
        self.items(list, line).take_while(|&index| index <= over).find(|&index| fits(index))
    }
}
