//! Each language's own reader says which awkward texts are sound, whether `fmt` and `compact` keep
//! their meaning, and whether `replace` gives the meaning that it should.
//!
//! `ROUNDS=20000 cargo test own_readers` runs it at length. A reader that is missing is left out.

use std::fs;

use fastrand::Rng;
use ourscheme::{Dialect, FormatOptions, Options, Reader, SyntaxTree};

use crate::substitution::{self, RULES, spaced};
use crate::support::{folder, is_installed, shell};

/// Atoms and gaps are separated by `~`.
struct Language {
    dialect: Dialect,
    program: &'static str,
    /// The script in `tests/readers`. It prints a line for each file: its data, or `ERROR`.
    script: &'static str,
    header: &'static str,
    atoms: &'static str,
    gaps: &'static str,
    /// Items on which our verdict must be the reader's.
    borderline: &'static str,
}

const LISP_ATOMS: &str = "a~define~let~a-rather-long-name~1~2.50~\"s\"~\"two\n  lines \n\"~\
    \"a\r\n b\"~\
    功~a\u{3000}b~\u{A0}~'a~`b~,c~, @d~,@e~\"; (\"";
const LISP_GAPS: &str =
    " ~ ~ ~ ~~  ~\t~\n~\r\n  ~ ; c\n~ ; \" (\n\n~\u{3000}\n~\n\u{3000}~\n\x0C\n";

fn text(language: &Language, rng: &mut Rng) -> String {
    let (shared_atoms, shared_gaps) = match language.dialect {
        Dialect::Wat | Dialect::Dune => (language.atoms, language.gaps),
        _ => (LISP_ATOMS, LISP_GAPS),
    };
    let pick = |rng: &mut Rng, shared: &'static str, own: &'static str| {
        let choices: Vec<_> = if rng.u8(..3) == 0 { own } else { shared }.split('~').collect();
        choices[rng.usize(..choices.len())]
    };
    let (mut text, mut depth) = (String::from("("), 1);
    for _ in 0..rng.u8(2..14) {
        match rng.u8(..8) {
            0 | 1 if language.dialect != Dialect::Wat => (text, depth) = (text + "(", depth + 1),
            2 if depth > 1 => (text, depth) = (text + ")", depth - 1),
            _ => text += pick(rng, shared_atoms, language.atoms),
        }
        text += pick(rng, shared_gaps, language.gaps);
    }
    let text = text + &")".repeat(depth);
    match language.dialect {
        Dialect::Wat => format!("(module (memory 1) (data (i32.const 0) {})\n", &text[1..]),
        _ => format!("{}{text}\n", language.header),
    }
}

/// The text, then what we make of it. `None` if we refuse it.
fn versions(text: String, dialect: Dialect) -> Option<[String; 5]> {
    let format = |width| ourscheme::format(&text, &FormatOptions::new(dialect).width(width)).ok();
    let reader = Reader::with_options(text.as_bytes(), Options::new().dialect(dialect));
    let compact = reader.map(|tree| Some(format!("{}\n", tree.ok()?))).collect::<Option<_>>()?;
    Some([text.clone(), format(6)?, format(20)?, format(100)?, compact])
}

/// What a language's reader makes of each text.
fn readings<'a>(language: &Language, texts: impl Iterator<Item = &'a String>) -> Vec<String> {
    read_by(language.script, texts.cloned())
}

pub fn read_by(script: &str, texts: impl Iterator<Item = String>) -> Vec<String> {
    let (folder, mut names, mut count) = (folder(&[]), String::new(), 0);
    for text in texts {
        fs::write(folder.path().join(count.to_string()), text).unwrap();
        names += &format!("{count}\n");
        count += 1;
    }
    fs::write(folder.path().join("names"), names).unwrap();
    let root = env!("CARGO_MANIFEST_DIR");
    let ran = shell(&folder, &format!("sh '{root}/tests/readers/read' {script} <names"));
    let readings: Vec<_> = ran.out.split_terminator('\n').map(String::from).collect();
    assert_eq!(readings.len(), count, "{}", ran.err);
    readings
}

