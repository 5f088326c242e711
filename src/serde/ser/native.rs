//! From a value to text, in a language that has maps of its own. The shapes are those of JSON.

use serde::ser::{self, Serialize};

use super::atoms;
use crate::Dialect;
use crate::language::values::Constant;
use crate::serde::{Error, MOST_STEPS};
use crate::syntax::value::collection::{self, Key};
use crate::syntax::value::spell::{self, Spelt};

#[derive(Clone, Copy)]
pub(in crate::serde) struct Serializer {
    dialect: Dialect,
    steps: usize,
}

/// A value that has been written, or a text whose spelling depends on where it stands.
pub(in crate::serde) enum Written {
    Spelt(String),
    /// As a key it is a name.
    String(String),
    /// A variant, or a string that is to have no quotes.
    Name(String),
    /// Where false is `nil`, a `Some` around it needs another word.
    False,
}

type Outcome = Result<Written, Error>;

impl Serializer {
    pub fn new(dialect: Dialect) -> Self {
        Self { dialect, steps: 0 }
    }

    pub fn text<T: Serialize + ?Sized>(self, value: &T) -> Result<String, Error> {
        self.spell(self.part(value)?)
    }

    fn part<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        if self.steps + 2 >= MOST_STEPS {
            return Err(Error::new("the value is nested too deep"));
        }
        value.serialize(Self { steps: self.steps + 1, ..self })
    }

    fn spell(self, written: Written) -> Result<String, Error> {
        let has_one_nil = self.dialect.language().values.has_one_nil();
        let mut text = String::new();
        match written {
            Written::Spelt(text) => return Ok(text),
            Written::Name(name) => return Ok(collection::name(&name, self.dialect)?),
            Written::String(string) => spell::string(&string, self.dialect, &mut text)?,
            // To a program in such a language, any other word would be true.
            Written::False if has_one_nil => {
                spell::constant(Constant::Null, self.dialect, &mut text)?
            }
            Written::False => spell::constant(Constant::False, self.dialect, &mut text)?,
        }
        Ok(text)
    }

    fn atom(self, write: impl FnOnce(Dialect, &mut String) -> Spelt) -> Outcome {
        let mut text = String::new();
        write(self.dialect, &mut text)?;
        Ok(Written::Spelt(text))
    }

    /// Puts a variant's contents in a map, under its name.
    fn tagged(self, variant: Option<&str>, contents: String) -> Outcome {
        let Some(variant) = variant else { return Ok(Written::Spelt(contents)) };
        Ok(Written::Spelt(collection::map(&[(Key::Name(variant.into()), contents)], self.dialect)?))
    }
}

macro_rules! collections {
    ($($method:ident($($type:ty),*) $($variant:ident)?;)+) => {$(
        fn $method(
            self,
            $(_: $type,)*
            $($variant: &'static str, _: usize)?
        ) -> Result<Parts, Error> {
            let variant = None$(.or(Some($variant)))?;
            Ok(Parts { outer: self, variant, keys: Vec::new(), values: Vec::new() })
        }
    )+};
}

impl ser::Serializer for Serializer {
    type Ok = Written;
    type Error = Error;
    type SerializeSeq = Parts;
    type SerializeTuple = Parts;
    type SerializeTupleStruct = Parts;
    type SerializeTupleVariant = Parts;
    type SerializeMap = Parts;
    type SerializeStruct = Parts;
    type SerializeStructVariant = Parts;

    atoms!();

    collections! {
        serialize_seq(Option<usize>);
        serialize_map(Option<usize>);
        serialize_tuple(usize);
        serialize_tuple_struct(&'static str, usize);
        serialize_struct(&'static str, usize);
        serialize_tuple_variant(&'static str, u32) variant;
        serialize_struct_variant(&'static str, u32) variant;
    }

    fn serialize_bool(self, truth: bool) -> Outcome {
        if !truth {
            return Ok(Written::False);
        }
        self.atom(|dialect, out| spell::constant(Constant::True, dialect, out))
    }

    fn serialize_str(self, text: &str) -> Outcome {
        Ok(Written::String(text.into()))
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Outcome {
        self.collect_seq(bytes)
    }

    fn serialize_none(self) -> Outcome {
        self.atom(|dialect, out| spell::constant(Constant::Null, dialect, out))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Outcome {
        let values = self.dialect.language().values;
        let text = match self.part(value)? {
            Written::False if let Some(word) = values.word_for(Constant::False) => word.into(),
            written => self.spell(written)?,
        };
        if Some(&*text) == values.word_for(Constant::Null) || (values.has_one_nil() && text == "()")
        {
            let language = self.dialect.language().name;
            return Err(Error::new(format!("in {language} this `Some` would be read as `None`")));
        }
        Ok(Written::Spelt(text))
    }

    fn serialize_unit(self) -> Outcome {
        self.serialize_none()
    }

    fn serialize_unit_struct(self, _: &'static str) -> Outcome {
        self.serialize_none()
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Outcome {
        Ok(Written::Name(variant.into()))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        value: &T,
    ) -> Outcome {
        Ok(match self.part(value)? {
            Written::String(word) if name == super::WORD => Written::Name(word),
            written => written,
        })
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Outcome {
        self.tagged(Some(variant), self.text(value)?)
    }
}

/// A sequence or a map that is being written.
pub(in crate::serde) struct Parts {
    outer: Serializer,
    variant: Option<&'static str>,
    keys: Vec<Key>,
    values: Vec<String>,
}

impl Parts {
    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        let index = self.values.len();
        let text = self.outer.text(value).map_err(|error| match self.keys.last() {
            Some(Key::Name(key) | Key::Spelt(key)) => error.inside(format_args!(".{key:.40}")),
            None => error.inside(format_args!("[{index}]")),
        })?;
        self.values.push(text);
        Ok(())
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Error> {
        self.keys.push(Key::Name(name.into()));
        self.element(value)
    }

    fn end_sequence(self) -> Outcome {
        self.outer.tagged(self.variant, collection::sequence(&self.values, self.outer.dialect))
    }

    fn end_map(self) -> Outcome {
        let members: Vec<_> = self.keys.into_iter().zip(self.values).collect();
        self.outer.tagged(self.variant, collection::map(&members, self.outer.dialect)?)
    }
}

super::compounds!(Parts, Written);

impl ser::SerializeMap for Parts {
    type Ok = Written;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.keys.push(match self.outer.part(key)? {
            Written::String(name) | Written::Name(name) => Key::Name(name),
            written => Key::Spelt(self.outer.spell(written)?),
        });
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.element(value)
    }

    fn end(self) -> Outcome {
        self.end_map()
    }
}
