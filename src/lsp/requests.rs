//! The answer to each request about a document.

use gen_lsp_types::{Position, Range};
use lsp_server::ErrorCode;
use serde_json::{Value, json};

use super::buffer::{Buffer, diagnostic};
use super::positions::{self, Lines};
use super::workspace::Workspace;
use crate::editor::{self, Fold, Symbol};
use crate::language::outline::Defined;
use crate::{Dialect, Edit, Error, Grade, Options, Span, SyntaxTree};

pub(super) type Answer = Result<Value, (ErrorCode, String)>;

/// No chain of selections is longer than this.
const MOST_SELECTIONS: usize = 100;

/// A request about an open document that is ours.
pub(super) struct Question<'a> {
    pub workspace: &'a Workspace,
    /// What the client can do with text documents.
    pub abilities: &'a Value,
    pub uri: &'a str,
    pub buffer: &'a Buffer,
    pub dialect: Dialect,
    pub params: &'a Value,
}

pub(super) fn handler(method: &str) -> Option<fn(&Question<'_>) -> Answer> {
    Some(match method.strip_prefix("textDocument/")? {
        "codeAction" => code_actions,
        "formatting" => |question| Ok(question.format(None)),
        "rangeFormatting" => |question| Ok(question.format(Some(question.range()?))),
        "onTypeFormatting" => indent,
        "documentSymbol" => symbols,
        "definition" => definition,
        "foldingRange" => folds,
        "selectionRange" => selections,
        _ => return None,
    })
}

pub(super) fn invalid(error: impl ToString) -> (ErrorCode, String) {
    (ErrorCode::InvalidParams, error.to_string())
}

impl Question<'_> {
    fn tree(&self) -> SyntaxTree {
        SyntaxTree::parse(&self.buffer.text[..], self.dialect)
    }

    fn lines(&self) -> Lines<'_> {
        Lines::new(&self.buffer.text, self.workspace.unit)
    }

    fn offset(&self, position: &Value) -> Result<usize, (ErrorCode, String)> {
        let position: Position = serde_json::from_value(position.clone()).map_err(invalid)?;
        Ok(positions::offset(&self.buffer.text, position, self.workspace.unit))
    }

    fn range(&self) -> Result<Span, (ErrorCode, String)> {
        let range: Range = serde_json::from_value(self.params["range"].clone()).map_err(invalid)?;
        Ok(positions::span(&self.buffer.text, range, self.workspace.unit))
    }

    fn format(&self, range: Option<Span>) -> Value {
        let edits = self
            .buffer
            .format_options(&self.params["options"])
            .map(|options| editor::format(&self.tree(), &options, range));
        json!(self.lines().edits(edits.unwrap_or_default()))
    }
}

fn code_actions(question: &Question<'_>) -> Answer {
    let (range, lines, mut actions) = (question.range()?, question.lines(), Vec::new());
    // Without this ability a client takes only commands, and we have none.
    if question.abilities["codeAction"]["codeActionLiteralSupport"].is_null()
        || !question.buffer.is_repairable()
    {
        return Ok(json!([]));
    }
    let is_wanted = |kind: &str| {
        let covers = |only: &Value| {
            only.as_str().is_some_and(|only| format!("{kind}.").starts_with(&format!("{only}.")))
        };
        question.params["context"]["only"].as_array().is_none_or(|only| only.iter().any(covers))
    };
    let action = |title: &str, kind: &str, edits: Vec<Edit>, errors: &[Error]| {
        let diagnostics: Vec<_> = errors.iter().map(|error| diagnostic(error, &lines)).collect();
        let edit = json!({"changes": {question.uri: lines.edits(edits)}});
        json!({"title": title, "kind": kind, "diagnostics": diagnostics, "edit": edit})
    };
    let errors = question.buffer.errors();
    for error in errors.iter().filter(|_| is_wanted("quickfix")) {
        let Some((grade, edits)) = error.repair() else { continue };
        let Some((first, last)) = edits.first().zip(edits.last()) else { continue };
        let (start, end) =
            (first.span.start.min(error.span().start), last.span.end.max(error.span().end));
        if lines.line(start) <= lines.line(range.end) && lines.line(range.start) <= lines.line(end)
        {
            for edits in [Some(edits), error.alternative_repair()].into_iter().flatten() {
                let title = title(grade, edits, question);
                let mut fix = action(&title, "quickfix", edits.into(), std::slice::from_ref(error));
                fix["isPreferred"] = json!(grade == Grade::Sure);
                actions.push(fix);
            }
        }
    }
    if !errors.is_empty() && is_wanted("source.fixAll") {
        let options = Options::new().dialect(question.dialect);
        let all = options.repair(question.buffer.text.as_bytes(), &errors, Grade::Sure);
        actions.extend(
            all.map(|all| action("Repair the whole file", "source.fixAll", all.edits, &errors)),
        );
    }
    Ok(actions.into())
}

