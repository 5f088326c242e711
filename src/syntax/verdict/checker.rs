//! The state of a language's checks in one form.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::keys::{self, Key, Order, Partial};
use crate::language::checks::{Checks, Construct, Flaw};
use crate::syntax::sink::Found;
use crate::syntax::tokens::lexeme::{Bracket, Lexeme, Prefix};
use crate::syntax::value::data::Word;
use crate::syntax::value::literal;
use crate::{Dialect, Kind};

const NO_PAIR: Flaw = "does not start a pair such as (key . value), as a table's item must";
const NO_MAP: Flaw = "does not start a map, as what follows a namespace must";
const NO_METADATA: Flaw = "is not metadata, which is a symbol, a keyword, a string or a map";

pub(crate) struct Violation {
    pub token: Range<usize>,
    pub flaw: Flaw,
}

/// What the items of a list or a prefix must be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Demand {
    #[default]
    Any,
    KeysAndValues,
    Different,
    Pairs,
    /// A key, a dot and a value.
    Pair,
    OneMap,
    /// Metadata, and then something that can carry it.
    Annotation,
    /// The reader may skip them, or read them by other rules.
    Unchecked,
    /// They are commented out.
    Ignored,
}

/// What is known of a list or a prefix that is open.
#[derive(Clone, Copy, Default)]
struct Scope {
    start: u32,
    /// The end of its prefix, or of its bracket.
    mark_end: u32,
    count: u32,
    /// How many keys the lists around it had when it was opened.
    keys_before: u32,
    backquotes: u32,
    demand: Demand,
    /// If it is a tag, the demand on the list after it.
    tagged: Option<Demand>,
    has_dot: bool,
    is_in_function: bool,
    /// Whether it is a key, or a part of one. Then it has a [`Partial`].
    is_in_key: bool,
}

/// It holds no text, since that may move between two lines.
pub(crate) struct Checker {
    checks: &'static Checks,
    dialect: Dialect,
    scope: Scope,
    outer: Vec<Scope>,
    /// The keys of the open maps and sets.
    keys: Vec<Key>,
    partials: Vec<Partial>,
    labels: FxHashSet<Vec<u8>>,
    latest_atom_end: Option<u32>,
    violation: Option<Violation>,
}

impl Checker {
    pub fn new(checks: &'static Checks, dialect: Dialect) -> Self {
        Self {
            checks,
            dialect,
            scope: Scope::default(),
            outer: Vec::new(),
            keys: Vec::new(),
            partials: Vec::new(),
            labels: FxHashSet::default(),
            latest_atom_end: None,
            violation: None,
        }
    }

    /// Forgets the form so far.
    #[inline]
    pub fn restart(&mut self) {
        self.scope = Scope::default();
        self.outer.clear();
        self.keys.clear();
        self.partials.clear();
        if !self.labels.is_empty() {
            self.labels = FxHashSet::default();
        }
        self.latest_atom_end = None;
        self.violation = None;
    }

    /// The first in the form.
    #[inline]
    pub fn violation(&self) -> Option<&Violation> {
        self.violation.as_ref()
    }

    #[cold]
    fn refuse(&mut self, token: Range<usize>, flaw: Flaw) {
        self.violation.get_or_insert(Violation { token, flaw });
    }

    /// Whether the latest item of the innermost list must differ from the others.
    #[inline(always)]
    fn is_at_key(&self) -> bool {
        match self.scope.demand {
            Demand::KeysAndValues => self.scope.count % 2 == 1 && self.checks.needs_distinct_keys,
            demand => demand == Demand::Different,
        }
    }

    #[inline(always)]
    pub(super) fn atom(&mut self, token: Found, text: &[u8]) {
        self.scope.count += 1;
        if matches!(self.scope.demand, Demand::Unchecked | Demand::Ignored) {
            return;
        }
        let word = &text[token.range()];
        if let Some(flaw) = (self.checks.atom)(word) {
            return self.refuse(token.range(), flaw);
        }
        if self.is_at_key() {
            self.keys.push(Key::Atom(token));
        }
        let is_usual =
            matches!(self.scope.demand, Demand::Any | Demand::KeysAndValues | Demand::Different);
        if !is_usual || self.scope.is_in_key || self.checks.needs_gaps || word[0] == b'#' {
            self.unusual_atom(token, text);
        }
    }

