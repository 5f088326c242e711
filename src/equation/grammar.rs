//! The grammar of equations. Each production returns its value, or the first evaluation failure.
//! Such a failure does not stop parsing, so a syntax error anywhere on the line takes priority.

use std::collections::HashMap;
use std::ops::Range;

use nom::branch::alt;
use nom::character::complete::{digit1, one_of};
use nom::combinator::{all_consuming, consumed, eof, not, opt, recognize, verify};
use nom::multi::{fold_many0, many0_count};
use nom::sequence::preceded;
use nom::{Input as _, Parser};

use super::Quantity;
use crate::ErrorKind;
use crate::support::stack::deeper;
use crate::syntax::input::chars::{byte, character, illegal, spaces};
use crate::syntax::input::{Fault, Located, Parsed, refuse};
use crate::syntax::tokens::course::decimal;

#[derive(Clone, Copy)]
pub(super) enum Problem {
    UnknownName,
    DivisionByZero,
    Overflow,
}

#[derive(Clone)]
pub(super) struct Failure {
    pub problem: Problem,
    pub range: Range<usize>,
}

type Value = Result<Quantity, Failure>;

#[derive(Clone, Copy)]
pub(super) struct Grammar<'n> {
    pub names: &'n HashMap<String, Quantity>,
    pub depth_left: usize,
}

impl Grammar<'_> {
    /// `equation := exp '=' exp`
    pub fn equation(self, line: Located<'_>) -> Parsed<'_, Result<(Quantity, Quantity), Failure>> {
        let exp = |input| self.exp(input);
        (exp, expect(byte(b'='), ErrorKind::NoMoreInput), exp, expect(eof, ErrorKind::ExpectedEnd))
            .map(|(left, _, right, _)| Ok((left?, right?)))
            .parse(line)
    }

    /// `exp := term { ('+' | '-') term }`
    fn exp(self, input: Located<'_>) -> Parsed<'_, Value> {
        left_to_right(input, "+-", |input| self.term(input))
    }

    /// `term := factor { ('*' | '/') factor }`
    fn term(self, input: Located<'_>) -> Parsed<'_, Value> {
        left_to_right(input, "*/", |input| self.factor(input))
    }

    /// `factor := { '+' | '-' } (NUM | IDENT | '(' exp ')')`
    fn factor(self, input: Located<'_>) -> Parsed<'_, Value> {
        let sign = fold_many0(
            token(one_of("+-")),
            || 1,
            |sign, mark| if mark == '-' { -sign } else { sign },
        );
        let number = number.map(|text| finite(Quantity::parse(text.bytes()), text));
        let name = name.map(|text| {
            let value = str::from_utf8(text.bytes()).ok().and_then(|name| self.names.get(name));
            value.cloned().ok_or_else(|| failure(Problem::UnknownName, text))
        });
        let unsigned = alt((number, name, |input| self.group(input)));
        (sign, expect(unsigned, ErrorKind::ExpectedExpression))
            .map(|(sign, value)| if sign < 0 { value.map(Quantity::negated) } else { value })
            .parse(input)
    }

    /// `'(' exp ')'`
    fn group(self, input: Located<'_>) -> Parsed<'_, Value> {
        let (inside, _) = byte(b'(').parse(input)?;
        let Some(depth_left) = self.depth_left.checked_sub(1) else {
            return refuse(ErrorKind::TooDeep, input.start()..inside.start());
        };
        let (rest, value) = deeper(|| Self { depth_left, ..self }.exp(inside))?;
        Ok((expect(byte(b')'), ErrorKind::ExpectedClose).parse(rest)?.0, value))
    }
}

/// `operand { operator operand }`
fn left_to_right<'a>(
    input: Located<'a>,
    operators: &str,
    operand: impl Fn(Located<'a>) -> Parsed<'a, Value>,
) -> Parsed<'a, Value> {
    let (rest, first) = operand(input)?;
    let step = (token(consumed(one_of(operators))), operand);
    let apply = |left: Value, ((text, operator), right): ((Located<'_>, char), Value)| match (
        left?, operator, right?,
    ) {
        (_, '/', divisor) if divisor.is_zero() => Err(failure(Problem::DivisionByZero, text)),
        (a, operator, b) => finite(a.apply(operator, b), text),
    };
    fold_many0(step, || first.clone(), apply).parse(rest)
}

/// `NUM := decimal [('e' | 'E') [sign] digit+]`
fn number(input: Located<'_>) -> Parsed<'_, Located<'_>> {
    let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
    recognize((not(one_of("+-")), decimal(), opt(exponent))).parse(input)
}

/// `IDENT := (letter | '_') { letter | digit | '_' }`
fn name(input: Located<'_>) -> Parsed<'_, Located<'_>> {
    let such = |test: fn(char) -> bool| verify(character, move |&c| test(c) || c == '_');
    recognize((such(char::is_alphabetic), many0_count(such(char::is_alphanumeric)))).parse(input)
}

pub(crate) fn is_name(text: &str) -> bool {
    all_consuming(name).parse(Located::new(text.as_bytes())).is_ok()
}

fn token<'a, P: Parser<Located<'a>, Error = Fault>>(
    parser: P,
) -> impl Parser<Located<'a>, Output = P::Output, Error = Fault> {
    preceded(spaces, parser)
}

/// A token that must come next. Any other is an error of the given kind.
fn expect<'a, P: Parser<Located<'a>, Error = Fault>>(
    parser: P,
    kind: ErrorKind,
) -> impl Parser<Located<'a>, Output = P::Output, Error = Fault> {
    let other = move |input: Located<'a>| {
        let (_, found) =
            preceded(not(illegal), opt(alt((number, name, recognize(character))))).parse(input)?;
        refuse(kind, input.start()..found.unwrap_or(input.take(0)).end())
    };
    token(alt((parser, other)))
}

fn failure(problem: Problem, text: Located<'_>) -> Failure {
    Failure { problem, range: text.start()..text.end() }
}

fn finite(x: Quantity, text: Located<'_>) -> Value {
    if x.is_finite() { Ok(x) } else { Err(failure(Problem::Overflow, text)) }
}
