//! Your own types, from and to S-expressions, with [serde](https://serde.rs).
//!
//! ```
//! #[derive(serde::Serialize, serde::Deserialize)]
//! struct Site {
//!     name: String,
//!     port: u16,
//!     tags: Vec<String>,
//! }
//!
//! let site: Site = ourscheme::serde::from_str(r#"((name a) (port . 80) (tags "a" "b"))"#)?;
//! assert_eq!(ourscheme::serde::to_string(&site)?, r#"((name "a") (port 80) (tags "a" "b"))"#);
//!
//! let error = ourscheme::serde::from_str::<Site>("((port 70000))").err().unwrap();
//! assert_eq!((error.path(), error.position().unwrap().column), ("port", 8));
//! # Ok::<(), ourscheme::serde::Error>(())
//! ```
//!
//! | Rust | Text |
//! |---|---|
//! | a struct or map | `((key value) (key . value))` |
//! | a sequence or tuple | `(1 2)`; in an entry, `(key 1 2)` |
//! | an enum | `Unit`, `(Newtype 1)`, `(Tuple 1 2)`, `(Struct (key 1))` |
//! | `None`, `Some(None)`, `()` | `#nil` or no entry, `#(#nil)`, `#!void` or `()` |
//! | `bool`, `char`, bytes | `#t` or `true`, `#\a`, `#u8(1 2)` |
//! | a field renamed `$0`, `$1` and so on | the item at that index, with no key; `_` fills a gap |
//! | a `bool` field, in reading | also its name as a bare word, as in `(fp_text hide)` |
//! | a string with [`as_word`] | `pad`, with no quotes |
//! | a struct or map, with [`from_entries`] | `(key value)` at top level, as in a settings file |
//! | a sequence in a field renamed `pad*` | every entry whose key is `pad` |
//!
//! `flatten` and `untagged` read a value before they know its type. So that they get back what was
//! written, a value that would look like another kind is written in a form that other Lisps take
//! for the same list: `(tags . ("a"))` for one item, `[A B]` for a sequence that starts as an enum
//! does, and `[]` for an empty map. Inside those attributes serde has no 128-bit integers and no
//! [`Spanned`], and an error points at the whole value.
//!
//! The text is in [`Dialect::Guile`], unless options say otherwise. A value may be 128 levels deep.
//!
//! Clojure, Fennel, Racket, Emacs Lisp and Common Lisp have maps of their own. There a value is
//! written in the shapes of JSON, and is read from those as well as from the ones above.
//!
//! | Rust | Clojure, Fennel | Emacs Lisp, Common Lisp | Racket |
//! |---|---|---|---|
//! | a struct or map | `{:key 1}` | `(:key 1)`, `(("a key" . 1))` | `#hash((key . 1))` |
//! | a sequence or tuple | `[1 2]`; in reading, a set too | a vector | `(1 2)` |
//! | an enum | `:Unit`, `{:Newtype 1}` | `:unit`, `(:newtype 1)` | `Unit`, `#hash((Newtype . 1))` |
//! | `None`, `()` | `nil` | `nil`, which is false too | `null` |
//!
//! A `Some` that would be read as `None` is an error, such as `Some(None)`, or `Some(false)` in
//! Common Lisp. In a language with no null, a field that is `None` is left out, and any other
//! `None` is an error. Only the default dialect has the forms that `flatten` and `untagged` need
//! for every value.

mod de;
mod entries;
mod error;
mod members;
mod parts;
mod ser;
mod shape;
mod spanned;

use std::io::{Read, Write};

use ::serde::de::DeserializeOwned;
use ::serde::{Deserialize, Serialize};

use self::de::Deserializer;
pub use self::error::Error;
pub use self::spanned::Spanned;
use crate::{Dialect, Encoding, FormatOptions, Options, Position, Reader, Span, Tree};

const DEFAULT: Options = Options::new().dialect(Dialect::GENERAL);

/// How deep a value may be. An `Option` or a newtype is a level too, though it takes no text, so
/// there are a few steps to each level of lists.
const MOST_STEPS: usize = 4 * 128;

/// Reads the one value that a text holds. Strings with no escapes can be borrowed from it.
///
/// # Errors
///
/// A syntax error, a value that does not fit `T`, or text after the value.
pub fn from_str<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Error> {
    from_str_with(text, DEFAULT)
}

/// Like [`from_str`], with a dialect and limits.
///
/// # Errors
///
/// As for [`from_str`].
pub fn from_str_with<'a, T: Deserialize<'a>>(text: &'a str, options: Options) -> Result<T, Error> {
    let mut reader = Reader::with_options(text.as_bytes(), options.encoding(Encoding::UTF_8));
    reader.only(|datum| Deserializer::new(datum, text).read())?
}

/// Reads the one value that an input holds.
///
/// # Errors
///
/// As for [`from_str`], and those of the reader.
pub fn from_reader<T: DeserializeOwned>(input: impl Read) -> Result<T, Error> {
    Reader::with_options(input, DEFAULT).only(|datum| Deserializer::new(datum, "").read())?
}