/// How many texts to try. A shell script starts a process for each, and so gets fewer.
pub fn rounds(script: &str) -> usize {
    let rounds = std::env::var("ROUNDS").map_or(150, |rounds| rounds.parse().unwrap());
    if script.ends_with(".sh") { rounds / 5 } else { rounds }
}

fn agrees_with(language: Language) {
    if !is_installed(language.program) {
        return;
    }
    let mut rng = Rng::with_seed(1);
    let texts: Vec<_> = (0..rounds(language.script)).map(|_| text(&language, &mut rng)).collect();
    layout_keeps_the_meaning(&language, &texts);
    replacing_gives_the_meaning(&language, &texts);
    borderline_items_get_the_same_verdict(&language);
    mutants_get_the_same_verdict(&language, &texts, &mut rng);
}

/// Each text, with whether we accept it and whether the language's reader does.
fn verdicts(language: &Language, texts: Vec<String>) -> Vec<(String, bool, bool)> {
    let readings = readings(language, texts.iter());
    let both = |(text, reading): (String, String)| {
        let options = Options::new().dialect(language.dialect);
        let ours = Reader::with_options(text.as_bytes(), options).all(|read| read.is_ok());
        assert_eq!(
            SyntaxTree::parse(&text, language.dialect).root().has_error(),
            !ours,
            "{text:?}"
        );
        (text, ours, reading != "ERROR")
    };
    texts.into_iter().zip(readings).map(both).collect()
}

fn borderline_items_get_the_same_verdict(language: &Language) {
    let text = |item| match language.dialect {
        Dialect::Wat => format!("(module (memory 1) {item})\n"),
        _ => format!("(f {item} z)\n"),
    };
    let mut all = verdicts(language, language.borderline.split('~').map(text).collect());
    all.retain(|(_, ours, theirs)| ours != theirs);
    assert!(all.is_empty(), "each text, our verdict and the reader's: {all:#?}");
}

/// docs/dialects.md lists the known differences. Only a long run meets those that we refuse.
fn mutants_get_the_same_verdict(language: &Language, texts: &[String], rng: &mut Rng) {
    let mutant = |text: &String| {
        let mut letters: Vec<_> = text.chars().collect();
        // The header, or a module's own words, must stay.
        let first = if language.dialect == Dialect::Wat { 39 } else { language.header.len() };
        let at = rng.usize(first..letters.len());
        let new = rng.choice(['(', ')', '"', ',', ':', '.', ' ', '\'', '1']).filter(|_| rng.bool());
        letters.splice(at..at + usize::from(new.is_none()), new);
        letters.into_iter().collect()
    };
    // Guile and Chez disagree on wide spaces, curly brackets, bars and backslashes.
    let is_settled = |text: &&String| {
        language.dialect != Dialect::Guile || !text.contains(['\u{A0}', '\u{3000}', '{', '|', '\\'])
    };
    let all = verdicts(language, texts.iter().filter(is_settled).map(mutant).collect());
    let with = |verdicts| all.iter().filter(move |it| (it.1, it.2) == verdicts).map(|it| &it.0);
    let (refused, missed): (Vec<_>, Vec<_>) =
        (with((false, true)).collect(), with((true, false)).collect());
    assert!(refused.len() <= texts.len() / 200, "the reader accepts these: {refused:#?}");
    assert!(
        missed.len() * 2 <= with((false, false)).count(),
        "the reader refuses these: {missed:#?}"
    );
}

fn layout_keeps_the_meaning(language: &Language, texts: &[String]) {
    let all: Vec<_> =
        texts.iter().filter_map(|it| versions(it.clone(), language.dialect)).collect();
    let readings = readings(language, all.iter().flatten());
    let readable = all.iter().zip(readings.chunks(5)).filter(|(_, read)| read[0] != "ERROR");
    assert!(readable.clone().count() > texts.len() / 10, "too few of the texts can be read");
    for (versions, read) in readable {
        for (version, reading) in versions.iter().zip(read) {
            assert_eq!(*reading, read[0], "\n{:?} became\n{version:?}", versions[0]);
        }
    }
}

