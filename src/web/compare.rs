//! Compares a student's output, or the grader's report, with the expected output.

use super::run::expression;
use super::{Units, quoted};
use crate::Encoding;
use crate::judge::attempt::{Attempt, Verdict, agree};
use crate::judge::difference::{Paint, common_prefix, culprit, explain};
use crate::judge::reference::Reference;
use crate::judge::saved_report;
use crate::judge::wording::Locale;

/// With no project, only a report can be compared, since it shows its own.
pub(super) fn compare(input: &[u8], pasted: &[u8], project: Option<u8>) -> Option<String> {
    let pasted = saved_report::text(pasted, Encoding::UTF_8);
    let report = match saved_report::parse(&pasted) {
        Ok(cases) => cases.into_iter().next(),
        Err(_) => return Some(r#"{"source":"cut"}"#.into()),
    };
    let Some(project) = project.or(report.is_some().then_some(4)) else {
        return Some(r#"{"source":"noProject"}"#.into());
    };
    let input = report.as_ref().map_or(input, |(input, _)| input);
    let matching =
        report.as_ref().and_then(|(_, expected)| Reference::matching(input, expected, None));
    let (project, ours) =
        matching.or_else(|| Some((project, Reference::new(project, None).answer(input)?)))?;
    let (source, expected, output) = match (&report, saved_report::own_output(&pasted)) {
        (Some((_, expected)), Some(own)) => ("report", expected, own),
        (Some((_, expected)), None) => ("expected", expected, &ours.output[..]),
        (None, _) => ("output", &ours.output, &pasted[..]),
    };
    let attempt = Attempt::new(Verdict::WrongOutput, output.into());
    let explained = |locale| {
        let (paint, mut text) = (Paint { locale, ..Paint::default() }, Vec::new());
        explain(input, expected, &attempt, Some(&ours), paint, &mut text).ok()?;
        Some(quoted(&text))
    };
    let turn = culprit(&ours, expected, output, common_prefix(expected, output))
        .filter(|_| !agree(expected, output));
    let range = turn.map_or("null".into(), |turn| {
        Units::new(&String::from_utf8_lossy(input)).range(expression(input, turn.input.clone()))
    });
    let (english, chinese) = (explained(Locale::English)?, explained(Locale::Chinese)?);
    let texts = format!(r#""text":{english},"chinese":{chinese}"#);
    let case = if report.is_some() { quoted(input) } else { "null".into() };
    Some(format!(
        r#"{{"source":"{source}","project":{project},{texts},"input":{range},"case":{case}}}"#
    ))
}
