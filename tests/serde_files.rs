//! The shapes that real files have, beyond those that a Rust type would choose for itself.

use std::collections::BTreeMap;

use ourscheme::serde::{
    Spanned, from_entries, from_str, from_str_with, to_entries, to_string, to_string_with,
};
use ourscheme::{Dialect, Options};
use serde::{Deserialize, Serialize};

#[track_caller]
fn reads_and_writes<T>(text: &str, value: T)
where
    T: for<'a> Deserialize<'a> + Serialize + PartialEq + std::fmt::Debug,
{
    assert_eq!(to_string(&value).unwrap(), text);
    assert_eq!(from_str::<T>(text).unwrap(), value);
}

#[test]
fn the_span_of_a_sequence_holds_only_its_items() {
    let text = "((tags a b))";
    let map: BTreeMap<String, Spanned<Vec<String>>> = from_str(text).unwrap();
    assert_eq!(&text[map["tags"].span.range()], "a b");
}

#[test]
fn a_bare_word_sets_its_flag() {
    #[derive(Deserialize)]
    struct Text {
        #[serde(rename = "$0")]
        _kind: String,
        #[serde(default)]
        hide: bool,
        bold: Option<bool>,
    }
    let flags = |text| from_str::<Text>(text).map(|text| (text.hide, text.bold)).unwrap();
    assert_eq!(flags("(fp_text hide)"), (true, None));
    assert_eq!(flags("(fp_text bold other bold hide (hide no))"), (false, Some(true)));
}

#[test]
fn an_unknown_variant_may_have_contents() {
    #[derive(Debug, Deserialize, PartialEq)]
    enum Shape {
        Dot,
        #[serde(other)]
        Other,
    }
    assert_eq!(from_str::<Shape>("(Arc 1 2)").unwrap(), Shape::Other);
    assert!(from_str::<Shape>("(Dot 1 2)").is_err());
}

#[test]
fn a_star_gathers_only_for_a_sequence() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Settings {
        #[serde(rename = "*level*")]
        level: u8,
        #[serde(rename = "let*")]
        sequential: bool,
    }
    reads_and_writes("((*level* 3) (let* #t))", Settings { level: 3, sequential: true });
}

#[test]
fn items_with_no_key_go_with_flatten_gaps_and_words() {
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Pad {
        #[serde(rename = "$0", serialize_with = "ourscheme::serde::as_word")]
        kind: String,
        #[serde(flatten)]
        rest: BTreeMap<String, u8>,
    }
    #[derive(Debug, Deserialize, PartialEq, Serialize)]
    struct Second {
        #[serde(rename = "$1")]
        value: u8,
    }
    reads_and_writes("(pad (x 1))", Pad { kind: "pad".into(), rest: [("x".into(), 1)].into() });
    reads_and_writes("(\"a b\")", Pad { kind: "a b".into(), rest: [].into() });
    reads_and_writes("(_ 7)", Second { value: 7 });
    assert!(from_str::<BTreeMap<String, u8>>("(1 (x 1))").is_err());
}

