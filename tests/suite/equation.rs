//! `equation`.

use crate::support::run;

#[test]
fn equations_hold_or_not() {
    let cases = [
        ("1 + 2 * 3 = 7", true),
        ("(1 + 2) * 3 = 7", false),
        ("8 - 3 - 2 = 3", true),
        ("8/4/2=1", true),
        ("0-5 = 0-5", true),
        ("2 * -3 = -(+6.)", true),
        ("0 = 0", true),
        ("0 = .0001", false),
        ("100 = 99.1", true),
        ("-100 = -98.9", false),
        ("2 * pi * r_1 = 12.57", true),
    ];
    let input = cases.map(|(equation, _)| equation).join("\n \n");
    let expected = cases.map(|(_, holds)| format!("{holds}\n")).concat();
    assert_eq!(run("equation --let pi=3.14159 --let r_1=2", input).clean(), expected);
    assert_eq!(run("equation --tolerance 0", "100 = 99.99\n2 = 2").clean(), "false\ntrue\n");
}

#[test]
fn each_error_is_located_and_the_next_line_is_read() {
    let overflow = format!("{0} * {0} = 1", "9".repeat(200));
    let cases = [
        ("1 + = 2", "5: error: expected a number, a name or `(`, found `=`"),
        ("1 + 2", "6: error: expected an operator or `=`, found the end of the line"),
        ("1 = 1 = 1", "7: error: expected an operator or the end of the line, found `=`"),
        ("x / 0 = (1", "11: error: expected an operator or `)`, found the end of the line"),
        ("1 = 2 * x", "9: error: unknown name `x`"),
        ("1 / (2 - 2) = 1", "3: error: division by zero"),
        (&overflow, "202: error: overflow: the value is too large for a double"),
        ("(((1))) = 1", "3: error: nesting too deep: more than 2 levels"),
    ];
    for (line, message) in cases {
        let ran = run("equation --max-depth 2 --message-format short", format!("{line}\n1 = 1"));
        assert_eq!(
            (ran.status, ran.out.as_str(), ran.err),
            (1, "true\n", format!("<stdin>:1:{message}\n"))
        );
    }
}

#[test]
fn deep_nesting_needs_no_stack() {
    let line = format!("{}1{} = 1", "(-".repeat(100_000), ")".repeat(100_000));
    assert_eq!(run("equation --max-depth 100000", line).clean(), "true\n");
}

#[test]
fn bad_flags_are_usage_errors() {
    for flag in ["--let x", "--let 1x=2", "--let x=nan", "--tolerance -1"] {
        assert_eq!(run(&format!("equation {flag}"), "1 = 1").status, 2, "{flag}");
    }
}

#[test]
fn binary_rounding_decides_no_edge() {
    let input =
        "1 = 0.99\n2 = 1.98\n-7e-30 = -6.93e-30\n1/3 = .33\n1 = 0.989\n1 = 0.98999999999999999999";
    assert_eq!(run("equation", input).clean(), "true\n".repeat(4) + &"false\n".repeat(2));
    assert_eq!(run("equation --tolerance 0.3 --let x=0.7", "1 = x").clean(), "true\n");
    assert_eq!(run("equation --tolerance 0", "0.1 + 0.2 = 0.3").clean(), "true\n");
    assert!(run("equation", "1 / (0.1 + 0.2 - 0.3) = 1").err.contains("division by zero"));
}
