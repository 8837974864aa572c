//! What follows `define`.

use std::sync::Arc;

use dialects_core::{Error, Result};

use super::Parser;
use crate::syntax::tree::{Class, Definition, Expression, Form, Initial, Literal, Slot};

/// Of these only `abstract` changes what a program does.
const ADJECTIVES: &[&str] = &["open", "sealed", "abstract", "concrete", "primary", "free", "inline"];
const UNSUPPORTED_SLOTS: &[&str] = &["class", "each-subclass", "virtual", "inherited", "keyword", "required"];

impl Parser<'_> {
    /// definition = { adjective } ( "constant" bindings | "variable" bindings | "function" method | … )
    pub(super) fn definition(&mut self) -> Result<Definition> {
        let mut is_abstract = false;
        while let Some(adjective) = ADJECTIVES.iter().find(|adjective| self.eat(adjective)) {
            is_abstract |= *adjective == "abstract";
        }
        if self.eat("constant") {
            self.bindings().map(Definition::Constant)
        } else if self.eat("variable") {
            self.bindings().map(Definition::Variable)
        } else if self.eat("function") {
            self.named_method("function").map(|(name, method)| Definition::Function(name, method))
        } else if self.eat("method") {
            self.named_method("method").map(|(name, method)| Definition::Method(name, method))
        } else if self.eat("generic") {
            Ok(Definition::Generic(self.name()?, self.signature()?))
        } else if self.eat("class") {
            self.class(is_abstract).map(Definition::Class)
        } else if self.eat("domain") {
            self.domain()
        } else {
            Err(self.expected("`constant`, `variable`, `function`, `method`, `generic`, `class` or `sealed domain`"))
        }
    }

    /// domain = name "(" arguments
    fn domain(&mut self) -> Result<Definition> {
        let name = self.name()?;
        self.expect("(")?;
        let mut parts = self.arguments(")")?;
        parts.push(Expression { span: name.span, form: Form::Name(name) });
        Ok(Definition::Domain(parts))
    }

    /// class = name "(" expression { "," expression } ")" { slot ";" } end
    fn class(&mut self, is_abstract: bool) -> Result<Class> {
        let name = self.name()?;
        let superclasses = self.parenthesized(|parser| parser.separated(Self::expression))?;
        let mut slots = Vec::new();
        while !self.at("end") {
            slots.push(self.slot()?);
            if !self.at("end") {
                self.expect(";")?;
            }
        }
        self.end("class", Some(&name))?;
        Ok(Class { name, is_abstract, superclasses, slots })
    }

    /// slot = [ "sealed" ] [ "constant" ] "slot" name [ "::" operand ] [ "=" expression ] { "," option }
    fn slot(&mut self) -> Result<Slot> {
        self.eat("sealed");
        let is_constant = self.eat("constant");
        if let Some(word) = UNSUPPORTED_SLOTS.iter().find(|word| self.at(word)) {
            return Err(Error::unsupported(format!("`{word}` in a class definition")).at(self.tokens.span()));
        }
        if !self.eat("slot") {
            return Err(self.expected("`slot` or `end`"));
        }
        let (name, declared) = (self.name()?, self.after("::", Self::operand)?);
        let initial = self.after("=", Self::expression)?.map(Initial::Expression);
        let mut slot = Slot { name, is_constant, declared, keyword: None, is_required: false, initial };
        while self.eat(",") {
            self.slot_option(&mut slot)?;
        }
        Ok(slot)
    }

    /// option = keyword expression
    fn slot_option(&mut self, slot: &mut Slot) -> Result<()> {
        let span = self.tokens.span();
        let option = self.keyword().ok_or_else(|| self.expected("a slot option such as `init-keyword:`"))?;
        let value = self.expression()?;
        let is_repeated = match &*option {
            "init-keyword" | "required-init-keyword" => {
                slot.is_required = &*option == "required-init-keyword";
                slot.keyword.replace(symbol(&value)?).is_some()
            }
            "init-value" => slot.initial.replace(Initial::Value(value)).is_some(),
            "init-function" => slot.initial.replace(Initial::Function(value)).is_some(),
            _ => return Err(Error::unsupported(format!("the slot option `{option}:`")).at(span)),
        };
        if is_repeated {
            return Err(Error::syntax(format!("`{option}:` conflicts with an earlier part of the slot")).at(span));
        }
        Ok(())
    }
}

fn symbol(expression: &Expression) -> Result<Arc<str>> {
    match &expression.form {
        Form::Literal(Literal::Symbol(name)) => Ok(name.clone()),
        _ => Err(Error::syntax("expected a keyword such as `size:`").at(expression.span)),
    }
}
