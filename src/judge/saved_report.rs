//! The page that the course's grader shows for a failed test.
//!
//! It puts the input and the expected output between `>>` and `<<`, and escapes nothing. Since
//! every syntax error's reply has those marks too, only what follows a `<<` tells if it is the
//! last.

use memchr::memmem;

use crate::Encoding;
use crate::source::clean;

const INPUT: &[u8] = "Input為>>".as_bytes();
const OUTPUT: &[u8] = "正確的輸出應該是>>".as_bytes();
const CLOSE: &[u8] = b"<<";
const FAREWELL: &[u8] = b"Thanks for using OurScheme!";

/// An input, and the output expected for it.
type Pair = (Vec<u8>, Vec<u8>);

/// The cases of a file: none if it is no report, and an error if it is one that was cut short.
pub(crate) fn parse(bytes: &[u8], encoding: Encoding) -> Result<Vec<Pair>, &'static str> {
    // The Chinese in the marks shows when a report is in Big5.
    let encodings = [Some(encoding), Encoding::for_label("big5")].into_iter().flatten();
    let text = encodings
        .map(|encoding| clean(bytes, encoding))
        .find(|text| memmem::find(text, INPUT).is_some());
    let (mut rest, mut cases) = (text.as_deref().unwrap_or_default(), Vec::new());
    while let Some(start) = memmem::find(rest, INPUT) {
        let (input, after) =
            split_input(&rest[start + INPUT.len()..]).ok_or("the report has no expected output")?;
        let end = output_end(after).ok_or("the report's expected output has no closing <<")?;
        cases.push((input.to_vec(), after[..end].to_vec()));
        rest = &after[end..];
    }
    Ok(cases)
}

/// The input, and what follows the output's mark. A `<<` right before that mark is the surest end.
fn split_input(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let marks = || memmem::find_iter(text, OUTPUT);
    let mark = marks()
        .find(|&mark| text[..mark].trim_ascii_end().ends_with(CLOSE))
        .or_else(|| marks().next())?;
    Some((&text[..memmem::rfind(&text[..mark], CLOSE)?], &text[mark + OUTPUT.len()..]))
}

/// The `<<` after the dialog's farewell, since the student's own output may follow. Or else the
/// last.
fn output_end(text: &[u8]) -> Option<usize> {
    let follows_farewell = |&close: &usize| {
        let before = text[..close].trim_ascii_end().strip_suffix(FAREWELL);
        before.is_some_and(|before| before.ends_with(b"\n"))
    };
    memmem::find_iter(text, CLOSE).find(follows_farewell).or_else(|| memmem::rfind(text, CLOSE))
}

/// Parses a report, and explains each case as if the command had printed the input.
#[cfg(fuzzing)]
pub fn fuzz(bytes: &[u8]) {
    use super::process::{Attempt, Verdict};
    let reference =
        super::reference::Reference { language: None, timeout: std::time::Duration::from_secs(10) };
    for (input, expected) in parse(bytes, Encoding::UTF_8).unwrap_or_default() {
        let ours = reference.answer(&input);
        let output = ours.as_ref().map_or(input.clone(), |ours| ours.output.clone());
        let attempt = Attempt { verdict: Verdict::WrongOutput, output, errors: input.clone() };
        let _ = super::difference::explain(
            &input,
            &expected,
            &attempt,
            ours.as_ref(),
            Default::default(),
            &mut std::io::sink(),
        );
    }
}
