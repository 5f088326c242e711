//! The language server, by its protocol and through real editors.

use serde_json::{Value, json};

use crate::support::{folder, run};

const URI: &str = "untitled:a";

fn frame(body: &str) -> String {
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

fn note(method: &str, params: Value) -> String {
    frame(&json!({"jsonrpc": "2.0", "method": method, "params": params}).to_string())
}

fn request(id: u8, method: &str, params: Value) -> String {
    frame(&json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}).to_string())
}

fn open(uri: &str, language: &str, text: &str) -> String {
    let item = json!({"uri": uri, "languageId": language, "version": 1, "text": text});
    note("textDocument/didOpen", json!({"textDocument": item}))
}

fn at(line: u32, character: u32) -> Value {
    json!({"line": line, "character": character})
}

fn range(start: Value, end: Value) -> Value {
    json!({"start": start, "end": end})
}

/// The status, and every message. Nothing else may be on standard output.
fn exchange(input: &str) -> (i32, Vec<Value>) {
    let ran = run("lsp", input);
    let (mut rest, mut messages) = (&ran.out[..], Vec::new());
    while !rest.is_empty() {
        let (header, after) = rest.split_once("\r\n\r\n").unwrap();
        let body;
        (body, rest) =
            after.split_at(header.strip_prefix("Content-Length: ").unwrap().parse().unwrap());
        messages.push(serde_json::from_str(body).unwrap());
    }
    (ran.status, messages)
}

/// The messages that follow the answer to `initialize`.
fn session(params: Value, messages: &[String]) -> Vec<Value> {
    exchange(&(request(0, "initialize", params) + &messages.concat())).1.split_off(1)
}

fn ask(language: &str, text: &str, method: &str, mut params: Value) -> Value {
    params["textDocument"] = json!({"uri": URI});
    let abilities = json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {}}}});
    let messages =
        [open(URI, language, text), request(1, &format!("textDocument/{method}"), params)];
    session(json!({"capabilities": abilities}), &messages)[1]["result"].take()
}

/// Applies edits to a text of ASCII with LF line ends.
fn edited(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let lines = text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
        lines.map(str::len).sum::<usize>() + position["character"].as_u64().unwrap() as usize
    };
    edits.as_array().unwrap().iter().rev().fold(text.to_owned(), |mut text, edit| {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        text.replace_range(range, edit["newText"].as_str().unwrap());
        text
    })
}

#[test]
fn its_life_follows_the_specification() {
    let messages = [
        request(1, "shutdown", Value::Null),
        request(2, "initialize", json!({})),
        frame("{not json"),
        frame("[]"),
        "garbage\r\n\r\nContent-Length: many\r\n\r\n".into(),
        note("$/unknown", json!({})),
        note("textDocument/didChange", json!(7)),
        request(3, "unknown", json!({})),
        request(4, "textDocument/formatting", json!({})),
        request(5, "shutdown", Value::Null),
        request(6, "workspace/symbol", json!({"query": ""})),
        note("exit", Value::Null),
    ];
    let (status, answers) = exchange(&messages.concat());
    let codes: Value = answers.iter().map(|answer| answer["error"]["code"].clone()).collect();
    assert_eq!(
        (status, codes),
        (0, json!([-32002, null, -32700, -32600, -32601, -32602, null, -32600]))
    );
    assert_eq!(exchange(&note("exit", Value::Null)).0, 1);
}

#[test]
fn positions_count_in_the_unit_that_was_agreed() {
    for (offered, width) in [("utf-32", 2), ("utf-8", 4)] {
        let changes = json!([
            {"range": range(at(2, 2 + width), at(2, 99)), "text": ")"},
            {"range": range(at(99, 0), at(99, 9)), "text": "; end"},
        ]);
        let change = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes});
        let messages =
            [open(URI, "scheme", "a\rb\r\n\"😀\" c\n"), note("textDocument/didChange", change)];
        let published = session(
            json!({"capabilities": {"general": {"positionEncodings": [offered]}}}),
            &messages,
        );
        assert_eq!(published[0]["params"]["diagnostics"], json!([]));
        let found = &published[1]["params"]["diagnostics"][0]["range"];
        assert_eq!(*found, range(at(2, 2 + width), at(2, 3 + width)));
    }
}

