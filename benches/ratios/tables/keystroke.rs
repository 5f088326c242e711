//! The language server: from a keystroke in a long file to its diagnostics.

use std::cell::RefCell;
use std::hint::black_box;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use ourscheme::{Dialect, Options, Reader};
use serde_json::{Value, json};

use super::timing::{OURS, race};

const URI: &str = "untitled:a";
const FORM: &str = "(define (walk tree count) ; both sides
  (let ((left (car tree)) (right (cdr tree)))
    (if (pair? left)
        (walk left (+ count 1))
        (list \"a leaf\" right count))))
";

struct Client(Child, BufReader<ChildStdout>);

impl Client {
    /// Sends a message, and waits for one.
    fn exchange(&mut self, message: &Value) {
        let (body, mut header) = (message.to_string(), String::new());
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.0.stdin.as_mut().unwrap().write_all(frame.as_bytes()).unwrap();
        self.1.read_line(&mut header).unwrap();
        let len: usize = header.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap();
        self.1.read_exact(&mut vec![0; len + 2]).unwrap();
    }
}

pub fn table(_: &Path) {
    let text = FORM.repeat(1000);
    println!("| a keystroke that | time over that of `Reader` |\n|---|---|");
    for (name, key) in [("leaves the file clean", "x"), ("opens a list", "(")] {
        let mut child = Command::new(OURS)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let out = BufReader::new(child.stdout.take().unwrap());
        let mut client = Client(child, out);
        client.exchange(&json!({"id": 0, "method": "initialize", "params": {}}));
        let item = json!({"uri": URI, "languageId": "scheme", "version": 0, "text": text});
        client
            .exchange(&json!({"method": "textDocument/didOpen", "params": {"textDocument": item}}));

        // Each keystroke replaces the same character, in the middle of the file.
        let at = |character: u8| json!({"line": 2502, "character": character});
        let changes = json!([{"range": {"start": at(9), "end": at(10)}, "text": key}]);
        let params = json!({"textDocument": {"uri": URI, "version": 1}, "contentChanges": changes});
        let (change, client) =
            (json!({"method": "textDocument/didChange", "params": params}), RefCell::new(client));
        let read = || {
            let mut reader =
                Reader::with_options(text.as_bytes(), Options::new().dialect(Dialect::Guile));
            while black_box(reader.read()).is_some() {}
        };
        let times =
            race(201, &[Box::new(|| client.borrow_mut().exchange(&change)), Box::new(read)]);
        println!("| {name} | {} |", times[0].over(&times[1]));
        let _ = client.into_inner().0.wait();
    }
}
