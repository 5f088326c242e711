//! The values that an object holds. A few are stored inline, so most objects need no separate
//! allocation.

use std::ops::{Deref, DerefMut};

use crate::eval::data::value::Value;

const INLINE: usize = 4;

pub(in crate::eval) enum Slots {
    Inline(u8, [Value; INLINE]),
    Boxed(Box<[Value]>),
}

impl Slots {
    /// Calls `value` for each index below `len`.
    #[inline(always)]
    pub fn from_fn(len: usize, mut value: impl FnMut(usize) -> Value) -> Self {
        if len > INLINE {
            return Self::Boxed((0..len).map(value).collect());
        }
        let mut slot = |n| if n < len { value(n) } else { Value::NIL };
        Self::Inline(len as u8, [slot(0), slot(1), slot(2), slot(3)])
    }

    /// The value at an index that is known to be in range.
    #[inline]
    pub fn at(&self, index: u32) -> Value {
        match self {
            Self::Inline(_, values) => values[index as usize % INLINE],
            Self::Boxed(values) => values[index as usize],
        }
    }

    /// The number of bytes allocated outside the object.
    #[inline]
    pub fn block_size(&self) -> usize {
        if let Self::Boxed(values) = self { block(values) } else { 0 }
    }
}

impl From<&[Value]> for Slots {
    #[inline]
    fn from(values: &[Value]) -> Self {
        Self::from_fn(values.len(), |n| values[n])
    }
}

impl From<Vec<Value>> for Slots {
    fn from(values: Vec<Value>) -> Self {
        if values.len() > INLINE { Self::Boxed(values.into()) } else { values[..].into() }
    }
}

impl FromIterator<Value> for Slots {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl Deref for Slots {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        match self {
            Self::Inline(len, values) => &values[..INLINE.min(usize::from(*len))],
            Self::Boxed(values) => values,
        }
    }
}

impl DerefMut for Slots {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Inline(len, values) => &mut values[..INLINE.min(usize::from(*len))],
            Self::Boxed(values) => values,
        }
    }
}

/// The size of a heap block that holds these items, including the allocator's overhead.
pub(super) fn block<T>(items: &[T]) -> usize {
    size_of_val(items) + 24
}
