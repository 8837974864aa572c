//! Compiled formulas, and that the specialised paths agree with the general one.

use dialects_calcpad::{Datum, Engine, ErrorKind, Follow, Session, Value, compile};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::shown;

#[test]
fn a_formula_runs_on_two_threads() {
    let formula = compile("#rad\nf(t) = t*cos(t - x)\nk = 2*y\nk*f(x)", &["x", "y"]).unwrap();
    std::thread::scope(|scope| {
        for x in [1.0, 2.0] {
            let formula = &formula;
            scope.spawn(move || assert_eq!(formula.eval(&[x, 3.0]).unwrap(), 6.0 * x));
        }
    });
}

#[test]
fn an_unknown_name_is_refused_when_it_is_compiled() {
    assert!(matches!(compile("f(t) = t*widht\nf(1)", &["width"]).unwrap_err().kind(), ErrorKind::UnknownName { .. }));
}

#[test]
fn a_formula_takes_units_blocks_and_complex_numbers() {
    let area = compile("b*h|m^2", &["b", "h"]).unwrap();
    let sides = vec![Datum::with_unit(50.0, "cm").unwrap(), Datum::with_unit(4.0, "m").unwrap()];
    assert_eq!(area.call_datum(sides).unwrap().to_string(), "2 m^2");
    assert_eq!(compile("x*1km/(1m)", &["x"]).unwrap().eval(&[2.0]).unwrap(), 2000.0);
    assert_eq!(compile("#if x > 0\nx\n#else\n-x\n#end if", &["x"]).unwrap().eval(&[-2.0]).unwrap(), 2.0);
    assert_eq!(compile("z^2", &["z"]).unwrap().call(&[Value::Complex(0.0, 2.0)]).unwrap(), Value::Real(-4.0));
}

#[test]
fn each_run_starts_from_a_fresh_state() {
    let formula = compile("s = 1\n$Repeat{t = t + x; s ← s + t @ k = 1 : 2}\ns", &["x"]).unwrap();
    assert_eq!([formula.eval(&[1.0]).unwrap(), formula.eval(&[1.0]).unwrap()], [4.0, 4.0]);
}

#[test]
fn a_block_reports_only_the_errors_of_the_branches_that_are_taken() {
    let (rows, mut results): (Vec<_>, _) = ((-700..5).map(f64::from).collect(), vec![0.0; 705]);
    compile("if(n < 0; 0; n!)", &["n"]).unwrap().eval_columns(&[&rows], &mut results).unwrap();
    assert_eq!(results[699..], [0.0, 1.0, 1.0, 2.0, 6.0, 24.0]);
    assert!(compile("n!", &["n"]).unwrap().eval_columns(&[&rows], &mut results).is_err());
}

#[test]
fn sines_in_blocks_are_those_of_single_rows() {
    let angles: Vec<_> = (-800..800).map(|step| f64::from(step) * 2.5).chain([f64::NAN]).collect();
    for follow in [Follow::Manual, Follow::Original] {
        for text in ["sin(x)", "cos(x)", "#gra\nsin(x)", "#rad\nx/3 + sin(x)", "#rad\nx*x + (x/3 + cos(x))"] {
            let formula = Engine::new().with_follow(follow).compile(text, &["x"]).unwrap();
            let mut results = vec![0.0; angles.len()];
            formula.eval_columns(&[&angles], &mut results).unwrap();
            for (&angle, result) in angles.iter().zip(results) {
                let Ok(Value::Real(alone)) = formula.call(&[angle.into()]) else { panic!("{text} at {angle}") };
                assert_eq!(result.to_string(), alone.to_string(), "{text} at {angle}");
            }
            assert!(formula.eval(&[1e11]).is_err() && formula.eval_columns(&[&[1e11]], &mut [0.0]).is_err());
        }
    }
}

#[test]
fn a_sum_in_blocks_is_compensated_and_names_a_point_that_fails() {
    assert_eq!(shown("$Sum{0.1 + 0*k @ k = 1 : 100000}"), "10000");
    assert!(crate::refused("$Sum{1/(k - 700) @ k = 1 : 1000}").to_string().ends_with("at 700"));
    assert_eq!(shown("$Sum{10^307 + k @ k = 1 : 1000}"), "+∞");
}

fn expressions(leaves: &'static [&'static str]) -> impl Strategy<Value = String> {
    const SIGNS: &[&str] = &["+", "-", "*", "/", "^", "\\", "⦼", "<", "≥", "≡", "∧", "⊕"];
    const FUNCTIONS: &[&str] = &["-", "abs", "sqrt", "floor", "sin", "atan", "ln", "sign", "f"];
    const LISTS: &[&str] = &["if", "switch", "max", "srss", "take", "line", "product"];
    let pick = |words: &'static [&'static str]| prop::sample::select(words);
    pick(leaves).prop_map(str::to_owned).prop_recursive(4, 24, 3, move |inner| {
        prop_oneof![
            3 => (inner.clone(), pick(SIGNS), inner.clone()).prop_map(|(a, sign, b)| format!("({a} {sign} {b})")),
            1 => (pick(FUNCTIONS), inner.clone()).prop_map(|(name, a)| format!("({name}({a}))")),
            1 => (pick(LISTS), [inner.clone(), inner.clone(), inner]).prop_map(|(name, all)| format!("{name}({})", all.join("; "))),
        ]
    })
}

const DEFINITION: &str = "f(t) = t*t/4 - t\n";

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::with_cases(400) })]

    #[test]
    fn text_closures_and_blocks_agree(body in expressions(&["x", "y", "0", "1", "2", "0.3"])) {
        let text = format!("{DEFINITION}{body}");
        let (xs, ys, mut results) = ([0.0, 1.5, -2.0, 30.0], [2.0, 0.0, 0.5, -1.0], [0.0; 4]);
        let formula = compile(&text, &["x", "y"]).unwrap();
        let in_blocks = formula.eval_columns(&[&xs, &ys], &mut results).is_ok();
        for row in 0..xs.len() {
            let mut session = Session::new();
            session.set("x", xs[row]).and(session.set("y", ys[row])).unwrap();
            let general = session.eval_text(&text).ok();
            let print = |number: f64| Datum::from(number).to_string();
            prop_assert_eq!(formula.eval(&[xs[row], ys[row]]).ok().map(print), general.clone());
            prop_assert!(!in_blocks || Some(print(results[row])) == general);
        }
    }

    #[test]
    fn units_are_the_same_inside_a_specialised_command(body in expressions(&["2", "a", "a", "3cm", "2kN", "5%", "30°"])) {
        let outcome = |last: &str| Session::new().eval_text(format!("{DEFINITION}a = 1.5m\n{last}")).ok();
        let general = outcome(&format!("$Block{{{body}}}")).filter(|text| !text.contains(['∞', 'U']));
        prop_assert_eq!(outcome(&format!("$Sum{{{body} @ k = 1 : 1}}")), general);
    }
}
