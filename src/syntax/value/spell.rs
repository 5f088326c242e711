//! Writes an atom so that its language reads it back as the same value.

use std::error::Error;
use std::fmt::{self, Debug, Display, Write};

use super::data::Word;
use super::literal::{Float, Literal};
use crate::Dialect;
use crate::language::escapes::control;
use crate::language::tokens::{Backslash, Bars, Strings, Tower};
use crate::language::values::{Constant, Decimals, Values};
use crate::language::{R7RS_VALUES, characters};
use crate::syntax::input::byte_set::ByteSet;
use crate::syntax::input::chars::is_space;
use crate::syntax::scan;
use crate::syntax::tokens::lexeme::Lexeme;
#[cfg(feature = "scheme")]
use crate::syntax::tokens::scheme::{is_plain_symbol, number::Number};

/// What no Lisp gives a meaning of its own inside a word.
const LETTERS: ByteSet = ByteSet::range(b'!'..=b'~').without(b"\"#'(),;[\\]`{|}");

/// What needs no escape in any language's strings.
const IN_PLAIN_STRINGS: ByteSet = ByteSet::range(b' '..=b'~').without(b"\"\\%");

/// A value that a language has no way to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpellingError(Box<str>);

impl SpellingError {
    #[cold]
    pub(crate) fn new(dialect: Dialect, what: impl Display) -> Self {
        Self(format!("{} has no way to write {what}", dialect.language().name).into())
    }
}

impl Display for SpellingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Error for SpellingError {}

pub(crate) type Spelt = Result<(), SpellingError>;

pub(crate) fn atom(literal: &Literal<'_>, dialect: Dialect, out: &mut String) -> Spelt {
    match literal {
        Literal::Nil => out.push_str("()"),
        Literal::Boolean(truth) => return boolean(*truth, dialect, out),
        Literal::Integer(digits) => return integer(digits, dialect, out),
        Literal::Float(Float(x)) => return float(*x, dialect, out),
        #[cfg(feature = "scheme")]
        Literal::Number(number) => return exact_or_complex(number, dialect, out),
        Literal::String(text) => return string(text, dialect, out),
        Literal::Symbol(name) => return symbol(name, dialect, out),
        Literal::Character(code) => return character(*code, dialect, out),
        Literal::Opaque(token) | Literal::UnknownString(token, _) => {
            return Err(SpellingError::new(dialect, format!("`{token:.40}`")));
        }
    }
    Ok(())
}

#[inline]
pub(crate) fn boolean(truth: bool, dialect: Dialect, out: &mut String) -> Spelt {
    constant(if truth { Constant::True } else { Constant::False }, dialect, out)
}

#[inline]
pub(crate) fn constant(constant: Constant, dialect: Dialect, out: &mut String) -> Spelt {
    let values = dialect.language().values;
    let word = match (values.word_for(constant), constant) {
        (None, Constant::False) if values.has_one_nil() => values.word_for(Constant::Null),
        (word, _) => word,
    };
    let what = || if constant == Constant::Null { "null" } else { "a boolean" };
    out.push_str(word.ok_or_else(|| SpellingError::new(dialect, what()))?);
    Ok(())
}

#[inline]
pub(crate) fn integer(digits: impl Display, dialect: Dialect, out: &mut String) -> Spelt {
    let start = out.len();
    let _ = write!(out, "{digits}");
    if dialect.language().values.has_small_integers && out[start..].parse::<i64>().is_err() {
        return Err(SpellingError::new(dialect, "an integer of more than 64 bits"));
    }
    Ok(())
}

/// It takes an `f32` too, so as to write no more digits than that has.
pub(crate) fn float<F>(x: F, dialect: Dialect, out: &mut String) -> Spelt
where
    F: Into<f64> + Copy + Debug + Display,
{
    let language = dialect.language();
    let wide: f64 = x.into();
    if !wide.is_finite() {
        let refusal = || SpellingError::new(dialect, "a number that is not finite");
        let words = language.values.not_finite.ok_or_else(refusal)?;
        out.push_str(match wide {
            f64::INFINITY => words.infinity,
            f64::NEG_INFINITY => words.minus_infinity,
            _ => words.nan,
        });
        return Ok(());
    }
    // Of the two languages with parsers of their own, the course's has none.
    let has_exponents = language.tokens.is_some_and(|tokens| !tokens.numbers.exponents.is_empty());
    let _ = match dialect {
        #[cfg(feature = "scheme")]
        Dialect::Scheme => write!(out, "{}", Number::Float(wide)),
        _ if !has_exponents => write!(out, "{x}{}", if wide.fract() == 0.0 { ".0" } else { "" }),
        _ if language.values.decimals == Decimals::Singles => {
            out.write_str(&marked_double(x, wide))
        }
        _ => write!(out, "{x:?}"),
    };
    Ok(())
}

