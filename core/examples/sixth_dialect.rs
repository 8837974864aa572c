//! A whole dialect in one file, to start a new one from: Prefix, whose texts are numbers, variables
//! and calls, as in `mean(1, hypot(x, 4))`. Each module here is a file or folder in a real crate.

/// `lib.rs`: the marker type and the front.
pub mod prefix {
    use dialects_core::Dialect;
    use dialects_core::kit::Language;

    dialects_core::front!(Prefix);

    /// The Prefix dialect.
    #[derive(Clone, Copy, Debug)]
    pub struct Prefix;

    impl Language for Prefix {
        type Datum = crate::value::Datum;
        type Context = ();
        type Signal = Error;
        type Hint = ();
        type Settings = ();
        const CASELESS: bool = false;
    }

    impl Dialect for Prefix {
        const NAME: &str = "prefix";
        const TITLE: &str = "Prefix";
        type Interpreter = crate::eval::Interpreter;
        type Program = crate::eval::Program;

        fn library() -> &'static Library<Self> {
            &crate::functions::LIBRARY
        }
    }
}

/// The dialect's own value, and its conversions for hosts.
mod value {
    use dialects_core::{Error, Result, Value};

    /// Prefix has only real numbers.
    #[derive(Clone, Copy, Debug)]
    pub struct Datum(pub f64);

    impl TryFrom<Value> for Datum {
        type Error = Error;

        fn try_from(value: Value) -> Result<Self> {
            value.try_into().map(Self)
        }
    }

    impl TryFrom<Datum> for Value {
        type Error = Error;

        fn try_from(datum: Datum) -> Result<Self> {
            Ok(Self::Real(datum.0))
        }
    }
}

/// Plain typed functions, their table, and the adapter between the two.
mod functions {
    use std::sync::LazyLock;

    use dialects_core::kit::{FromDatum, IntoDatum};
    use dialects_core::{Error, Library, Rest, Result};

    use crate::prefix::Prefix;
    use crate::value::Datum;

    pub static LIBRARY: LazyLock<Library<Prefix>> = LazyLock::new(|| Library::build(register));

    /// The arithmetic mean.
    pub fn mean(numbers: &[f64]) -> f64 {
        numbers.iter().sum::<f64>() / numbers.len() as f64
    }

    /// The logarithm, natural unless a base is given.
    pub fn log(x: f64, base: Option<f64>) -> Result<f64> {
        if x <= 0.0 {
            return Err(Error::domain(format!("{x} has no logarithm")));
        }
        Ok(base.map_or(x.ln(), |base| x.log(base)))
    }

    fn register(library: &mut Library<Prefix>) {
        library.family("Arithmetic");
        library.add("hypot(x, y)", f64::hypot).about("Length of the vector (x, y)").example("hypot(3, 4)", "5");
        library.add("log(x, [base])", log).about("Logarithm").example("log(8, 2)", "3");
        library
            .add("mean(first, rest...)", |numbers: Rest<f64>| mean(&numbers))
            .alias("average")
            .about("Arithmetic mean")
            .example("average(1, 2)", "1.5");
    }

    impl FromDatum<Prefix> for f64 {
        fn from_datum(datum: &Datum) -> Result<Self> {
            Ok(datum.0)
        }
    }

    impl IntoDatum<Prefix> for f64 {
        fn into_datum(self) -> Result<Datum> {
            Ok(Datum(self))
        }
    }
}

/// Text → tokens → tree, with spans.
mod syntax {
    use dialects_core::kit::{Scanner, Token, Tokens, unexpected_character};
    use dialects_core::{Error, Limits, Result, Span};