#[test]
fn a_student_gets_the_graders_wording() {
    let published = session(json!({}), &[open("file:///c%3A/a.scm", "ourscheme", "(a . b c)")]);
    let message = published[0]["params"]["diagnostics"][0]["message"].as_str().unwrap();
    assert!(message.ends_with(
        "ERROR (unexpected token) : ')' expected when token at Line 1 Column 8 is >>c<<"
    ));
}

#[test]
fn a_file_that_is_not_ours_gets_no_errors_and_no_edits() {
    for (uri, language) in [("file:///a.sls", "scheme"), ("file:///a.py", "python")] {
        let formatting =
            request(1, "textDocument/formatting", json!({"textDocument": {"uri": uri}}));
        let messages = session(json!({}), &[open(uri, language, "web:\n  - a (\n"), formatting]);
        assert_eq!(
            [&messages[0]["params"]["diagnostics"], &messages[1]["result"]],
            [&json!([]), &Value::Null]
        );
    }
}

#[test]
fn the_repair_is_a_quick_fix_and_a_fix_for_all() {
    let text = "(a\n  (b)\n(c\n  (d)\n";
    let actions = ask("scheme", text, "codeAction", json!({"range": range(at(0, 0), at(0, 0))}));
    let results = [0, 1].map(|index| edited(text, &actions[index]["edit"]["changes"][URI]));
    assert_eq!(results, ["(a\n  (b))\n(c\n  (d)\n", "(a\n  (b))\n(c\n  (d))\n"]);
}

#[test]
fn the_sound_forms_of_a_broken_file_are_formatted() {
    let text = "(when a\nb\nc)\n(when a)\n     b)\n(when a\nb)\n";
    let whole = ask("scheme", text, "formatting", json!({}));
    assert_eq!(edited(text, &whole), "(when a\n  b\n  c)\n(when a)\n     b)\n(when a\n  b)\n");
    let part = ask("scheme", text, "rangeFormatting", json!({"range": range(at(2, 0), at(3, 0))}));
    assert_eq!(part, json!([{"range": range(at(2, 0), at(2, 0)), "newText": "  "}]));
}

#[test]
fn a_file_with_a_merge_conflict_is_not_formatted() {
    let text = "(when a\nb)\n<<<<<<< a\n(when c\nd)\n=======\n>>>>>>> b\n";
    assert_eq!(ask("scheme", text, "formatting", json!({})), json!([]));
}

#[test]
fn both_suggestions_are_quick_fixes() {
    let text = "(if (null? x 0 1)";
    let actions = ask("scheme", text, "codeAction", json!({"range": range(at(0, 0), at(0, 0))}));
    let results = [0, 1].map(|index| edited(text, &actions[index]["edit"]["changes"][URI]));
    assert_eq!(results, ["(if (null? x) 0 1)", "(if (null? x 0 1))"]);
}

#[test]
fn enter_indents_in_an_unfinished_form() {
    for (text, indent) in [
        ("(define (f x)\n", "  "),
        ("(a)\n  (let ((b 1)\n", "        "),
        ("(f \"a\n", ""),
        ("(my a\n  b\n", "  "),
    ] {
        let position = at(text.lines().count() as u32, 0);
        let edits =
            ask("scheme", text, "onTypeFormatting", json!({"position": position, "ch": "\n"}));
        assert_eq!(edited(text, &edits), format!("{text}{indent}"));
    }
}

#[test]
fn each_language_has_its_symbols() {
    for (language, text, expected) in [
        ("scheme", "(define (f)\n  (g\n(define v 1)\n(default x)", json!(["f", "v"])),
        ("lisp", "#+a (DEFUN (setf f) ()) (progn (defvar *v*))", json!(["(setf f)", "*v*"])),
        ("clojure", "(defn ^:private f [])", json!(["f"])),
        ("wat", "(module (func $f) (func (export \"g\")))", json!(["$f", "g"])),
        (
            "kicad",
            "(kicad_pcb (footprint \"R\" (at 0 0) (property \"Reference\" \"R1\")))",
            json!(["R1"]),
        ),
    ] {
        let symbols = ask(language, text, "documentSymbol", json!({}));
        let names: Value =
            symbols.as_array().unwrap().iter().map(|symbol| symbol["name"].clone()).collect();
        assert_eq!(names, expected);
    }
}

