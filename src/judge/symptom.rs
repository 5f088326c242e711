//! Classifies failures, so that shrinking can preserve their kind and a run can group them.

use std::mem::{Discriminant, discriminant};
use std::process::ExitStatus;

use super::attempt::{Attempt, Verdict, agree};
use super::difference::common_prefix;
use super::finding::{Difference, ErrorPart, ValueKind, Values};
use crate::Kind;

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Symptom {
    verdict: Discriminant<Verdict>,
    status: Option<ExitStatus>,
    pub difference: Difference,
}

impl Symptom {
    pub fn new(expected: &[u8], attempt: &Attempt) -> Self {
        let (output, verdict) = (&attempt.output, attempt.verdict);
        let at = common_prefix(expected, output);
        let line = |text: &[u8]| {
            let start = memchr::memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1);
            let len = memchr::memchr(b'\n', &text[start..]).unwrap_or(text.len() - start);
            String::from_utf8_lossy(&text[start..start + len.min(at - start + 1000)]).into_owned()
        };
        let difference = match verdict {
            _ if agree(expected, output) => Difference::AfterRightOutput,
            Verdict::WrongOutput => contrast(&line(expected), &line(output)),
            // Unflushed output is lost, so the point where the output stops says little.
            _ => Difference::BeforeEndOfOutput,
        };
        let status = if let Verdict::Crashed(status) = verdict { Some(status) } else { None };
        Self { verdict: discriminant(&verdict), status, difference }
    }

    /// Whether unrelated faults often share it, as they do a signal, or `nil` in place of `#t`.
    pub fn is_vague(&self) -> bool {
        let is_truth = |sort| matches!(sort, ValueKind::Nil | ValueKind::True);
        match self.difference {
            Difference::Value(values) => is_truth(values.expected) && is_truth(values.actual),
            Difference::BeforeEndOfOutput => self.status.is_some(),
            _ => false,
        }
    }
}

pub(super) fn contrast(expected: &str, actual: &str) -> Difference {
    let [expected, actual] = [expected, actual].map(|line| line.strip_prefix("> ").unwrap_or(line));
    let [wanted, found] =
        [expected, actual].map(|line| line.split_whitespace().collect::<Vec<_>>());
    let same = wanted.iter().zip(&found).take_while(|(a, b)| a == b).count();
    let values = Values { expected: sort(&wanted[same..]), actual: sort(&found[same..]) };
    match (title(expected), title(actual)) {
        _ if wanted == found => Difference::WhiteSpace,
        (Some(a), Some(b)) if a == b => {
            let is_wording = matches!(wanted.get(same + 1), Some(&"or" | &"expected"));
            let part = match wanted[..same].last().copied() {
                Some("Line") => ErrorPart::Line,
                Some("Column") => ErrorPart::Column,
                Some("is") => ErrorPart::Token,
                Some(":") if !is_wording => ErrorPart::Subject(values),
                _ => ErrorPart::Wording,
            };
            Difference::InError(a, part)
        }
        (Some(expected), Some(actual)) => Difference::OtherError { expected, actual },
        (Some(expected), None) => Difference::MissingError(expected),
        (None, Some(actual)) => Difference::NeedlessError(actual),
        (None, None) => Difference::Value(values),
    }
}

/// The text in an error's brackets, without the name of any primitive.
pub(super) fn title(line: &str) -> Option<String> {
    let (title, _) = line.split_once("ERROR (")?.1.split_once(')')?;
    Some(title.split_once(" with ").map_or(title, |(_, general)| general).into())
}

fn sort(words: &[&str]) -> ValueKind {
    match words {
        [] => ValueKind::Nothing,
        ["(" | ")" | ".", ..] => ValueKind::List,
        ["#<procedure", ..] => ValueKind::Procedure,
        ["Thanks" | "Welcome", ..] => ValueKind::Greeting,
        [_, "defined" | "cleaned"] | ["defined" | "cleaned"] => ValueKind::Announcement,
        _ if words.iter().any(|word| word.contains('"')) => ValueKind::String,
        [word, ..] => match crate::parse(word).map(|tree| tree.root().kind()) {
            Ok(Kind::Integer) => ValueKind::Integer,
            Ok(Kind::Float) => ValueKind::Float,
            Ok(Kind::Nil) => ValueKind::Nil,
            Ok(Kind::Boolean) => ValueKind::True,
            _ => ValueKind::Symbol,
        },
    }
}
