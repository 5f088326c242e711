//! What a list's items cost, by the shape of its form and by how the file uses their names.
//!
//! Sound code has small oddities too. No reading may escape their costs, say by taking the rest of
//! a form for data, so the small costs here either do not depend on what a list is for, or are only
//! counted where an opening bracket is edited.

use super::indentation::Cost;
use super::outline::Token;
use super::usage::{Usage, Uses};
use crate::language::forms::Forms;
use crate::language::shape::{ItemKind, Role, Shape, Walk};
use crate::layout::{Conventions, OpenList, Quoting};
use crate::syntax::lossless::Class;
use crate::syntax::tokens::lexeme::{Bracket, Group, Prefix};

/// The cost of what the language does not allow. A repair that leaves such a thing is not sure.
pub(super) const MISSHAPEN: Cost = 9;

/// What is known of a token's name.
#[derive(Clone, Copy, Default)]
pub(super) struct Name {
    uses: Uses,
    /// Its shape, if it is one of the language's [calls](crate::language::Language::calls).
    call: Option<&'static Shape>,
    /// Whether it is a special form that nobody would name a variable after.
    is_special: bool,
}

impl Name {
    pub fn of(
        token: Token,
        word: &[u8],
        usage: &Usage<'_>,
        conventions: &Conventions,
        calls: &Forms,
    ) -> Self {
        if token.kind != ItemKind::Name || token.before.is_some_and(Class::is_prefix) {
            return Self::default();
        }
        let (form, call) = (conventions.form(word), calls.exact(word));
        let is_test = |shape: &Shape| word == b"if" || shape.has(Role::Clause);
        Self {
            uses: usage.besides(word, matches!(token.before, Some(Class::Open(..)))),
            call,
            is_special: form.is_firm
                || call.is_some_and(is_test)
                || (form.is_exact && word.starts_with(b"def")),
        }
    }

    /// How much more it looks like the head of a list than like any other item. It is negative if
    /// less.
    pub fn headiness(self) -> i32 {
        let Uses { as_head, elsewhere, .. } = self.uses;
        let as_head = as_head + 2 * u32::from(self.call.is_some());
        match (as_head, elsewhere) {
            (_, 0) if self.is_special => 9,
            _ if self.is_special => 5,
            (0, 0) => 0,
            (0, _) => -2 - elsewhere.min(2) as i32,
            (_, 0) => 3 + as_head.min(3) as i32,
            _ if as_head >= 3 * elsewhere => 3,
            _ if elsewhere >= 3 * as_head => -2,
            _ => 0,
        }
    }

    /// Whether it is known to be called with no arguments, and to be no variable.
    pub fn is_called_alone(self) -> bool {
        self.uses.elsewhere == 0 && (self.uses.has_length(1) || self.call.is_some())
    }

    /// The cost of this name where an expression is wanted.
    pub fn as_argument(self) -> Cost {
        MISSHAPEN * Cost::from(self.is_special && self.uses.elsewhere == 0)
    }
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
    /// It is quoted, and so is all that is in it.
    Data,
}

/// What has been seen of a list's items.
#[derive(Clone, Copy)]
pub(super) struct Contents {
    purpose: Purpose,
    head: Name,
    call: Option<Walk<'static>>,
    /// Whether something such as `,@` or `#+` leaves the number of its items unknown.
    is_uncounted: bool,
    is_map: bool,
    /// Whether it is an item of a list of names, as a parameter with a default is.
    is_among_names: bool,
}

impl Contents {
    /// `before` is the class of the token before the list.
    pub fn new(
        list: &OpenList<'_>,
        outer: Option<&Self>,
        before: Option<Class>,
        is_set: bool,
    ) -> Self {
        use Prefix::{Quasiquote, Quote, Unquote, UnquoteSplicing};
        let in_data = outer.is_some_and(|outer| outer.purpose == Purpose::Data);
        let purpose = match (before, list.role) {
            (Some(Class::Prefix(Quote | Quasiquote) | Class::DatumComment), _) => Purpose::Data,
            (Some(Class::Prefix(Unquote | UnquoteSplicing)), _) => Purpose::Call,
            _ if in_data => Purpose::Data,
            (_, Some(Role::Data | Role::Parameters | Role::Arguments | Role::Defined)) => {
                Purpose::Names
            }
            _ if list.opening.group != Group::List => Purpose::Syntax,
            (_, role) if is_expression(role) && list.opening.bracket == Bracket::Round => {
                Purpose::Call
            }
            _ => Purpose::Syntax,
        };
        let is_map = (list.opening.group, list.opening.bracket) == (Group::Vector, Bracket::Curly);
        Self {
            purpose,
            head: Name::default(),
            call: None,
            is_uncounted: false,
            is_map: is_map && !is_set,
            is_among_names: outer.is_some_and(|outer| outer.purpose == Purpose::Names),
        }
    }

