//! What is odd about a list's items, by the shape of its form and by how the file uses their names.
//!
//! Sound code has many small oddities of names. No reading may escape them, say by taking the rest
//! of a form for data, so they count in quoted lists too.

use super::Cost;
use super::body::{self, Closing};
use super::name::Name;
use crate::language::shape::{ItemKind, Role, Rule, Walk};
use crate::layout::{OpenList, Quoting};
use crate::repair::oddity::{Oddities, Oddity};
use crate::repair::outline::Token;
use crate::syntax::tokens::lexeme::{Bracket, Group, Lexeme, Prefix};

/// What a token or a closing bracket shows: of what came before it, and of itself.
pub(super) type Misfits = [Option<Oddity>; 2];

/// What an oddity of shape costs. Those of usage are [weighed apart](usage_cost).
pub(super) fn cost(oddity: Oddity) -> Cost {
    match oddity {
        Oddity::WrongItems => 9,
        Oddity::NoBody => 7,
        Oddity::BareName => 4,
        _ => 0,
    }
}

/// These only help to place a bracket inside a line. A long form has so many that they would
/// outweigh its indentation, which is the better evidence at the ends of lines.
pub(super) fn usage_cost(oddities: Oddities) -> Cost {
    (4 * oddities.count(&[Oddity::OddUse]) + oddities.count(&[Oddity::NewUse])) as Cost
}

/// What a list is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// It is evaluated, so it starts with what it calls.
    Call,
    /// It is a part of a form, such as a clause, and its items may be expressions.
    Syntax,
    /// It is a part of a form that holds only names, such as its parameters.
    Names,
}

/// An item that would be odd if another followed it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum LastItem {
    /// A name in a body, where only the last item's value is used.
    NameInBody,
    /// One that starts a line, and should have it to itself. A name there may have lost its
    /// bracket, and a list of a body may have ended too soon.
    WholeLine,
}

/// What has been seen of a list's items.
#[derive(Clone, Copy)]
pub(super) struct Contents {
    purpose: Purpose,
    /// Whether it is data or a template, which need not have the shape that it seems to.
    is_quoted: bool,
    head: Name,
    call: Option<Walk<'static>>,
    /// The kind of its latest item after the head.
    last_kind: Option<ItemKind>,
    last_item: Option<LastItem>,
    /// Whether its latest item follows a keyword that is not its head.
    ends_with_option: bool,
    /// Whether it is such an item. That is as often a list of names, as in `#:export (a b)`.
    is_option: bool,
    /// Whether something such as `,@` or `#+` leaves the number of its items unknown.
    is_uncounted: bool,
    is_map: bool,
    /// Whether it stands as a call, but starts with a list, as the slots of a class do.
    is_list_of_lists: bool,
    /// Whether it is an item of such a list, so that its name may be no procedure's.
    may_be_slot: bool,
    ends_with_loose_word: bool,
}

impl Contents {
    /// `before` is the lexeme of the token before the list.
    pub fn new(
        list: &OpenList<'_>,
        outer: Option<&Self>,
        before: Option<Lexeme>,
        is_map: bool,
    ) -> Self {
        use Prefix::{Quasiquote, Quote, Unquote, UnquoteSplicing};
        let is_quoted = match before {
            Some(Lexeme::Prefix(Quote | Quasiquote) | Lexeme::DatumComment) => true,
            Some(Lexeme::Prefix(Unquote | UnquoteSplicing)) => false,
            _ => outer.is_some_and(|outer| outer.is_quoted),
        };
        let is_call = is_expression(list.role)
            && (list.opening.group, list.opening.bracket) == (Group::List, Bracket::Round);
        let purpose = match list.role {
            Some(Role::Data | Role::Parameters | Role::Arguments | Role::Defined) => Purpose::Names,
            _ if is_call => Purpose::Call,
            _ => Purpose::Syntax,
        };
        Self {
            purpose,
            is_quoted,
            head: Name::default(),
            call: None,
            last_kind: None,
            last_item: None,
            ends_with_option: false,
            is_option: outer.is_some_and(|outer| outer.ends_with_option),
            is_uncounted: false,
            is_map,
            is_list_of_lists: false,
            may_be_slot: outer.is_some_and(|outer| outer.is_list_of_lists),
            ends_with_loose_word: false,
        }
    }

