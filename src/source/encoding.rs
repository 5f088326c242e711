//! Encodings, their names and their byte-order marks.

use std::fmt;

use super::repertoire::Repertoire;

/// The longer of two marks that start alike comes first.
const MARKS: [(&[u8], Encoding); 5] = [
    (b"\xEF\xBB\xBF", Encoding::UTF_8),
    (b"\xFF\xFE\0\0", Encoding::whole(Codec::Utf32(Order::Little))),
    (b"\0\0\xFE\xFF", Encoding::whole(Codec::Utf32(Order::Big))),
    (b"\xFF\xFE", Encoding::whole(Codec::Whatwg(&encoding_rs::UTF_16LE_INIT))),
    (b"\xFE\xFF", Encoding::whole(Codec::Whatwg(&encoding_rs::UTF_16BE_INIT))),
];

/// A WHATWG label, and what Windows, Java and Python call it besides, in [`squeeze`]d form.
const ALIASES: [(&str, &str); 17] = [
    ("utf-8", "65001 utf8 utf8sig utf8bom utf8nobom u8 utf"),
    ("utf-16le", "1200 utf16 u16 utf16le utf16lebom unicodelittle unicodelittleunmarked"),
    ("utf-16be", "1201 utf16be bigendianunicode unicodebig unicodebigunmarked"),
    ("big5", "950 951 950hkscs 950hkscsxp big5 big5tw big5hkscs big5hkscs2001 hkscs"),
    ("gbk", "936 20936 gbk gb2312 euccn"),
    ("gb18030", "54936 gb18030 gb180302000"),
    ("shift_jis", "932 31j shiftjis sjis mskanji"),
    ("euc-jp", "20932 51932 eucjp ujis"),
    ("iso-2022-jp", "50220 iso2022jp"),
    ("euc-kr", "949 51949 euckr uhc"),
    ("windows-874", "874 tis620"),
    ("windows-1252", "20127 latin latin1 usascii"),
    ("ibm866", "866"),
    ("koi8-r", "20866 koi8r"),
    ("koi8-u", "21866 koi8u"),
    ("macintosh", "10000 macroman"),
    ("x-mac-cyrillic", "10007 maccyrillic"),
];

