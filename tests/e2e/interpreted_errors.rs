//! Errors in interpreted code. Each place and list of calls is read off the program's text.

use crate::support::Scratch;

const CHAIN: &str = "(defun inner (x)
  (cons 'in
        (car x)))
(defun middle (x)
  (cons x
        (inner (cdr x))))
(defun outer (x)
  (list (middle x) x))
";

/// The message, the text that is underlined, and the active calls.
#[derive(Debug, PartialEq)]
struct Report {
    message: String,
    underlined: String,
    calls: Vec<String>,
}

fn reports(errors: &str) -> Vec<Report> {
    let report = |text: &str| {
        let lines: Vec<&str> = text.lines().collect();
        let underlined = lines.windows(2).find(|pair| pair[1].contains('^')).map(|pair| {
            let marked = pair[0].chars().zip(pair[1].chars()).filter(|&(_, mark)| mark == '^');
            marked.map(|(character, _)| character).collect()
        });
        let calls = lines.iter().skip_while(|line| !line.contains("active calls")).skip(1);
        let calls =
            calls.map(|line| line.trim().to_owned()).filter(|line| line.starts_with(['`', 't']));
        Report {
            message: lines[0].into(),
            underlined: underlined.unwrap_or_default(),
            calls: calls.collect(),
        }
    };
    errors.split("error: ").skip(1).map(report).collect()
}

fn run(program: &str, options: &[&str]) -> Vec<Report> {
    let arguments = [&["run", "a.lisp"], options].concat();
    reports(&Scratch::with("a.lisp", program).run(&arguments).stderr)
}

#[test]
fn an_error_is_reported_as_it_is_in_compiled_code() {
    let program = format!("{CHAIN}(outer '(a . b))\n(outer '(a b))\n(list 1\n  (outer '(c . d)))");
    let interpreted = run(&program, &["--interpret"]);
    assert_eq!(interpreted[0].message, "`car` met the atom `B` in `inner`");
    assert_eq!(interpreted[0].underlined, "(car x)");
    let calls = ["`inner` at a.lisp:3", "`middle` at a.lisp:6", "`outer` at a.lisp:8"];
    assert_eq!(interpreted[1].calls, [&calls[..], &["the top level at a.lisp:12"]].concat());
    assert_eq!(interpreted, run(&program, &["-O0"]));
}

#[test]
fn the_prompt_knows_the_places_of_its_own_entries_and_of_the_files() {
    let entries = "(defun top (y)\n  (dolist (z y)\n    (print (outer z))))\n(top '((a . b)))\n\
                   (defun lost () (list 1 nowhere))\n(list (lost))\n(lost 1)\n(+ 1 (car 2))\n";
    let run = Scratch::with("a.lisp", CHAIN).run_with_input(&["repl", "a.lisp"], entries);
    let [through, unbound, count, direct] = &reports(&run.stderr)[..] else {
        panic!("{}", run.stderr)
    };
    let calls = ["`inner` at a.lisp:3", "`middle` at a.lisp:6", "`outer` at a.lisp:8"];
    assert_eq!(
        through.calls,
        [&calls[..], &["`top` at <entry 1>:3", "the top level at <entry 2>:1"]].concat()
    );
    assert_eq!(
        (&*unbound.message, &*unbound.underlined),
        ("unbound variable `NOWHERE` in `lost`", "nowhere")
    );
    assert_eq!(
        (&*count.message, &*count.underlined),
        ("wrong number of arguments for `lost`", "(lost 1)")
    );
    assert_eq!(direct.underlined, "(car 2)");
}

#[test]
fn a_function_that_the_program_has_built_has_a_name_and_no_place() {
    let program = "DEFINE (((MAKE (LAMBDA (BODY)
        (DEFINE (LIST (LIST (QUOTE MADE) (LIST (QUOTE LAMBDA) (QUOTE (X)) BODY))))))))
MAKE ((CONS (CAR X) X))
EVAL ((MADE 1) NIL)";
    let [report] = &run(program, &[])[..] else { panic!() };
    assert_eq!(report.message, "`CAR` met the atom `1` in `MADE`");
    assert_eq!(report.calls, ["`MADE`", "the top level at a.lisp:4"]);
}

#[test]
fn calls_that_began_long_before_the_error_are_found_in_their_frames() {
    let program = "(defun spin (n) (if (= n 0) (car n) (spin (- n 1))))
(defun wait (n) (list (spin n) (cdr n)))
(list (wait 40000) (list 2))";
    let [report] = &run(program, &["--interpret"])[..] else { panic!() };
    assert_eq!(report.underlined, "(car n)");
    assert_eq!(
        report.calls,
        ["`spin` at a.lisp:1", "`wait` at a.lisp:2", "the top level at a.lisp:3"]
    );
}

#[test]
fn an_error_in_what_a_macro_made_points_at_the_macros_call() {
    let program = "(defun each (x) (list 1 (dolist (y x) (print y))))
(defun put-first (x) (let ((old (setf (car x) 1))) old))
(each 3) (put-first 4)";
    let underlined = run(program, &["--interpret"]).into_iter().map(|report| report.underlined);
    assert_eq!(Vec::from_iter(underlined), ["(dolist (y x) (print y))", "(setf (car x) 1)"]);
}

#[test]
fn a_throw_in_a_program_that_has_no_catch_is_an_error() {
    for level in ["-O0", "-O1"] {
        let [report] = &run("(throw 'away 1) (eval (read))", &[level])[..1] else { panic!() };
        assert_eq!(report.message, "no `catch` or block is waiting for `AWAY`");
    }
}

#[test]
fn a_definition_that_is_only_looked_at_is_no_active_call() {
    let program = "; dialect: lisp15\n(DEFINE ((EDITED (LAMBDA (X) X))))\n\
        (CAR (CAAR (RPLACA (CDDR (GET 'EDITED 'EXPR)) '(A))))";
    for level in ["-O0", "-O1"] {
        assert_eq!(run(program, &[level])[0].message, "`CAR` met the atom `A`");
    }
}
