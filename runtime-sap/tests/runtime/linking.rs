use lisp704_runtime::{Fault, LinkError, Sizes, interface, link};

use crate::support::{Program, cards};

const ROUTINES: &str = "(BOX) (BIG) (BOXF) (ADD) (SUB) (MPY) (DIV) (REM) (LESS) (MORE) (EQN) (EQL) \
    (SAME) (FIX) (FLT) (AND) (OR) \
    (XOR) (SHFT) (PRNT) (PRN1) (TERP) (TAB) (SIDE) (READ) (GENS) (RCLM) (CONS) (BLOK) (CTCH)";
const OTHER_SYMBOLS: &str = "(GC2) (GC4) (MOR2) (MOR4) (AC) (IR2) (IR4) (PDLX) (ZERO) (ATOM) \
    (FLO) (CODE) (SYM) FREE PDL ARG12";

fn public_symbols() -> impl Iterator<Item = &'static str> {
    let exits = Fault::ALL.iter().map(|fault| fault.exit());
    ROUTINES.split(' ').chain(OTHER_SYMBOLS.split(' ')).chain(exits)
}

fn using<'a>(symbols: impl Iterator<Item = &'a str>) -> Program {
    let uses: String = symbols.map(|symbol| format!("PZE {symbol};")).collect();
    Program::new(&[]).code(&uses).code("(TRY): TRA 1,4")
}

fn sizes(program: Program) -> Sizes {
    program.deck().sizes
}

#[test]
fn each_public_symbol_links_alone_with_and_without_floats() {
    for symbol in public_symbols() {
        for floats in [false, true] {
            let mut program = using([symbol].into_iter()).with(|it| it.float_boxes = floats);
            program.sections.code = program.sections.code.replace("TSX (PRNT),4", "NOP");
            assert!(program.deck().assembly.symbol(symbol).is_some(), "{symbol}");
        }
    }
    assert!(ROUTINES.split(' ').all(|symbol| lisp704_runtime::routine(symbol).is_some()));
}

#[test]
fn the_whole_runtime_keeps_to_the_card_and_out_of_the_way() {
    let program = using(public_symbols());
    let deck = program.deck();
    for card in deck.text.lines() {
        assert!(card.len() <= 72 && emu704::bcd::pack(card).is_some(), "{card}");
    }
    let own = format!("{:?}", program.sections);
    for (symbol, _) in deck.assembly.symbols() {
        let is_public = symbol.starts_with('(')
            || symbol.starts_with("ARG")
            || symbol == "FREE"
            || symbol == "PDL";
        assert!(is_public || own.contains(&format!("{symbol:6} ")), "{symbol}");
    }
}

#[test]
fn every_part_is_where_its_size_says_and_none_overlaps() {
    let deck = using(public_symbols()).code("BCD 2TWO WORDS; DEC 1,2,3; PZE; REP 1,4").deck();
    let at = |symbol| usize::from(deck.assembly.symbol(symbol).unwrap());
    assert_eq!(at("(FEND)"), at("(CODE)"));
    assert_eq!(at("(ITND)"), at("ARG1"));
    assert_eq!((at(".F"), at("ARG12") - at("ARG1")), (32767, 11));
    assert_eq!(at("(SYM)") - at("(ENDB)"), 32768 - deck.sizes.total());
    let first_card = deck.text.lines().nth(deck.first_lines.cells).unwrap();
    assert!(first_card.starts_with("=NIL"), "{first_card}");
    assert_eq!(deck.assembly.placements()[deck.first_lines.code].location, at("(CODE)") as u16);
}

#[test]
fn a_program_without_numbers_pays_for_none() {
    let sizes = sizes(Program::new(&["CLA QA; TRA SHOW"]));
    assert_eq!(
        (sizes.small_integers, sizes.integer_boxes, sizes.float_boxes, sizes.new_symbols),
        (0, 0, 0, 0)
    );
    assert_eq!((sizes.push_down_list, sizes.total()), (8000, 32768));
}

#[test]
fn the_interpreter_and_the_whole_runtime_leave_15000_cells() {
    let program = using(public_symbols()).code("BSS 4900");
    let (sizes, list) = (program.deck().sizes, program.session().map().push_down_list.len());
    assert!(sizes.free_cells == 15000 && list > 7990, "{list} {sizes:?}");
    assert!(sizes.integer_boxes >= 1000, "{sizes:?}");
}

#[test]
fn sizes_that_are_given_are_exact_and_boxes_have_the_rest() {
    let with =
        |free, pdl| sizes(using(public_symbols()).with(|it| (it.free, it.pdl) = (free, pdl)));
    let (small, usual, large) =
        (with(Some(300), Some(77)), with(None, None), with(Some(18000), None));
    assert_eq!((small.free_cells, small.push_down_list, large.free_cells), (300, 77, 18000));
    assert_eq!(small.integer_boxes, 300);
    assert!(with(Some(10000), None).integer_boxes > usual.integer_boxes);
    assert_eq!(with(None, Some(20000)).push_down_list, 20000);
}

