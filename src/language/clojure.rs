//! Clojure, ClojureScript and EDN, laid out as the community's style guide has it.

use super::checks::{Checks, Construct, Flaw};
use super::habits::{Habits, Table};
use super::telltales::{LISP, PRIMES, SQUARES, Telltales};
use super::tokens::Escape::{Code, Controls, Same};
use super::tokens::*;
use super::{Kind, Language};

pub(super) const LANGUAGE: Language = Language {
    name: "clojure",
    files: &[".clj", ".cljs", ".cljc", ".edn", ".bb"],
    aliases: &["clj", "cljs", "cljc", "clojurescript", "edn", "bb", "babashka"],
    emacs_modes: &["clojure-mode"],
    emacs_indenters: &["clojure"],
    tokens: Some(&TOKENS),
    null: Some("nil"),
    checks: Some(&CHECKS),
    qualifier: Some(b'/'),
    function_tag: Some("#"),
    habits: &Habits {
        forms: &[FORMS],
        firm: "defmacro defmethod defn defn- let when if while dotimes case",
        containers: "comment do",
        ..Habits::LISP
    },
    calls: CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    interpreters: "bb nbb clojure clj joker lumo planck",
    declarations: "",
    mode_words: "clojure clojurescript edn",
    code: &[LISP, SQUARES, PRIMES, SHARED_WITH_FENNEL, &[
        ("^ (", "ns in-ns defn defn- def defonce defmacro defmulti defmethod defprotocol defrecord
            defproject"),
        ("( require '", "["), ("( defmacro ..", "["),
        ("#", "{ \""), ("[ ..", ","), ("{ .. ..", ","), ("]", ","), ("}", ","),
        ("", "#' #:.. #_ #_.. #? #?@ #inst #uuid ^:.. ~@.. \\( \\) \\[ \\] \\{ \\} \\space
            \\newline"),
    ]],
    may_be_absent: true,
};

#[rustfmt::skip]
pub(super) const SHARED_WITH_FENNEL: Table = &[
    ("", "{"), ("^", "{"), ("{", ":.. \""), ("[", ":.."),
    ("^ [", "nil true false"), ("^ [ ..", "nil true false"), ("^ [ .. ..", "nil true false"),
    ("( let", "["), ("( fn", "["), ("( for", "["),
];

/// Metadata takes two expressions, as a condition does in Common Lisp.
#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks { wide_spaces: WideSpaces::Breaking, ..Blanks::USUAL },
    square: Some(Group::Vector),
    curly: Some(Group::Vector),
    delimiters: "\";,@^`~\\",
    number_delimiters: "#'",
    strings: Strings::Escaped(&[
        Controls("bfnrt"), Same("\"\\"), Code("u", 16, 4..=4, ""), Code("", 8, 1..=3, ""),
    ]),
    numbers: Numbers {
        leading_point: Kind::Symbol,
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Uncertain, not_finite: &[],
        other: Kind::Other,
    },
    marks: &[
        (",", Mark::Comma), ("'", QUOTE), ("`", QUASIQUOTE), ("~@", SPLICE), ("~", UNQUOTE),
        ("@", PREFIX), ("^", CONDITIONAL), ("#^", CONDITIONAL), ("\\", Mark::Character("")),
        ("#(", Mark::Tag), ("#{", Mark::Tag), ("#'", PREFIX), ("#_", Mark::DatumComment),
        ("#\"", RAW), ("#?@", TAG), ("#?", TAG), ("#=", PREFIX),
        ("##", Mark::Apart(Prefix::Other)), ("##", Mark::Word),
        ("#!", Mark::LineComment), ("#<", Mark::Refused), ("#:", Mark::NamedTag(Prefix::Tag)),
        ("#X", Mark::NamedTag(Prefix::Other)), ("#", Mark::Apart(Prefix::Conditional)),
        ("#", Mark::Refused),
    ],
    ..Tokens::PLAIN
};

const CHECKS: Checks = Checks { atom: flaw, construct, ..Checks::NONE };

fn construct(text: &[u8]) -> Construct {
    match text {
        [b'{', ..] => Construct::Map,
        [b'#', b'{', ..] => Construct::Set,
        [b'#', b'(', ..] => Construct::Function,
        [b'#', b'?', ..] => Construct::Choice,
        _ => Construct::Plain,
    }
}

fn flaw(atom: &[u8]) -> Option<Flaw> {
    let (is_sound, flaw) = match atom {
        [b'"', ..] => (has_only_byte_codes(atom), "has an octal escape above \\377"),
        [b'\\', name @ ..] => (is_character(name), "is not a character"),
        [b'#', b'#', name @ ..] => (matches!(name, b"Inf" | b"-Inf" | b"NaN"), "is not a number"),
        [b'#', ..] => return None,
        [b'+' | b'-', b'0'..=b'9', ..] => (is_number(&atom[1..]), "is not a number"),
        [b'0'..=b'9', ..] => (is_number(atom), "is not a number"),
        _ => (is_name(atom), "has a colon or a slash where a name may not"),
    };
    (!is_sound).then_some(flaw)
}

fn is_name(word: &[u8]) -> bool {
    let name = word.strip_prefix(b"::").or(word.strip_prefix(b":")).unwrap_or(word);
    let has_empty_part = match name {
        b"/" | [_, .., b'/', b'/'] => false,
        [] | [b':' | b'/', ..] | [.., b':' | b'/'] => true,
        _ => false,
    };
    !has_empty_part && !name.windows(2).any(|two| matches!(two, [b':', b':' | b'/']))
}

fn is_number(word: &[u8]) -> bool {
    let text = str::from_utf8(word).unwrap_or_default();
    // A `%` starts the next token.
    let text = text.split('%').next().unwrap_or_default();
    let is_in =
        |radix, digits: &str| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
    let integer = text.strip_suffix('N').unwrap_or(text);
    if is_in(10, integer) {
        !integer.starts_with('0') || is_in(8, integer)
    } else if let Some(digits) = integer.strip_prefix("0x").or(integer.strip_prefix("0X")) {
        is_in(16, digits)
    } else if let Some((radix, digits)) = text.split_once(['r', 'R']) {
        let fits = |radix| (2..=36).contains(&radix) && is_in(radix, digits);
        !text.starts_with('0') && radix.parse().is_ok_and(fits)
    } else if let Some((above, below)) = text.split_once('/') {
        is_in(10, above) && is_in(10, below) && below.bytes().any(|digit| digit != b'0')
    } else {
        text.strip_suffix('M').unwrap_or(text).parse::<f64>().is_ok()
    }
}

fn is_character(name: &[u8]) -> bool {
    let name = str::from_utf8(name).unwrap_or_default();
    let code = |letter, radix| u32::from_str_radix(name.strip_prefix(letter)?, radix).ok();
    name.chars().count() == 1
        || matches!(name, "newline" | "space" | "tab" | "backspace" | "formfeed" | "return")
        || (name.len() == 5 && code('u', 16).is_some())
        || (name.len() <= 4 && code('o', 8).is_some_and(|code| code <= 0o377))
}

fn has_only_byte_codes(mut string: &[u8]) -> bool {
    while let Some(backslash) = memchr::memchr(b'\\', string) {
        if let [b'4'..=b'7', b'0'..=b'7', b'0'..=b'7', ..] = string[backslash + 1..] {
            return false;
        }
        string = &string[backslash + 2..];
    }
    true
}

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
