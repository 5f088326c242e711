//! The names of characters. A language lists the ones that it has, and each means the same in all.

/// The names that ASCII gives to its control characters and the space, in the order of their codes.
const ASCII: &str = "nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si dle dc1 dc2 dc3 dc4 \
    nak syn etb can em sub esc fs gs rs us sp";

#[rustfmt::skip]
const OTHERS: [(&str, char); 19] = [
    ("space", ' '), ("newline", '\n'), ("linefeed", '\n'), ("nl", '\n'), ("tab", '\t'),
    ("return", '\r'), ("null", '\0'), ("alarm", '\x07'), ("backspace", '\x08'), ("vtab", '\x0B'),
    ("page", '\x0C'), ("formfeed", '\x0C'), ("np", '\x0C'), ("escape", '\x1B'), ("delete", '\x7F'),
    ("rubout", '\x7F'), ("del", '\x7F'), ("nel", '\u{85}'), ("ls", '\u{2028}'),
];

/// The character that has a name, in any letter case.
pub(crate) fn named(name: &str) -> Option<char> {
    let all = OTHERS.into_iter().chain(ASCII.split(' ').zip('\0'..));
    { all }.find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, character)| character)
}

/// The character that has a code, which is all digits.
pub(crate) fn coded(digits: &str, radix: u32) -> Option<char> {
    if digits.starts_with('+') {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, radix).ok()?)
}
