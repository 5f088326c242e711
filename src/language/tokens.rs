//! The ways in which languages spell their tokens. [`Tokens`] makes one choice for each.

use super::Kind;
use super::escapes::Escape;

/// What the token parsers need to know of a language.
pub(crate) struct Tokens {
    pub blanks: Blanks,
    /// What `[ ]` encloses. With `None`, those brackets are letters.
    pub square: Option<Group>,
    pub curly: Option<Group>,
    pub dots: Dots,
    /// What ends a word, besides white space and brackets.
    pub delimiters: &'static str,
    /// What also ends a word that starts as a number does.
    pub number_delimiters: &'static str,
    /// A word that ends with this takes in a string that touches it.
    pub string_joiner: Option<u8>,
    /// What may stand only in strings, comments and bars.
    pub forbidden: &'static str,
    pub backslash: Backslash,
    pub bars: Bars,
    pub symbols: Symbols,
    pub strings: Strings,
    pub numbers: Numbers,
    /// What a token may start with. The first that matches counts, in any letter case. A `9`
    /// stands for one digit or more, and an `X` for any letter or sign.
    pub marks: &'static [(&'static str, Mark)],
}

impl Tokens {
    /// Lists, strings and words. A language says how it differs from this.
    pub const PLAIN: Self = Self {
        blanks: Blanks::USUAL,
        square: None,
        curly: None,
        dots: Dots::Words,
        delimiters: "\";",
        number_delimiters: "",
        string_joiner: None,
        forbidden: "",
        backslash: Backslash::Letter,
        bars: Bars::Letters,
        symbols: Symbols::AsWritten,
        strings: Strings::Escaped(&[Escape::AnySame]),
        numbers: Numbers {
            exponents: "",
            leading_point: Kind::Float,
            trailing_point: Kind::Symbol,
            tower: Tower::Decimals,
            not_finite: &[],
            other: Kind::Symbol,
        },
        marks: &[],
    };

    pub fn has_mark(&self, test: fn(&Mark) -> bool) -> bool {
        self.marks.iter().any(|(_, mark)| test(mark))
    }
}

/// A language's white space and line comments.
pub(crate) struct Blanks {
    /// The run of semicolons that starts a comment, if one does.
    pub comment: Option<&'static str>,
    pub comment_end: CommentEnd,
    pub wide_spaces: WideSpaces,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum CommentEnd {
    AnyLineEnd,
    /// A lone CR is part of the comment, except in a file whose lines all end with one.
    LineFeed,
}

/// Which of Unicode's spaces beyond ASCII are white space. The rest are letters.
#[derive(Clone, Copy)]
pub(crate) enum WideSpaces {
    All,
    /// Those at which a line may be broken, as in Java.
    Breaking,
    NoBreakSpace,
    None,
}

impl Blanks {
    pub const USUAL: Self = Self {
        comment: Some(";"),
        comment_end: CommentEnd::AnyLineEnd,
        wide_spaces: WideSpaces::All,
    };

    /// Those of a reader that knows only ASCII's white space, and only LF as a line end.
    pub const STRICT: Self =
        Self { comment_end: CommentEnd::LineFeed, wide_spaces: WideSpaces::None, ..Self::USUAL };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    List,
    Vector,
    Bytevector,
    /// A prefix and what it applies to, where the spelling is kept. It counts as a list.
    Prefixed,
}

/// A mark that abbreviates a list of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prefix {
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
    /// One that stands for no symbol of ours, such as `#'`.
    Other,
    /// One that makes the list or string after it into another kind of thing, as in `#hash(`,
    /// `#p"` and Clojure's `#{`.
    Tag,
    /// `#+` or `#-`, which takes a feature and then an expression.
    Conditional,
    /// `#0=`
    Label,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dots {
    /// A lone dot is a word like any other.
    Words,
    /// `(a . b)`, and `(. b)`, which is read as `b`.
    Loose,
    /// `(a . b)`, and no word may be all dots.
    OnlyPairs,
    /// `(a . b)` and `(a . < . b)`
    Infix,
}

/// What a backslash does in a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Backslash {
    Letter,
    /// `a\ b`
    Quotes,
    /// `a\x20;b` and `a\ b`, as in Chez; otherwise it is a letter.
    StartsCode,
}

