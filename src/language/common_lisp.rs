//! Common Lisp with the standard readtable.

use super::checks::{Checks, Construct, Flaw};
use super::grouping::Grouping;
use super::habits::{Habits, Table};
use super::telltales::{LISP, Telltales, UNQUOTES};
use super::tokens::*;
use super::values::{Characters, Constant, Decimals, Maps, Values};
use super::{Kind, Language, characters};

pub(super) const LANGUAGE: Language = Language {
    name: "common-lisp",
    files: &[".lisp", ".asd", ".cl", ".lsp", ".sbclrc"],
    aliases: &["cl", "lisp", "commonlisp", "sbcl"],
    emacs_modes: &["lisp-data-mode", "lisp-mode"],
    emacs_indenters: &["lisp", "common-lisp"],
    tokens: Some(&TOKENS),
    values: &VALUES,
    checks: Some(&CHECKS),
    grouping: Grouping { splices: &[",."], guards: &["#+", "#-"], ..Grouping::PLAIN },
    qualifier: Some(b':'),
    habits: &Habits {
        forms: &[FORMS],
        firm: "define defun defmacro defmethod lambda let let* flet labels when unless dolist
            dotimes case",
        hangers: "lambda",
        containers: "progn eval-when macrolet",
        ..Habits::LISP
    },
    calls: CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    interpreters: "sbcl ccl clisp ecl abcl ros cl-launch",
    declarations: "",
    mode_words: "lisp common-lisp ansi-common-lisp",
    code: &[LISP, UNQUOTES, SHARED_WITH_EMACS, &[
        ("^ (", "in-package defpackage cl:in-package cl:defpackage uiop:define-package defsystem
            asdf:defsystem ql:quickload defparameter defconstant define-condition declaim
            eval-when defmethod"),
        ("", "#\\.. #:.. #| #+.. #-.. #+ #- #. #p"),
    ]],
    may_be_absent: true,
};

#[rustfmt::skip]
pub(super) const SHARED_WITH_EMACS: Table = &[
    ("^ (", "defun defvar defmacro defstruct defclass defgeneric setq setf"),
    ("^ ( require", "'"),
    ("", "#' &optional &rest &key &body"),
];

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks::STRICT,
    dots: Dots::OnlyPairs,
    delimiters: "\";'`,",
    backslash: Backslash::Quotes,
    bars: Bars::Escaping,
    symbols: Symbols::Folded,
    numbers: Numbers {
        exponents: "esfdl", trailing_point: Kind::Integer, tower: Tower::Fractions,
        ..Tokens::PLAIN.numbers
    },
    marks: &[
        (",@", SPLICE), (",.", PREFIX), (",", UNQUOTE), ("'", QUOTE), ("`", QUASIQUOTE),
        ("#'", PREFIX), ("#x", NUMBER), ("#b", NUMBER), ("#o", NUMBER), ("#9r", NUMBER),
        ("#:", Mark::Word), ("#\\", Mark::CharacterWord), ("#+", CONDITIONAL), ("#-", CONDITIONAL),
        ("#.", PREFIX), ("#(", VECTOR), ("#9(", VECTOR), ("#|", Mark::BlockComment("|#")),
        ("#p", TAG), ("#c", TAG), ("#s", TAG), ("#9a", TAG), ("#a(", Mark::Tag),
        ("#9=", PREFIX), ("#9#", OTHER), ("#*", Mark::Digits("01")), ("#9*", Mark::Digits("01")),
        ("#!/", Mark::LineComment), ("#<", Mark::Refused),
        // Clozure's foreign names, and a library's own dispatch where it is plain what it applies
        // to.
        ("#_", Mark::Word), ("#$", Mark::Word), ("#X(", Mark::Tag), ("#9X(", Mark::Tag),
        ("#X\"", RAW), ("#", Mark::Foreign),
    ],
    ..Tokens::PLAIN
};

const VALUES: Values = Values {
    constants: &[
        ("nil", Constant::Null),
        ("t", Constant::True),
        ("|NIL|", Constant::Null),
        ("|T|", Constant::True),
        ("cl:nil", Constant::Null),
        ("cl:t", Constant::True),
        ("common-lisp:nil", Constant::Null),
        ("common-lisp:t", Constant::True),
    ],
    has_keywords: true,
    maps: Maps::Lists,
    vector: Some(("#(", ")")),
    prefers_vectors: true,
    decimals: Decimals::Singles,
    characters: Some(Characters {
        names: "Space Newline Tab Return Page Backspace Rubout",
        code: |code| format!("U+{code:04X}"),
        own: character_code,
        ..super::guile::CHARACTERS
    }),
    control_letters: "",
    ..Values::PLAIN
};

