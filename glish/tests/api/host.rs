//! What a Rust host does.

use std::thread;

use dialects_glish::{self as glish, Capture, Datum, Engine, ErrorKind, Limit, Limits, Session, Text, Value};

#[test]
fn a_vector_goes_in_and_out_without_a_copy() {
    let samples = vec![1.5, 2.5, 3.5];
    let address = samples.as_ptr();
    let mut session = Session::new();
    session.set_datum("x", samples.into()).unwrap();
    session.eval("x[2] := 0").unwrap();
    let datum = session.get_datum("x").unwrap();
    assert_eq!(datum.as_slice::<i32>(), None);
    drop(session);
    let changed: Vec<f64> = datum.into_vec().unwrap();
    assert_eq!((changed.as_ptr(), changed), (address, vec![1.5, 0.0, 3.5]));
}

#[test]
fn arrays_records_and_strings_pass_as_datums() {
    let mut session = Session::new();
    let image = Datum::from(&[1, 2, 3, 4, 5, 6][..]).with_shape(&[2, 3]).unwrap();
    session.set_datum("frame", Datum::from_iter([("image", image), ("name", "M31".into())])).unwrap();
    let result = session.eval_datum("[row=frame.image[2,], words=[frame.name, 'west']]").unwrap().unwrap();
    assert_eq!(result.field("row").unwrap().into_vec::<f64>().unwrap(), [2.0, 4.0, 6.0]);
    assert_eq!(result.field("words").unwrap().as_slice(), Some(&[Text::from("M31"), Text::from("west")][..]));
    assert!(Datum::from(vec![1, 2, 3]).with_shape(&[2, 2]).is_err());
}

#[test]
fn a_host_function_takes_scalars_and_slices() {
    let engine = Engine::new()
        .with_function("twice(x)", |x: f64| 2.0 * x)
        .with_function("greet(name)", |name: &str| format!("hello {name}"))
        .with_function("reverse(x)", |x: &[f64]| x.iter().rev().copied().collect::<Vec<_>>());
    let text = "paste(twice(T), twice(as_byte(4)), greet('you'), reverse(1:3), is_fail(twice('a')))";
    assert_eq!(engine.eval(text).unwrap(), Value::from("2 8 hello you [3 2 1]  T"));
}

#[test]
fn a_formula_starts_afresh_on_each_thread_and_row() {
    let formula = glish::compile("count +:= 1; func square(v) v * v; square(x) + count", &["x"]).unwrap();
    thread::scope(|scope| {
        for x in [2.0, 3.0] {
            let formula = &formula;
            scope.spawn(move || assert_eq!(formula.eval(&[x]).unwrap(), x * x + 1.0));
        }
    });
    let mut results = [0.0; 2];
    formula.eval_columns(&[&[1.0, 2.0]], &mut results).unwrap();
    assert_eq!(results, [2.0, 5.0]);
}

#[test]
fn functions_and_operators_are_called_by_name() {
    let mut session = Session::new();
    session.eval("func scale(x, by=10) x * by").unwrap();
    assert_eq!(session.call("scale", &[[1, 2].into()]).unwrap(), Value::from([10, 20]));
    assert_eq!(glish::library().call("%", &[7.into(), 4.into()]).unwrap(), Value::Integer(3));
    assert_eq!(glish::library().call("-", &[7.into()]).unwrap(), Value::Integer(-7));
    assert_eq!(session.call("scael", &[]).unwrap_err().hint(), Some("did you mean `scale`?"));
    assert_eq!(session.names(), ["scale"]);
}

#[test]
fn a_fail_is_an_error_at_the_place_where_it_arose() {
    let mut session = Session::new();
    session.eval(glish::Source::new("func third(x) {\n  return x[3]\n}").named("library.g")).unwrap();
    let error = session.eval("y := 1; third(1:2)").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Index(_)));
    assert_eq!(error.to_string(), "library.g:2:10: the index 3 is out of range for a length of 2");
    assert_eq!(session.get("y").unwrap(), Value::Integer(1));
}

#[test]
fn output_and_warnings_go_to_the_sink() {
    let sink = Capture::new();
    assert_eq!(Engine::new().with_sink(sink.clone()).eval("print 1:2; sum('a')").unwrap(), Value::Boolean(false));
    assert_eq!((sink.take_text().as_str(), sink.take_warnings().len()), ("[1 2] \n", 1));
}

#[test]
fn no_program_catches_a_limit_and_the_session_goes_on() {
    let mut session = Engine::new().with_limits(Limits::new().with_steps(1000).with_recursion(50)).session();
    let error = session.eval("x := 1:3; func f() { while (T) x := [x, 1] }; is_fail(f())").unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Steps(1000)));
    assert_eq!(session.eval("func g() g(); is_fail(g())").unwrap_err().kind(), &ErrorKind::Limit(Limit::Recursion(50)));
    assert_eq!(session.eval_text("x").unwrap(), "[1 2 3]");
}

#[test]
fn a_function_runs_only_in_its_own_session() {
    let function = Session::new().eval_datum("a := b := 1; func(x) x + b").unwrap().unwrap();
    let mut other = Session::new();
    other.set_datum("f", function).unwrap();
    assert!(other.eval("f(1)").unwrap_err().to_string().contains("another session"));
}

#[test]
fn exit_ends_the_text_with_a_status() {
    let mut session = Session::new();
    assert_eq!(session.eval("func f() eval('exit'); f(); 1").unwrap(), Value::Null);
    assert_eq!(session.exit_status(), Some(0));
    assert!(session.eval("exit 3").is_err());
    assert_eq!(session.exit_status(), Some(3));
}

#[test]
fn a_seed_repeats_the_random_numbers() {
    let draw = |seed| Engine::new().with_seed(seed).eval("random(4)").unwrap();
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn a_datum_displays_as_its_echo() {
    let display = |text| Session::new().eval_datum(text).unwrap().unwrap().to_string();
    assert_eq!(display("[1, 2.5]"), "[1 2.5]");
    assert_eq!(display("r := [=]; for (i in 1:1000) r := [a=r]; r"), "<record>");
}
