//! Text for a spreadsheet's cell.

use std::borrow::Cow;

/// Puts a `'` before a text that a spreadsheet would run as a formula. A number stays as it is.
pub(crate) fn as_text(cell: &str) -> Cow<'_, str> {
    const SIGNS: [char; 9] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '"'];
    let is_number = || cell.ends_with(|c: char| c.is_ascii_digit()) && cell.parse::<f64>().is_ok();
    if cell.trim_start().starts_with(SIGNS) && !is_number() {
        format!("'{cell}").into()
    } else {
        cell.into()
    }
}
