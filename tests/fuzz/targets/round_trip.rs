//! Every style, in every dialect.

#![no_main]

#[allow(dead_code)]
#[path = "../../suite/invariants.rs"]
mod invariants;

use ourscheme::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for dialect in invariants::DIALECTS {
        invariants::printing_loses_nothing(bytes, Options::new().dialect(dialect));
    }
});