#[cfg(unix)]
#[test]
fn a_definition_is_found_in_the_project() {
    let folder = folder(&[("功 a/b.scm", b"\n(define (f) 1)"), ("c.el", b"(defun f ())")]);
    let root = format!("file://{}", folder.path().display());
    let uri = format!("{root}/a.scm");
    let definition = json!({"textDocument": {"uri": uri}, "position": at(0, 2)});
    let messages = [
        open(&uri, "scheme", "(f)"),
        request(1, "textDocument/definition", definition),
        request(2, "workspace/symbol", json!({"query": "F"})),
    ];
    let answers = session(json!({"rootUri": root}), &messages);
    let place =
        json!({"uri": format!("{root}/%E5%8A%9F%20a/b.scm"), "range": range(at(1, 9), at(1, 10))});
    assert_eq!(answers[1]["result"], json!([place]));
    assert_eq!(answers[2]["result"].as_array().unwrap().len(), 2);
}

#[test]
fn lists_and_comments_fold_and_select() {
    let text = "; a\n; b\n(c (d\n e))";
    let folds =
        json!([{"startLine": 0, "endLine": 1, "kind": "comment"}, {"startLine": 2, "endLine": 3}]);
    assert_eq!(ask("scheme", text, "foldingRange", json!({})), folds);
    let selection = &ask("scheme", text, "selectionRange", json!({"positions": [at(3, 1)]}))[0];
    assert_eq!(selection["parent"]["range"], range(at(2, 3), at(3, 3)));
}

#[test]
fn a_request_that_is_cancelled_while_it_waits_is_not_worked_on() {
    let messages = [
        open(URI, "scheme", &"(a)\n".repeat(300_000)),
        request(1, "textDocument/formatting", json!({"textDocument": {"uri": URI}})),
        note("$/cancelRequest", json!({"id": 1})),
    ];
    assert_eq!(session(json!({}), &messages)[1]["error"]["code"], -32800);
}

/// Each editor opens a broken file, waits for the error, applies the fix, formats and saves.
#[cfg(unix)]
#[test]
fn real_editors_repair_and_format_a_file() {
    use crate::support::{is_installed, read, shell};
    let scripts = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/editors");
    for (editor, arguments) in [
        ("nvim", format!("--headless -u NONE -i NONE -n a.scm -c 'luafile {scripts}/neovim.lua'")),
        ("emacs", format!("--batch a.scm -l {scripts}/eglot.el")),
    ] {
        let folder = folder(&[("a.scm", "(define (f x)\n     (g \"😀\" x)\n(f 1)\n".as_bytes())]);
        if is_installed(editor) {
            let ran = shell(
                &folder,
                &format!("HOME=$PWD LC_ALL=C.UTF-8 timeout 60 {editor} {arguments}"),
            );
            let saved = String::from_utf8(read(&folder, "a.scm")).unwrap();
            // Status 77 says that this Emacs has no eglot.
            if ran.status != 77 {
                assert_eq!(saved, "(define (f x)\n  (g \"😀\" x))\n(f 1)\n", "{editor}: {ran:?}");
            }
        }
    }
}

#[test]
fn half_of_a_surrogate_pair_leaves_the_text_in_step() {
    let changes = json!([{"text": "(a \"HALF\"\nb)\n"}]);
    let change = json!({"textDocument": {"uri": URI, "version": 2}, "contentChanges": changes});
    let body = json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": change});
    let messages = [
        open(URI, "scheme", "(old   text)\n"),
        frame(&body.to_string().replace("HALF", "\\ud83d")),
        request(1, "textDocument/formatting", json!({"textDocument": {"uri": URI}})),
    ];
    let edits = session(json!({}), &messages).pop().unwrap()["result"].take();
    assert_eq!(edited("(a \"?\"\nb)\n", &edits), "(a \"?\"\n   b)\n");
}

#[test]
fn the_clients_options_count_where_no_setting_speaks() {
    let options = json!({"options": {"tabSize": 4, "insertSpaces": true}});
    for (language, text, meant) in [
        ("wat", "(module\n(func))\n", "(module\n    (func))\n"),
        ("scheme", "(define (f)\n1)\n", "(define (f)\n  1)\n"),
    ] {
        assert_eq!(edited(text, &ask(language, text, "formatting", options.clone())), meant);
    }
    assert_eq!(run("lsp --clientProcessId=1", "").err, "");
}

