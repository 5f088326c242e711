//! Emacs Lisp.

use super::checks::{Checks, Construct};
use super::escapes::Escape::Own;
use super::grouping::{Cookie, Grouping};
use super::habits::{Habits, Table};
use super::telltales::{LISP, SQUARES, Telltales, UNQUOTES};
use super::tokens::*;
use super::values::{Characters, Constant, LineEnds, Maps, NotFinite, Values, four_digit_code};
use super::{Kind, Language, emacs_keys};

pub(super) const LANGUAGE: Language = Language {
    name: "emacs-lisp",
    files: &[".el", ".emacs"],
    aliases: &["el", "elisp", "emacs", "emacslisp"],
    emacs_modes: &["lisp-data-mode", "emacs-lisp-mode"],
    emacs_indenters: &["lisp"],
    tokens: Some(&TOKENS),
    values: &VALUES,
    checks: Some(&CHECKS),
    grouping: Grouping {
        cookie: Some(Cookie { start: ";;;###", end: "autoload" }),
        ..Grouping::PLAIN
    },
    habits: &Habits {
        forms: &[FORMS],
        firm:
            "defun defmacro defmethod defsubst cl-defun lambda let let* letrec flet when unless if
            while dolist dotimes case",
        hangers: "lambda",
        containers: "progn eval-and-compile eval-when-compile",
        ..Habits::LISP
    },
    calls: CALLS,
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    interpreters: "emacs",
    declarations: "",
    mode_words: "emacs-lisp elisp lisp-data lexical-binding no-byte-compile",
    code: &[LISP, UNQUOTES, SQUARES, super::common_lisp::SHARED_WITH_EMACS, &[
        ("^ (", "defcustom defgroup defface defconst defsubst defalias defadvice defvar-local
            cl-defun cl-defmacro cl-defstruct cl-defmethod define-minor-mode define-derived-mode
            define-package declare-function autoload eval-when-compile eval-after-load
            with-eval-after-load use-package add-hook add-to-list setq-default global-set-key
            define-key custom-set-variables custom-set-faces deftheme ert-deftest"),
        ("^ ( provide", "'"),
        ("(", "interactive save-excursion with-current-buffer with-temp-buffer"),
        ("", "?\\.."),
    ]],
    may_be_absent: true,
};

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks { wide_spaces: WideSpaces::NoBreakSpace, ..Blanks::STRICT },
    square: Some(Group::Vector),
    dots: Dots::Loose,
    delimiters: "\";'`,#",
    backslash: Backslash::Quotes,
    strings: Strings::Escaped(&[Own(emacs_keys::in_string)]),
    numbers: Numbers {
        leading_point: Kind::Float,
        exponents: "e", trailing_point: Kind::Integer, tower: Tower::Decimals,
        not_finite: &["e+INF", "e+NaN"], other: Kind::Symbol,
    },
    marks: &[
        ("'", QUOTE), ("?", Mark::Key), (",@", SPLICE), (",", UNQUOTE), ("`", QUASIQUOTE),
        ("#'", PREFIX), ("#x", NUMBER), ("#o", NUMBER), ("#b", NUMBER), ("#9r", NUMBER),
        ("#s(", Mark::Tag), ("#(", Mark::Tag), ("#[", Mark::Tag), ("#^[", Mark::Tag),
        ("#^^[", Mark::Tag), ("#&9\"", RAW), ("#9=", PREFIX), ("#9#", OTHER), ("##", Mark::Bare),
        ("#$", Mark::Bare), ("#:", Mark::Word), ("#_", Mark::Word), ("#!", Mark::LineComment),
        ("#", Mark::Refused),
    ],
    ..Tokens::PLAIN
};

/// False is the keyword that Emacs's own `json.el` takes for it.
const VALUES: Values = Values {
    constants: &[("nil", Constant::Null), ("t", Constant::True), (":json-false", Constant::False)],
    has_keywords: true,
    maps: Maps::Lists,
    empty_map: Some("#s(hash-table)"),
    vector: Some(("[", "]")),
    prefers_vectors: true,
    own_number,
    not_finite: Some(NotFinite {
        infinity: "1.0e+INF",
        minus_infinity: "-1.0e+INF",
        nan: "0.0e+NaN",
    }),
    characters: Some(Characters {
        mark: "?",
        names: "",
        code: |code| format!("\\x{code:x}"),
        own: emacs_keys::of_character,
        are_integers: true,
    }),
    // Emacs reads a file whose lines end with CR LF as if they ended with LF.
    line_ends: LineEnds::WithoutDosReturn,
    control_code: four_digit_code,
    ..Values::PLAIN
};

