//! Writes the deck: the program first, for the reader, and then the runtime.

use emu704::word::CORE_WORDS;

use super::hand_written::HandWritten;
use super::lending::Lending;
use super::memory::{self, ORIGIN, Sizes};
use super::modules::Selection;
use super::sections::{Sections, Settings};
use crate::Target;

/// For each of the [`Sections`], the line of the deck that is its first, counted from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FirstLines {
    /// Of the routines.
    pub code: usize,
    /// Of the base registers that are cleared.
    pub temporaries: usize,
    /// Of the other base registers.
    pub globals: usize,
    /// Of the constant cells.
    pub cells: usize,
    /// Of the constant integers.
    pub integers: usize,
    /// Of the constant floats.
    pub floats: usize,
    /// Of the symbols.
    pub symbols: usize,
    /// Of each hand-written file. Its lines follow one for one, up to its `END`.
    pub hand_written: Vec<usize>,
}

pub fn write(
    sections: &Sections,
    hand_written: &[HandWritten],
    runtime: &Selection,
    settings: &Settings,
    sizes: &Sizes,
) -> (String, FirstLines) {
    let mut deck = Writer {
        first_address: runtime.target.first_address(),
        lending: runtime.lending,
        loan: runtime.lending.loan(sizes),
        slack: memory::slack(settings),
        text: String::new(),
        lines: 0,
        first_lines: FirstLines::default(),
    };
    deck.section(&sections.title);
    deck.target(runtime.target);
    deck.code(sections, hand_written, sizes);
    deck.cells_and_numbers(sections, sizes);
    deck.symbols(sections, sizes);
    deck.base_registers(sections, runtime, sizes);
    deck.parameters(settings, sizes, !hand_written.is_empty());
    deck.runtime(sections, runtime);
    deck.card("", "END", "(MAIN)", "");
    (deck.text, deck.first_lines)
}

struct Writer {
    /// What the deck calls the first word of core.
    first_address: usize,
    lending: Lending,
    /// The cells that the push-down list starts with.
    loan: usize,
    /// The spare words at its ends.
    slack: usize,
    text: String,
    lines: usize,
    first_lines: FirstLines,
}

impl Writer {
    fn target(&mut self, target: Target) {
        if target != Target::default() {
            let (model, words) = (target.model, target.core.words());
            self.section(&format!("       REM FOR THE {model}, WITH {words} WORDS OF CORE\n"));
        }
        if self.first_address > 0 {
            let remark = "SUCH A MACHINE IGNORES THE HIGH BITS OF THESE ADDRESSES";
            self.section(&format!("       REM {remark}\n"));
        }
    }

    fn code(&mut self, sections: &Sections, hand_written: &[HandWritten], sizes: &Sizes) {
        let origin = self.first_address + sizes.code_origin();
        self.card("(CODE)", "ORG", origin, "THE PROGRAM, ABOVE CELLS AND NUMBERS");
        self.first_lines.code = self.section(&sections.code);
        for file in hand_written {
            self.heading("ROUTINES IN MACHINE LANGUAGE");
            let first_line = self.section(&file.cards);
            self.first_lines.hand_written.push(first_line);
            self.card("0", "HED", "", "");
        }
        self.card("(ENDC)", "BSS", 0, "THE END OF THE PROGRAM'S CODE");
    }

