//! From bytes to whole lines of UTF-8. This stage knows nothing of tokens.

mod column;
mod decode;
mod edit;
mod encoding;
mod escape;
mod excerpt;
mod feed;
mod position;
mod repertoire;
mod text;
mod transcoded;
mod unreadable;
mod window;

pub(crate) use column::{
    TAB_WIDTH, advance, breaks_line, column_after, column_at, exact_column, exact_indentation,
    first_line_end, has_blank_line, last_line, line_before,
};
pub(crate) use decode::{DOS_END_OF_FILE, Decoding, clean, decode};
pub use edit::Edit;
pub(crate) use edit::{Copied, Intent, Placement, apply, white_space_edits};
pub use encoding::Encoding;
pub(crate) use escape::{escape_controls, printable};
pub(crate) use excerpt::Excerpt;
pub(crate) use feed::{Announced, BeforeWait, Feed};
pub use position::{Position, Span};
pub(crate) use text::{Text, byte_order_mark_len, find_line_end, is_continuation};
pub(crate) use transcoded::Transcoded;
pub(crate) use unreadable::{Unreadable, read_whole};
pub(crate) use window::{Edge, MayPause, Offset, Window};
