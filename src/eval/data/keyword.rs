//! The special forms of each dialect. A name is bound to one as it is to a primitive.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum CourseKeyword {
    Quote,
    If,
    And,
    Or,
    Begin,
    Cond,
    Lambda,
    Let,
    Set,
    Define,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::eval) enum SchemeKeyword {
    Quote,
    Quasiquote,
    Unquote,
    UnquoteSplicing,
    Define,
    DefineMacro,
    Set,
    Lambda,
    If,
    Cond,
    Case,
    And,
    Or,
    When,
    Unless,
    Begin,
    Let,
    LetStar,
    Letrec,
    Do,
    Import,
}
