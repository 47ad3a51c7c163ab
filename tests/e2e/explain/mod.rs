//! `lisp704 explain`: the file that it writes, and the data in it.

mod browser;

use serde_json::{Value, json};

use crate::support::Scratch;

const SUBST: &str = "\
subst[x; y; z] = [atom[z] → [eq[z; y] → x; T → z];
    T → cons[subst[x; y; car[z]]; subst[x; y; cdr[z]]]]
subst[(X, LONGNAME); B; (B, B)]
";

/// Takes 3 cells on each of 100 turns, and keeps none.
const CHURN: &str = "\
(DEFUN TRIPLE (X) (LIST X X X))
(DEFUN CHURN (N LAST) (COND ((ZEROP N) LAST) (T (CHURN (SUB1 N) (TRIPLE N)))))
(CHURN 100 NIL)
";

const MARKUP: &str = "</script><img src=x onerror=alert(1)><!-- @@script@@ & \"'";

const MEGABYTE: usize = 1_000_000;

#[test]
fn the_page_is_written_beside_the_source_and_is_always_the_same() {
    let scratch = Scratch::with("subst.mx", SUBST);
    assert_eq!(scratch.run(&["explain", "subst.mx"]).succeeds(), "wrote subst.html\n");
    let page = scratch.read("subst.html");
    assert!(page.starts_with("<!doctype html>") && page.len() < MEGABYTE / 4);
    assert!(page == scratch.run(&["explain", "subst.mx", "-o", "-"]).succeeds());
}

#[test]
fn an_input_is_not_written_over_and_a_faulty_program_gets_no_page() {
    let scratch = Scratch::with("subst.mx", SUBST);
    scratch.run(&["explain", "subst.mx", "-o", "subst.mx"]).fails(2, "which is an input");
    scratch.write("faulty.mx", "f[x] = car[x");
    scratch.run(&["explain", "faulty.mx"]).fails(1, "faulty.mx:1");
    assert!(!scratch.path("faulty.html").exists());
}

#[test]
fn the_page_refers_to_nothing_outside_itself() {
    let page = page("subst.mx", SUBST, &[]);
    for reference in ["://", "src=", "url(", "<link", "@import \"", "\nimport ", "fetch("] {
        assert!(!page.contains(reference), "{reference}");
    }
    assert_eq!(page.matches("href=").count(), page.matches("href=\"#").count());
}

#[test]
fn the_users_text_is_escaped_and_arrives_whole() {
    let source = format!("# {MARKUP}\n{SUBST}");
    let name = if cfg!(unix) { "<i>&amp;.mx" } else { "&amp;.mx" };
    let page = page(name, &source, &[]);
    assert!(!page.contains("<img") && !page.contains("<!--") && !page.contains("<i>"));
    assert!(page.contains("&amp;amp;.mx</h1>"));
    assert_eq!(page.matches("</script>").count(), 2);
    for level in levels(&page) {
        let pieces = list(&level["code"]["source"][0]["pieces"]).iter();
        assert_eq!(pieces.map(|piece| piece[0].as_str().unwrap()).collect::<String>(), source);
    }
}

#[test]
fn the_figures_agree_with_those_of_run() {
    let scratch = Scratch::with("churn.lisp", CHURN);
    let levels = levels(&page("churn.lisp", CHURN, &["--free", "40"]));
    for (level, option) in levels.iter().zip(["-O0", "-O1"]) {
        let run = scratch.run(&["run", "churn.lisp", "--free", "40", option, "--stats=json"]);
        let stats: Value = serde_json::from_str(run.stderr.lines().last().unwrap()).unwrap();
        assert_eq!(level["run"]["cycles"], stats["cycles"]);
        assert_eq!(level["timeline"]["collectionCount"], stats["collections"]);
        assert_eq!(level["run"]["printout"], json!(["(1 1 1)"]));
        let shares = list(&level["run"]["shares"]).iter().map(|share| share[1].as_u64().unwrap());
        assert_eq!(shares.sum::<u64>(), stats["cycles"]);
    }
}

#[test]
fn the_sweep_frees_just_what_was_not_marked() {
    for level in levels(&page("churn.lisp", CHURN, &["--free", "40"])) {
        let maps = list(&level["timeline"]["mapped"][0]["maps"]);
        let [before, marked, swept] = [0, 1, 2].map(|stage| expand(maps[stage].as_str().unwrap()));
        assert_eq!((before.len(), before.matches('t').count()), (32_768, 40));
        assert!(marked.contains('m') && marked.contains('g'));
        assert!(marked.replace('m', "t").replace('g', "f") == swept);
    }
}

#[test]
fn free_storage_only_falls_until_there_is_a_collection() {
    for level in levels(&page("churn.lisp", CHURN, &["--free", "400"])) {
        let samples = list(&level["timeline"]["samples"]).iter();
        let free: Vec<u64> = samples.map(|sample| sample[1].as_u64().unwrap()).collect();
        assert!(free.is_sorted_by(|earlier, later| earlier >= later), "{free:?}");
        assert_eq!((free[0], free[free.len() - 1]), (400, 100));
    }
}

