//! What `lisp15` does so that a program of the 1960s sees what it saw then.
//!
//! ```text
//! (CSETQ X E)   =>  (LIST (set X E))
//! (CONS X Y)    =>  counts itself first, in a program that uses COUNT
//! (QUOTE *T*)   =>  T
//! OBLIST        =>  (%OBLIST)
//! ```

use super::expander::Expander;
use super::meaning::Meaning;
use crate::Dialect;
use crate::forms::{At, Datum, Expr, Primitive};
use crate::library::builtins;
use crate::library::{Helper, Mark, Register};
use crate::names::{Name, PLAIN_T};
use crate::needs::{Facts, Owner};
use crate::syntax::{Notation, Sexpr};

/// The constants of the card reader, with their first values.
const OF_READER: [(&str, &str); 4] =
    [("EOF", "$EOF$"), ("EOR", "$EOR$"), ("CURCHAR", "NIL"), ("CHARCOUNT", "NIL")];

/// The indicators in the manual's Appendix A. Any other function has `SUBR`.
const INDICATORS: [(&str, &str); 3] = [
    (
        "FSUBR",
        "AND COND FUNCTION GO LABEL LIST LOGAND LOGOR LOGXOR MAX MIN OR PLUS PROG QUOTE SETQ TIMES",
    ),
    ("FEXPR", "CONC CSETQ SELECT"),
    (
        "EXPR",
        "COMMON COMPILE CSET DEFINE DEFLIST FLAG PRINTPROP PUNCHDEF REMFLAG SPECIAL TRACE TRACESET \
         UNCOMMON UNSPECIAL UNTRACE UNTRACESET",
    ),
];

/// The files of the library whose cells the cons counter counts. The interpreter's are left out,
/// so that a program counts the same however it is run.
const COUNTED: [&str; 2] = ["library/lists.lisp", "library/lisp15.lisp"];

