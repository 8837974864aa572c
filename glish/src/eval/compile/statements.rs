//! Compiles statements.

use dialects_core::{Error, Span};

use super::{Compiler, Ending, Loop};
use crate::code::{Instruction, Slot};
use crate::syntax::tree::{Expression, Infix, Kind, Reach, Statement, StatementKind};

impl<'a> Compiler<'a, '_> {
    pub(super) fn statements(&mut self, statements: &[Statement<'a>], ending: Ending) {
        let Some((last, earlier)) = statements.split_last() else { return };
        earlier.iter().for_each(|statement| self.statement(statement, Ending::Dropped));
        self.statement(last, ending);
    }

    fn statement(&mut self, statement: &Statement<'a>, ending: Ending) {
        let span = statement.span;
        self.scoped(|compiler| match &statement.kind {
            StatementKind::Expression(expression) => compiler.expression_statement(expression, ending),
            StatementKind::Block(statements) => compiler.block(statements, ending),
            StatementKind::If(branches, otherwise) => compiler.conditional(branches, otherwise.as_deref(), ending),
            StatementKind::While(condition, body) => compiler.while_loop(condition, body, ending),
            StatementKind::For(variable, items, body) => compiler.for_loop(variable, items, body, ending),
            StatementKind::Declare(reach, names) => compiler.declarations(*reach, names, span, ending),
            StatementKind::Print(arguments) => {
                let arguments = compiler.arguments(arguments, None);
                compiler.emit(Instruction::Print { arguments }, span);
            }
            StatementKind::Return(value) => {
                let value = value.as_ref().map(|value| compiler.operand(value));
                compiler.emit(Instruction::Return { value }, span);
            }
            StatementKind::Fail(message) => compiler.fail(message.as_ref(), span),
            StatementKind::Exit(status) => {
                let status = status.as_ref().map(|status| compiler.operand(status));
                compiler.emit(Instruction::Exit { status }, span);
            }
            StatementKind::Next => compiler.leave_turn(|own| &mut own.nexts, "next", span),
            StatementKind::Break => compiler.leave_turn(|own| &mut own.breaks, "break", span),
            StatementKind::Unsupported(feature) => compiler.return_error(Error::unsupported(*feature), span),
        });
    }

    fn block(&mut self, statements: &[Statement<'a>], ending: Ending) {
        self.unit.scope.open_block();
        self.statements(statements, ending);
        self.unit.scope.close_block();
    }

    fn expression_statement(&mut self, expression: &Expression<'a>, ending: Ending) {
        let span = expression.span;
        let last = match (&expression.kind, ending) {
            (Kind::Assign(place, operator, value), _) => {
                // A function gives its fails by itself, but a text must keep that of its last statement.
                let result = (ending == Ending::Value && !self.is_in_function()).then(|| self.temporary());
                self.assignment(place, *operator, value, result, span);
                result.map(|value| Instruction::ReturnFail { value })
            }
            (_, Ending::Value) => Some(Instruction::Return { value: Some(self.operand(expression)) }),
            (_, Ending::Dropped) => {
                let slot = self.temporary();
                self.evaluate_into(expression, slot);
                Some(Instruction::Clear { slot })
            }
        };
        if let Some(last) = last {
            self.emit(last, span);
        }
    }

    fn test(&mut self, condition: &Expression<'a>) -> usize {
        let operand = self.scoped(|compiler| compiler.operand(condition));
        self.emit(Instruction::JumpUnless { condition: operand, to: 0, broken: 0 }, condition.span)
    }

    /// Ends a statement whose `tests` may fail, which gives it that fail as its value.
    fn end_tested(&mut self, tests: &[usize], ending: Ending) {
        if ending == Ending::Value {
            self.emit(Instruction::Return { value: None }, Span::default());
            self.land_broken(tests);
            self.fail(None, Span::default());
        } else {
            self.land_broken(tests);
        }
    }

    fn conditional(
        &mut self,
        branches: &[(Expression<'a>, Statement<'a>)],
        otherwise: Option<&Statement<'a>>,
        ending: Ending,
    ) {
        let (mut tests, mut ends) = (Vec::new(), Vec::new());
        for (position, (condition, body)) in branches.iter().enumerate() {
            let test = self.test(condition);
            self.statement(body, ending);
            if otherwise.is_some() || position + 1 < branches.len() {
                ends.push(self.jump());
            }
            self.land(test);
            tests.push(test);
        }
        if let Some(otherwise) = otherwise {
            self.statement(otherwise, ending);
        }
        ends.into_iter().for_each(|end| self.land(end));
        self.end_tested(&tests, ending);
    }

    /// Compiles a loop's body and lands its `next`s. Gives its `break`s.
    fn turn(&mut self, body: &Statement<'a>) -> Vec<usize> {
        self.unit.loops.push(Loop::default());
        self.statement(body, Ending::Dropped);
        let Loop { nexts, breaks } = self.unit.loops.pop().unwrap_or_default();
        nexts.into_iter().for_each(|next| self.land(next));
        breaks
    }

    fn leave_turn(&mut self, jumps: fn(&mut Loop) -> &mut Vec<usize>, keyword: &str, span: Span) {
        let Some(mut innermost) = self.unit.loops.pop() else {
            return self.return_error(Error::syntax(format!("`{keyword}` is not inside a loop")), span);
        };
        jumps(&mut innermost).push(self.jump());
        self.unit.loops.push(innermost);
    }

    fn while_loop(&mut self, condition: &Expression<'a>, body: &Statement<'a>, ending: Ending) {
        let top = self.here();
        let test = self.test(condition);
        let breaks = self.turn(body);
        self.emit(Instruction::Step { to: top }, condition.span);
        breaks.into_iter().chain([test]).for_each(|exit| self.land(exit));
        self.end_tested(&[test], ending);
    }

    fn for_loop(&mut self, name: &'a str, items: &Expression<'a>, body: &Statement<'a>, ending: Ending) {
        let (slot, _) = (self.unit.scope.new_register(), self.unit.scope.new_register());
        let (state, variable) = (slot.index, self.assignable(name));
        let start = self.scoped(|compiler| compiler.loop_start(items, state));
        let counts = matches!(start, Instruction::StartCounting { .. });
        let start = self.emit(start, items.span);
        self.commit(name, variable);
        let (to_advance, top) = (self.jump(), self.here());
        let breaks = self.turn(body);
        self.land(to_advance);
        let advance = match counts {
            true => Instruction::Count { state, variable, body: top },
            false => Instruction::Walk { state, variable, body: top },
        };
        self.emit(advance, items.span);
        breaks.into_iter().for_each(|exit| self.land(exit));
        self.emit(Instruction::Clear { slot }, items.span);
        self.end_tested(&[start], ending);
    }

    fn loop_start(&mut self, items: &Expression<'a>, state: u32) -> Instruction {
        if let Kind::Chain(first, links) = &items.kind
            && let [(Infix::Range, last)] = links.as_slice()
        {
            let first = self.operand_before(first, last.has_effects);
            return Instruction::StartCounting { state, first, last: self.operand(last), broken: 0 };
        }
        Instruction::StartWalking { state, items: self.operand(items), broken: 0 }
    }

    fn declarations(&mut self, reach: Reach, names: &[(&'a str, Option<Expression<'a>>)], span: Span, ending: Ending) {
        let mut last_assigned = None;
        for (name, value) in names {
            let known = match reach {
                Reach::Local => self.existing_local(name),
                Reach::Global => Some(self.global(name)),
                Reach::Wider => self.outer_variable(name),
            };
            let slot = known.unwrap_or_else(|| self.declared_variable(reach, name, span));
            if let Some(value) = value {
                self.evaluate_into(value, slot);
            }
            if reach == Reach::Local {
                self.declare_local(name, slot);
            } else {
                self.unit.scope.bind(name, slot);
            }
            last_assigned = value.as_ref().map(|_| slot);
        }
        if let (Some(value), Ending::Value) = (last_assigned, ending) {
            self.emit(Instruction::ReturnFail { value }, span);
        }
    }

    /// A `local` is new each time that it is reached. A `wider` that finds nothing is the function's own.
    fn declared_variable(&mut self, reach: Reach, name: &str, span: Span) -> Slot {
        if reach == Reach::Wider {
            return self.assignable(name);
        }
        let slot = self.unit.scope.new_register();
        self.emit(Instruction::Clear { slot }, span);
        slot
    }

    fn fail(&mut self, message: Option<&Expression<'a>>, span: Span) {
        let (target, message) = (self.temporary(), message.map(|message| self.operand(message)));
        self.emit(Instruction::Fail { target, message }, span);
        self.emit(Instruction::Return { value: Some(target) }, span);
    }

    fn return_error(&mut self, error: Error, span: Span) {
        let target = self.temporary();
        self.emit(Instruction::Raise { target, error }, span);
        self.emit(Instruction::Return { value: Some(target) }, span);
    }
}
