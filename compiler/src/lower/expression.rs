//! Lowers each form, either for its value or straight to where that value is going.
//! So a predicate in a test becomes a branch, and a call whose value is returned a tail call.

use super::builder::{Builder, Destination};
use super::primitive::test;
use crate::Dialect;
use crate::forms::{Clause, Expr, Form, LabelId, Primitive, STAND_IN, Statement};
use crate::ir::{BlockId, Callee, Constant, Exit, Op, Operand, Origin};
use crate::stack::with_stack;

impl Builder<'_, '_> {
    /// Lowers the body of the function, and finishes it.
    pub fn body(mut self, body: &Expr) {
        self.deliver(body, Destination::Return);
        self.finish();
    }

    /// Lowers the expression, and ends the block by sending its value on.
    fn deliver(&mut self, expr: &Expr, to: Destination) {
        self.within(expr, |this| match &expr.form {
            Form::Cond(clauses, otherwise) => this.cond(clauses, otherwise, to),
            Form::Prog(name, statements) => this.prog(*name, statements, to),
            Form::Sequence(body) if let [steps @ .., last] = &body[..] => {
                steps.iter().for_each(|step| this.effect(step));
                this.deliver(last, to);
            }
            Form::Let(bindings, body) => {
                this.bind_all(bindings);
                this.deliver(body, to);
            }
            Form::Primitive(primitive, operands) if primitive.is_predicate() => {
                this.predicate(*primitive, operands, to);
            }
            // An item keeps its frame, so that every backtrace ends in one.
            Form::Call(..) | Form::CallClosure(..)
                if matches!(to, Destination::Return) && this.function().origin != Origin::Item =>
            {
                let (callee, arguments) = this.call(expr);
                this.end(Exit::TailCall(callee), arguments);
            }
            _ => {
                let value = this.value(expr);
                this.send(value, to);
            }
        });
    }

    pub fn value(&mut self, expr: &Expr) -> Operand {
        self.within(expr, |this| match &expr.form {
            Form::Constant(datum) => {
                let owner = this.function().family;
                this.context.constant(datum, Some(owner)).into()
            }
            Form::Variable(variable) => this.read(*variable),
            Form::Assign(variable, value) => {
                let value = this.value(value);
                this.assign(*variable, value)
            }
            Form::Global(global) => this.compute(Op::Load(*global), Vec::new()),
            Form::SetGlobal(global, value) => {
                let value = this.value(value);
                this.perform(Op::Store(*global), vec![value]);
                value
            }
            Form::Primitive(primitive, operands) if !primitive.is_predicate() => {
                let operands = this.values(operands);
                this.operation(*primitive, operands)
            }
            Form::Call(..) | Form::CallClosure(..) => {
                let (callee, arguments) = this.call(expr);
                this.compute(Op::Call(callee), arguments)
            }
            Form::CallRoutine(symbol, arguments) if **symbol == *STAND_IN => {
                let arguments = this.values(arguments);
                this.compute(Op::AsCell, arguments)
            }
            Form::CallRoutine(symbol, arguments) => {
                let arguments = this.values(arguments);
                let program = &mut this.context.program;
                let id = program.routine(symbol);
                program.mutable |= program[id].is_foreign;
                let is_quick = program[id].is_quick;
                let op = if is_quick { Op::Quick(id) } else { Op::Call(Callee::Routine(id)) };
                this.compute(op, arguments)
            }
            Form::Lambda(lambda) => this.lambda(lambda),
            Form::Go(_) | Form::Return(..) | Form::Fail(..) => {
                this.leave(expr);
                Operand::NIL
            }
            Form::Sequence(body) if body.is_empty() => Operand::NIL,
            Form::Cond(..)
            | Form::Prog(..)
            | Form::Sequence(_)
            | Form::Let(..)
            | Form::Primitive(..) => {
                let (join, value) = this.new_block_with_value();
                this.deliver(expr, Destination::Pass(join));
                this.enter(join);
                value
            }
        })
    }

