//! What a language's reader refuses in a form whose tokens and brackets are sound.

/// What is wrong, in words that follow the token: "is not a number".
pub(crate) type Flaw = &'static str;

pub(crate) struct Checks {
    pub atom: fn(&[u8]) -> Option<Flaw>,
    /// What a text starts with. It is asked of brackets, prefixes and the atoms that start with
    /// `#`.
    pub construct: fn(&[u8]) -> Construct,
    /// Whether two atoms need white space between them, even if one is a string.
    pub needs_gaps: bool,
    /// Whether the keys of a map must all differ.
    pub needs_distinct_keys: bool,
}

impl Checks {
    pub const NONE: Self = Self {
        atom: |_| None,
        construct: |_| Construct::Plain,
        needs_gaps: false,
        needs_distinct_keys: false,
    };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Construct {
    Plain,
    /// Keys and values in turn.
    Map,
    /// A tag before items that all differ.
    Set,
    /// A tag before dotted pairs.
    Table,
    /// Emacs's `#s(hash-table data (key value))`
    HashTable,
    /// A tag that gives the keys of a map a namespace, as Clojure's `#:user` does.
    Namespace,
    /// Clojure's `^`, before metadata and the expression that it is for.
    Metadata,
    /// A function's short form, which may not hold another.
    Function,
    Backquote,
    /// It needs a backquote around it.
    Comma,
    /// `#1=`
    Label,
    /// `#1#`, which needs its label before it.
    Reference,
    /// It stands only outside all lists.
    Header,
    /// Clojure's `#?`, before features and expressions in turn. It may stand for no item, or many.
    Choice,
    /// The reader may skip it, or read it by other rules.
    Unchecked,
}

impl Construct {
    /// A label or a reference, if the text starts with one.
    pub fn of_label(text: &[u8]) -> Self {
        let digits = text.iter().skip(1).take_while(|byte| byte.is_ascii_digit()).count();
        match (text[0], text.get(1 + digits)) {
            (b'#', Some(b'=')) if digits > 0 => Self::Label,
            (b'#', Some(b'#')) if digits > 0 => Self::Reference,
            _ => Self::Plain,
        }
    }
}
