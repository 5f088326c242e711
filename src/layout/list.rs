//! A list as far as it has been read or written.

use super::Conventions;
use crate::language::forms::Form;
use crate::language::habits::is_among;
use crate::language::shape::{ItemKind, Role, Rule, Walk};
use crate::syntax::tokens::lexeme::{Bracket, Group};

/// An opening bracket, and where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Opening {
    pub column: usize,
    /// The indentation of its line.
    pub line_indent: usize,
    pub group: Group,
    pub bracket: Bracket,
    pub quoting: Quoting,
}

/// What stands just before an opening bracket.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quoting {
    None,
    Quote,
    OtherPrefix,
}

/// The first token of an item.
#[derive(Clone, Copy)]
pub(crate) struct Item<'t> {
    pub kind: ItemKind,
    pub token: &'t [u8],
    pub column: usize,
    /// Any number that differs from one line to the next.
    pub line: usize,
    pub starts_line: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct OpenList<'c> {
    pub conventions: &'c Conventions,
    pub opening: Opening,
    /// What it is to the list around it.
    pub role: Option<Role>,
    /// Whether it, or a list around it, is quoted. Emacs then takes no list for a form.
    pub(super) is_quoted: bool,
    /// Whether its head is a keyword such as `:default-initargs`. Emacs takes that for a
    /// definition, but only from the list's third line on.
    pub(super) is_half_definition: bool,
    /// What is known of the name at its head.
    pub form: Form<'c>,
    pub count: usize,
    /// How far its items have filled its shape, if it has one.
    pub walk: Option<Walk<'c>>,
    /// Its first item, its second and its latest.
    pub(super) head: Option<Placed>,
    pub(super) second: Option<Placed>,
    pub(super) latest: Option<Placed>,
    /// Whether its first item is what it calls or defines, and so fills no slot.
    pub(super) has_head: bool,
    /// The length of any prefix that it starts with. Emacs lines items up with what follows that.
    pub(super) head_prefix: u8,
    /// A bit for each column, counted from the bracket, at which an item starts.
    item_columns: u128,
    /// The column of the latest item that starts a line, and of the first keyword on that line.
    pub(super) line_start: Option<u32>,
    pub(super) keyword: Option<u32>,
    /// The column of what follows the latest word, and of what follows the latest `&key`.
    pub(super) after_word: Option<u32>,
    pub(super) after_marker: Option<u32>,
    /// The column of that `&key`.
    pub(super) marker: Option<u32>,
    /// How many blocks are open that have no brackets.
    pub blocks: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Placed {
    pub kind: ItemKind,
    pub column: u32,
    pub line: u32,
    pub starts_line: bool,
}

impl ItemKind {
    pub(crate) fn is_word(self) -> bool {
        matches!(self, Self::Name | Self::Keyword | Self::Marker)
    }
}

impl<'c> OpenList<'c> {
    /// `outer` must have been told of this list as an item.
    #[inline]
    pub fn new(conventions: &'c Conventions, opening: Opening, outer: Option<&Self>) -> Self {
        let role = outer.and_then(Self::latest_role).filter(|_| opening.quoting == Quoting::None);
        let by_role = role.and_then(Role::shape);
        Self {
            conventions,
            opening,
            role,
            is_half_definition: false,
            is_quoted: opening.quoting == Quoting::Quote || outer.is_some_and(|it| it.is_quoted),
            form: Form::default(),
            count: 0,
            walk: by_role.map(|(shape, _)| Walk::new(shape)),
            head: None,
            second: None,
            latest: None,
            has_head: by_role.is_some_and(|(_, has_head)| has_head),
            head_prefix: 0,
            item_columns: 0,
            line_start: None,
            keyword: None,
            after_word: None,
            after_marker: None,
            marker: None,
            blocks: 0,
        }
    }

    /// Gives it a role that has no bearing on its layout.
    pub fn with_role(mut self, role: Option<Role>) -> Self {
        self.role = self.role.or(role);
        self
    }

