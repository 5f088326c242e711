//! What the web page asks of the crate, compiled to WebAssembly. `page/` has the page itself.
//!
//! The page fills [`request`] with a line of words and then texts, calls [`respond`], and finds
//! JSON at [`response`]. The words are the task, its setting, a number, and the first text's
//! length. A task may also send parts of its answer ahead, each as JSON.

mod compare;
mod format;
mod pairs;
mod replies;
mod run;

use std::cell::RefCell;

use crate::judge::saved_report;
use crate::print::json::JsonString;
use crate::project::{Chooser, Reason};
use crate::syntax::diagnostic;
use crate::{Dialect, Encoding, Error, Position};

/// Sends a part of an answer ahead.
type Send<'a> = &'a mut dyn FnMut(&str);

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
}

/// Makes room for a request.
#[allow(unsafe_code, reason = "the page finds it by name")]
#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
extern "C" fn request(len: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = vec![0; len];
        buffer.as_mut_ptr()
    })
}

/// Answers the request, and gives the length of the answer.
#[allow(unsafe_code, reason = "the page finds it by name")]
#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
extern "C" fn respond() -> usize {
    BUFFER.with_borrow_mut(|buffer| {
        *buffer = answer(buffer, &mut send_to_page).unwrap_or_else(|| "null".into()).into_bytes();
        buffer.len()
    })
}

#[allow(unsafe_code, reason = "the page finds it by name")]
#[cfg_attr(target_family = "wasm", unsafe(no_mangle))]
extern "C" fn response() -> *const u8 {
    BUFFER.with_borrow(|buffer| buffer.as_ptr())
}

#[cfg(target_family = "wasm")]
fn send_to_page(json: &str) {
    // SAFETY: the page supplies this function, which only copies the bytes.
    #[allow(unsafe_code)]
    #[link(wasm_import_module = "env")]
    unsafe extern "C" {
        safe fn send_part(start: *const u8, len: usize);
    }
    send_part(json.as_ptr(), json.len());
}

/// On other targets there is no page.
#[cfg(not(target_family = "wasm"))]
fn send_to_page(_: &str) {}

fn answer(request: &[u8], send: Send<'_>) -> Option<String> {
    let (words, texts) = request.split_at(memchr::memchr(b'\n', request)? + 1);
    let [task, setting, number, len] =
        str::from_utf8(words).ok()?.trim_end().split(' ').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let (number, (first, second)) =
        (number.parse().ok()?, texts.split_at_checked(len.parse().ok()?)?);
    let input = || str::from_utf8(first).ok();
    match task {
        "dialects" => Some(array(Dialect::all().map(|it| JsonString(it.language().name)))),
        "decode" => decode(first, setting, str::from_utf8(second).ok()?),
        "run" => Some(run::run(input()?, setting.parse().ok(), send).is_ok().to_string()),
        "next" => run::next_expression(input()?, number, Dialect::for_name(setting)?),
        "pairs" => pairs::draw(input()?, number, Dialect::for_name(setting)?),
        "compare" => compare::compare(first, second, setting.parse().ok()),
        "format" => Some(format::format(input()?, Dialect::for_name(setting)?, number)),
        _ => None,
    }
}

fn decode(bytes: &[u8], label: &str, file: &str) -> Option<String> {
    let text = saved_report::text(bytes, Encoding::for_label(label)?);
    let mut chooser = Chooser::new(None, Some(file.as_ref()), Dialect::OurScheme);
    chooser.read(&text);
    let choice = chooser.choice();
    let dialect =
        if choice.reason == Reason::Default { "" } else { choice.dialect.language().name };
    // A program may mention the greeting too, but not at the start of a line or a report's field.
    let starts_output = |at: usize| matches!(text[..at], [] | [.., b'\n'] | [.., b'>', b'>']);
    let is_output = memchr::memmem::find_iter(&text, saved_report::BANNER).any(starts_output);
    let is_whole = str::from_utf8(&text).is_ok();
    let (text, dialect) = (quoted(&text), JsonString(dialect));
    Some(format!(
        r#"{{"text":{text},"dialect":{dialect},"isWhole":{is_whole},"isOutput":{is_output}}}"#
    ))
}

