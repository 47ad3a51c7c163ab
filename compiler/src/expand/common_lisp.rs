//! The functions that are open code, but that must do more in `roots` to agree with Common Lisp.
//!
//! ```text
//! (EQ X Y)                    =>  (EQL X Y)
//! (/ X Y)                     =>  (QUOTIENT X Y), after a warning if that drops a remainder
//! (SYMBOLP X), with objects   =>  (%IS-SYMBOL X), and likewise PRINT and PRIN1
//! (ERROR X …), with objects   =>  a failure with the value of (%MESSAGE X (LIST …))
//! ```

use lisp704_runtime::Fault;

use super::expander::Expander;
use super::meaning::Meaning;
use crate::Dialect;
use crate::definition::Definition;
use crate::forms::{At, Expr, Primitive};
use crate::library::{Extent, Helper, Known, Spelt, builtins};
use crate::names::{self, Name};
use crate::needs::{Needs, Owner};

impl Expander<'_> {
    /// The call of the open-coded function `name`, if `roots` has more to do. Else its operands.
    pub fn in_common_lisp(
        &mut self,
        name: &str,
        mut operands: Vec<Expr>,
        at: At,
    ) -> Result<Expr, Vec<Expr>> {
        // The library means the plain functions, except where it makes their values.
        let is_own = !self.scope.in_library() || self.scope.owner == Owner::Library(name.into());
        let has_objects = self.needs.objects.any;
        let known = Known::named(name).filter(|_| self.dialect == Dialect::Roots);
        let Some(known) = known else { return Err(operands) };
        Ok(match known {
            Known::Eq if is_own => at.primitive(Primitive::Eql, operands),
            Known::Divide if is_own => self.divide(operands, at),
            Known::Read if has_objects => {
                self.facts().routines.insert("(READ)");
                self.call_helper(Helper::Read, operands, at)
            }
            Known::Terpri if self.needs.objects.redirects => {
                self.call_helper(Helper::Terpri, [at.nil()], at)
            }
            Known::Symbolp if has_objects => self.call_helper(Helper::IsSymbol, operands, at),
            Known::Prin1 if has_objects => self.call_helper(Helper::Prin1, operands, at),
            Known::Print => self.print(operands.remove(0), at),
            Known::Error if is_own && (has_objects || operands.len() > 1) => {
                let arguments = [operands.remove(0), self.list(operands, at)];
                at.fail(Fault::Raised, self.call_helper(Helper::Message, arguments, at))
            }
            _ => return Err(operands),
        })
    }

    /// Writes a value and ends the line.
    pub fn print(&mut self, value: Expr, at: At) -> Expr {
        if self.needs.objects.any {
            return self.call_helper(Helper::Print, [value], at);
        }
        at.routine("(PRNT)", [value])
    }

    /// Where open code takes too few arguments for a call, the library's definition may do.
    pub fn widened(&self, name: &str, meaning: Meaning, count: usize) -> Meaning {
        match meaning {
            Meaning::Builtin(builtin) if !builtin.arity.accepts(count) => {
                let fits = self.library.arities(name).iter().any(|arity| arity.accepts(count));
                if fits && !builtin.is_special() { Meaning::Library } else { meaning }
            }
            _ => meaning,
        }
    }

    /// Whether the value of the library's function `name` may be called with more arguments than
    /// its fixed number. If not, the plain definition serves, which is smaller and quicker.
    pub fn may_be_given_more(&self, name: &str, fixed: usize) -> bool {
        let definitions = self.candidates_for_value(name);
        let arities: Vec<_> = definitions.iter().map(|it| it.signature.arity()).collect();
        let is_more = |&count: &usize| count != fixed && arities.iter().any(|it| it.accepts(count));
        let is_unknown = self.needs.features.interpreter || self.needs.objects.spreads;
        let has_more = arities.iter().any(|arity| arity.fixed() != Some(fixed));
        has_more && is_unknown || self.needs.objects.call_counts.iter().any(is_more)
    }

    /// The definitions of `name` that may serve as its value. A function that waits on its symbol
    /// only in case its name is read is linked as far as the program's extent goes.
    fn candidates_for_value(&self, name: &str) -> Vec<Definition> {
        let Needs { features, objects, .. } = self.needs;
        let is_in_case = self.scope.owner == Owner::Properties && !objects.named.contains(name);
        if is_in_case && features.open && features.extent == Extent::Basic {
            self.library.basic_definitions(name)
        } else {
            self.library.definitions(name)
        }
    }

    /// Which of the library's definitions of `name` serves as its value.
    pub fn definition_as_value(&self, name: &str) -> Option<Definition> {
        let mut definitions = self.candidates_for_value(name);
        definitions.sort_by_key(|it| it.signature.arity().most);
        let fixed = definitions.first()?.signature.arity().fixed();
        let is_open_code = builtins::find(name, self.dialect).is_some();
        match fixed.filter(|_| self.dialect == Dialect::Roots && !is_open_code) {
            Some(fixed) if !self.may_be_given_more(name, fixed) => Some(definitions.remove(0)),
            _ => definitions.pop(),
        }
    }

    fn divide(&mut self, mut operands: Vec<Expr>, at: At) -> Expr {
        if operands.len() == 1 {
            operands.insert(0, at.integer(1));
        }
        let place: Name = match &self.scope.owner {
            Owner::User(name) => name.clone(),
            Owner::Library(_) => "A FUNCTION THAT IS CALLED AS A VALUE".into(),
            _ => "AN ITEM".into(),
        };
        self.facts().divisions += 1;
        let (owner, number) = (self.scope.owner.clone(), self.facts().divisions);
        let flag = match owner {
            Owner::Item(position) => format!("WARNED-{number}-IN-ITEM-{position}"),
            _ => format!("WARNED-{number}-IN-{place}"),
        };
        let has_warned = self.library_global(&names::private(&flag));

        let (bindings, mut values) = self.evaluate_first(operands, at);
        let quotient = self.storage.temporary("QUOTIENT");
        let first = values.remove(0);
        let steps = values.into_iter().flat_map(|divisor| {
            let pair = vec![at.variable(quotient), divisor];
            let drops = self.call_helper(Helper::DropsRemainder, pair.clone(), at);
            let told = [pair.clone(), vec![at.symbol(&place)]].concat();
            let warning = at.set_global(has_warned, self.call_helper(Helper::Warn, told, at));
            let check =
                at.if_else(at.global(has_warned), at.nil(), at.if_else(drops, warning, at.nil()));
            [check, at.assign(quotient, at.primitive(Primitive::Quotient, pair))]
        });
        let steps = at.sequence(steps.collect());
        at.bind(bindings, at.bind(vec![(quotient, first)], steps))
    }
}
