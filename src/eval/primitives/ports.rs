//! Opening and closing ports, and the other procedures on files and the process.

use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Cursor, Write};

use super::arguments::string;
use super::dynamic::{Key, find};
use super::sequences::part;
use super::{NONE, ONE, effect, predicate, pure};
use crate::eval::data::heap::{Heap, Object, Primitive, World};
use crate::eval::data::port::{End, Origin, Port, permit_files};
use crate::eval::data::problem::{Complaint, Outcome, Type};
use crate::eval::data::value::Value;
use crate::{Encoding, Reader};

pub(super) static TABLE: &[Primitive] = &[
    effect("current-input-port", NONE, |world, _| Ok(current(world, Key::Input))),
    effect("current-output-port", NONE, |world, _| Ok(current(world, Key::Output))),
    effect("current-error-port", NONE, |world, _| Ok(current(world, Key::Errors))),
    predicate!("port?", |heap, x| heap.port(x).is_some()),
    predicate!("input-port?", |heap, x| Type::InputPort.admits(heap, x)),
    predicate!("output-port?", |heap, x| Type::OutputPort.admits(heap, x)),
    predicate!("textual-port?", |heap, x| heap.port(x).is_some_and(|port| port.is_textual)),
    predicate!("binary-port?", |heap, x| heap.port(x).is_some_and(|port| !port.is_textual)),
    predicate!("input-port-open?", |heap, x| heap
        .port(x)
        .map(|port| port.is_input() && port.is_open())
        .ok_or(Type::InputPort.refuse(x))?),
    predicate!("output-port-open?", |heap, x| heap
        .port(x)
        .map(|port| !port.is_input() && port.is_open())
        .ok_or(Type::OutputPort.refuse(x))?),
    pure("close-port", ONE, |heap, a| {
        close(
            heap,
            a[0],
            if Type::InputPort.admits(heap, a[0]) { Type::InputPort } else { Type::OutputPort },
        )
    }),
    pure("close-input-port", ONE, |heap, a| close(heap, a[0], Type::InputPort)),
    pure("close-output-port", ONE, |heap, a| close(heap, a[0], Type::OutputPort)),
    effect("open-input-string", ONE, open_input_string),
    pure("open-input-bytevector", ONE, |heap, a| {
        let bytes = part::<u8>(heap, a)?.to_vec();
        heap.charge(bytes.len());
        Ok(open(heap, End::Bytes(BufReader::new(Origin::Memory(Cursor::new(bytes))))))
    }),
    pure("open-output-string", NONE, |heap, _| Ok(open_textual(heap, End::Memory(Vec::new())))),
    pure("open-output-bytevector", NONE, |heap, _| Ok(open(heap, End::Memory(Vec::new())))),
    pure("get-output-string", ONE, |heap, a| {
        gathered(heap, a[0]).and_then(|bytes| heap.string(&String::from_utf8_lossy(&bytes)))
    }),
    pure("get-output-bytevector", ONE, |heap, a| {
        gathered(heap, a[0]).map(|bytes| heap.allocate(Object::Bytevector(bytes.into())))
    }),
    effect("open-input-file", ONE, |world, a| {
        let reader = Reader::with_options(open_input(world, a[0])?, world.console.options());
        Ok(open_textual(world.heap, End::Text(Box::new(reader))))
    }),
    effect("open-binary-input-file", ONE, |world, a| {
        open_input(world, a[0]).map(|file| open(world.heap, End::Bytes(BufReader::new(file))))
    }),
    effect("open-output-file", ONE, |world, a| {
        create(world, a[0]).map(|end| open_textual(world.heap, end))
    }),
    effect("open-binary-output-file", ONE, |world, a| {
        create(world, a[0]).map(|end| open(world.heap, end))
    }),
    effect("file-exists?", ONE, |world, a| {
        Ok(world.heap.boolean(fs::exists(string(world.heap, a[0])?).unwrap_or(false)))
    }),
    effect("delete-file", ONE, |world, a| {
        on_file(world, "delete", a[0], fs::remove_file).map(|()| Value::UNSPECIFIED)
    }),
    effect("command-line", NONE, |world, _| strings(world.heap, &world.settings.command_line)),
    pure("get-environment-variable", ONE, |heap, a| {
        std::env::var_os(string(heap, a[0])?)
            .map_or(Ok(Value::FALSE), |value| heap.string(&value.to_string_lossy()))
    }),
    pure("get-environment-variables", NONE, environment_variables),
];

