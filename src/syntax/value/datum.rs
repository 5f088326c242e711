//! The methods of a [`Datum`] that give its value.

use std::borrow::Cow;

use super::data::Value;
use super::literal::{self, Float, Literal};
use super::name;
use crate::language::values::Constant;
use crate::syntax::tokens::lexeme::Group;
use crate::syntax::tree::node::{FlatNode, Tag};
use crate::{Datum, Dialect, Kind};

impl<'a> Datum<'a> {
    /// What this expression is.
    pub fn kind(self) -> Kind {
        match self.head.tag {
            Tag::Open(Group::List | Group::Prefixed) => Kind::List,
            Tag::Open(Group::Vector) => Kind::Vector,
            Tag::Open(Group::Bytevector) => Kind::Bytevector,
            Tag::Dot | Tag::Close(_) => Kind::Nil,
            Tag::Atom(atom) => literal::kind(atom, self.token(), self.dialect),
        }
    }

    /// Looks up a key, which may be a symbol, a string, or a keyword without its colon.
    ///
    /// Where the key starts a list of its own, this gives that list: the first such item. In a map
    /// such as `{:port 80}`, or a property list, it gives the item after the key.
    ///
    /// ```
    /// let tree = ourscheme::parse("(site (port 80) (host . a))")?;
    /// assert_eq!(tree.root().entry("port").unwrap().get(1).unwrap().as_i64(), Some(80));
    /// assert_eq!(tree.root().entry("host").unwrap().cdr().unwrap().to_string(), "a");
    ///
    /// let edn = ourscheme::Options::new().dialect(ourscheme::Dialect::Clojure);
    /// assert_eq!(edn.parse("{:port 0x50}")?.root().entry("port").unwrap().as_i64(), Some(80));
    /// # Ok::<(), ourscheme::Error>(())
    /// ```
    pub fn entry(self, key: &str) -> Option<Self> {
        match self.value() {
            Value::Map(members) => {
                members.get(key).map(|member| member.pair.unwrap_or(member.value))
            }
            _ => self.items().find(|item| item.car().is_some_and(|head| head.is_named(key))),
        }
    }

    /// The name of a symbol.
    pub fn as_symbol(self) -> Option<Cow<'a, str>> {
        if let Literal::Symbol(name) = self.literal()? { Some(name) } else { None }
    }

    /// The contents of a string, with its escapes decoded. There are none if its bytes are not
    /// text, or if the readers of its language disagree on them.
    pub fn as_string(self) -> Option<Cow<'a, str>> {
        if let Literal::String(text) = self.literal()? { Some(text) } else { None }
    }

    /// The value of an integer that fits. `to_string` gives the digits of any integer.
    pub fn as_i64(self) -> Option<i64> {
        match self.scalar()? {
            Literal::Integer(digits) => digits.parse().ok(),
            Literal::Opaque(text) if self.kind() == Kind::Integer => text.parse().ok(),
            _ => None,
        }
    }

    /// The double nearest to a real number of any kind.
    pub fn as_f64(self) -> Option<f64> {
        match (self.scalar()?, self.head.tag) {
            (Literal::Float(Float(x)), _) => Some(x),
            (Literal::Integer(digits), _) => digits.parse().ok(),
            (Literal::Opaque(_), Tag::Atom(atom)) => {
                literal::numeral(atom, self.token(), self.dialect)?.nearest_double()
            }
            #[cfg(feature = "scheme")]
            (
                Literal::Number(ratio @ crate::syntax::tokens::scheme::number::Number::Ratio(_)),
                _,
            ) => Some(ratio.to_f64()),
            _ => None,
        }
    }

    /// The value of a boolean, or of the language's word for one, such as `true`, `t` or `yes`. In
    /// OurScheme, Emacs Lisp and Common Lisp, `nil` is false.
    pub fn as_bool(self) -> Option<bool> {
        let has_one_nil = self.dialect.language().values.has_one_nil();
        match (self.constant(), self.literal()?) {
            (Some(Constant::True), _) => Some(true),
            (Some(Constant::False), _) => Some(false),
            (_, Literal::Boolean(truth)) => Some(truth),
            (_, Literal::Nil) if self.dialect == Dialect::OurScheme => Some(false),
            _ => (has_one_nil && matches!(self.value(), Value::Null)).then_some(false),
        }
    }

    /// The value of a character.
    pub fn as_char(self) -> Option<char> {
        if let Literal::Character(c) = self.literal()? { Some(c) } else { None }
    }

    /// Whether a symbol's name depends on the settings of its language's reader.
    pub(crate) fn may_fold(self) -> bool {
        name::may_fold(self.token(), self.dialect)
    }
}

impl<'b> PartialEq<Datum<'b>> for Datum<'_> {
    fn eq(&self, other: &Datum<'b>) -> bool {
        let same = |(a, b): (FlatNode, FlatNode)| match (a.tag, b.tag) {
            (Tag::Atom(_), Tag::Atom(_)) => self.leaf(a).literal() == other.leaf(b).literal(),
            (a, b) => a.as_data() == b.as_data(),
        };
        self.body.len() == other.body.len() && self.nodes().zip(other.nodes()).all(same)
    }
}

impl Eq for Datum<'_> {}
