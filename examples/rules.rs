//! S-expressions inside another language: each line is `rule NAME: PATTERN => RESULT`.

use nom::bytes::complete::tag;
use nom::character::complete::{alpha1, multispace0, space1};
use nom::combinator::{all_consuming, cut};
use nom::multi::many0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{Finish, IResult, Parser};
use ourscheme::parsers::{Span, datum};
use ourscheme::{Options, Tree};

fn rule(input: Span<'_>) -> IResult<Span<'_>, (Span<'_>, (Tree, Tree))> {
    let name = delimited((tag("rule"), space1), alpha1, tag(":"));
    let sides =
        separated_pair(datum(Options::new()), (multispace0, tag("=>")), datum(Options::new()));
    preceded(multispace0, (name, cut(sides))).parse(input)
}

fn describe(text: &str) -> String {
    match all_consuming(terminated(many0(rule), multispace0)).parse(Span::new(text)).finish() {
        Ok((_, rules)) => rules
            .iter()
            .map(|(name, (from, to))| format!("{name} turns {from} into {to:?}\n"))
            .collect(),
        Err(error) => {
            format!("error at {}:{}\n", error.input.location_line(), error.input.get_utf8_column())
        }
    }
}

fn main() {
    print!("{}", describe("rule zero: (+ x 0) => x\nrule twice: (* 2 x) => (+ x x)"));
}

#[test]
fn places_are_those_of_the_whole_text() {
    assert_eq!(describe("\nrule a: (f) => 'x"), "a turns (f) into (quote x) at 2:16\n");
    assert_eq!(describe("rule a: 1 => 2\nrule b: (1 . 2 3) => 4"), "error at 2:16\n");
}
