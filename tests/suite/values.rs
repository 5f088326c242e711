//! Data comes out as the values that it means, and can go back. The expected values are those of
//! each language's own reader, or of Emacs's `json-encode`.

use ourscheme::{Dialect, Options, Style, SyntaxTree, Tree};
use serde_json::{Value, json};

use crate::support::{folder, run, run_in};

fn parse(text: &str, dialect: Dialect) -> Tree {
    Options::new().dialect(dialect).parse(text).unwrap()
}

#[track_caller]
fn have_values(rows: &[(&str, &str, &str)]) {
    for (dialect, text, json) in rows {
        let printed = run(&format!("print --style values -d {dialect}"), text).clean();
        assert_eq!(printed.trim_end(), *json, "{text} in {dialect}");
    }
}

#[test]
fn common_lisps_constants_have_several_spellings() {
    have_values(&[(
        "cl",
        "#(CL:NIL common-lisp:t |NIL| |nil| p:t)",
        r#"[null,true,null,"nil","p:t"]"#,
    )]);
}

#[test]
fn a_vector_that_its_reader_would_fill_is_refused_and_not_cut_short() {
    for dialect in ["cl", "racket", "guile"] {
        let ran = run(&format!("print --style values -d {dialect}"), "(1 #3(1)) #2(1 2) #1()");
        assert_eq!((ran.status, &*ran.out), (1, "[1,2]\n"), "{dialect}");
        assert_eq!(ran.err.matches("fewer items than its stated length").count(), 2, "{ran:?}");
    }
}

