//! Rules of the language that the recorded cases leave open.

use dialects_glish::{self as glish, ErrorKind};

use crate::assert_echoes;

#[test]
fn a_copy_is_not_the_same_record() {
    assert_echoes(&[
        ("r := [a=1]; q := r; b := ref r; [r == r, q == r, b == r, r != q]", "[T F T T]"),
        ("r := [a=[b=1]]; q := r; x := r.a; [r.a == r.a, r.a == q.a, x == r.a, r[1] == r['a']]", "[T F F T]"),
        ("r := [f=func() 1]; r.g := r.f; name := 'f'; [r.f == r.g, r[name] == r.f]", "[F T]"),
        ("r := [a=[b=1]]; b := ref r.a; q := [own=ref r]; [b == r.a, q.own == r, q.own.a == b]", "[T T T]"),
    ]);
}

#[test]
fn a_field_that_grows_in_place_leaves_its_copies_and_references_alone() {
    assert_echoes(&[
        ("r := [v=1:2]; q := r; r.v := [r.v, 3]; [q.v, r.v]", "[1 2 1 2 3]"),
        ("r := [v=1:2]; b := ref r.v; r.v := [r.v, 3]; [b, r.v]", "[1 2 1 2 3]"),
        ("x := 1:2; r := [v=ref x]; r.v := [r.v, 3]; [x, r.v]", "[1 2 1 2 3]"),
        ("x := 1:2; b := ref x; val b := [b, 3]; x", "[1 2 3]"),
        ("const r := [v=1:2]; r.v := [r.v, 3]; r.v", "[1 2]"),
    ]);
}

#[test]
fn a_reference_to_a_part_shares_only_that_value() {
    assert_echoes(&[
        ("r := [a=1]; b := ref r.a; r.a := 5; [b, r.a]", "[1 5]"),
        ("r := [a=1:2]; b := ref r.a; q := r; r.a[1] := 5; val b := [b, 9]; [r.a, q.a]", "[5 2 9 1 2]"),
        ("func set(ref x) { val x := 2 }; q := [=]; set(q.z); set(u); [q=q, u=u]", "[q=[z=2], u=2]"),
        ("func set(ref x) { x[2] := 7 }; v := 1:5; set(v[3:4]); v", "[1 2 3 7 5]"),
        ("func set(ref x) { val x := 2 }; set(1); 1", "1"),
        ("r := [=]; r.own := ref r; r.own.own.a := 2; r", "[own=***, a=2]"),
    ]);
}

#[test]
fn scope_is_settled_in_text_order() {
    assert_echoes(&[
        ("x := 1; func f() { x +:= 1; return x }; [f(), x]", "[2 1]"),
        ("func f() { local x := 1; { local x := x + 1; x +:= 1 }; return x }; f()", "1"),
        ("fs := [=]; for (i in 1:3) { local k := i; fs[i] := func() k }; [fs[1](), fs[3]()]", "[1 3]"),
        ("func f() { n := 1; (func() (func() { wider n +:= 10 })())(); return n }; f()", "11"),
        ("func f() { func g(n) { if (n) return 1 + g(n - 1); return 0 }; g(3) }; [f(), is_defined('g')]", "[3 0]"),
    ]);
}

#[test]
fn operands_are_read_from_left_to_right() {
    assert_echoes(&[
        ("x := 1; func f() { global x := 5; return 1 }; x + f() + x", "7"),
        ("x := 1; func f() { global x := 5; return 1 }; x +:= f(); x", "2"),
        ("func pair(a, b) [a, b]; i := 1; pair(i, i +:= 1)", "[1 2]"),
        ("x := 1:3; i := 0; x[i +:= 1] +:= 10; [x, i]", "[11 2 3 1]"),
    ]);
}

#[test]
fn a_function_returns_the_first_fail_that_it_left_unhandled() {
    assert_echoes(&[
        ("func g(m) { fail m }; func f() { a := g(1); b := g(2); g(3); is_fail(a); return 0 }; f()::message", "2"),
        ("func g(m) { fail m }; func f() { for (i in 1:1000) y := g(i); is_fail(y) }; f()::message", "1"),
        ("func f() { if ([]) return 1; return 2 }; is_fail(f())", "T"),
        ("func f() { const k := 1; k := 2; return 1 }; is_fail(f())", "T"),
    ]);
}

#[test]
fn a_refused_assignment_changes_nothing() {
    assert_echoes(&[
        ("y.a.b[0] := 1; is_defined('y')", "F"),
        ("x := 1:3; x[[2, 0]] := 0.5; paste(x, type_name(x))", "[1 2 3]  integer"),
        ("r := [a=1, const b=2]; r[\"a b\"] := [x=5, y=6]; r", "[a=1, b=2]"),
    ]);
}

#[test]
fn substitutions_cut_and_change_in_place() {
    assert_echoes(&[
        ("len('a,b,,c' ~ s/,/$$/g)", "4"),
        ("r := [s='abc']; r.s =~ s/(a)(b)/$2$1/; r", "[s=bac]"),
        ("'abab' ~ m/(ab)\\1/", "T"),
    ]);
}

#[test]
fn what_is_not_supported_parses_and_is_refused_when_reached() {
    for (text, name) in [
        ("whenever a->b do print $value", "whenever"),
        ("await a->b", "await"),
        ("link a->b to c->d", "link"),
        ("a->b(1)", "->"),
        ("(subsequence() { self->done(1) })()", "subsequence"),
        ("shell('ls')", "shell"),
        ("is_fail(client('timer'))", "client"),
    ] {
        assert_echoes(&[(&format!("func later() {{ {text} }}; 1"), "1")]);
        let error = glish::eval(format!("{text}; 1")).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Unsupported(what) if what.contains(name)), "{text}: {error}");
    }
}

#[test]
fn globals_and_attributes_can_be_listed() {
    assert_echoes(&[
        ("b := 2; a := 1; func later() unset; symbol_names(func(v) is_integer(v))", "a b"),
        ("names := symbol_names(); [any(names == 'sum'), any(names == 'pi'), any(names == 'names')]", "[T T F]"),
        ("x::a := 5; x::b := 6; x::[2]", "6"),
    ]);
}

#[test]
fn a_malformed_regex_is_a_fail_each_time_that_it_is_reached() {
    assert_echoes(&[("func f() m/(/; [is_fail(f()), is_fail(f())]", "[T T]")]);
}

#[test]
fn inverse_functions_of_complex_numbers_are_those_of_c() {
    assert_echoes(&[
        ("[asin(2+0i), acos(2+0i), atan(2i)]", "[1.5708+1.31696i 0-1.31696i 1.5708+0.549306i]"),
        ("[asin(1e10i), asin(1e-20i), atan(1e-20i), atan(3-4i)]", "[0+23.719i 0+1e-20i 0+1e-20i 1.44831-0.158997i]"),
    ]);
}
