//! A host's classes and methods.

use std::fmt;

use dialects_dylan::{Datum, Engine, ErrorKind, Host, HostClass, Number, Settings, Value};

#[derive(Clone, Debug, PartialEq)]
struct Metres(f64);

impl HostClass for Metres {
    const NAME: &str = "<metres>";
    const IS_NUMBER: bool = true;
}

impl fmt::Display for Metres {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} m", self.0)
    }
}

fn engine() -> dialects_dylan::Result<Engine> {
    let both = ["<metres>", "<metres>"];
    let settings = Settings::new()
        .with_class::<Metres>()?
        .with_method("m", &["<real>"], |length: f64| Host(Metres(length)))?
        .with_method("+", &both, |Host(a): Host<Metres>, Host(b): Host<Metres>| Host(Metres(a.0 + b.0)))?
        .with_method("\\<", &both, |Host(a): Host<Metres>, Host(b): Host<Metres>| a.0 < b.0)?;
    Ok(Engine::new().with_settings(settings))
}

#[test]
fn text_uses_the_methods_of_the_host() {
    let mut session = engine().unwrap().session();
    let text = "values(m(1) + m(1/2), sort(map(m, #[3, 1])), m(2) >= m(3), instance?(m(1), <number>), 2 + 2)";
    assert_eq!(session.eval_text(text).unwrap(), "1.5 m, #[1 m, 3 m], #f, #t, 4");
    assert_eq!(session.eval("m(1)").unwrap(), Value::Opaque("1 m".into()));
    assert!(session.eval("m(1) - m(1)").unwrap_err().to_string().contains("no method for `(<metres>, <metres>)`"));
    assert!(session.eval("make(<metres>)").is_err());
}

#[test]
fn a_formula_has_them_on_any_thread() {
    let formula = engine().unwrap().compile("x + m(1)", &["x"]).unwrap();
    let sum =
        std::thread::spawn(move || formula.call_datum(vec![Host(Metres(2.0)).into()]).unwrap().as_host().cloned());
    assert_eq!(sum.join().unwrap(), Some(Metres(3.0)));
}

#[test]
fn the_host_meets_the_same_refusals_as_a_program() {
    for (function, classes) in [
        ("+", &["<integer>", "<integer>"][..]),
        ("<", &["<object>", "<number>"]),
        ("zero?", &["<float>"]),
        ("floor", &["<string>"]),
        ("+", &["<string>"]),
    ] {
        let error = Settings::new().with_method(function, classes, |_: Datum| 0).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Definition(_)), "{function}: {error}");
    }
    let unknown = Settings::new().with_method("abs", &["<metres>"], |_: Datum| 0).unwrap_err();
    assert!(matches!(unknown.kind(), ErrorKind::UnknownName { .. }));
    assert!(Settings::new().with_class::<Metres>().unwrap().with_class::<Metres>().is_err());
}

#[test]
fn methods_of_host_and_program_share_one_generic_function() {
    let mut session = engine().unwrap().session();
    session.eval("define generic kind (x); define method kind (x :: <integer>) list(x, next-method()) end").unwrap();
    session.interpreter().add_method("kind", &["<real>"], |real: Number| real.to_string()).unwrap();
    assert_eq!(session.eval_text("values(kind(1), kind(1/2))").unwrap(), r#"#(1, "1"), "1/2""#);
}
