//! Advice on options and files. To add a case, add a line to `commands.txt`.

use super::table::{in_columns, rows};
use crate::support::Scratch;

const LISP: [(&str, &str); 8] = [
    ("a.lisp", "(car '(a))"),
    ("deep.lisp", "(defun deep (n) (if (= n 0) 0 (1+ (deep (1- n))))) (deep 200)"),
    ("long.lisp", "(defun l (n) (if (= n 0) nil (cons n (l (1- n))))) (length (l 900))"),
    ("big.lisp", "(defun l (n) (if (= n 0) nil (cons (* n 9000) (l (1- n))))) (length (l 900))"),
    ("slip.lisp", "(defun f () (nowhere)) 1"),
    ("later.lisp", "(defun f (x) (csetq y x))"),
    ("read.lisp", "(read)"),
    ("punch.lisp", "PUNCH (A)"),
];

const SAP: [(&str, &str); 6] = [
    ("halt.sap", "ORG 100; HPR; END 100"),
    ("open.sap", "ORG 100; HPR"),
    ("two.sap", "ORG 100; HPR; END 100; ORG 100; HPR; END 100"),
    ("tape.sap", "ORG 100; WTB 3; CPY 0; WEF 3; HPR; END 100"),
    ("punch.sap", "ORG 100; WPU; CPY 100; IOD; HPR; END 100"),
    ("full.sap", "ORG 0; HPR; REP 1,32767; END 0"),
];

#[test]
fn a_command_that_follows_the_advice_works() {
    let scratch = Scratch::with("cards.txt", "(A)");
    for (folder, source) in [("texts", "texts/a.txt"), ("sources", "sources/a.lisp")] {
        std::fs::create_dir(scratch.path(folder)).unwrap();
        scratch.write(source, "'a");
    }
    LISP.iter().for_each(|(name, text)| scratch.write(name, text));
    SAP.iter().for_each(|(name, cards)| scratch.write(name, in_columns(cards)));
    let run = |command: &str| scratch.run(&Vec::from_iter(command.split_whitespace()));
    for [faulty, advice, followed] in rows(include_str!("commands.txt")) {
        let told = run(faulty).stderr;
        assert!(told.contains(advice), "{faulty} lacks «{advice}»:\n{told}");
        for command in followed.split(';') {
            let run = run(command);
            let is_mended = run.status == Some(0) && !run.stderr.contains(advice);
            assert!(is_mended, "{command}:\n{}", run.stderr);
        }
    }
}
