//! What an expression is as data: null, an atom, a sequence or a map.
//!
//! There are three steps, each of which builds on the last. In Clojure:
//!
//! | Text | [`literal`](Datum::literal) | [`scalar`](Datum::scalar) | [`value`](Datum::value) |
//! |---|---|---|---|
//! | `:a` | the symbol `:a` | the symbol `a` | an atom |
//! | `true` | the symbol `true` | true | an atom |
//! | `nil` | the symbol `nil` | the symbol `nil` | null |
//! | `{:a 1}` | | | a map |

use std::borrow::Cow;

use super::literal::Literal;
use crate::language::checks::{Construct, Flaw};
use crate::language::values::{Constant, Maps};
use crate::syntax::input::chars::token_text;
use crate::syntax::tokens::lexeme::{Atom, Group};
use crate::syntax::tree::node::{FlatNode, Tag};
use crate::{Datum, Dialect};

pub(crate) enum Value<'a> {
    Null,
    /// [`Datum::scalar`] gives its value.
    Atom(Datum<'a>),
    /// A list, a vector or a set. A tag that has no meaning to us is its first item.
    Sequence(Elements<'a>),
    Map(Members<'a>),
}

/// The items of a sequence. A dotted tail that is a list is a part of it.
#[derive(Clone)]
pub(crate) struct Elements<'a> {
    /// Its body is the nodes that are left.
    rest: Datum<'a>,
}

#[derive(Clone)]
pub(crate) struct Members<'a> {
    elements: Elements<'a>,
    /// Whether each element is a pair. If not, they are keys and values in turn.
    are_pairs: bool,
    namespace: Option<&'a str>,
}

#[derive(Clone, Copy)]
pub(crate) struct Member<'a> {
    pub key: Datum<'a>,
    pub value: Datum<'a>,
    /// The list that holds just the two, if they are written so.
    pub pair: Option<Datum<'a>>,
    namespace: Option<&'a str>,
}

/// What a word stands for, where that needs no decoding.
pub(crate) enum Word<'a> {
    Constant(Constant),
    /// A symbol's name, or a keyword's without its colon.
    Name(&'a [u8]),
}

impl Dialect {
    /// Whether the bracket that a text starts with opens keys and values. `tagged` is the text from
    /// the tag before it, if there is one.
    #[inline]
    pub(crate) fn opens_map(self, text: &[u8], tagged: Option<&[u8]>) -> bool {
        text.starts_with(b"{")
            && self.construct(text) == Construct::Map
            && tagged.is_none_or(|tagged| self.construct(tagged) != Construct::Set)
    }

    /// In plain data any word may be text, so there a constant counts only where it is asked for.
    #[inline(always)]
    pub(crate) fn word(self, word: &[u8]) -> Word<'_> {
        match word {
            _ if self.language().is_data => Word::Name(word),
            _ if let Some(constant) = self.constant(word) => Word::Constant(constant),
            _ => Word::Name(self.name_in(word)),
        }
    }

    /// A word without its colon, if it is a keyword.
    #[inline(always)]
    pub(crate) fn name_in(self, word: &[u8]) -> &[u8] {
        &word[usize::from(self.is_keyword(word))..]
    }

    /// Clojure's `::name` does not count, since only a running Clojure knows its namespace.
    #[inline]
    fn is_keyword(self, word: &[u8]) -> bool {
        matches!(word, [b':', second, ..] if *second != b':') && self.language().values.has_keywords
    }

    #[inline(always)]
    fn constant(self, word: &[u8]) -> Option<Constant> {
        let language = self.language();
        let is_it = |known: &str| {
            known.len() == word.len()
                && known.as_bytes()[0].eq_ignore_ascii_case(&word[0])
                && (known.as_bytes() == word
                    || (language.ignores_case()
                        && word[0] != b'|'
                        && known.as_bytes().eq_ignore_ascii_case(word)))
        };
        language
            .values
            .constants
            .iter()
            .find(|(known, _)| is_it(known))
            .map(|&(_, constant)| constant)
    }
}

