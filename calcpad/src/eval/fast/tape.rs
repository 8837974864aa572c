//! Pure code as a list of steps, each of which works on a block of rows in a loop that the compiler vectorises.

use std::ops::Range;

use dialects_core::kit::simd::vectorized;
use dialects_core::kit::with_stack;
use foldhash::HashMap;
use smallvec::SmallVec;

use super::code::{Code, Leaf, Register};
use crate::functions::Test;
use crate::functions::adapter::{Kernel, Mode, Simple};
use crate::functions::operators::Operator;
use crate::methods::CompensatedSum;

/// The rows of a block. A few lanes of this length fit the fastest cache.
pub(super) const BLOCK: usize = 512;
const MOST_LANES: usize = 256;

/// What differs from row to row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Varying {
    /// Each argument is a column.
    Arguments,
    /// This register counts upwards.
    Register(Register),
}

#[derive(Debug)]
pub(super) struct Tape {
    /// Each operation, and the lane that it fills. Lane 0 is for the counter.
    steps: Vec<(Operation, usize)>,
    result: Operand,
    lanes: usize,
}

#[derive(Debug)]
enum Operation {
    Simple(Simple, Operand),
    Binary(Operator, Operand, Operand),
    Call(Kernel, Mode, Vec<Operand>),
    /// Both values are computed, which pure code cannot tell from computing one.
    Select(Test, [Operand; 3]),
}

#[derive(Clone, Copy, Debug)]
enum Operand {
    Scalar(Leaf),
    Column(usize),
    /// A lane that is free again once it has been read.
    Temporary(usize),
    Kept(usize),
}

/// The inputs of one block.
pub(super) struct Rows<'a> {
    pub columns: &'a [&'a [f64]],
    pub range: Range<usize>,
    pub arguments: &'a [f64],
    pub registers: &'a [f64],
}

#[repr(align(64))]
struct Lane([f64; BLOCK]);

/// Room for the blocks' intermediate values.
#[derive(Default)]
pub(super) struct Lanes(Vec<Lane>);

struct Recorder {
    varying: Varying,
    steps: Vec<(Operation, usize)>,
    named: HashMap<Register, Operand>,
    free: Vec<usize>,
    lanes: usize,
}

impl Recorder {
    fn record(&mut self, code: &Code) -> Option<Operand> {
        let operation = match code {
            Code::Leaf(leaf) => return Some(self.leaf(*leaf)),
            Code::Simple(simple, operand) => Operation::Simple(*simple, self.nested(operand)?),
            Code::Binary(operator, a, b) => Operation::Binary(*operator, self.nested(a)?, self.nested(b)?),
            Code::Call(call, arguments) => {
                let operands = arguments.iter().map(|argument| self.nested(argument)).collect::<Option<_>>()?;
                Operation::Call(call.kernel, call.mode, operands)
            }
            Code::Choose(test, parts) => {
                Operation::Select(*test, [self.nested(&parts[0])?, self.nested(&parts[1])?, self.nested(&parts[2])?])
            }
            Code::Let(register, value) => return self.nested(value).map(|operand| self.name(*register, operand)),
            Code::Sequence(statements) => {
                return statements.iter().try_fold(None, |_, step| self.nested(step).map(Some))?;
            }
            Code::Assign(..) | Code::Random | Code::While(..) | Code::Command(_) | Code::Remember(..) => return None,
        };
        self.push(operation)
    }

    fn nested(&mut self, code: &Code) -> Option<Operand> {
        with_stack(|| self.record(code))
    }

    fn leaf(&self, leaf: Leaf) -> Operand {
        match leaf {
            Leaf::Argument(index) if self.varying == Varying::Arguments => Operand::Column(index),
            Leaf::Register(register) if self.varying == Varying::Register(register) => Operand::Kept(0),
            Leaf::Register(register) => self.named.get(&register).copied().unwrap_or(Operand::Scalar(leaf)),
            _ => Operand::Scalar(leaf),
        }
    }

    fn name(&mut self, register: Register, operand: Operand) -> Operand {
        let kept = if let Operand::Temporary(lane) = operand { Operand::Kept(lane) } else { operand };
        self.named.insert(register, kept);
        kept
    }