    /// Whether the list is evaluated, so that it should start with a name.
    pub fn is_call(&self) -> bool {
        self.purpose == Purpose::Call
    }

    /// The role of the latest item in a call whose shape the layout knows nothing of.
    pub fn latest_role(&self) -> Option<Role> {
        Some(self.call?.slot()?.role)
    }

    /// Takes note of any token that is directly in the list.
    pub fn see(&mut self, class: Class, token: &[u8]) {
        let is_splice =
            matches!(class, Class::Prefix(Prefix::UnquoteSplicing | Prefix::Conditional));
        self.is_uncounted |=
            is_splice || class == Class::Dot || matches!(token, b"..." | b"#?@" | b"#,@");
    }

    /// The cost of an item, which the list has just been told of.
    pub fn add(&mut self, list: &OpenList<'_>, kind: ItemKind, name: Name) -> Cost {
        let (is_first, role) = (list.count == 1, list.latest_role());
        if is_first {
            self.head = name;
            if self.is_among_names && name.call.is_some() && name.headiness() >= 5 {
                return 4;
            }
            if self.purpose == Purpose::Call {
                self.call = name.call.map(Walk::new);
                return 0;
            }
        }
        self.call = self.call.map(|call| call.take(kind));
        let is_named =
            is_first && matches!(list.role, Some(Role::Binding | Role::Step | Role::Function));
        let is_misfit = |walk: Walk<'_>| match walk.slot() {
            Some(slot) => !slot.role.fits(kind),
            None => !is_first,
        };
        match kind {
            ItemKind::List if self.purpose == Purpose::Names => 1,
            _ if matches!(self.purpose, Purpose::Data | Purpose::Names) => 0,
            _ if is_named => {
                MISSHAPEN * Cost::from(matches!(kind, ItemKind::List | ItemKind::Literal))
            }
            _ if !self.is_uncounted && self.walk(list).is_some_and(is_misfit) => MISSHAPEN,
            ItemKind::Literal if role == Some(Role::Binding) => MISSHAPEN,
            ItemKind::Name if role == Some(Role::Binding) => 3,
            ItemKind::Name if is_expression(role) => name.as_argument(),
            _ => 0,
        }
    }

    /// The cost of ending the list here.
    pub fn close(&self, list: &OpenList<'_>) -> Cost {
        let arguments = list.count - usize::from(self.purpose == Purpose::Call).min(list.count);
        let is_odd = (self.is_map || list.latest_role() == Some(Role::Pairs)) && arguments % 2 == 1;
        let Uses { calls, lengths, .. } = self.head.uses;
        match self.walk(list) {
            _ if self.is_uncounted => 0,
            _ if is_odd && (self.is_map || self.purpose != Purpose::Data) => MISSHAPEN,
            Some(walk) if !walk.is_complete() && self.purpose != Purpose::Data => MISSHAPEN,
            // A name is seldom bound to nothing.
            Some(_) if list.count == 1 && list.role == Some(Role::Binding) => 3,
            _ if calls == 0 || self.head.uses.has_length(list.count) => 0,
            _ if lengths.is_power_of_two() => 2 + calls.min(3),
            _ => 1,
        }
    }

    /// The list's place in its shape, unless that shape is only a guess.
    fn walk<'c>(&self, list: &OpenList<'c>) -> Option<Walk<'c>> {
        let is_known = match self.purpose {
            Purpose::Call => list.form.is_exact && list.opening.quoting != Quoting::Quote,
            _ => list.role.and_then(Role::shape).is_some(),
        };
        let own = list.walk.filter(|_| is_known);
        own.or(self.call)
    }
}

fn is_expression(role: Option<Role>) -> bool {
    matches!(
        role,
        None | Some(Role::Expression | Role::Body | Role::Pairs | Role::Label | Role::Instruction)
    )
}
