//! The shape of a special form: what follows its name, written much as a manual would write it.
//!
//! ```text
//! test | body+                                    when
//! name bindings | body+ / bindings | body+        let
//! defined parameters | body*                      defun
//! pairs*                                          setq
//! ```
//!
//! Each word is a *slot*, and names the [`Role`] of the item there. A word that names no role, such
//! as `test`, is any expression. After it, `?` makes it optional, `*` repeats it, and `+` repeats
//! it at least once. After a `/` comes the shape to use if the first item does not fit the first
//! slot.
//!
//! A shape also gives the layout. The slots before a `|` are the *header*, which is indented by two
//! steps, and the rest by one. With a body but no `|`, every line is one step in. With neither, the
//! form is laid out as a call. After a slot, `@5` says that editors also put it five columns in.

/// How the lines of a list are indented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Indent {
    /// Under the first argument.
    Call,
    /// Under the first item.
    Data,
    /// Two columns in, as in `define`.
    Definition,
    /// This many arguments four columns in, then a body two columns in: `when` has 1.
    Body(usize),
}

/// What an item is to its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Expression,
    /// An expression of a body.
    Body,
    /// A symbol.
    Name,
    /// What the form defines: a name, or a list that starts with one.
    Defined,
    /// The same, where it must be a name.
    DefinedName,
    /// A keyword, such as a method's `:after`.
    Qualifier,
    /// Anything that is not evaluated.
    Data,
    /// A list of names, with markers such as `&key`.
    Parameters,
    /// The same, where it is laid out as a call is.
    Arguments,
    /// A list of `binding`s, each a name and its value.
    Bindings,
    Binding,
    /// The same, where each may have a third item, as in `do`.
    Steps,
    Step,
    /// A list of `function`s, each a name, parameters and a body, as in `flet`.
    Functions,
    Function,
    /// The same, where each is laid out as a definition.
    Methods,
    Method,
    /// Names and values in turn.
    Pairs,
    /// A vector of those.
    PairVector,
    /// Tests or patterns, and their results, in turn. They are indented as a body is.
    Branches,
    /// A vector of names, then what gives their values, and then any options.
    Iterator,
    /// A list that starts with a test.
    Clause,
    /// A list that starts with the keys or the pattern that choose it.
    Case,
    /// An expression, or an atom to go to.
    Label,
    /// A word or an expression of `loop`.
    LoopClause,
    /// One of WAT's, which likes a line of its own.
    Instruction,
}

/// As much of an item as its first token shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Name,
    Keyword,
    /// `&key` or its like.
    Marker,
    /// A number, a string or any other atom.
    Literal,
    List,
    Vector,
    /// It starts with a prefix, so it may stand for anything.
    Prefixed,
}

impl Role {
    fn named(word: &str) -> Self {
        match word {
            "body" => Self::Body,
            "name" => Self::Name,
            "defined" => Self::Defined,
            "defined-name" => Self::DefinedName,
            "qualifier" => Self::Qualifier,
            "data" => Self::Data,
            "parameters" => Self::Parameters,
            "arguments" => Self::Arguments,
            "bindings" => Self::Bindings,
            "binding" => Self::Binding,
            "steps" => Self::Steps,
            "step" => Self::Step,
            "functions" => Self::Functions,
            "function" => Self::Function,
            "methods" => Self::Methods,
            "method" => Self::Method,
            "pairs" => Self::Pairs,
            "pair-vector" => Self::PairVector,
            "branches" => Self::Branches,
            "iterator" => Self::Iterator,
            "clause" => Self::Clause,
            "case" => Self::Case,
            "label" => Self::Label,
            "loop-clause" => Self::LoopClause,
            "instruction" => Self::Instruction,
            _ => Self::Expression,
        }
    }

    /// Whether it makes groups of some items, which a break should not part.
    pub fn groups_items(self) -> bool {
        use Role::{Branches, Instruction, Iterator, LoopClause, PairVector, Pairs};
        matches!(self, Pairs | PairVector | Branches | Iterator | LoopClause | Instruction)
    }