fn own_number(word: &str) -> Option<String> {
    let sign = if word.starts_with('-') { "-" } else { "+" };
    let (digits, name) = word.split_once("e+")?;
    let is_not_finite = digits.parse::<f64>().is_ok() && matches!(name, "INF" | "NaN");
    is_not_finite.then(|| format!("{sign}{}.0", name.to_ascii_lowercase()))
}

const CHECKS: Checks = Checks { construct, ..Checks::NONE };

fn construct(text: &[u8]) -> Construct {
    match text.strip_prefix(b"#s(hash-table") {
        Some([next, ..]) if next.is_ascii_whitespace() || *next == b')' => Construct::HashTable,
        _ => Construct::of_label(text),
    }
}

#[rustfmt::skip]
const FORMS: Table = &[
    ("defined-name body* / x*", "..-define-.."),
    ("defined body*", "def.. cl-def.. ..-defun easy-menu-define"),
    ("body*", "with-.. ..-with-.. lambda autoload use-package"),
    ("| body*", "progn save-.. with-temp-buffer with-silent-modifications with-no-warnings
        with-output-to-string with-local-quit with-auto-compression-mode
        with-minibuffer-selected-window eval-when-compile eval-and-compile ignore-errors
        atomic-change-group track-mouse combine-after-change-calls while-no-input delay-mode-hooks
        dont-compile"),
    ("x | body*", "with-current-buffer letrec dlet while catch prog1 unwind-protect pcase-..
        when-let
        when-let* and-let* while-let eval-after-load cl-letf cl-letf* cl-block cl-dolist cl-dotimes
        cl-symbol-macrolet cl-eval-when cl-return-from let-alist seq-doseq ignore-error lexical-let
        lexical-let* flet macroexp-let* -let -let* -when-let -when-let* --when-let --each -each
        rx-let dolist dotimes"),
    ("key | clause*", "pcase cl-case cl-ecase cl-typecase cl-etypecase case ecase"),
    ("defined | body*", "cl-defstruct gv-define-.."),
    ("test | body+", "when unless"),
    ("bindings | body+", "let let*"),
    ("functions | body+", "cl-flet cl-flet* cl-labels cl-macrolet"),
    ("test then | body*", "if if-let if-let* -if-let --if-let static-if"),
    ("defined arguments | body*", "defun defmacro defsubst cl-defun cl-defmacro cl-defsubst
        cl-defgeneric defadvice define-inline ert-deftest"),
    ("defined qualifier* arguments | body*", "cl-defmethod"),
    ("x x | body*", "condition-case condition-case-unless-debug prog2 cl-destructuring-bind
        cl-multiple-value-bind cl-do cl-do* cl-progv seq-let with-slots gv-letplace named-let
        dotimes-with-progress-reporter"),
    ("x x x | body*", "macroexp-let2"),
    ("pairs*", "setq setf psetq psetf setq-local setq-default"),
    ("x*", "default.. ..-default.. save-buffer ..-defined.. ..-definition.."),
    ("loop-clause*", "cl-loop loop"),
];

#[rustfmt::skip]
const CALLS: Table = &[
    ("clause*", "cond"),
    ("specification? name*", "interactive"),
    ("x*", "and or list append concat insert + *"),
    ("x", "car cdr caar cadr cdar cddr car-safe not null atom consp listp symbolp stringp numberp
        integerp functionp zerop boundp fboundp length reverse nreverse symbol-name symbol-value 1+
        1- goto-char file-exists-p pop"),
    ("x x", "cons eq eql equal string= nth nthcdr elt aref memq member assq delq mapcar mapc get
        push"),
    ("x x x", "put aset puthash"),
    ("x x?", "provide intern expand-file-name"),
    ("x x x?", "assoc gethash plist-get"),
    ("x x x? x?", "add-hook add-to-list"),
    ("x+", "= < > <= >= funcall apply format message error require"),
    ("", "point point-min point-max current-buffer"),
];