/// `#\^A` and `#\U+41`, as SBCL reads them.
fn character_code(name: &str) -> Option<u32> {
    match name.to_ascii_uppercase().as_bytes() {
        [b'^', letter @ b'@'..=b'_'] => Some(u32::from(letter - b'@')),
        [b'U', b'+', ..] => characters::coded(&name[2..], 16).map(u32::from),
        _ => None,
    }
}

const CHECKS: Checks = Checks { atom: package_flaw, construct, ..Checks::NONE };

fn construct(text: &[u8]) -> Construct {
    match text {
        [b'`', ..] => Construct::Backquote,
        [b',', ..] => Construct::Comma,
        [b'#', b'\'' | b'(' | b'.', ..] => Construct::Plain,
        [b'#', b'0'..=b'9', ..] => Construct::of_label(text),
        // `#+` may skip it, and a library's own syntax may allow anything.
        [b'#', ..] => Construct::Unchecked,
        _ => Construct::Plain,
    }
}

/// `symbol := [[package] ':' [':']] name`. After `::`, SBCL takes a list for the name.
fn package_flaw(atom: &[u8]) -> Option<Flaw> {
    let colon = atom.iter().position(|&byte| byte == b':')?;
    let name = &atom[colon + 1..];
    let has_more = name.strip_prefix(b":").unwrap_or(name).contains(&b':');
    // Brackets are a sign of a library's own syntax.
    let is_symbol = || !atom.iter().any(|byte| b"\"|\\#[]{}".contains(byte));
    ((has_more || (name.is_empty() && colon > 0)) && is_symbol()).then_some("has a colon too many")
}

#[rustfmt::skip]
const FORMS: Table = &[
    ("defined body*", "def.. ..-def.. !def.."),
    ("body*", "with-.. :method :generator locally"),
    ("| body*", "progn ignore-errors without-.. with-standard-io-syntax"),
    ("x | body*", "do-.. ..-case ..case ..-let ..-let* block catch symbol-macrolet eval-when
        handler-bind restart-bind prog1 multiple-value-prog1 multiple-value-call return-from
        print-unreadable-object pprint-logical-block test collect once-only binding* awhen dx-let
        dohash dovector ..-bind dolist dotimes"),
    ("test | body+", "when unless"),
    ("x@5 | body*", "unwind-protect"),
    ("bindings | body+", "let let*"),
    ("parameters | body*", "lambda"),
    ("functions | body+", "flet labels macrolet dx-flet"),
    ("x | function*", "handler-case restart-case"),
    ("key | case*", "case ecase ccase typecase etypecase"),
    ("defined | body*", "defpackage defstruct defsystem"),
    ("defined parameters | body*", "defun defmacro defgeneric deftype define-compiler-macro"),
    ("defined qualifier* parameters | body*", "defmethod"),
    ("defined x | body*", "defclass define-condition define-setf-expander define-modify-macro
        define-source-transform deftransform defoptimizer"),
    ("defined x@2 | body*", "deftest"),
    ("data@6 x | body*", "multiple-value-bind with-slots"),
    ("parameters@6 x | body*", "destructuring-bind"),
    ("x x | body*", "with-accessors prog2 progv named-lambda named-let"),
    ("| label*@3", "tagbody"),
    ("x | label*@3", "prog prog*"),
    ("steps x | label*", "do do*"),
    ("| clause*", "cond"),
    ("| loop-clause*", "loop"),
    ("pairs*", "setq setf psetq psetf"),
    ("x*", "default.. undefined.. string-downcase string-upcase char-upcase char-downcase"),
];

#[rustfmt::skip]
const CALLS: Table = &[
    ("test then else?", "if"),
    ("x*", "and or list values append declare + *"),
    ("x", "car cdr caar cadr cdar cddr first second third rest not null atom consp listp symbolp
        stringp numberp integerp functionp zerop plusp minusp length reverse nreverse symbol-name
        symbol-value char-code code-char 1+ 1- abs pop"),
    ("x x", "cons eq eql equal equalp nth nthcdr elt svref char schar slot-value coerce mod ash push
        the"),
    ("x x?", "incf decf last"),
    ("x x x?", "gethash getf typep subseq"),
    ("x x+", "mapcar mapc apply format member assoc find remove position string="),
    ("x+", "- / = < > <= >= funcall error aref make-instance"),
    ("x?", "return"),
];
