//! From a value to text. This writes a map as a list of entries, and [`native`] as a language's
//! own.
//!
//! Each part is written as if it stood alone, and an entry then adjusts it.

mod compound;
pub(super) mod native;

use serde::ser::{self, Serialize};

use self::compound::Compound;
use super::{Error, MOST_STEPS};
use crate::Dialect;
use crate::language::values::Constant;
use crate::syntax::value::spell::{self, Spelt};

/// Implements serde's traits for sequences and structs, by the methods `element`, `field`,
/// `end_sequence` and `end_map`.
macro_rules! compounds {
    ($type:ty, $ok:ty) => {
        $crate::serde::ser::compounds! { $type, $ok:
            SerializeSeq serialize_element() element end_sequence;
            SerializeTuple serialize_element() element end_sequence;
            SerializeTupleStruct serialize_field() element end_sequence;
            SerializeTupleVariant serialize_field() element end_sequence;
            SerializeStruct serialize_field(name) field end_map;
            SerializeStructVariant serialize_field(name) field end_map;
        }
    };
    (
        $type:ty, $ok:ty: $($trait:ident $method:ident($($name:ident)?) $add:ident $end:ident;)+
    ) => {$(
        impl ser::$trait for $type {
            type Ok = $ok;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(
                &mut self,
                $($name: &'static str,)?
                value: &T,
            ) -> Result<(), Error> {
                self.$add($($name,)? value)
            }

            fn end(self) -> Result<$ok, Error> {
                self.$end()
            }
        }
    )+};
}
use compounds;

/// Implements serde's methods for atoms, by the method `atom`. With no arguments it implements
/// those for numbers and characters, which both serializers write alike.
macro_rules! atoms {
    () => {
        atoms! {
            serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
            serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
            serialize_i128(i128) serialize_u128(u128) => spell::integer;
            serialize_f32(f32) serialize_f64(f64) => spell::float;
            serialize_char(char) => spell::character;
        }
    };
    ($($($method:ident($type:ty))+ => $write:path;)+) => {$($(
        fn $method(self, value: $type) -> Outcome {
            self.atom(|dialect, out| $write(value, dialect, out))
        }
    )+)+};
}
use atoms;

/// What has been written, as far as its neighbours need to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    Symbol,
    /// `#nil`, alone or wrapped.
    None,
    /// Nothing, for a field's `None` in a language with no null.
    Absent,
    Other,
    Variant,
    /// A list whose items can follow a key, and be known for what they are.
    Spliceable {
        is_all_symbols: bool,
    },
    /// An entry for each element of a sequence.
    Entries,
    /// A list that needs its own brackets.
    List,
}

pub(super) struct Serializer<'a> {
    out: &'a mut String,
    dialect: Dialect,
    steps: usize,
    role: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Value,
    /// The value of a struct's field.
    Field,
    Key,
    /// A string to write with no quotes.
    Word,
    /// Each element is an entry with this key.
    Repeated(&'static str),
}

/// By this name our serializer knows to write a string as a bare word.
pub(super) const WORD: &str = "$ourscheme::Word";

type Outcome = Result<Written, Error>;

impl<'a> Serializer<'a> {
    pub fn new(out: &'a mut String, dialect: Dialect) -> Self {
        Self { out, dialect, steps: 0, role: Place::Value }
    }

    fn part<T: Serialize + ?Sized>(&mut self, value: &T, role: Place) -> Outcome {
        if self.steps + 2 >= MOST_STEPS {
            return Err(Error::new("the value is nested too deep"));
        }
        value.serialize(Serializer {
            out: self.out,
            dialect: self.dialect,
            steps: self.steps + 1,
            role,
        })
    }

    #[inline]
    fn atom(self, write: impl FnOnce(Dialect, &mut String) -> Spelt) -> Outcome {
        write(self.dialect, self.out)?;
        Ok(Written::Other)
    }

    fn name(&mut self, name: &str) -> Outcome {
        if spell::is_bare_symbol(name, self.dialect) {
            self.out.push_str(name);
            return Ok(Written::Symbol);
        }
        spell::string(name, self.dialect, self.out)?;
        Ok(Written::Other)
    }

