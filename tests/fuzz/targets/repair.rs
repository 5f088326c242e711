//! The lossless tree and the repair, in any dialect.

#![no_main]

#[allow(dead_code)]
#[path = "../../suite/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&dialect, bytes)) = data.split_first() else { return };
    let (text, dialect) = (String::from_utf8_lossy(bytes), invariants::dialect(dialect));
    invariants::the_trees_agree(&text, dialect);
    invariants::repairing_changes_only_brackets(&text, dialect);
});
