//! What the judge finds, as types. [`super::wording`] puts them into words.
#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "the page groups no failures"))]

/// The kind of the first difference between two outputs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Difference {
    /// The output was right, and then the program crashed or hung.
    AfterRightOutput,
    BeforeEndOfOutput,
    WhiteSpace,
    /// The right error, named by its title, with something wrong inside it.
    InError(String, ErrorPart),
    OtherError {
        expected: String,
        actual: String,
    },
    MissingError(String),
    NeedlessError(String),
    Value(Values),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ErrorPart {
    Line,
    Column,
    Token,
    Subject(Values),
    Wording,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Values {
    pub expected: ValueKind,
    pub actual: ValueKind,
}

/// What a piece of output is, going by its first word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ValueKind {
    Nothing,
    List,
    Procedure,
    Greeting,
    Announcement,
    String,
    Integer,
    Float,
    Nil,
    True,
    Symbol,
}

/// A fault in the text around the replies, which therefore shows in every run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Habit {
    EchoesTestNumber,
    Greeting,
    LineBeforeReply,
    ExtraLineEnd,
    Prompt,
    /// Text that changes from one reply to the next, such as debugging output.
    Chatter,
    Farewell,
}

/// An entry in the list of bugs.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Finding {
    Habits(Vec<Habit>),
    Difference(Difference),
}