#[test]
fn the_least_storage_still_works() {
    let program = |free| {
        Program::new(&["TSX (CONS),4; TRA SHOW"])
            .with(|it| (it.free, it.pdl) = (Some(free), Some(1)))
    };
    program(1).check(&["(NIL)"]);
    program(0).check(&["Storage"]);
}

#[test]
fn a_program_that_is_too_large_is_told_what_takes_the_room() {
    let message =
        |program: Program| link(&program.sections, &program.settings).unwrap_err().to_string();
    assert!(message(Program::new(&[]).cells("BSS 32000")).contains(": 32024 for constant lists"));
    assert!(
        message(Program::new(&[]).with(|it| it.free = Some(40000)))
            .contains(": 40000 for free storage (--free)")
    );
    assert!(message(Program::new(&[]).with(|it| it.pdl = Some(usize::MAX))).contains("(--pdl)"));
}

fn with_routine(text: &str) -> Program {
    let mut program = Program::new(&["CLA QA; STO ARG1; TSX TWICE,4; TRA SHOW"]);
    program.sections.hand_written = vec![cards("REM NOTHING HERE"), text.into()];
    program
}

#[test]
fn hand_written_routines_are_taken_as_they_were_typed() {
    let typed = "\trem conses its argument to itself\r\n\r\ntwice\tcla\targ1\tthe \
        argument\n\tssp\tno operand\n  sto arg2\n\ttra\t(cons)\n\
        n\tequ\t3\n\tbss\tn\nh\thed\n\tend\ttwice\nrubbish";
    with_routine(typed).check(&["(A . A)"]);
}

#[test]
fn the_linker_reads_a_line_as_the_assembler_does() {
    let texts = [
        "TWICE\tCLA\t ARG1\n",
        "TWICE\tCLA\tARG1\n\t\t5\n",
        "LOD\tOPD\t050000400000\nTWICE\tLOD\tARG1\n",
        "TWICE\tSSP\tNO SIGN\n\tPZE\t\tA ZERO\n\tBCD\t2A\tB\n",
        "TWICE CLA ARG1\n  NOP\n  STO ARG1\n",
    ];
    for text in texts {
        let linked = with_routine(text).deck().assembly;
        let [start, end, argument] =
            ["TWICE", "(ENDC)", "ARG1"].map(|name| linked.symbol(name).unwrap());
        let alone = format!("ARG1\tEQU\t{argument}\n\tORG\t{start}\n{text}\tEND\t0\n");
        let words = linked.words().iter().filter(|(address, _)| (start..end).contains(address));
        assert_eq!(Vec::from_iter(words.copied()), emu704::assemble(&alone).words(), "{text}");
        assert_eq!(interface(text).defines[0].0, "TWICE");
    }
}

#[test]
fn a_short_line_out_of_columns_is_an_instruction_among_punched_cards() {
    let typed = "TWICE  CLA ARG1\n       STO ARG2\n  TRA L\n       HPR\nL      TRA (CONS)\n";
    with_routine(typed).check(&["(A . A)"]);
}

#[test]
fn an_interface_passes_over_headed_and_runtime_symbols() {
    let text = cards(
        "F: TSX G,4; CLA ARG1; TRA (CONS); H: HED; OWN: TRA OWN; TRA $K; SIXLET: TRA F; 0: HED
         TRA H$OWN; TRA G+1",
    );
    let names =
        |symbols: Vec<(String, _)>| symbols.into_iter().map(|(name, _)| name).collect::<Vec<_>>();
    assert_eq!(names(interface(&text).defines), ["F", "SIXLET"]);
    assert_eq!(names(interface(&text).needs), ["G", "K"]);
}

#[test]
fn errors_in_a_routine_point_into_its_own_text() {
    for (text, culprit) in [
        ("TWICE  CLA ARG1\n       ORG 100\n", "ORG"),
        ("TWICE  CLA ARG1\nFREE   PZE\n", "FREE"),
        ("TWICE  CLA ARG1\n       TRA NOWHRE\n", "NOWHRE"),
        ("twice\tcla\targ1\n\ttra\tnowhre\n", "nowhre"),
        ("TWICE  AXT 1,4\n", "AXT"),
        ("TWICE  CLA ARG1\nQA     PZE\n", "QA"),
        ("TWICE  CLA ARG1\n.A     PZE\n", ".A"),
    ] {
        let program = with_routine(text);
        let Err(LinkError::HandWritten(errors)) = link(&program.sections, &program.settings) else {
            panic!("{text}")
        };
        let label = &errors[0].labels[0];
        assert_eq!((label.file_id, &text[label.range.clone()]), (1, culprit));
    }
}
