//! What may be written in an encoding.
//!
//! The WHATWG standard reads several encodings as the Windows code page that extends them. That is
//! safe for reading. But Emacs and Guile take a label at its word, so what we write must keep to
//! it.

use encoding_rs::{EUC_KR, Encoding, GBK, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Repertoire {
    Whole,
    Ascii,
    /// The standard of this name, in which a character beyond ASCII has no byte below `0xA0`.
    Standard(&'static str),
}

/// Each code page, its own labels, and the standard that its other labels name.
const EXTENSIONS: [(&Encoding, &str, &str); 5] = [
    (WINDOWS_1252, "1252", "ISO-8859-1"),
    (WINDOWS_1254, "1254", "ISO-8859-9"),
    (WINDOWS_874, "874 dos874", "TIS-620"),
    (GBK, "936 gbk", "GB 2312"),
    (EUC_KR, "949 uhc", "EUC-KR"),
];

impl Repertoire {
    /// That of a label, with no punctuation or vendor, which is read as an encoding.
    pub fn of(label: &str, encoding: &'static Encoding) -> Self {
        if matches!(label, "ascii" | "usascii" | "20127" | "ansix3.41968") {
            return Self::Ascii;
        }
        let is_extended = |(page, own, _): &&(&Encoding, &str, &str)| {
            *page == encoding && own.split(' ').all(|own| own != label)
        };
        EXTENSIONS.iter().find(is_extended).map_or(Self::Whole, |(.., name)| Self::Standard(name))
    }

    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Whole => None,
            Self::Ascii => Some("ASCII"),
            Self::Standard(name) => Some(name),
        }
    }

    /// What it lacks comes out as something else.
    pub fn encode(self, text: &str, encoding: &'static Encoding) -> Vec<u8> {
        let encode = |text: &str| encoding.encode(text).0.into_owned();
        let lacks = |character: char| match self {
            _ if character.is_ascii() => false,
            Self::Whole => false,
            Self::Ascii => true,
            Self::Standard(_) => encode(&character.to_string()).iter().any(|&byte| byte < 0xA0),
        };
        encode(&text.replace(lacks, "?"))
    }
}
