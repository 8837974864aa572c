//! Compiling methods.

use std::sync::Arc;

use dialects_core::{Result, Span};

use super::Compiler;
use crate::code::{Binding, Code, Key, Lambda, Node, Pattern};
use crate::syntax::tree::{Expression, KeyParameter, Method, Variable};

type Types = Vec<(Node, Span)>;

impl Compiler<'_> {
    pub(super) fn method_node(&mut self, name: &str, method: &Method) -> Result<Node> {
        Ok(Node::Method(Box::new(self.method(name, method, false)?)))
    }

    /// A method of a generic function has `next-method` without asking for it.
    pub(super) fn method(&mut self, name: &str, method: &Method, is_of_generic: bool) -> Result<Lambda> {
        let parameters = &method.parameters;
        let mut types = Types::new();
        let required = self.typed(&parameters.required, &mut types)?;
        let key_bindings = self.typed(parameters.keys.iter().flatten().map(|key| &key.variable), &mut types)?;
        let results = self.results(method, &mut types)?;

        let mark = self.scopes.enter_method();
        let slots: Vec<usize> = required.iter().map(|_| self.scopes.allocate()).collect();
        let next_name = parameters.next.as_ref().map(|name| name.text.clone());
        let next = next_name.or_else(|| is_of_generic.then(|| "next-method".into())).map(|name| {
            let slot = self.scopes.allocate();
            (slot, self.scopes.declare(&name, slot))
        });
        let required: Vec<_> =
            required.into_iter().zip(slots).map(|(binding, slot)| self.placed(binding, slot)).collect();
        let rest = parameters.rest.as_ref().map(|name| self.declare(name));
        let keys = parameters.keys.as_ref().map(|keys| self.keys(keys, key_bindings)).transpose()?;
        let body = self.counted(false, |compiler| {
            compiler.uncounted += results.as_ref().map_or(0, |results| results.required.len());
            compiler.body(&method.body)
        })?;
        let layout = self.scopes.leave_method(mark);

        let next_method = next.filter(|(_, id)| self.scopes.is_used(*id)).map(|(slot, _)| slot);
        let has_optional = next_method.is_some() || rest.is_some() || keys.is_some();
        let is_plain = !has_optional && required.iter().all(|parameter| !parameter.is_boxed);
        let (name, all_keys, frame_size) = (name.into(), parameters.all_keys, layout.frame_size);
        let code = Code { name, required, next_method, rest, keys, all_keys, results, is_plain, frame_size, body };
        Ok(Lambda { code: Arc::new(code), captures: layout.captures, types })
    }

    /// A method without parameters that evaluates an expression.
    pub(super) fn thunk(&mut self, name: &Arc<str>, expression: &Expression) -> Result<Node> {
        let mark = self.scopes.enter_method();
        let body = self.operand(expression)?;
        let layout = self.scopes.leave_method(mark);
        let (required, next_method, rest, keys, all_keys, results) = Default::default();
        let (name, frame_size) = (name.clone(), layout.frame_size);
        let code =
            Code { name, required, next_method, rest, keys, all_keys, results, is_plain: true, frame_size, body };
        Ok(Node::Method(Box::new(Lambda { code: Arc::new(code), captures: layout.captures, types: Types::new() })))
    }

    /// Bindings that have no slots yet. Their types are evaluated outside the method, when the closure is made.
    fn typed<'v>(
        &mut self,
        variables: impl IntoIterator<Item = &'v Variable>,
        types: &mut Types,
    ) -> Result<Vec<Binding<usize>>> {
        let binding = |Variable { name, declared }: &Variable| {
            let node = declared.as_ref().map(|declared| self.declared(declared)).transpose()?;
            let index = node.is_some().then_some(types.len());
            types.extend(node.map(|node| (node, name.span)));
            Ok(self.binding_with(name, 0, index))
        };
        variables.into_iter().map(binding).collect()
    }

    fn results(&mut self, method: &Method, types: &mut Types) -> Result<Option<Pattern<usize>>> {
        let Some(results) = &method.results else { return Ok(None) };
        Ok(Some(Pattern {
            required: self.typed(&results.required, types)?,
            rest: self.typed(&results.rest, types)?.pop(),
        }))
    }

    fn placed(&mut self, binding: Binding<usize>, slot: usize) -> Binding<usize> {
        self.scopes.declare(&binding.name, slot);
        Binding { slot, ..binding }
    }

    fn keys(&mut self, keys: &[KeyParameter], bindings: Vec<Binding<usize>>) -> Result<Vec<Key>> {
        let compile = |(key, binding): (&KeyParameter, _)| {
            let default = self.optional(key.default.as_ref())?.unwrap_or(Node::Boolean(false));
            let slot = self.scopes.allocate();
            Ok(Key { keyword: self.symbol(&key.keyword).0, binding: self.placed(binding, slot), default })
        };
        keys.iter().zip(bindings).map(compile).collect()
    }
}