#[test]
fn a_string_of_dune_has_its_value() {
    for dialect in [Dialect::Dune, Dialect::Data] {
        let read = from_str_with::<String>(r#""\%{x}""#, Options::new().dialect(dialect));
        assert_eq!(read.unwrap(), "%{x}");
    }
}

#[test]
fn a_settings_file_is_a_struct() {
    #[derive(Debug, Deserialize, Serialize)]
    struct Site {
        name: String,
        port: u8,
    }
    let site: Site = from_entries("(name a) ; ours\n(port 1)", Options::new()).unwrap();
    assert_eq!(to_entries(&site).unwrap(), "(name \"a\")\n(port 1)\n");
    let error = from_entries::<Site>("(name a)\n(port 300)", Options::new()).unwrap_err();
    assert_eq!((error.path(), error.position().unwrap().line), ("port", 2));
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
enum Mode {
    ReadOnly,
    Limited(u8),
    Range { from: i8 },
}

#[derive(Debug, Deserialize, PartialEq, Serialize)]
struct Server {
    host: String,
    port: u16,
    tls: bool,
    note: Option<String>,
    modes: Vec<Mode>,
}

fn read<T: for<'a> Deserialize<'a>>(text: &str, dialect: Dialect) -> Result<T, String> {
    from_str_with(text, Options::new().dialect(dialect)).map_err(|error| error.to_string())
}

#[test]
fn a_languages_own_map_is_a_struct() {
    let modes = vec![Mode::ReadOnly, Mode::Limited(1)];
    let server = Server { host: "a".into(), port: 420, tls: false, note: None, modes };
    for (dialect, text) in [
        (
            Dialect::Clojure,
            r#"^:m {:host "a", :port 0644 :tls false :note nil :modes #{:read-only {:limited 1}}}"#,
        ),
        (Dialect::Fennel, "{:host :a :port 0x1a4 :tls false :modes [:read-only {:limited 1}]}"),
        (
            Dialect::Racket,
            r#"#hash((host . "a") (port . 420) (tls . #f) (modes . (read-only (limited 1))))"#,
        ),
        (
            Dialect::EmacsLisp,
            r#"(:host "a" :port 420 :tls nil :note nil :modes (:read-only (:limited 1)))"#,
        ),
        (
            Dialect::EmacsLisp,
            r#"((host . "a") (port 420) (tls . nil) (note . nil) (modes read-only (limited . 1)))"#,
        ),
        (
            Dialect::CommonLisp,
            r#"(:HOST "a" :PORT 420 :TLS NIL :MODES #(:READ-ONLY (:LIMITED 1)))"#,
        ),
    ] {
        assert_eq!(read::<Server>(text, dialect).as_ref(), Ok(&server), "{text}");
    }
    let error = read::<Server>("{:host \"a\"\n :port nil}", Dialect::Clojure).unwrap_err();
    assert!(error.starts_with("port: ") && error.ends_with("line 2, column 8"), "{error}");
    assert!(read::<String>("nil", Dialect::Clojure).is_err());
    assert_eq!(read::<String>("#uuid \"1\"", Dialect::Clojure).unwrap(), "1");
}

#[test]
fn an_unknown_type_gets_the_value_that_print_gives() {
    let edn = r#"{:deps #:mvn{:version "2"} :paths (a 1) :none nil}"#;
    let json = serde_json::json!({"deps": {"mvn/version": "2"}, "paths": ["a", 1], "none": null});
    assert_eq!(read::<serde_json::Value>(edn, Dialect::Clojure).unwrap(), json);
}

#[test]
fn bytes_need_not_be_text_but_a_string_must() {
    let string = r#""a\ff""#;
    assert_eq!(read::<std::ffi::CString>(string, Dialect::Wat).unwrap().as_bytes(), b"a\xff");
    assert!(read::<String>(string, Dialect::Wat).unwrap_err().contains("not text at line 1"));
}

#[test]
fn what_is_written_for_a_dialect_reads_back_in_it() {
    type Value = (Server, BTreeMap<String, Vec<(char, f64)>>, BTreeMap<i8, Vec<u8>>, ());
    let modes = vec![Mode::ReadOnly, Mode::Limited(1), Mode::Range { from: -1 }];
    let server = Server { host: "a\n\"é\\\x1b1;".into(), port: 1, tls: false, note: None, modes };
    let pairs = vec![('(', 1e-7), ('😀', 0.1234567890123), (' ', -2.0), ('\n', 1e21)];
    let named = [("a b", pairs), ("nil", Vec::new()), ("Key", vec![('a', 0.5)])];
    let named = named.map(|(key, pairs)| (key.to_owned(), pairs)).into();
    let value: Value = (server, named, [(1, vec![2])].into(), ());
    let names = "ourscheme guile racket cl el clojure fennel smt-lib data kicad dune";
    for dialect in names.split(' ').map(|name| Dialect::for_name(name).unwrap()) {
        let text = to_string_with(&value, Options::new().dialect(dialect)).unwrap();
        assert_eq!(read::<Value>(&text, dialect).as_ref(), Ok(&value), "{dialect:?}: {text}");
    }
}

#[test]
fn what_would_not_read_back_is_an_error() {
    let options = |dialect| Options::new().dialect(dialect);
    assert_eq!(to_string_with(&[false], options(Dialect::EmacsLisp)).unwrap(), "[nil]");
    assert_eq!(to_string_with(&Some(false), options(Dialect::EmacsLisp)).unwrap(), ":json-false");
    assert!(to_string_with(&Some(false), options(Dialect::CommonLisp)).is_err());
    assert!(to_string_with(&Some(None::<u8>), options(Dialect::Clojure)).is_err());
    let error = to_string_with(&[Some(1), None], options(Dialect::Kicad)).unwrap_err();
    assert_eq!(error.to_string(), "[1]: kicad has no way to write null");
}
