//! Recognises faults in the text around the replies, and takes them out so that others can be seen.

use super::attempt::{Attempt, Verdict, agree};
use super::finding::Habit;
use crate::dialog::wording::{FAREWELL, GREETING};

/// Atoms that every project prints as they are. They are of several kinds, so that a fault in
/// printing one kind is not taken for a habit.
pub(super) const ATOMS: [&str; 3] = ["4711", "\"second\"", "8152"];
const BETWEEN: &str = "\n\n> ";

/// What a program prints before, between and after its replies, where that is wrong.
pub(crate) struct Surroundings {
    head: String,
    between: String,
    tail: String,
    pub habits: Vec<Habit>,
}

impl Surroundings {
    /// Reads a program's replies to [`ATOMS`].
    pub(super) fn of(output: &[u8]) -> Option<Self> {
        let output = String::from_utf8_lossy(output);
        let (head, rest) = output.trim_end().split_once(ATOMS[0])?;
        let (between, rest) = rest.split_once(ATOMS[1])?;
        let (again, tail) = rest.split_once(ATOMS[2])?;
        let is_blank = between.ends_with(BETWEEN) && between.trim() == ">";
        let between_replies = match (between == BETWEEN, again == BETWEEN) {
            (true, true) => None,
            (true, false) | (false, true) => return None,
            _ if between != again => Some(Habit::Chatter),
            _ if is_blank => Some(Habit::ExtraLineEnd),
            _ if between.starts_with(BETWEEN) && between.ends_with('\n') => {
                Some(Habit::LineBeforeReply)
            }
            _ => Some(Habit::Prompt),
        };
        // A wrong prompt shows at both ends too, and is not a second fault there.
        let is_explained = |text: &str, before: &str, after: &str| {
            let with = |between| [before, between, after].concat();
            let has_same_words = text.split_whitespace().eq(with(between).split_whitespace());
            text == with(BETWEEN) || between_replies.is_some() && has_same_words
        };
        let at_start = match head.split_whitespace().any(|word| word == "1") {
            _ if is_explained(head, GREETING, "") => None,
            true => Some(Habit::EchoesTestNumber),
            false => Some(Habit::Greeting),
        };
        let at_end =
            Some(Habit::Farewell).filter(|_| !is_explained(tail, "", &format!("\n{FAREWELL}")));
        let habits: Vec<_> = match between_replies {
            Some(Habit::Chatter) => vec![Habit::Chatter],
            _ => [at_start, between_replies, at_end].into_iter().flatten().collect(),
        };
        let (head, between, tail) = (head.into(), between.into(), tail.into());
        Some(Self { head, between, tail, habits }).filter(|it| !it.habits.is_empty())
    }

    /// Whether the replies can be told from what lies between them.
    pub fn can_undo(&self) -> bool {
        self.between.contains('>') && !self.habits.contains(&Habit::Chatter)
    }

    /// Makes the attempt what it would have been without the habits.
    pub fn undo(&self, attempt: &mut Attempt, expected: &[u8]) {
        let output = String::from_utf8_lossy(&attempt.output);
        let Some(rest) = output.strip_prefix(&self.head) else { return };
        let last_line = format!("\n{FAREWELL}");
        // At the end of the input, the farewell follows an error, and not a prompt.
        let farewell = self.tail.strip_prefix(&self.between).unwrap_or(&last_line);
        let (body, ending) = [(&self.tail[..], BETWEEN), (farewell, "")]
            .into_iter()
            .find_map(|(theirs, ours)| {
                Some((rest.trim_end().strip_suffix(theirs)?, [ours, &last_line].concat()))
            })
            .unwrap_or((rest, String::new()));
        // A program that doubles every line end does so inside a reply too.
        let body = if self.between == BETWEEN.replace('\n', "\n\n") {
            body.replace("\n\n", "\n")
        } else {
            body.replace(&self.between, BETWEEN)
        };
        attempt.output = [GREETING, BETWEEN, &body, &ending].concat().into_bytes();
        if attempt.verdict == Verdict::WrongOutput && agree(expected, &attempt.output) {
            attempt.verdict = Verdict::Passed;
        }
    }
}