/// A syntax error of a text, with the parts from which the page words it in Chinese.
fn describe(error: &Error, text: &str) -> String {
    let (message, token) = (error.message(), error.token());
    let (message, token) = (JsonString(&message), JsonString(&token));
    let (code, Position { line, column }) = (diagnostic::code(error.kind()), error.position());
    let mark = Units::new(text).range(error.span().range());
    let place = format!(r#""line":{line},"column":{column},"mark":{mark}"#);
    format!(r#"{{"code":"{code}","message":{message},"token":{token},{place}}}"#)
}

fn quoted(text: &[u8]) -> String {
    JsonString(&String::from_utf8_lossy(text)).to_string()
}

fn array(items: impl Iterator<Item = impl ToString>) -> String {
    format!("[{}]", items.map(|item| item.to_string()).collect::<Vec<_>>().join(","))
}

/// JavaScript's offset, in units of UTF-16, for each byte of a text.
struct Units(Vec<usize>);

impl Units {
    fn new(text: &str) -> Self {
        let mut units = vec![0];
        for c in text.chars() {
            units.extend(std::iter::repeat_n(units[units.len() - 1] + c.len_utf16(), c.len_utf8()));
        }
        Self(units)
    }

    /// The byte at an offset in UTF-16.
    fn byte(&self, offset: usize) -> usize {
        self.0.partition_point(|&units| units < offset)
    }

    fn range(&self, bytes: std::ops::Range<usize>) -> String {
        array([bytes.start, bytes.end].into_iter().map(|byte| self.0[byte.min(self.0.len() - 1)]))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    /// The parts that were sent ahead, or the answer if there are none.
    fn ask(words: &str, first: &str, second: &str) -> Value {
        let (request, mut parts) =
            (format!("{words} {}\n{first}{second}", first.len()), Vec::new());
        let answer = super::answer(request.as_bytes(), &mut |part| parts.push(part.to_owned()));
        let json = if parts.is_empty() { answer.unwrap() } else { super::array(parts.iter()) };
        serde_json::from_str(&json).unwrap()
    }

    #[test]
    fn an_error_is_marked_in_units_of_utf_16() {
        let reply = &ask("run 1 0", "\"😀\" (a . b c)", "")[2];
        // The reply's input takes in the rest of the line, which the error drops.
        assert_eq!([&reply["input"], &reply["mark"]], [&json!([5, 14]), &json!([12, 13])]);
        assert_eq!(ask("run scheme 0", "1 (+ 1 (car 2))", "")[1]["mark"], json!([7, 14]));
    }

    #[test]
    fn only_what_the_interpreter_refuses_is_an_error() {
        let parts = ask("run 4 0", r#""a ERROR (b" (begin (display-string "\"") c) (d"#, "");
        let is_reply = |part: &&Value| part.get("preview").is_none();
        let replies: Vec<_> = parts.as_array().unwrap().iter().filter(is_reply).collect();
        let marks = [1, 2, 3].map(|turn| replies[turn]["mark"].clone());
        assert_eq!(marks, [Value::Null, json!([13, 44]), json!([45, 46])]);
    }

    #[test]
    fn endless_output_ends_with_a_preview_of_whole_characters() {
        let parts = ask("run scheme 0", r#"1 (let loop () (display "功") (loop))"#, "");
        let (reply, pieces) = parts.as_array().unwrap().split_first().unwrap();
        let preview: String = pieces.iter().map(|it| it["preview"].as_str().unwrap()).collect();
        assert_eq!(reply["text"], "1\n");
        assert_eq!(preview, "功".repeat(3333));
        assert_eq!(pieces.last().unwrap()["isCut"], true);
    }

    #[test]
    fn a_difference_is_the_judges() {
        let found = ask("compare 1 0", "a b", "Welcome to OurScheme!\n\n> a\n\n> B");
        assert_eq!(found["input"], json!([2, 3]));
        assert!(found["text"].as_str().unwrap().contains("+ >·B"));
    }

    #[test]
    fn a_text_that_cannot_be_formatted_comes_with_its_repair() {
        assert_eq!(ask("format guile 80", "(a\n  (b)\n", "")["repaired"], "(a\n  (b))\n");
    }

    #[test]
    fn a_file_has_the_language_that_a_command_would_give_it() {
        let dialect = |text, name| ask("decode utf-8 0", text, name)["dialect"].take();
        assert_eq!(dialect("(define a 1", "a.scm"), "guile");
        assert_eq!(dialect("1\n(define a 1)", "a.scm"), "ourscheme");
        assert_eq!(dialect("(ns a)", "a.txt"), "clojure");
        assert_eq!(dialect("(define a 1)", "a.txt"), "");
    }

    #[test]
    fn each_pair_has_a_box() {
        assert_eq!(
            ask("pairs ourscheme 4", "x ((a) b . c)", "")["boxes"].as_array().unwrap().len(),
            3
        );
    }
}