impl Expander<'_> {
    /// `CSETQ` and `CSET`, which yield a list of the value.
    pub fn cset(&mut self, variable: &Sexpr, value: &Sexpr, is_statement: bool, at: At) -> Expr {
        let set = self.set_constant(variable, value, at);
        if is_statement || self.scope.in_library() { set } else { at.cons(set, at.nil()) }
    }

    /// What `name` evaluates to in `lisp15` while it is neither bound nor set.
    pub fn system_value(&mut self, name: &Name, at: At) -> Option<Expr> {
        if &**name == "OBLIST" {
            return Some(self.call_helper(Helper::Oblist, [], at));
        }
        if let Some((_, value)) = OF_READER.iter().find(|(known, _)| *known == &**name) {
            return Some(at.symbol(value));
        }
        if self.manner(at.0).notation != Notation::MExpressions {
            return None;
        }
        self.bare_function(name, at).inspect(|_| self.facts().names_function = true)
    }

    /// The properties that the original's symbols had, as far as the program may look for them.
    pub fn system_properties(&mut self) -> Vec<(Name, (&'static str, Datum))> {
        if self.dialect != Dialect::Lisp15 {
            return Vec::new();
        }
        let holds = |name: &str| {
            let uses = |facts: &Facts| {
                [&facts.data, &facts.free, &facts.free_in_item].iter().any(|it| it.contains(name))
            };
            self.options.repl || self.survey.values().any(uses)
        };
        let mut values = Vec::new();
        if self.needs.features.names_variables {
            values.extend(OF_READER.into_iter().filter(|(name, _)| holds(name)));
        }
        if holds("APVAL") {
            values.extend([("T", "T"), ("F", "NIL")]);
        }
        if self.needs.period.has_two_truths {
            values.push((PLAIN_T, "T"));
        }
        let apval = |value| ("APVAL", Datum::list(vec![Datum::symbol(value)]));
        let mut properties: Vec<_> =
            values.into_iter().map(|(name, value)| (name.into(), apval(value))).collect();
        if self.needs.period.drops_extras {
            let (mark, closures) = (Mark::System.name(), std::mem::take(&mut self.system_closures));
            let closures = closures.into_iter().map(Datum::Function).collect();
            properties.push((mark.into(), (mark, Datum::list(closures))));
        }
        properties
    }

    /// Gives the definition of the library's `name` the indicator that the manual gives it.
    pub fn mark_as_manual(&self, name: &str, entries: &mut Vec<(&'static str, Datum)>) {
        let is_listed = |(_, names): &&(_, &str)| names.split(' ').any(|known| known == name);
        let indicator = match INDICATORS.iter().find(is_listed) {
            _ if !self.needs.period.shows_marks || matches!(name, "LAMBDA" | "DEFUN") => return,
            Some(&(indicator, _)) => indicator,
            None => "SUBR",
        };
        match entries.last_mut() {
            Some((own @ "SUBR", _)) if matches!(indicator, "SUBR" | "EXPR") => *own = indicator,
            Some((own, code)) if *own != Mark::SpecialForm.name() => {
                let code = code.clone();
                entries.push((indicator, code));
            }
            // A number will do for code that nothing is to call.
            _ => entries.push((indicator, Datum::Integer(0))),
        }
    }

    /// The indicator by which the interpreter knows a special form.
    pub fn special_form_mark(&self) -> &'static str {
        if self.needs.period.shows_marks { Mark::SpecialForm.name() } else { "FSUBR" }
    }

    /// The symbol that `name` stands for as data. `is_alone` unless it is inside a list.
    pub fn symbol_meant(&mut self, name: &Name, is_alone: bool) -> Option<&'static str> {
        let in_library = self.scope.in_library();
        match &**name {
            _ if self.dialect != Dialect::Lisp15 => None,
            "FSUBR" if in_library && is_alone => Some(self.special_form_mark()),
            "T" if self.needs.period.has_two_truths && !(in_library && is_alone) => Some(PLAIN_T),
            "*T*" => {
                self.facts().spells_truth = true;
                Some("T")
            }
            _ => None,
        }
    }

    /// Notes a closure of the library's that the program may call with extra arguments.
    pub fn note_system_closure(&mut self, meaning: &Meaning, closure: &Datum, count: usize) {
        if let (Meaning::Builtin(_) | Meaning::Library, Datum::Function(id)) = (meaning, closure)
            && !self.scope.in_library()
        {
            self.facts().system_arities.insert(count);
            if !self.system_closures.contains(id) {
                self.system_closures.push(*id);
            }
        }
    }

    /// Whether a primitive here is the program's own use of it, and not the library's.
    pub fn serves_program(&self) -> bool {
        let Owner::Library(name) = &self.scope.owner else { return true };
        let applies = [Helper::ApplyUnary, Helper::ApplyBinary, Helper::Follow];
        builtins::find(name, self.dialect).is_some()
            || applies.iter().any(|it| **name == *it.name())
    }

    /// What `make` makes of the `operands`, after counting that many `cells`.
    pub fn counted(
        &mut self,
        cells: usize,
        operands: Vec<Expr>,
        at: At,
        make: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) -> Expr {
        let is_counted = match &self.scope.owner {
            _ if !self.needs.period.counts => false,
            // The prompt has all the library, and its lists should not be the slower for that.
            Owner::Library(name) if !self.serves_program() => {
                !self.options.repl
                    && self.library.path_of(name).is_some_and(|it| COUNTED.contains(&it))
            }
            _ => true,
        };
        if !is_counted {
            return make(self, operands);
        }
        // A recursion of the library's stays a loop only while its call is an operand of the CONS.
        let (bindings, operands) = match self.scope.in_library() {
            true => (Vec::new(), operands),
            false => self.evaluate_first(operands, at),
        };
        let is_off =
            at.primitive(Primitive::Null, [at.global(self.register(Register::MostConses))]);
        let count = self.call_helper(Helper::CountConses, [at.integer(cells as i64)], at);
        let steps = vec![at.if_else(is_off, at.nil(), count), make(self, operands)];
        at.bind(bindings, at.sequence(steps))
    }
}
