//! The statements: all that opens with a reserved word and closes with `end`.

use dialects_core::Result;

use super::Parser;
use crate::syntax::lexer::Lexeme;
use crate::syntax::tree::{Block, Body, Bound, Clause, Constituent, Expression, For, Form, Handler, Select, Variable};

/// The arms of `case` or `select`, each with its labels, and the body after `otherwise`.
type Arms = (Vec<(Vec<Expression>, Body)>, Option<Body>);

impl Parser<'_> {
    /// statement = word inside "end" [ word ]
    pub(super) fn statement(&mut self, word: &str) -> Result<Form> {
        let inside: fn(&mut Self) -> Result<Form> = match word {
            "begin" => |parser| parser.body(&[]).map(Form::Begin),
            "if" => Self::if_statement,
            "unless" => Self::unless,
            "case" => Self::case,
            "select" => Self::select,
            "while" => |parser| parser.tested_loop(true),
            "until" => |parser| parser.tested_loop(false),
            "for" => Self::for_loop,
            "block" => Self::block,
            "method" => |parser| Ok(Form::Method(Box::new(parser.method()?))),
            _ => return Err(self.expected("an expression")),
        };
        self.tokens.advance();
        let form = inside(self)?;
        self.end(word, None)?;
        Ok(form)
    }

    fn test(&mut self) -> Result<Expression> {
        self.parenthesized(Self::expression)
    }

    /// if = test body { "elseif" test body } [ "else" body ]
    fn if_statement(&mut self) -> Result<Form> {
        let mut arms = Vec::new();
        while arms.is_empty() || self.eat("elseif") {
            arms.push((self.test()?, Some(self.body(&["elseif", "else"])?)));
        }
        Ok(Form::Conditional(arms, self.part("else", &[])?))
    }

    /// unless = test body
    fn unless(&mut self) -> Result<Form> {
        Ok(Form::Conditional(vec![(self.test()?, Some(Vec::new()))], self.body(&[])?))
    }

    /// case = arms
    fn case(&mut self) -> Result<Form> {
        let (arms, otherwise) = self.arms(false)?;
        let arms = arms.into_iter().filter_map(|(mut tests, body)| {
            let body = Some(body).filter(|body| !body.is_empty());
            tests.pop().map(|test| (test, body))
        });
        Ok(Form::Conditional(arms.collect(), otherwise.unwrap_or_default()))
    }

    /// select = "(" expression [ "by" expression ] ")" arms
    fn select(&mut self) -> Result<Form> {
        let (target, test) =
            self.parenthesized(|parser| Ok((parser.expression()?, parser.after("by", Self::expression)?)))?;
        let (arms, otherwise) = self.arms(true)?;
        Ok(Form::Select(Box::new(Select { target, test, arms, otherwise })))
    }

    /// arms = { labels "=>" body } [ "otherwise" [ "=>" ] body ]
    ///
    /// A label looks like a constituent of the body before it, until `=>` or `,` follows.
    fn arms(&mut self, takes_lists: bool) -> Result<Arms> {
        let mut arms: Vec<(Vec<Expression>, Body)> = Vec::new();
        let is_closed = |parser: &Self| parser.at("end") || parser.at("otherwise");
        while !is_closed(self) {
            if takes_lists && self.at_label_list() {
                let labels = self.parenthesized(|parser| parser.separated(Self::expression))?;
                arms.push(self.open_arm(labels)?);
                continue;
            }
            match (self.constituent()?, arms.last_mut()) {
                (Constituent::Expression(first), _) if self.at("=>") || (takes_lists && self.at(",")) => {
                    let more = self.after(",", |parser| parser.separated(Self::expression))?;
                    arms.push(self.open_arm([first].into_iter().chain(more.unwrap_or_default()).collect())?);
                }
                (constituent, Some((_, body))) if self.eat(";") || is_closed(self) => body.push(constituent),
                (_, Some(_)) => return Err(self.expected("`;` or `end`")),
                (_, None) => return Err(self.expected("`=>`")),
            }
        }
        Ok((arms, self.after("otherwise", Self::last_arm)?))
    }

    fn open_arm(&mut self, labels: Vec<Expression>) -> Result<(Vec<Expression>, Body)> {
        self.expect("=>")?;
        self.eat(";");
        Ok((labels, Vec::new()))
    }

    fn last_arm(&mut self) -> Result<Body> {
        self.eat("=>");
        self.eat(";");
        self.body(&[])
    }

    /// Whether `( … ) =>` comes next.
    fn at_label_list(&self) -> bool {
        let (mut ahead, mut depth) = (1, usize::from(self.at("(")));
        while depth > 0 {
            match self.tokens.peek_at(ahead) {
                Some(Lexeme::Mark("(" | "#(")) => depth += 1,
                Some(Lexeme::Mark(")")) => depth -= 1,
                Some(_) => {}
                None => return false,
            }
            ahead += 1;
        }
        self.at("(") && self.tokens.peek_at(ahead) == Some(&Lexeme::Mark("=>"))
    }

    /// while = until = test body
    fn tested_loop(&mut self, goes_on_if: bool) -> Result<Form> {
        let test = Some((self.test()?, goes_on_if));
        Ok(Form::For(Box::new(For { clauses: Vec::new(), test, body: self.body(&[])?, finally: Vec::new() })))
    }

    /// for = "(" { clause "," } [ ("while:" | "until:") expression ] ")" body [ "finally" body ]
    fn for_loop(&mut self) -> Result<Form> {
        self.expect("(")?;
        let (mut clauses, mut test) = (Vec::new(), None);
        while test.is_none() && !self.at(")") {
            if !clauses.is_empty() {
                self.expect_comma(")")?;
            }
            if self.tokens.eat(&Lexeme::Keyword("while".into())) {
                test = Some((self.expression()?, true));
            } else if self.tokens.eat(&Lexeme::Keyword("until".into())) {
                test = Some((self.expression()?, false));
            } else {
                clauses.push(self.clause()?);
            }
        }
        self.expect(")")?;
        let body = self.body(&["finally"])?;
        Ok(Form::For(Box::new(For { clauses, test, body, finally: self.part("finally", &[])? })))
    }

    /// clause = variable ( "in" expression | "=" expression "then" expression | "from" expression bound [ "by" expression ] )
    fn clause(&mut self) -> Result<(Variable, Clause<Expression>)> {
        let variable = self.variable()?;
        let clause = if self.eat("in") {
            Clause::In(self.expression()?)
        } else if self.eat("=") {
            let first = self.expression()?;
            self.expect("then")?;
            Clause::Then { first, next: self.expression()? }
        } else if self.eat("from") {
            Clause::From { start: self.expression()?, bound: self.bound()?, step: self.after("by", Self::expression)? }
        } else {
            return Err(self.expected("`in`, `=` or `from`"));
        };
        Ok((variable, clause))
    }

    /// bound = [ ("to" | "below" | "above") expression ]
    fn bound(&mut self) -> Result<Option<(Bound, Expression)>> {
        let words = [("to", Bound::To), ("below", Bound::Below), ("above", Bound::Above)];
        let bound = words.into_iter().find(|(word, _)| self.eat(word));
        bound.map(|(_, bound)| Ok((bound, self.expression()?))).transpose()
    }

    /// block = "(" [ name ] ")" body [ "afterwards" body ] [ "cleanup" body ] { "exception" handler }
    fn block(&mut self) -> Result<Form> {
        const PARTS: &[&str] = &["afterwards", "cleanup", "exception"];
        let exit = self.parenthesized(|parser| (!parser.at(")")).then(|| parser.name()).transpose())?;
        let body = self.body(PARTS)?;
        let (afterwards, cleanup) = (self.part("afterwards", PARTS)?, self.part("cleanup", PARTS)?);
        let mut handlers = Vec::new();
        while self.eat("exception") {
            handlers.push(self.handler(PARTS)?);
        }
        Ok(Form::Block(Box::new(Block { exit, body, afterwards, cleanup, handlers })))
    }

    /// handler = "(" [ name "::" ] expression ")" body
    fn handler(&mut self, closers: &[&str]) -> Result<Handler> {
        self.expect("(")?;
        let is_named = self.tokens.peek_at(1) == Some(&Lexeme::Mark("::"));
        let name = is_named.then(|| self.name()).transpose()?;
        self.eat("::");
        let class = self.expression()?;
        self.expect(")")?;
        Ok(Handler { name, class, body: self.body(closers)? })
    }

    /// [ word body ]
    fn part(&mut self, word: &str, closers: &[&str]) -> Result<Body> {
        Ok(self.after(word, |parser| parser.body(closers))?.unwrap_or_default())
    }
}
