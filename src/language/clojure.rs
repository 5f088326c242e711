//! Clojure, ClojureScript and EDN, laid out as the community's style guide has it.

use super::checks::{Checks, Construct, Flaw};
use super::escapes::Escape::{Code, Controls, Own, Same};
use super::escapes::{Escaped, Meaning, Unit, leading_digits};
use super::grouping::Grouping;
use super::habits::{Habits, Table};
use super::telltales::{LISP, PRIMES, SQUARES, Telltales};
use super::tokens::*;
use super::values::{Characters, Constant, Maps, NotFinite, Values, four_digit_code, split_sign};
use super::{Kind, Language, characters};

pub(super) const LANGUAGE: Language = Language {
    name: "clojure",
    files: &[".clj", ".cljs", ".cljc", ".edn", ".bb"],
    aliases: &["clj", "cljs", "cljc", "clojurescript", "edn", "bb", "babashka"],
    emacs_modes: &["clojure-mode"],
    emacs_indenters: &["clojure"],
    tokens: Some(&TOKENS),
    values: &VALUES,
    checks: Some(&CHECKS),
    grouping: Grouping {
        splices: &["#?@"],
        complete_choices: &[&[":default"], &[":clj", ":cljs"]],
        ..Grouping::PLAIN
    },
    qualifier: Some(b'/'),
    function_tag: Some("#"),
    habits: &Habits {
        forms: &[FORMS],
        firm: "defmacro defmethod defn defn- let when if while dotimes case",
        containers: "comment do",
        threaders: &["->", "some->", "cond->", "doto"],
        arrow: Some(":>>"),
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
        Controls("bfnrt"), Same("\"\\"), Code("u", 16, 4..=4, "", Unit::Utf16), Own(octal_escape),
    ]),
    numbers: Numbers {
        leading_point: Kind::Symbol,
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Decimals, not_finite: &[],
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

/// A code of fewer than three digits must be followed by what would end a number.
fn octal_escape(text: &[u8]) -> Option<Escaped> {
    let digits = leading_digits(text, 8, 3);
    let ends_number = |next: &u8| b" \t\n\x0B\x0C\r,\";'@^`~()[]{}\\%#".contains(next);
    match digits.len {
        0 => None,
        len @ (1 | 2) if !text.get(len).is_none_or(ends_number) => Meaning::Invalid.after(len),
        len => Unit::Latin1.meaning(digits.value).after(len),
    }
}

const CHARACTER_NAMES: &str = "newline space tab backspace formfeed return";

pub(super) const VALUES: Values = Values {
    constants: &[("nil", Constant::Null), ("true", Constant::True), ("false", Constant::False)],
    has_keywords: true,
    maps: Maps::Curly,
    vector: Some(("[", "]")),
    prefers_vectors: true,
    own_number,
    not_finite: Some(NotFinite { infinity: "##Inf", minus_infinity: "##-Inf", nan: "##NaN" }),
    characters: Some(Characters {
        mark: "\\",
        names: CHARACTER_NAMES,
        code: |code| format!("u{code:04x}"),
        own: |name| characters::coded(name.strip_prefix('o')?, 8).map(u32::from),
        are_integers: false,
    }),
    control_code: four_digit_code,
    ..Values::PLAIN
};

fn own_number(word: &str) -> Option<String> {
    let (sign, unsigned) = split_sign(word);
    let is_in =
        |radix, digits: &str| !digits.is_empty() && digits.chars().all(|c| c.is_digit(radix));
    let in_radix = |radix: u32, digits: &str| {
        ((2..=36).contains(&radix) && is_in(radix, digits))
            .then(|| format!("#{radix}r{sign}{digits}"))
    };
    let integer = unsigned.strip_suffix('N').unwrap_or(unsigned);
    match integer.as_bytes() {
        _ if word == "##Inf" => Some("+inf.0".into()),
        _ if word == "##-Inf" => Some("-inf.0".into()),
        _ if word == "##NaN" => Some("+nan.0".into()),
        [b'0', b'x' | b'X', ..] => in_radix(16, &integer[2..]),
        [b'0', _, ..] if is_in(10, integer) => in_radix(8, integer),
        _ if is_in(10, integer) => (integer != unsigned).then(|| format!("{sign}{integer}")),
        [b'1'..=b'9', ..] if let Some((radix, digits)) = unsigned.split_once(['r', 'R']) => {
            in_radix(radix.parse().ok()?, digits)
        }
        [b'0'..=b'9', ..] => {
            let decimal = word.strip_suffix('M')?;
            decimal.parse::<f64>().is_ok().then(|| format!("#e{decimal}"))
        }
        _ => None,
    }
}

const CHECKS: Checks = Checks { atom: flaw, construct, needs_distinct_keys: true, ..Checks::NONE };

fn construct(text: &[u8]) -> Construct {
    match text {
        [b'{', ..] => Construct::Map,
        [b'^', ..] | [b'#', b'^', ..] => Construct::Metadata,
        [b'#', b'{', ..] => Construct::Set,
        [b'#', b':', ..] => Construct::Namespace,
        [b'#', b'(', ..] => Construct::Function,
        [b'#', b'?', ..] => Construct::Choice,
        _ => Construct::Plain,
    }
}

fn flaw(atom: &[u8]) -> Option<Flaw> {
    match atom {
        [b'"', ..] => None,
        [b'0'..=b'9'] => None,
        [b'1'..=b'9', rest @ ..] if rest.iter().all(u8::is_ascii_digit) => None,
        [b':', b'a'..=b'z', rest @ ..] | [b'a'..=b'z', rest @ ..]
            if !rest.iter().any(|byte| matches!(byte, b':' | b'/')) =>
        {
            None
        }
        _ => unusual_flaw(atom),
    }
}

#[inline(never)]
fn unusual_flaw(atom: &[u8]) -> Option<Flaw> {
    let (is_sound, flaw) = match atom {
        [b'\\', name @ ..] => (is_character(name), "is not a character"),
        [b'#', b'#', name @ ..] => (matches!(name, b"Inf" | b"-Inf" | b"NaN"), "is not a number"),
        [b'#', ..] => return None,
        [b'+' | b'-', b'0'..=b'9', ..] => (is_number(&atom[1..]), "is not a number"),
        [b'0'..=b'9', ..] => (is_number(atom), "is not a number"),
        _ => (is_name(atom), "has a colon or a slash where a name may not"),
    };
    (!is_sound).then_some(flaw)
}

/// `name := [':'] [namespace '/'] ('/' | letters)`. A namespace may hold slashes, as in a URL.
fn is_name(word: &[u8]) -> bool {
    let (namespace, name) = match word {
        b"/" | b":/" | b"::/" => return true,
        [namespace @ .., b'/', b'/'] => (Some(namespace), &b"/"[..]),
        _ => match word.iter().rposition(|&byte| byte == b'/') {
            Some(slash) => (Some(&word[..slash]), &word[slash + 1..]),
            None => (None, word),
        },
    };
    !matches!(namespace, Some([] | [b'/', ..] | [.., b':']))
        && !matches!(name, [] | [.., b':'])
        && !word[1..].windows(2).any(|two| two == b"::")
}

fn is_number(word: &[u8]) -> bool {
    let text = str::from_utf8(word).unwrap_or_default();
    // A `%` starts the next token.
    let text = text.split('%').next().unwrap_or_default();
    let is_whole =
        |digits: &str| !digits.is_empty() && digits.bytes().all(|it| it.is_ascii_digit());
    match text.split_once('/') {
        Some((above, below)) => is_whole(above) && is_whole(below) && below.contains(|c| c != '0'),
        None if text.len() > 1 && text.starts_with('0') && is_whole(text) => {
            own_number(text).is_some()
        }
        None => text.parse::<f64>().is_ok() || own_number(text).is_some(),
    }
}

fn is_character(name: &[u8]) -> bool {
    let name = str::from_utf8(name).unwrap_or_default();
    let code = |letter, radix| characters::coded(name.strip_prefix(letter)?, radix);
    // A character is one unit of UTF-16.
    name.encode_utf16().count() == 1
        || CHARACTER_NAMES.split(' ').any(|known| known == name)
        || (name.len() == 5 && code('u', 16).is_some())
        || (name.len() <= 4 && code('o', 8).is_some_and(|code| code <= '\u{FF}'))
}

#[rustfmt::skip]
const FORMS: Table = &[
    ("defined body*", "def.. ../def.. ns deftest fdef ../fdef"),
    ("defined body+", "defn defn- defmacro defmethod"),
    ("defined method*", "deftype defrecord defprotocol definterface"),
    ("method*", "reify proxy extend-type extend-protocol"),
    ("methods body+", "letfn"),
    ("body*", "with-.. ../with-.. fn bound-fn extend specify! use-fixtures doto while locking
        testing catch as-> are ../go-loop"),
    ("| branches*", "cond"),
    ("key branches*", "case cond-> cond->>"),
    ("test key branches*", "condp"),
    ("test body+", "when when-not"),
    ("test body body?", "if if-not"),
    ("pair-vector body+", "let loop binding for doseq dotimes when-let when-some when-first go-loop
        with-open with-redefs with-local-vars"),
    ("pair-vector body body?", "if-let if-some"),
    ("| x*", "do try finally comment future delay dosync lazy-seq go thread alt! alt!!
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