pub(super) fn current(world: &World<'_>, key: Key) -> Value {
    find(world.heap, world.settings.dynamic, key as usize)
        .unwrap_or(world.settings.ports[key as usize])
}

pub(super) fn end(heap: &mut Heap, port: Value, kind: Type) -> Outcome<&mut End> {
    let is_fit = kind.admits(heap, port);
    match heap.object_mut(port) {
        Some(Object::Port(found)) if is_fit => Ok(&mut found.end),
        _ => Err(kind.refuse(port)),
    }
}

fn open(heap: &mut Heap, end: End) -> Value {
    heap.allocate(Object::Port(Box::new(Port { is_textual: false, end })))
}

fn open_textual(heap: &mut Heap, end: End) -> Value {
    heap.allocate(Object::Port(Box::new(Port { is_textual: true, end })))
}

fn open_input_string(world: &mut World<'_>, arguments: &[Value]) -> Outcome {
    // The reader strips a byte-order mark and a final 0x1A. Adding both protects the string's own
    // first and last characters.
    let text = format!("\u{FEFF}{}\x1A", string(world.heap, arguments[0])?);
    world.heap.charge(text.len());
    let options = world.console.options().encoding(Encoding::UTF_8);
    let reader = Reader::with_options(Origin::Memory(Cursor::new(text.into_bytes())), options);
    Ok(open_textual(world.heap, End::Text(Box::new(reader))))
}

fn on_file<T>(
    world: &mut World<'_>,
    verb: &str,
    name: Value,
    work: fn(String) -> io::Result<T>,
) -> Outcome<T> {
    let path = string(world.heap, name)?;
    permit_files().and_then(|()| work(path.clone())).map_err(|cause| {
        world.heap.complain(Complaint::RaisedByFile, &format!("cannot {verb} {path}: {cause}"))
    })
}

fn open_input(world: &mut World<'_>, name: Value) -> Outcome<Origin> {
    on_file(world, "read", name, File::open).map(Origin::File)
}

fn create(world: &mut World<'_>, name: Value) -> Outcome<End> {
    world.settings.has_opened_files = true;
    on_file(world, "write", name, File::create).map(|file| End::File(BufWriter::new(file)))
}

fn close(heap: &mut Heap, port: Value, kind: Type) -> Outcome {
    let end = end(heap, port, kind)?;
    let flushed = if let End::File(file) = end { file.flush() } else { Ok(()) };
    if flushed.is_ok() {
        *end = match end {
            End::Memory(bytes) | End::ClosedOutput(bytes) => {
                End::ClosedOutput(std::mem::take(bytes))
            }
            _ if kind == Type::InputPort => End::ClosedInput,
            _ => End::ClosedOutput(Vec::new()),
        };
    }
    flushed
        .map(|()| Value::UNSPECIFIED)
        .map_err(|cause| heap.complain(Complaint::RaisedByFile, &format!("cannot write: {cause}")))
}

fn gathered(heap: &mut Heap, port: Value) -> Outcome<Vec<u8>> {
    match end(heap, port, Type::OutputPort)? {
        End::Memory(bytes) | End::ClosedOutput(bytes) => Ok(bytes.clone()),
        _ => Err(Complaint::Invalid("the port gathers nothing").about(port)),
    }
}

fn strings(heap: &mut Heap, texts: &[String]) -> Outcome {
    let items = texts.iter().map(|text| heap.string(text)).collect::<Outcome<Vec<_>>>()?;
    heap.list(&items, Value::NIL)
}

fn environment_variables(heap: &mut Heap, _: &[Value]) -> Outcome {
    let mut all = (!cfg!(target_family = "wasm")).then(std::env::vars_os).into_iter().flatten();
    all.try_fold(Value::NIL, |rest, (name, value)| {
        let (name, value) =
            (heap.string(&name.to_string_lossy())?, heap.string(&value.to_string_lossy())?);
        let entry = heap.cons(name, value);
        Ok(heap.cons(entry, rest))
    })
}
