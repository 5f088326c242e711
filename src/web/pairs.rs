//! Lays out an expression as a box-and-pointer diagram: cdrs go to the right, and cars below.

use super::array;
use crate::dialog::is_exit;
use crate::print::json::JsonString;
use crate::source::{advance, escape_controls};
use crate::{Datum, Dialect, Error, Kind, Options, Reader, Tree};

/// A larger picture would be unreadable. The limit also bounds the recursion.
const MOST_PAIRS: usize = 400;
const LONGEST_LABEL: usize = 40;
/// The side of half a pair, the step to the next row or column, and a letter's width, in pixels.
const CELL: usize = 26;
const STEP: usize = 3 * CELL;
const LETTER: usize = 9;

#[derive(Default)]
struct Picture {
    boxes: Vec<String>,
    arrows: Vec<String>,
    labels: Vec<String>,
    height: usize,
}

/// The picture of the expression at an offset in UTF-16, or of the last one before it. If that
/// expression has an error, the answer is the error. A pasted program leaves the cursor after its
/// `(exit)`, so that is drawn only if the cursor is in it or nothing comes before it.
pub(super) fn draw(text: &str, cursor: usize, dialect: Dialect) -> Option<String> {
    let cursor = super::Units::new(text).byte(cursor);
    let mut results = Reader::with_options(text.as_bytes(), Options::new().dialect(dialect));
    let first = results.next()?;
    let has_begun = |result: &Result<Tree, Error>| match result {
        Ok(tree) => tree.root().span().start <= cursor,
        Err(error) => error.expression_offset().0 <= cursor,
    };
    let is_passed_exit = |tree: &Tree| tree.root().span().end <= cursor && is_exit(tree.root());
    let candidates =
        results.take_while(has_begun).filter(|result| !result.as_ref().is_ok_and(is_passed_exit));
    let tree = match candidates.last().unwrap_or(first) {
        Ok(tree) => tree,
        Err(error) => return Some(format!(r#"{{"error":{}}}"#, super::describe(&error, text))),
    };
    let mut picture = Picture::default();
    let Some(width) = picture.place(tree.root(), CELL, CELL) else {
        return Some(r#"{"isTooLarge":true}"#.into());
    };
    let [boxes, arrows, labels] =
        [picture.boxes, picture.arrows, picture.labels].map(|all| array(all.iter()));
    let (title, height) = (
        JsonString(&label(tree.root(), 10 * LONGEST_LABEL)).to_string(),
        picture.height + 2 * CELL,
    );
    let sizes = format!(r#""cell":{CELL},"width":{width},"height":{height}"#);
    let shapes = format!(r#""boxes":{boxes},"arrows":{arrows},"labels":{labels}"#);
    Some(format!(r#"{{"title":{title},{sizes},{shapes}}}"#))
}

fn label(datum: Datum<'_>, longest: usize) -> String {
    let text = escape_controls(&datum.to_string());
    text.char_indices().nth(longest).map_or(text.clone(), |(cut, _)| format!("{}…", &text[..cut]))
}

impl Picture {
    /// Places an expression with its corner at `(x, y)`, and returns where the next one may start.
    fn place(&mut self, datum: Datum<'_>, x: usize, y: usize) -> Option<usize> {
        self.height = self.height.max(y);
        let Some((car, cdr)) = datum.car().zip(datum.cdr()) else {
            let text = label(datum, LONGEST_LABEL);
            self.labels.push(format!("[{},{},{}]", x + LETTER, y + CELL / 2, JsonString(&text)));
            return Some(x + advance(0, text.as_bytes()) * LETTER + CELL);
        };
        let ends = cdr.kind() == Kind::Nil;
        self.boxes.push(format!("[{x},{y},{ends}]"));
        let (middle, below) = (y + CELL / 2, y + STEP - CELL / 2);
        self.arrows.push(format!("[{0},{middle},{0},{below}]", x + CELL / 2));
        let next =
            (self.boxes.len() <= MOST_PAIRS).then(|| self.place(car, x, below))??.max(x + STEP);
        if ends {
            return Some(next);
        }
        self.arrows.push(format!("[{},{middle},{next},{middle}]", x + CELL * 3 / 2));
        self.place(cdr, next, y)
    }
}
