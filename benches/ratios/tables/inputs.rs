//! Seeded inputs, each of at least 16 MB and with no short period.

use std::fmt::Write;

use fastrand::Rng;

const SIZE: usize = 16_000_000;

const COMMON: &[&str] = &[
    "define",
    "lambda",
    "let",
    "if",
    "cond",
    "else",
    "car",
    "cdr",
    "cons",
    "list",
    "null?",
    "eq?",
    "+",
    "-",
    "*",
    "<",
    "=",
    "set!",
    "x",
    "y",
    "n",
    "map",
    "append",
    "string-append",
    "#t",
    "#f",
];

pub struct Input {
    pub name: &'static str,
    pub text: String,
}

/// The inputs that every peer reads without error.
pub fn shared() -> [Input; 3] {
    [
        generate("program text", |writer| {
            writer.comment(0);
            writer.block(0);
            writer.put("\n\n");
        }),
        generate("one atom a line", |writer| {
            writer.atom();
            writer.put("\n");
        }),
        generate("one long line", |writer| {
            writer.inline(3);
            writer.put(" ");
        }),
    ]
}

fn generate(name: &'static str, piece: fn(&mut Writer)) -> Input {
    let mut writer = Writer { rng: Rng::with_seed(1), text: String::new() };
    while writer.text.len() < SIZE {
        piece(&mut writer);
    }
    Input { name, text: writer.text }
}

struct Writer {
    rng: Rng,
    text: String,
}

impl Writer {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn word(&mut self) {
        for _ in 0..self.rng.usize(2..9) {
            self.text.push(self.rng.lowercase());
        }
    }

    fn string(&mut self, words: usize) {
        self.put("\"");
        for _ in 0..words {
            self.word();
            let gap =
                if self.rng.u8(..16) == 0 { self.pick(&["\\n", "\\\"", "\\\\"]) } else { " " };
            self.put(gap);
        }
        self.put("\"");
    }

    fn symbol(&mut self) {
        if self.rng.bool() {
            let common = self.pick(COMMON);
            return self.put(common);
        }
        self.word();
        if self.rng.bool() {
            self.put("-");
            self.word();
        }
    }

    fn atom(&mut self) {
        let (digits, sign) = (self.rng.u32(1..7), if self.rng.u8(..8) == 0 { "-" } else { "" });
        let (whole, fraction) =
            (self.rng.u32(..10_u32.pow(digits)), self.rng.u32(..10_u32.pow(7 - digits)));
        match self.rng.u8(..10) {
            0 | 1 => write!(self.text, "{sign}{whole}").unwrap(),
            2 => write!(self.text, "{sign}{whole}.{fraction}").unwrap(),
            3 => self.string(digits as usize),
            _ => self.symbol(),
        }
    }

    /// An expression on one line.
    fn inline(&mut self, depth: usize) {
        if depth == 0 || self.rng.u8(..5) < 3 {
            return self.atom();
        }
        let opener = if self.rng.u8(..8) == 0 { "'(" } else { "(" };
        self.put(opener);
        self.symbol();
        for _ in 0..self.rng.usize(..4) {
            self.put(" ");
            self.inline(depth - 1);
        }
        if self.rng.u8(..12) == 0 {
            self.put(" . ");
            self.atom();
        }
        self.put(")");
    }

    /// A list over several lines, indented as people do.
    fn block(&mut self, depth: usize) {
        self.put("(");
        self.symbol();
        self.put(" ");
        self.inline(2);
        for _ in 0..self.rng.usize(1..4) {
            self.put("\n");
            if self.rng.u8(..8) == 0 {
                self.comment(depth + 1);
            }
            self.put(&"  ".repeat(depth + 1));
            if depth < 4 && self.rng.u8(..5) < 2 { self.block(depth + 1) } else { self.inline(3) }
        }
        self.put(")");
    }

    fn comment(&mut self, depth: usize) {
        self.put(&"  ".repeat(depth));
        self.put(";");
        for _ in 0..self.rng.usize(2..10) {
            self.put(" ");
            self.word();
        }
        self.put("\n");
    }
}
