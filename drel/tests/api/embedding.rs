//! What a host does with the crate.

use std::thread;

use dialects_core::AnyDialect;
use dialects_drel::{self as drel, Datum, Drel, Engine, ErrorKind, Limit, Limits, Session, Value};

#[test]
fn every_example_prints_its_result() {
    for function in Drel.functions() {
        assert!(!function.examples().is_empty() && !function.summary().is_empty(), "{}", function.name());
        for example in function.examples() {
            assert_eq!(Drel.run_example(example).unwrap(), example.result, "{}", example.source);
        }
    }
}

#[test]
fn functions_and_operators_are_called_by_name() {
    assert_eq!(drel::library().call("MOD", &[(-7).into(), 3.into()]).unwrap(), Value::Integer(2));
    assert_eq!(drel::library().call("*", &[[1, 2].into(), [3, 4].into()]).unwrap(), Value::Integer(11));
    assert_eq!(drel::library().call("-", &[Value::Missing]).unwrap(), Value::Missing);
}

#[test]
fn a_hosts_function_keeps_the_rule_for_arguments() {
    let mut session = Engine::new().with_function("twice(x)", |x: f64| 2.0 * x).session();
    assert_eq!(
        session.eval_text("[Twice(2), twice(?), twice('a'), twice(1.0e308)]").unwrap(),
        "[4.0, missing, NULL, NULL]"
    );
}

#[test]
fn variables_and_functions_last_through_a_session_and_its_errors() {
    let mut session = Session::new();
    session.set("Width", 3).unwrap();
    session.eval("Function Area(w :[Single, Real]) { Area = w * Height(w) }").unwrap();
    assert!(session.eval("kept = 1; Area(width)").is_err());
    session.eval("Function Height(w :[Single, Real]) { Height = w + 1 }").unwrap();
    assert_eq!(session.call("area", &[session.get("_WIDTH").unwrap()]).unwrap(), Value::Integer(12));
    assert_eq!(session.names(), ["width", "kept", "Area", "Height"]);
    assert!(session.set("Pi", 3).is_err() && session.set("a b", 3).is_err());
}

#[test]
fn an_error_in_an_earlier_text_points_into_that_text() {
    let mut session = Session::new();
    session.eval("Function F(x :[Single, Real]) {\n  F = x[9] }").unwrap();
    assert_eq!(
        session.eval("F([1])").unwrap_err().to_string(),
        "line 2, column 7: the subscript 9 is out of range for a length of 1"
    );
}

#[test]
fn a_formula_runs_on_two_threads() {
    let formula = drel::compile("s = 0  Do i = 1, 3  s += x ** i\ns", &["x"]).unwrap();
    let results = thread::scope(|scope| {
        let formula = &formula;
        [2.0, 3.0].map(|x| scope.spawn(move || formula.eval(&[x]).unwrap())).map(|thread| thread.join().unwrap())
    });
    assert_eq!(results, [14.0, 39.0]);
}

#[test]
fn compiling_finds_what_could_never_run() {
    for text in ["x + y", "Sqr(x)", "Sqrt(x, x)", "Function F(a :[Single, Real]) { F = x }"] {
        assert!(drel::compile(text, &["x"]).is_err(), "{text}");
    }
}

#[test]
fn values_cross_to_the_host_and_back() {
    let value =
        Value::table([("big", Value::BigInteger("1".repeat(30))), ("list", vec![Value::Missing, Value::Null].into())]);
    assert_eq!(Value::try_from(Datum::try_from(value.clone()).unwrap()).unwrap(), value);
    assert!(Datum::try_from(Value::Bytes(vec![0xff])).is_err());
}

#[test]
fn a_refused_change_leaves_the_variable_as_it_was() {
    let mut session = Engine::new().with_limits(Limits::new().with_nesting(4)).session();
    let error = session.eval("a = [[[1]]]; a[0, 0, 0] = a").unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Nesting(4)));
    assert_eq!(session.eval_text("a").unwrap(), "[[[1]]]");
}

#[test]
fn a_long_body_counts_as_more_steps_than_a_short_one() {
    let engine = Engine::new().with_limits(Limits::new().with_steps(1000));
    for [start, end] in [["Do i = 1, 300 x = 1", ""], ["Function F() { F = 1", "} Do i = 1, 300 F()"]] {
        assert!(engine.eval(format!("{start}{end}")).is_ok());
        let error = engine.eval(format!("{start}{}{end}", " + 1".repeat(1000))).unwrap_err();
        assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Steps(1000)));
    }
}

#[test]
fn a_result_counts_as_steps_even_if_its_parts_are_shared() {
    let engine = Engine::new().with_limits(Limits::new().with_steps(1000));
    assert!(engine.eval("l = [1] Do i = 1, 20 l = [l, l]\nLen(l)").is_ok());
    assert!(engine.eval("l = [1] Do i = 1, 20 l = [l, l]\nl").is_err());
}

#[test]
fn a_text_whose_code_would_pass_the_memory_limit_is_refused() {
    let error = Engine::new().with_limits(Limits::new().with_memory(1 << 20)).eval("1 ".repeat(10_000)).unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Memory(1 << 20)));
}
