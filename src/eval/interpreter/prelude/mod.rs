//! The part of Scheme that is written in Scheme.
//!
//! Each name in these files means what it meant when they were loaded, whatever a program defines
//! later. A name that starts with `%` is for them alone.

use crate::eval::data::code::Origin;
use crate::eval::data::console::Console;
use crate::eval::expand::Form;
use crate::eval::machine::Machine;
use crate::{Dialect, Options, Reader};

const TEXT: &str = concat!(include_str!("procedures.scm"), include_str!("derived.scm"));

impl Machine {
    pub(super) fn load_prelude(&mut self, console: &mut dyn Console) {
        self.runtime.origin = Origin::Library;
        let mut reader =
            Reader::with_options(TEXT.as_bytes(), Options::new().dialect(Dialect::Scheme));
        while let Some(read) = reader.read() {
            let value = read.ok().and_then(|datum| self.runtime.heap.import(datum).ok());
            let is_loaded = value
                .is_some_and(|value| self.evaluate(console, &Form { value, place: None }).is_ok());
            assert!(is_loaded, "the prelude is part of the crate, and has no errors");
        }
        self.runtime.heap.unbind(|heap, name| heap.symbols.name(name).starts_with('%'));
        self.runtime.origin = Origin::Program;
    }
}
