//! A diagnostic as a line of JSON.

use serde::Serialize;

use crate::Grade;
use crate::cli::json_line;
use crate::syntax::diagnostic::{Diagnostic, Fix};

#[derive(Serialize)]
struct Line<'a> {
    file: Option<&'a str>,
    line: Option<usize>,
    column: Option<usize>,
    kind: &'a str,
    message: &'a str,
    hint: Option<&'a str>,
    edits: Vec<Edit<'a>>,
    grade: Option<&'a str>,
    suggested_edits: Vec<Edit<'a>>,
    alternative_edits: Vec<Edit<'a>>,
}

#[derive(Serialize)]
struct Edit<'a> {
    line: usize,
    column: usize,
    #[serde(skip_serializing_if = "str::is_empty")]
    delete: &'a str,
    #[serde(skip_serializing_if = "str::is_empty")]
    insert: &'a str,
}

pub(super) fn render(file: &str, diagnostic: &Diagnostic) -> String {
    let position = diagnostic.excerpt.as_ref().map(|excerpt| excerpt.position);
    let mut line = Line {
        file: (!file.is_empty()).then_some(file),
        line: position.map(|position| position.line),
        column: position.map(|position| position.column),
        kind: diagnostic.code,
        message: &diagnostic.message,
        hint: diagnostic.hint.as_deref(),
        edits: Vec::new(),
        grade: None,
        suggested_edits: Vec::new(),
        alternative_edits: edits(&diagnostic.alternative),
    };
    // A program that makes the `edits` must never get a guess.
    match diagnostic.grade {
        _ if diagnostic.fixes.is_empty() => {}
        Grade::Sure => {
            line.grade = Some("sure");
            line.edits = edits(&diagnostic.fixes);
        }
        Grade::Suggested => {
            line.grade = Some("suggested");
            line.suggested_edits = edits(&diagnostic.fixes);
        }
    }
    let mut text = Vec::new();
    json_line::write(&line, &mut text).expect("a vector takes every write");
    String::from_utf8_lossy(&text).into_owned()
}

fn edits(fixes: &[Fix]) -> Vec<Edit<'_>> {
    let edits = fixes.iter().map(|Fix { place, delete, insert }| Edit {
        line: place.position.line,
        column: place.position.column,
        delete,
        insert,
    });
    edits.collect()
}
