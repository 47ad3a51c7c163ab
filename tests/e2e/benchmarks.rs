//! Holds the compiler to its floors, and the manual's figures to what is measured.
//!
//! `INSTA_UPDATE=always cargo test --test e2e benchmarks` writes the figures into the manual.

#[path = "../../benches/cycles/measure.rs"]
mod measure;
#[path = "../../benches/cycles/pages.rs"]
mod pages;

use std::path::Path;
use std::sync::LazyLock;

use measure::{Pair, Table, geometric_mean};
use pages::Figures;

static FIGURES: LazyLock<Figures> = LazyLock::new(Figures::measure);

#[test]
fn realistic_programs_beat_the_original_interpreter() {
    // `formulas` spends its time in `EVAL`, so there one interpreter meets another.
    check_floors(&FIGURES.realistic, 0, 79.0, 50.0, &[("formulas", 13.5)]);
}

#[test]
fn small_programs_beat_the_original_interpreter_and_compiler() {
    check_floors(&FIGURES.programs, 0, 170.0, 110.0, &[]);
    check_floors(&FIGURES.programs, 1, 8.0, 2.0, &[]);
}

#[test]
fn further_programs_beat_the_original_interpreter() {
    // `library` spends its time in functions that the original has in machine code.
    check_floors(&FIGURES.further, 0, 100.0, 50.0, &[("library", 12.0), ("properties", 49.0)]);
}

#[test]
fn list_functions_beat_the_original_machine_code() {
    check_floors(&FIGURES.handcoded, 0, 5.0, 3.0, &[("pair", 2.6)]);
}

#[test]
fn compiled_code_is_close_to_the_best_by_hand() {
    check_floors(&FIGURES.yardstick, 0, 0.905, 0.85, &[]);
}

#[test]
fn our_interpreter_beats_the_original() {
    let mean = geometric_mean(FIGURES.interpreted.iter().map(Pair::ratio));
    assert!(mean >= 3.0, "{mean}");
    for pair in &FIGURES.interpreted {
        assert!(pair.ratio() >= 2.0, "{}: {}", pair.name, pair.ratio());
    }
}

#[test]
fn speed_is_not_bought_with_much_more_code() {
    for row in FIGURES.programs.rows.iter().chain(&FIGURES.handcoded.rows) {
        let [plain, optimised, _] = &row.runs;
        assert!(2 * optimised.words <= 3 * plain.words, "{}", row.name);
    }
}

#[test]
fn the_manual_and_the_readme_hold_the_figures() {
    let is_updating = std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always");
    for (page, table) in FIGURES.tables() {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(page);
        let text = std::fs::read_to_string(&path).unwrap();
        let held = table_like(&table, &text).unwrap_or_else(|| panic!("{page} lacks\n{table}"));
        if is_updating {
            std::fs::write(&path, text.replacen(&held, &table, 1)).unwrap();
        } else {
            assert!(held == table, "{page} has\n{held}\nbut the figures are\n{table}");
        }
    }
}

/// The table of the page that has the same first heading.
fn table_like(table: &str, page: &str) -> Option<String> {
    let first_cell =
        |line: &str| Some(line.strip_prefix('|')?.split('|').next()?.trim().to_owned());
    let paragraph = page.split("\n\n").find(|text| first_cell(text) == first_cell(table))?;
    Some(format!("{}\n", paragraph.trim_end()))
}

/// The mean over a rival must reach one floor, and each program another, unless it has its own.
fn check_floors(table: &Table, rival: usize, mean: f64, each: f64, own: &[(&str, f64)]) {
    assert!(table.mean(rival) >= mean, "{}: {}", table.title, table.mean(rival));
    for row in &table.rows {
        let floor = own.iter().find(|(name, _)| *name == row.name).map_or(each, |own| own.1);
        assert!(row.speed_up(rival) >= floor, "{}: {}", row.name, row.speed_up(rival));
    }
}
