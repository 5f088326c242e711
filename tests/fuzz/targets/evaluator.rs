//! Both languages, with macros, under small limits. A build for fuzzing refuses programs any file.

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
    for language in [Language::Project4, Language::Scheme] {
        let interpreter = Interpreter::new(language, bytes, Impatient { patience: 100_000 });
        let _ = interpreter.max_recursion(1000).max_heap(256 << 10).dialog();
    }
});
