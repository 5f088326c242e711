//! What a language's tokens and collections mean as data, and how it spells a value.
//!
//! Its [escapes](super::escapes) are with its tokens. `syntax/value` reads and writes by both.

/// A language says how it differs from [`Self::PLAIN`].
pub(crate) struct Values {
    /// The words that are constants. The first for each is the one that we write.
    pub constants: &'static [(&'static str, Constant)],
    /// Whether a word that starts with a colon is a keyword, whose name is the rest.
    pub has_keywords: bool,
    pub maps: Maps,
    /// How a map with no keys is written, where that is not just its brackets.
    pub empty_map: Option<&'static str>,
    /// The brackets of a vector, if it has any, and whether an array is written as one.
    pub vector: Option<(&'static str, &'static str)>,
    pub prefers_vectors: bool,
    /// Whether an integer of more than 64 bits would be rounded.
    pub has_small_integers: bool,
    pub decimals: Decimals,
    /// Rewrites a number that is in a spelling of the language's own as Scheme would write it:
    /// `0x1F` as `#x1F`. It gives `None` for any other word.
    pub own_number: fn(&str) -> Option<String>,
    pub not_finite: Option<NotFinite>,
    pub characters: Option<Characters>,
    pub line_ends: LineEnds,
    /// Whether `%{` starts a variable, in a string too.
    pub has_variables: bool,
    /// In a string that we write, these letters stand for their control characters.
    pub control_letters: &'static str,
    /// How we write any other control character in a string. With `None`, it stands as it is.
    pub control_code: fn(char) -> Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Constant {
    Null,
    True,
    False,
}

/// How a language writes keys with their values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Maps {
    /// `((key value))`, which is only a list to the language.
    Entries,
    /// `((key . value))`, likewise.
    Pairs,
    /// `{:key value}`
    Curly,
    /// `#hash((key . value))`
    Hash,
    /// `(:key value)` or `((key . value))`. The empty list is null and false too.
    Lists,
}

/// What digits with a point are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Decimals {
    Doubles,
    /// They have single precision, unless their exponent is marked `d`.
    Singles,
    Exact,
    /// They may be a version, so only a number's plainest spelling is surely one.
    Doubtful,
    Text,
}

#[derive(Clone, Copy)]
pub(crate) struct NotFinite {
    pub infinity: &'static str,
    pub minus_infinity: &'static str,
    pub nan: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct Characters {
    pub mark: &'static str,
    /// The [names](super::characters) that we write.
    pub names: &'static str,
    /// What we write after the mark, for a character that cannot stand there as it is.
    pub code: fn(u32) -> String,
    /// Reads what follows the mark, where the language has a rule of its own. The number may be
    /// beyond Unicode.
    pub own: fn(&str) -> Option<u32>,
    /// Whether a character is only another spelling of its code.
    pub are_integers: bool,
}

/// What a line end in a string stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineEnds {
    AsWritten,
    /// CR LF is an LF, and a lone CR is itself.
    WithoutDosReturn,
    LineFeed,
}

impl Values {
    pub const PLAIN: Self = Self {
        constants: &[],
        has_keywords: false,
        maps: Maps::Entries,
        empty_map: None,
        vector: None,
        prefers_vectors: false,
        has_small_integers: false,
        decimals: Decimals::Doubles,
        own_number: |_| None,
        not_finite: None,
        characters: None,
        line_ends: LineEnds::AsWritten,
        has_variables: false,
        control_letters: "nrt",
        control_code: |_| None,
    };

    /// What the languages of plain data share.
    pub const DATA: Self = Self {
        constants: TRUE_AND_FALSE,
        decimals: Decimals::Doubtful,
        control_code: |control| {
            control.is_ascii().then(|| format!("\\x{:02x}", u32::from(control)))
        },
        ..Self::PLAIN
    };

    /// The word that we write for a constant.
    #[inline]
    pub fn word_for(&self, wanted: Constant) -> Option<&'static str> {
        self.constants.iter().find(|(_, constant)| *constant == wanted).map(|(word, _)| *word)
    }

    /// Whether the language itself tells a map from a list.
    #[cfg(feature = "serde")]
    #[inline]
    pub fn has_maps(&self) -> bool {
        !matches!(self.maps, Maps::Entries | Maps::Pairs)
    }

    /// Whether the empty list is null and false too.
    #[inline]
    pub fn has_one_nil(&self) -> bool {
        self.maps == Maps::Lists
    }
}

/// Writes a control character as `\u` and four hexadecimal digits.
pub(super) fn four_digit_code(control: char) -> Option<String> {
    Some(format!("\\u{:04x}", u32::from(control)))
}

pub(super) const TRUE_AND_FALSE: &[(&str, Constant)] =
    &[("true", Constant::True), ("false", Constant::False)];

/// Lua's and WebAssembly's numbers may have underscores, and may be in hexadecimal.
pub(super) fn number_with_underscores(word: &str) -> Option<String> {
    let plain = word.replace('_', "");
    let (sign, unsigned) = split_sign(&plain);
    match unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
        Some(digits) => Some(format!("#x{sign}{digits}")),
        None => (plain != word).then_some(plain),
    }
}

pub(crate) fn split_sign(word: &str) -> (&str, &str) {
    word.split_at(usize::from(word.starts_with(['+', '-'])))
}
