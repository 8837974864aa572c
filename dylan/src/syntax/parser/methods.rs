//! Methods, with their parameters and results.

use dialects_core::{Error, Result};
use foldhash::HashSet;

use super::Parser;
use crate::syntax::tree::{Declared, KeyParameter, Method, Name, Parameters, Variable};

impl Parser<'_> {
    /// local method = [ "method" ] name method end
    pub(super) fn local_method(&mut self) -> Result<(Name, Method)> {
        self.eat("method");
        self.named_method("method")
    }

    /// named method = name method "end" [ word ] [ name ]
    pub(super) fn named_method(&mut self, word: &str) -> Result<(Name, Method)> {
        let name = self.name()?;
        let method = self.nested(Self::method)?;
        self.end(word, Some(&name))?;
        Ok((name, method))
    }

    /// method = signature [ ";" ] body
    pub(super) fn method(&mut self) -> Result<Method> {
        let signature = self.signature()?;
        self.eat(";");
        Ok(Method { body: self.body(&[])?, ..signature })
    }

    /// signature = "(" parameters ")" [ "=>" variables ]
    pub(super) fn signature(&mut self) -> Result<Method> {
        let start = self.tokens.span();
        let parameters = self.parenthesized(Self::parameters)?;
        check_distinct(&parameters)?;
        let results = self.after("=>", Self::variables)?;
        Ok(Method { parameters, results, body: Vec::new(), span: self.tokens.span_from(start) })
    }

    /// parameters = { required } [ "#next" name ] [ "#rest" name ] [ "#key" { key } [ "#all-keys" ] ], with commas
    fn parameters(&mut self) -> Result<Parameters> {
        let mut list = Parameters::default();
        let mut has_more = !self.at(")");
        while has_more {
            let before_keys = list.keys.is_none();
            let before_rest = before_keys && list.rest.is_none();
            let before_next = before_rest && list.next.is_none();
            if before_next && self.eat("#next") {
                list.next = Some(self.name()?);
            } else if before_rest && self.eat("#rest") {
                list.rest = Some(self.name()?);
            } else if before_keys && self.eat("#key") {
                list.keys = Some(Vec::new());
                if !self.at(",") && !self.at(")") {
                    continue;
                }
            } else if self.eat("#all-keys") {
                list.keys.get_or_insert_default();
                list.all_keys = true;
                break;
            } else if let Some(keys) = &mut list.keys {
                keys.push(self.key_parameter()?);
            } else if before_next {
                list.required.push(self.required_parameter()?);
            } else {
                return Err(self.expected("`#key`"));
            }
            has_more = self.eat(",");
        }
        list.required.shrink_to_fit();
        Ok(list)
    }

    /// required = variable | name "==" expression
    fn required_parameter(&mut self) -> Result<Variable> {
        let mut variable = self.variable()?;
        if variable.declared.is_none() {
            variable.declared = self.after("==", Self::expression)?.map(Declared::Singleton);
        }
        Ok(variable)
    }

    /// key = [ keyword ] variable [ "=" expression ]
    fn key_parameter(&mut self) -> Result<KeyParameter> {
        let (keyword, variable) = (self.keyword(), self.variable()?);
        let keyword = keyword.unwrap_or_else(|| variable.name.text.clone());
        Ok(KeyParameter { keyword, variable, default: self.after("=", Self::expression)? })
    }
}

fn check_distinct(parameters: &Parameters) -> Result<()> {
    let keys = parameters.keys.iter().flatten().map(|key| &key.variable);
    let names = parameters.required.iter().chain(keys).map(|variable| &variable.name);
    let mut seen = HashSet::default();
    match names.chain(&parameters.next).chain(&parameters.rest).find(|name| !seen.insert(&name.text)) {
        Some(name) => Err(Error::syntax(format!("the parameter `{}` is named twice", name.text)).at(name.span)),
        None => Ok(()),
    }
}
