//! What the evaluator computes without a call is what the function gives.

use dialects_dylan::{Engine, Follow};

const NUMBERS: &str = "0 1 -2 63 16777217 9007199254740993 $maximum-integer $minimum-integer \
    0.0 -0.0 0.1 -2.5 16777216.0 3e38 2e-38 0d0 -0d0 -1d0 0.1d0 9007199254740992d0 1d308 -3d-308";
const UNARY: &str = "negative abs zero? positive? negative? odd? even? \
    sqrt exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh";
const BINARY: &str = r"\+ \- \* \/ \^ \= \~= \== \< \<= \> \>= min max modulo remainder floor/ truncate/ gcd ash";

/// A call by name has the shortcuts, and one through a variable does not.
fn assert_agree(functions: &str, arguments: &str) {
    let numbers = NUMBERS.split_whitespace().collect::<Vec<_>>().join(", ");
    let outcome = |callee| format!("block () list({callee}({arguments})) exception (e :: <error>) object-class(e) end");
    for follow in [Follow::Manual, Follow::Original] {
        let mut session = Engine::new().with_follow(follow).session();
        for function in functions.split_whitespace() {
            let mut table = |callee| {
                let rows = format!("map(method (a) map(method (b) {} end, all) end, all)", outcome(callee));
                session.eval_text(format!("let (f, all) = values({function}, list({numbers})); {rows}")).unwrap()
            };
            assert_eq!(table(function), table("f"), "{function}");
        }
    }
}

#[test]
fn functions_of_one_number_agree() {
    assert_agree(UNARY, "a");
}

#[test]
fn functions_of_two_numbers_agree() {
    assert_agree(BINARY, "a, b");
}
