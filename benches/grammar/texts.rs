//! The texts that the gate counts. They come from a seed, so no two forms are alike, and no change
//! to the project's own files moves a count.

use fastrand::Rng;

/// About how many bytes each text has.
const SIZE: usize = 150_000;

/// What a language's programs are made of, besides names, integers and strings.
pub struct Vocabulary {
    definer: &'static str,
    literals: &'static [&'static str],
    /// Pairs of brackets. The items of a `{` come in twos.
    brackets: &'static [(&'static str, &'static str)],
}

pub const COURSE: Vocabulary = Vocabulary {
    definer: "define",
    literals: &["#t", "nil", "-2.50", "'()", "'done", "'(a . b)", r#""a\n\"b\"""#, "功能"],
    brackets: &[("(", ")")],
};

pub const SCHEME: Vocabulary = Vocabulary {
    definer: "define",
    literals: &["#t", "#f", "2.5e3", "1/2", "'()", r"#\a", "`(a ,b ,@c)", r#""a\n""#, "λ"],
    brackets: &[("(", ")"), ("(", ")"), ("(", ")"), ("#(", ")")],
};

pub const CLOJURE: Vocabulary = Vocabulary {
    definer: "defn",
    literals: &["nil", "true", ":key", ":ns/key", "2.5", r"\a", "@state", "#(f %)", r#"#"\d+""#],
    brackets: &[("(", ")"), ("(", ")"), ("[", "]"), ("{", "}")],
};

const HEADS: [&str; 8] = ["if", "let", "cond", "lambda", "and", "car", "cons", "+"];
const SYLLABLES: [&str; 10] = ["x", "n", "list", "ref", "make", "node", "item", "to", "k", "table"];
const BAD_LINES: [&str; 4] = ["(a b))", "(a . b c) (d)", "(f \"no end)", "(. a)"];

struct Author<'a> {
    rng: Rng,
    vocabulary: &'a Vocabulary,
    text: String,
}

/// Indented definitions, with a comment here and there.
pub fn program(vocabulary: &Vocabulary) -> String {
    let mut author = Author { rng: Rng::with_seed(1), vocabulary, text: String::new() };
    while author.text.len() < SIZE {
        author.definition();
    }
    author.text
}

/// Lines with an error each, and a sound line after every one.
pub fn bad_lines() -> String {
    let mut author = Author { rng: Rng::with_seed(1), vocabulary: &COURSE, text: String::new() };
    while author.text.len() < SIZE / 4 {
        let bad = author.pick(&BAD_LINES);
        let name = author.name();
        author.text += &format!("{bad} {name}\n({name} 1)\n");
    }
    author.text
}

impl Author<'_> {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.u8(..choices.len() as u8) as usize]
    }

    fn name(&mut self) -> String {
        let syllables: Vec<_> = (0..self.rng.u8(1..4)).map(|_| self.pick(&SYLLABLES)).collect();
        syllables.join("-")
    }

    fn definition(&mut self) {
        let name = self.name();
        if self.rng.bool() {
            self.text += &format!(";; What {name} is for, in {} words.\n", self.rng.u8(..));
        }
        self.text += &format!("({} ({name} x)\n  ", self.vocabulary.definer);
        self.list(1);
        self.text += ")\n\n";
    }

    fn list(&mut self, depth: usize) {
        let (opener, closer) = self.pick(self.vocabulary.brackets);
        self.text += opener;
        for index in 0..self.rng.u8(1..4) {
            let is_tall = depth < 4 && self.rng.bool();
            let gap = if is_tall { format!("\n{}", "  ".repeat(depth + 1)) } else { " ".into() };
            let lead = match (opener, index) {
                ("{", 0) => ":k0 ".into(),
                ("{", _) => format!("{gap}:k{index} "),
                (_, 0) => format!("{} ", self.pick(&HEADS)),
                _ => gap,
            };
            self.text += &lead;
            self.item(depth + 1);
        }
        self.text += closer;
    }

    fn item(&mut self, depth: usize) {
        let atom = match self.rng.u8(..10) {
            0..4 if depth < 6 => return self.list(depth),
            0..7 => self.name(),
            7 => self.rng.u16(..2000).to_string(),
            8 => format!("\"some {}\"", self.name()),
            _ => self.pick(self.vocabulary.literals).into(),
        };
        self.text += &atom;
    }
}