    fn cells_and_numbers(&mut self, sections: &Sections, sizes: &Sizes) {
        self.heading("CELLS AND NUMBERS. THE ADDRESS OF A VALUE TELLS ITS TYPE");
        self.card("", "ORG", self.first_address + ORIGIN, "");
        self.card("(LIST)", "BSS", 0, "CONSTANT CELLS");
        self.first_lines.cells = self.section(&sections.cells);
        self.heading("FREE STORAGE");
        self.card("(HEAP)", "BSS", sizes.free_cells - self.loan, "THE CELLS THAT CONS GIVES OUT");
        self.card("(ENDF)", "BSS", 0, "THEIR END");
        if self.lending != Lending::None {
            self.card("(MOST)", "SYN", format!("(ENDF)+{}", self.loan), "THE END OF THEIR SHARE");
        }
        if self.lending != Lending::WithFloats {
            self.push_down_list(sizes);
        }
        self.card("(ATOM)", "BSS", 0, "NO CELL LIES HERE OR ABOVE");
        self.card("(BITS)", "BSS", self.marks(sizes), "THE COLLECTOR'S MARKS FOR BOXES");
        self.card("(IBOX)", "BSS", sizes.integer_boxes, "BOXES FOR INTEGERS");
        self.card("(INTS)", "BSS", 0, "CONSTANT INTEGERS AND PRINT NAMES");
        self.first_lines.integers = self.section(&sections.integers);
        if sizes.small_integers > 0 {
            self.card("(ZERO)", "BES", sizes.small_integers / 2, "THE INTEGERS -1023 TO -1");
            self.card("", "BSS", sizes.small_integers.div_ceil(2), "AND 0 TO 1023");
        }
        self.card("(FLO)", "BSS", 0, "NO INTEGER LIES HERE OR ABOVE");
        self.card("(FLOS)", "BSS", 0, "CONSTANT FLOATS");
        self.first_lines.floats = self.section(&sections.floats);
        self.card("(FBOX)", "BSS", sizes.float_boxes, "BOXES FOR FLOATS");
        self.card("(FEND)", "BSS", 0, "THEIR END");
        if self.lending == Lending::WithFloats {
            self.push_down_list(sizes);
        }
    }

    fn symbols(&mut self, sections: &Sections, sizes: &Sizes) {
        self.heading("SYMBOLS, AT THE TOP OF CORE");
        self.card("", "ORG", CORE_WORDS - sizes.symbols - sizes.new_symbols, "");
        self.card("(SYM)", "BSS", sizes.new_symbols, "THOSE MADE AT RUN TIME");
        self.card("(SYMS)", "BSS", 0, "THE PROGRAM'S OWN");
        self.first_lines.symbols = self.section(&sections.symbols);
    }

    fn base_registers(&mut self, sections: &Sections, runtime: &Selection, sizes: &Sizes) {
        self.heading("BASE REGISTERS, FROM WHICH THE COLLECTOR MARKS");
        self.card("", "ORG", format!("(ENDC)+{}", sizes.runtime), "AFTER THE RUNTIME");
        for number in 1..=runtime.arguments {
            self.card(&format!("ARG{number}"), "PZE", "", "");
        }
        self.card("(TEMP)", "BSS", 0, "TEMPORARIES");
        self.first_lines.temporaries = self.section(&sections.temporaries);
        self.card("(GLOB)", "BSS", 0, "THOSE ABOVE ARE CLEARED BEFORE EACH ITEM");
        self.first_lines.globals = self.section(&sections.globals);
        self.card("(ENDB)", "BSS", 0, "NO MORE ROOTS");
    }

    fn push_down_list(&mut self, sizes: &Sizes) {
        self.heading("THE PUBLIC PUSH-DOWN LIST. ITS TOP WORD IS PDL,1");
        self.card("PDL", "BES", sizes.push_down_list + self.loan + 1, "");
        self.card("", "BSS", self.slack - 1, "WRITTEN BEFORE OVERFLOW IS NOTICED");
    }

