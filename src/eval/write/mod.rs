//! Prints values, using the same layouts and atom spellings as the reader's printers.

mod cycles;

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;

use super::data::heap::{Heap, Object, Pair, Settings};
use super::data::problem::{Outcome, Problem};
use super::data::value::Value;
use crate::Dialect;
use crate::dialog::open_point::{OpenPoint, prints_surely};
use crate::print::{self, Compact, Direct, Layout, PieceWriter, Pretty};
use crate::syntax::tokens::lexeme::Group;
use crate::syntax::value::literal::Literal;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Notation {
    /// The dialect's reply: the course's layout, or Scheme's `write`.
    Write,
    /// Strings and characters as they are.
    Display,
}

/// Which data gets a label.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Labels {
    Cycles,
    Shared,
}

/// What is left to print of an open group.
enum Rest<'a> {
    Cdr(Value),
    Items(&'a [Value]),
}

#[derive(Clone, Copy)]
pub(super) struct Printer<'a> {
    heap: &'a Heap,
    /// Printing shared data can take exponential time, so it must be interruptible.
    interrupt: &'a AtomicBool,
    labels: Labels,
}

impl<'a> Printer<'a> {
    pub fn new(heap: &'a Heap, settings: &'a Settings) -> Self {
        Self { heap, interrupt: &settings.interrupt, labels: Labels::Cycles }
    }

    pub fn labelling(self, labels: Labels) -> Self {
        Self { labels, ..self }
    }

    pub fn print(self, value: Value, notation: Notation, out: &mut dyn Write) -> Outcome<()> {
        let mut out = Direct(out);
        match self.heap.dialect {
            Dialect::OurScheme => self.lay_out(value, Pretty::default(), notation, &mut out),
            _ => self.lay_out(value, Compact::default(), notation, &mut out),
        }
    }

    fn lay_out(
        self,
        root: Value,
        mut layout: impl Layout,
        notation: Notation,
        out: &mut impl PieceWriter,
    ) -> Outcome<()> {
        let heap = self.heap;
        // Each value that a cycle returns to, and its number once it has been printed.
        let mut labels: FxHashMap<Value, Option<usize>> =
            cycles::entries(heap, root, self.labels).map(|v| (v, None)).collect();
        let mut label_count = 0;
        let mut open = Vec::new();
        let mut next = Some(root);
        loop {
            if self.interrupt.load(Ordering::Relaxed) {
                return Err(Problem::Interrupted);
            }
            while let Some(value) = next.take() {
                layout.before_item(out)?;
                match labels.get_mut(&value) {
                    Some(Some(label)) => {
                        write!(out, "#{label}#")?;
                        break;
                    }
                    Some(unnumbered) => {
                        write!(out, "#{}=", unnumbered.insert(label_count))?;
                        label_count += 1;
                    }
                    None => {}
                }
                if let Some(Pair { car, cdr }) = heap.pair(value) {
                    layout.open(Group::List, out)?;
                    open.push(Rest::Cdr(cdr));
                    next = Some(car);
                } else if let Some(items) = heap.vector(value) {
                    layout.open(Group::Vector, out)?;
                    open.push(Rest::Items(items));
                } else {
                    self.atom(value, notation, out)?;
                }
            }
            match open.pop() {
                None => return Ok(()),
                Some(Rest::Cdr(Value::NIL)) => layout.close(Group::List, out)?,
                Some(Rest::Items([])) => layout.close(Group::Vector, out)?,
                Some(Rest::Items([first, rest @ ..])) => {
                    open.push(Rest::Items(rest));
                    next = Some(*first);
                }
                Some(Rest::Cdr(rest)) => {
                    let pair = heap.pair(rest).filter(|_| !labels.contains_key(&rest));
                    if pair.is_none() {
                        layout.before_item(out)?;
                        out.write_all(b".")?;
                    }
                    let Pair { car, cdr } = pair.unwrap_or(Pair { car: rest, cdr: Value::NIL });
                    open.push(Rest::Cdr(cdr));
                    next = Some(car);
                }
            }
        }
    }

