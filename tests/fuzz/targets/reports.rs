//! Saved reports of the grader, and the explanation of a wrong output.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    ourscheme::cli::fuzz_reports(bytes);
    // The marks are too long to come about by chance.
    if let Some(split) = bytes.iter().position(|&byte| byte == b'~') {
        let marks = ["Input為>>", "<<\n正確的輸出應該是>>", "<<"].map(str::as_bytes);
        let report = [marks[0], &bytes[..split], marks[1], &bytes[split + 1..], marks[2]];
        ourscheme::cli::fuzz_reports(&report.concat());
    }
});
