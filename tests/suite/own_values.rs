//! Each language's own reader says what a token means. We turn it into JSON and back into the
//! language, and the reader must find the same value in both texts.
//!
//! `ROUNDS=20000 cargo test own_values` runs it at length. A reader that is missing is left out.

use fastrand::Rng;
use ourscheme::{Dialect, Kind, Options, Reader, Style};
use serde_json::Value;

use crate::own_readers::{read_by, rounds};
use crate::support::{is_installed, run, shell};

/// The parts of strings, and the numbers, are separated by `~`.
struct Language {
    dialect: Dialect,
    name: &'static str,
    program: &'static str,
    script: &'static str,
    parts: &'static str,
    numbers: &'static str,
    /// A command that prints some of the language's own library.
    library: &'static str,
}

const COMMON_PARTS: &str = r#"a~8~0~;~ ~é~😀~\n~\t~\\~\"~\q"#;

impl Language {
    /// A text whose data are these tokens.
    fn holding(&self, tokens: &str) -> String {
        match self.dialect {
            Dialect::Wat => format!("(module (memory 1) (data (i32.const 0) {tokens}))\n"),
            _ => format!("(f {tokens}\n)\n"),
        }
    }

    fn seeded_tokens(&self) -> Vec<String> {
        let mut rng = Rng::with_seed(1);
        let parts: Vec<_> = COMMON_PARTS.split('~').chain(self.parts.split('~')).collect();
        let mut string = || {
            let inside: String = (0..rng.u8(1..4)).map(|_| *rng.choice(&parts).unwrap()).collect();
            // With a space in it, dune's string cannot become a word.
            format!("\" {inside}\"")
        };
        let numbers = self.numbers.split_terminator('~').map(String::from);
        (0..2 * rounds(self.script)).map(|_| string()).chain(numbers).collect()
    }

    /// The strings of its library that have an escape.
    fn real_tokens(&self) -> Vec<String> {
        let library = shell(".", self.library).out;
        let mut tokens = Vec::new();
        for form in
            Reader::with_options(library.as_bytes(), Options::new().dialect(self.dialect)).flatten()
        {
            let mut pending = vec![form.root()];
            while let Some(datum) = pending.pop() {
                pending.extend(datum.items());
                let string = datum
                    .text()
                    .filter(|text| datum.kind() == Kind::String && text.starts_with('"'));
                tokens.extend(string.filter(|text| text.contains('\\')).map(String::from));
            }
        }
        tokens
    }

    /// Asserts that each value that we give is the reader's, and says how many we gave.
    fn compare(&self, tokens: &[String]) -> usize {
        let options = Options::new().dialect(self.dialect);
        let theirs = read_by(self.script, tokens.iter().map(|token| self.holding(token)));
        let mut known = Vec::new();
        let mut json = Vec::new();
        for (token, theirs) in tokens.iter().zip(theirs) {
            let ours = options.parse(token);
            // The dialect `guile` accepts what any of its Schemes does.
            if self.dialect != Dialect::Guile {
                assert_eq!(ours.is_ok(), theirs != "ERROR", "the verdict on {token:?}");
            }
            if theirs != "ERROR" && ours.unwrap().root().write(Style::Values, &mut json).is_ok() {
                json.push(b'\n');
                known.push((token, theirs));
            }
        }
        let spelt = run(&format!("print --from json -d {}", self.name), json).clean();
        let spelt =
            Reader::with_options(spelt.as_bytes(), options).map(|it| it.unwrap().to_string());
        let again = read_by(self.script, spelt.map(|token| self.holding(&token)));
        assert_eq!(again.len(), known.len());
        for ((token, theirs), again) in known.iter().zip(again) {
            assert_eq!(again, *theirs, "the value of {token:?}");
        }
        known.len()
    }
}

fn agrees_with(language: Language) {
    if !is_installed(language.program) {
        return;
    }
    let seeded = language.seeded_tokens();
    assert!(language.compare(&seeded) > seeded.len() / 4, "too few have a value");
    if !language.library.is_empty() {
        let real = language.real_tokens();
        assert!(real.len() > 10 && language.compare(&real) > real.len() * 9 / 10);
    }
}

const SCHEME_PARTS: &str = "\\x41~\\x3bb;~\\x7;~\\101~\\0~\\a~\\v~\\u03bb~\\\n~\\ \n~\n";
const SCHEME_NUMBERS: &str = "#x-1F~#b101~+5~007~1.~-.5e1~1d2~#d1.5";

#[test]
fn guile() {
    agrees_with(Language {
        dialect: Dialect::Guile,
        name: "guile",
        program: "guile",
        script: "guile.scm",
        parts: SCHEME_PARTS,
        numbers: SCHEME_NUMBERS,
        library: r#"cat "$(guile -c '(display (%library-dir))')"/web/*.scm"#,
    });
}

#[test]
fn chez() {
    agrees_with(Language {
        dialect: Dialect::Guile,
        name: "guile",
        program: "chezscheme",
        script: "chez.ss",
        parts: SCHEME_PARTS,
        numbers: SCHEME_NUMBERS,
        library: "",
    });
}

