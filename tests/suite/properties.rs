//! Seeded property tests.

use ourscheme::{Encoding, Options, Reader, Recovery};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::invariants::{
    DIALECTS, chunking_changes_nothing, formatting_settles, printing_loses_nothing,
    renaming_keeps_the_rest, repairing_changes_only_brackets, the_trees_agree,
};
use crate::substitution;
use crate::support::{SCHEME, replies, utf16};

/// Pieces of both dialects, separated by `~`. Some are longer than the block that is scanned at
/// once.
const PIECES: &str = "(~(~(~)~)~)~ . ~.~'~ ~ ~ ~\n~\n~\r\n~\r~\t~;~\"~\"~\\~\\\"~\\n~a~t~nil~#f~\
    #t~+~-~0~17~.5~\
    e3~功~\u{3000}~a-rather-long-symbol~12345678901234567890~                  ~[~]~`~,~,@~#(~#u8(~\
    #;~#|~|#~|~#\\~\\x41;~/3~i~@~#x~#e~+inf.0~#!fold-case ~A~\0";

/// Pieces of the other dialects, but for those above.
const MARKS: &str = "{~}~#'~#+~#-~#:~#!~!#~#!/~#<<E\n~\nE~E~?~?\\C-~(;~;)~;;~#{~}#~#0=~#0#~#rx~\
    #hash~#s~#lang ~\n(~\n  ~#>~<#~$~\"\\|~#_";

pub fn wider_soup() -> impl Strategy<Value = String> {
    let pieces: Vec<_> = PIECES.split('~').chain(MARKS.split('~')).collect();
    vec(select(pieces), 0..50).prop_map(|pieces| pieces.concat())
}

fn soup() -> impl Strategy<Value = String> {
    vec(select(PIECES.split('~').collect::<Vec<_>>()), 0..80).prop_map(|pieces| pieces.concat())
}

/// Well-formed text, whose atoms are drawn from a pattern.
fn expression(atoms: &'static str) -> impl Strategy<Value = String> {
    atoms.prop_recursive(5, 40, 5, |inner| {
        prop_oneof![
            vec(inner.clone(), 0..5).prop_map(|items| format!("({})", items.join(" "))),
            (inner.clone(), inner.clone()).prop_map(|(car, cdr)| format!("({car}\n. {cdr})")),
            inner.prop_map(|quoted| format!("'{quoted}")),
        ]
    })
}

const COURSE_ATOMS: &str =
    r#"[+-]?[0-9]{1,25}(\.[0-9]{0,20})?|[a-z#功+,]{1,4}|nil|"([a-z \t功;(]|\\[nt"\\a])*""#;
const SCHEME_ATOMS: &str = concat!(
    r#"(#[ei])?-?[0-9]{1,22}(/[1-9]|\.[0-9]e-?[0-9]{1,3})?([+-][0-9]?i)?|#[tf]|#\\[ -~功]|"#,
    r#"#u8\(7\)|#\(a\)|[a-z]{1,3}|\|([ -\[.0-9]|\\\|)*\||"([a\n\x01]|\\[nt"\\a])*""#,
);

/// Programs with comments and gaps of every kind.
fn program() -> impl Strategy<Value = String> {
    const ATOMS: &str =
        "a|bb|功功|let|define|loop|if|:key|#:k|&key|1|a-long-name-indeed|\"s\"|\"two\n lines\"";
    let gap = || {
        select(vec![
            " ",
            " ",
            " ",
            " ",
            "   ",
            "\t",
            "\n",
            "\r\n  ",
            " ; c\n",
            "\n; d\n",
            "\n\n;;; e\n",
            " #|f|# ",
            "\n\x0C\n",
        ])
    };
    ATOMS.prop_recursive(6, 60, 6, move |inner| {
        (select(vec!["", "", "", "'", "#;a "]), vec((inner, gap()), 0..6)).prop_map(
            |(prefix, items)| {
                let inside: String = items.into_iter().map(|(item, gap)| item + gap).collect();
                format!("{prefix}({})", inside.trim_end_matches(' '))
            },
        )
    })
}

fn options() -> impl Strategy<Value = Options> {
    let dialect = select(vec![Options::new(), SCHEME]);
    let limits = prop_oneof![Just((10_000, 1 << 20)), (0..5_usize, 0..40_usize)];
    (dialect, limits).prop_map(|(options, (depth, size))| options.max_depth(depth).max_size(size))
}

