//! Equations and their diagnostics.

#![no_main]

use ourscheme::Options;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ourscheme::cli::fuzz_equations(bytes, Options::new());
    ourscheme::cli::fuzz_equations(bytes, Options::new().max_depth(3).max_size(24));
});