#[test]
fn racket() {
    agrees_with(Language {
        dialect: Dialect::Racket,
        name: "racket",
        program: "racket",
        script: "racket.rkt",
        parts: "\\351~\\40~\\xe9~\\x4~\\u3bb~\\ud83d~\\ude00~\\ud83d\\ude00~\
            \\U1F600~\\e~\\'~\\\n~\\\r\n~\\ ~\r\n",
        numbers: "#x-1F~+5~007~1.~-.5e1~1d2~#<<E\n a\\n\n\nE",
        library: r#"cat "$(racket -e '(display (collection-path "racket"))')"/private/*.rkt"#,
    });
}

#[test]
fn sbcl() {
    agrees_with(Language {
        dialect: Dialect::CommonLisp,
        name: "cl",
        program: "sbcl",
        script: "sbcl.lisp",
        parts: "\r\n~\\\r~\\\n~\\x41",
        numbers: "#x-1F~#36rZ~+5~007~1.~-.5e1~0.1234567890123d0~1d300",
        library: "",
    });
}

#[test]
fn emacs() {
    agrees_with(Language {
        dialect: Dialect::EmacsLisp,
        name: "el",
        program: "emacs",
        script: "emacs.el",
        parts: "\\x41\\ ~\\x3bb\\ ~\\033~\\400~\\s~\\d~\\e~\\C-a~\\^?~\\C-%~\\S-a~\\H-a~\\M~\
            \\u03bb~\\u12~\\U0001F600~\\N{U+41}~\\ ~\\\n~\r",
        numbers: r"#x-1F~#24r1k~+5~007~1.~-.5e1~?a~?\C-a~?\M-\^?~?\C-%~?\s-a~?\351~?\x3bb~?\s~?\q",
        library: r#"cat "$(emacs -Q --batch --eval '(princ data-directory)')"/themes/*.el
            find /usr/share/emacs -name 'loaddefs.el' -exec cat {} +"#,
    });
}

#[test]
fn clojure() {
    agrees_with(Language {
        dialect: Dialect::Clojure,
        name: "clojure",
        program: "clojure",
        script: "clojure.clj",
        parts: "\\351~\\40~\\1~\\u03bb~\\u12~\\ud83d\\ude00~\\b~\\f~\\\n~\r\n",
        numbers: "0644~-0x1F~2r101~36rZ~+5~-0~00~1.~08.5~-1e-3~1234567890123456",
        library: r#"clojure -e '(print (slurp (clojure.java.io/resource "clojure/core.clj")))'"#,
    });
}

#[test]
fn wabt() {
    agrees_with(Language {
        dialect: Dialect::Wat,
        name: "wat",
        program: "wat2wasm",
        script: "wabt.sh",
        parts: r"\c3\a9~\00~\1b~\ff~\r~\'",
        numbers: "",
        library: "",
    });
}

#[test]
fn dune() {
    agrees_with(Language {
        dialect: Dialect::Dune,
        name: "dune",
        program: "dune",
        script: "dune.sh",
        parts: "\\x41~\\195\\169~\\256~\\027~\\%{~\\b~\\\n~\\\r\n~\\ ~\r\n",
        numbers: "",
        library: "",
    });
}

/// Its keys all differ, since `json-encode` would write one twice.
fn emacs_data(rng: &mut Rng, depth: usize) -> String {
    let count = rng.usize(..4);
    let kind = rng.u8(..if depth < 3 { 7 } else { 1 });
    if kind == 0 {
        let atoms = ["1", "2.5", "\"s\"", "t", "nil", "()", ":json-false", "?a", "[]"];
        return rng.choice(atoms).unwrap().into();
    }
    let parts = (0..count).map(|index| {
        let key = format!("k{depth}-{index}-{}", rng.u32(..));
        let value = emacs_data(rng, depth + 1);
        match kind {
            1 => format!(":{key} {value}"),
            2 => format!("({key} . {value})"),
            3 => format!("(\"{key}\" {value})"),
            4 => format!("{key} {value}"),
            _ => value,
        }
    });
    let parts = parts.collect::<Vec<_>>().join(" ");
    if kind == 5 { format!("[{parts}]") } else { format!("({parts})") }
}

#[test]
fn emacs_lists_are_what_json_encode_makes_of_them() {
    if !is_installed("emacs") {
        return;
    }
    let mut rng = Rng::with_seed(1);
    let texts: Vec<_> = (0..2 * rounds("json.el")).map(|_| emacs_data(&mut rng, 0)).collect();
    let ours = run("print --style values -d el", texts.join("\n")).clean();
    let theirs = read_by("json.el", texts.iter().cloned());
    let mut compared = 0;
    for ((text, ours), theirs) in texts.iter().zip(ours.lines()).zip(theirs) {
        let Ok(theirs) = serde_json::from_str::<Value>(&theirs) else { continue };
        assert_eq!(serde_json::from_str::<Value>(ours).unwrap(), theirs, "{text}");
        compared += 1;
    }
    assert!(compared > texts.len() * 3 / 4);
}
