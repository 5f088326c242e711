//! What is timed: each function reads a whole input once.

use std::hint::black_box;
use std::io::{self, BufWriter, Write};

use ourscheme::Reader;

pub type Contender = fn(&str);

/// Takes bytes and drops them. Unlike `io::Sink`, it does not skip formatting.
pub struct Drain;

impl Write for Drain {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Ok(black_box(bytes).len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Trees with spans, each lent until the next.
pub fn read(text: &str) {
    let mut reader = Reader::new(text.as_bytes());
    while let Some(result) = reader.read() {
        drop(black_box(result));
    }
}

/// Trees with spans, each owned.
pub fn read_owned(text: &str) {
    Reader::new(text.as_bytes()).for_each(|tree| drop(black_box(tree)));
}

pub fn lexpr_read(text: &str) {
    lexpr::Parser::from_slice(text.as_bytes())
        .value_iter()
        .for_each(|value| drop(black_box(value.unwrap())));
}

pub fn lexpr_read_write(text: &str) {
    let mut out = BufWriter::with_capacity(64 << 10, Drain);
    for value in lexpr::Parser::from_slice(text.as_bytes()).value_iter() {
        lexpr::to_writer(&mut out, &value.unwrap()).unwrap();
        out.write_all(b"\n").unwrap();
    }
}

pub fn rsexp_read(text: &str) {
    black_box(rsexp::from_slice_multi(text.as_bytes()).unwrap());
}
