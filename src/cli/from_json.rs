//! `print --from json`, which reads a stream of JSON and prints it as a dialect would spell it.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{self, BufReader, Read};

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::output::{Filter, Output};
use crate::language::values::Constant;
use crate::project::Handle;
use crate::source::{Excerpt, Text};
use crate::syntax::diagnostic::Diagnostic;
use crate::syntax::value::collection::{self, Key};
use crate::syntax::value::spell::{self, SpellingError};
use crate::{Dialect, Options, Position, Reader, Span};

/// As in serde_json. Each level is read once more for each level around it.
const DEEPEST: usize = 128;

/// The text of the values that have been printed is dropped once it has this many bytes.
const RETAINED: usize = 64 << 10;

/// Gives `print` the text of each value of an input. A syntax error ends the input, since JSON has
/// no place at which to go on. A value that cannot be spelt costs only its top-level value.
pub(super) fn each_value(
    input: Handle,
    options: Options,
    filter: &mut Filter,
    mut print: impl FnMut(&str, &mut Output) -> io::Result<()>,
) -> io::Result<()> {
    let shared = RefCell::new(Shared {
        filter,
        seen: Vec::new(),
        offset: 0,
        origin: Position::FIRST,
        done: 0,
    });
    let lines = Lines {
        reader: Reader::with_options(input, options),
        shared: &shared,
        limit: options.max_size,
    };
    let mut values =
        serde_json::Deserializer::from_reader(BufReader::new(lines)).into_iter::<Box<RawValue>>();
    while let Some(read) = values.next() {
        let mut shared = shared.borrow_mut();
        let value = match read {
            Ok(value) => value,
            Err(error) if error.is_io() => return Err(error.into()),
            Err(error) => return shared.complain_of_syntax(&error),
        };
        let end = values.byte_offset();
        match spelt(&value, options.dialect, 0) {
            Ok(text) => print(&text, &mut shared.filter.out)?,
            Err(Refusal { part, code, message }) => {
                let within = part.as_ptr().addr() - value.get().as_ptr().addr();
                let start = end - value.get().len() + within;
                shared.complain(code, message, Span { start, end: start + part.len() })?;
            }
        }
        shared.pass(end);
    }
    Ok(())
}

/// What both the loop over values and the reader under it need.
struct Shared<'a> {
    filter: &'a mut Filter,
    /// The latest text, with its offset and position in the input.
    seen: Vec<u8>,
    offset: usize,
    origin: Position,
    /// The offset of the end of the latest value.
    done: usize,
}

impl Shared<'_> {
    fn pass(&mut self, end: usize) {
        self.done = end;
        // This is dropped in large steps, so that the time stays linear.
        let len = end - self.offset;
        if len > RETAINED && len > self.seen.len() / 2 {
            let passed = Text::at(self.seen.drain(..len).collect(), self.offset, self.origin);
            self.origin = passed.position_once(len);
            self.offset = end;
        }
    }

    fn complain(&mut self, code: &'static str, message: String, span: Span) -> io::Result<()> {
        let near = self.seen.len().min(span.end - self.offset + 2 * Excerpt::MARGIN);
        let text = Text::at(self.seen[..near].into(), self.offset, self.origin);
        self.filter.complain(&Diagnostic::new(code, message, Some(Excerpt::new(&text, span))))
    }

    fn complain_of_syntax(&mut self, error: &serde_json::Error) -> io::Result<()> {
        let lines = error.line().saturating_sub(self.origin.line);
        let line_start = match lines.checked_sub(1) {
            Some(earlier) => memchr::memchr_iter(b'\n', &self.seen).nth(earlier).map(|end| end + 1),
            None if self.offset == 0 => Some(0),
            None => None,
        };
        // Where the start of its line has been dropped, the place is that of the value.
        let index = line_start
            .map_or(self.done - self.offset, |start| start + error.column().saturating_sub(1));
        let start = self.offset + index.min(self.seen.trim_ascii_end().len());
        self.complain("bad-json", not_json(error), Span { start, end: start })
    }
}

/// The message leaves out serde_json's own place, since the diagnostic gives one.
fn not_json(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    format!("this is not JSON: {cause}")
}

/// The input in UTF-8, as its lines arrive.
struct Lines<'s, 'a> {
    reader: Reader<Handle>,
    shared: &'s RefCell<Shared<'a>>,
    limit: usize,
}

impl Read for Lines<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Shared { filter, seen, offset, done, .. } = &mut *self.shared.borrow_mut();
        if *offset + seen.len() - *done > self.limit {
            return Err(io::Error::other("a value is past the size limit; --max-size raises it"));
        }
        let len = self.reader.pending(&mut || io::Write::flush(&mut filter.out))?.read(buffer)?;
        self.reader.consume(len);
        seen.extend(&buffer[..len]);
        Ok(len)
    }
}

/// Why a part of a value cannot be written.
struct Refusal<'a> {
    part: &'a str,
    code: &'static str,
    message: String,
}

/// Numbers are taken from their own text, so that none is rounded on the way.
fn spelt(value: &RawValue, dialect: Dialect, depth: usize) -> Result<String, Refusal<'_>> {
    let part = value.get();
    let bad = |error| Refusal { part, code: "bad-json", message: not_json(&error) };
    let unspellable =
        |error: SpellingError| Refusal { part, code: "no-spelling", message: error.to_string() };
    let mut text = String::new();
    let written = match part.as_bytes()[0] {
        b'[' | b'{' if depth == DEEPEST => {
            let message = format!("nesting too deep: more than {DEEPEST} levels");
            return Err(Refusal { part, code: "too-deep", message });
        }
        b'[' => {
            let items: Vec<&RawValue> = serde_json::from_str(part).map_err(bad)?;
            let items = items.into_iter().map(|item| spelt(item, dialect, depth + 1));
            return Ok(collection::sequence(&items.collect::<Result<Vec<_>, _>>()?, dialect));
        }
        b'{' => {
            let mut members = Vec::new();
            for (key, value) in serde_json::from_str::<Object<'_>>(part).map_err(bad)?.0 {
                members.push((Key::Name(key), spelt(value, dialect, depth + 1)?));
            }
            return collection::map(&members, dialect).map_err(unspellable);
        }
        b'"' => {
            let string: String = serde_json::from_str(part).map_err(bad)?;
            spell::word_or_string(&string, dialect, &mut text)
        }
        b'n' => spell::constant(Constant::Null, dialect, &mut text),
        truth @ (b't' | b'f') => spell::boolean(truth == b't', dialect, &mut text),
        _ if part == "-0" || part.contains(['.', 'e', 'E']) => match part.parse::<f64>() {
            Ok(x) if x.is_finite() => spell::float(x, dialect, &mut text),
            _ => Err(SpellingError::new(dialect, "a number that is too large for a double")),
        },
        _ => spell::integer(part, dialect, &mut text),
    };
    written.map(|()| text).map_err(unspellable)
}

/// The members of an object in their order. A key that comes twice has its last value, as in jq.
struct Object<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        let mut indices = HashMap::new();
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            let index = *indices.entry(key.clone()).or_insert(self.0.len());
            match self.0.get_mut(index) {
                Some(earlier) => earlier.1 = value,
                None => self.0.push((key, value)),
            }
        }
        Ok(self)
    }
}
