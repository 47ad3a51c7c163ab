//! Common Lisp's data and functions. Each program in `common_lisp/` has what SBCL 2.2.9 prints for its
//! forms, with `*PRINT-PRETTY*` off and with our way of ending `PRINT`'s line.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use crate::support::{Scratch, in_parallel, programs_in};

#[test]
fn the_library_gives_the_answers_of_sbcl() {
    let programs = programs_in(&root().join("tests/e2e/language/common_lisp"));
    let ways: [&[&str]; 2] = [&["-O1", "--free", "3000"], &["--interpret", "-O0"]];
    let runs: Vec<_> = programs.iter().flat_map(|path| ways.map(|way| (path, way))).collect();
    in_parallel(
        &runs,
        |(path, way)| format!("{} {way:?}", path.display()),
        |(path, way)| {
            let scratch = Scratch::with("library.lisp", fs::read(path).unwrap());
            let run = scratch.run(&[&["run", "library.lisp"], *way].concat());
            let expected = fs::read_to_string(path.with_extension("out")).unwrap();
            assert_eq!((&run.stdout, &*run.stderr), (&expected, ""));
        },
    );
}

#[test]
fn objects_survive_a_collection_at_every_allocation() {
    let program = r#"(let ((v (make-array 3 :initial-element (copy-seq "a")))
                           (table (make-hash-table)))
                       (setf (gethash 2000 table) (vector (list 1.5) (symbol-name 'b?)))
                       (list v (gethash 2000 table) (intern "c")))"#;
    let run = Scratch::with("torture.lisp", program).run(&["run", "torture.lisp", "--torture"]);
    assert_eq!(run.stdout, "(#(\"a\" \"a\" \"a\") #((1.5) \"B?\") |c|)\n", "{}", run.stderr);
}

#[test]
fn read_takes_what_the_printer_writes() {
    let scratch = Scratch::with("echo.lisp", "(read) (read) (read-line) (read) (read)");
    scratch
        .write("cards", "(Is it? \"a;\n b\" #\\( #(|x y|)) ; é\nfirst\nThe Rest\n) lost\n:end\n");
    let run = scratch.run(&["run", "echo.lisp", "--input", "cards"]);
    assert_eq!(run.stdout, "(IS IT? \"a;\n b\" #\\( #(|x y|))\nFIRST\n\"The Rest\"\n:END\n");
    assert_eq!(run.status, Some(3));
}

#[test]
fn read_takes_a_stream_on_a_string() {
    let program = r#"(with-input-from-string (in "12 (a \"b\")") (list (read in) (read in) (read in nil 'end)))"#;
    let run = Scratch::with("p.lisp", program).run(&["run", "p.lisp", "-O0"]);
    assert_eq!(run.succeeds(), "(12 (A \"b\") END)\n");
}

#[test]
fn a_division_that_drops_a_remainder_warns_once_for_each_place() {
    let program = "(defun half (n) (/ n 2)) (defun third-of (n) (/ n 3))
                   (list (half 4) (half 7) (half 9) (third-of 9) (third-of 1) (/ 1.0 2))";
    let scratch = Scratch::with("half.lisp", program);
    for way in ["-O0", "-O1", "--interpret"] {
        let run = scratch.run(&["run", "half.lisp", way]);
        assert_eq!((&*run.stdout, run.status), ("(2 3 4 3 0 0.5)\n", Some(0)));
        let warned: Vec<_> =
            run.stderr.lines().filter_map(|it| it.split(['(', ')']).nth(1)).collect();
        assert_eq!(warned, ["/ 7 2", "/ 1 3"], "{way}");
        assert!(run.stderr.lines().all(|line| line.contains(", at half.lisp:")), "{}", run.stderr);
    }
}

#[test]
fn a_negative_power_and_a_setting_of_the_printer_are_warned_of() {
    let program =
        "(list (expt 2 -1) (expt 3 -1) (expt 1 -1)) (let ((*print-base* 2)) (prin1 5) nil)";
    let run = Scratch::with("p.lisp", program).run(&["run", "p.lisp"]);
    assert_eq!(run.stdout, "(0 0 1)\n5NIL\n");
    assert_eq!(run.stderr.matches("NO RATIOS").count(), 1, "{}", run.stderr);
    assert_eq!(run.stderr.matches("lacks `*PRINT-BASE*`").count(), 1, "{}", run.stderr);
}

#[test]
fn structures_are_printed_without_the_printer_of_characters() {
    let program =
        "(defstruct node left right) (list (make-node :left (make-node :right '(1 . 2))))";
    let scratch = Scratch::with("p.lisp", program);
    let printed = "(#S(NODE :LEFT #S(NODE :LEFT NIL :RIGHT (1 . 2)) :RIGHT NIL))\n";
    assert_eq!(scratch.run(&["run", "p.lisp"]).succeeds(), printed);
    assert!(!scratch.run(&["compile", "p.lisp", "-o", "-"]).succeeds().contains("(TEXT)"));
}

#[test]
fn a_program_without_objects_links_nothing_of_them() {
    let program = "(print (list (symbolp 'a) (length (reverse '(a))) (mapcar #'last '((a)))))";
    let run = Scratch::with("plain.lisp", program).run(&["compile", "plain.lisp", "-o", "-"]);
    assert!(run.stdout.contains("(PRNT)"));
    for routine in ["(ACNT)", "(TEXT)", "(OBJ)", "VARIADIC"] {
        assert!(!run.stdout.contains(routine), "{routine}");
    }
}

#[test]
fn bad_arguments_are_errors() {
    let faults = [
        ("(aref (vector 1) 1)", "`1` is not an index"),
        ("(aref (make-array '(1 1)) 0)", "SUBSCRIPTS"),
        ("(char \"a\" -1)", "`-1` is not an index"),
        ("(subseq '(a) 0 2)", "`2` is not an index"),
        ("(length #\\a)", "`#\\a` is not a sequence"),
        ("(car \"a\")", "the atom `\"a\"`"),
        ("(gethash 1 nil)", "`NIL` is not a hash table"),
        ("(string-upcase 1)", "`1` is not a string"),
        ("(sqrt -1)", "`-1` is outside"),
        ("(format nil \"~a\")", "TOO FEW ARGUMENTS"),
        ("(format nil \"~{\")", "FORMAT"),
        ("(error \"no ~a\" 'tea)", "error: no TEA"),
    ];
    let program: String = faults.map(|(form, _)| format!("{form}\n")).concat();
    let run = Scratch::with("bad.lisp", program).run(&["run", "bad.lisp", "-O0"]);
    let errors: Vec<_> = run.stderr.lines().filter(|line| line.starts_with("error")).collect();
    assert_eq!((errors.len(), &*run.stdout), (faults.len(), ""), "{}", run.stderr);
    for (error, (_, words)) in errors.iter().zip(faults) {
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn the_examples_of_data_and_functions_are_right() {
    for page in ["data", "sequences", "numbers", "input-output"] {
        let text = fs::read_to_string(root().join(format!("docs/reference/{page}.md"))).unwrap();
        let examples: Vec<_> =
            text.split("```").filter_map(|it| it.strip_prefix("lisp\n")).collect();
        assert!(!examples.is_empty(), "{page}");
        examples.into_iter().for_each(|example| super::check_in(&["-O0"], example));
    }
}

#[test]
fn every_public_name_is_in_the_reference() {
    let text = |path| fs::read_to_string(path).unwrap();
    let pages = fs::read_dir(root().join("docs/reference")).unwrap();
    let reference: String = pages.map(|page| text(page.unwrap().path()).to_uppercase()).collect();
    let words: HashSet<_> =
        reference.split(|it: char| it.is_whitespace() || "`()[];,".contains(it)).collect();

    let files: String =
        programs_in(&root().join("compiler/library")).into_iter().map(text).collect();
    let defined = files.lines().filter_map(|line| line.strip_prefix("(DEF")?.split(' ').nth(1));
    let tables =
        ["builtins", "constants"].map(|it| root().join(format!("compiler/src/library/{it}.rs")));
    let tables = tables.map(text).concat();
    let rows =
        tables.lines().filter_map(|line| Some(line.split_once("(\"")?.1.split_once("\", ")?.0));

    let names: Vec<_> = defined.chain(rows).filter(|name| !name.starts_with(['%', '('])).collect();
    let missing: Vec<_> = names.iter().filter(|name| !words.contains(**name)).collect();
    assert!(names.len() > 500 && missing.is_empty(), "of {}: {missing:?}", names.len());
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
