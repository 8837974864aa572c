//! What a host does with expressions.

use std::thread;

use dialects_specs_alu::{
    Access, Engine, ErrorKind, RecordFormula, Session, Settings, Specification, Value, compile, functions, library,
};

#[test]
fn a_function_is_reached_in_three_ways() {
    assert_eq!(functions::right(b"7", 3).unwrap(), b"  7");
    assert_eq!(library().call("RIGHT", &[7.into(), 3.into()]).unwrap(), Value::from("  7"));
    assert_eq!(compile("right(x, width)", &["x", "width"]).unwrap().call(&[7.into(), 3.into()]).unwrap(), "  7".into());
}

#[test]
fn operators_are_called_by_their_symbols_and_null_is_an_empty_argument() {
    assert_eq!(library().call("//", &[7.into(), 2.into()]).unwrap(), Value::Integer(3));
    assert_eq!(library().call("-", &[0.1.into()]).unwrap(), Value::Real(-0.1));
    assert_eq!(library().call("substr", &["abc".into(), Value::Null, 2.into()]).unwrap(), "ab".into());
}

#[test]
fn a_host_names_counters_identifiers_and_words() {
    let mut session = Engine::new().with_function("twice(x)", |x: f64| 2.0 * x).session();
    for (name, value) in [("#7", 1), ("x", 20), ("x", 30), ("rate", 400)] {
        session.set(name, value).unwrap();
    }
    assert_eq!(session.eval_text("#7 += twice(x) + rate + average(x); #7 || other").unwrap(), "486other");
    assert_eq!(session.get("#7").unwrap(), Value::Real(486.0));
    assert_eq!(session.names(), ["rate", "x", "#7"]);
    assert!(session.set("two words", 1).is_err() && session.set("x", vec![1]).is_err());
}

#[test]
fn a_counter_survives_a_failed_assignment() {
    let mut session = Session::new();
    assert!(session.eval("#0 := 5; #0 += '99999999999999999999'").is_err());
    assert_eq!(session.eval("#0").unwrap(), Value::Integer(5));
}

#[test]
fn compiled_texts_run_on_several_threads() {
    let formula = compile("x * 0.1 + 0.2", &["x"]).unwrap();
    let count = Specification::new(&Engine::new(), "SET #0+=word(1) EOF PRINT #0 1").unwrap();
    thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| {
                let mut output = Vec::new();
                count.run(&b"1\n2\n"[..], &mut output).unwrap();
                assert_eq!((formula.eval(&[1.0]).unwrap(), output), (0.3, b"3\n".to_vec()));
            });
        }
    });
}

#[test]
fn each_feed_has_its_own_counters() {
    let formula = RecordFormula::new(&Engine::new(), "#0 += word(2); recno() || ':' || #0").unwrap();
    let (mut first, mut second) = (formula.feed(), formula.feed().with_word_separators(b","));
    assert_eq!([first.eval("a 2").unwrap(), first.eval("b 3").unwrap()], ["1:2".into(), "2:5".into()]);
    assert_eq!(second.eval(b"\xff,,7").unwrap(), "1:7".into());
}

#[test]
fn files_and_time_zones_need_leave() {
    let denied = Specification::from_file(&Engine::new(), "Cargo.toml").unwrap_err();
    assert!(matches!(denied.kind(), ErrorKind::Denied(_)));

    let tokyo = Engine::new().with_settings(Settings::new().with_value("timezone", "Asia/Tokyo"));
    assert!(matches!(tokyo.eval("s2tf(0, '%H')").unwrap_err().kind(), ErrorKind::Denied(_)));
    let nowhere =
        Engine::new().with_access(Access::ALL).with_settings(Settings::new().with_value("timezone", "No/Where"));
    assert!(nowhere.eval("s2tf(0, '%H')").unwrap_err().to_string().contains("unknown time zone"));
}

#[test]
fn a_seed_makes_rand_repeatable() {
    let draw = |seed| Engine::new().with_seed(seed).eval("rand(1000000) || rand()").unwrap();
    assert_eq!(draw(1), draw(1));
    assert_ne!(draw(1), draw(2));
}

#[test]
fn only_a_text_that_ends_too_early_is_incomplete() {
    let is_incomplete = |text| matches!(Session::new().eval(text).unwrap_err().kind(), ErrorKind::Incomplete(_));
    assert!(["1 +", "left('a',", "'open", "#0 :="].into_iter().all(is_incomplete));
    assert!(!["1 + )", "1 2"].into_iter().any(is_incomplete));
}

#[test]
fn typed_comparisons_agree_with_the_operators() {
    use functions::{equal, greater, greater_or_equal, less, less_or_equal, not_equal};
    let comparisons = [equal, not_equal, less, less_or_equal, greater, greater_or_equal];
    for (symbol, typed) in ["=", "!=", "<", "<=", ">", ">="].into_iter().zip(comparisons) {
        for (x, y) in [("9", "10"), ("3", "3.0"), ("b", "a")] {
            let written = Session::new().eval_text(format!("'{x}' {symbol} '{y}'")).unwrap();
            assert_eq!(typed(&x.into(), &y.into()).to_string(), written);
        }
    }
}
