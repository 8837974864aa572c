//! Sessions, formulas and values, as a host uses them.

use std::thread;

use dialects_dylan::{self as dylan, Engine, ErrorKind, Session, Source, Value};

#[test]
fn several_values_reach_the_host_as_a_list() {
    assert_eq!(dylan::eval("floor(7 / 2)").unwrap(), Value::List(vec![3.into(), Value::Ratio(1, 2)]));
    assert_eq!(dylan::eval("values()").unwrap(), Value::Null);
    assert_eq!(dylan::compile("floor(x)", &["x"]).unwrap().eval(&[2.5]).unwrap(), 2.0);
}

#[test]
fn values_pass_both_ways() {
    let mut session = Session::new();
    let value = Value::List(vec![true.into(), "é".into(), Value::Complex(1.0, 2.0), [Value::Ratio(1, 3)].into()]);
    session.set("Given", value.clone()).unwrap();
    assert_eq!(session.eval_text("given").unwrap(), r#"#(#t, "é", 1.0d0+2.0d0i, #(1/3))"#);
    assert_eq!(session.get("GIVEN").unwrap(), value);
    assert!(session.set("x", f64::NAN).is_err());
    assert!(session.set("size", 1).is_err());
}

#[test]
fn a_top_level_variable_is_shared_by_later_texts_and_the_host() {
    let mut session = Session::new();
    session.eval("let n :: <integer> = 1; local method get () n end").unwrap();
    session.eval("n := n + 1").unwrap();
    assert_eq!(session.call("get", &[]).unwrap(), 2.into());
    session.set("n", 5).unwrap();
    assert!(session.set("n", 0.5).is_err());
    assert!(session.eval("let n = 1 / 0").is_err());
    assert_eq!(session.eval_text("let before = n; let n = 0; list(before, n, get())").unwrap(), "#(5, 0, 5)");
    assert_eq!(session.names(), ["before", "get", "n"]);
}

#[test]
fn an_error_points_into_the_text_that_holds_the_function() {
    let mut session = Session::new();
    session.eval(Source::new("define function f (x)\n  1 / x\nend").named("first")).unwrap();
    assert_eq!(session.eval("f(0)").unwrap_err().to_string(), "first:2:3: division by zero");
    assert_eq!(session.eval("  f()").unwrap_err().to_string(), "line 1, column 3: `f` takes 1 argument, not 0");
}

#[test]
fn a_host_function_takes_any_real_and_is_a_value() {
    let engine = Engine::new().with_function("twice(x)", |x: f64| 2.0 * x);
    assert_eq!(engine.session().eval_text("map(twice, #(1, 1/4, 1.5))").unwrap(), "#(2.0d0, 0.5d0, 3.0d0)");
    assert_eq!(engine.eval("twice == twice").unwrap(), true.into());
}

#[test]
fn each_run_of_a_formula_starts_afresh_on_any_thread() {
    let text = "define variable *calls* = 0; let v = #[0]; v[0] := v[0] + x; (*calls* := *calls* + 1) + v[0]";
    let formula = dylan::compile(text, &["X"]).unwrap();
    thread::scope(|scope| {
        for x in [1.0, 2.0] {
            let formula = &formula;
            scope.spawn(move || (0..100).for_each(|_| assert_eq!(formula.eval(&[x]).unwrap(), x + 1.0)));
        }
    });
}

#[test]
fn a_formula_reports_an_unknown_name_when_it_is_compiled() {
    let error = dylan::compile("#t | radus", &["radius"]).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::UnknownName { suggestion: Some(name), .. } if name == "radius"));
}

#[test]
fn a_function_cannot_be_called_in_another_session() {
    let mut first = Session::new();
    let function = first.eval_datum("define constant $c = 1; method () $c end").unwrap().unwrap();
    let mut second = Session::new();
    second.set_datum("f", function).unwrap();
    assert!(second.eval("f()").unwrap_err().to_string().contains("another session"));
}
