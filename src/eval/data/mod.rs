//! What every later layer works on: values, compiled code, the heap, and why evaluation stops.

pub(super) mod code;
pub(super) mod console;
pub(super) mod heap;
pub(super) mod keyword;
pub(super) mod port;
pub(super) mod problem;
pub(super) mod runtime;

pub(super) mod value;
