//! Each variable and function is given the cheapest treatment that keeps the program's meaning.

use super::expanded;
use crate::forms::{Form, Origin, walk};

const SHOW: &str = "; dialect: lisp15\n(DEFUN SHOW () N) (DEFUN WITH (N) (SHOW)) (WITH 1)";

/// The globals that the function `name` sets.
fn set_by(name: &str, text: &str) -> Vec<String> {
    let program = expanded(text);
    let function = program.functions.iter().find(|it| &*it.name == name).unwrap();
    let mut globals: Vec<_> = walk::descendants(&function.body)
        .filter_map(|expr| match expr.form {
            Form::SetGlobal(global, _) => Some(program.globals[global.0 as usize].name.to_string()),
            _ => None,
        })
        .collect();
    globals.sort();
    globals.dedup();
    globals
}

/// The text that each slow path blames.
fn blamed(text: &str) -> Vec<&str> {
    let paths = expanded(text).slow_paths.into_iter();
    paths.map(|path| &text[path.span.start as usize..path.span.end as usize]).collect()
}

#[test]
fn a_plain_dynamic_variable_is_one_global() {
    assert_eq!(set_by("WITH", SHOW), ["N"]);
}

#[test]
fn an_eval_that_cannot_name_it_changes_nothing() {
    assert_eq!(set_by("WITH", &format!("{SHOW} (EVAL '(CAR '(A)) NIL)")), ["N"]);
    assert_eq!(set_by("WITH", &format!("{SHOW} (SET 'M 1)")), ["N"]);
}

#[test]
fn a_funarg_that_may_look_for_it_needs_pairs() {
    assert_eq!(set_by("WITH", &format!("{SHOW} (FUNCTION SHOW)")), ["%N BOUND"]);
    assert_eq!(set_by("WITH", &format!("{SHOW} (FUNCTION WITH)")), ["N"]);
}

#[test]
fn an_interpreter_that_may_name_it_or_hide_it_needs_the_list() {
    assert_eq!(set_by("WITH", &format!("{SHOW} (EVAL 'N NIL)")), ["%ALIST"]);
    assert_eq!(set_by("WITH", &format!("{SHOW} (EVAL '(SHOW) NIL)")), ["%ALIST"]);
}

#[test]
fn a_binder_that_reaches_only_another_variable_stays_lexical() {
    let text = format!("{SHOW} (DEFUN PEEK () M) (DEFUN OTHER (M N) (PEEK)) (OTHER 1 2)");
    assert_eq!(set_by("OTHER", &text), ["M"]);
}

#[test]
fn a_function_that_nothing_calls_costs_the_others_nothing() {
    let text = "; dialect: lisp15\n(defun call (l) ((car l))) (defun ask () (read)) (call (list (lambda () 1)))";
    assert!(expanded(text).properties.is_empty());
    assert!(!expanded(&format!("{text} (call (ask))")).properties.is_empty());
}

#[test]
fn what_is_read_needs_the_interpreter_only_if_it_can_be_called() {
    let text =
        "; dialect: lisp15\n(defun call (l x) ((car l) x)) (csetq fns (list (function car)))";
    let interprets = |items: &str| {
        expanded(&format!("{text} {items}")).functions.iter().any(|it| &*it.name == "%EVAL")
    };
    assert!(!interprets("(call fns (read))"));
    assert!(interprets("(call (cons (cadr (read)) fns) 1)"));
    assert!(interprets("(rplaca fns (read)) (call fns 1)"));
    assert!(interprets("(call (call fns (read)) 1)"));
}

#[test]
fn the_items_before_a_trace_have_a_copy_of_their_own() {
    let copies = |text: &str| {
        let functions = expanded(text).functions.into_iter();
        functions.filter(|it| it.origin == Origin::User).count()
    };
    let down = "(defun down (n) (if (= n 0) n (down (1- n))))";
    assert_eq!(copies(&format!("{down} (down 9) (trace down) (down 1)")), 2);
    assert_eq!(copies(&format!("{down} (trace down) (down 1)")), 1);
}

#[test]
fn each_slow_path_names_what_forced_it() {
    assert_eq!(blamed("(defun f (x) (car x)) (f '(a))"), [""; 0]);
    assert_eq!(blamed("(defun f (x) (eval x)) (f 1)"), ["eval"]);
    assert_eq!(blamed("(defun f (x) x) (trace F) (f 1)"), ["F"]);
    assert_eq!(blamed("(defun show () N) (defun with (n) (show)) (with 1)"), ["N"]);
}

const TABLE: &str =
    "; dialect: lisp15\n(DEFUN SAME (Y) Y) (DEFUN VIA (X) ((CAR '(SAME)) X)) (VIA 'X)";

#[test]
fn a_call_of_a_value_keeps_no_list_for_what_cannot_reach_it() {
    let lines = [
        "(EVAL '(CAR X) '((X A)))",
        "((LAMBDA (X) (SET 'X 1)) 2)",
        "(DEFLIST ((FIRST (LAMBDA (L A) (EVAL (CAR L) A)))) FEXPR) ((LAMBDA (X) (FIRST X)) 1)",
        "(MAPLIST '(A) '(LAMBDA (L) L))",
        "(ARRAY '((ROW (5) LIST))) (ROW 'SET 1 1)",
    ];
    for line in lines {
        assert!(set_by("VIA", &format!("{TABLE} {line}")).is_empty(), "{line}");
    }
}

#[test]
fn a_call_of_a_value_keeps_the_list_for_what_may_reach_it() {
    for line in ["(MAPLIST '(A) (CAR '((LAMBDA (L) X))))", "(EVAL (CAR '((SET 'X 1))) NIL)"] {
        assert_eq!(set_by("VIA", &format!("{TABLE} {line}")), ["%ALIST"], "{line}");
    }
}