impl<'a> Datum<'a> {
    pub(crate) fn literal(self) -> Option<Literal<'a>> {
        let Tag::Atom(atom) = self.head.tag else { return None };
        Some(Literal::decode(atom, self.token(), self.dialect))
    }

    /// An atom's value as data. Beyond its [literal](Self::literal), a word for true or false is a
    /// boolean, a keyword is its name, and in Emacs a character is its code.
    pub(crate) fn scalar(self) -> Option<Literal<'a>> {
        let characters = self.dialect.language().values.characters;
        Some(match self.literal()? {
            Literal::Symbol(name) => match self.dialect.word(self.token()) {
                Word::Constant(Constant::True) => Literal::Boolean(true),
                Word::Constant(Constant::False) => Literal::Boolean(false),
                _ => Literal::Symbol(self.without_colon(name)),
            },
            Literal::Character(character) if characters.is_some_and(|it| it.are_integers) => {
                Literal::Integer(u32::from(character).to_string().into())
            }
            literal => literal,
        })
    }

    /// The text of a string, or the name of a symbol or a keyword.
    pub(crate) fn name(self) -> Option<Cow<'a, str>> {
        let values = self.dialect.language().values;
        match self.literal()? {
            Literal::String(text) => Some(text),
            Literal::Symbol(name) => Some(self.without_colon(name)),
            Literal::Nil if values.has_one_nil() => values.word_for(Constant::Null).map(Cow::from),
            _ => None,
        }
    }

    fn without_colon(self, name: Cow<'a, str>) -> Cow<'a, str> {
        match name {
            _ if !self.dialect.is_keyword(self.token()) => name,
            Cow::Borrowed(name) => name[1..].into(),
            Cow::Owned(name) => name[1..].to_owned().into(),
        }
    }

    /// Whether it is a key with this name. A keyword may be named with its colon too.
    pub(crate) fn is_named(self, wanted: &str) -> bool {
        let is_alike = |name: &str| name == wanted || self.may_fold_to(name, wanted);
        self.name().is_some_and(|name| is_alike(&name) || is_alike(token_text(self.token())))
    }

    fn may_fold_to(self, name: &str, wanted: &str) -> bool {
        self.dialect.language().ignores_case()
            && !self.token().iter().any(|byte| b"\"|\\".contains(byte))
            && name.eq_ignore_ascii_case(wanted)
    }

    #[inline]
    pub(crate) fn constant(self) -> Option<Constant> {
        let is_word = matches!(self.head.tag, Tag::Atom(Atom::Word | Atom::Other));
        is_word.then(|| self.dialect.constant(self.token()))?
    }

    #[inline]
    pub(crate) fn value(self) -> Value<'a> {
        let maps = self.dialect.language().values.maps;
        match self.head.tag {
            Tag::Atom(Atom::Nil) if maps != Maps::Lists => Value::Sequence(self.elements()),
            Tag::Atom(Atom::Nil) => Value::Null,
            Tag::Atom(_) if self.constant() == Some(Constant::Null) => Value::Null,
            Tag::Open(Group::Prefixed) => self.prefixed_value(),
            Tag::Open(Group::List) if maps == Maps::Lists => self.list_value(),
            Tag::Open(Group::Vector) if self.dialect.opens_map(self.token(), None) => {
                Value::Map(Members::in_turn(self))
            }
            Tag::Open(_) => Value::Sequence(self.elements()),
            _ => Value::Atom(self),
        }
    }

    /// The expression that any metadata before it is for.
    #[inline(always)]
    pub(crate) fn without_metadata(self) -> Self {
        if self.head.tag == Tag::Open(Group::Prefixed) { self.annotated() } else { self }
    }

    #[cold]
    fn annotated(mut self) -> Self {
        while self.head.tag == Tag::Open(Group::Prefixed)
            && self.dialect.construct(self.token()) == Construct::Metadata
            && let Some(annotated) = self.get(2)
        {
            self = annotated;
        }
        self
    }

    #[inline(never)]
    fn prefixed_value(self) -> Value<'a> {
        let as_written = Value::Sequence(self.elements());
        let (Some(tag), Some(inner)) = (self.car(), self.get(1)) else { return as_written };
        match self.dialect.construct(self.token()) {
            Construct::Metadata if self.get(2).is_some() => self.without_metadata().value(),
            Construct::Set => Value::Sequence(inner.elements()),
            Construct::Table if inner.items().all(|pair| pair.car().is_some()) => {
                Value::Map(Members { are_pairs: true, ..Members::in_turn(inner) })
            }
            Construct::HashTable => {
                let mut properties =
                    inner.items().skip(1).step_by(2).zip(inner.items().skip(2).step_by(2));
                let data = properties.find(|(key, _)| key.token() == b"data").map(|(_, data)| data);
                // With no data it is empty, and the tag serves as a datum with no items.
                Value::Map(Members::in_turn(data.unwrap_or(tag)))
            }
            // With `#::`, only a running Clojure knows the namespace.
            Construct::Namespace
                if let Some(namespace) = tag.text().and_then(|it| it.strip_prefix("#:"))
                    && !namespace.starts_with(':') =>
            {
                Value::Map(Members { namespace: Some(namespace), ..Members::in_turn(inner) })
            }
            _ => as_written,
        }
    }

    /// A list is a map where Emacs's `json-encode` takes it for one: if it is keywords and values
    /// in turn, or if each item is a list that starts with a name.
    #[inline(never)]
    fn list_value(self) -> Value<'a> {
        let is_keyword = |item: Self| {
            item.head.tag == Tag::Atom(Atom::Word) && item.dialect.is_keyword(item.token())
        };
        let is_pair = |item: Self| {
            item.head.tag == Tag::Open(Group::List)
                && item.car().is_some_and(|key| key.name().is_some())
        };
        let mut elements = self.elements();
        let are_pairs = self.car().is_some_and(|first| !is_keyword(first));
        while let Some(item) = elements.next() {
            let fits = if are_pairs {
                is_pair(item)
            } else {
                is_keyword(item) && elements.next().is_some()
            };
            if !fits {
                return Value::Sequence(self.elements());
            }
        }
        match elements.tail() {
            Some(_) => Value::Sequence(self.elements()),
            None => Value::Map(Members { are_pairs, ..Members::in_turn(self) }),
        }
    }

    /// Whether it is a reader conditional that may stand for several items, or none.
    #[inline]
    pub(crate) fn is_splice(self) -> bool {
        self.head.tag == Tag::Open(Group::Prefixed) && self.token().starts_with(b"#?@")
    }

    #[inline]
    pub(crate) fn elements(self) -> Elements<'a> {
        Elements { rest: self }
    }

    /// Whether it is a vector such as `#3(1)`, which its reader fills up to the stated length.
    pub(crate) fn is_short_vector(self) -> bool {
        let [b'#', rest @ ..] = self.token() else { return false };
        let digits = &rest[..rest.iter().take_while(|byte| byte.is_ascii_digit()).count()];
        let length = || token_text(digits).parse().unwrap_or(usize::MAX);
        self.head.tag == Tag::Open(Group::Vector)
            && !digits.is_empty()
            && self.elements().count() < length()
    }

    pub(crate) fn first_short_vector(self) -> Option<Self> {
        let text = self.token();
        let is_length = |mark: usize| text.get(mark + 1).is_some_and(u8::is_ascii_digit);
        if !memchr::memchr_iter(b'#', text).any(is_length) {
            return None;
        }
        let inner =
            (0..self.body.len()).filter(|&index| matches!(self.body[index].tag, Tag::Open(_)));
        let inner = inner.map(|index| self.at(&self.body[index..]));
        [self].into_iter().chain(inner).find(|part| part.is_short_vector())
    }

    /// The first string in it whose text we cannot know, and the reason.
    pub(crate) fn unknown_string(self) -> Option<(Self, Flaw)> {
        // Only an escape, or a mark such as `#<#`, can hide a string's text.
        let may_have_one = memchr::memchr2(b'\\', b'<', self.token()).is_some();
        if !may_have_one {
            return None;
        }
        let strings =
            self.nodes().filter(|node| matches!(node.tag, Tag::Atom(Atom::String | Atom::Lines)));
        strings.map(|node| self.leaf(node)).find_map(|string| match string.literal()? {
            Literal::UnknownString(_, flaw) => Some((string, flaw)),
            _ => None,
        })
    }
}

