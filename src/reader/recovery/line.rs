//! The course's recovery: drop the unfinished expression and the rest of the offending line, and go
//! on with the next line.

use crate::reader::stream::Rejection;
use crate::source::Window;
use crate::{Error, Span};

/// Drops what an error costs, and gives the error to report.
pub(crate) fn recover(window: &mut Window, rejection: Rejection) -> Error {
    match rejection {
        Rejection::InLine(error) => {
            drop_rest_of_line(window, error.span());
            error
        }
        Rejection::AtEnd(error) => {
            window.skip_line(window.lines().len());
            error
        }
        Rejection::Unreadable(error) => error,
    }
}

fn drop_rest_of_line(window: &mut Window, offender: Span) {
    let token = window.text().range(offender);
    // The dialog counts the lines of the next error from here.
    window.set_bookmark(token.end);
    // A token such as a character may end with its line's end. The next line is then not its own.
    let holds_line_end = matches!(window.lines()[token.clone()], [.., b'\n' | b'\r']);
    window.skip_line(if holds_line_end { token.end - 1 } else { token.end });
}
