//! Clojure, ClojureScript and EDN, laid out as the community's style guide has it.

use super::tokens::Escape::{Code, Controls, Same};
use super::tokens::*;
use super::habits::{Habits, Table};
use super::{Language, Kind};

pub(super) const LANGUAGE: Language = Language {
    name: "clojure",
    files: &[".clj", ".cljs", ".cljc", ".edn", ".bb"],
    editor_names: &["clojurescript", "edn"],
    emacs_modes: &["clojure-mode"],
    tokens: Some(&TOKENS),
    qualifier: Some(b'/'),
    function_tag: Some("#"),
    habits: &Habits {
        forms: &[FORMS],
        firm: "defmacro defmethod defn defn- let when if while dotimes case",
        containers: "comment do",
        ..Habits::LISP
    },
    calls: CALLS,
    ..Language::PLAIN
};

/// Metadata takes two expressions, as a condition does in Common Lisp.
#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks { wide_spaces: WideSpaces::Breaking, ..Blanks::USUAL },
    square: Some(Group::Vector),
    curly: Some(Group::Vector),
    delimiters: "\";,@^`~\\",
    strings: Strings::Escaped(&[
        Controls("bfnrt"), Same("\"\\"), Code("u", 16, 4..=4, ""), Code("", 8, 1..=3, ""),
    ]),
    numbers: Numbers {
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Uncertain, not_finite: &[],
        other: Kind::Other,
    },
    marks: &[
        (",", Mark::Comma), ("'", QUOTE), ("`", QUASIQUOTE), ("~@", SPLICE), ("~", UNQUOTE),
        ("@", PREFIX), ("^", CONDITIONAL), ("#^", CONDITIONAL), ("\\", Mark::Character("")),
        ("#(", Mark::Tag), ("#{", Mark::Tag), ("#'", PREFIX), ("#_", Mark::DatumComment),
        ("#\"", RAW), ("#?@", TAG), ("#?", TAG), ("#=", PREFIX), ("##", Mark::Word),
        ("#!", Mark::LineComment), ("#<", Mark::Refused), ("#:", Mark::NamedTag(Prefix::Tag)),
        ("#X", Mark::NamedTag(Prefix::Other)), ("#", Mark::Refused),
    ],
    ..Tokens::PLAIN
};

#[rustfmt::skip]
const FORMS: Table = &[
    ("defined body*", "def.. ../def.. ns deftest fdef ../fdef"),
    ("defined body+", "defn defn- defmacro defmethod"),
    ("defined method*", "deftype defrecord defprotocol definterface"),
    ("method*", "reify proxy extend-type extend-protocol"),
    ("methods body+", "letfn"),
    ("body*", "with-.. ../with-.. fn bound-fn extend specify! use-fixtures doto while case cond->
        cond->> locking testing condp catch as-> are ../go-loop"),
    ("test body+", "when when-not"),
    ("test body body?", "if if-not"),
    ("pair-vector body+", "let loop binding for doseq dotimes when-let when-some when-first go-loop
        with-open with-redefs with-local-vars"),
    ("pair-vector body body?", "if-let if-some"),
    ("| x*", "do cond try finally comment future delay dosync lazy-seq go thread alt! alt!!
        with-out-str"),
    ("x*", "default.. with-meta defer.."),
];

#[rustfmt::skip]
const CALLS: Table = &[
    ("x*", "and or str println vector concat merge + *"),
    ("x", "first second rest next last count inc dec not nil? empty? seq keys vals vec name zero?
        pos? neg? some? string? map? keyword? reverse throw"),
    ("x x", "cons contains? reset! instance? mod"),
    ("x x x?", "get get-in nth reduce"),
    ("x x x+", "assoc assoc-in update update-in"),
    ("x x+", "apply swap!"),
    ("x+", "- / = not= < > <= >= map filter -> ->>"),
];