/// `%.3f` by schoolbook rounding of the double's full decimal expansion.
fn three_decimals(x: f64) -> String {
    let exact = format!("0{:.1100}", x.abs());
    let (kept, dropped) = exact.split_at(exact.len() - 1097);
    let (mut digits, dropped) = (kept.as_bytes().to_vec(), dropped.trim_end_matches('0'));
    if dropped > "5" || (dropped == "5" && digits[digits.len() - 1] % 2 == 1) {
        for digit in digits.iter_mut().rev().filter(|digit| **digit != b'.') {
            *digit = if *digit == b'9' { b'0' } else { *digit + 1 };
            if *digit != b'0' {
                break;
            }
        }
    }
    let digits = String::from_utf8(digits).unwrap();
    let sign = if x.is_sign_negative() { "-" } else { "" };
    format!("{sign}{}", digits.strip_prefix('0').unwrap_or(&digits))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 2000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn chunks_do_not_matter(text in soup(), sizes in vec(1..20_u8, 1..4), options in options()) {
        chunking_changes_nothing(text.as_bytes(), &sizes, options);
        let marked = utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes);
        chunking_changes_nothing(&marked, &sizes, options);
    }

    #[test]
    fn every_dialect_streams_and_prints_back(
        text in wider_soup(),
        sizes in vec(1..20_u8, 1..4),
        options in options(),
    ) {
        for dialect in DIALECTS {
            let options = options.dialect(dialect).recovery(Recovery::Form);
            chunking_changes_nothing(text.as_bytes(), &sizes, options);
            printing_loses_nothing(text.as_bytes(), Options::new().dialect(dialect));
        }
    }

    #[test]
    fn formatting_keeps_tokens_and_settles(
        program in program(),
        soup in wider_soup(),
        width in 1..60_usize,
    ) {
        for dialect in DIALECTS {
            formatting_settles(&program, dialect, width);
            formatting_settles(&soup, dialect, width);
        }
    }

    #[test]
    fn the_lossless_tree_agrees_with_the_reader(
        program in program(),
        soup in wider_soup(),
        dotted in "\\(( \\. |a |'|#;|#\\+|#u8\\(1|\\(|\\)|1/0 ){0,7}\\)",
    ) {
        for dialect in DIALECTS {
            [&program, &soup, &dotted].iter().for_each(|text| the_trees_agree(text, dialect));
        }
    }

    #[test]
    fn a_repair_changes_only_brackets(
        program in program(),
        soup in wider_soup(),
        slip in select(vec!["", "))", "]", "\")"]),
        dialect in select(&DIALECTS[..]),
    ) {
        repairing_changes_only_brackets(&program.replacen(')', slip, 2), dialect);
        repairing_changes_only_brackets(&soup, dialect);
    }

    #[test]
    fn a_replacement_keeps_the_rest(program in program(), dialect in select(&DIALECTS[..])) {
        renaming_keeps_the_rest(&program, dialect);
    }

    #[test]
    fn any_bytes_are_answered(
        bytes in vec(any::<u8>(), 0..200),
        label in select(vec!["utf-8", "big5", "utf-16be"]),
        options in options(),
    ) {
        let options = options.encoding(Encoding::for_label(label).unwrap());
        chunking_changes_nothing(&bytes, &[3], options);
        printing_loses_nothing(&bytes, options);
    }

    #[test]
    fn a_bad_line_changes_no_later_line(
        start in "[(' ]{0,6}",
        fault in select(vec![" . . ", " \"open", " '))", " \0", " (a . b c"]),
        junk in "[a().;' ]{0,9}",
        later in soup(),
    ) {
        // Two NULs bring a guess at UTF-16's byte order, which rightly depends on their offsets.
        let later = later.replace('\0', "\x01");
        let together = replies(format!("{start}{fault}{junk}\n{later}"), Options::new());
        prop_assert!(together[0].starts_with("ERROR"));
        prop_assert_eq!(&together[1..], replies(&later, Options::new()));
    }

    #[test]
    fn compact_reads_back(
        course in expression(COURSE_ATOMS),
        scheme in expression(SCHEME_ATOMS),
        soup in soup(),
    ) {
        for (text, options) in [(course, Options::new()), (scheme, SCHEME)] {
            prop_assert!(options.parse(&text).is_ok(), "{}", text);
            printing_loses_nothing(text.as_bytes(), options);
            printing_loses_nothing(soup.as_bytes(), options);
        }
    }

    #[test]
    fn a_span_holds_its_expression(text in vec(expression(COURSE_ATOMS), 1..4)) {
        let text = text.join(" ; 功\r\n");
        for tree in Reader::new(text.as_bytes()) {
            let tree = tree.unwrap();
            let before = &text[..tree.root().span().start];
            prop_assert_eq!(tree.root().start().line, before.split('\n').count());
            prop_assert_eq!(&ourscheme::parse(&text[tree.root().span().range()]).unwrap(), &tree);
        }
    }

    #[test]
    fn floats_print_as_c_does(
        token in r"[+-]?([0-9]{1,18}\.[03459]{0,9}|\.[0-9]{1,30}|[0-9]{1,3}\.[0-9]{3}5)",
    ) {
        let printed = format!("{:#}", ourscheme::parse(&token).unwrap());
        prop_assert_eq!(printed, three_decimals(token.parse().unwrap()));
    }
}

/// A list whose items often touch, with prefixes, comments and wide letters.
fn crowded_list(rng: &mut fastrand::Rng, depth: usize) -> String {
    const ATOMS: &str = "a§a§b§功§1§\"s\"§\"\\| l\n§@c§.y§#\\ §?\\ §##§:k§#p\"f\"§#{a}§#x§|q r|";
    const PREFIXES: &str = "§§§§§§§§§§'§,§~§#+a §^:m§#$§#inst§#§#;a";
    const GAPS: &str = "§§§ § § §\n§\r\n  § ;; c\n§\n;; d\n§ #|e|#";
    let pick = |rng: &mut fastrand::Rng, all: &'static str| {
        let choices: Vec<_> = all.split('§').collect();
        choices[rng.usize(..choices.len())]
    };
    let item = |_| {
        let is_list = depth > 0 && rng.bool();
        let item = if is_list { crowded_list(rng, depth - 1) } else { pick(rng, ATOMS).into() };
        [pick(rng, PREFIXES), &item, pick(rng, GAPS)].concat()
    };
    format!("({})", (0..1 + depth % 3).map(item).collect::<String>())
}

#[test]
fn a_replacement_is_the_same_substitution_on_values() {
    let mut rng = fastrand::Rng::with_seed(1);
    for dialect in DIALECTS {
        let (mut possible, mut made) = (0, 0);
        for round in 0..1500 {
            let (text, rules) = (crowded_list(&mut rng, round % 5), substitution::RULES);
            if let Some(outcome) = substitution::replace(&text, dialect, rules[round % rules.len()])
            {
                (possible, made) = (possible + outcome.possible, made + outcome.made);
            }
        }
        assert!(possible > 50 && made * 100 >= possible * 95, "{dialect:?}: {made} of {possible}");
    }
}