    pub enum Expression<'a> {
        Number(f64),
        Variable(&'a str, Span),
        Call(&'a str, Vec<Self>, Span),
    }

    #[derive(Clone, Copy, PartialEq)]
    enum Kind<'a> {
        Number(f64),
        Name(&'a str),
        Mark(char),
    }

    pub fn parse<'a>(text: &'a str, limits: &Limits) -> Result<Expression<'a>> {
        let mut parser = Parser { tokens: Tokens::new(text, lex(text)?, limits) };
        let expression = parser.expression()?;
        if parser.tokens.peek().is_some() { Err(parser.tokens.expected("the end")) } else { Ok(expression) }
    }

    fn lex(text: &str) -> Result<Vec<Token<Kind<'_>>>> {
        let (mut scanner, mut tokens) = (Scanner::new(text), Vec::new());
        loop {
            scanner.take_while(|next| next.is_ascii_whitespace());
            let start = scanner.position();
            let kind = match scanner.peek() {
                None => return Ok(tokens),
                Some('0'..='9') => Kind::Number(number(&mut scanner)?),
                Some('a'..='z') => Kind::Name(scanner.take_while(|next| next.is_ascii_lowercase())),
                Some(mark @ ('(' | ',' | ')')) => {
                    scanner.advance();
                    Kind::Mark(mark)
                }
                Some(other) => return Err(unexpected_character(other, start)),
            };
            tokens.push(Token { kind, span: scanner.span_since(start) });
        }
    }

    fn number(scanner: &mut Scanner) -> Result<f64> {
        let start = scanner.position();
        let digits = scanner.take_while(|next| next.is_ascii_digit() || next == '.');
        digits.parse().map_err(|_| Error::syntax("malformed number").at(scanner.span_since(start)))
    }

    struct Parser<'a> {
        tokens: Tokens<'a, Kind<'a>>,
    }

    impl<'a> Parser<'a> {
        /// expression = number | name | name "(" arguments
        fn expression(&mut self) -> Result<Expression<'a>> {
            let start = self.tokens.span();
            match self.tokens.peek().copied() {
                Some(Kind::Number(number)) => {
                    self.tokens.advance();
                    Ok(Expression::Number(number))
                }
                Some(Kind::Name(name)) => {
                    self.tokens.advance();
                    if !self.tokens.eat(&Kind::Mark('(')) {
                        return Ok(Expression::Variable(name, start));
                    }
                    let arguments = Tokens::nested(self, |parser| &mut parser.tokens, Self::arguments)?;
                    Ok(Expression::Call(name, arguments, self.tokens.span_from(start)))
                }
                _ => Err(self.tokens.expected("a number or a name")),
            }
        }

        /// arguments = expression { "," expression } ")"
        fn arguments(&mut self) -> Result<Vec<Expression<'a>>> {
            let mut arguments = vec![self.expression()?];
            while self.tokens.eat(&Kind::Mark(',')) {
                arguments.push(self.expression()?);
            }
            self.tokens.expect(&Kind::Mark(')'), "`,` or `)`")?;
            Ok(arguments)
        }
    }
}

/// Tree → compiled program → value.
mod eval {
    use std::collections::BTreeMap;

    use dialects_core::kit::{self, Entry, Meter, with_stack};
    use dialects_core::{Error, NameKind, Result, Source, Span};

    use crate::prefix::{Engine, Prefix};
    use crate::syntax::{Expression, parse};
    use crate::value::Datum;

    /// An expression with its names resolved.
    enum Node {
        Constant(Datum),
        Slot(usize),
        Call(Entry<Prefix>, Vec<Node>, Span),
    }

    fn compile(engine: &Engine, expression: &Expression, names: &[&str]) -> Result<Node> {
        with_stack(|| match *expression {
            Expression::Number(number) => Ok(Node::Constant(Datum(number))),
            Expression::Variable(name, span) => (names.iter().position(|known| *known == name).map(Node::Slot))
                .ok_or_else(|| Error::unknown(NameKind::Variable, name, names).at(span)),
            Expression::Call(name, ref arguments, span) => {
                let entry = engine.resolve(name, arguments.len()).map_err(|error| error.at(span))?;
                let arguments = arguments.iter().map(|argument| compile(engine, argument, names));
                Ok(Node::Call(entry.clone(), arguments.collect::<Result<_>>()?, span))
            }
        })
    }

    fn run(node: &Node, slots: &[Datum], meter: &Meter) -> Result<Datum> {
        match node {
            Node::Constant(datum) => Ok(*datum),
            Node::Slot(slot) => Ok(slots[*slot]),
            Node::Call(entry, arguments, span) => {
                let arguments: Result<Vec<_>> =
                    with_stack(|| arguments.iter().map(|node| run(node, slots, meter)).collect());
                meter.step().and_then(|()| entry.call(&mut (), &arguments?)).map_err(|error| error.at(*span))
            }
        }
    }

    /// A compiled text.
    pub struct Program {
        engine: Engine,
        root: Node,
    }

    impl kit::Program<Prefix> for Program {
        fn compile(engine: &Engine, source: &Source, parameters: &[&str]) -> Result<Self> {
            let root = compile(engine, &parse(source.text(), engine.limits())?, parameters)?;
            Ok(Self { engine: engine.clone(), root })
        }