    /// Whether a text that is no symbol, such as `3.10`, may yet stand with no quotes.
    fn is_word(&self, text: &str) -> bool {
        match self.dialect {
            Dialect::GENERAL => text != "." && spell::are_letters(text),
            _ => spell::is_data_word(text, self.dialect),
        }
    }

    /// Whether dots and square brackets show each value's shape, for a reader that does not know
    /// its type. Only the general dialect has both.
    fn marks_shapes(&self) -> bool {
        self.dialect == Dialect::GENERAL
    }

    /// Ends `(KEY VALUE`, whose value starts at `start`.
    fn close_entry(&mut self, key: Written, start: usize, value: Written, is_variant: bool) {
        // `(a b)` alone is a sequence of two symbols.
        let is_misread = is_variant
            && matches!(value, Written::Symbol | Written::Spliceable { is_all_symbols: true });
        if self.marks_shapes() && (key != Written::Symbol || is_misread || value == Written::List) {
            self.out.insert_str(start, ". ");
        } else if let Written::Spliceable { .. } | Written::List = value {
            self.out.pop();
            let is_empty = self.out.len() == start + 1;
            self.out.drain(start - usize::from(is_empty)..=start);
        }
        self.out.push(')');
    }
}

macro_rules! lists {
    ($($method:ident($($type:ty),*) $($variant:ident)?;)+) => {$(
        fn $method(
            self,
            $(_: $type,)*
            $($variant: &'static str, _: usize)?
        ) -> Result<Compound<'a>, Error> {
            Compound::open(self, None$(.or(Some($variant)))?)
        }
    )+};
}

impl<'a> ser::Serializer for Serializer<'a> {
    type Ok = Written;
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    atoms!();
    atoms! { serialize_bool(bool) => spell::boolean; }

    lists! {
        serialize_seq(Option<usize>);
        serialize_tuple(usize);
        serialize_tuple_struct(&'static str, usize);
        serialize_struct(&'static str, usize);
        serialize_tuple_variant(&'static str, u32) variant;
        serialize_struct_variant(&'static str, u32) variant;
    }

    /// Only a struct with a flattened field does not know its length.
    fn serialize_map(self, len: Option<usize>) -> Result<Compound<'a>, Error> {
        Ok(Compound::open(self, None)?.with_indices(len.is_none()))
    }

    fn serialize_str(mut self, text: &str) -> Outcome {
        match self.role {
            Place::Key => self.name(text),
            Place::Word if spell::is_bare_symbol(text, self.dialect) => self.name(text),
            Place::Word if self.is_word(text) => {
                self.out.push_str(text);
                Ok(Written::Other)
            }
            _ => self.atom(|dialect, out| spell::string(text, dialect, out)),
        }
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        if !self.marks_shapes() {
            return self.collect_seq(bytes);
        }
        let digits: Vec<_> = bytes.iter().map(u8::to_string).collect();
        self.out.push_str(&format!("#u8({})", digits.join(" ")));
        Ok(Written::Other)
    }

    fn serialize_none(self) -> Outcome {
        match spell::constant(Constant::Null, self.dialect, self.out) {
            Ok(()) => Ok(Written::None),
            Err(_) if self.role == Place::Field => Ok(Written::Absent),
            Err(error) => Err(error.into()),
        }
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        self.out.push_str(if self.marks_shapes() { "#!void" } else { "()" });
        Ok(Written::Other)
    }

    fn serialize_some<T: Serialize + ?Sized>(mut self, value: &T) -> Outcome {
        let (start, written) = (self.out.len(), self.part(value, Place::Value)?);
        if written == Written::None {
            self.out.insert_str(start, "#(");
            self.out.push(')');
        }
        Ok(written)
    }

    fn serialize_unit(self) -> Outcome {
        self.serialize_unit_struct("")
    }

    fn serialize_unit_variant(mut self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        self.name(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        mut self,
        name: &'static str,
        value: &T,
    ) -> Outcome {
        self.part(value, if name == WORD { Place::Word } else { self.role })
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        mut self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome {
        self.out.push('(');
        let name = self.name(variant)?;
        self.out.push(' ');
        let (start, written) = (self.out.len(), self.part(value, Place::Value)?);
        self.close_entry(name, start, written, true);
        Ok(Written::Variant)
    }
}