/// A suggestion says just what it would do, since it should be read first.
fn title(grade: Grade, edits: &[Edit], question: &Question<'_>) -> String {
    const SHOWN: usize = 3;
    let (text, lines) = (&question.buffer.text, question.lines());
    let describe = |Edit { span, text: new, .. }: &Edit| {
        let (old, line) = (&text[span.range()], lines.line(span.start) + 1);
        let next = text[span.end..].split_whitespace().next().unwrap_or_default();
        let before = text[..span.start].split_whitespace().next_back().unwrap_or_default();
        match (old, &new[..]) {
            ("", "(" | "[" | "{") => format!("insert `{new}` before `{next:.20}` on line {line}"),
            ("", _) => format!("insert `{new}` after `{before:.20}` on line {line}"),
            (_, "") => format!("delete `{old}` on line {line}"),
            _ => format!("change `{old}` to `{new}` on line {line}"),
        }
    };
    match grade {
        Grade::Sure if edits[0].text == "\"" => "Close the string".into(),
        Grade::Sure => "Put the brackets right".into(),
        Grade::Suggested => {
            let shown: Vec<_> = edits.iter().take(SHOWN).map(describe).collect();
            let more = if edits.len() > SHOWN { ", and more" } else { "" };
            format!("Suggestion: {}{more}", shown.join(", "))
        }
    }
}

fn indent(question: &Question<'_>) -> Answer {
    let start =
        question.offset(&json!({"line": question.params["position"]["line"], "character": 0}))?;
    let (text, options) =
        (&question.buffer.text, question.buffer.format_options(&question.params["options"]));
    let starts_line = text[..start].ends_with(['\n', '\r']);
    let edit = options
        .filter(|_| starts_line)
        .and_then(|options| editor::indent_line(text, start, &options));
    Ok(json!(question.lines().edits(edit.into_iter().collect())))
}

/// Its `SymbolKind`, from among those that every client knows.
pub(super) fn kind(symbol: &Symbol) -> u8 {
    match symbol.defined {
        Defined::Module => 2,
        Defined::Type | Defined::Object => 5,
        Defined::Function => 12,
        Defined::Variable => 13,
    }
}

fn symbols(question: &Question<'_>) -> Answer {
    let (lines, ability) = (
        question.lines(),
        &question.abilities["documentSymbol"]["hierarchicalDocumentSymbolSupport"],
    );
    let symbols = editor::symbols(&question.tree()).into_iter().map(|symbol| {
        let (name, kind, range) = (&symbol.name, kind(&symbol), lines.range(symbol.span));
        if ability == true {
            let selection = lines.range(symbol.name_span);
            json!({"name": name, "kind": kind, "range": range, "selectionRange": selection})
        } else {
            json!({"name": name, "kind": kind, "location": {"uri": question.uri, "range": range}})
        }
    });
    Ok(symbols.collect())
}

fn definition(question: &Question<'_>) -> Answer {
    let (Question { workspace, dialect, .. }, tree) = (question, question.tree());
    let Some(name) = editor::name_at(&tree, question.offset(&question.params["position"])?) else {
        return Ok(Value::Null);
    };
    let language = dialect.language();
    let is_named = |other: &str| {
        let (bare, other) = (language.unqualified(name.as_bytes()), other.as_bytes());
        [name.as_bytes(), bare].contains(&other)
            || (language.ignores_case() && bare.eq_ignore_ascii_case(other))
    };
    let mut found = workspace.symbols_in(question.uri, &tree, is_named);
    if found.is_empty() {
        found = workspace.symbols(|other| other == *dialect, is_named);
    }
    Ok(found.into_iter().map(|(_, place)| json!(place)).collect())
}

fn folds(question: &Question<'_>) -> Answer {
    let (lines, mut last_start) = (question.lines(), None);
    let folds = editor::folds(&question.tree()).into_iter().filter_map(|(fold, span)| {
        let (start, end) = (lines.line(span.start), lines.line(span.end - 1));
        // Of the lists that start on one line, an editor can fold only the outermost.
        let is_new = start < end && last_start.replace(start) != Some(start);
        is_new.then(|| match fold {
            Fold::List => json!({"startLine": start, "endLine": end}),
            Fold::Comment => json!({"startLine": start, "endLine": end, "kind": "comment"}),
        })
    });
    let most = question.abilities["foldingRange"]["rangeLimit"].as_u64();
    Ok(folds.take(most.map_or(usize::MAX, |most| most as usize)).collect())
}

fn selections(question: &Question<'_>) -> Answer {
    let (tree, lines) = (question.tree(), question.lines());
    let positions =
        question.params["positions"].as_array().ok_or_else(|| invalid("no positions"))?;
    let chain = |position| {
        let offset = question.offset(position)?;
        let mut spans = editor::selections(&tree, offset);
        spans.retain(|span| span.start <= offset && offset <= span.end);
        let outermost_first = spans.into_iter().take(MOST_SELECTIONS).rev();
        Ok(outermost_first.fold(Value::Null, |parent, span| {
            let mut selection = json!({"range": lines.range(span)});
            if !parent.is_null() {
                selection["parent"] = parent;
            }
            selection
        }))
    };
    positions.iter().map(chain).collect()
}