    fn parameters(&mut self, settings: &Settings, sizes: &Sizes, has_hand_written: bool) {
        let end_of_boxes = if sizes.float_boxes > 0 { "(FEND)" } else { "(INTS)" };
        let end_of_marked = match sizes.new_symbols {
            0 if sizes.mark_bits() == 0 => "(ATOM)",
            0 if self.lending == Lending::WithFloats => "(CODE)",
            0 => end_of_boxes,
            _ => "(SYMS)",
        };
        let is_mutable = settings.mutable || has_hand_written;
        self.heading("THE RUNTIME OF LISP704, AS SET UP FOR THIS PROGRAM");
        self.card("(", "HED", "", "");
        let empty = sizes.push_down_list + self.loan + 1;
        self.card("EMPTY", "EQU", empty, "IR1 WHEN THE PUSH-DOWN LIST IS EMPTY");
        if self.lending != Lending::None {
            self.moving_borders(sizes);
        }
        self.card("NBITS", "EQU", self.marks(sizes), "WORDS IN THE TABLE OF MARKS");
        self.card("VBOX", "EQU", format!("-{end_of_boxes}"), "THE END OF THE BOXES");
        self.card(
            "VLAST",
            "EQU",
            format!("-{end_of_marked}"),
            "THE END OF ALL THAT CAN BE RECLAIMED",
        );
        self.card(
            "STYLE",
            "EQU",
            settings.notation as u8,
            "NOTATION. 0 PAPER, 1 LISP 1.5, 2 ROOTS",
        );
        self.card("MUTE", "EQU", -i8::from(is_mutable), "-1 IF CONSTANTS CAN BE ALTERED");
        self.card("TORT", "EQU", -i8::from(settings.torture), "-1 TO COLLECT AT EVERY ALLOCATION");
    }

    fn moving_borders(&mut self, sizes: &Sizes) {
        let bank = -i8::from(self.lending != Lending::WithFloats);
        self.card("BANK", "EQU", bank, "-1 IF THAT LIST IS NEXT TO THE CELLS");
        self.card("SLACK", "EQU", self.slack - 1, "WORDS IN USE ABOVE THE TOP OF THE LIST");
        // A list that can borrow again has less need to keep its loan.
        let part = if self.lending == Lending::Loan { 1 } else { 3 };
        self.card("CROWD", "EQU", part, "CELLS ARE CROWDED IF 1 IN 2**CROWD IS LIVE");
        if self.lending == Lending::Loan {
            self.card(
                "STEP",
                "EQU",
                self.lending.step(sizes),
                "IT GIVES BACK SO MANY CELLS AT A TIME",
            );
        } else {
            self.card(
                "QUOTA",
                "EQU",
                sizes.push_down_list + 1,
                "EMPTY, IF THE LIST HAS JUST ITS SHARE",
            );
        }
    }

    fn runtime(&mut self, sections: &Sections, runtime: &Selection) {
        self.card("", "ORG", "(ENDC)", "");
        for module in runtime.modules() {
            self.section(&module.text);
        }
        if !runtime.stand_ins.is_empty() {
            self.heading("STAND-INS FOR ROUTINES THAT THIS PROGRAM DOES WITHOUT");
        }
        for (hook, stand_in) in &runtime.stand_ins {
            self.card(hook, "SYN", stand_in, "");
        }
        self.card("0", "HED", "", "");
        self.heading("THE ITEMS, IN THE ORDER IN WHICH THEY RUN");
        self.card("(ITEM)", "BSS", 0, "");
        for item in &sections.items {
            self.card("", "PZE", item, "");
        }
        self.card("(ITND)", "BSS", 0, "");
        self.heading("THE RUNTIME'S SHORT NAMES, WITHOUT ITS HEADING");
        for symbol in std::iter::once(&"FREE").chain(&runtime.exports) {
            self.card(symbol, "SYN", format!("(${symbol}"), "");
        }
    }

    fn marks(&self, sizes: &Sizes) -> usize {
        sizes.mark_bits() + self.lending.spare_marks(sizes.push_down_list)
    }

    /// Gives the line at which the text starts.
    fn section(&mut self, text: &str) -> usize {
        let first_line = self.lines;
        self.text += text;
        self.lines += text.matches('\n').count();
        if !text.is_empty() && !text.ends_with('\n') {
            self.section("\n");
        }
        first_line
    }

    fn heading(&mut self, remark: &str) {
        self.section(&format!("       REM\n       REM === {remark}\n"));
    }

    fn card(&mut self, label: &str, operation: &str, field: impl ToString, remark: &str) {
        let card = format!("{label:6} {operation} {:15} {remark}", field.to_string());
        self.section(card.trim_end());
    }
}