/// What `|` does in a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Bars {
    Letters,
    /// A pair of them on one line quotes a part, as in Chez; otherwise it is a letter.
    AroundWord,
    /// They quote any part, and `\|` does not close them.
    Escaping,
    /// They quote any part, backslashes too.
    Raw,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbols {
    AsWritten,
    /// Their names depend on the reader's settings, unless they are in capitals.
    Folded,
}

#[derive(Clone, Copy)]
pub(crate) enum Strings {
    /// Any backslash but these is an error.
    Escaped(&'static [Escape]),
    /// The same, within one line.
    OneLine(&'static [Escape]),
    /// `""` is a quote, and a backslash is itself.
    Doubled,
}

#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    /// The letters that may start an exponent.
    pub exponents: &'static str,
    /// What `.5` is.
    pub leading_point: Kind,
    /// What `1.` is.
    pub trailing_point: Kind,
    pub tower: Tower,
    /// How infinities and NaNs end.
    pub not_finite: &'static [&'static str],
    /// What any other word is that starts with a digit.
    pub other: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(crate) enum Tower {
    Decimals,
    Fractions,
    Complex,
}

/// What a mark starts.
#[derive(Clone, Copy)]
pub(crate) enum Mark {
    Prefix(Prefix),
    /// A prefix that ends just before the mark's last character: `#hash(` or `#p"`.
    Tag,
    /// A prefix of any letters, before `(`: `#2f64(`.
    ArrayTag,
    /// A prefix that goes on to the end of its word: `#inst` or `#:user`.
    NamedTag(Prefix),
    /// A prefix, if white space follows it.
    Apart(Prefix),
    /// A comma that is white space.
    Comma,
    /// The mark ends with the group's `(`.
    Open(Group),
    DatumComment,
    LineComment,
    /// The same, if it is the first token of its line.
    WholeLineComment,
    /// A comment that nests, and ends with this.
    BlockComment(&'static str),
    /// A comment that ends with `!#`.
    BangComment,
    /// The same; but if code comes first, it was only an interpreter's line.
    ScriptHeader,
    /// The mark alone, as a whole word.
    Whole(Kind),
    /// The mark alone, whatever follows.
    Bare,
    /// The mark, and the rest of the word.
    Word,
    /// The mark, and a run of these.
    Digits(&'static str),
    /// `#x1F` and its like.
    Number,
    /// `#\a`, or one of these names. With none listed, any name will do.
    Character(&'static str),
    /// The same, where any name will do, and may start with any character: `#\^A`.
    CharacterWord,
    /// The same, where a name ends at the first character that cannot be part of it.
    ShortestCharacter(&'static str),
    /// `?a`, `?\C-a`
    Key,
    /// The mark ends with a string's opening quote.
    Quoted(Strings),
    /// Any text, up to and with this.
    Until(&'static str),
    /// `#{a b}#`, or with no last `#`.
    Braced,
    /// The rest of the line names the line that ends it.
    HereDocument,
    /// Text to the end of the line.
    Line,
    /// The same, with each line that follows at once and starts with such a mark.
    Block,
    /// The name of a language follows. Those that start as one of these have their own reader.
    Lang(&'static str),
    /// Another implementation's syntax, which is an error unless `#+` or `#-` guards it.
    Foreign,
    Refused,
}

// Short names for the commonest marks.
pub(super) const QUOTE: Mark = Mark::Prefix(Prefix::Quote);
pub(super) const QUASIQUOTE: Mark = Mark::Prefix(Prefix::Quasiquote);
pub(super) const UNQUOTE: Mark = Mark::Prefix(Prefix::Unquote);
pub(super) const SPLICE: Mark = Mark::Prefix(Prefix::UnquoteSplicing);
pub(super) const PREFIX: Mark = Mark::Prefix(Prefix::Other);
pub(super) const TAG: Mark = Mark::Prefix(Prefix::Tag);
pub(super) const CONDITIONAL: Mark = Mark::Prefix(Prefix::Conditional);
pub(super) const VECTOR: Mark = Mark::Open(Group::Vector);
pub(super) const BYTES: Mark = Mark::Open(Group::Bytevector);
pub(super) const BOOLEAN: Mark = Mark::Whole(Kind::Boolean);
pub(super) const OTHER: Mark = Mark::Whole(Kind::Other);
pub(super) const NUMBER: Mark = Mark::Number;
pub(super) const RAW: Mark = Mark::Quoted(Strings::Escaped(&[Escape::AnySame]));