/// The result must read as the expected values do when they are written far apart.
fn replacing_gives_the_meaning(language: &Language, texts: &[String]) {
    let versions = |(text, rule): (&String, _)| {
        // The line end after one of dune's block strings is part of it, and these texts mix theirs.
        if language.dialect == Dialect::Dune && text.contains('\r') {
            return None;
        }
        let outcome = substitution::replace(text, language.dialect, rule)?;
        let [old, new] = outcome.values.map(|values| spaced(&values));
        Some([text.clone(), old, outcome.text, new])
    };
    let all: Vec<_> = texts.iter().zip(RULES.into_iter().cycle()).filter_map(versions).collect();
    let readings = readings(language, all.iter().flatten());
    // In a few texts, such as Guile's `{f(x)}`, it matters to the reader that two tokens touch.
    let is_fair = |(_, read): &(_, &[String])| read[0] != "ERROR" && read[0] == read[1];
    let fair = all.iter().zip(readings.chunks(4)).filter(is_fair);
    assert!(fair.clone().count() > texts.len() / 30, "too few of the texts can be read");
    for (versions, read) in fair {
        assert_eq!(read[2], read[3], "\n{:?} became\n{:?}", versions[0], versions[2]);
    }
}

#[test]
fn guile() {
    agrees_with(Language {
        dialect: Dialect::Guile,
        program: "guile",
        script: "guile.scm",
        header: "#!curly-infix\n",
        atoms: "{a + f(1)}~{g(x)(y)}~#\\ ~#\\(~#{a  b}#~#:k~(. r)~a\\ b~a|b c|d~#'x~#;a b~a'b~#t~\
            #(1)",
        gaps: " #| a\n b |# ~ #! a !# ~ . ",
        borderline: "#\\nope~#:k~\"\\q\"~(a . b c)",
    });
}

#[test]
fn chez() {
    agrees_with(Language {
        dialect: Dialect::Guile,
        program: "chezscheme",
        script: "chez.ss",
        header: "",
        atoms: "a\\ b~a|b  c|d~|a ( b|~a\\x20;b~#\\ ~#\\(~[a b]~#vu8(1)~#&a~#'x~ #;a b~#!eof~#%car",
        gaps: " #| a\n b |# ~ ; c\r~ . ",
        borderline: "#\\nope~#vu8(256)~(a . b c)~[a)",
    });
}

#[test]
fn racket() {
    agrees_with(Language {
        dialect: Dialect::Racket,
        program: "racket",
        script: "racket.rkt",
        header: "",
        atoms: "a\\ b~a|b\n c|d~#\\x41~#\\ ~#<<E\n a \nE\n~#<<E\r\n a\r\nE\r\n~#hash((a . 1))~\
            #rx\"a\"~{a}~#:k~#s(a)",
        gaps: " #| a\n b |# ~ ; c\r d\n~ . ",
        borderline: "#hash(a)~#hash((a))~#hash((a b))~#hash([a . 1])~#hash()~#hash(())~#rx\"\\d\"~\
            #px\"\\\\d\"~#\"\\u41\"~#0#~#0=(a #0#)~#!name",
    });
}

#[test]
fn sbcl() {
    agrees_with(Language {
        dialect: Dialect::CommonLisp,
        program: "sbcl",
        script: "sbcl.lisp",
        header: "`",
        atoms: "a\\ b~a|b\n c|d~#\\ ~#\\(~#+nil 1/0 a~#+nope #0r0 a~#-nil a~#'f~:k~#(a)~#p\"a\"~\
            a#b~#*10~#\\^A",
        gaps: " #| a\n b |# ~ ; c\r d\n~ . ",
        borderline: "a:b:c~:a:b~cl:car~cl::car~cl:::car~cl:~|a:b:c|~,a~`,a~`,,a~`(a ,@b)~\
            #1#~#01=(a #1#)~#+nil a:b:c~#+nil ,a~#'(,a)",
    });
}

