//! The names of the special forms.

use crate::eval::data::heap::{Body, Primitive};
use crate::eval::data::keyword::{CourseKeyword, SchemeKeyword};

pub(super) static COURSE: &[Primitive] = &[
    course("quote", CourseKeyword::Quote),
    course("if", CourseKeyword::If),
    course("and", CourseKeyword::And),
    course("or", CourseKeyword::Or),
    course("begin", CourseKeyword::Begin),
    course("cond", CourseKeyword::Cond),
    course("lambda", CourseKeyword::Lambda),
    course("let", CourseKeyword::Let),
    course("set!", CourseKeyword::Set),
    course("define", CourseKeyword::Define),
];

const fn course(name: &'static str, keyword: CourseKeyword) -> Primitive {
    Primitive::new(name, super::ANY, Body::CourseSyntax(keyword))
}

pub(super) static SCHEME: &[Primitive] = &[
    scheme("quote", SchemeKeyword::Quote),
    scheme("quasiquote", SchemeKeyword::Quasiquote),
    scheme("unquote", SchemeKeyword::Unquote),
    scheme("unquote-splicing", SchemeKeyword::UnquoteSplicing),
    scheme("define", SchemeKeyword::Define),
    scheme("define-macro", SchemeKeyword::DefineMacro),
    scheme("set!", SchemeKeyword::Set),
    scheme("lambda", SchemeKeyword::Lambda),
    scheme("if", SchemeKeyword::If),
    scheme("cond", SchemeKeyword::Cond),
    scheme("case", SchemeKeyword::Case),
    scheme("and", SchemeKeyword::And),
    scheme("or", SchemeKeyword::Or),
    scheme("when", SchemeKeyword::When),
    scheme("unless", SchemeKeyword::Unless),
    scheme("begin", SchemeKeyword::Begin),
    scheme("let", SchemeKeyword::Let),
    scheme("let*", SchemeKeyword::LetStar),
    scheme("letrec", SchemeKeyword::Letrec),
    scheme("letrec*", SchemeKeyword::LetrecStar),
    scheme("define-syntax", SchemeKeyword::DefineSyntax),
    scheme("let-syntax", SchemeKeyword::LetSyntax),
    scheme("letrec-syntax", SchemeKeyword::LetrecSyntax),
    scheme("syntax-error", SchemeKeyword::SyntaxError),
    scheme("define-record-type", SchemeKeyword::DefineRecordType),
    scheme("define-library", SchemeKeyword::DefineLibrary),
    scheme("include", SchemeKeyword::Include),
    scheme("include-ci", SchemeKeyword::IncludeFolded),
    scheme("cond-expand", SchemeKeyword::CondExpand),
    scheme("syntax-rules", SchemeKeyword::Auxiliary),
    scheme("else", SchemeKeyword::Auxiliary),
    scheme("=>", SchemeKeyword::Auxiliary),
    scheme("...", SchemeKeyword::Auxiliary),
    scheme("_", SchemeKeyword::Auxiliary),
    scheme("do", SchemeKeyword::Do),
    scheme("import", SchemeKeyword::Import),
];

const fn scheme(name: &'static str, keyword: SchemeKeyword) -> Primitive {
    Primitive::new(name, super::ANY, Body::SchemeSyntax(keyword))
}
