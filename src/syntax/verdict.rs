//! The sink that applies a language's [`Checks`]: it finds what the language's own reader refuses
//! in a form that the grammar accepts.

use std::mem;
use std::ops::Range;

use rustc_hash::FxHashSet;

use super::sink::{Culprit, Found, Full, Sink};
use super::tokens::lexeme::Lexeme;
use crate::language::checks::{Checks, Construct, Flaw};

const NO_PAIR: Flaw = "does not start a pair such as (key . value), as a table's item must";

pub(crate) struct Violation {
    pub token: Range<usize>,
    pub flaw: Flaw,
}

/// Shows each token to a checker, on its way to another sink.
pub(crate) struct Checked<'a, S> {
    pub sink: &'a mut S,
    pub checker: &'a mut Checker,
    /// The text that the tokens' offsets count from.
    pub text: &'a [u8],
}

impl<S: Sink> Sink for Checked<'_, S> {
    type Opened = S::Opened;
    const WANTS_COMMENTS: bool = S::WANTS_COMMENTS;
    const STOPS_AT_ERRORS: bool = S::STOPS_AT_ERRORS;

    #[inline(always)]
    fn add(&mut self, token: Found) -> Result<(), Full> {
        if matches!(token.lexeme, Lexeme::Atom(_) | Lexeme::Dot) {
            self.checker.atom(token.range(), self.text);
        }
        self.sink.add(token)
    }

    #[inline(always)]
    fn enter(&mut self, token: Found) -> Result<S::Opened, Full> {
        self.checker.enter(token, self.text);
        self.sink.enter(token)
    }

    #[inline(always)]
    fn close(&mut self, list: S::Opened, token: Found) -> Result<(), Full> {
        self.checker.leave(self.text);
        self.sink.close(list, token)
    }

    #[inline(always)]
    fn end_prefix(&mut self, prefix: S::Opened, end: u32) -> Result<(), Full> {
        self.checker.leave(self.text);
        self.sink.end_prefix(prefix, end)
    }

    fn mark_error(&mut self, culprit: Culprit) {
        self.sink.mark_error(culprit);
    }
}

/// What a list's items must be.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Demand {
    #[default]
    Any,
    KeysAndValues,
    Different,
    Pairs,
    /// A key, a dot and a value.
    Pair,
}

/// What is known of a list or a prefix that is open.
#[derive(Clone, Default)]
struct Scope {
    token: Range<usize>,
    demand: Demand,
    /// If it is a tag, the demand on the list after it.
    tagged: Option<Demand>,
    count: usize,
    has_dot: bool,
    /// How many keys the lists around it had when it was opened.
    keys_before: usize,
    backquotes: usize,
    is_in_function: bool,
    is_unchecked: bool,
}

/// The state of the checks in one form. It holds no text, since that may move between two lines.
pub(crate) struct Checker {
    checks: &'static Checks,
    scope: Scope,
    outer: Vec<Scope>,
    /// How many lists and prefixes are open in an expression that is commented out.
    comment_depth: usize,
    /// The atoms that are keys of the open maps and sets.
    keys: Vec<Range<usize>>,
    labels: FxHashSet<Vec<u8>>,
    latest_atom_end: Option<usize>,
    violation: Option<Violation>,
}

impl Checker {
    pub fn new(checks: &'static Checks) -> Self {
        Self {
            checks,
            scope: Scope::default(),
            outer: Vec::new(),
            comment_depth: 0,
            keys: Vec::new(),
            labels: FxHashSet::default(),
            latest_atom_end: None,
            violation: None,
        }
    }

