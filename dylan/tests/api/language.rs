//! Rules of the language that the recorded cases leave out.

use dialects_dylan::{Engine, ErrorKind, Follow, Session};

use crate::{failure, printed};

#[test]
fn macros_modules_and_libraries_are_refused_by_name() {
    for (text, name) in [
        ("define macro m { m(?x:expression) } => { ?x } end", "macro"),
        ("define module m use dylan; end", "module"),
        ("1; define library l use io; end", "library"),
        ("let handler <error> = f; 1", "let handler"),
        ("define class <a> (<object>) virtual slot x; end", "virtual"),
    ] {
        assert!(matches!(failure(text).kind(), ErrorKind::Unsupported(what) if what.contains(name)), "{text}");
    }
}

#[test]
fn text_that_ends_early_is_incomplete() {
    for text in ["1 +", "f(1,", "if (x) 1", "define class <a> (<object>)", "/* open", "case 1 =>", "method (#key"] {
        assert!(matches!(failure(text).kind(), ErrorKind::Incomplete(_)), "{text}");
    }
}

#[test]
fn an_unknown_name_gets_advice() {
    assert_eq!(failure("begin let total = 1; totl end").hint(), Some("did you mean `total`?"));
    assert_eq!(failure("define function f (total) totl end; f(1)").hint(), Some("did you mean `total`?"));
    assert_eq!(failure("let n = 1; n+1").hint(), Some("an operator needs a space on each side"));
}

#[test]
fn every_statement_nests_200_deep_on_a_small_stack() {
    for (open, close) in [
        ("#t & 1 = 1 + 1 * abs(", ") | 1 & 1"),
        ("#[1, 1][", "]"),
        ("begin let x = 1; x := ", " end"),
        ("if (#t) ", " end"),
        ("select (1) 1 => ", " end"),
        ("for (i from 1 to 0) finally ", " end"),
        ("block (k) k(", ") cleanup 0 end"),
        ("local method f () ", " end; f()"),
    ] {
        let text = format!("{}1{}", open.repeat(200), close.repeat(200));
        let thread = std::thread::Builder::new().stack_size(1 << 20).spawn(move || printed(&text)).unwrap();
        assert_eq!(thread.join().unwrap(), "1", "{open}");
    }
}

#[test]
fn a_repeated_make_keeps_every_check() {
    let maker = "define class <a> (<object>) slot x :: <integer>, init-keyword: x:; slot y, init-value: 2; end;
        define function new (x) make(<a>, x: x) end; for (i from 1 to 9) new(i) end;";
    assert_eq!(printed(&format!("{maker} new(1).x + new(3).y")), "3");
    assert!(matches!(failure(&format!("{maker} new(1.5)")).kind(), ErrorKind::Type(_)));
    assert_eq!(printed(&format!("{maker} define method initialize (a :: <a>, #key x) a.y := x end; new(7).y")), "7");
}

#[test]
fn a_type_is_checked_at_every_assignment() {
    for text in [
        "let x :: <integer> = 1; x := 1.0",
        "begin let x :: <integer> = 1; method () x := #f end() end",
        "method (x :: <integer>) x := 1/2 end(1)",
        "define variable *x* :: <integer> = 1; *x* := 1.0",
        "for (i :: <integer> from 0 to 2 by 1/2) end",
    ] {
        assert!(matches!(failure(text).kind(), ErrorKind::Type(_)), "{text}");
    }
}

#[test]
fn each_round_of_a_loop_has_its_own_variables() {
    let text = "let fs = #();
        for (i from 1 to 2) let n = i; fs := pair(method () n := n + 10 end, fs) end;
        concatenate(map(method (f) f() end, fs), map(method (f) f() end, fs))";
    assert_eq!(printed(text), "#(12, 11, 22, 21)");
    assert_eq!(printed("let x = 0; for (x in #(1, 2), sum = 0 then sum + x) finally list(x, sum) end"), "#(0, 3)");
}

#[test]
fn handlers_tell_the_classes_of_errors_apart() {
    let class = |text| printed(&format!("block () {text} exception (e :: <error>) object-class(e) end"));
    assert_eq!(class("let x :: <string> = 1"), "{class <type-error>}");
    assert_eq!(class("1 + \"a\""), "{class <error>}");
    assert_eq!(class("error(\"no\")"), "{class <simple-error>}");
    assert_eq!(class("1.0e38 * 10"), "{class <arithmetic-overflow-error>}");
    assert_eq!(class("1.0e-37 / 100"), "{class <arithmetic-error>}");
    assert_eq!(class("block () 1 / 0 exception (e :: <error>) error(e) end"), "{class <division-by-zero-error>}");
}

