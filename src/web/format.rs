//! Formats the input or, if it has an error, says how it can be repaired or why it cannot.

use super::{array, describe};
use crate::print::json::JsonString;
use crate::{Dialect, Edit, FormatOptions, Grade, Position, SyntaxTree};

pub(super) fn format(input: &str, dialect: Dialect, width: usize) -> String {
    match crate::format(input, &FormatOptions::new(dialect).width(width).strict(true)) {
        Ok(text) => format!(r#"{{"text":{}}}"#, JsonString(&text)),
        Err(error) => {
            let repair = repair(SyntaxTree::parse(input, dialect));
            format!(r#"{{"error":{},{repair}}}"#, describe(&error, input))
        }
    }
}

/// The members of an object: the repaired text and its changes, if there are any, and any doubt.
fn repair(mut tree: SyntaxTree) -> String {
    let doubt = tree.errors().iter().find_map(|error| error.doubt());
    let doubt = doubt.map_or("null".into(), |doubt| format!(r#""{doubt:?}""#));
    let Some(edits) = tree.repair_with(Grade::Suggested) else {
        return format!(r#""doubt":{doubt}"#);
    };
    let changes = array(edits.iter().map(|edit| change(&tree, edit)));
    tree.edit(edits);
    format!(r#""repaired":{},"changes":{changes},"doubt":{doubt}"#, JsonString(tree.text()))
}

fn change(tree: &SyntaxTree, edit: &Edit) -> String {
    let Position { line, column } = tree.position(edit.span.start);
    let (deleted, inserted) = (JsonString(&tree.text()[edit.span.range()]), JsonString(&edit.text));
    format!(r#"{{"line":{line},"column":{column},"deleted":{deleted},"inserted":{inserted}}}"#)
}
