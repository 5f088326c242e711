//! The reader as a Rust programmer uses it.

use std::error::Error as _;
use std::io::{self, Read};

use ourscheme::{
    Datum, Error, ErrorKind, Interpreter, Kind, Language, Position, Reader, TokenKind, Tokens,
    Tree, parse,
};

#[test]
fn parse_wants_exactly_one_expression() {
    let kind = |text| parse(text).unwrap_err().kind();
    assert_eq!(kind(" ; only a comment"), ErrorKind::NoMoreInput);
    assert_eq!(kind("(a) b"), ErrorKind::ExpectedEnd);
    assert_eq!(kind("(a))"), ErrorKind::ExpectedEnd);
    assert_eq!(kind("(a (b)"), ErrorKind::UnclosedList);
    assert_eq!(parse("(a\n (b (c)").unwrap_err().position(), Position { line: 2, column: 2 });
}

#[test]
fn every_node_knows_its_text() {
    let text = "; 註\r\n(功 'a . (\"s\" . -1.5))";
    let tree = parse(text).unwrap();
    let items = tree.root().items().chain(tree.root().tail());
    let found: Vec<_> =
        items.map(|item| (&text[item.span().range()], item.start().to_string())).collect();
    let expected = [("功", "2:2"), ("'a", "2:4"), ("\"s\"", "2:10"), ("-1.5", "2:16")];
    assert_eq!(found, expected.map(|(text, place)| (text, place.to_string())));
}

#[test]
fn positions_stay_absolute_far_into_a_stream() {
    let text = "(功 x)\r\n".repeat(50_000);
    for (line, tree) in (1..).zip(Reader::new(text.as_bytes())) {
        let tree = tree.unwrap();
        let x = tree.root().items().last().unwrap();
        assert_eq!((x.start(), &text[x.span().range()]), (Position { line, column: 4 }, "x"));
    }
}

#[test]
fn car_and_cdr_walk_the_pairs() {
    let tree = parse("((a) b . (c . d))").unwrap();
    let cdrs = std::iter::successors(Some(tree.root()), |pair| pair.cdr());
    let cdrs: Vec<_> = cdrs.map(|rest| rest.to_tree().to_string()).collect();
    assert_eq!(cdrs, ["((a) b c . d)", "(b c . d)", "(c . d)", "d"]);
    assert_eq!(tree.root().car().and_then(Datum::cdr).map(Datum::kind), Some(Kind::Nil));
    assert!(parse("()").unwrap().root().car().is_none());
}

#[test]
fn atoms_give_their_values() {
    let tree = parse(r#"(7 -007 99999999999999999999 .5 "a" "\"" t nil)"#).unwrap();
    let [plain, padded, big, half, a, quote, yes, no] = tree.root().items().collect::<Vec<_>>()[..]
    else {
        panic!("{tree}")
    };
    assert_eq!([plain, padded, big, half].map(Datum::as_i64), [Some(7), Some(-7), None, None]);
    assert_eq!([big, half, a].map(Datum::as_f64), [Some(1e20), Some(0.5), None]);
    assert_eq!([a, quote].map(|string| string.as_string().unwrap()), ["a", "\""]);
    assert_eq!([yes, no, a].map(Datum::as_bool), [Some(true), Some(false), None]);
}

#[test]
fn trees_are_equal_by_value() {
    assert_eq!(
        parse("('a 1 1.50 t \"\\q\" . ())").unwrap(),
        parse("((quote a) +1 1.5 #t \"\\\\q\")").unwrap()
    );
    for (a, b) in [("1", "1.0"), ("a", "\"a\""), ("(a b)", "(a . b)"), ("((a) b)", "((a b))")] {
        assert_ne!(parse(a).unwrap(), parse(b).unwrap());
    }
}

#[test]
fn results_can_go_to_other_threads() {
    fn sent<T: Send + Sync + 'static>(value: T) -> T {
        std::thread::spawn(|| value).join().unwrap()
    }
    let results: Vec<Result<Tree, Error>> = sent(sent(Reader::new(&b"a )"[..])).collect());
    assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn an_interpreter_can_be_shared_between_threads() {
    fn shared<T: Send + Sync + std::panic::RefUnwindSafe>(value: T) -> T {
        value
    }
    let mut output = Vec::new();
    let input = &b"1\n(+ 1 2)"[..];
    shared(Interpreter::new(Language::Project4, input, &mut output)).dialog().unwrap();
    assert!(output.windows(3).any(|reply| reply == b"> 3"));
}

#[test]
fn peeking_takes_nothing() {
    let mut tokens = Tokens::new("\"open\n'".as_bytes());
    assert_eq!(tokens.peek().unwrap().unwrap_err().kind(), ErrorKind::NoClosingQuote);
    assert!(tokens.read().unwrap().is_err());
    assert_eq!(tokens.peek().unwrap().unwrap().text(), "'");
    assert_eq!(tokens.next().unwrap().unwrap().0, TokenKind::Quote);
    assert!(tokens.peek().is_none());
}

#[test]
fn a_failed_read_is_the_last_result() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let results: Vec<_> = Reader::new(b"a\n(b".chain(Broken)).collect();
    let [Ok(_), Err(error)] = &results[..] else { panic!("{results:?}") };
    assert_eq!(
        (error.kind(), error.source().unwrap().to_string()),
        (ErrorKind::Io, "unplugged".into())
    );
}

#[test]
fn a_built_tree_equals_the_one_that_is_read() {
    use ourscheme::{Dialect, Options, Tree};
    let odd = Tree::symbol("a |b\n");
    let quoted = ourscheme::parse("'(1.50 . x)").unwrap();
    let tree =
        Tree::dotted([odd, "\"\r".into(), f64::INFINITY.into(), '('.into(), quoted], vec![true]);
    assert_eq!(tree.to_string(), r#"(|a \|b\n| "\"\r" +inf.0 #\( (quote (1.5 . x)) #t)"#);
    for dialect in [Dialect::Scheme, Dialect::Guile] {
        assert_eq!(Options::new().dialect(dialect).parse(&tree.to_string()).unwrap(), tree);
    }
    assert_eq!(Tree::from_iter([0; 0]), ourscheme::parse("nil").unwrap());
}

#[test]
fn our_parsers_stop_where_anothers_go_on() {
    use nom::Parser;
    use ourscheme::parsers::{Span, datum, token};
    type Error<'a> = nom::error::Error<Span<'a>>;
    let guile = ourscheme::Options::new().dialect(ourscheme::Dialect::Guile);
    let (rest, trees) =
        nom::multi::many0(datum::<Error<'_>>(guile)).parse(Span::new("a #;b '(c) ] d")).unwrap();
    assert_eq!((trees.len(), *rest), (2, " ] d"));
    let (rest, tokens) = nom::multi::many0(token::<Error<'_>>(ourscheme::Dialect::Guile))
        .parse(Span::new("( #|x|#\n1.5 "))
        .unwrap();
    assert_eq!(
        (tokens[1].0, tokens[1].1.location_line(), *rest),
        (ourscheme::TokenKind::Float, 2, " ")
    );
    // A word may end with a line end that it quotes.
    let emacs = ourscheme::Options::new().dialect(ourscheme::Dialect::EmacsLisp);
    assert_eq!(*datum::<Error<'_>>(emacs).parse(Span::new("a\\\n b")).unwrap().0, " b");
    assert!(matches!(
        token::<Error<'_>>(ourscheme::Dialect::OurScheme).parse(Span::new("\"a")),
        Err(nom::Err::Failure(_))
    ));
}
