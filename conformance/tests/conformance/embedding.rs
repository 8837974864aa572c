//! A host's code is the same for every dialect.

use std::thread;

use dialects::{Dialect, Engine, Error, ErrorKind, Session, Value};

/// A macro, because only for a known dialect can the compiler tell that it passes these types.
macro_rules! with_host_functions {
    ($dialect:ty) => {
        dialects::Engine::<$dialect>::new()
            .with_function("twice(x)", |x: f64| 2.0 * x)
            .with_function("following(n, step=1)", |n: i64, step: Option<i64>| n + step.unwrap_or(1))
            .with_function("total(values...)", |values: dialects::Rest<f64>| values.iter().sum::<f64>())
            .with_function("same(x)", |x: dialects::Value| x)
            .with_function("refuse(x)", |_: f64| Err::<f64, _>(dialects::Error::raised("refused by the host")))
    };
}
pub(crate) use with_host_functions;

pub fn host_functions<D: Dialect>(engine: &Engine<D>) {
    assert_eq!(engine.eval("twice(following(same(3))) + 1").unwrap().as_f64(), Some(9.0));
    assert_eq!(engine.call("following", &[3.into(), 2.into()]).unwrap().as_f64(), Some(5.0));
    assert_eq!(engine.call("total", &[1.into(), 2.5.into(), 4.into()]).unwrap().as_f64(), Some(7.5));
    assert_eq!(engine.compile("twice(x)", &["x"]).unwrap().eval(&[1.25]).unwrap(), 2.5);
    assert!(engine.eval("refuse(1)").unwrap_err().to_string().contains("refused by the host"));
    assert!(matches!(engine.eval("twice()").unwrap_err().kind(), ErrorKind::Arguments(_) | ErrorKind::Syntax(_)));
}

pub fn variables<D: Dialect>() {
    let mut session = Session::<D>::new();
    session.set("width", 2.5).unwrap();
    session.set("n", 4).unwrap();
    assert_eq!(session.eval("width * n").unwrap().as_f64(), Some(10.0));
    session.eval("1 +* 2").unwrap_err();
    assert_eq!(session.get("width").unwrap(), Value::Real(2.5));
    assert!(session.names().contains(&"width".to_owned()));
    assert!(matches!(session.get("widht").unwrap_err().kind(), ErrorKind::UnknownName { suggestion: Some(_), .. }));
}

pub fn formulas<D: Dialect>() {
    let formula = Engine::<D>::new().compile("abs(x * rate) + 1", &["x", "rate"]).unwrap();
    thread::scope(|scope| {
        scope.spawn(|| assert_eq!(formula.eval(&[-3.0, 0.5]).unwrap(), 2.5));
        scope.spawn(|| assert_eq!(formula.call(&[2.into(), 3.into()]).unwrap().as_f64(), Some(7.0)));
    });
    let mut results = [0.0; 2];
    formula.eval_columns(&[&[1.0, -2.0], &[4.0, 4.0]], &mut results).unwrap();
    assert_eq!(results, [5.0, 9.0]);
    assert!(matches!(formula.eval(&[1.0]).unwrap_err().kind(), ErrorKind::Arguments(_)));
}

pub fn errors<D: Dialect>() {
    let error = |text| -> Error { Engine::<D>::new().eval(text).unwrap_err() };
    let misplaced = error("1 + )");
    assert!(matches!(misplaced.kind(), ErrorKind::Syntax(_)), "{misplaced}");
    assert_eq!(misplaced.location().map(|place| (place.line, place.column)), Some((1, 5)));
    assert!(matches!(error("abs(").kind(), ErrorKind::Incomplete(_)));
    let unknown = Engine::<D>::new().call("sqtr", &[4.into()]).unwrap_err();
    assert!(matches!(unknown.kind(), ErrorKind::UnknownName { suggestion: Some(_), .. }), "{unknown}");
}