#[test]
fn the_outline_has_what_a_feature_chooses_and_a_setf_function() {
    for (language, text, name) in [
        ("clojure", "#?(:clj (defn f [] 1))", "f"),
        ("common-lisp", "(defun (setf a) (v) v)", "(setf a)"),
    ] {
        assert_eq!(ask(language, text, "documentSymbol", json!({}))[0]["name"], name);
    }
}

#[cfg(unix)]
#[test]
fn nested_workspace_folders_give_a_symbol_once() {
    let folder = folder(&[("inner/a.scm", b"(define only 1)")]);
    let root = |inner| json!({"uri": format!("file://{}/{inner}", folder.path().display())});
    let search = request(1, "workspace/symbol", json!({"query": "only"}));
    let found = session(json!({"workspaceFolders": [root(""), root("inner")]}), &[search]);
    assert_eq!(found[0]["result"].as_array().unwrap().len(), 1);
}

#[test]
fn the_text_chooses_the_language_as_on_the_command_line() {
    let error_count = |language, text| {
        let published = session(json!({}), &[open(URI, language, text)]);
        published[0]["params"]["diagnostics"].as_array().unwrap().len()
    };
    assert_eq!(error_count("plaintext", "(ns a)\n{:a [1 2}\n"), 1);
    assert_eq!(error_count("plaintext", "Some words :)\n"), 0);
    assert_eq!(error_count("scheme", "#lang racket\n(f #rx\"a\")\n"), 0);
    // The editor's word outweighs any form.
    assert_eq!(error_count("elisp", "(ns ?))\n"), 0);
}

/// A server that has been initialised, and whose input stays open.
#[cfg(unix)]
fn live_server(params: Value) -> std::process::Child {
    use std::io::Write;

    let mut server = crate::support::command("lsp").spawn().unwrap();
    let input = server.stdin.as_mut().unwrap();
    input.write_all(request(0, "initialize", params).as_bytes()).unwrap();
    server
}

#[cfg(unix)]
#[test]
fn diagnostics_follow_the_settings_with_no_word_from_the_client() {
    use std::io::{BufRead, BufReader, Read, Write};

    let folder = folder(&[]);
    let mut server = live_server(json!({}));
    let uri = format!("file://{}/a.scm", folder.path().display());
    server.stdin.as_mut().unwrap().write_all(open(&uri, "scheme", "[a\n").as_bytes()).unwrap();
    let mut output = BufReader::new(server.stdout.take().unwrap());
    let mut next_errors = || loop {
        let mut header = String::new();
        output.read_line(&mut header).and_then(|_| output.read_line(&mut header)).unwrap();
        let mut body = vec![0; header.trim().rsplit(' ').next().unwrap().parse().unwrap()];
        output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        if let Some(diagnostics) = message["params"]["diagnostics"].as_array() {
            return diagnostics.len();
        }
    };
    assert_eq!(next_errors(), 1);
    // In the course's language, a square bracket is a letter.
    let draft = folder.path().join("draft");
    let settings = folder.path().join(".ourscheme.toml");
    std::fs::write(&draft, "[dialects]\n'*.scm' = 'ourscheme'").unwrap();
    std::fs::rename(&draft, &settings).unwrap();
    assert_eq!(next_errors(), 0);
    std::fs::remove_file(&settings).unwrap();
    assert_eq!(next_errors(), 1);
    server.wait().unwrap();
}

#[cfg(unix)]
#[test]
fn it_ends_with_the_process_that_started_it() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let mut server = live_server(json!({"processId": editor.id()}));
    let _open_input = server.stdin.take();
    std::thread::sleep(std::time::Duration::from_millis(1500));
    assert!(server.try_wait().unwrap().is_none());
    editor.kill().and_then(|()| editor.wait()).unwrap();
    assert_eq!(server.wait().unwrap().code(), Some(1));
}

#[test]
fn a_definition_is_named_without_its_metadata() {
    let text = "(ns ^{:doc \"x\"} a.b)\n(def ^:private ^long n 1)\n(defn ^String f [])";
    let symbols = ask("clojure", text, "documentSymbol", json!({}));
    let found: Value =
        symbols.as_array().unwrap().iter().map(|it| json!([it["name"], it["kind"]])).collect();
    assert_eq!(found, json!([["a.b", 2], ["n", 13], ["f", 12]]));
}
