//! The names of encodings, and UTF-32.

use ourscheme::Encoding;

use crate::support::run;

#[test]
fn encodings_have_the_names_that_people_know() {
    let names = [
        ("Big5", "cp950 CP950 950 MS950 x-windows-950 big5_hkscs"),
        ("GBK", "cp936 936 x-mswin-936"),
        ("UTF-8", "65001 cp65001 utf-8-sig UTF_8"),
        ("UTF-16LE", "1200 utf_16_le UnicodeLittleUnmarked"),
        ("windows-1252", "1252 Cp1252 latin_1 ISO8859_1 28591"),
        ("Shift_JIS", "cp932 MS932"),
        ("UTF-32BE", "utf_32_be 12001"),
    ];
    for (name, labels) in names {
        for label in labels.split(' ') {
            assert_eq!(Encoding::for_label(label).expect(label).to_string(), name);
        }
    }
    assert_eq!(Encoding::for_label("cp437"), None);
}

#[test]
fn utf32_is_read_by_its_mark() {
    for to_bytes in [u32::to_le_bytes, u32::to_be_bytes] {
        let bytes: Vec<_> = "\u{FEFF}(功 😀)".chars().map(u32::from).flat_map(to_bytes).collect();
        assert_eq!(run("print --style compact", &bytes).clean(), "(功 😀)\n");
        assert!(run("check", &bytes[..bytes.len() - 1]).err.contains("input is not UTF-32"));
    }
}