/// A number gets the exponent `d` if single precision would lose some of its digits.
fn marked_double(x: impl Debug, wide: f64) -> String {
    let digits = format!("{x:?}");
    let single = wide as f32;
    match digits.split_once('e') {
        _ if digits == format!("{single:?}") && !single.is_subnormal() => digits,
        Some((mantissa, exponent)) => format!("{mantissa}d{exponent}"),
        None => digits + "d0",
    }
}

#[cfg(feature = "scheme")]
fn exact_or_complex(number: &Number, dialect: Dialect, out: &mut String) -> Spelt {
    let needed = if matches!(number, Number::Ratio(_)) { Tower::Fractions } else { Tower::Complex };
    let tower = dialect.language().tokens.map(|tokens| tokens.numbers.tower);
    if dialect != Dialect::Scheme && tower.is_none_or(|tower| tower < needed) {
        return Err(SpellingError::new(dialect, format!("the number {number}")));
    }
    let _ = write!(out, "{number}");
    Ok(())
}

#[inline(always)]
pub(crate) fn string(text: &str, dialect: Dialect, out: &mut String) -> Spelt {
    if IN_PLAIN_STRINGS.count(text.as_bytes()) < text.len() {
        return unusual_string(text, dialect, out);
    }
    out.push('"');
    out.push_str(text);
    out.push('"');
    Ok(())
}

fn unusual_string(text: &str, dialect: Dialect, out: &mut String) -> Spelt {
    let values = dialect.language().values;
    match dialect.strings() {
        Strings::Doubled => out.push_str(&format!("\"{}\"", text.replace('"', "\"\""))),
        Strings::OneLine(_) if text.contains('\r') && !values.control_letters.contains('r') => {
            return Err(SpellingError::new(dialect, "a string with a carriage return"));
        }
        _ => quoted(text, '"', values, out),
    }
    Ok(())
}

fn quoted(text: &str, quote: char, values: &Values, out: &mut String) {
    out.push(quote);
    for (index, character) in text.char_indices() {
        let starts_variable = values.has_variables && text[index..].starts_with("%{");
        let stands_for_it = |letter: &char| control(*letter) == Some(character);
        if character == quote || character == '\\' || starts_variable {
            out.extend(['\\', character]);
        } else if !character.is_control() {
            out.push(character);
        } else if let Some(letter) = values.control_letters.chars().find(stands_for_it) {
            out.extend(['\\', letter]);
        } else {
            out.push_str(&(values.control_code)(character).unwrap_or_else(|| character.into()));
        }
    }
    out.push(quote);
}

/// A character that the language has no token for is a string of one.
pub(crate) fn character(character: char, dialect: Dialect, out: &mut String) -> Spelt {
    if let Some(rules) = dialect.language().values.characters {
        let name = rules.names.split(' ').find(|name| characters::named(name) == Some(character));
        let is_visible = !character.is_control() && !is_space(character);
        // Emacs's own modes would take a bare bracket or quote for what it is elsewhere.
        let may_be_bare = is_visible && (!rules.are_integers || character.is_alphanumeric());
        let token = match name {
            Some(name) => format!("{}{name}", rules.mark),
            None if may_be_bare => format!("{}{character}", rules.mark),
            None => format!("{}{}", rules.mark, (rules.code)(character.into())),
        };
        if reads_as(&token, &Literal::Character(character), dialect) {
            out.push_str(&token);
            return Ok(());
        }
    }
    string(character.encode_utf8(&mut [0; 4]), dialect, out)
}

#[inline]
pub(crate) fn are_letters(text: &str) -> bool {
    let is_letter = |c: char| if c.is_ascii() { LETTERS.has(c as u8) } else { c.is_alphanumeric() };
    !text.is_empty() && text.chars().all(is_letter)
}

/// Whether a name needs no bars or backslashes.
#[inline]
pub(crate) fn is_bare_symbol(name: &str, dialect: Dialect) -> bool {
    #[cfg(feature = "scheme")]
    if dialect == Dialect::Scheme {
        return is_plain_symbol(name);
    }
    let may_be_number = matches!(name.as_bytes(), [b'0'..=b'9' | b'+' | b'-' | b'.', ..])
        && !matches!(name, "+" | "-" | "...")
        && !name.starts_with("->");
    // The general dialect stands for many readers, so there our own is not asked.
    if dialect == Dialect::GENERAL {
        return !may_be_number && are_letters(name);
    }
    if dialect.language().is_data && !is_data_word(name, dialect) {
        return false;
    }
    let has_both_cases = name.contains(char::is_uppercase) && name.contains(char::is_lowercase);
    !(has_both_cases && dialect.language().ignores_case())
        && reads_as(name, &Literal::Symbol(name.into()), dialect)
}

