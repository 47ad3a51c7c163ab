//! Advice on options and files. To add a case, add a line to `commands.txt`.

use super::table::{in_columns, rows};
use crate::support::{Run, Scratch};

const LISP: [(&str, &str); 11] = [
    ("a.lisp", "(car '(a))"),
    ("deep.lisp", "(defun deep (n) (if (= n 0) 0 (1+ (deep (1- n))))) (deep 200)"),
    ("long.lisp", "(defun l (n) (if (= n 0) nil (cons n (l (1- n))))) (length (l 900))"),
    ("big.lisp", "(defun l (n) (if (= n 0) nil (cons (* n 9000) (l (1- n))))) (length (l 900))"),
    ("wide.lisp", "(defun l (n a) (if (= n 0) a (l (1- n) (cons t a)))) (length (l 10000 nil))"),
    ("slip.lisp", "(defun f () (nowhere)) 1"),
    ("later.lisp", "(defun f (x) (csetq y x))"),
    ("read.lisp", "(read)"),
    ("eval.lisp", "(eval (read))"),
    ("uses.lisp", "(list (deep 7))"),
    ("punch.lisp", "PUNCH (A)"),
];

const SAP: [(&str, &str); 13] = [
    ("halt.sap", "ORG 100; HPR; END 100"),
    ("open.sap", "ORG 100; HPR"),
    ("two.sap", "ORG 100; HPR; END 100; ORG 100; HPR; END 100"),
    ("early.sap", "ORG 100; HPR; FIN; END 100"),
    ("last.sap", "ORG 100; HPR; END 100; FIN"),
    ("tape.sap", "ORG 100; WTB 3; CPY 0; WEF 3; HPR; END 100"),
    ("punch.sap", "ORG 100; WPU; CPY 100; IOD; HPR; END 100"),
    ("hungry.sap", "ORG 100; RCD; CPY 0; HPR; TRA 100; END 100"),
    ("next.sap", "ORG 200; RCD; CPY 0; CPY 1; TRA 0; END 200"),
    ("same.sap", "SAME: CLA ARG1; TRA 1,4"),
    ("taken.sap", "SAME: CLA ARG1; FREE: TRA 1,4"),
    ("placed.sap", "ORG 100; SAME: CLA ARG1; TRA 1,4"),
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
    let mut failures = Vec::new();
    for [faulty, advice, followed, shown] in rows(include_str!("commands.txt")) {
        let told = run_all(&scratch, faulty).pop().unwrap();
        if !told.mentions(advice) {
            failures.push(format!("{faulty} lacks «{advice}»: {told:?}"));
        }
        let runs = run_all(&scratch, followed);
        let is_mended = |run: &Run| run.status == Some(0) && !run.stderr.contains(advice);
        let shows = runs.last().is_some_and(|run| run.mentions(shown));
        if !(runs.iter().all(is_mended) && shows) {
            failures.push(format!("{followed} does not show «{shown}»: {runs:?}"));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn run_all(scratch: &Scratch, commands: &str) -> Vec<Run> {
    let run = |command: &str| {
        let (command, input) = command.split_once(" <<< ").unwrap_or((command, ""));
        let words = shlex::split(command).unwrap();
        let words = Vec::from_iter(words.iter().map(String::as_str));
        scratch.run_with_input(&words, input.replace("\\n", "\n"))
    };
    commands.split("; ").map(run).collect()
}

#[test]
fn a_file_that_is_not_plain_text_runs_once_it_is() {
    let text = "(list 1 2)";
    let utf32 = |to_bytes: fn(u32) -> [u8; 4]| {
        Vec::from_iter("\u{FEFF}".chars().chain(text.chars()).flat_map(|it| to_bytes(it.into())))
    };
    let after = |start: &[u8]| [start, text.as_bytes()].concat();
    let scratch = Scratch::new();
    let run = |bytes: &[u8]| {
        scratch.write("a.lisp", bytes);
        scratch.run(&["run", "a.lisp", "-O0"])
    };
    for (bytes, status, advice) in [
        (after(b"%PDF-1.4\n"), 2, "copy its text into a plain file"),
        (after(b"{\\rtf1 "), 2, "save it as plain text"),
        (after(b"\xD0\xCF\x11\xE0"), 2, "save it as plain text"),
        (after(b"\x1F\x8B\x08"), 2, "unpack it first"),
        (utf32(u32::to_le_bytes), 2, "save it as UTF-8"),
        (utf32(u32::to_be_bytes), 2, "save it as UTF-8"),
        (text.replace(' ', "\u{FFFD}").into(), 1, "save the file as UTF-8"),
    ] {
        run(&bytes).fails(status, advice);
    }
    // An editor that saves as UTF-8 may put a mark first, and end lines as Windows does.
    for saved in [text.to_owned(), format!("\u{FEFF}{text}\r\n")] {
        assert_eq!(run(saved.as_bytes()).succeeds(), "(1 2)\n");
    }
}

#[cfg(unix)]
#[test]
fn binary_cards_that_a_terminal_is_spared_go_to_a_file() {
    let scratch = Scratch::with("a.sap", in_columns("ORG 100; HPR; END 100"));
    let on_a_terminal = |file: &str| {
        let command = scratch.command(&["asm", "a.sap", "--emit", "deck", "-o", file]);
        rexpect::session::spawn_command(command, Some(60_000)).unwrap().exp_eof().unwrap()
    };
    assert!(on_a_terminal("-").contains("name a file with `-o`"));
    assert_eq!(on_a_terminal("a.cbn"), "");
    assert_eq!(scratch.run(&["boot", "--cards", "a.cbn"]).stderr, "halted at 00144\n");
}

/// This is not in the table, since `diff` ends with status 1 when it finds a difference.
#[test]
fn levels_are_compared_once_the_source_is_named() {
    let scratch = Scratch::with("a.lisp", "(car '(a))");
    scratch.run(&["compile", "a.lisp"]).succeeds();
    scratch.run(&["diff", "--levels", "a.sap"]).fails(2, "`--levels` needs LISP to compile");
    let run = scratch.run(&["diff", "--levels", "a.lisp"]);
    assert!(run.stdout.starts_with("--- a.lisp -O0\n+++ a.lisp -O1\n"), "{run:?}");
}
