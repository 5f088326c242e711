//! Finds the open points that a case depends on: in its text, and by an audit of its run.

use std::collections::HashMap;
use std::io;

use super::reference::{Reference, Transcript};
use crate::dialog::open_point::{FAIR_DEPTH, OpenPoint, OpenPoints, prints_surely};
use crate::source::last_line;
use crate::{Error, ErrorKind, Interpreter, Options, Reader, TokenKind, Tokens};

impl Reference {
    /// `ours` is this reference's answer to the input.
    pub fn open_points(self, input: &[u8], ours: &Transcript) -> OpenPoints {
        let text = read_part(input, ours);
        let mut points = OpenPoints::new();
        let mut floats = Vec::new();
        for read in Reader::with_options(text, Options::new().max_depth(FAIR_DEPTH)) {
            match read {
                Ok(tree) => {
                    check_expression(&text[tree.root().span().range()], &mut floats, &mut points)
                }
                Err(error) => check_error(text, &error, &mut points),
            }
        }
        if ends_inside_a_token(input, ours) {
            points.insert(OpenPoint::UnendedLine);
        }
        if !ours.output.is_ascii() {
            points.insert(OpenPoint::UnusualCharacter);
        }
        if let Some(language) = self.language {
            let interpreter = Interpreter::new(language, input, io::sink());
            let _watchdog = self.watch(interpreter.interrupt());
            points.extend(interpreter.audit(&respelt(&floats)));
        } else if floats.iter().any(|float| !prints_surely(float.value)) {
            points.insert(OpenPoint::FloatDigits);
        }
        points
    }

    /// Our answer to an input, if it depends on no open point but those that are `allowed`.
    pub fn fair_answer(self, input: &[u8], allowed: &OpenPoints) -> Option<Transcript> {
        self.answer(input).filter(|ours| self.open_points(input, ours).is_subset(allowed))
    }
}

/// The input between the test number and the end of the dialog.
fn read_part<'a>(input: &'a [u8], ours: &Transcript) -> &'a [u8] {
    let start = ours.turns[0].input.start;
    let end = ours.turns[ours.turns.len() - 1].input.end;
    input.get(start..end).unwrap_or_default()
}

struct Float {
    value: f64,
    spelling: String,
}

fn check_expression(text: &[u8], floats: &mut Vec<Float>, points: &mut OpenPoints) {
    let mut tokens = Tokens::new(text);
    while let Some(Ok(token)) = tokens.read() {
        let spelling = token.text();
        let digits = spelling.trim_start_matches(['+', '-']);
        if !is_plain(spelling.as_bytes()) {
            points.insert(OpenPoint::UnusualCharacter);
        }
        let has_odd_zero = match token.kind() {
            TokenKind::Int => {
                if spelling.parse::<i32>().is_err() {
                    points.insert(OpenPoint::WideInteger);
                }
                digits.starts_with('0') && spelling != "0"
            }
            TokenKind::Float => {
                let value = spelling.parse().unwrap_or(f64::NAN);
                floats.push(Float { value, spelling: spelling.into() });
                digits.starts_with('0') && !digits.starts_with("0.")
            }
            _ => false,
        };
        if has_odd_zero {
            points.insert(OpenPoint::IntegerSpelling);
        }
    }
}

fn check_error(text: &[u8], error: &Error, points: &mut OpenPoints) {
    match error.kind() {
        ErrorKind::UnclosedList | ErrorKind::NoMoreInput => {}
        ErrorKind::ExpectedExpression | ErrorKind::ExpectedClose | ErrorKind::NoClosingQuote => {
            if !is_plain(last_line(&text[..error.span().end])) {
                points.insert(OpenPoint::UnusualCharacter);
            }
            let token = error.text();
            if crate::parse(token).is_ok_and(|tree| format!("{tree:#}") != *token) {
                points.insert(OpenPoint::TokenSpelling);
            }
        }
        ErrorKind::TooDeep | ErrorKind::TooLarge => drop(points.insert(OpenPoint::Limit)),
        _ => drop(points.insert(OpenPoint::NotText)),
    }
}

fn is_plain(text: &[u8]) -> bool {
    text.iter().all(|byte| matches!(byte, b' '..=b'~'))
}

/// The grader's inputs often lack the last line end, but only after a closing parenthesis.
fn ends_inside_a_token(input: &[u8], ours: &Transcript) -> bool {
    let line = last_line(read_part(input, ours));
    let is_last_line = ours.turns[ours.turns.len() - 1].input.end == input.len();
    let has_open_end = match Tokens::new(line).last() {
        Some(Ok((TokenKind::LeftParen | TokenKind::RightParen | TokenKind::Quote, _))) => false,
        Some(Ok((_, span))) => span.end == line.len(),
        Some(Err(_)) => true,
        None => false,
    };
    is_last_line && has_open_end
}

/// The doubles that are spelt in more than one way.
fn respelt(floats: &[Float]) -> Vec<f64> {
    let mut first_spellings: HashMap<u64, &str> = HashMap::new();
    let mut values = Vec::new();
    for Float { value, spelling } in floats {
        if first_spellings.entry(value.to_bits()).or_insert(spelling) != spelling {
            values.push(*value);
        }
    }
    values
}