    /// Whether an item of a kind may have this role.
    pub fn fits(self, kind: ItemKind) -> bool {
        use ItemKind::{Keyword, List, Marker, Name, Prefixed, Vector};
        match self {
            Self::Name | Self::DefinedName => matches!(kind, Name | Keyword | Marker),
            Self::Qualifier => kind == Keyword,
            Self::PairVector => matches!(kind, Vector | Prefixed),
            Self::Bindings | Self::Steps | Self::Functions | Self::Function => {
                matches!(kind, List | Prefixed)
            }
            Self::Parameters | Self::Clause | Self::Case => {
                matches!(kind, List | Vector | Prefixed)
            }
            _ => true,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Slot {
    pub role: Role,
    pub is_optional: bool,
    pub repeats: bool,
    /// Another column, counted from the bracket, at which editors put it.
    pub column: Option<u8>,
}

/// Which rule indents a form's lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rule {
    Call,
    Data,
    Definition,
    /// This many slots, and then a body.
    Header(usize),
    /// The same, where the atoms in the body are labels.
    Labels(usize),
    Loop,
    Parameters,
}

pub(crate) struct Shape {
    pub slots: Vec<Slot>,
    pub rule: Rule,
    pub otherwise: Option<Box<Self>>,
}

impl Shape {
    pub fn new(text: &str) -> Self {
        let (text, otherwise) = match text.split_once('/') {
            Some((first, rest)) => (first, Some(Box::new(Self::new(rest)))),
            None => (text, None),
        };
        let slots: Vec<_> = text.split([' ', '|']).filter(|it| !it.is_empty()).map(slot).collect();
        let has = |role| slots.iter().any(|slot| slot.role == role);
        let header = text.split_once('|').map(|(header, _)| header.split_whitespace().count());
        let rule = match header {
            Some(_) if has(Role::LoopClause) => Rule::Loop,
            Some(header) if has(Role::Label) => Rule::Labels(header),
            Some(header) => Rule::Header(header),
            None if has(Role::Body) || has(Role::Method) || has(Role::Branches) => Rule::Definition,
            None => Rule::Call,
        };
        Self { slots, rule, otherwise }
    }

    /// The shape that a user, or a macro's own definition, gives a form.
    pub fn of_indent(indent: Indent) -> Self {
        /// No real header is longer, and a setting may hold any number.
        const LONGEST_HEADER: usize = 100;
        match indent {
            Indent::Call => Self::new("x*"),
            Indent::Data => Self { rule: Rule::Data, ..Self::new("x*") },
            Indent::Definition => Self::new("body*"),
            Indent::Body(count) => Self::new(&("x ".repeat(count.min(LONGEST_HEADER)) + "| body*")),
        }
    }

    pub fn has(&self, role: Role) -> bool {
        self.slots.iter().any(|slot| slot.role == role)
            || self.otherwise.as_ref().is_some_and(|other| other.has(role))
    }
}

fn slot(word: &str) -> Slot {
    let (word, column) = word.split_once('@').map_or((word, None), |(a, b)| (a, b.parse().ok()));
    Slot {
        role: Role::named(word.trim_end_matches(['?', '*', '+'])),
        is_optional: word.ends_with(['?', '*']),
        repeats: word.ends_with(['*', '+']),
        column,
    }
}

/// A place in a shape: how far a form's items have filled its slots.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'s> {
    pub shape: &'s Shape,
    /// The slot of the latest item. It is past the last if there are too many.
    latest: Option<u8>,
}

impl<'s> Walk<'s> {
    pub fn new(shape: &'s Shape) -> Self {
        Self { shape, latest: None }
    }

    /// The place after one more item.
    #[must_use]
    #[inline]
    pub fn take(self, kind: ItemKind) -> Self {
        match self.slot() {
            Some(slot)
                if slot.repeats && (slot.role != Role::Qualifier || slot.role.fits(kind)) =>
            {
                self
            }
            _ => self.next_slot(kind),
        }
    }

    fn next_slot(mut self, kind: ItemKind) -> Self {
        while let (None, Some(other)) = (self.latest, &self.shape.otherwise)
            && !self.shape.slots[0].role.fits(kind)
        {
            self.shape = other;
        }
        let (slots, latest) = (&self.shape.slots, self.latest.map(usize::from));
        let is_passed = |slot: &&Slot| slot.is_optional && !slot.role.fits(kind);
        let next = latest.map_or(0, |latest| latest + 1).min(slots.len());
        let last = slots.len().saturating_sub(1).max(next);
        let passed = slots[next..last].iter().take_while(is_passed).count();
        Self { latest: Some((next + passed) as u8), ..self }
    }

    /// The slot of the latest item, unless there is none for it.
    #[inline]
    pub fn slot(self) -> Option<Slot> {
        self.shape.slots.get(usize::from(self.latest?)).copied()
    }

    /// Whether the form may end here.
    pub fn is_complete(self) -> bool {
        let next = self.latest.map_or(0, |latest| usize::from(latest) + 1);
        self.shape.slots.iter().skip(next).all(|slot| slot.is_optional)
    }

    pub fn is_in_header(self) -> bool {
        matches!((self.shape.rule, self.latest),
            (Rule::Header(len) | Rule::Labels(len), Some(latest)) if usize::from(latest) < len)
    }
}
