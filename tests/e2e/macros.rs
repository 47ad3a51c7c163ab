//! Macros: the programs in `macros/`, what a mistake in a macro is told, and what macros cost.

use std::fs;
use std::path::Path;

use crate::support::{Run, Scratch, in_parallel, programs_in};

fn run(program: &str, options: &[&str]) -> Run {
    Scratch::with("test.lisp", program).run(&[&["run", "test.lisp"], options].concat())
}

#[test]
fn the_programs_print_what_sbcl_does_compiled_interpreted_and_at_the_prompt() {
    let programs = programs_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/e2e/macros"));
    assert!(!programs.is_empty());
    in_parallel(
        &programs,
        |path| path.display().to_string(),
        |path| {
            let program = fs::read_to_string(path).unwrap();
            let expected = fs::read_to_string(path.with_extension("out")).unwrap();
            for way in ["-O1", "--interpret"] {
                assert_eq!(run(&program, &[way]).succeeds(), expected, "{way}");
            }
            let typed = Scratch::new().run_with_input(&["repl", "--dialect", "roots"], &program);
            assert_eq!((typed.stdout, typed.stderr), (expected, String::new()), "at the prompt");
        },
    );
}

#[test]
fn a_programs_own_names_come_first_and_do_not_disturb_the_librarys_macros() {
    let program = "(push 1 2) (defun push (a b) (+ a b))
                   (defun twice (loop) (loop (loop 1))) (twice #'1+)
                   (defun null (x) 'mine) (defun cons (a b) 'mine) (defun block (x) x)
                   (let (l) (dolist (x '(1 2) l) (setf l `(,x ,@l))))";
    for way in ["-O0", "--interpret"] {
        assert_eq!(run(program, &[way]).succeeds(), "3\n3\n(2 1)\n", "{way}");
    }
}

#[test]
fn a_program_may_use_more_macros_and_data_than_the_expanding_704_can_hold_at_once() {
    let words: Vec<_> = (0..900).map(|number| format!("word-{number}")).collect();
    let program = format!(
        "(defstruct base (a 1))
         (length (setf words '({})))
         (defmacro label-of (n) (format nil \"~r\" n)) (label-of 2)
         (loop for i below 2 collect (case i (0 (incf i 0))))
         (defstruct (child (:include base))) (child-a (make-child))",
        words.join(" ")
    );
    assert_eq!(run(&program, &["-O0"]).succeeds(), "900\n\"two\"\n(0 NIL)\n1\n");
}

/// This does not hold at the prompt, where a function sees every variable of its callers.
#[test]
fn a_parameter_does_not_capture_a_global_that_setf_made() {
    let program = "(setf limit 10) (defun limit () limit)
                   (defun hides (limit) (list limit (limit))) (hides 1)";
    for way in ["-O1", "--interpret"] {
        assert_eq!(run(program, &[way]).succeeds(), "10\n(1 10)\n", "{way}");
    }
}

#[test]
fn a_macro_sees_what_the_items_above_it_have_done_in_their_order() {
    let program = "(defvar *a* 1) (defvar *b* *a*) (setq *a* 2)
                   (defvar *v* (make-array 5 :fill-pointer 0)) (vector-push 'x *v*)
                   (defmacro seen () `'(,*b* ,*a* ,(length *v*))) (seen)";
    assert_eq!(run(program, &["-O0"]).succeeds(), "2\n0\n(1 2 1)\n");
}

#[test]
fn a_macro_meets_the_latest_meaning_of_a_name() {
    let program = "(defmacro f () 1) (defun f () 2) (defmacro of-f () (f)) (of-f)
                   (defun g () 3) (defmacro g () 4) (g)
                   (defmacro binds-g (g) g) (binds-g 5) (g)";
    assert_eq!(run(program, &["-O0"]).succeeds(), "2\n4\n5\n4\n");
}

#[test]
fn harts_macros_are_given_the_whole_call() {
    let program = "MACRO (((FLIP (LAMBDA (CALL) (CONS (CADR CALL) (REVERSE (CDDR CALL)))))))
                   DEFINE (((SNOC (LAMBDA (L X) (FLIP CONS L X)))))
                   SNOC ((A) B)
                   FLIP (DIFFERENCE 1 3)
                   EVAL ((FLIP LIST 1 2) NIL)";
    assert_eq!(run(program, &[]).succeeds(), "(B A)\n2\n(2 1)\n");
}

#[test]
fn a_mistake_is_located_and_names_the_macro() {
    let mistakes = [
        ("(setf (car x) 1 3 4)", "`SETF` is malformed", "1:17"),
        ("(loop for x in l gather x)", "does not start a clause", "1:18"),
        ("(dolist (x) x)", "(DOLIST (VARIABLE LIST &OPTIONAL RESULT) &REST BODY)", "1:9"),
        ("(defmacro m (a) a)\n(list (m 1 2))", "`M` is malformed", "2:7"),
        ("(defmacro m (a) (car a))\n(m b)", "the macro `M` failed: CAR of an atom", "2:1"),
        ("(defmacro m () `(nowhere))\n(list (m))", "in the expansion of the macro `M`", "2:7"),
        ("(dotimes (i 2) (nowhere i))", "nothing defines the function", "1:17"),
        ("(defmacro m () (lambda () 1))\n(m)", "no program can be written", "2:1"),
        ("(defmacro m () (read))\n(m)", "calls `READ`", "2:1"),
        ("(defmacro m (x) `(car (m ,x)))\n(m 1)", "`M` does not end", "2:1"),
        ("(defmacro m (n) `(list (m ,n) (m ,n)))\n(m 1)", "`M` does not end", "2:1"),
        ("(defmacro m () (loop))\n(m)", "`M` does not finish", "2:1"),
        (
            "(defmacro m () (let (x) (dotimes (i 40 x) (setq x (list x x)))))\n(m)",
            "too large",
            "2:1",
        ),
    ];
    for (program, message, place) in mistakes {
        let told = run(program, &[]).fails(1, message).stderr;
        assert!(told.contains(&format!("test.lisp:{place}\n")), "{program}\n{told}");
        assert_eq!(told.lines().filter(|line| line.starts_with("error")).count(), 1, "{told}");
    }
}

#[test]
fn an_error_at_run_time_names_the_macro_only_if_that_wrote_the_form() {
    let program = "(defmacro head (x) `(car ,x))\n(head 'a)\n(head (cdr 'b))";
    let told = run(program, &[]).stderr;
    let (first, second) = told.rsplit_once("error").unwrap();
    assert!(first.contains(":2:1\n") && first.contains("expansion of the macro `HEAD`"), "{told}");
    assert!(second.contains(":3:7\n") && !second.contains("expansion"), "{told}");
}

#[test]
fn a_macro_costs_no_more_cycles_than_the_core_forms() {
    let cycles = |body: &str| {
        let program = format!("(defun f (l) {body}) (f (list (list 1) (list 2) (list 3)))");
        let stats = run(&program, &["--stats=json"]).stderr;
        serde_json::from_str::<serde_json::Value>(&stats).unwrap()["cycles"].as_u64().unwrap()
    };
    let by_hand = "(prog () next (when (null l) (return nil))
                     (rplaca (car l) 0) (setq l (cdr l)) (go next))";
    assert!(cycles("(dolist (x l) (setf (car x) 0))") <= cycles(by_hand));
    let size = "(if (atom x) 1 (+ (size (car x)) (size (cdr x))))";
    let local = format!("(labels ((size (x) {size})) (size l))");
    assert!(cycles(&local) <= cycles(&format!("(size l)) (defun size (x) {size}")));
}

#[test]
fn the_examples_in_the_manual_are_right() {
    let pages =
        [include_str!("../../docs/macros.md"), include_str!("../../docs/reference/forms.md")];
    for example in
        pages.iter().flat_map(|page| page.split("```")).flat_map(|it| it.strip_prefix("lisp\n"))
    {
        let values = example.lines().filter_map(|line| line.split_once("⇒ "));
        let expected: String = values.map(|(_, value)| format!("{value}\n")).collect();
        assert_eq!(run(example, &["-O0"]).succeeds(), expected, "{example}");
    }
}
