//! Inputs for project 1 that are full of its traps.
//!
//! They leave out what the course leaves open: tabs, characters beyond ASCII, long integers, and an
//! unexpected token that prints otherwise than it is typed.

use fastrand::Rng;

const SYMBOLS: &[&str] = &[
    "a", "b", "x1", "hello", "exit", "quote", "+", "-", "+.", "-.", "..", "a.b", ".a", "2.a",
    "1e5", "1.2.3", "3+4", "+-1", "#", "#fa", "#true", "NIL", "T", "tt", "nil?", "a,b", "a\\b",
    ">>", "<<",
];
const CONSTANTS: &[&str] = &["nil", "#f", "t", "#t", "()", "( )"];
const IN_STRINGS: &[&str] =
    &["a", "Hi", " ", "\\n", "\\t", "\\\"", "\\\\", "\\a", "\\'", "'", ";", "(", ")", " . "];
/// Each prints just as it is typed.
const UNEXPECTED: &[&str] = &["a", "b.c", "42", "-7", "1.500", "\"s\"", "nil", "#t", "(", ".", "'"];
const COMMENTS: &[&str] = &[";", "; note", ";; (a . b", "; \"open", ";)'"];
const DROPPED: &[&str] = &["", "", " ", " 1 2", " (a", " ) )", " \"open", " ; note", " (exit)"];
const EXITS: &[&str] =
    &["(exit)\n", "(exit)\n", "( exit )\n", "(exit . nil)\n", "(exit\n)\n", "(exit) unread )\n"];

pub(crate) fn inputs(seed: u64) -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng::with_seed(seed);
    std::iter::repeat_with(move || Writer { rng: rng.fork(), text: String::new() }.input())
}

/// Whether each unexpected token in an input prints just as it is typed.
pub(crate) fn is_fair(input: &[u8]) -> bool {
    let prints_as_typed =
        |token: &str| crate::parse(token).map_or(true, |tree| format!("{tree:#}") == token);
    crate::Reader::new(input).filter_map(Result::err).all(|error| prints_as_typed(&error.0.token))
}

struct Writer {
    rng: Rng,
    text: String,
}

impl Writer {
    fn input(mut self) -> Vec<u8> {
        self.put("1\n");
        for _ in 0..self.rng.u8(5..30) {
            if self.rng.u8(..3) == 0 {
                self.error()
            } else {
                self.expression(3)
            }
            self.gap();
        }
        match self.rng.u8(..8) {
            0 => {}
            1 => self.unfinished(),
            2 => self.open_string(),
            _ => {
                self.separate();
                self.pick(EXITS);
            }
        }
        self.text.into_bytes()
    }

    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn pick(&mut self, choices: &[&str]) {
        let choice = choices[self.rng.usize(..choices.len())];
        self.put(choice);
    }

    /// What may stand between tokens, perhaps nothing.
    fn gap(&mut self) {
        match self.rng.u8(..12) {
            0 => {
                self.pick(&["", " "]);
                self.pick(COMMENTS);
                self.pick(&["\n", "\n\n", "\n  "]);
            }
            _ => self.pick(&["", "", " ", " ", " ", "   ", "\n", " \n", "\n  ", "\n\n"]),
        }
    }

    /// Keeps the next word from running into the last.
    fn separate(&mut self) {
        if !self.text.ends_with([' ', '\n', '(', ')', '\'', '"']) {
            self.put(" ");
        }
    }

    fn word(&mut self, choices: &[&str]) {
        self.separate();
        self.pick(choices);
    }

    fn expression(&mut self, depth: u8) {
        match self.rng.u8(..if depth == 0 { 6 } else { 10 }) {
            0 | 1 => self.word(SYMBOLS),
            2 => self.word(CONSTANTS),
            3 | 4 => self.number(),
            5 => {
                self.open_string();
                self.put("\"");
            }
            6 => {
                self.put("'");
                self.gap();
                self.expression(depth - 1);
            }
            _ => {
                self.open_list(depth - 1);
                if self.rng.u8(..3) == 0 {
                    self.tail(depth - 1);
                }
                self.put(")");
            }
        }
    }

    fn number(&mut self) {
        self.word(&["", "", "", "+", "-"]);
        let (whole, fraction) = (self.rng.u32(..1000), self.rng.u32(..100_000));
        let text = match self.rng.u8(..7) {
            0 => format!("00{whole}"),
            1 => format!("{whole}."),
            2 => format!(".{fraction}"),
            3 => format!("{whole}.{fraction:05}"),
            4 => format!("{whole}.{}", fraction % 10),
            _ => format!("{whole}"),
        };
        self.put(&text);
    }

    fn open_string(&mut self) {
        self.put("\"");
        (0..self.rng.u8(..5)).for_each(|_| self.pick(IN_STRINGS));
    }

    /// An opening parenthesis, and an item or more.
    fn open_list(&mut self, depth: u8) {
        self.put("(");
        for _ in 0..self.rng.u8(1..4) {
            self.gap();
            self.expression(depth);
        }
        self.gap();
    }

    fn tail(&mut self, depth: u8) {
        self.word(&["."]);
        self.gap();
        self.expression(depth);
        self.gap();
    }

    /// The start of an expression, up to where another must begin.
    fn unfinished(&mut self) {
        match self.rng.u8(..3) {
            0 => self.put("'"),
            1 => self.pick(&["('", "(('"]),
            _ => {
                self.open_list(1);
                self.word(&["."]);
            }
        }
        self.gap();
    }

    /// A syntax error, and the rest of its line.
    fn error(&mut self) {
        if self.rng.bool() {
            self.unfinished();
        }
        match self.rng.u8(..4) {
            0 => {
                self.open_string();
                return self.put("\n");
            }
            1 => self.word(&[")", ".", "(."]),
            _ => {
                self.open_list(1);
                self.tail(1);
                self.word(UNEXPECTED);
            }
        }
        self.pick(DROPPED);
        self.put("\n");
    }
}

#[cfg(test)]
mod tests {
    use super::{inputs, is_fair};

    #[test]
    fn inputs_avoid_what_the_course_leaves_open() {
        assert!(!is_fair(b"(a . b +1)"));
        for input in inputs(0).take(2000) {
            let is_plain = input.iter().all(|&byte| matches!(byte, b' '..=b'~' | b'\n'));
            assert!(is_plain && is_fair(&input), "{}", String::from_utf8_lossy(&input));
        }
    }
}