    /// The role of the latest item, if its shape gives it one.
    pub fn latest_role(&self) -> Option<Role> {
        Some(self.walk?.slot()?.role)
    }

    #[inline]
    pub fn add(&mut self, item: Item<'_>) {
        let Item { kind, token, .. } = item;
        if self.count == 0
            && self.walk.is_none()
            && kind.is_word()
            && self.opening.group == Group::List
        {
            (self.form, self.has_head) = (self.conventions.form(token), true);
            self.walk = self.form.shape.map(Walk::new);
            self.is_half_definition = kind == ItemKind::Keyword && token.starts_with(b":def");
        } else if self.count > 0 || !self.has_head {
            self.walk = self.walk.map(|walk| walk.take(kind));
        }
        if let Some(blocks) = self.conventions.habits.blocks.as_ref().filter(|_| self.count > 0) {
            self.blocks += usize::from(is_among(token, blocks.openers));
            self.blocks = self.blocks.saturating_sub(is_among(token, blocks.closers).into());
        }
        self.place(item);
        self.count += 1;
    }

    /// Takes note of where something stands that is no item by itself, such as `#+sbcl` or `#;a`.
    pub fn add_remark(&mut self, remark: Item<'_>) {
        self.place(remark);
    }

    #[inline]
    fn place(&mut self, Item { kind, token, column, line, starts_line }: Item<'_>) {
        let item = Placed { kind, column: column as u32, line: line as u32, starts_line };
        if kind == ItemKind::Prefixed && self.head.is_none() {
            self.head_prefix = token.len().min(2) as u8;
        }
        let (column, is_keyword) = (Some(item.column), item.kind == ItemKind::Keyword);
        if self.latest.is_none_or(|latest| latest.line != item.line) {
            self.line_start = column.filter(|_| item.starts_line).or(self.line_start);
            self.keyword = self.keyword.filter(|_| is_keyword && !item.starts_line);
            self.after_marker = self.after_marker.and(column);
        }
        self.keyword = self.keyword.or(column.filter(|_| is_keyword));
        match self.latest.map(|latest| latest.kind) {
            Some(ItemKind::Marker) => self.after_marker = column,
            Some(ItemKind::Name | ItemKind::Keyword) => self.after_word = column,
            _ => {}
        }
        if item.kind == ItemKind::Marker {
            self.marker = column;
            self.after_marker = None;
        }
        match self.count {
            0 => self.head = self.head.or(Some(item)),
            1 => self.second = self.second.or(Some(item)),
            _ => {}
        }
        let inside = item.column.wrapping_sub(self.opening.column as u32);
        self.item_columns |= 1_u128.checked_shl(inside).unwrap_or(0);
        self.latest = Some(item);
    }

    /// The rule in force for a next item of some kind. It may depend on the second item.
    pub fn rule(&self, next: Option<ItemKind>) -> Rule {
        let second = self.second.map(|second| second.kind).or(next);
        match self.walk_to(next) {
            Some(walk) => walk.shape.rule,
            None if !self.has_head => Rule::Data,
            // Other quoted lists, such as `'(choice :tag ...)`, are mostly laid out as calls.
            None if self.opening.quoting == Quoting::Quote && second == Some(ItemKind::Name) => {
                Rule::Data
            }
            None => Rule::Call,
        }
    }

    /// The place in its shape of a next item. With none, the place where one could stand.
    pub fn walk_to(&self, next: Option<ItemKind>) -> Option<Walk<'c>> {
        self.walk.map(|walk| match self.count == 0 && self.has_head {
            true => walk,
            false => walk.take(next.unwrap_or(ItemKind::List)),
        })
    }

    /// The column of its second item, if that is on the line of its first.
    pub fn beside(&self) -> Option<usize> {
        let (head, second) = self.head.zip(self.second)?;
        (head.line == second.line).then_some(second.column as usize)
    }

    pub fn is_under_item(&self, column: usize) -> bool {
        let inside = column.checked_sub(self.opening.column);
        inside.and_then(|it| self.item_columns.checked_shr(it as u32)).is_some_and(|it| it & 1 == 1)
    }
}
