//! The formatter, in any dialect and at any width.

#![no_main]

#[allow(dead_code)]
#[path = "../../suite/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[dialect, width], bytes)) = data.split_first_chunk() else { return };
    let dialect = invariants::dialect(dialect);
    invariants::formatting_settles(&String::from_utf8_lossy(bytes), dialect, width.into());
});
