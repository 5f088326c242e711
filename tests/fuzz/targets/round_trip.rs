//! Every style, in every dialect.

#![no_main]

#[allow(dead_code)]
#[path = "../../suite/invariants.rs"]
mod invariants;

use ourscheme::Options;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&dialect, bytes)) = data.split_first() else { return };
    invariants::printing_loses_nothing(bytes, Options::new().dialect(invariants::dialect(dialect)));
});