/// A character encoding: UTF-32, or one of the [WHATWG
/// standard](https://encoding.spec.whatwg.org/).
///
/// ```
/// use ourscheme::{Encoding, Options, Reader};
///
/// let big5 = Options::new().encoding(Encoding::for_label("big5").unwrap());
/// let tree = Reader::with_options(&b"\"\xA5\x5C\""[..], big5).next().unwrap()?;
/// assert_eq!(tree.root().as_string().unwrap(), "功");
/// # Ok::<(), ourscheme::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding {
    pub(super) codec: Codec,
    repertoire: Repertoire,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Codec {
    Whatwg(&'static encoding_rs::Encoding),
    Utf32(Order),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Order {
    Little,
    Big,
}

impl Encoding {
    /// The default.
    pub const UTF_8: Self = Self::whole(Codec::Whatwg(&encoding_rs::UTF_8_INIT));

    const fn whole(codec: Codec) -> Self {
        Self { codec, repertoire: Repertoire::Whole }
    }

    /// The encoding with a WHATWG label such as `big5`, or a name from Windows, Java or Python such
    /// as `cp950`, `65001` or `utf-8-sig`. Letter case does not matter.
    pub fn for_label(label: &str) -> Option<Self> {
        let standard = |label: &str| {
            encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Codec::Whatwg)
        };
        let name = squeeze(label);
        let known = || match name.as_str() {
            "utf32" | "utf32le" | "utf32lebom" | "u32" | "12000" => {
                Some(Codec::Utf32(Order::Little))
            }
            "utf32be" | "utf32bebom" | "bigendianutf32" | "12001" => Some(Codec::Utf32(Order::Big)),
            "28603" => standard("iso885913"),
            "28605" => standard("iso885915"),
            _ => {
                match ALIASES.iter().find(|(_, names)| names.split(' ').any(|alias| alias == name))
                {
                    Some((label, _)) => standard(label),
                    None => match name.strip_prefix("2859").or(name.strip_prefix("8859")) {
                        Some(part) => standard(&format!("iso8859{part}")),
                        None => standard(&name).or_else(|| standard(&format!("windows-{name}"))),
                    },
                }
            }
        };
        let codec = standard(label).or_else(known)?;
        let repertoire = match codec {
            Codec::Whatwg(encoding) => Repertoire::of(&name, encoding),
            Codec::Utf32(_) => Repertoire::Whole,
        };
        Some(Self { codec, repertoire })
    }

    /// The encoding whose byte-order mark starts these bytes, and the length of the mark.
    pub(crate) fn for_mark(bytes: &[u8]) -> Option<(Self, usize)> {
        let (mark, encoding) = MARKS.iter().find(|(mark, _)| bytes.starts_with(mark))?;
        Some((*encoding, mark.len()))
    }

    /// The encoding that a comment on a file's first two lines names, as `-*- coding: latin-1 -*-`
    /// does for Emacs and Guile.
    pub(crate) fn declared_in(start: &[u8]) -> Option<Self> {
        let label = start.split(|&byte| byte == b'\n').take(2).find_map(|line| {
            let comment = &line[line.iter().position(|byte| b";#".contains(byte))?..];
            let rest = comment[memchr::memmem::find(comment, b"coding:")? + 7..].trim_ascii_start();
            let len =
                rest.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte));
            str::from_utf8(&rest[..len.count()]).ok()
        })?;
        // Emacs adds the line end to a name, and often the language.
        let label = label.trim_end_matches('-').to_ascii_lowercase();
        let bare = ["-unix", "-dos", "-mac"].iter().find_map(|end| label.strip_suffix(end));
        let bare = bare.unwrap_or(&label);
        let found = Self::for_label(bare).or_else(|| Self::for_label(bare.split_once('-')?.1));
        found.filter(|encoding| encoding.extends_ascii())
    }

    /// Whether a text of ASCII is the same in it.
    pub(crate) fn extends_ascii(self) -> bool {
        self.encode("a") == b"a"
    }

    /// Text in this encoding. What the encoding lacks comes out as something else.
    pub(crate) fn encode(self, text: &str) -> Vec<u8> {
        match self.codec {
            Codec::Utf32(Order::Little) => {
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect()
            }
            Codec::Utf32(Order::Big) => {
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect()
            }
            Codec::Whatwg(encoding) if encoding == encoding_rs::UTF_16LE => {
                text.encode_utf16().flat_map(u16::to_le_bytes).collect()
            }
            Codec::Whatwg(encoding) if encoding == encoding_rs::UTF_16BE => {
                text.encode_utf16().flat_map(u16::to_be_bytes).collect()
            }
            Codec::Whatwg(encoding) => self.repertoire.encode(text, encoding),
        }
    }

    /// The name of what may be written in it.
    pub(crate) fn name_for_writing(self) -> String {
        self.repertoire.name().map_or_else(|| self.to_string(), String::from)
    }

    /// Whether more bytes could make these a byte-order mark, or a longer one.
    pub(super) fn may_become_mark(bytes: &[u8]) -> bool {
        MARKS.iter().any(|(mark, _)| mark.len() > bytes.len() && mark.starts_with(bytes))
    }
}

/// A name in lower case, with no punctuation and no vendor before a code page's number.
fn squeeze(label: &str) -> String {
    let name = label.trim().to_ascii_lowercase();
    let name = name.strip_prefix("x-").unwrap_or(&name).replace(['-', '_', ' '], "");
    let pages = ["cp", "mswin", "ms", "windows", "ibm"]
        .iter()
        .filter_map(|vendor| name.strip_prefix(vendor));
    let page = { pages }.find(|page| page.starts_with(|c: char| c.is_ascii_digit()));
    page.unwrap_or(&name).into()
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.codec {
            Codec::Whatwg(encoding) => encoding.name(),
            Codec::Utf32(Order::Little) => "UTF-32LE",
            Codec::Utf32(Order::Big) => "UTF-32BE",
        })
    }
}