    #[inline(never)]
    fn unusual_atom(&mut self, token: Found, text: &[u8]) {
        let word = &text[token.range()];
        let touches_atom = self.latest_atom_end.replace(token.end) == Some(token.start);
        let flaw = match self.scope.demand {
            _ if touches_atom && self.checks.needs_gaps => Some("needs white space before it"),
            Demand::Pairs => Some(NO_PAIR),
            Demand::OneMap => Some(NO_MAP),
            Demand::Annotation => self.annotation_flaw(token.lexeme, word),
            _ if word[0] != b'#' => None,
            _ => match (self.checks.construct)(word) {
                Construct::Reference if !self.labels.contains(label_number(word)) => {
                    Some("names no label that comes before it in this form")
                }
                Construct::Header if !self.outer.is_empty() => {
                    Some("may not stand inside an expression")
                }
                _ => None,
            },
        };
        if let Some(flaw) = flaw {
            self.refuse(token.range(), flaw);
        }
        self.scope.has_dot |= self.scope.count == 2 && word == b".";
        if self.scope.is_in_key
            && let Some(partial) = self.partials.last_mut()
        {
            partial.add(keys::of_atom(token, text, self.dialect));
        }
    }

    /// What is wrong with an atom as metadata, or as what that is for.
    fn annotation_flaw(&self, lexeme: Lexeme, word: &[u8]) -> Option<Flaw> {
        let Lexeme::Atom(atom) = lexeme else { return None };
        let kind = literal::kind(atom, word, self.dialect);
        let is_name = kind == Kind::Symbol && matches!(self.dialect.word(word), Word::Name(_));
        match self.scope.count {
            1 if !is_name && kind != Kind::String => Some(NO_METADATA),
            2 if !is_name || word[0] == b':' => Some("cannot carry metadata"),
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, opener: Found, text: &[u8]) {
        let is_comment = opener.lexeme == Lexeme::DatumComment;
        self.scope.count += u32::from(!is_comment);
        let outer = self.scope;
        let is_list = matches!(opener.lexeme, Lexeme::Open(..));
        let mut inner = Scope {
            start: opener.start,
            mark_end: if is_list { opener.start + 1 } else { opener.end },
            count: 0,
            keys_before: self.keys.len() as u32,
            demand: outer.tagged.unwrap_or_default(),
            tagged: None,
            has_dot: false,
            is_in_key: outer.is_in_key || self.is_at_key(),
            ..outer
        };
        let construct = (self.checks.construct)(&text[opener.start as usize..]);
        let is_usual =
            matches!(outer.demand, Demand::Any | Demand::KeysAndValues) && !inner.is_in_key;
        match construct {
            _ if is_comment || outer.demand == Demand::Ignored => {
                inner.demand = Demand::Ignored;
                inner.is_in_key = false;
            }
            Construct::Plain if is_usual => {}
            Construct::Map if is_usual && outer.tagged.is_none() => {
                inner.demand = Demand::KeysAndValues
            }
            _ => self.enter_unusual(opener, construct, &mut inner, text),
        }
        self.outer.push(self.scope);
        self.scope = inner;
    }

    #[inline(never)]
    fn enter_unusual(
        &mut self,
        opener: Found,
        construct: Construct,
        inner: &mut Scope,
        text: &[u8],
    ) {
        let mark = inner.start as usize..inner.mark_end as usize;
        let is_round_list = matches!(opener.lexeme, Lexeme::Open(_, Bracket::Round));
        match self.scope.demand {
            Demand::OneMap if construct != Construct::Map => self.refuse(mark.clone(), NO_MAP),
            Demand::Annotation
                if self.scope.count == 1 && (is_round_list || construct == Construct::Set) =>
            {
                self.refuse(mark.clone(), NO_METADATA)
            }
            _ => {}
        }
        if construct == Construct::Label {
            self.labels.insert(label_number(&text[mark.clone()]).into());
        }
        match construct {
            _ if self.scope.demand == Demand::Unchecked => inner.demand = Demand::Unchecked,
            Construct::Label => {}
            Construct::Map if self.scope.tagged.is_none() => inner.demand = Demand::KeysAndValues,
            Construct::Set => inner.tagged = Some(Demand::Different),
            Construct::Table => inner.tagged = Some(Demand::Pairs),
            Construct::Namespace => inner.demand = Demand::OneMap,
            Construct::Metadata => inner.demand = Demand::Annotation,
            Construct::Function if inner.is_in_function => {
                self.refuse(mark.clone(), "starts a short function inside another");
            }
            Construct::Function => inner.is_in_function = true,
            Construct::Backquote => inner.backquotes += 1,
            Construct::Comma if inner.backquotes == 0 => {
                self.refuse(mark.clone(), "is not inside a backquote")
            }
            Construct::Comma => inner.backquotes -= 1,
            Construct::Choice if self.scope.demand == Demand::KeysAndValues => {
                self.scope.demand = Demand::Any
            }
            Construct::Unchecked => inner.demand = Demand::Unchecked,
            _ if self.scope.demand == Demand::Pairs => inner.demand = Demand::Pair,
            _ => {}
        }
        if inner.is_in_key {
            let order = match (opener.lexeme, construct, inner.demand) {
                // A backquote may make up names.
                (Lexeme::Prefix(Prefix::Quasiquote), ..)
                | (_, Construct::Function | Construct::Choice, _) => Order::Unique,
                (.., Demand::KeysAndValues) => Order::Map,
                (.., Demand::Different) => Order::Set,
                (.., Demand::Annotation) => Order::Last,
                _ => Order::Sequence,
            };
            let prefix = if opener.lexeme.is_prefix() { &text[mark] } else { b"" };
            self.partials.push(Partial::new(order, prefix));
        }
    }

    /// Ends the innermost list or prefix, at an offset.
    #[inline(always)]
    pub(super) fn leave(&mut self, end: u32, text: &[u8]) {
        let ended = self.scope;
        self.scope = self.outer.pop().unwrap_or_default();
        let has_keys = self.keys.len() > ended.keys_before as usize;
        if ended.demand != Demand::Any || ended.is_in_key || has_keys {
            self.leave_unusual(&ended, end, text);
        }
    }

    #[inline(never)]
    fn leave_unusual(&mut self, ended: &Scope, end: u32, text: &[u8]) {
        let mark = ended.start as usize..ended.mark_end as usize;
        let own_keys = &self.keys[ended.keys_before as usize..];
        match ended.demand {
            Demand::KeysAndValues if ended.count % 2 == 1 => {
                self.refuse(mark, "starts a map with a key that has no value");
            }
            Demand::Pair if ended.count != 3 || !ended.has_dot => self.refuse(mark, NO_PAIR),
            Demand::KeysAndValues | Demand::Different => {
                if let Some(key) = keys::repeated(own_keys, text, self.dialect) {
                    self.refuse(key, "is a key twice");
                }
            }
            _ => {}
        }
        self.keys.truncate(ended.keys_before as usize);
        if !ended.is_in_key {
            return;
        }
        let fingerprint = self.partials.pop().and_then(Partial::finish);
        if self.scope.is_in_key
            && let Some(partial) = self.partials.last_mut()
        {
            partial.add(fingerprint);
        }
        if let Some(fingerprint) = fingerprint.filter(|_| self.is_at_key()) {
            self.keys.push(Key::Collection { start: ended.start, end, fingerprint });
        }
    }
}

/// The digits of `#1=` or `#1#`, without leading zeros.
fn label_number(label: &[u8]) -> &[u8] {
    let digits = &label[1..label.len() - 1];
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}