    /// Forgets the form so far.
    pub fn restart(&mut self) {
        self.scope = Scope::default();
        self.outer.clear();
        self.comment_depth = 0;
        self.keys.clear();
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

    fn enter(&mut self, opener: Found, text: &[u8]) {
        if self.comment_depth > 0 || opener.lexeme == Lexeme::DatumComment {
            self.comment_depth += 1;
            return;
        }
        let mut token = opener.range();
        if let Lexeme::Open(..) = opener.lexeme {
            token.end = token.start + 1;
        }
        self.scope.count += 1;
        let mut inner = Scope {
            token: token.clone(),
            demand: self.scope.tagged.unwrap_or_default(),
            keys_before: self.keys.len(),
            tagged: None,
            count: 0,
            has_dot: false,
            ..self.scope
        };
        match (self.checks.construct)(&text[token.start..]) {
            Construct::Label => {
                self.labels.insert(label_number(&text[token]).into());
            }
            _ if inner.is_unchecked => {}
            Construct::Map if self.scope.tagged.is_none() => inner.demand = Demand::KeysAndValues,
            Construct::Set => inner.tagged = Some(Demand::Different),
            Construct::Table => inner.tagged = Some(Demand::Pairs),
            Construct::Function if inner.is_in_function => {
                self.refuse(token, "starts a short function inside another");
            }
            Construct::Function => inner.is_in_function = true,
            Construct::Backquote => inner.backquotes += 1,
            Construct::Comma if inner.backquotes == 0 => {
                self.refuse(token, "is not inside a backquote");
            }
            Construct::Comma => inner.backquotes -= 1,
            Construct::Choice => self.scope.demand = Demand::Any,
            Construct::Unchecked => inner.is_unchecked = true,
            _ if self.scope.demand == Demand::Pairs => inner.demand = Demand::Pair,
            _ => {}
        }
        self.outer.push(mem::replace(&mut self.scope, inner));
    }

    fn atom(&mut self, token: Range<usize>, text: &[u8]) {
        if self.comment_depth > 0 {
            return;
        }
        self.scope.count += 1;
        if self.scope.is_unchecked {
            return;
        }
        let word = &text[token.clone()];
        let touches_atom = self.latest_atom_end.replace(token.end) == Some(token.start);
        if touches_atom && self.checks.needs_gaps {
            return self.refuse(token, "needs white space before it");
        }
        if let Some(flaw) = (self.checks.atom)(word) {
            return self.refuse(token, flaw);
        }
        match self.scope.demand {
            Demand::Any => {}
            Demand::Pairs => return self.refuse(token, NO_PAIR),
            Demand::Pair => self.scope.has_dot |= self.scope.count == 2 && word == b".",
            Demand::KeysAndValues if self.scope.count.is_multiple_of(2) => {}
            // Two regular expressions differ, and so do two NaNs.
            Demand::KeysAndValues | Demand::Different if word[0] == b'#' => {}
            Demand::KeysAndValues | Demand::Different => self.keys.push(token.clone()),
        }
        if word[0] != b'#' {
            return;
        }
        match (self.checks.construct)(word) {
            Construct::Reference if !self.labels.contains(label_number(word)) => {
                self.refuse(token, "names no label that comes before it in this form");
            }
            Construct::Header if !self.outer.is_empty() => {
                self.refuse(token, "may not stand inside an expression");
            }
            _ => {}
        }
    }

    fn leave(&mut self, text: &[u8]) {
        if self.comment_depth > 0 {
            self.comment_depth -= 1;
            return;
        }
        let ended = mem::replace(&mut self.scope, self.outer.pop().unwrap_or_default());
        match ended.demand {
            Demand::Any => {}
            Demand::KeysAndValues if !ended.count.is_multiple_of(2) => {
                self.refuse(ended.token, "starts a map with a key that has no value");
            }
            Demand::Pair if ended.count != 3 || !ended.has_dot => self.refuse(ended.token, NO_PAIR),
            _ => self.refuse_repeated_key(ended.keys_before, text),
        }
        self.keys.truncate(ended.keys_before);
    }

    fn refuse_repeated_key(&mut self, first: usize, text: &[u8]) {
        let spelling = |key: &Range<usize>| &text[key.clone()];
        let keys = &mut self.keys[first..];
        keys.sort_unstable_by_key(|key| (spelling(key), key.start));
        if let Some(two) = keys.windows(2).find(|two| spelling(&two[0]) == spelling(&two[1])) {
            let second = two[1].clone();
            self.refuse(second, "is a key twice");
        }
    }
}

/// The digits of `#1=` or `#1#`, without leading zeros.
fn label_number(label: &[u8]) -> &[u8] {
    let digits = &label[1..label.len() - 1];
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}
