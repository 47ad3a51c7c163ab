//! Cells, boxes and the push-down list borrow from each other. Each answer is a sum that can be
//! worked out by hand.

use crate::support::{Run, Scratch};

const DEFINITIONS: &str = "
    (defun build (n fn)
      (prog (l) next (when (= n 0) (return l)) (setq l (cons (funcall fn n) l) n (- n 1)) (go next)))
    (defun sum (l) (prog ((s 0)) next (when (null l) (return s)) (setq s (+ s (car l)) l (cdr l)) (go next)))
    (defun cells (n) (sum (build n (lambda (i) 1))))
    (defun boxes (n) (sum (build n (lambda (i) (+ i 2000)))))
    (defun nest (n) (if (= n 0) 'a (if (atom (nest (- n 1))) 'b 'c)))";

/// 2001 + 2002 + … + 12000.
const TEN_THOUSAND_BOXES: &str = "70005000";

fn run(forms: &str, options: &[&str]) -> Run {
    let folder = Scratch::with("p.lisp", format!("{DEFINITIONS} {forms}"));
    folder.run(&[&["run", "p.lisp"], options].concat())
}

fn words(output: &str) -> Vec<&str> {
    output.split_whitespace().collect()
}

#[test]
fn each_part_in_turn_has_most_of_the_core() {
    let output = run("(nest 17000) (boxes 10000) (cells 25000) (nest 7000)", &[]).succeeds();
    assert_eq!(words(&output), ["B", TEN_THOUSAND_BOXES, "25000", "B"]);
}

#[test]
fn plain_code_is_altered_as_rightly_as_optimised() {
    let output = run("(boxes 10000) (cells 22000) (nest 1000)", &["-O0"]).succeeds();
    assert_eq!(words(&output), [TEN_THOUSAND_BOXES, "22000", "B"]);
}

#[test]
fn floats_borrow_from_the_push_down_list_and_give_it_back() {
    let forms = "(sum (build 8000 (lambda (i) (* 0.5 (rem i 2))))) (nest 7000) (boxes 4000)";
    assert_eq!(words(&run(forms, &[]).succeeds()), ["2000.0", "B", "16002000"]);
}

#[test]
fn what_an_endless_item_has_borrowed_comes_back() {
    let run = run("(cells -1) (nest 7000) (boxes -1) (nest -1) (cells 15000)", &[]);
    assert_eq!(words(&run.fails(3, "free storage is exhausted").stdout), ["B", "15000"]);
}

#[test]
fn frames_catches_and_messages_are_right_after_the_borders_have_moved() {
    let forms = "
        (defun inner (l) (if (= (length l) 9000) (throw 'out (car l)) 0))
        (defun outer (n) (if (= n 0) (inner (build 9000 (lambda (i) (+ i 2000)))) (list (outer (- n 1)))))
        (defun faulty (x) (list (boxes 9000) (car x)))
        (list 'a (catch 'out (outer 300)) 'z)
        (list (faulty (car (build 1 (lambda (i) (+ i 5000))))))";
    let run = run(forms, &[]).fails(3, "5001");
    assert!(run.stderr.contains("`faulty` at p.lisp"), "{}", run.stderr);
    assert_eq!(run.stdout, "(A 2001 Z)\n");
}

#[test]
fn boxes_force_fewer_collections_while_cells_lie_idle() {
    let forms = "
        (defvar kept (build 4000 (lambda (i) 1)))
        (defvar last (list 0))
        (prog ((n 60000)) next (rplaca last (+ n 2000)) (when (> (setq n (- n 1)) 0) (go next)))";
    let collections = |options: &[&str]| {
        let stats = run(forms, &[options, &["--stats=json"]].concat()).stderr;
        serde_json::from_str::<serde_json::Value>(&stats).unwrap()["collections"].as_u64().unwrap()
    };
    let (lending, fixed) = (collections(&[]), collections(&["--pdl", "8000"]));
    assert!(4 * lending <= 3 * fixed, "{lending} against {fixed}");
}

#[test]
fn a_program_that_would_not_fit_is_made_smaller() {
    let unused = |n| format!("(defun unused-{n} (x) (list x x x x x x x x x x x x))");
    let forms = String::from_iter((0..30).map(unused)) + "(length (list 'a 'b))";
    let run = Scratch::with("p.lisp", forms)
        .run(&["run", "p.lisp", "-O0", "--core", "8k", "--free", "2500"]);
    assert_eq!(run.fails(0, "nearly fills the core").stdout, "2\n");
}