#[test]
fn the_parts_of_a_block_run_in_order() {
    let run = |body| {
        printed(&format!(
            "let l = #(); block (k) {body} afterwards l := pair(1, l) cleanup l := pair(2, l)
             exception (<error>) l := pair(3, l) end; reverse(l)"
        ))
    };
    assert_eq!([run("0"), run("k()"), run("1 / 0")], ["#(1, 2)", "#(2)", "#(2, 3)"]);
    assert!(failure("block (k) k end(1)").to_string().contains("ended"));
}

#[test]
fn a_call_sees_a_method_that_was_added_since_it_last_ran() {
    let text = "define class <a> (<object>) slot x = 1; end; define class <b> (<a>) end;
        define function get (object) object.x end;
        let b = make(<b>); let before = get(b) + get(b);
        define method x (b :: <b>) 10 * next-method() end;
        values(before, get(b), get(make(<a>)))";
    assert_eq!(printed(text), "2, 10, 1");
}

#[test]
fn a_keyword_must_be_known_to_some_applicable_method() {
    let methods = "define method f (x :: <real>, #key a = 0) a end;
        define method f (x :: <integer>, #key b = 0) b + next-method() end;";
    assert_eq!(printed(&format!("{methods} f(1, a: 1, b: 2)")), "3");
    assert!(matches!(failure(&format!("{methods} f(1.5, b: 2)")).kind(), ErrorKind::Arguments(_)));
}

#[test]
fn a_slot_type_may_name_its_own_class_or_a_later_one() {
    let classes = "define class <a> (<object>) slot a :: false-or(<a>) = #f; slot b :: false-or(<b>) = #f; end;
        define class <b> (<object>) end; let it = make(<a>);";
    assert_eq!(printed(&format!("{classes} it.a := it; it.b := make(<b>)")), "{instance of <b>}");
    assert!(matches!(failure(&format!("{classes} it.a := make(<b>)")).kind(), ErrorKind::Type(_)));
}

#[test]
fn sequences_compare_their_elements_through_the_generic_function() {
    let text = r#"define method \= (a :: <symbol>, b :: <string>) #t end; #(1, #[a:]) = #[1.0, #("any")]"#;
    assert_eq!(printed(text), "#t");
    assert_eq!(printed("values(#(1 . 2) = pair(1, 2), #(1 . #[2]) = #(1, 2), \"ab\" = #('a', 'b'))"), "#t, #f, #t");
}

#[test]
fn a_huge_range_is_lazy() {
    let text = "let r = range(to: 10 ^ 18, by: 2); values(size(r), r[10 ^ 17], last(r), any?(positive?, r), r = r)";
    assert_eq!(printed(text), "500000000000000001, 200000000000000000, 1000000000000000000, #t, #t");
    assert_eq!(printed("map(list, #(a:, b:), range())"), "#(#(#\"a\", 0), #(#\"b\", 1))");
}

#[test]
fn huge_exponents_answer_at_once() {
    let text = "let n = $maximum-integer; values(-1 ^ n, -1.0 ^ n, make-rectangular(0, 1) ^ n)";
    assert_eq!(printed(text), "-1, -1.0, 0-1i");
    assert!(matches!(failure("make-rectangular(3/5, 4/5) ^ $maximum-integer").kind(), ErrorKind::Overflow(_)));
}

#[test]
fn a_power_overflows_only_if_its_result_does() {
    assert_eq!(printed("(-1/2) ^ -63"), i64::MIN.to_string());
    assert_eq!(printed("make-rectangular(1, 1) ^ 126"), "0-9223372036854775808i");
}

#[test]
fn a_datum_displays_as_it_prints() {
    let display = |text: &str| Session::new().eval_datum(text).unwrap().unwrap().to_string();
    assert_eq!(display("list(1/2, \"a\")"), "#(1/2, \"a\")");
    assert_eq!(display("let v = vector(0); v[0] := v"), "{instance of <vector>}");
}

#[test]
fn the_original_has_62_bit_integers_on_every_path() {
    let engine = Engine::new().with_follow(Follow::Original);
    for text in [
        "$maximum-integer + 1",
        "-$minimum-integer",
        "ash(1, 61)",
        "gcd($minimum-integer, 0)",
        "#x2000000000000000",
        "string-to-integer(\"2305843009213693952\")",
        "for (i from $maximum-integer) end",
        "range(from: $maximum-integer)[1]",
    ] {
        assert!(matches!(engine.eval(text).unwrap_err().kind(), ErrorKind::Overflow(_)), "{text}");
    }
}
