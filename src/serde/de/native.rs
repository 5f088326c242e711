//! The collections of a language that has maps of its own.

use serde::de::Visitor;

use super::Deserializer;
use crate::Datum;
use crate::serde::Error;
use crate::serde::parts::{Elements, Outer};
use crate::serde::shape::Slot;
use crate::syntax::tokens::lexeme::Group;
use crate::syntax::tree::node::Tag;
use crate::syntax::value::data::{Members, Value};

impl<'t, 'de> Deserializer<'t, 'de> {
    /// What it is to a language that has maps of its own. `None` in any other.
    #[inline(always)]
    pub(super) fn native(self) -> Option<Value<'t>> {
        if self.has_maps { self.slot.value() } else { None }
    }

    /// The members of a language's own map. A list of pairs is left to be read as entries, where
    /// `(port 80)` is as good as `(port . 80)`.
    #[inline]
    pub(super) fn members(self) -> Option<Members<'t>> {
        match self.native()? {
            Value::Map(members) if !members.is_list_of_pairs() => Some(members),
            Value::Null if self.slot.single()?.dialect.language().values.has_one_nil() => {
                Some(Members::in_turn(self.slot.single()?))
            }
            _ => None,
        }
    }

    /// A whole sequence, in a language that has maps of its own.
    #[inline(never)]
    pub(super) fn native_sequence<V: Visitor<'de>>(
        self,
        whole: Datum<'t>,
        visitor: V,
    ) -> Result<V::Value, Error> {
        // There any list may happen to look like a map, and `nil` is the empty one.
        let is_list = whole.dialect.language().values.has_one_nil()
            && whole.head.tag != Tag::Open(Group::Prefixed);
        let elements = match whole.value() {
            Value::Sequence(elements) if !whole.is_short_vector() => elements,
            Value::Map(_) | Value::Null if is_list => whole.elements(),
            _ => return Err(self.refuse(&visitor)),
        };
        let mut rest = elements.clone();
        rest.by_ref().for_each(drop);
        if rest.tail().is_some() {
            return Err(self.refuse(&visitor));
        }
        Elements::visit(self, elements.map(Slot::Whole), visitor)
    }
}