/// Reads one value after another, and goes on after errors.
///
/// ```
/// use ourscheme::{Dialect, Options};
///
/// let options = Options::new().dialect(Dialect::Data);
/// let values = ourscheme::serde::stream("1 x 3".as_bytes(), options);
/// assert_eq!(values.map(Result::ok).collect::<Vec<_>>(), [Some(1), None, Some(3)]);
/// ```
pub fn stream<T: DeserializeOwned>(
    input: impl Read,
    options: Options,
) -> impl Iterator<Item = Result<T, Error>> {
    let mut reader = Reader::with_options(input, options);
    std::iter::from_fn(move || {
        Some(
            reader
                .read()?
                .map_err(Error::from)
                .and_then(|datum| Deserializer::new(datum, "").read()),
        )
    })
}

/// Writes a value on one line.
///
/// # Errors
///
/// The value's own, or that it is too deep.
pub fn to_string<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    to_string_with(value, DEFAULT)
}

/// Writes a value on one line in a dialect, so that [`from_str_with`] reads it back.
///
/// # Errors
///
/// As for [`to_string`], or that the dialect has no way to write a part of it.
///
/// ```
/// use ourscheme::{Dialect, Options, serde::to_string_with};
///
/// let ports = std::collections::BTreeMap::from([("web", [80, 443])]);
/// let write = |dialect| to_string_with(&ports, Options::new().dialect(dialect));
/// assert_eq!(write(Dialect::Clojure)?, "{:web [80 443]}");
/// assert_eq!(write(Dialect::EmacsLisp)?, "(:web [80 443])");
/// assert_eq!(write(Dialect::Dune)?, "((web 80 443))");
/// # Ok::<(), ourscheme::serde::Error>(())
/// ```
pub fn to_string_with<T: Serialize + ?Sized>(value: &T, options: Options) -> Result<String, Error> {
    let dialect = options.dialect;
    if dialect.language().values.has_maps() {
        return ser::native::Serializer::new(dialect).text(value);
    }
    let mut text = String::new();
    value.serialize(ser::Serializer::new(&mut text, dialect))?;
    Ok(text)
}

/// Writes a value in lines of up to 80 columns, by [`format`](fn@crate::format).
///
/// # Errors
///
/// As for [`to_string`].
pub fn to_string_pretty<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    Ok(crate::format(&to_string(value)?, &FormatOptions::new(Dialect::GENERAL).width(80))?)
}

/// Writes what [`to_string`] gives.
///
/// # Errors
///
/// As for [`to_string`], and those of the writer.
pub fn to_writer<T: Serialize + ?Sized>(mut output: impl Write, value: &T) -> Result<(), Error> {
    output.write_all(to_string(value)?.as_bytes()).map_err(Error::of_output)
}

/// Reads a struct or map whose entries are a text's top-level forms, as in a settings file.
///
/// # Errors
///
/// A syntax error, or a value that does not fit `T`.
///
/// ```
/// use std::collections::BTreeMap;
///
/// let text = "(height 2)\n(width 1)\n";
/// let sizes: BTreeMap<String, u8> = ourscheme::serde::from_entries(text, Default::default())?;
/// assert_eq!(sizes["width"], 1);
/// assert_eq!(ourscheme::serde::to_entries(&sizes)?, text);
/// # Ok::<(), ourscheme::serde::Error>(())
/// ```
pub fn from_entries<'a, T: Deserialize<'a>>(text: &'a str, options: Options) -> Result<T, Error> {
    let reader = Reader::with_options(text.as_bytes(), options.encoding(Encoding::UTF_8));
    let (trees, nothing) = (reader.collect::<Result<Vec<_>, _>>()?, Tree::from(()));
    let top =
        entries::TopLevel(Deserializer::new(nothing.root(), text), trees.iter().map(Tree::root));
    T::deserialize(top)
        .map_err(|error| error.or_at(|| (Position::FIRST, Span { start: 0, end: text.len() })))
}

/// Writes each entry of a struct or map on a line of its own, for [`from_entries`].
///
/// # Errors
///
/// As for [`to_string`], or that the value has no entries.
pub fn to_entries<T: Serialize + ?Sized>(value: &T) -> Result<String, Error> {
    let tree = DEFAULT.parse(&to_string(value)?)?;
    if tree.root().text().is_some() || tree.root().tail().is_some() {
        return Err(Error::new("only a struct or a map has entries"));
    }
    Ok(tree.root().items().map(|entry| format!("{entry}\n")).collect())
}

/// Writes a string as a bare word, as KiCad and dune want their keywords. One that cannot be a
/// word keeps its quotes. Name this in `#[serde(serialize_with = "ourscheme::serde::as_word")]`.
///
/// # Errors
///
/// Those of the serializer.
pub fn as_word<S: ::serde::Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_newtype_struct(ser::WORD, text)
}
