//! Every style, in both dialects.

#![no_main]

#[allow(dead_code)]
#[path = "../../suite/invariants.rs"]
mod invariants;

use ourscheme::{Dialect, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for dialect in [Dialect::OurScheme, Dialect::Scheme] {
        invariants::printing_loses_nothing(bytes, Options::new().dialect(dialect));
    }
});