#[test]
fn every_step_has_its_frames_down_to_the_top_level() {
    for level in levels(&page("subst.mx", SUBST, &[])) {
        let steps = &level["steps"];
        let entry = |table: &str, number: &Value| &steps[table][number.as_u64().unwrap() as usize];
        for step in list(&steps["steps"]) {
            let outermost = entry("frames", list(entry("stacks", &step[1])).last().unwrap());
            assert_eq!(entry("texts", &outermost[0]), "top level");
            assert_eq!(outermost[1], 0);
        }
    }
}

#[test]
fn the_cards_share_out_the_programs_own_cycles_and_none_of_the_printers() {
    for level in levels(&page("subst.mx", SUBST, &[])) {
        let code = &level["code"];
        let listed = &list(&code["cards"])[..code["listed"].as_u64().unwrap() as usize];
        let cycles: u64 = listed.iter().filter_map(|card| card[7].as_u64()).sum();
        assert_eq!(cycles, code["ownCycles"]);
        assert!(2 * cycles < level["run"]["cycles"].as_u64().unwrap());
    }
}

#[test]
fn the_stepper_opens_in_the_users_function() {
    for level in levels(&page("subst.mx", SUBST, &[])) {
        let steps = &level["steps"];
        let entry = |table: &str, number: &Value| &steps[table][number.as_u64().unwrap() as usize];
        let stack = entry("stacks", &entry("steps", &steps["opening"])[1]);
        assert_eq!(entry("texts", &entry("frames", &stack[1])[0]), "SUBST");
    }
}

#[test]
fn a_return_word_is_charged_to_its_own_card() {
    let [_, level] = levels(&page("subst.mx", SUBST, &[]));
    let runs = |remark: &str| {
        let cards = list(&level["code"]["cards"]).iter();
        let cards = cards.filter(|card| card[0].as_str().unwrap().ends_with(remark));
        cards.map(|card| card[6].as_u64().unwrap()).reduce(|sum, runs| sum + runs).unwrap()
    };
    assert_eq!(runs("IF THE PUSH-DOWN LIST IS FULL"), 0);
    assert_eq!(runs("UNSAVE, AND GO ON"), runs("SAVE THE WAY BACK"));
}

#[test]
fn read_has_its_cards_at_both_levels() {
    let arguments = ["explain", "-e", "(CDR (READ))", "--input", "-"];
    for level in levels(&Scratch::new().run_with_input(&arguments, "(A B)").succeeds()) {
        assert_eq!(level["results"]["figures"][0]["text"], "(B)");
    }
}

#[test]
fn a_failing_run_shows_its_error_and_its_other_results() {
    let source = format!("{SUBST}car[subst[A; B; B]]\nsubst[A; B; B]\n");
    for level in levels(&page("subst.mx", &source, &[])) {
        let error = level["run"]["errors"][0].as_str().unwrap();
        assert!(error.contains("met the atom `A`") && error.contains("subst.mx:4"), "{error}");
        assert_eq!(level["results"]["figures"][1]["text"], "A");
    }
}

#[test]
fn an_endless_run_that_prints_and_collects_gives_a_small_page() {
    let source = "(DEFUN SPIN (N) (PROG2 (PRINT (LIST N N)) (SPIN (ADD1 N))))\n(SPIN 0)";
    let page = page("spin.lisp", source, &["--free", "4", "--max-cycles", "2000000"]);
    assert!(page.len() < MEGABYTE, "{}", page.len());
    for level in levels(&page) {
        assert_eq!(level["run"]["ending"], "limit");
        assert_eq!(level["results"]["figures"][0]["text"], "(0 0)");
        assert_eq!(level["steps"]["isCutShort"], true);
        assert!(list(&level["run"]["printout"])[100].as_str().unwrap().ends_with("more lines"));
    }
}

#[test]
fn a_large_program_keeps_the_routines_that_ran() {
    let define = |n| {
        format!("(DEFUN F{n} (X) (COND ((ATOM X) X) (T (CONS (F{n} (CAR X)) (F{n} (CDR X))))))\n")
    };
    let source = (0..70).map(define).collect::<String>() + "(F69 '(A B))";
    let page = page("large.lisp", &source, &[]);
    assert!(page.len() < MEGABYTE, "{}", page.len());
    for level in levels(&page) {
        assert!(level["code"]["omittedCards"].as_u64().unwrap() > 0);
        assert!(list(&level["code"]["cards"]).contains(&json!(["       REM *** F69"])));
    }
}

fn page(name: &str, source: &str, options: &[&str]) -> String {
    Scratch::with(name, source).run(&[&["explain", name, "-o", "-"], options].concat()).succeeds()
}

/// The data of `-O0` and of `-O1`.
fn levels(page: &str) -> [Value; 2] {
    let mut data: Value = serde_json::from_str(between(page, "id=\"data\">", "</script>")).unwrap();
    [0, 1].map(|level| data["levels"][level].take())
}

fn between<'a>(text: &'a str, opening: &str, closing: &str) -> &'a str {
    text.split_once(opening).unwrap().1.split_once(closing).unwrap().0
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// From `f3t` to `ffft`.
fn expand(runs: &str) -> String {
    let lengths = runs.split(char::is_alphabetic).skip(1).map(|digits| digits.parse().unwrap_or(1));
    runs.matches(char::is_alphabetic)
        .zip(lengths)
        .map(|(letter, length)| letter.repeat(length))
        .collect()
}