impl<'a> Elements<'a> {
    /// What follows the dot, once the items have been taken, if the list does not end in nil.
    #[inline]
    pub fn tail(&self) -> Option<Datum<'a>> {
        match self.rest.body {
            [FlatNode { tag: Tag::Dot, .. }, tail @ ..] => Some(self.rest.at(tail)),
            _ => None,
        }
    }

    /// Goes on into a tail that is a list, or ends at one that is nil.
    #[cold]
    fn pass_dot(&mut self) -> Option<()> {
        let tail = self.tail()?;
        let is_list = matches!(tail.head.tag, Tag::Open(Group::List) | Tag::Atom(Atom::Nil))
            || (tail.dialect.language().values.has_one_nil()
                && tail.constant() == Some(Constant::Null));
        is_list.then(|| self.rest = tail)
    }
}

impl<'a> Iterator for Elements<'a> {
    type Item = Datum<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Datum<'a>> {
        loop {
            match self.rest.body.first()?.tag {
                Tag::Close(_) => return None,
                Tag::Dot => self.pass_dot()?,
                _ => break,
            }
        }
        let item = self.rest.at(self.rest.body);
        self.rest.body = &self.rest.body[item.body.len() + 1..];
        Some(item)
    }
}

impl<'a> Members<'a> {
    #[inline]
    pub fn in_turn(map: Datum<'a>) -> Self {
        Self { elements: map.elements(), are_pairs: false, namespace: None }
    }