    fn push(&mut self, operation: Operation) -> Option<Operand> {
        let lane = self.free.pop().unwrap_or(self.lanes);
        self.lanes = self.lanes.max(lane + 1);
        let operands = match &operation {
            Operation::Simple(_, operand) => std::slice::from_ref(operand),
            Operation::Binary(_, a, b) => &[*a, *b],
            Operation::Call(_, _, operands) => &operands[..],
            Operation::Select(_, operands) => operands,
        };
        let temporary = |operand: &Operand| if let Operand::Temporary(lane) = *operand { Some(lane) } else { None };
        self.free.extend(operands.iter().filter_map(temporary));
        self.steps.push((operation, lane));
        (self.lanes <= MOST_LANES).then_some(Operand::Temporary(lane))
    }
}

/// What is done with the values of a block.
enum Purpose<'a> {
    Fill(&'a mut [f64]),
    /// Add them up, with the counter starting at this number.
    Sum(&'a mut CompensatedSum, i32),
}

impl Tape {
    /// The tape for code that has no loop and no effect.
    pub fn record(code: &Code, varying: Varying) -> Option<Self> {
        let mut recorder =
            Recorder { varying, steps: Vec::new(), named: HashMap::default(), free: Vec::new(), lanes: 1 };
        let result = recorder.record(code)?;
        Some(Self { steps: recorder.steps, result, lanes: recorder.lanes })
    }

    /// Computes the rows, and says whether that went without an error.
    pub fn fill(&self, rows: &Rows, lanes: &mut Lanes, results: &mut [f64]) -> bool {
        self.run(rows, lanes, Purpose::Fill(results))
    }

    /// Adds the rows to a sum, unless one fails or is not finite, and says whether it did.
    pub fn add_to(&self, sum: &mut CompensatedSum, first: i32, rows: &Rows, lanes: &mut Lanes) -> bool {
        self.run(rows, lanes, Purpose::Sum(sum, first))
    }

    fn run(&self, rows: &Rows, Lanes(lanes): &mut Lanes, purpose: Purpose) -> bool {
        lanes.resize_with(lanes.len().max(self.lanes), || Lane([0.0; BLOCK]));
        vectorized(
            #[inline(always)]
            || self.pass(rows, lanes, purpose),
        )
    }

    /// Everything below is inlined into this one function, which exists once for each width of vector registers.
    #[inline(always)]
    fn pass(&self, rows: &Rows, lanes: &mut [Lane], purpose: Purpose) -> bool {
        let count = rows.range.len();
        if let Purpose::Sum(_, first) = purpose {
            for (offset, counter) in lanes[0].0[..count].iter_mut().enumerate() {
                *counter = f64::from(first.wrapping_add(offset as i32));
            }
        }
        for (operation, lane) in &self.steps {
            let (before, rest) = lanes.split_at_mut(*lane);
            let Some((output, after)) = rest.split_first_mut() else { return false };
            if !(Inputs { rows, before, after }).perform(operation, &mut output.0[..count]) {
                return false;
            }
        }
        match ((Inputs { rows, before: lanes, after: &[] }).values(self.result), purpose) {
            (Values::Many(terms), Purpose::Sum(sum, _)) => sum.add_all(terms),
            (Values::One(_), Purpose::Sum(..)) => false,
            (values, Purpose::Fill(results)) => map(values, results, |x| x),
        }
    }
}

#[derive(Clone, Copy)]
enum Values<'a> {
    One(f64),
    Many(&'a [f64]),
}

impl Values<'_> {
    #[inline(always)]
    fn at(self, row: usize) -> f64 {
        match self {
            Self::One(value) => value,
            Self::Many(values) => values[row],
        }
    }
}

/// All that a step can read: the lanes on either side of the one that it fills.
struct Inputs<'a> {
    rows: &'a Rows<'a>,
    before: &'a [Lane],
    after: &'a [Lane],
}

/// Expands to a loop of its own for each listed variant, so that no loop decides anything but its values.
macro_rules! for_each_variant {
    ($value:expr, $type:ident: $($variant:ident)|* => |$known:ident| $body:expr) => {
        match $value {
            $($type::$variant => {
                let $known = || $type::$variant;
                $body
            })*
        }
    };
}

