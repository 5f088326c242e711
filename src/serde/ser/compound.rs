//! A list that is being written.

use serde::ser::{self, Serialize};

use super::{Outcome, Place, Serializer, Written};
use crate::serde::Error;
use crate::serde::entries::index_in;

pub(in crate::serde) struct Compound<'a> {
    outer: Serializer<'a>,
    start: usize,
    variant: Option<Written>,
    key: Written,
    count: usize,
    first: Written,
    symbols: usize,
    variants: usize,
    /// Whether a map's key such as `$0` stands for an index, and the one that the latest did.
    has_indices: bool,
    index: Option<usize>,
}

impl<'a> Compound<'a> {
    /// Starts a list, inside another that starts with the variant if there is one.
    pub fn open(mut outer: Serializer<'a>, variant: Option<&str>) -> Result<Self, Error> {
        outer.out.extend(variant.map(|_| '('));
        let key = variant.map(|name| outer.name(name)).transpose()?;
        outer.out.extend(key.map(|_| ' '));
        let start = outer.out.len();
        outer.out.extend((!matches!(outer.role, Place::Repeated(_))).then_some('('));
        Ok(Self {
            outer,
            start,
            variant: key,
            key: Written::Other,
            count: 0,
            first: Written::Other,
            symbols: 0,
            variants: 0,
            has_indices: false,
            index: None,
        })
    }

    pub fn with_indices(self, has_indices: bool) -> Self {
        Self { has_indices, ..self }
    }

    /// Writes the item at an index, with `_` for each earlier one that no field has.
    fn item<T: Serialize + ?Sized>(&mut self, index: usize, value: &T) -> Result<(), Error> {
        if index < self.count || index > self.count + 1000 {
            return Err(Error::new("fields with no key must come first, and in order"));
        }
        while self.count < index {
            self.separate();
            self.outer.out.push('_');
        }
        self.element(value)
    }

    fn separate(&mut self) {
        self.outer.out.extend((self.count > 0).then_some(' '));
        self.count += 1;
    }

    fn element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        if let Place::Repeated(key) = self.outer.role {
            return self.entry_key(key).and_then(|()| self.entry_value(value));
        }
        self.separate();
        let written = self
            .outer
            .part(value, Place::Value)
            .map_err(|error| error.inside(format_args!("[{}]", self.count - 1)))?;
        self.first = if self.count == 1 { written } else { self.first };
        self.symbols += usize::from(written == Written::Symbol);
        self.variants += usize::from(written == Written::Variant);
        Ok(())
    }

    fn entry_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        self.separate();
        self.outer.out.push('(');
        self.key = self.outer.part(key, Place::Key)?;
        Ok(())
    }

    fn entry_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        self.outer.out.push(' ');
        let (start, written) = (self.outer.out.len(), self.outer.part(value, Place::Value)?);
        self.outer.close_entry(self.key, start, written, false);
        Ok(())
    }

    fn field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Error> {
        let result = match (name.strip_suffix('*'), index_in(name)) {
            (Some(key), _) => self.repeated(key, name, value),
            (_, Some(index)) => self.item(index, value),
            _ => self.named(name, value),
        };
        result.map_err(|error| error.inside(format_args!(".{name}")))
    }

    /// Writes a field's entry, or nothing for a `None` that has no spelling.
    fn named<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<(), Error> {
        let (len, count) = (self.outer.out.len(), self.count);
        self.entry_key(name)?;
        self.outer.out.push(' ');
        let start = self.outer.out.len();
        match self.outer.part(value, Place::Field)? {
            Written::Absent => {
                self.outer.out.truncate(len);
                self.count = count;
            }
            written => self.outer.close_entry(self.key, start, written, false),
        }
        Ok(())
    }

    fn repeated<T: Serialize + ?Sized>(
        &mut self,
        key: &'static str,
        name: &'static str,
        value: &T,
    ) -> Result<(), Error> {
        let before = (self.outer.out.len(), self.count);
        self.separate();
        let start = self.outer.out.len();
        let is_sequence = self.outer.part(value, Place::Repeated(key))? == Written::Entries;
        if !is_sequence || self.outer.out.len() == start {
            self.outer.out.truncate(before.0);
            self.count = before.1;
        }
        if is_sequence {
            Ok(())
        } else {
            self.entry_key(name).and_then(|()| self.entry_value(value))
        }
    }

    fn end_sequence(self) -> Outcome {
        if let Place::Repeated(_) = self.outer.role {
            return Ok(Written::Entries);
        }
        let looks_like_map = self.count > 0 && self.variants == self.count;
        let is_list = self.count == 1 || looks_like_map;
        let written = if is_list {
            Written::List
        } else {
            Written::Spliceable { is_all_symbols: self.symbols == self.count }
        };
        let is_square = looks_like_map || self.first == Written::Symbol;
        self.close(written, is_square)
    }

    fn end_map(self) -> Outcome {
        let is_empty = self.count == 0;
        let is_plain = !is_empty && matches!(self.outer.role, Place::Value | Place::Field);
        self.close(
            if is_plain { Written::Spliceable { is_all_symbols: false } } else { Written::List },
            is_empty,
        )
    }

    fn close(mut self, written: Written, is_square: bool) -> Outcome {
        let is_square = is_square && self.outer.marks_shapes();
        if is_square {
            self.outer.out.replace_range(self.start..=self.start, "[");
        }
        self.outer.out.push(if is_square { ']' } else { ')' });
        let Some(name) = self.variant else { return Ok(written) };
        self.outer.close_entry(name, self.start, written, true);
        Ok(Written::Variant)
    }
}

super::compounds!(Compound<'_>, Written);

impl ser::SerializeMap for Compound<'_> {
    type Ok = Written;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Error> {
        let (len, count) = (self.outer.out.len(), self.count);
        self.entry_key(key)?;
        self.index = index_in(self.outer.out[len..].trim_start_matches([' ', '(']))
            .filter(|_| self.has_indices);
        if self.index.is_some() {
            self.outer.out.truncate(len);
            self.count = count;
        }
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Error> {
        match self.index {
            Some(index) => self.item(index, value),
            None => self.entry_value(value),
        }
    }

    fn end(self) -> Outcome {
        self.end_map()
    }
}
