//! Any text is a value or a located error, and a value that is written reads back the same.

#![no_main]

use serde_json::Value;

libfuzzer_sys::fuzz_target!(|text: &str| {
    match ourscheme::serde::from_str::<Value>(text) {
        Ok(value) => {
            // Writing allows a few steps less than reading.
            if let Ok(written) = ourscheme::serde::to_string(&value) {
                assert_eq!(ourscheme::serde::from_str::<Value>(&written).unwrap(), value);
            }
        }
        Err(error) => assert!(error.position().is_some()),
    }
});
