//! Sees to it that a form which yields several values passes the others on only where it should.
//!
//! The first value is the form's own. The others wait in a register, which is `NIL` at all other
//! times. They survive a return and a tail call. Anywhere else this pass drops them:
//!
//! ```text
//! (LIST (FLOOR X Y))   =>   (LIST (LET ((%VALUE (FLOOR X Y))) (SETQ %MORE-VALUES NIL) %VALUE))
//! ```
//!
//! If nothing in the program asks for the other values, they are never stored at all.

use std::collections::{HashMap, HashSet};

use super::build::At;
use super::tree::{
    Datum, Expr, Form, FunctionId, GlobalId, LabelId, Origin, Program, Variable, VariableId,
};
use super::walk;
use crate::stack::with_stack;

/// The variables that hold a first value while the others still wait.
#[derive(Clone, Copy)]
pub enum Keeper {
    /// Its values are to be those of the `LET` or the call that binds it.
    Result,
    /// The code that binds it will see to the register.
    Asked,
}

/// What becomes of the other values of a form.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Returned,
    Kept,
    Dropped,
}

impl Keeper {
    pub fn name(self) -> &'static str {
        match self {
            Self::Result => "%RESULT",
            Self::Asked => "%ASKED",
        }
    }
}

/// `register` is where the other values wait. `is_read` says whether anything asks for them.
pub fn confine_values(program: &mut Program, register: GlobalId, is_read: bool) {
    let parameters: Vec<_> = program.functions.iter().map(|it| it.parameters.clone()).collect();
    let first_new = program.variables.len();
    let walker = Walker { variables: &program.variables, parameters: &parameters };
    let mut bodies: Vec<_> = (program.functions.iter_mut())
        .map(|it| {
            (&mut it.body, if it.origin == Origin::Item { Fate::Dropped } else { Fate::Returned })
        })
        .collect();
    let yielders = if is_read { yielders(&walker, &mut bodies, register) } else { HashSet::new() };

    let mut added = 0;
    let mut confine = |expr: &mut Expr, fate| {
        let at = At(expr.span);
        if let Some(first) = first_of_several(expr, register) {
            if fate == Fate::Dropped || !is_read {
                *expr = std::mem::replace(first, at.nil());
            }
            return;
        }
        let may_yield = match &expr.form {
            Form::Call(callee, _) => yielders.contains(callee),
            form => is_read && matches!(form, Form::CallClosure(..)),
        };
        if may_yield && fate == Fate::Dropped {
            let value = VariableId((first_new + added) as u32);
            added += 1;
            let steps = vec![at.set_global(register, at.nil()), at.variable(value)];
            *expr = at.bind(vec![(value, std::mem::replace(expr, at.nil()))], at.sequence(steps));
        }
    };
    for (body, fate) in bodies {
        walker.visit(body, fate, &mut HashMap::new(), &mut confine);
    }
    program.variables.resize_with(first_new + added, || Variable { name: "%VALUE".into() });
}

/// The functions that may return several values.
fn yielders(
    walker: &Walker,
    bodies: &mut [(&mut Expr, Fate)],
    register: GlobalId,
) -> HashSet<FunctionId> {
    let mut callers: HashMap<FunctionId, Vec<FunctionId>> = HashMap::new();
    let mut pending = Vec::new();
    for (function, (body, fate)) in (0..).map(FunctionId).zip(bodies) {
        walker.visit(body, *fate, &mut HashMap::new(), &mut |expr, fate| {
            let yields = first_of_several(expr, register).is_some();
            match (&expr.form, fate) {
                (Form::Call(callee, _), Fate::Returned) => {
                    callers.entry(*callee).or_default().push(function)
                }
                (Form::CallClosure(..), Fate::Returned) => pending.push(function),
                (_, Fate::Returned) if yields => pending.push(function),
                _ => {}
            }
        });
    }
    let mut yielders = HashSet::new();
    while let Some(function) = pending.pop() {
        yielders.insert(function);
        pending.extend(callers.remove(&function).unwrap_or_default());
    }
    yielders
}

/// The `first` of `(PROGN (SETQ register others) first)`, in which `others` has no effect.
fn first_of_several(expr: &mut Expr, register: GlobalId) -> Option<&mut Expr> {
    let Form::Sequence(steps) = &mut expr.form else { return None };
    let [Expr { form: Form::SetGlobal(global, others), .. }, first] = &mut steps[..] else {
        return None;
    };
    let clears = matches!(&others.form, Form::Constant(Datum::Symbol(name)) if &**name == "NIL");
    (*global == register && !clears).then_some(first)
}

struct Walker<'a> {
    variables: &'a [Variable],
    parameters: &'a [Vec<VariableId>],
}

impl Walker<'_> {
    /// Shows `visitor` each form and its fate, the inner ones first.
    fn visit(
        &self,
        expr: &mut Expr,
        fate: Fate,
        progs: &mut HashMap<LabelId, Fate>,
        visitor: &mut dyn FnMut(&mut Expr, Fate),
    ) {
        let fates = self.inner_fates(&expr.form, fate, progs);
        let fates = fates.into_iter().chain(std::iter::repeat(Fate::Dropped));
        for (child, fate) in walk::children_mut(expr).into_iter().zip(fates) {
            with_stack(|| self.visit(child, fate, progs, visitor));
        }
        visitor(expr, fate);
    }

    /// The fate of each child of `form`. Where the list ends early, the rest are `Dropped`.
    fn inner_fates(
        &self,
        form: &Form,
        fate: Fate,
        progs: &mut HashMap<LabelId, Fate>,
    ) -> Vec<Fate> {
        let of_variable = |variable: &VariableId| match &*self.variables[variable.0 as usize].name {
            name if name == Keeper::Result.name() => fate,
            name if name == Keeper::Asked.name() => Fate::Kept,
            _ => Fate::Dropped,
        };
        match form {
            Form::Cond(clauses, _) => {
                let of_clause = |has_body: bool| [Some(Fate::Dropped), has_body.then_some(fate)];
                let fates = clauses.iter().flat_map(|clause| of_clause(clause.body.is_some()));
                fates.flatten().chain([fate]).collect()
            }
            Form::Sequence(steps) => {
                steps.iter().skip(1).map(|_| Fate::Dropped).chain([fate]).collect()
            }
            Form::Let(bindings, _) => {
                bindings.iter().map(|(it, _)| of_variable(it)).chain([fate]).collect()
            }
            Form::Call(callee, _) => {
                self.parameters[callee.0 as usize].iter().map(of_variable).collect()
            }
            Form::Return(prog, _) => vec![progs[prog]],
            Form::Lambda(_) => vec![Fate::Returned],
            Form::Prog(prog, _) => {
                progs.insert(*prog, fate);
                Vec::new()
            }
            _ => Vec::new(),
        }
    }
}
