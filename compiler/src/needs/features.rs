//! The rules for the parts of the system that a program has or lacks as a whole.

use super::evidence::Evidence;
use super::record::Needs;
use crate::Dialect;
use crate::library::{Extent, Helper, LAMBDA_WORDS};

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    let features = &mut needs.features;
    let (reads, calls_data) = (evidence.reads(), evidence.called.is_ever_data);

    // (FUNCALL (READ)), or (SET (READ) 1). Once everything is linked, the library's own calls
    // would be taken for the program's.
    let calls_input = !features.open && evidence.calls_input();
    if reads && !features.open {
        features.reads_variables |= calls_input || evidence.sets_bindings();
    }

    // (EVAL X)
    features.interpreter |= evidence.links(&[Helper::Eval]);
    // (DEFINE PAIRS), inside a function
    features.interpreter |= evidence.defines_by_lambda();
    // (MAPCAR '(LAMBDA (X) X) L), or (MAPCAR (READ) L)
    features.interpreter |= calls_input || calls_data && evidence.holds(&["LAMBDA", "LABEL"]);

    // (EVAL (READ))
    features.open |= evidence.setting.options.repl || (features.interpreter && reads);

    // (MAPCAR 'CAR L)
    features.calls_symbols |= calls_data && evidence.functions_in_data().next().is_some();
    features.calls_symbols |= features.interpreter;

    // (MAPCAR #'LIST L), since LIST takes any number of arguments
    features.calls_others |= evidence.links(&[Helper::Seal, Helper::Variadic]);
    features.calls_others |= features.calls_symbols;

    // (SET NAME 1), or (APPLY FN ARGS '((X . 1))), or (GET 'X 'APVAL)
    let setters = [Helper::SetBinding, Helper::SetGlobal, Helper::ApplyWith];
    features.names_variables |= evidence.links(&setters) || evidence.holds(&["APVAL"]);
    features.names_variables |= features.interpreter;

    // (DEFLIST PAIRS 'FEXPR), inside a function
    features.defines_fexprs |= evidence.defines_by_lambda() && evidence.holds(&["FEXPR"]);

    let is_roots = evidence.setting.script.dialect == Dialect::Roots;
    let has_control = is_roots && features.extent >= Extent::Control;
    // (EVAL '(LAMBDA (&REST L) L))
    features.lambda_lists |= has_control || evidence.holds(&LAMBDA_WORDS);
    // (EVAL '(DEFUN F () (RETURN-FROM F 1)))
    features.blocks |= has_control || evidence.links(&[Helper::ReturnFromForm]);

    // At the prompt, (SETF N 0) may be typed at any time.
    features.marks_lexical |= is_roots && evidence.setting.options.repl;

    // (TRACE F)
    features.tracing |= evidence.links(&[Helper::Trace]);
}
