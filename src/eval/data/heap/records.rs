//! Records. Slot 0 holds a record's type, and its fields follow.

use super::object::SHORT_RECORD;
use super::{Heap, Object};
use crate::eval::data::value::Value;

impl Heap {
    #[inline]
    pub fn record(&mut self, kind: Value, fields: &[Value]) -> Value {
        if fields.len() >= SHORT_RECORD {
            return self.allocate(Object::LongRecord([&[kind], fields].concat().into()));
        }
        let field = |n: usize| fields.get(n).copied().unwrap_or(Value::NIL);
        self.allocate(Object::Record([kind, field(0), field(1), field(2), field(3)]))
    }

    #[inline]
    pub fn record_type(&self, record: Value) -> Option<Value> {
        match self.object(record)? {
            Object::Record([kind, ..]) => Some(*kind),
            Object::LongRecord(slots) => slots.first().copied(),
            _ => None,
        }
    }

    /// A field of a record, if that has the right type.
    #[inline]
    pub fn field(&mut self, record: Value, kind: Value, index: usize) -> Option<&mut Value> {
        let slots: &mut [Value] = match self.object_mut(record)? {
            Object::Record(slots) => slots,
            Object::LongRecord(slots) => slots,
            _ => return None,
        };
        if slots.first() == Some(&kind) { slots.get_mut(index) } else { None }
    }
}
