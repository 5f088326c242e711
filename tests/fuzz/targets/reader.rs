//! Every dialect, in any encoding, under small limits, cut into any chunks.

#![no_main]

#[allow(dead_code)]
#[path = "../../suite/invariants.rs"]
mod invariants;

use ourscheme::{Encoding, Options};

const LABELS: [&str; 8] =
    ["utf-8", "utf-8", "utf-8", "utf-8", "big5", "utf-16le", "gb18030", "iso-2022-jp"];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[dialect, choice, limit, a, b], bytes)) = data.split_first_chunk() else { return };
    let encoding = Encoding::for_label(LABELS[usize::from(choice) % LABELS.len()]).unwrap();
    let options = match limit {
        0..128 => Options::new().max_size(limit.into()).max_depth(usize::from(choice / 32)),
        _ => Options::new(),
    };
    let options = options.encoding(encoding).dialect(invariants::dialect(dialect));
    invariants::chunking_changes_nothing(bytes, &[a, b], options);
});