    fn atom(self, value: Value, notation: Notation, out: &mut impl PieceWriter) -> io::Result<()> {
        let heap = self.heap;
        let is_course = heap.dialect == Dialect::OurScheme;
        if let Some(name) = heap.procedure_name(value) {
            return write!(out, "#<procedure {name}>");
        }
        if let Some(number) = heap.number(value) {
            return match value.as_float() {
                Some(x) if is_course => {
                    heap.touch(OpenPoint::FloatDigits, || !prints_surely(x));
                    print::float::write_fixed(x, out)
                }
                _ => write!(out, "{number}"),
            };
        }
        let literal = match (value, value.as_symbol(), value.as_char(), heap.object(value)) {
            (Value::NIL, ..) if is_course => return out.write_all(b"nil"),
            (Value::NIL, ..) => Literal::Nil,
            (Value::TRUE | Value::FALSE, ..) => Literal::Boolean(value == Value::TRUE),
            (Value::EOF, ..) => return out.write_all(b"#<eof>"),
            (_, Some(symbol), ..) => Literal::Symbol(heap.symbols.name(symbol).into()),
            (_, _, Some(c), _) => Literal::Character(c),
            (.., Some(Object::String(chars) | Object::Error(chars))) => {
                Literal::String(chars.iter().copied().collect())
            }
            (.., Some(Object::Bytevector(bytes))) => return write_bytevector(bytes, out),
            (.., Some(Object::Values(values))) => return write!(out, "#<{} values>", values.len()),
            (.., Some(Object::Macro(_) | Object::Rules(_))) => return out.write_all(b"#<macro>"),
            (.., Some(Object::Namespace(_))) => return out.write_all(b"#<environment>"),
            (.., Some(Object::Port(port))) => {
                return write!(out, "#<{} port>", if port.is_input() { "input" } else { "output" });
            }
            _ if let Some(kind) = heap.record_type(value) => {
                return write!(out, "#<{}>", record_name(heap, kind));
            }
            (.., Some(&Object::Condition(_, parts))) => {
                let message =
                    heap.pair(parts).and_then(|parts| heap.chars(parts.car)).unwrap_or_default();
                return write!(out, "#<error {}>", String::from_iter(message));
            }
            _ => return out.write_all(b"#<unspecified>"),
        };
        match (&literal, notation) {
            (Literal::String(text), Notation::Write) if is_course => write!(out, "\"{text}\""),
            (Literal::Symbol(name), _) if is_course => out.write_all(name.as_bytes()),
            (Literal::String(text) | Literal::Symbol(text), Notation::Display) => {
                out.write_all(text.as_bytes())
            }
            (Literal::Character(c), Notation::Display) => write!(out, "{c}"),
            _ => print::write_literal(&literal, crate::Dialect::Scheme, out),
        }
    }
}

pub(super) fn record_name(heap: &Heap, kind: Value) -> &str {
    let name = heap.vector(kind).and_then(|parts| parts.first()?.as_symbol());
    name.map_or("record", |name| heap.symbols.name(name).trim_matches(['<', '>']))
}

fn write_bytevector(bytes: &[u8], out: &mut impl PieceWriter) -> io::Result<()> {
    let mut layout = Compact::default();
    layout.open(Group::Bytevector, out)?;
    for byte in bytes {
        layout.before_item(out)?;
        write!(out, "{byte}")?;
    }
    layout.close(Group::Bytevector, out)
}

/// The start of what `print` writes: at most `limit` bytes, and `...` if there was more.
pub(super) fn abridge(limit: usize, print: impl FnOnce(&mut dyn Write) -> Outcome<()>) -> String {
    let mut text = Bounded(Vec::new(), limit);
    let ellipsis = if print(&mut text).is_ok() { "" } else { "..." };
    [text.0.utf8_chunks().next().map_or("", |chunk| chunk.valid()), ellipsis].concat()
}

/// A byte buffer with a size limit.
pub(super) struct Bounded(pub Vec<u8>, pub usize);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(&bytes[..bytes.len().min(self.1 - self.0.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