impl Inputs<'_> {
    #[inline(always)]
    fn values(&self, operand: Operand) -> Values<'_> {
        match operand {
            Operand::Scalar(Leaf::Constant(constant)) => Values::One(constant),
            Operand::Scalar(Leaf::Argument(index)) => Values::One(self.rows.arguments[index]),
            Operand::Scalar(Leaf::Register(register)) => Values::One(self.rows.registers[register]),
            Operand::Column(index) => Values::Many(&self.rows.columns[index][self.rows.range.clone()]),
            Operand::Temporary(lane) | Operand::Kept(lane) => {
                let lane = self.before.get(lane).unwrap_or_else(|| &self.after[lane - self.before.len() - 1]);
                Values::Many(&lane.0[..self.rows.range.len()])
            }
        }
    }

    /// Says whether it went without an error.
    #[inline(always)]
    fn perform(&self, operation: &Operation, output: &mut [f64]) -> bool {
        match operation {
            Operation::Simple(simple, operand) => for_each_variant!(
                simple, Simple: Negate | Square | Sqrt | Abs | Floor | Ceiling | Trunc
                => |known| map(self.values(*operand), output, |x| known().apply(x))
            ),
            Operation::Binary(operator, a, b) => for_each_variant!(
                operator,
                Operator: Power | Polar | Multiply | Divide | IntegerDivide | Remainder | Subtract | Add | Less
                    | Greater | LessOrEqual | GreaterOrEqual | Equal | NotEqual | And | Or | Xor
                => |known| zip(self.values(*a), self.values(*b), output, |a, b| known().on_reals(a, b))
            ),
            Operation::Call(Kernel::Sinusoid(sinusoid), mode, operands) => match self.values(operands[0]) {
                Values::One(angle) => sinusoid.apply(angle, *mode).map(|value| output.fill(value)).is_ok(),
                Values::Many(angles) => sinusoid.fill(angles, *mode, &mut [0.0; BLOCK][..angles.len()], output),
            },
            Operation::Call(kernel, mode, operands) => call(
                *kernel,
                *mode,
                &operands.iter().map(|&operand| self.values(operand)).collect::<SmallVec<[_; 4]>>(),
                output,
            ),
            Operation::Select(test, [condition, value, other]) => {
                let (condition, value, other) = (self.values(*condition), self.values(*value), self.values(*other));
                for (row, output) in output.iter_mut().enumerate() {
                    *output = if test.holds(condition.at(row)) { value.at(row) } else { other.at(row) };
                }
                true
            }
        }
    }
}

#[inline(always)]
fn map(values: Values, output: &mut [f64], function: impl Fn(f64) -> f64) -> bool {
    match values {
        Values::One(value) => output.fill(function(value)),
        Values::Many(values) => {
            for (output, &value) in output.iter_mut().zip(values) {
                *output = function(value);
            }
        }
    }
    true
}

#[inline(always)]
fn zip(a: Values, b: Values, output: &mut [f64], function: impl Fn(f64, f64) -> f64) -> bool {
    match (a, b) {
        (_, Values::One(b)) => return map(a, output, |a| function(a, b)),
        (Values::One(a), _) => return map(b, output, |b| function(a, b)),
        (Values::Many(a), Values::Many(b)) => {
            for ((output, &a), &b) in output.iter_mut().zip(a).zip(b) {
                *output = function(a, b);
            }
        }
    }
    true
}

#[inline(never)]
fn call(kernel: Kernel, mode: Mode, arguments: &[Values], output: &mut [f64]) -> bool {
    if let (Kernel::Unary(function), [Values::Many(values)]) = (kernel, arguments) {
        return output.iter_mut().zip(*values).all(|(output, &x)| function(x, mode).map(|y| *output = y).is_ok());
    }
    let mut values = vec![0.0; arguments.len()];
    output.iter_mut().enumerate().all(|(row, output)| {
        values.iter_mut().zip(arguments).for_each(|(value, argument)| *value = argument.at(row));
        kernel.apply(&values, mode).map(|y| *output = y).is_ok()
    })
}
