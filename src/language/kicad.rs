//! KiCad's boards, schematics, libraries and design rules.

use super::Language;
use super::escapes::Escape::{AnyKept, Code, Controls, Own, Same};
use super::escapes::{Escaped, Meaning, Unit, leading_digits};
use super::habits::{Habits, Nesting, OtherHabits};
use super::outline::{Defined, Entry, NameAt};
use super::telltales::Telltales;
use super::tokens::*;
use super::values::{Constant, Decimals, Values};

pub(super) const LANGUAGE: Language = Language {
    name: "kicad",
    // It keeps the three exceptions in JSON.
    files: &[
        ".kicad_*",
        "fp-lib-table",
        "sym-lib-table",
        "!.kicad_pro",
        "!.kicad_prl",
        "!.kicad_jobset",
    ],
    tokens: Some(&TOKENS),
    values: &VALUES,
    is_data: true,
    habits: &HABITS,
    other_habits: Some(SAVED),
    entries: &[PART],
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    code: &[&[
        ("^ (", "kicad_pcb kicad_sch kicad_symbol_lib kicad_wks fp_lib_table sym_lib_table"),
        ("^ ( footprint .. (", "version layer"), ("^ ( module .. (", "layer"),
    ]],
    ..Telltales::NONE
};

/// Only white space and round brackets end a word, and a comment is a whole line.
#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks { comment: None, ..Blanks::STRICT },
    delimiters: "",
    strings: Strings::OneLine(&[
        Controls("abfnrtv"), Code("x", 16, 1..=2, "", Unit::Byte), Same("\"\\x"), Own(octal_byte),
        AnyKept,
    ]),
    marks: &[("#", Mark::WholeLineComment)],
    ..Tokens::PLAIN
};

/// KiCad keeps the low eight bits of a code.
fn octal_byte(text: &[u8]) -> Option<Escaped> {
    let digits = leading_digits(text, 8, 3);
    if digits.len == 0 { None } else { Meaning::Byte(digits.value as u8).after(digits.len) }
}

const VALUES: Values = Values {
    constants: &[
        ("yes", Constant::True),
        ("no", Constant::False),
        ("true", Constant::True),
        ("false", Constant::False),
    ],
    decimals: Decimals::Doubles,
    ..Values::DATA
};

/// Those of the files that people write, such as design rules.
pub(super) const HABITS: Habits = Habits {
    containers: "kicad_pcb kicad_sch kicad_symbol_lib lib_symbols module",
    has_own_formatter: true,
    ..Habits::STEPS
};

/// Those of the files that KiCad saves.
pub(super) const SAVED: OtherHabits = OtherHabits {
    habits: &Habits { nesting: Nesting::Board, ..HABITS },
    first_forms: "kicad_.. footprint.. module.. fp_lib.. sym_lib.. page_layout.. \
        drawing_sheet.. export..",
    is_for_squares: false,
};

/// On a board or a sheet many parts share a library's name, and their references tell them apart.
pub(super) const PART: Entry = Entry {
    heads: &["footprint", "module", "symbol"],
    defines: Defined::Object,
    names: &[
        NameAt::FieldIf("at", &["property", "\"Reference\""]),
        NameAt::FieldIf("at", &["fp_text", "reference"]),
        NameAt::Argument(""),
    ],
};
