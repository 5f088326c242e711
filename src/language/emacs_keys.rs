//! The escapes of Emacs Lisp. Each stands for a *key*: a code, perhaps with modifiers such as Meta.

use super::escapes::{Escaped, Meaning, control, leading_digits};

const ALT: u32 = 1 << 22;
const SUPER: u32 = 1 << 23;
const HYPER: u32 = 1 << 24;
const SHIFT: u32 = 1 << 25;
const CONTROL: u32 = 1 << 26;
const META: u32 = 1 << 27;
const CODE: u32 = ALT - 1;

struct Key {
    /// How many bytes spell it.
    len: usize,
    code: u32,
    /// Whether it is written as a byte is. In a string, such a code above ASCII is no character.
    is_byte: bool,
}

/// Why an escape gives no key.
enum NoKey {
    Invalid,
    /// It names a character, as `\N{SPACE}` does.
    Named,
}

/// What the text after a backslash stands for in a string.
pub(super) fn in_string(text: &[u8]) -> Option<Escaped> {
    let key = match text {
        [b'\r', b'\n', ..] => return Meaning::Nothing.after(2),
        [b'\n' | b' ', ..] => return Meaning::Nothing.after(1),
        // In a string this is never Super.
        [b's', ..] => return Meaning::Character(' ').after(1),
        _ => match key(text) {
            Ok(key) => key,
            Err(NoKey::Invalid) => return None,
            Err(NoKey::Named) => {
                return Meaning::Unknown("has a character by a name that we do not know").after(1);
            }
        },
    };
    let meaning = match (key.code & !CODE, key.code & CODE) {
        (0, byte @ 0x80..=0xFF) if key.is_byte => Meaning::Byte(byte as u8),
        (0, code) => match char::from_u32(code) {
            Some(character) => Meaning::Character(character),
            None => Meaning::Unknown("has a code that is no character of Unicode"),
        },
        (CONTROL, 0x20) => Meaning::Character('\0'),
        (SHIFT, code @ ..0x80) if (code as u8).is_ascii_alphabetic() => {
            Meaning::Character((code as u8).to_ascii_uppercase().into())
        }
        (modifiers, ..0x80) if modifiers & !(CONTROL | SHIFT) == META => {
            Meaning::Unknown("is a sequence of keys, and not text")
        }
        _ => Meaning::Invalid,
    };
    meaning.after(key.len)
}

/// The number that the text after a `?` stands for, if it is an escape.
pub(super) fn of_character(text: &str) -> Option<u32> {
    key(text.strip_prefix('\\')?.as_bytes()).ok().map(|key| key.code)
}

/// `key := { modifier '\' } (modifier character | escape)`, from after a backslash
fn key(text: &[u8]) -> Result<Key, NoKey> {
    let mut modifiers = 0;
    let mut len = 0;
    let last = loop {
        let (modifier, modifier_len) = match text[len..] {
            [b'^', ..] => (CONTROL, 1),
            [b'C', b'-', ..] => (CONTROL, 2),
            [b'M', b'-', ..] => (META, 2),
            [b'S', b'-', ..] => (SHIFT, 2),
            [b'H', b'-', ..] => (HYPER, 2),
            [b'A', b'-', ..] => (ALT, 2),
            [b's', b'-', ..] => (SUPER, 2),
            _ => break escape(&text[len..])?,
        };
        modifiers |= modifier;
        len += modifier_len;
        if text.get(len) != Some(&b'\\') {
            break character(&text[len..])?;
        }
        len += 1;
    };
    // Control is a part of the code, where ASCII has such a control character.
    let code = match (modifiers & CONTROL, last.code) {
        (CONTROL, 0x3F) => 0x7F | (modifiers & !CONTROL),
        (CONTROL, code @ (0x40..=0x5F | 0x61..=0x7A)) => (code & 0x1F) | (modifiers & !CONTROL),
        (_, code) => code | modifiers,
    };
    Ok(Key { len: len + last.len, code, ..last })
}

/// An escape that is no modifier.
fn escape(text: &[u8]) -> Result<Key, NoKey> {
    let letter = |code: char| Ok(Key { len: 1, code: code.into(), is_byte: false });
    let unicode = |len: usize, code: u32, is_whole: bool| match code {
        ..=0x10FFFF if is_whole => Ok(Key { len, code, is_byte: false }),
        _ => Err(NoKey::Invalid),
    };
    match *text {
        [b'C' | b'M' | b'S' | b'H' | b'A', ..] => Err(NoKey::Invalid),
        [b'd', ..] => letter('\x7F'),
        [b's', ..] => letter(' '),
        [b'0'..=b'7', ..] => {
            let digits = leading_digits(text, 8, 3);
            Ok(Key { len: digits.len, code: digits.value, is_byte: true })
        }
        [b'x', ref rest @ ..] => {
            let digits = leading_digits(rest, 16, usize::MAX);
            Ok(Key { len: 1 + digits.len, code: digits.value, is_byte: digits.len < 3 })
        }
        [mark @ (b'u' | b'U'), ref rest @ ..] => {
            let wanted = if mark == b'u' { 4 } else { 8 };
            let digits = leading_digits(rest, 16, wanted);
            unicode(1 + digits.len, digits.value, digits.len == wanted)
        }
        [b'N', b'{', b'U', b'+', ref rest @ ..] => {
            let digits = leading_digits(rest, 16, usize::MAX);
            let is_whole = digits.len > 0 && rest.get(digits.len) == Some(&b'}');
            unicode(5 + digits.len, digits.value, is_whole)
        }
        [b'N', b'{', ..] => Err(NoKey::Named),
        [b'N', ..] => Err(NoKey::Invalid),
        [first, ..] if let Some(code) = control(first.into()) => letter(code),
        _ => character(text),
    }
}

fn character(text: &[u8]) -> Result<Key, NoKey> {
    let start = text[..text.len().min(4)].utf8_chunks().next().ok_or(NoKey::Invalid)?;
    let character = start.valid().chars().next().ok_or(NoKey::Invalid)?;
    Ok(Key { len: character.len_utf8(), code: character.into(), is_byte: false })
}
