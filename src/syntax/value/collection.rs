//! Writes a sequence or a map as a language would, from parts that have been spelt.

use super::spell::{self, SpellingError};
use crate::Dialect;
use crate::language::values::Maps;

pub(crate) enum Key {
    /// It becomes a keyword or a symbol where it can, and else a string.
    Name(String),
    #[cfg(feature = "serde")]
    Spelt(String),
}

pub(crate) fn sequence(items: &[String], dialect: Dialect) -> String {
    let values = dialect.language().values;
    let (opener, closer) = values.vector.filter(|_| values.prefers_vectors).unwrap_or(("(", ")"));
    format!("{opener}{}{closer}", items.join(" "))
}

pub(crate) fn map(members: &[(Key, String)], dialect: Dialect) -> Result<String, SpellingError> {
    let values = dialect.language().values;
    if let Some(empty) = values.empty_map.filter(|_| members.is_empty()) {
        return Ok(empty.into());
    }
    let is_keyword =
        |key: &Key| matches!(key, Key::Name(it) if spell::keyword(it, dialect).is_some());
    let is_property_list =
        values.maps == Maps::Lists && members.iter().all(|(key, _)| is_keyword(key));
    let mut parts = Vec::new();
    for (key, value) in members {
        let mut spelt = String::new();
        match key {
            #[cfg(feature = "serde")]
            Key::Spelt(text) => spelt.push_str(text),
            // An association list has one kind of key, so that one test of equality finds each.
            Key::Name(text) if values.maps == Maps::Lists && !is_property_list => {
                spell::string(text, dialect, &mut spelt)?
            }
            Key::Name(text) => spelt = name(text, dialect)?,
        }
        parts.push(match values.maps {
            _ if is_property_list => format!("{spelt} {value}"),
            Maps::Curly => format!("{spelt} {value}"),
            Maps::Entries => format!("({spelt} {value})"),
            Maps::Pairs | Maps::Hash | Maps::Lists => format!("({spelt} . {value})"),
        });
    }
    let parts = parts.join(" ");
    Ok(match values.maps {
        Maps::Curly => format!("{{{parts}}}"),
        Maps::Hash => format!("#hash({parts})"),
        Maps::Entries | Maps::Pairs | Maps::Lists => format!("({parts})"),
    })
}

/// A key or a variant: a keyword or a symbol if it can be one, and else a string.
pub(crate) fn name(text: &str, dialect: Dialect) -> Result<String, SpellingError> {
    let values = dialect.language().values;
    let mut spelt = String::new();
    match spell::keyword(text, dialect) {
        Some(keyword) => return Ok(keyword),
        // Racket's tables for JSON have only symbols for keys. Elsewhere not all readers know bars.
        None if values.maps == Maps::Hash => spell::symbol(text, dialect, &mut spelt)?,
        None if !values.has_keywords && spell::is_bare_symbol(text, dialect) => {
            spelt.push_str(text)
        }
        None => spell::string(text, dialect, &mut spelt)?,
    }
    Ok(spelt)
}
