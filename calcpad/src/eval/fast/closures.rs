//! Code → closures. An operand that is a leaf is read in place, without a call of its own.

use dialects_core::kit::with_stack;
use smallvec::SmallVec;

use super::code::{Call, Code, Leaf, Register};
use super::frame::Frame;
use super::loops;
use crate::functions::adapter::{Kernel, Simple};
use crate::functions::operators::Operator;

pub(super) type Closure = Box<dyn Fn(&mut Frame) -> f64 + Send + Sync>;

trait Read: Send + Sync + 'static {
    fn read(&self, frame: &mut Frame) -> f64;
}

struct Argument(usize);
struct Stored(Register);

impl Read for f64 {
    #[inline(always)]
    fn read(&self, _: &mut Frame) -> f64 {
        *self
    }
}

// No index is ever out of range. Giving NaN for one, and not panicking, spares the closures a stack frame.
impl Read for Argument {
    #[inline(always)]
    fn read(&self, frame: &mut Frame) -> f64 {
        frame.arguments.get(self.0).copied().unwrap_or(f64::NAN)
    }
}

impl Read for Stored {
    #[inline(always)]
    fn read(&self, frame: &mut Frame) -> f64 {
        frame.registers.get(self.0).copied().unwrap_or(f64::NAN)
    }
}

impl Read for Closure {
    #[inline(always)]
    fn read(&self, frame: &mut Frame) -> f64 {
        self(frame)
    }
}

/// Evaluates `$body` with `$operand` bound to whichever [`Read`] type suits the code.
macro_rules! with_operand {
    ($code:expr, |$operand:ident| $body:expr) => {
        match $code {
            Code::Leaf(Leaf::Constant($operand)) => $body,
            Code::Leaf(Leaf::Argument(index)) => {
                let $operand = Argument(index);
                $body
            }
            Code::Leaf(Leaf::Register(register)) => {
                let $operand = Stored(register);
                $body
            }
            nested => {
                let $operand = build(nested);
                $body
            }
        }
    };
}

fn boxed(closure: impl Fn(&mut Frame) -> f64 + Send + Sync + 'static) -> Closure {
    Box::new(closure)
}

pub(super) fn build(code: Code) -> Closure {
    with_stack(|| match code {
        Code::Leaf(_) => unary(code, |x, _| x),
        Code::Simple(Simple::Negate, operand) => unary(*operand, |x, _| -x),
        Code::Simple(Simple::Square, operand) => unary(*operand, |x, _| x * x),
        Code::Simple(simple, operand) => unary(*operand, move |x, _| simple.apply(x)),
        Code::Binary(operator, left, right) => operation(operator, *left, *right),
        Code::Call(call, arguments) => library_call(call, arguments),
        Code::Choose(test, parts) => {
            let [condition, value, other] = parts.map(build);
            boxed(move |frame| if test.holds(condition(frame)) { value(frame) } else { other(frame) })
        }
        Code::Let(register, value) => unary(*value, move |x, frame| store(frame, register, x)),
        Code::Assign(register, value) => {
            unary(*value, move |x, frame| if frame.fault.is_none() { store(frame, register, x) } else { x })
        }
        Code::Sequence(statements) => {
            let statements: Vec<_> = statements.into_iter().map(build).collect();
            boxed(move |frame| statements.iter().fold(0.0, |_, statement| statement(frame)))
        }
        Code::Random => boxed(|frame| frame.provider.services().context.uniform()),
        Code::While(parts, steps, site) => loops::repeat_while(parts.map(build), steps, site),
        Code::Command(command) => loops::command(*command),
        Code::Remember(number, keys, body) => remembering(number, keys, build(*body)),
    })
}

#[inline(always)]
fn store(frame: &mut Frame, register: Register, value: f64) -> f64 {
    frame.registers[register] = value;
    value
}

fn unary(operand: Code, function: impl Fn(f64, &mut Frame) -> f64 + Send + Sync + 'static) -> Closure {
    with_operand!(operand, |x| boxed(move |frame| function(x.read(frame), frame)))
}

fn binary(left: Code, right: Code, function: impl Fn(f64, f64) -> f64 + Send + Sync + 'static) -> Closure {
    with_operand!(left, |a| with_operand!(right, |b| boxed(move |frame| function(a.read(frame), b.read(frame)))))
}

fn operation(operator: Operator, left: Code, right: Code) -> Closure {
    match operator {
        Operator::Add => binary(left, right, |a, b| a + b),
        Operator::Subtract => binary(left, right, |a, b| a - b),
        Operator::Multiply => binary(left, right, |a, b| a * b),
        Operator::Divide => binary(left, right, |a, b| a / b),
        _ => binary(left, right, move |a, b| operator.on_reals(a, b)),
    }
}

fn library_call(Call { kernel, mode, site }: Call, arguments: Vec<Code>) -> Closure {
    match (kernel, <[Code; 1]>::try_from(arguments)) {
        (Kernel::Unary(function), Ok([operand])) => {
            unary(operand, move |x, frame| frame.absorb(function(x, mode), &site))
        }
        (Kernel::Sinusoid(sinusoid), Ok([operand])) => {
            unary(operand, move |x, frame| frame.absorb(sinusoid.apply(x, mode), &site))
        }
        (_, arguments) => {
            let arguments: Vec<_> = arguments.map_or_else(|all| all, Vec::from).into_iter().map(build).collect();
            boxed(move |frame| {
                let mut values = SmallVec::<[f64; 16]>::new();
                arguments.iter().for_each(|argument| values.push(argument(frame)));
                frame.absorb(kernel.apply(&values, mode), &site)
            })
        }
    }
}

fn remembering(number: usize, keys: Vec<Leaf>, body: Closure) -> Closure {
    const MOST_REMEMBERED: usize = 8192;
    let keys: Vec<_> = keys.into_iter().map(|key| build(Code::Leaf(key))).collect();
    boxed(move |frame| {
        let key = (number, keys.iter().map(|key| key(frame).to_bits()).collect());
        if let Some(&known) = frame.provider.services().remembered.get(&key) {
            return known;
        }
        let value = body(frame);
        let services = frame.provider.services();
        if services.remembered.len() == MOST_REMEMBERED {
            services.forget();
        }
        services.remembered.extend(frame.fault.is_none().then_some((key, value)));
        value
    })
}