    /// The role of the latest item in a call whose shape the layout knows nothing of.
    pub fn latest_role(&self) -> Option<Role> {
        Some(self.call?.slot()?.role)
    }

    /// Takes note of any token that is directly in the list.
    pub fn see(&mut self, lexeme: Lexeme, token: &[u8]) {
        let is_splice =
            matches!(lexeme, Lexeme::Prefix(Prefix::UnquoteSplicing | Prefix::Conditional));
        // A lone colon starts a type.
        let is_mark = lexeme == Lexeme::Dot || matches!(token, b"..." | b"#?@" | b"#,@" | b":");
        self.is_uncounted |= is_splice || is_mark;
    }

    /// Takes in an item, which the list has just been told of.
    pub fn add(&mut self, list: &OpenList<'_>, token: Token, name: Name) -> Misfits {
        let of_last_item = match self.last_item.take() {
            _ if self.is_uncounted || name.is_loose => None,
            Some(LastItem::NameInBody) => Some(Oddity::BareName),
            Some(LastItem::WholeLine) if !token.starts_line => Some(Oddity::OddUse),
            _ => None,
        };
        self.ends_with_loose_word = name.is_loose;
        let own = if list.count == 1 {
            self.add_head(list, token.kind, name)
        } else {
            self.add_argument(list, token, name)
        };
        [of_last_item, own].map(|oddity| oddity.filter(|&oddity| self.counts(oddity)))
    }

    fn counts(&self, oddity: Oddity) -> bool {
        !(self.is_quoted && matches!(oddity, Oddity::WrongItems | Oddity::BareName))
    }

    fn add_argument(&mut self, list: &OpenList<'_>, token: Token, name: Name) -> Option<Oddity> {
        self.call = self.call.map(|call| call.take(token.kind));
        self.last_item = self.as_last_item(list, token, name);
        self.ends_with_option = self.last_kind.replace(token.kind) == Some(ItemKind::Keyword);
        match self.purpose {
            Purpose::Names if token.kind == ItemKind::List => Some(Oddity::NewUse),
            Purpose::Call | Purpose::Syntax if self.is_misfit(list, token.kind) => {
                Some(Oddity::WrongItems)
            }
            _ => name.as_argument(),
        }
    }

    fn add_head(&mut self, list: &OpenList<'_>, kind: ItemKind, name: Name) -> Option<Oddity> {
        self.head = name;
        let binds_name = matches!(list.role, Some(Role::Binding | Role::Step | Role::Function));
        match (self.purpose, kind) {
            (Purpose::Call, ItemKind::List) => {
                self.is_list_of_lists = true;
                (!self.is_quoted && !self.is_option).then_some(Oddity::OddUse)
            }
            (Purpose::Call, _) => {
                if name.is_special || !self.may_be_slot {
                    self.call = name.call.map(Walk::new);
                }
                name.as_head()
            }
            (Purpose::Names, ItemKind::List) => Some(Oddity::NewUse),
            (Purpose::Names, _) => None,
            (_, ItemKind::List | ItemKind::Literal) if binds_name => Some(Oddity::WrongItems),
            _ if self.is_misfit(list, kind) => Some(Oddity::WrongItems),
            (_, ItemKind::Name) if list.latest_role() == Some(Role::Binding) => {
                Some(Oddity::OddUse)
            }
            // A clause that is one name was more often meant to call it.
            (_, ItemKind::Name) if list.role == Some(Role::Clause) => name.as_argument(),
            _ => None,
        }
    }

