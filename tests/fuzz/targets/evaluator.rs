//! Both languages, under small limits.

#![no_main]

use std::io::{self, Write};

use ourscheme::{Interpreter, Language};

/// Output that soon fails. A running program flushes now and then, so this ends endless loops too.
struct Impatient {
    patience: usize,
}

impl Impatient {
    fn wait(&mut self, cost: usize) -> io::Result<()> {
        self.patience = self.patience.checked_sub(cost).ok_or(io::ErrorKind::TimedOut)?;
        Ok(())
    }
}

impl Write for Impatient {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.wait(bytes.len()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.wait(10_000)
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A program may not read this computer's files.
    if bytes.windows(4).any(|word| word.eq_ignore_ascii_case(b"load")) {
        return;
    }
    for language in [Language::Project4, Language::Scheme] {
        let interpreter = Interpreter::new(language, bytes, Impatient { patience: 100_000 });
        let _ = interpreter.max_recursion(1000).max_heap(256 << 10).dialog();
    }
});
