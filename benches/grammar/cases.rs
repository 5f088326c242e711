//! What is counted.

use std::fs;
use std::hint::black_box;
use std::path::{Path, PathBuf};

use ourscheme::pattern::Pattern;
use ourscheme::{Dialect, Dialog, FormatOptions, Options, Reader, Style, SyntaxTree, TestNumber};

use crate::texts;

pub struct Case {
    pub name: String,
    pub size: usize,
    pub unit: &'static str,
    pub work: Box<dyn Fn()>,
}

type Work = fn(&str, Dialect);

const WORK: [(&str, Work); 5] = [
    ("check", check),
    ("compact", compact),
    ("lossless tree", |text, dialect| drop(black_box(SyntaxTree::parse(text, dialect)))),
    ("fmt", |text, dialect| drop(black_box(ourscheme::format(text, &FormatOptions::new(dialect))))),
    ("find", |text, dialect| {
        let pattern = Pattern::new("(define (_name ...) ...)", dialect).unwrap();
        drop(black_box(pattern.find(&SyntaxTree::parse(text, dialect))));
    }),
];

/// Each is measured as an item of a long list, in the dialects that read it.
#[rustfmt::skip]
const TOKENS: [(&str, &str); 13] = [
    ("short symbol", "ab"), ("long symbol", "call-with-current-continuation"),
    ("wide symbol", "功能"), ("integer", "1234"), ("float", "12.345"),
    ("string", "\"some words\""),
    ("string with an escape", "\"a\\\"b\""), ("boolean", "#t"), ("character", "#\\a"),
    ("keyword", "#:key"), ("symbol in bars", "|a b|"), ("line comment", ";; some words\n"),
    ("block comment", "#| some words |#"),
];

/// Each is measured as a top-level form.
#[rustfmt::skip]
const PRODUCTIONS: [(&str, &str); 8] = [
    ("sexp := atom", "a"), ("sexp := PREFIX sexp", "'a"), ("first := CLOSE", "()"),
    ("first := sexp items", "(a)"), ("items := sexp items", "(a b c d)"),
    ("items := DOT sexp end", "(a . b)"), ("nested lists", "((((a))))"), ("elements", "[a b]"),
];

const ERRORS: [(&str, &str); 2] = [("a stray bracket", "(a b))"), ("a wrong token", "(a \u{1} b)")];

fn dialog(text: &str, _: Dialect) {
    Dialog::new(text.as_bytes(), Vec::new()).test_number(TestNumber::Never).run().unwrap();
}

fn check(text: &str, dialect: Dialect) {
    let mut reader = Reader::with_options(text.as_bytes(), Options::new().dialect(dialect));
    while black_box(reader.read()).is_some() {}
}

fn compact(text: &str, dialect: Dialect) {
    let (mut reader, mut out) =
        (Reader::with_options(text.as_bytes(), Options::new().dialect(dialect)), Vec::new());
    while let Some(read) = reader.read() {
        out.clear();
        drop(black_box(read.map(|datum| datum.write(Style::Compact, &mut out))));
    }
}

fn by_byte(name: String, texts: Vec<String>, dialect: Dialect, work: Work) -> Case {
    let size = texts.iter().map(String::len).sum();
    let work = Box::new(move || texts.iter().for_each(|text| work(text, dialect)));
    Case { name, size, unit: "byte", work }
}

/// Those that the baseline has.
pub fn gated() -> Vec<Case> {
    let case = |name: &str, text: &str, dialect, work| {
        by_byte(name.into(), vec![text.into()], dialect, work)
    };
    // A text with an error would count recovery, and not what its case is named for.
    let sound = |vocabulary, dialect| {
        let text = texts::program(vocabulary);
        assert!(SyntaxTree::parse(&text, dialect).errors().is_empty(), "{dialect:?}");
        text
    };
    let course = sound(&texts::COURSE, Dialect::OurScheme);
    let scheme = sound(&texts::SCHEME, Dialect::Scheme);
    let clojure = sound(&texts::CLOJURE, Dialect::Clojure);
    let mut cases = vec![
        case("dialog", &course, Dialect::OurScheme, dialog),
        case("line recovery", &texts::bad_lines(), Dialect::OurScheme, check),
        case("check, as R7RS", &scheme, Dialect::Scheme, check),
        case("check, with Clojure's verdict", &clojure, Dialect::Clojure, check),
    ];
    cases.extend(WORK.map(|(name, work)| case(name, &scheme, Dialect::Guile, work)));

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let paths = crate::files::under([folder.display().to_string()].into_iter());
    let programs: String = paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect();
    cases.push(by_byte(
        "repair".into(),
        vec![programs.replacen("))\n", ")\n", 1)],
        Dialect::Guile,
        |text, dialect| {
            assert!(
                SyntaxTree::parse(text, dialect).repair().is_some_and(|edits| !edits.is_empty())
            );
        },
    ));

    let rows: Vec<_> =
        (0..2000).map(|n| (format!("site-{n}"), n, f64::from(n) / 8.0, vec![true])).collect();
    let text = ourscheme::serde::to_string(&rows).unwrap();
    let size = text.len();
    cases.push(by_byte("serde from_str".into(), vec![text], Dialect::Data, |text, _| {
        black_box(ourscheme::serde::from_str::<Vec<(String, i32, f64, Vec<bool>)>>(text).unwrap());
    }));
    let work = Box::new(move || drop(black_box(ourscheme::serde::to_string(&rows))));
    cases.push(Case { name: "serde to_string".into(), size, unit: "byte", work });
    cases
}

/// The parts of the grammar. Each cost includes the white space after its sample.
pub fn parts(dialect: Dialect) -> Vec<Case> {
    const TIMES: usize = 2000;
    let case = |name: &str, text: String, unit| Case {
        name: name.into(),
        size: TIMES,
        unit,
        work: Box::new(move || check(&text, dialect)),
    };
    let is_read = |(_, sample): &&(&str, &str)| {
        Options::new().dialect(dialect).parse(&format!("({sample} a)")).is_ok()
    };
    let in_list = |(name, sample): &(&str, &str)| {
        case(name, format!("({})", format!("{sample} ").repeat(TIMES)), "token")
    };
    let lines = |sample: &str| format!("{sample}\n").repeat(TIMES);
    let tokens = TOKENS.iter().filter(is_read).map(in_list);
    let forms =
        PRODUCTIONS.iter().filter(is_read).map(|(name, sample)| case(name, lines(sample), "form"));
    let errors =
        ERRORS.map(|(name, sample)| case(&format!("recovery from {name}"), lines(sample), "error"));
    tokens.chain(forms).chain(errors).collect()
}

/// Each kind of work on some files, apart for each dialect.
pub fn of_files(paths: &[PathBuf], dialect: Option<Dialect>) -> Vec<Case> {
    let mut groups = Vec::<(Dialect, Vec<String>)>::new();
    for path in paths {
        let Some(dialect) = dialect.or_else(|| Dialect::for_path(path)) else { continue };
        match (fs::read_to_string(path), groups.iter_mut().find(|(known, _)| *known == dialect)) {
            (Ok(text), Some((_, texts))) => texts.push(text),
            (Ok(text), None) => groups.push((dialect, vec![text])),
            (Err(cause), _) => eprintln!("note: skipped {}: {cause}", path.display()),
        }
    }
    let cases = groups.into_iter().flat_map(|(dialect, texts)| {
        WORK.map(|(name, work)| {
            by_byte(format!("{name}, {dialect:?}"), texts.clone(), dialect, work)
        })
    });
    cases.collect()
}
