//! Sessions, errors, and rules that no recorded case covers.

use dialects_calcpad::{Engine, ErrorKind, Limit, Limits, Session, Value};

use crate::{refused, shown};

#[test]
fn a_comma_between_arguments_gets_a_hint() {
    for text in ["max(1, 2)", "a = 1\nb = 2\nmax(a,b)", "max(a, b)", "atan2(a,b)", "f(x,y) = x\nf(1; 2)", "max(1m,2m)"]
    {
        assert!(refused(text).hint().is_some_and(|hint| hint.contains("`;`")), "{text}");
    }
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    for (text, name) in [
        ("v = [1; 2]", "vectors"),
        ("det(1)", "matrices"),
        ("Vector_hp(3)", "vectors"),
        ("n_rows(3)", "matrices"),
        ("timer(0)", "timer"),
        ("#def a$ = 1", "macros"),
        ("a$ + 1", "macros"),
        ("#if 0\n#include other.cpd\n#end if", "#include"),
    ] {
        assert!(matches!(refused(text).kind(), ErrorKind::Unsupported(what) if what.contains(name)), "{text}");
    }
}

#[test]
fn a_percent_sign_used_for_the_remainder_gets_a_hint() {
    assert!(refused("n = 5\nn%2").hint().is_some_and(|hint| hint.contains("`%%`")));
}

#[test]
fn a_power_of_a_unit_without_its_sign_gets_a_hint() {
    for text in ["5kN/m²", "5N/mm2", "1ha|cm²"] {
        assert!(refused(text).hint().is_some_and(|hint| hint.contains("m^2`")), "{text}");
    }
}

#[test]
fn a_name_may_hold_a_currency_sign() {
    assert_eq!(shown("price_€ = 4\n2*price_€"), "8");
}

#[test]
fn a_long_body_counts_as_many_steps() {
    let (body, engine) =
        ("k".to_owned() + &" + k".repeat(2000), Engine::new().with_limits(Limits::new().with_steps(5000)));
    for text in [
        format!("#for k = 1 : 1000\n{body}\n#loop"),
        format!("$Sum{{{body} @ k = 1 : 1000}}"),
        format!("$Sum{{{body} + 0i @ k = 1 : 1000}}"),
        format!("f(k) = {body}\n#for j = 1 : 1000\nf(j)\n#loop"),
        format!("f(k) = {body}\n#repeat 1000\n$Repeat{{f(j) @ j = 1 : 0}}\n#loop"),
    ] {
        assert_eq!(engine.session().eval(text).unwrap_err().kind(), &ErrorKind::Limit(Limit::Steps(5000)));
    }
}

#[test]
fn a_mismatch_names_both_units() {
    assert_eq!(refused("1\n2kN/m + 3s").to_string(), "line 2, column 1: inconsistent units: `kN/m` and `s`");
}

#[test]
fn only_an_open_block_or_a_continued_line_is_incomplete() {
    let mut session = Session::new();
    for text in ["a = 1\n#if a", "a = 1\nmax(a;", "a = 1 _"] {
        assert!(matches!(session.eval(text).unwrap_err().kind(), ErrorKind::Incomplete(_)), "{text}");
    }
    assert!(session.names().is_empty());
    assert!(matches!(refused("1 +").kind(), ErrorKind::Syntax(_)));
}

#[test]
fn a_break_outside_loops_ends_the_worksheet_inside_an_open_condition() {
    assert_eq!(shown("7\n#if 1\n#break\nnonsense +"), "7");
}

#[test]
fn an_error_in_a_function_points_into_the_text_that_defined_it() {
    let mut session = Session::new();
    session.eval("\n\nf(n) = 1 + n!").unwrap();
    for text in ["f(0.5)", "$Sum{f(k/2) @ k = 1 : 100}"] {
        assert_eq!(session.eval(text).unwrap_err().location().map(|place| (place.line, place.column)), Some((3, 12)));
    }
}

#[test]
fn a_session_shares_variables_and_functions_with_its_host() {
    let mut session = Engine::new().with_function("twice(x)", |x: f64| 2.0 * x).session();
    session.set("F", Value::Quantity(Box::new(3.into()), "kN".into())).unwrap();
    session.eval("M(l) = F*l*1m\nz = 2i").unwrap();
    assert_eq!(session.eval_text("$Sum{M(twice(k)) @ k = 1 : 2}").unwrap(), "18 kNm");
    assert_eq!(session.call("M", &[2.into()]).unwrap(), Value::Quantity(Box::new(6.0.into()), "kNm".into()));
    assert_eq!(session.eval("z*z").unwrap(), Value::Real(-4.0));
    assert_eq!(session.call("+", &[1.into(), 2.into()]).unwrap(), Value::Real(3.0));
    assert_eq!(session.call("-", &[2.into()]).unwrap(), Value::Real(-2.0));
    assert!(session.set("π", 3).is_err() && session.set("two words", 3).is_err());
}

#[test]
fn a_costly_call_is_not_repeated_until_something_changes() {
    let mut text = "c = 1\nf0(x) = c*x\n".to_owned();
    text.extend((1..=60).map(|level| format!("f{level}(x) = (f{0}(x) + f{0}(x))/2\n", level - 1)));
    let mut session = Engine::new().with_limits(Limits::new().with_steps(100_000)).session();
    assert_eq!(session.eval_text(text + "f60(3)").unwrap(), "3");
    assert_eq!(session.eval_text("c = 2\nf60(3)").unwrap(), "6");
    assert_eq!(session.eval_text("g(n) = $Sum{k*n @ k = 1 : 1000}\n$Sum{g(k⦼2) @ k = 1 : 1000}").unwrap(), "250250000");
}

#[test]
fn a_call_with_an_effect_is_always_repeated() {
    assert_eq!(shown("n = 0\nf(x) = $Repeat{n ← n + x @ k = 1 : 2}\nf(1) + f(1) + $Sum{f(1) @ j = 1 : 2}"), "20");
    assert_eq!(shown("f(x) = $Sum{random(x) @ k = 1 : 2}\nf(1) ≡ f(1)"), "0");
}

#[test]
fn a_local_keeps_its_value_from_one_run_of_its_block_to_the_next() {
    assert_eq!(shown("f(x) = $Block{n = n + x}\nf(1)\n$Sum{f(1) @ k = 1 : 2}\nf(1)"), "4");
}

#[test]
fn a_long_chain_of_calls_needs_no_large_stack() {
    let mut text = "f0(x) = x\n".to_owned();
    text.extend((1..=9000).map(|level| format!("f{level}(x) = f{}(x) + 1\n", level - 1)));
    assert_eq!(shown(&(text + "$Sum{f9000(k) @ k = 0 : 0}")), "9000");
}

#[test]
fn defining_a_function_again_searches_only_what_it_newly_calls() {
    let chain: String = (1..1000).map(|n| format!("f{n}(x) = f{}(x)\n", n - 1)).collect();
    let again = "g(x) = f999(x)\n".repeat(1000);
    let mut session = Engine::new().with_limits(Limits::new().with_steps(10_000)).session();
    assert_eq!(session.eval_text(format!("f0(x) = x\n{chain}g(x) = 0\nh(x) = g(x)\n{again}h(7)")).unwrap(), "7");
    assert!(matches!(session.eval("g(x) = f999(x) + h(x)").unwrap_err().kind(), ErrorKind::Definition(_)));
}