#[test]
fn emacs() {
    agrees_with(Language {
        dialect: Dialect::EmacsLisp,
        program: "emacs",
        script: "emacs.el",
        header: "",
        atoms: "a\\ b~? ~?\\(~?;~?\\C-a~##~(##+ % 1)~(. r)~[a b]~#'f~:k~#s(a)~\"a\\\n b\"",
        gaps: " ; c\r d\n~ . ~\u{A0}",
        borderline: "#1#~#1=(a #1#)~(a . b c)",
    });
}

#[test]
fn wabt() {
    agrees_with(Language {
        dialect: Dialect::Wat,
        program: "wat2wasm",
        script: "wabt.sh",
        header: "",
        atoms: "\"a\"~\"; (\"~\"\\00\\u{41}\"~\"a long  string\"~\"功\"",
        gaps: " ~ ~\n~\r\n\t~ ;; \"c\"\n~ (; a (; \"b\" ;)\n ;) ",
        borderline: r#"(export"x" (memory 0))~(export "x"(memory 0))~(data "a""b")~(data "a" "b")"#,
    });
}

#[test]
fn dune() {
    agrees_with(Language {
        dialect: Dialect::Dune,
        program: "dune",
        script: "dune.sh",
        header: "",
        atoms: "a~a-rather-long-name~#|~|#~#;c\n~%{b:c}~\"\\%{x}\"~\"a\\\n  b\"~\"\\| one\n~\"\\> \
            two \\\n~\"\\| three\r\n~'a",
        gaps: " ~ ~~\n~\r\n\t~ ; c\n",
        borderline: "a\"b\"~\"a",
    });
}

#[test]
fn clojure() {
    agrees_with(Language {
        dialect: Dialect::Clojure,
        program: "clojure",
        script: "clojure.clj",
        header: "",
        atoms: "{:a 1,:b 2}~[a b]~#{a}~#_a b~^:a b~\\(~\\,~\\space~#\"a\\\"\"~@a~a'~#(a %)~#a/b c\
            ~[#a\\, é\\b]",
        gaps: ",~ , ~ ; c\r",
        borderline: "08~07~08.5~1a~1N~1.5N~1M~1.~1.2.3~0x1F~0xG~2r101~2r2~1/2~1/0~1e3~1e~\
            .5~a:~:~::~:a~\
            :1~a::b~a/~/~a//~/a~:/~##Foo~##-Inf~## -Inf~\"\\400\"~\"\\377\"~\"\\\\400\"~{:a}~\
            {:a #_b c}~{^:m a b}~{:a 1 :a 2}~#{a a}~#{a}~#(f #(g %))~#(f (g %))~\\ab~\\u0041~\
            # inst \"2020\"~[1#{2}]~{1#{2}}~{a\u{FEFF}b c}~:http://a.b/c~a:/b~://a~:/a~//a~a/:b~\
            {[0] :a [0] :b}~{[0] :a (0) :b}~{[0] :a [1] :b}~#{1 +1}~#{1 1.0}~#{1.5 1.5M}~\
            #{#{1 2} #{2 1}}~#{[1 2] [2 1]}~#{{:a 1 :b 2} {:b 2 :a 1}}~#{{:a :b} {:b :a}}~\
            #{^:m a a}~#{'a 'a}~#{'a a}~#{[#\"a\"] [#\"a\"]}~#{#(f %) #(f %)}~#{`a# `a#}~\
            #{[#_a] []}~^long 1~^1 a~^:a :b~^:a nil~^(a) b~^\"s\" a~^a ^b c~^:a 'b~#:a [1]~#:a b~\
            #:a {:b 1}~\\😀",
    });
}
