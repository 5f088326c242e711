//! The names of symbols, and the characters that tokens name.

use std::borrow::Cow;

use super::text;
use crate::Dialect;
use crate::language::tokens::{Backslash, Bars, Strings, Tokens};
use crate::language::values::LineEnds;
use crate::language::{R7RS_ESCAPES, characters};
use crate::syntax::input::chars::token_text;

/// The name of a symbol, without the bars and backslashes that quote its parts. `None` if the
/// language stands for several readers, which would give it different names.
pub(super) fn of_symbol<'a>(word: &'a str, tokens: &Tokens) -> Option<Cow<'a, str>> {
    if !word.contains(['|', '\\']) {
        return Some(word.into());
    }
    if tokens.bars == Bars::AroundWord {
        return match word.as_bytes() {
            [b'|', .., b'|'] => in_bars(word.as_bytes()),
            // Guile takes bars for letters, and so has no name with a space in it.
            _ => (!word.contains([' ', '\t', '\\'])).then(|| word.into()),
        };
    }
    let mut name = String::new();
    let mut is_in_bars = false;
    let mut letters = word.chars();
    while let Some(letter) = letters.next() {
        let is_raw = is_in_bars && tokens.bars == Bars::Raw;
        match letter {
            '|' if tokens.bars != Bars::Letters => is_in_bars = !is_in_bars,
            '\\' if tokens.backslash == Backslash::Quotes && !is_raw => name.extend(letters.next()),
            _ => name.push(letter),
        }
    }
    Some(name.into())
}

/// The name in R7RS's `|a symbol|`.
pub(super) fn in_bars(token: &[u8]) -> Option<Cow<'_, str>> {
    let inside = &token[1..token.len() - 1];
    let name = text::unescape(inside, Strings::Escaped(R7RS_ESCAPES), LineEnds::LineFeed);
    name.and_then(text::as_text).ok()
}

/// Whether the language's reader may give a symbol another name than the one that is written.
pub(super) fn may_fold(token: &[u8], dialect: Dialect) -> bool {
    // SBCL also turns full-width letters and wide spaces into those of ASCII.
    let may_change = |c: char| {
        c.to_uppercase().ne([c]) || c.is_whitespace() || matches!(c, '\u{FF00}'..='\u{FFEF}')
    };
    let is_quoted = matches!(token, [b'|', inside @ .., b'|'] if !inside.contains(&b'|'));
    dialect.language().ignores_case() && !is_quoted && token_text(token).chars().any(may_change)
}

/// The code of the character that a token stands for. In Emacs it may be beyond Unicode.
pub(super) fn code_of_character(token: &str, dialect: Dialect) -> Option<u32> {
    let values = dialect.language().values;
    let rules = values.characters?;
    let name = token.strip_prefix(rules.mark)?;
    if let Some(code) = (rules.own)(name) {
        return Some(code);
    }
    let mut letters = name.chars();
    let character = match (letters.next()?, letters.as_str()) {
        // It is the start of a line end, which R7RS reads alike in any file.
        ('\r', "") if !dialect.keeps_spelling() => Some('\n'),
        (only, "") => Some(only),
        ('0'..='7', _) => characters::coded(name, 8),
        ('x' | 'X' | 'u' | 'U', code) if let Some(coded) = characters::coded(code, 16) => {
            Some(coded)
        }
        _ => characters::named(name),
    };
    character.map(u32::from)
}