    fn as_last_item(&self, list: &OpenList<'_>, token: Token, name: Name) -> Option<LastItem> {
        let is_name = name.uses.is_some();
        let is_in_body = list.walk.is_some_and(|walk| {
            let is_in_slot = walk.slot().is_some_and(|it| it.role == Role::Body && it.repeats);
            // With no header, names on the first line may be a part of what the form defines.
            is_in_slot && (token.starts_line || matches!(walk.shape.rule, Rule::Header(_)))
        });
        if is_name && is_in_body && self.purpose == Purpose::Call && list.form.is_firm {
            return Some(LastItem::NameInBody);
        }
        let has_words =
            matches!(list.latest_role(), Some(Role::Pairs | Role::LoopClause | Role::Instruction));
        let may_be_line = token.starts_line && list.opening.group == Group::List && !has_words;
        let is_statement = token.kind == ItemKind::List && Some(token.column) != list.beside();
        // Names that fill their lines are a style.
        let is_first_name = is_name && self.last_kind != Some(ItemKind::Name);
        (may_be_line && (is_first_name || is_statement)).then_some(LastItem::WholeLine)
    }

    /// Whether the list's shape has no place for its latest item.
    fn is_misfit(&self, list: &OpenList<'_>, kind: ItemKind) -> bool {
        if kind == ItemKind::Literal && list.latest_role() == Some(Role::Binding) {
            return true;
        }
        let is_misfit = |walk: Walk<'_>| match walk.slot() {
            Some(slot) => !slot.role.fits(kind),
            None => list.count > 1,
        };
        !self.is_uncounted && self.walk(list).is_some_and(is_misfit)
    }

    /// What is odd about ending the list here.
    pub fn close(&self, list: &OpenList<'_>, closing: Closing) -> Misfits {
        // Such a word more often follows a top-level list than ends one.
        let of_items = if closing.is_top_level && closing.is_inserted && self.ends_with_loose_word {
            Some(Oddity::BareName)
        } else {
            self.of_length(list, closing)
        };
        let may_be_macro = self.purpose == Purpose::Call && !self.is_quoted && self.call.is_none();
        let lacks_body = match self.head.uses {
            _ if list.count == 0 => closing.is_inserted && self.purpose != Purpose::Names,
            Some(uses) => body::is_missing(list, closing, may_be_macro.then_some(uses)),
            None => false,
        };
        [of_items, lacks_body.then_some(Oddity::NoBody)]
    }

    fn of_length(&self, list: &OpenList<'_>, closing: Closing) -> Option<Oddity> {
        let is_call = self.purpose == Purpose::Call;
        let is_code = !self.is_quoted;
        let arguments = list.count.saturating_sub(usize::from(is_call));
        let has_pairs = self.is_map || (is_code && list.latest_role() == Some(Role::Pairs));
        let uses = self.head.uses.unwrap_or_default();
        match self.walk(list) {
            _ if self.is_uncounted => None,
            _ if has_pairs && arguments % 2 == 1 => Some(Oddity::WrongItems),
            Some(walk) if is_code && !walk.is_complete() => Some(Oddity::WrongItems),
            // A name is seldom bound to nothing.
            Some(_) if list.count == 1 && list.role == Some(Role::Binding) => Some(Oddity::OddUse),
            Some(_) => None,
            None if !is_call || self.is_option || uses.has_length(list.count) => None,
            None if uses.lengths.is_power_of_two() => Some(Oddity::OddUse),
            // Any call could be closed just after its name, and few were meant so.
            None if list.count == 1 && closing.is_inserted && closing.next_line.is_none() => {
                Some(Oddity::OddUse)
            }
            None => (uses.lengths != 0 || list.count == 1).then_some(Oddity::NewUse),
        }
    }

    /// The list's place in its shape, unless that shape is only a guess.
    fn walk<'a>(&self, list: &OpenList<'a>) -> Option<Walk<'a>> {
        let is_known = match self.purpose {
            Purpose::Call => list.form.is_exact && list.opening.quoting != Quoting::Quote,
            _ => list.role.and_then(Role::shape).is_some(),
        };
        if is_known { list.walk.or(self.call) } else { self.call }
    }
}

fn is_expression(role: Option<Role>) -> bool {
    use Role::{Body, Branches, Expression, Instruction, Iterator, Label, Pairs};
    matches!(
        role,
        None | Some(Expression | Body | Pairs | Branches | Iterator | Label | Instruction)
    )
}
