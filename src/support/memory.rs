//! Asks for memory ahead of work that cannot stop half-way.

use std::hint::black_box;

/// Whether the system would give so many more bytes. Running out later would end the process, and
/// the work on other files with it.
pub(crate) fn has_room_for(bytes: u64) -> bool {
    let bytes = bytes.try_into().unwrap_or(usize::MAX);
    black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes).is_ok()
}
