//! Short plain formulas as threaded code: each step jumps to the next, with the operand stack in
//! the processor's registers. Nothing is written to memory, which is what nested closures spend their time on.

use super::code::{Call, Code, Leaf};
use crate::functions::Sinusoid;
use crate::functions::adapter::{Kernel, Simple};
use crate::functions::operators::Operator;
use crate::settings::Angle;

/// The rest of a formula. It takes the arguments and the stack, top first.
type Rest = Box<dyn Fn(&[f64], f64, f64, f64, f64, f64) -> f64 + Send + Sync>;

const STACK: usize = 5;
/// Without optimisation each jump is a call, so this bounds the use of the thread's stack.
const MOST_STEPS: usize = 200;

pub(super) struct Thread(Rest);

impl Thread {
    /// The thread for code that has only operators and functions of one argument, and is shallow.
    pub fn spin(code: &Code) -> Option<Self> {
        Spinner { steps: 0 }.before(code, 0, Box::new(|_, top, _, _, _, _| top)).map(Self)
    }

    /// The value. NaN may also stand for an error, which the closures can then report.
    #[inline]
    pub fn run(&self, arguments: &[f64]) -> f64 {
        (self.0)(arguments, 0.0, 0.0, 0.0, 0.0, 0.0)
    }
}

/// Evaluates `$body` with `$read` as a function of the arguments that gives the leaf's value.
macro_rules! with_leaf {
    ($leaf:expr, |$read:ident| $body:expr) => {
        match $leaf {
            Leaf::Constant(constant) => {
                let $read = move |_: &[f64]| constant;
                Some($body)
            }
            Leaf::Argument(index) => {
                let $read = move |arguments: &[f64]| arguments.get(index).copied().unwrap_or(f64::NAN);
                Some($body)
            }
            Leaf::Register(_) => None,
        }
    };
}

struct Spinner {
    steps: usize,
}

impl Spinner {
    /// Puts the steps that push the value of `code` before the `rest`, when `held` values are on the stack.
    fn before(&mut self, code: &Code, held: usize, rest: Rest) -> Option<Rest> {
        self.steps += 1;
        if held == STACK || self.steps > MOST_STEPS {
            return None;
        }
        match code {
            Code::Leaf(leaf) => with_leaf!(*leaf, |read| push(read, rest)),
            Code::Simple(Simple::Square, operand) => self.before(operand, held, change(|_, x| x * x, rest)),
            Code::Simple(Simple::Sqrt, operand) => {
                self.before(operand, held, change(|_, x| Simple::Sqrt.apply(x), rest))
            }
            &Code::Simple(simple, ref operand) => self.before(operand, held, change(move |_, x| simple.apply(x), rest)),
            Code::Binary(Operator::Add, left, right) => self.binary(left, right, held, |a, b| a + b, rest),
            Code::Binary(Operator::Subtract, left, right) => self.binary(left, right, held, |a, b| a - b, rest),
            Code::Binary(Operator::Multiply, left, right) => self.binary(left, right, held, |a, b| a * b, rest),
            Code::Binary(Operator::Divide, left, right) => self.binary(left, right, held, |a, b| a / b, rest),
            &Code::Binary(operator, ref left, ref right) => {
                self.binary(left, right, held, move |a, b| operator.on_reals(a, b), rest)
            }
            Code::Call(call, operands) => self.call(call, operands.first()?, held, rest),
            _ => None,
        }
    }

    fn call(&mut self, &Call { kernel, mode, .. }: &Call, operand: &Code, held: usize, rest: Rest) -> Option<Rest> {
        let rest = match (kernel, mode.angle) {
            (Kernel::Sinusoid(Sinusoid::Sine), Angle::Radians) => attempt(|x| Sinusoid::Sine.of_radians(x), held, rest),
            (Kernel::Sinusoid(Sinusoid::Cosine), Angle::Radians) => {
                attempt(|x| Sinusoid::Cosine.of_radians(x), held, rest)
            }
            (Kernel::Sinusoid(sinusoid), _) => attempt(move |x| sinusoid.apply(x, mode).ok(), held, rest),
            (Kernel::Unary(function), _) => attempt(move |x| function(x, mode).ok(), held, rest),
            (Kernel::Simple(_) | Kernel::Many(_), _) => return None,
        };
        self.before(operand, held, rest)
    }

    /// An operand that is a leaf is read by the step that uses it.
    fn binary(
        &mut self,
        left: &Code,
        right: &Code,
        held: usize,
        operate: impl Fn(f64, f64) -> f64 + Send + Sync + 'static,
        rest: Rest,
    ) -> Option<Rest> {
        match (left, right) {
            (Code::Leaf(a), Code::Leaf(b)) => {
                with_leaf!(*a, |a| with_leaf!(*b, |b| push(move |all| operate(a(all), b(all)), rest)))?
            }
            (_, Code::Leaf(b)) => {
                self.before(left, held, with_leaf!(*b, |b| change(move |all, a| operate(a, b(all)), rest))?)
            }
            (Code::Leaf(a), _) => {
                self.before(right, held, with_leaf!(*a, |a| change(move |all, b| operate(a(all), b), rest))?)
            }
            _ => {
                let combine = move |arguments: &[f64], a, b, c, d, e| rest(arguments, operate(b, a), c, d, e, e);
                let rest = self.before(right, held + 1, Box::new(combine))?;
                self.before(left, held, rest)
            }
        }
    }
}

fn push(value: impl Fn(&[f64]) -> f64 + Send + Sync + 'static, rest: Rest) -> Rest {
    Box::new(move |arguments, a, b, c, d, _| rest(arguments, value(arguments), a, b, c, d))
}

/// A step that calls a function, and ends the run if that fails. Only what is `held` is saved around the call.
fn attempt(function: impl Fn(f64) -> Option<f64> + Send + Sync + 'static, held: usize, rest: Rest) -> Rest {
    match held {
        0 => Box::new(move |arguments, a, _, _, _, _| function(a).map_or(f64::NAN, |a| rest(arguments, a, a, a, a, a))),
        1 => Box::new(move |arguments, a, b, _, _, _| function(a).map_or(f64::NAN, |a| rest(arguments, a, b, b, b, b))),
        _ => Box::new(move |arguments, a, b, c, d, e| function(a).map_or(f64::NAN, |a| rest(arguments, a, b, c, d, e))),
    }
}

fn change(top: impl Fn(&[f64], f64) -> f64 + Send + Sync + 'static, rest: Rest) -> Rest {
    Box::new(move |arguments, a, b, c, d, e| rest(arguments, top(arguments, a), b, c, d, e))
}