pub(crate) fn symbol(name: &str, dialect: Dialect, out: &mut String) -> Spelt {
    if is_bare_symbol(name, dialect) {
        out.push_str(name);
        return Ok(());
    }
    let language = dialect.language();
    let mut token = String::new();
    match language.tokens.map(|tokens| (tokens.bars, tokens.backslash)) {
        Some((Bars::Raw, _)) if !name.contains('|') => token = format!("|{name}|"),
        Some((Bars::Raw | Bars::Letters, Backslash::Quotes)) => {
            for (index, letter) in name.char_indices() {
                token.extend((index == 0 || !letter.is_alphanumeric()).then_some('\\'));
                token.push(letter);
            }
        }
        Some((Bars::Escaping, _)) => quoted(name, '|', language.values, &mut token),
        // In the two dialects of real Scheme, R7RS has a spelling in bars for every name.
        Some((Bars::AroundWord, _)) | None if dialect != Dialect::OurScheme => {
            quoted(name, '|', &R7RS_VALUES, out);
            return Ok(());
        }
        _ => {}
    }
    if !reads_as(&token, &Literal::Symbol(name.into()), dialect) {
        return Err(SpellingError::new(dialect, format!("the symbol {name:.40?}")));
    }
    out.push_str(&token);
    Ok(())
}

/// The keyword with a name, if the language has one that all of its readers take as it is.
pub(crate) fn keyword(name: &str, dialect: Dialect) -> Option<String> {
    let language = dialect.language();
    let is_part = |part: &str| {
        are_letters(part)
            && !part.contains([':', '/'])
            && !part.starts_with(|c: char| c.is_numeric())
    };
    let is_plain = match name.split_once('/') {
        Some((namespace, rest)) => is_part(namespace) && is_part(rest),
        None => is_part(name),
    };
    let would_fold = language.ignores_case() && name.contains(char::is_uppercase);
    if !language.values.has_keywords || !is_plain || would_fold {
        return None;
    }
    let token = format!(":{name}");
    let is_keyword = matches!(dialect.word(token.as_bytes()), Word::Name(_))
        && reads_as(&token, &Literal::Symbol(token.as_str().into()), dialect);
    is_keyword.then_some(token)
}

/// In plain data a word is a string too. This says whether a text can be written as one.
pub(crate) fn is_data_word(text: &str, dialect: Dialect) -> bool {
    let language = dialect.language();
    // Dune's own reader takes only ASCII in a word.
    language.is_data
        && text.is_ascii()
        && !text.contains(['"', '\\'])
        && (!language.values.has_variables || has_only_whole_variables(text))
        && (reads_as(text, &Literal::Symbol(text.into()), dialect)
            || reads_as(text, &Literal::Opaque(text), dialect))
}

/// Writes a text that may have been read from plain data, which tells neither a word from a string
/// nor a variable from its spelling. So it is a word if it can be, and its variables stay so.
pub(crate) fn word_or_string(text: &str, dialect: Dialect, out: &mut String) -> Spelt {
    let values = dialect.language().values;
    if is_data_word(text, dialect) {
        out.push_str(text);
    } else if values.has_variables && has_only_whole_variables(text) {
        quoted(text, '"', &Values { has_variables: false, ..*values }, out);
    } else {
        return string(text, dialect, out);
    }
    Ok(())
}

fn has_only_whole_variables(text: &str) -> bool {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || "_-./:=+@".contains(c);
    let is_name = |name: &str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(is_letter)
    };
    text.split("%{").skip(1).all(|rest| rest.split_once('}').is_some_and(|(name, _)| is_name(name)))
}

/// Whether a text is one sound token, with this value.
fn reads_as(text: &str, wanted: &Literal<'_>, dialect: Dialect) -> bool {
    let token = text.as_bytes();
    // A word that ends with a quoted line end is not known to be whole until something follows.
    let followed = [token, b" "].concat();
    let Ok((Lexeme::Atom(atom), range)) = scan::next(&followed, 0, dialect) else { return false };
    range == (0..token.len())
        && !atom.needs_conditional()
        && dialect.language().checks.is_none_or(|checks| (checks.atom)(token).is_none())
        && Literal::decode(atom, token, dialect) == *wanted
}
