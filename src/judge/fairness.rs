//! Finds the open points in an input's text. The evaluator records those that arise at run time.

use std::collections::HashMap;

use crate::dialog::open_point::{OpenPoint, OpenPoints, prints_surely};
use crate::{ErrorKind, Reader, TokenKind, Tokens};

pub(super) fn in_text(input: &[u8], output: &[u8]) -> OpenPoints {
    let mut points = OpenPoints::default();
    let mut touch =
        |point, applies: bool| points = if applies { points.with(point) } else { points };
    let mut tokens = Tokens::new(input);
    while let Some(read) = tokens.read() {
        let Ok(token) = read else { continue };
        let (text, digits) = (token.text(), token.text().trim_start_matches(['+', '-']));
        touch(OpenPoint::UnusualCharacter, !text.bytes().all(is_plain));
        match token.kind() {
            TokenKind::Int => {
                touch(OpenPoint::WideInteger, digits.parse::<i32>().is_err());
                touch(OpenPoint::IntegerSpelling, digits.starts_with('0') && text != "0");
            }
            TokenKind::Float => {
                touch(OpenPoint::FloatDigits, !text.parse().is_ok_and(prints_surely));
                touch(
                    OpenPoint::IntegerSpelling,
                    digits.starts_with('0') && !digits.starts_with("0."),
                );
            }
            _ => {}
        }
    }
    for error in Reader::new(input).filter_map(Result::err) {
        let line =
            input[..error.span().start].rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let token = error.text();
        match error.kind() {
            ErrorKind::UnclosedList | ErrorKind::NoMoreInput => continue,
            ErrorKind::ExpectedExpression
            | ErrorKind::ExpectedClose
            | ErrorKind::NoClosingQuote => {}
            _ => touch(OpenPoint::Limit, true),
        }
        touch(OpenPoint::UnusualCharacter, !line.iter().copied().all(is_plain));
        touch(
            OpenPoint::TokenSpelling,
            crate::parse(token).is_ok_and(|tree| format!("{tree:#}") != *token),
        );
    }
    touch(OpenPoint::UnusualCharacter, !output.is_ascii());
    points
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

/// Whether an input spells some float in two ways. If not, comparing floats is settled.
pub(super) fn respells_a_float(input: &[u8]) -> bool {
    let floats = Tokens::new(input).flatten().filter(|(kind, _)| *kind == TokenKind::Float);
    let mut spellings = HashMap::new();
    floats.map(|(_, span)| String::from_utf8_lossy(&input[span.range()])).any(|text| {
        let value = text.parse().map_or(0, f64::to_bits);
        *spellings.entry(value).or_insert(text.clone()) != text
    })
}