        fn call(&self, arguments: Vec<Datum>) -> Result<Datum> {
            run(&self.root, &arguments, &self.engine.meter())
        }
    }

    /// The variables of a session.
    pub struct Interpreter {
        engine: Engine,
        variables: BTreeMap<String, Datum>,
    }

    impl kit::Interpreter<Prefix> for Interpreter {
        fn new(engine: &Engine) -> Self {
            Self { engine: engine.clone(), variables: BTreeMap::new() }
        }

        fn eval(&mut self, source: &Source) -> Result<Option<Datum>> {
            let (names, slots): (Vec<_>, _) =
                self.variables.iter().map(|(name, datum)| (name.as_str(), *datum)).unzip();
            self.engine.compile(source, &names)?.call_datum(slots).map(Some)
        }

        fn call(&mut self, name: &str, arguments: Vec<Datum>) -> Result<Datum> {
            self.engine.resolve(name, arguments.len())?.call(&mut (), &arguments)
        }

        fn set(&mut self, name: &str, datum: Datum) -> Result<()> {
            self.variables.insert(name.to_owned(), datum);
            Ok(())
        }

        fn get(&self, name: &str) -> Option<Datum> {
            self.variables.get(name).copied()
        }

        fn names(&self) -> Vec<String> {
            self.variables.keys().cloned().collect()
        }

        fn show(&mut self, datum: &Datum) -> Result<Vec<u8>> {
            Ok(datum.0.to_string().into_bytes())
        }
    }
}

fn main() -> dialects_core::Result<()> {
    let mut session = prefix::Engine::new().with_function("twice(x)", |x: f64| 2.0 * x).session();
    session.set("x", 3)?;
    println!("{}", session.eval_text("mean(twice(1), hypot(x, 4))")?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use dialects_core::kit::BorrowDatum;
    use dialects_core::{AnyDialect, ErrorKind, Limit, Value};

    use crate::prefix::{self, Engine, Prefix};

    impl BorrowDatum<Prefix> for str {
        fn borrow_datum(datum: &crate::value::Datum) -> dialects_core::Result<std::borrow::Cow<'_, str>> {
            Ok(datum.0.to_string().into())
        }
    }

    #[test]
    fn every_example_prints_its_result() {
        for example in Prefix.functions().iter().flat_map(|function| function.examples()) {
            assert_eq!(Prefix.run_example(example).unwrap(), example.result);
        }
    }

    #[test]
    fn a_function_is_reached_by_name_and_from_compiled_text() {
        assert_eq!(prefix::library().call("hypot", &[3.into(), 4.into()]).unwrap(), Value::Real(5.0));
        assert_eq!(prefix::compile("hypot(x, 4)", &["x"]).unwrap().eval(&[3.0]).unwrap(), 5.0);
    }

    #[test]
    fn a_function_can_borrow_converted_arguments() {
        let width = |a: &str, b: Option<&str>| (a.len() + b.map_or(0, str::len)) as f64;
        let mut session = Engine::new().with_function("width(a, [b])", width).session();
        assert_eq!(session.eval_text("mean(width(10), width(10, 1.5))").unwrap(), "3.5");

        let library = prefix::Library::<Prefix>::build(|library| {
            library.add_with_context("width(a)", |(): &mut (), a: &str| a.len() as f64);
        });
        assert_eq!(library.get("width").unwrap().call(&mut (), &[crate::value::Datum(100.0)]).unwrap().0, 3.0);
    }

    #[test]
    fn errors_name_their_cause_and_place() {
        let message = |text| prefix::eval(text).unwrap_err().to_string();
        assert_eq!(
            message("mean(1,\n hypto(1, 2))"),
            "line 2, column 2: unknown function `hypto` (did you mean `hypot`?)"
        );
        assert_eq!(message("log(1, 2, 3)"), "line 1, column 1: `log(x, [base])` takes 1 to 2 arguments, not 3");
        assert!(matches!(prefix::eval("log(1").unwrap_err().kind(), ErrorKind::Incomplete(_)));
    }

    #[test]
    fn nesting_is_bounded() {
        let nested = |levels| format!("{}1{}", "mean(".repeat(levels), ")".repeat(levels));
        assert_eq!(prefix::eval(nested(200)).unwrap(), Value::Real(1.0));
        assert_eq!(prefix::eval(nested(100_000)).unwrap_err().kind(), &ErrorKind::Limit(Limit::Nesting(512)));
    }
}