    /// Whether it is an association list.
    #[cfg(feature = "serde")]
    pub fn is_list_of_pairs(&self) -> bool {
        self.are_pairs && self.elements.rest.dialect.language().values.maps == Maps::Lists
    }

    /// Its items as they are written.
    pub fn elements(&self) -> Elements<'a> {
        self.elements.clone()
    }

    #[inline]
    pub fn is_at_end(&self) -> bool {
        self.elements.clone().next().is_none()
    }

    /// Whether each key has a value.
    pub fn is_whole(&self) -> bool {
        let is_even = || self.elements().count().is_multiple_of(2);
        self.are_pairs || (is_even() && !self.elements().any(Datum::is_splice))
    }

    /// The member with a key. In a list the first one counts, and in a table the last.
    pub fn get(self, key: &str) -> Option<Member<'a>> {
        let is_list = self.elements.rest.dialect.language().values.maps == Maps::Lists;
        let mut found = self.filter(|member| member.is_named(key));
        if is_list { found.next() } else { found.last() }
    }
}

impl<'a> Iterator for Members<'a> {
    type Item = Member<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Member<'a>> {
        let first = self.elements.next()?;
        let namespace = self.namespace;
        if self.are_pairs {
            return Some(Member {
                key: first.car()?,
                value: first.cdr()?,
                pair: Some(first),
                namespace,
            });
        }
        let value = self.elements.next()?;
        // Fennel's `{: a}` is short for `{:a a}`.
        let is_short = first.token() == b":" && value.head.tag == Tag::Atom(Atom::Word);
        let key = if is_short && first.dialect.language().values.maps == Maps::Curly {
            value
        } else {
            first
        };
        Some(Member { key: key.without_metadata(), value, pair: None, namespace })
    }
}

impl<'a> Member<'a> {
    #[inline]
    pub fn has_namespace(self) -> bool {
        self.namespace.is_some()
    }

    /// The name of its key, with the map's namespace if it has none of its own.
    pub fn name(self) -> Option<Cow<'a, str>> {
        let name = self.key.name()?;
        let is_word = self.key.head.tag == Tag::Atom(Atom::Word) && self.key.constant().is_none();
        Some(match (self.namespace.filter(|_| is_word), name.strip_prefix("_/")) {
            (Some(_), Some(bare)) => bare.to_owned().into(),
            (Some(namespace), _) if !name.contains(['/', ':']) => {
                format!("{namespace}/{name}").into()
            }
            _ => name,
        })
    }

    pub fn is_named(self, wanted: &str) -> bool {
        match self.namespace {
            Some(_) => {
                self.name().is_some_and(|name| name == wanted.strip_prefix(':').unwrap_or(wanted))
            }
            None => self.key.is_named(wanted),
        }
    }
}
