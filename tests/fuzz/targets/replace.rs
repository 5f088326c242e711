//! Replacing by a pattern, in any dialect.

#![no_main]

#[allow(dead_code)]
#[path = "../../suite/invariants.rs"]
mod invariants;
#[allow(dead_code)]
#[path = "../../suite/substitution.rs"]
mod substitution;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[dialect, rule], bytes)) = data.split_first_chunk() else { return };
    let (text, dialect) = (String::from_utf8_lossy(bytes), invariants::dialect(dialect));
    invariants::renaming_keeps_the_rest(&text, dialect);
    let rule = substitution::RULES[usize::from(rule) % substitution::RULES.len()];
    substitution::replace(&text, dialect, rule);
});
