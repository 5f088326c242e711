//! WebAssembly text.

use super::checks::{Checks, Construct};
use super::escapes::Escape::{Code, Controls, Same};
use super::escapes::Unit;
use super::habits::{Blocks, Habits};
use super::outline::{Defined, Entry, NameAt};
use super::telltales::Telltales;
use super::tokens::*;
use super::values::{Values, number_with_underscores};
use super::{Kind, Language};

pub(super) const LANGUAGE: Language = Language {
    name: "wat",
    files: &[".wat", ".wast"],
    aliases: &["wast", "wasm", "webassembly"],
    tokens: Some(&TOKENS),
    values: &VALUES,
    checks: Some(&CHECKS),
    habits: &Habits {
        forms: &[&[("instruction*", "func")]],
        containers: "module",
        joins: Some(takes_operand),
        blocks: Some(Blocks {
            openers: &["block", "loop", "if", "try", "try_table"],
            dividers: &["else", "catch", "catch_all"],
            closers: &["end", "delegate"],
        }),
        ..Habits::STEPS
    },
    entries: &[
        Entry { heads: &["func"], defines: Defined::Function, names: NAMES },
        Entry { heads: &["global", "memory", "table"], defines: Defined::Variable, names: NAMES },
        Entry { heads: &["type"], defines: Defined::Type, names: NAMES },
        Entry { heads: &["import"], defines: Defined::Function, names: &[NameAt::Inner("$")] },
    ],
    telltales: TELLTALES,
    ..Language::PLAIN
};

#[rustfmt::skip]
const TELLTALES: Telltales = Telltales {
    mode_words: "wat",
    code: &[&[
        ("^ ( module", "( $.. binary quote"), ("^ ( component", "( $.."),
        ("^ (", "assert_return assert_invalid assert_malformed assert_trap"),
        ("( func", "$.."), ("( func (", "export param result"),
        ("", ";) local.get i32.const i64.const f32.const f64.const"),
    ]],
    ..Telltales::NONE
};

const NAMES: &[NameAt] = &[NameAt::Argument("$"), NameAt::Field(&["export"])];

/// A word is an operand unless it is spelt as an instruction is.
fn takes_operand(token: &[u8], next: &[u8]) -> bool {
    let is_operand = !next[0].is_ascii_lowercase() || next.contains(&b'=');
    !b"()".contains(&token[0]) && !b"();\"".contains(&next[0]) && is_operand
}

#[rustfmt::skip]
const STRINGS: Strings = Strings::OneLine(&[
    Code("", 16, 2..=2, "", Unit::Byte), Controls("nrt"), Same("\"'\\"),
    Code("u{", 16, 1..=8, "}", Unit::Character),
]);

#[rustfmt::skip]
const TOKENS: Tokens = Tokens {
    blanks: Blanks { comment: Some(";;"), ..Blanks::USUAL },
    strings: STRINGS,
    numbers: Numbers {
        leading_point: Kind::Symbol,
        exponents: "e", trailing_point: Kind::Float, tower: Tower::Decimals, not_finite: &[],
        other: Kind::Other,
    },
    marks: &[
        ("(;", Mark::BlockComment(";)")),
        ("$\"", Mark::Quoted(STRINGS)), ("@\"", Mark::Quoted(STRINGS)),
    ],
    ..Tokens::PLAIN
};

const VALUES: Values = Values {
    own_number: number_with_underscores,
    control_code: |control| control.is_ascii().then(|| format!("\\{:02x}", u32::from(control))),
    ..Values::PLAIN
};

const CHECKS: Checks = Checks {
    // An annotation may hold any tokens.
    construct: |text| if text.starts_with(b"(@") { Construct::Unchecked } else { Construct::Plain },
    needs_gaps: true,
    ..Checks::NONE
};