    pub fn values(&mut self, exprs: &[Expr]) -> Vec<Operand> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    /// Ends the block by sending a value on.
    fn send(&mut self, value: Operand, to: Destination) {
        match to {
            Destination::Return => self.end(Exit::Return, vec![value]),
            Destination::Pass(join) => self.jump(join, Some(value)),
            Destination::Drop(join) => self.jump(join, None),
            Destination::Choose(targets) => self.branch_on_truth(value, targets),
        }
    }

    fn within<T>(&mut self, expr: &Expr, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.span, expr.span);
        let result = with_stack(|| lower(self));
        self.span = outer;
        result
    }

    fn effect(&mut self, expr: &Expr) {
        let next = self.new_block();
        self.deliver(expr, Destination::Drop(next));
        self.enter(next);
    }

    fn predicate(&mut self, primitive: Primitive, operands: &[Expr], to: Destination) {
        let targets @ [yes, no] = match to {
            Destination::Choose(targets) => targets,
            _ => [self.new_block(), self.new_block()],
        };
        if primitive == Primitive::Not {
            self.deliver(&operands[0], Destination::Choose([no, yes]));
        } else {
            let operands = self.values(operands);
            let (test, operands) = test(primitive, operands);
            self.branch(test, operands, targets);
        }
        if !matches!(to, Destination::Choose(_)) {
            let is_paper = self.context.program.dialect == Dialect::Paper;
            let falsity = if is_paper { Constant::F } else { Constant::NIL };
            for (join, truth_value) in [(yes, Constant::T), (no, falsity)] {
                self.enter(join);
                self.send(truth_value.into(), to);
            }
        }
    }

    fn cond(&mut self, clauses: &[Clause], otherwise: &Expr, to: Destination) {
        for Clause { test, body } in clauses {
            let targets @ [yes, no] = [self.new_block(), self.new_block()];
            match (body, to) {
                (Some(body), _) => {
                    self.deliver(test, Destination::Choose(targets));
                    self.enter(yes);
                    self.deliver(body, to);
                }
                (None, Destination::Choose([done, _]) | Destination::Drop(done)) => {
                    self.deliver(test, Destination::Choose([done, no]));
                }
                (None, Destination::Return | Destination::Pass(_)) => {
                    self.yield_if_true(test, targets, to);
                }
            }
            self.enter(no);
        }
        self.deliver(otherwise, to);
    }

    fn yield_if_true(&mut self, test: &Expr, targets: [BlockId; 2], to: Destination) {
        let value = match &test.form {
            Form::Primitive(primitive, _) if primitive.is_predicate() => {
                self.deliver(test, Destination::Choose(targets));
                Constant::T.into()
            }
            _ => {
                let value = self.value(test);
                self.branch_on_truth(value, targets);
                value
            }
        };
        self.enter(targets[0]);
        self.send(value, to);
    }

    fn prog(&mut self, name: LabelId, statements: &[Statement], to: Destination) {
        for statement in statements {
            if let Statement::Label(label) = statement {
                let join = self.new_block();
                self.labels.insert(*label, join);
            }
        }
        self.progs.push((name, to));
        for statement in statements {
            match statement {
                Statement::Expr(expr) => self.effect(expr),
                Statement::Label(label) => {
                    self.jump(self.labels[label], None);
                    self.enter(self.labels[label]);
                }
            }
        }
        self.progs.pop();
        self.send(Operand::NIL, to);
    }

    /// Lowers a form that does not yield to the form around it.
    fn leave(&mut self, expr: &Expr) {
        match &expr.form {
            Form::Go(label) => self.jump(self.labels[label], None),
            Form::Return(prog, value) => {
                let enclosing = self.progs.iter().rev().find(|(name, _)| name == prog);
                let &(_, to) = enclosing.expect("a RETURN is within its PROG");
                self.deliver(value, to);
            }
            Form::Fail(fault, value) => {
                let value = self.value(value);
                self.end(
                    Exit::Fail(*fault),
                    fault.has_value().then_some(value).into_iter().collect(),
                );
            }
            _ => unreachable!("the form yields a value"),
        }
    }
}
