//! From a value to text. Each part is written as if it stood alone, and an entry then adjusts it.

mod compound;

use std::fmt::Write;

use serde::ser::{self, Serialize};

use self::compound::Compound;
use super::{Error, MOST_STEPS};
use crate::syntax::tokens::plain;

/// What has been written, as far as its neighbours need to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Written {
    Symbol,
    /// `#nil`, alone or wrapped.
    None,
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
    steps: usize,
    role: Place,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Value,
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
    pub fn new(out: &'a mut String) -> Self {
        Self { out, steps: 0, role: Place::Value }
    }

    fn part<T: Serialize + ?Sized>(&mut self, value: &T, role: Place) -> Outcome {
        if self.steps + 2 >= MOST_STEPS {
            return Err(Error::new("the value is nested too deep"));
        }
        value.serialize(Serializer { out: self.out, steps: self.steps + 1, role })
    }

    fn atom(self, write: impl FnOnce(&mut String)) -> Outcome {
        write(self.out);
        Ok(Written::Other)
    }

    fn name(&mut self, name: &str) -> Written {
        if plain::is_bare_symbol(name) {
            self.out.push_str(name);
            return Written::Symbol;
        }
        plain::string(name, self.out);
        Written::Other
    }

    /// Ends `(KEY VALUE`, whose value starts at `start`.
    fn close_entry(&mut self, key: Written, start: usize, value: Written, is_variant: bool) {
        // `(a b)` alone is a sequence of two symbols.
        let is_misread = is_variant
            && matches!(value, Written::Symbol | Written::Spliceable { is_all_symbols: true });
        if key != Written::Symbol || is_misread || value == Written::List {
            self.out.insert_str(start, ". ");
        } else if let Written::Spliceable { .. } = value {
            self.out.pop();
            let is_empty = self.out.len() == start + 1;
            self.out.drain(start - usize::from(is_empty)..=start);
        }
        self.out.push(')');
    }
}

macro_rules! atoms {
    ($($($method:ident($type:ty))+ => $write:expr;)+) => {$($(
        fn $method(self, value: $type) -> Outcome {
            self.atom(|out| $write(value, out))
        }
    )+)+};
}

macro_rules! lists {
    ($($method:ident($($type:ty),*) $($variant:ident)?;)+) => {$(
        fn $method(
            self,
            $(_: $type,)*
            $($variant: &'static str, _: usize)?
        ) -> Result<Compound<'a>, Error> {
            Ok(Compound::open(self, None$(.or(Some($variant)))?))
        }
    )+};
}

fn integer(n: impl std::fmt::Display, out: &mut String) {
    let _ = write!(out, "{n}");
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

    atoms! {
        serialize_i8(i8) serialize_i16(i16) serialize_i32(i32) serialize_i64(i64)
        serialize_u8(u8) serialize_u16(u16) serialize_u32(u32) serialize_u64(u64)
        serialize_i128(i128) serialize_u128(u128) => integer;
        serialize_f32(f32) serialize_f64(f64) => plain::float;
        serialize_char(char) => plain::character;
        serialize_bool(bool) => |truth, out: &mut String| *out += if truth { "#t" } else { "#f" };
        serialize_unit_struct(&'static str) => |_, out: &mut String| out.push_str("#!void");
    }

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
        Ok(Compound::open(self, None).with_indices(len.is_none()))
    }

    fn serialize_str(mut self, text: &str) -> Outcome {
        match self.role {
            Place::Key => Ok(self.name(text)),
            Place::Word if text != "." && plain::are_letters(text) => {
                self.out.push_str(text);
                Ok(if plain::is_bare_symbol(text) { Written::Symbol } else { Written::Other })
            }
            _ => self.atom(|out| plain::string(text, out)),
        }
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        let digits: Vec<_> = bytes.iter().map(u8::to_string).collect();
        self.atom(|out| out.push_str(&format!("#u8({})", digits.join(" "))))
    }

    fn serialize_none(self) -> Outcome {
        self.out.push_str("#nil");
        Ok(Written::None)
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
        Ok(self.name(variant))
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
        let name = self.name(variant);
        self.out.push(' ');
        let (start, written) = (self.out.len(), self.part(value, Place::Value)?);
        self.close_entry(name, start, written, true);
        Ok(Written::Variant)
    }
}
