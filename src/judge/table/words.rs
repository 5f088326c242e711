//! The words that the judge writes in a table, and how it knows them again in either language.

use std::sync::LazyLock;

use regex::Regex;

use crate::judge::attempt::Verdict;
use crate::judge::notices::Notice;
use crate::judge::wording::Locale;

pub(super) const LOCALES: [Locale; 2] = [Locale::English, Locale::Chinese];

/// Every way in which a release has worded a failure. A remark that was added to one is no match.
static FAILURE: LazyLock<Regex> = LazyLock::new(|| {
    const STATUS: &str = r"(exit \w+|signal): \w+( \(\w+\))?( \(core dumped\))?";
    let failures = [
        "wrong output|輸出不同",
        &format!(r"crashed \({STATUS}\)|程式當掉（{STATUS}）"),
        r"timed out \(after [0-9.]+ s\)|超過時間",
        r"too much output \(more than \d+ bytes\)|印個不停",
    ];
    let pattern = format!("^({})( after the right output|，但輸出正確)?$", failures.join("|"));
    Regex::new(&pattern).expect("the pattern is valid")
});

/// Every kind of heading that a release has given to a case: a file's name, or a random input's.
static CASE: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r"\.\w+( \(\d+\))?$|[/\\]|^(#|random input |隨機輸入 )\d+";
    Regex::new(pattern).expect("the pattern is valid")
});

pub(super) fn may_name_a_case(heading: &str) -> bool {
    CASE.is_match(heading.trim())
}

/// The heading of a random input's column. The same number is another input with another seed.
pub(crate) fn random_heading(number: usize, project: u8, seed: u64) -> String {
    format!("#{number} (--project {project} --seed {seed})")
}

/// A case's name without its folder, or its project and seed.
pub(super) fn bare_name(heading: &str) -> Option<&str> {
    key(heading).last()?.split(" (--").next()
}

/// What a cell under a case holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Passed,
    Failed,
    /// It is empty, or says that the program could not be started.
    NoMark,
    /// Somebody else wrote it.
    Foreign,
}

impl Cell {
    pub fn of(text: &str) -> Self {
        let text = text.trim();
        if text.is_empty() || LOCALES.iter().any(|it| it.tell(Notice::NotStarted) == text) {
            Self::NoMark
        } else if LOCALES.iter().any(|it| it.verdict(Verdict::Passed) == text) {
            Self::Passed
        } else if FAILURE.is_match(text) {
            Self::Failed
        } else {
            Self::Foreign
        }
    }
}

pub(super) fn name_heading(locale: Locale) -> String {
    locale.tell(Notice::Program)
}

pub(super) fn score_heading(locale: Locale) -> String {
    locale.verdict(Verdict::Passed)
}

/// A program's or a case's name as it is compared. A path may be spelt in several ways, and a cell
/// may have the `'` that keeps it from being a formula.
pub(super) fn key(name: &str) -> Vec<&str> {
    let parts = name.trim().trim_start_matches('\'').split(['/', '\\']);
    parts.filter(|&part| !part.is_empty() && part != ".").collect()
}