#[test]
fn strings_are_decoded() {
    have_values(&[
        ("clojure", r#""a\n\ud83d\ude00\351""#, r#""a\n😀é""#),
        ("racket", r#""a\n\ud83d\ude00\351""#, r#""a\n😀é""#),
        ("racket", "#<<E\na\\n\n b\nE", r#""a\\n\n b""#),
        ("racket", "#<<E\nE", r#""""#),
        ("el", r#""\x41\ b\033[0m\s\C-a\N{U+3bb}""#, r#""Ab\u001b[0m \u0001λ""#),
        ("wat", r#""\c3\a9\u{41}""#, r#""éA""#),
        ("dune", "\"a\\\n   b\\x41\\195\\169\"", r#""abAé""#),
        ("kicad", r#""\x41\101\q""#, r#""AA\\q""#),
        ("fennel", "\"\\xc3\\xa9\\z\n  \\65\"", r#""éA""#),
        ("racket", "\"a\r\nb\"", r#""a\r\nb""#),
        ("clojure", "\"a\r\nb\"", r#""a\r\nb""#),
        ("cl", "\"a\r\nb\"", r#""a\r\nb""#),
        ("el", "\"a\r\nb\rc\"", r#""a\nb\rc""#),
    ]);
}

#[test]
fn numbers_characters_and_names_have_their_values() {
    have_values(&[
        ("clojure", r"[7N 0x1F +5 \a 1234567890123456]", r#"[7,31,5,"a",1234567890123456]"#),
        ("clojure", r"[0644 -2r11 1.5M 1e3 \o101]", r#"[420,-3,1.5,1e3,"A"]"#),
        ("clojure", "[9007199254740993N 1/2]", r#"["9007199254740993","1/2"]"#),
        ("clojure", "[##NaN ##-Inf]", r#"["nan","-inf"]"#),
        ("fennel", "[1_000 0xff]", "[1000,255]"),
        ("dune", "(lang dune 3.10 3.0 7)", r#"["lang","dune","3.10","3.0",7]"#),
        ("kicad", "(at 1.50 -0.25 007)", r#"["at",1.50,-0.25,"007"]"#),
        ("el", r"[?a ?\C-a ?\M-a a\ b 1.]", r#"[97,1,134217825,"a b",1]"#),
        ("cl", r"#(#\^A #\U+41 1d0 |a\|b|)", r#"["\u0001","A",1.0,"a|b"]"#),
        ("guile", "(#x10 #nil . (a))", r#"[16,null,"a"]"#),
    ]);
    assert!(run("find _n --where _n=^0 --tsv -d edn", "[0644]").clean().ends_with("\t420\n"));
    let arrays = run("print --style arrays -d clojure", r"[0x1F 1.50 \a 1234567890123456 nil]");
    assert_eq!(arrays.clean(), "[\"0x1F\",\"1.50\",\"a\",1234567890123456,\"nil\"]\n");
}

#[test]
fn maps_are_objects() {
    have_values(&[
        ("clojure", r#"#:mvn{:version "2" :_/a 1 :b/c 2}"#, r#"{"mvn/version":"2","a":1,"b/c":2}"#),
        ("clojure", "{:a ^:m [1] ^:m b #{}}", r#"{"a":[1],"b":[]}"#),
        ("clojure", r#"{:a 1 "a" 2}"#, r#"{":a":1,"\"a\"":2}"#),
        ("fennel", "{: a :b nil}", r#"{"a":"a","b":null}"#),
        ("racket", "#hash((a . (1)) (b . #f))", r#"{"a":[1],"b":false}"#),
        ("el", "(:a 1 :ok t :no nil)", r#"{"a":1,"ok":true,"no":null}"#),
        ("cl", "(:a 1 :ok T :no NIL)", r#"{"a":1,"ok":true,"no":null}"#),
        ("el", "((a . 1) (b 2 3) (c))", r#"{"a":1,"b":[2,3],"c":null}"#),
        ("el", "#s(hash-table size 2 data (a 1))", r#"{"a":1}"#),
        ("el", "((:a 1) (:a 2))", r#"[{"a":1},{"a":2}]"#),
        ("el", "(:a 1 b)", r#"["a",1,"b"]"#),
    ]);
}

#[test]
fn a_string_that_we_cannot_know_is_an_error_at_its_place() {
    for (dialect, string) in [
        ("guile", r#""\x41;""#),
        ("guile", "\"a\\\n  b\""),
        ("clojure", r#""\ud83d""#),
        ("wat", r#""\ff""#),
        ("el", r#""\N{SPACE}""#),
        ("el", r#""\M-a""#),
        ("data", r#""\065""#),
    ] {
        let text = format!("(f 1)\n(f {string})\n(f 3)\n");
        let flags = format!("-d {dialect} --message-format short");
        for style in ["values", "arrays"] {
            let ran = run(&format!("print --style {style} {flags}"), &text);
            assert_eq!((ran.status, &*ran.out), (1, "[\"f\",1]\n[\"f\",3]\n"), "{string}");
            assert!(ran.err.starts_with("<stdin>:2:4: error: the value of this"), "{}", ran.err);
        }
        let mut find = crate::support::command(&format!("find --tsv {flags}"));
        let ran = crate::support::finish(find.arg("(f _x)"), &text);
        assert!(ran.status == 2 && ran.out.lines().count() == 3, "{ran:?}");
        assert!(ran.err.starts_with("<stdin>:2:4: error: the value of this"), "{}", ran.err);

        let json: Value =
            serde_json::from_str(&run(&format!("print --style json {flags}"), string).clean())
                .unwrap();
        assert!(json["text"] == string && json.get("value").is_none());
        let tree = parse(string, Dialect::for_name(dialect).unwrap());
        assert!(
            tree.root().as_string().is_none()
                && tree.root().write(Style::Values, Vec::new()).is_err()
        );
    }
}

#[test]
fn an_unknown_string_in_a_large_file_costs_only_its_form() {
    let many = "(a)\n".repeat(200_000);
    let files = folder(&[("a.wat", format!("{many}(\"\\ff\")\n{many}").as_bytes())]);
    let ran = run_in(&files, "print --style arrays --message-format short a.wat");
    assert!(ran.err.starts_with("a.wat:200001:2: ") && ran.out == "[\"a\"]\n".repeat(400_000));
}

#[test]
fn json_is_printed_in_each_languages_own_spelling() {
    let json = r#"{"b":[1,2.5,"x\n"],"a":{"ok":true,"no":false}}"#;
    for (dialect, text) in [
        ("edn", r#"{:b [1 2.5 "x\n"] :a {:ok true :no false}}"#),
        ("racket", r#"#hash((b . (1 2.5 "x\n")) (a . #hash((ok . #t) (no . #f))))"#),
        ("el", r#"(:b [1 2.5 "x\n"] :a (:ok t :no :json-false))"#),
        ("cl", "(:b #(1 2.5 \"x\n\") :a (:ok t :no nil))"),
        ("guile", r#"((b . (1 2.5 "x\n")) (a . ((ok . #t) (no . #f))))"#),
        ("kicad", r#"((b (1 2.5 "x\n")) (a ((ok yes) (no no))))"#),
    ] {
        assert_eq!(
            run(&format!("print --from json -d {dialect}"), json).clean(),
            format!("{text}\n")
        );
    }
    let stream = "\u{FEFF}123456789012345678901234567890 {\"a b\":1,\r\n\"a b\":2}[]";
    assert_eq!(
        run("print --from json -d edn", stream).clean(),
        "123456789012345678901234567890\n{\"a b\" 2}\n[]\n"
    );
    let stanza = r#"["lang","dune","3.10","7","%{deps}","a %{b}","%{","é"]"#;
    assert_eq!(
        run("print --from json -d dune", stanza).clean(),
        "(lang dune 3.10 \"7\" %{deps} \"a %{b}\" \"\\%{\" \"é\")\n"
    );
}

#[test]
fn what_cannot_come_from_json_is_an_error_at_its_place() {
    let deep = "[".repeat(200) + &"]".repeat(200);
    for (dialect, json, error, out) in [
        ("kicad", "1\n[2,\n null]\n3", "3:2: error: kicad has no way to write null", "1\n3\n"),
        ("wat", "[true]", "1:2: error: wat has no way to write a boolean", ""),
        ("edn", "[1e999] 2", "1:2: error: clojure has no way to write a number that", "2\n"),
        ("edn", "1\n{\"a\" 2}\n3", "2:6: error: this is not JSON: expected `:`", "1\n"),
        ("edn", "[\"\\ud83d\"]", "1:2: error: this is not JSON", ""),
        ("edn", "[1,", "1:3: error: this is not JSON: EOF", ""),
        ("edn", &deep, "1:129: error: nesting too deep", ""),
    ] {
        let ran = run(&format!("print --from json -d {dialect} --message-format short"), json);
        assert!(
            ran.status == 1 && ran.out == out && ran.err.starts_with(&format!("<stdin>:{error}")),
            "{ran:?}"
        );
    }
    let late = "[1]\n".repeat(100_000) + " [null, x]";
    let ran = run("print --from json -d edn --message-format short", late);
    assert!(ran.err.starts_with("<stdin>:100001:9: "), "{}", ran.err);
}

fn random_json(rng: &mut fastrand::Rng, depth: usize) -> Value {
    let text = |rng: &mut fastrand::Rng| -> String {
        let parts = [
            "a", "B", "nil", "t", "1", "-", " ", "/", ":", ".", "\"", "\\", "|", "\r\n", "\x1b",
            "41;", "é", "😀",
        ];
        (0..rng.u8(..4)).map(|_| rng.choice(parts).unwrap()).collect()
    };
    match rng.u8(..if depth < 3 { 9 } else { 5 }) {
        0 => json!(null),
        1 => json!(true),
        2 => json!(rng.i64(-(1 << 52)..1 << 52) >> rng.u8(..52)),
        3 => json!(f64::from(rng.i16(..)) / 64.0),
        4 => json!(text(rng)),
        5 | 6 => (0..rng.u8(..4)).map(|_| random_json(rng, depth + 1)).collect(),
        _ => (0..rng.u8(1..4)).map(|_| (text(rng), random_json(rng, depth + 1))).collect(),
    }
}

#[test]
fn json_comes_back_from_each_language_with_maps() {
    let mut rng = fastrand::Rng::with_seed(1);
    let values: Vec<_> = (0..1000).map(|_| random_json(&mut rng, 0)).collect();
    let json: String = values.iter().map(|value| format!("{value:#}\n")).collect();
    for dialect in ["clojure", "fennel", "racket", "el", "cl"] {
        let text = run(&format!("print --from json -d {dialect}"), &json).clean();
        let back = run(&format!("print --style values -d {dialect}"), text).clean();
        assert_eq!(back.lines().count(), values.len());
        for (line, value) in back.lines().zip(&values) {
            assert_eq!(serde_json::from_str::<Value>(line).unwrap(), *value, "{dialect}");
        }
    }
}

#[test]
fn keys_and_booleans_are_found_in_each_language() {
    for (dialect, text) in [
        (Dialect::Clojure, "^:m {:port 0644, :tls false}"),
        (Dialect::Fennel, "{:port 1 :port 420 \"tls\" false}"),
        (Dialect::EmacsLisp, "(:port #o644 :tls nil :port 1)"),
        (Dialect::CommonLisp, "(:PORT 420 :TLS NIL)"),
    ] {
        let tree = parse(text, dialect);
        assert_eq!(tree.root().entry("port").unwrap().as_i64(), Some(420), "{text}");
        assert_eq!(tree.root().entry("tls").unwrap().as_bool(), Some(false), "{text}");
        assert!(tree.root().entry("other").is_none());
    }
    let hash = parse("#hash((port . 80))", Dialect::Racket);
    assert_eq!(hash.root().entry("port").unwrap().cdr().unwrap().as_i64(), Some(80));
    assert_eq!(parse("nil", Dialect::Clojure).root().as_bool(), None);
}

#[test]
fn a_node_looks_up_a_key() {
    for (dialect, text) in [
        (Dialect::Clojure, "#:a{:_/site {:port ; why\n [80]}}"),
        (Dialect::EmacsLisp, "((site . (:port [80])))"),
        (Dialect::Racket, "#hash((site . #hash((port . [80]))))"),
        (Dialect::Guile, "(name a)\n(site ((port [80])))"),
    ] {
        let tree = SyntaxTree::parse(text, dialect);
        let site = tree.root().get("site").unwrap();
        assert_eq!(site.get("port").unwrap().text(), "[80]", "{text}");
        assert!(site.get("other").is_none());
    }
}

#[test]
fn a_pair_gets_a_line_in_a_map_of_several() {
    let edited =
        |text: &str, dialect, new: &str| {
            let mut tree = SyntaxTree::parse(text, dialect);
            let value = tree.root().get("a").unwrap();
            assert!(tree.edit([
                value.insert_after(new),
                value.previous_item().unwrap().insert_before(":z 0")
            ]));
            tree.text().to_owned()
        };
    assert_eq!(edited("{:a 1\n :b 2}", Dialect::Clojure, ":c 3"), "{:z 0\n :a 1\n :c 3\n :b 2}");
    assert_eq!(
        edited("(:b 2\r\n :a 1)", Dialect::EmacsLisp, ":c 3"),
        "(:b 2\r\n :z 0\r\n :a 1\r\n :c 3)"
    );
    assert_eq!(edited("{:a 1 :b 2}", Dialect::Clojure, ":c 3"), "{:z 0 :a 1 :c 3 :b 2}");
}

#[test]
fn a_tree_is_written_for_a_dialect() {
    let text = "a\n\t\"\\|é\x1b1;";
    let tree = Tree::from([Tree::symbol("f"), text.into(), (-7).into()]);
    for dialect in crate::invariants::DIALECTS {
        assert_eq!(
            parse(&tree.in_dialect(dialect).unwrap().to_string(), dialect),
            tree,
            "{dialect:?}"
        );
    }
    let mixed = Tree::from([parse("#'f", Dialect::CommonLisp), "a\nb".into()]);
    assert_eq!(mixed.to_string(), "(#'f \"a\nb\")");
    let refusal = Tree::dotted([1], 2).in_dialect(Dialect::Clojure).unwrap_err();
    assert_eq!(refusal.to_string(), "clojure has no way to write a dotted pair");
    assert!(Tree::symbol("a b").in_dialect(Dialect::Clojure).is_err());
    assert_eq!(
        Tree::symbol("a b").in_dialect(Dialect::EmacsLisp).unwrap().root().as_symbol().unwrap(),
        "a b"
    );
}
