//! Every session here has the host's checker on, so a test passes only if each collection does.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{Break, Continue};

use emu704::word::{self, complement};
use lisp704_runtime::{Event, Session};

use crate::support::{MOST_CYCLES, Program, cards, random, transcript};

/// `WASTE` makes as many cells as IR4 says, by open code, and returns to `1,2`.
pub const WASTE: &str = "WASTE: SXD W2,2
    W1: CLA QC; LXD FREE,2; TXL W4,2,0; W3: LDQ 0,2; STO 0,2; SLQ FREE; TIX W1,4,1; LXD W2,2
    TRA 1,2
    W4: TSX (GC2),2; TRA W3; W2: PZE";

/// Runs to the program's own `HPR`.
fn run_to_halt(session: &mut Session) {
    let event = session.run_until(MOST_CYCLES);
    assert!(matches!(event, Event::Stopped(_)), "{event:?}");
}

fn cycles_between_halts(program: &Program) -> u64 {
    let mut session = program.session();
    run_to_halt(&mut session);
    let before = session.machine().cycles();
    run_to_halt(&mut session);
    session.machine().cycles() - before
}

fn live_cells(program: &Program) -> usize {
    let mut session = program.session();
    run_to_halt(&mut session);
    session.statistics().free_cells - session.core().free_cells()
}

#[test]
fn nothing_is_collected_until_storage_runs_out() {
    for (cells, collections) in [(1000, 0), (1001, 1), (2001, 2)] {
        let program = Program::new(&[&format!("LXA K,4; TSX WASTE,2; TRA LEAVE; K: PZE {cells}")]);
        let mut session = program.code(WASTE).with(|it| it.free = Some(1000)).session();
        transcript(&mut session);
        assert_eq!(session.statistics().collections, collections);
    }
}

#[test]
fn torture_collects_at_every_allocation() {
    let item = "LXA K,4; TSX WASTE,2; CLA K; TSX (BOXF),4; CLA BIG; TSX (BOX),4; CLA BIG
        TSX (BOX),4; TSX (GENS),4";
    let program = Program::new(&[item]).code(WASTE).code("K: PZE 10; BIG: DEC 5000");
    let mut session = program.with(|it| it.torture = true).session();
    transcript(&mut session);
    // A symbol is a box, three cells and a word of its own.
    assert_eq!(session.statistics().collections, 10 + 3 + 5);
}

#[test]
fn a_chain_of_12000_cars_is_marked_with_the_push_down_list_nearly_full() {
    let item = "FILL: STZ PDL+1,1; TIX FILL,1,1; LXA K,4
        DEEPER: SXD N,4; CLA X; STO ARG1; STO ARG2; TSX (CONS),4; STO X; LXD N,4; TIX DEEPER,4,1
        TSX (RCLM),4; HPR; K: PZE 12000; N: PZE";
    assert_eq!(live_cells(&Program::new(&[item])), 12000);
}

/// So deep a structure is marked by reversing its pointers. The checker counts the boxes' marks.
#[test]
fn boxes_in_the_cdrs_of_a_long_chain_of_cars_are_marked() {
    for make in ["(BIG)", "(BOXF)"] {
        let item = format!(
            "LXA K,4; DEEPER: SXD N,4; CLA N; TSX {make},4; STO ARG2; CLA X; STO ARG1; TSX (CONS),4
             STO X; LXD N,4; TIX DEEPER,4,1; TSX (RCLM),4; HPR; K: PZE 300; N: PZE"
        );
        assert_eq!(live_cells(&Program::new(&[&item])), 300);
    }
}

#[test]
fn the_registers_survive_a_collection() {
    for (index, other) in [(2, 4), (4, 2)] {
        let item = format!(
            "LXA K,{other}; CLS K; ORA P; TSX (GC{index}),{index}; HPR; K: PZE 1234; P: MZE"
        );
        let program = Program::new(&[&item]).with(|it| it.torture = true);
        let mut session = program.session();
        run_to_halt(&mut session);
        let (machine, map) = (session.machine(), session.map());
        assert_eq!(
            (machine.ac().is_negative(), machine.ac().logical_word()),
            (true, word::SIGN | 1234)
        );
        assert_eq!((machine.index(other), machine.index(1)), (1234, map.empty_ir1()));
        let free = machine.word(program.deck().assembly.symbol("FREE").unwrap());
        assert_eq!(word::new(0, machine.index(index), 0, 0), free);
        assert!(map.free_storage.contains(&complement(machine.index(index))));
    }
}

#[test]
fn nops_name_the_extra_roots() {
    let item = |roots: &str| {
        format!(
            "TSX (CONS),4; STO OWN; TSX (CONS),4; ARS 18; STO PDL+2,1; TSX (CONS),4; STO OWN4
        TSX (CONS),4; LXD OWN4,4; TSX (GC2),2; {roots}; HPR; OWN: PZE; OWN4: PZE"
        )
    };
    // The last `(GC2)` finds the four cells gone, and with nothing named, frees them all.
    let live = |roots| live_cells(&Program::new(&[&item(roots)]).with(|it| it.free = Some(5)));
    assert_eq!(live(""), 0);
    assert_eq!(live("NOP PDL+2,1"), 1);
    assert_eq!(live("NOP OWN; NOP PDL+2,1; NOP (IR4); NOP (AC)"), 4);
}

#[test]
fn only_the_slots_in_a_frames_masks_are_marked() {
    let fill = |slots| {
        (1..=slots).map(|slot| format!("TSX (CONS),4; STO PDL+{slot},1;")).collect::<String>()
    };
    let item = format!(
        "TSX (CONS),4; STO PDL+1,1; TIX *+1,1,1; {} LDQ K1; STQ PDL+18,1; TIX F,1,18
         TXI (PDLX),0,2; TXI (PDLX),0,16384+5
        B1: HPR; K1: TXI B1,1,18
        F: LDQ K2; STQ PDL+1,1; TIX G,1,1; B2: HPR; K2: TXI B2,1,1
        G: {} CLS ONE; STO PDL+1,1; LDQ K3; STQ PDL+4,1; TIX H,1,4; TXI (PDLX),0,2; B3: HPR
        K3: TXI B3,1,4
        H: TSX (RCLM),4; HPR",
        fill(17),
        fill(3),
    );
    // The word under the frames; slots 1, 3, 15 and 17; and slot 2.
    assert_eq!(live_cells(&Program::new(&[&item])), 1 + 4 + 1);
}

#[test]
fn a_loop_that_builds_a_list_is_given_more_cells() {
    for (index, head, torture) in
        [(2, "HEAD", false), (4, "PDL+1,1", false), (2, "PDL+1,1", true), (4, "HEAD", true)]
    {
        let counter = 6 - index;
        let item = format!(
            "LXA K,4; TSX WASTE,2; LXA K,{counter}; CLA FREE; STO {head}
            NEXT: PDX 0,{index}; TXL MORE,{index},0
            BACK: CLA KA; STA 0,{index}; CLA 0,{index}; TIX NEXT,{counter},1
            STD FREE; PXD 0,0; STD 0,{index}; CLA {head}; TRA SHOW
            MORE: TSX (MOR{index}),{index}; NOP {head}; TRA BACK
            K: PZE 301; KA: PZE -.A; HEAD: PZE"
        );
        let program = Program::new(&[&item])
            .code(WASTE)
            .with(|it| (it.free, it.torture) = (Some(400), torture));
        program.check(&[&format!("(A{})", " A".repeat(300))]);
    }
}

/// The loop is five instructions and chaining a little over two, of two cycles each. To look for
/// the end of the list at each batch would be more than that again.
#[test]
fn such_a_loop_takes_no_longer_for_each_cell_of_a_long_list() {
    let item = "HPR; LXA K,4; CLA FREE; STO X
        NEXT: PDX 0,2; TXL MORE,2,0; BACK: CLA 0,2; NOP; TIX NEXT,4,1; HPR
        MORE: TSX (MOR2),2; NOP X; TRA BACK; K: PZE 12000";
    let cycles = cycles_between_halts(&Program::new(&[item]));
    assert!(cycles < 12_000 * 16, "{cycles}");
}

#[test]
fn constants_are_roots_if_the_program_can_alter_them() {
    let program = || {
        Program::new(&["TSX (CONS),4; STD L; TSX (CONS),4; STD =A+1; TSX (RCLM),4; HPR"])
            .cells("L: PZE")
    };
    assert_eq!(live_cells(&program().with(|it| it.mutable = true)), 2);
    assert!(matches!(program().session().run_until(MOST_CYCLES), Event::Damaged(_)));
}

#[test]
fn unused_numbers_and_generated_symbols_are_reclaimed() {
    let item = "CLA K; TSX (BOX),4; STO X; CLA F; TSX (BOXF),4; STO Y; TSX (GENS),4; STO Z; LXA K,4
        LOOP: SXD N,4; CLA N; TSX (BOX),4; CLA N; TSX (BOXF),4; TSX (GENS),4; LXD N,4; TIX LOOP,4,1
        STO ARG2; CLA X; STO ARG1; TSX (CONS),4; STO ARG2; CLA Y; STO ARG1; TSX (CONS),4
        STO ARG2; CLA Z; STO ARG1; TSX (CONS),4
        TRA SHOW; K: PZE 2000; F: DEC 1.5; N: PZE";
    Program::new(&[item]).with(|it| it.free = Some(500)).check(&["(G00001 1.5 2000 . G02001)"]);
}

/// Fills free storage with a random graph, shared and circular, and has it collected.
#[test]
fn random_graphs_are_collected_exactly() {
    for (seed, mut bits) in (0..40).map(|seed| (seed, random(seed))) {
        let mut next = |limit: u16| (bits.next().unwrap() % u64::from(limit)) as u16;
        let cells = 20 + next(6000);
        let item = format!(
            "CLA K; TSX (BOX),4; STO Y; TSX (GENS),4; STO Z; LXA K,4; TSX WASTE,2; HPR; LXA K,4
             TSX WASTE,2; TSX (RCLM),4; TRA LEAVE; K: PZE {}",
            cells - 3
        );
        let program = Program::new(&[&item]).code(WASTE).with(|it| it.free = Some(cells.into()));
        let mut session = program.session();
        run_to_halt(&mut session);
        let [x, y, z] =
            [0, 1, 2].map(|offset| program.deck().assembly.symbol("X").unwrap() + offset);
        let (storage, machine) = (session.map().free_storage.clone(), session.machine_mut());
        let atoms = [0, 1, word::decrement(machine.word(y)), word::decrement(machine.word(z))];
        // The graph lies in two clusters, which leaves a gap to be found, and one cell is spared.
        let width = 1 + next((cells - 4) / 2);
        let share_of_atoms = [2, 3, 10, 1000][seed as usize % 4];
        let mut value = || match (next(share_of_atoms), next(2)) {
            (0, _) => atoms[usize::from(next(4))],
            (_, 0) => complement(storage.start + 4 + next(width)),
            _ => complement(storage.end - 1 - next(width)),
        };
        for address in storage.clone().skip(3).chain([x]) {
            machine.set_word(address, word::new(0, value(), 0, value()));
        }
        machine.load([(y, 0), (z, 0)]);
        assert_eq!(transcript(&mut session), [""; 0], "seed {seed}");
        assert!(session.statistics().collections >= 2);
    }
}

/// Keeps every third number, so that the free boxes lie in short runs between live ones.
#[test]
fn every_box_can_be_used_however_the_live_ones_lie() {
    for (make, least) in [("(BOX)", "DEC 5000"), ("(BOXF)", "DEC 1.0")] {
        let number = format!("CLA N; ADD ONE; STO N; TSX {make},4");
        let item = format!(
            "AGAIN: {number}; {number}; {number}; STO ARG1; CLA X; STO ARG2; TSX (CONS),4; STO X
             TRA AGAIN; N: {least}"
        );
        let mut session = Program::new(&[&item]).with(|it| it.free = Some(200)).session();
        let event = session.run_until(MOST_CYCLES);
        assert!(matches!(event, Event::Error(_)), "{event:?}");
        let (map, core) = (session.map(), session.core());
        let boxes = if make == "(BOX)" { &map.integer_boxes } else { &map.float_boxes };
        let cells = map.free_storage.clone().filter_map(|cell| core.halves(complement(cell)));
        let held: BTreeSet<u16> = cells.map(|(car, _)| complement(car)).collect();
        assert!(boxes.clone().all(|address| held.contains(&address)), "{make}");
    }
}

/// Marking a cell is seven instructions, and clearing its mark under three, of two cycles each.
#[test]
fn a_store_full_of_one_list_is_collected_in_about_20_cycles_a_cell() {
    let item = "LXA K,4; NEXT: SXD N,4; CLA QA; STO ARG1; TSX (CONS),4; STO ARG2; LXD N,4
        TIX NEXT,4,1; HPR; TSX (RCLM),4; HPR; K: PZE 12000; N: PZE";
    let cycles = cycles_between_halts(&Program::new(&[item]).with(|it| it.free = Some(12_000)));
    assert!(cycles < 12_000 * 21, "{cycles}");
}

/// Spoils a collection just before its end, and gives the checker's complaint.
fn sabotage(spoil: impl FnOnce(&mut Session, u16)) -> &'static str {
    let item = "TSX (CONS),4; STO X; LXA K,4; TSX WASTE,2; TSX (RCLM),4; TRA LEAVE; K: PZE 20";
    let mut session = Program::new(&[item]).code(WASTE).session();
    let (swept, first) = (session.map().collection_has_swept, session.map().free_storage.start);
    let at_end = |machine: &emu704::Machine| {
        if machine.location() == swept { Break(()) } else { Continue(()) }
    };
    assert_eq!(session.run_observed_until(MOST_CYCLES, at_end), Event::Paused);
    spoil(&mut session, first);
    match session.run_until(MOST_CYCLES) {
        Event::Damaged(damage) => damage.problem,
        _ => "",
    }
}

#[test]
fn the_checker_catches_a_broken_heap() {
    let set = |offset: u16, word: fn(u16) -> u64| {
        sabotage(|session, live| session.machine_mut().set_word(live + offset, word(live)))
    };
    assert_eq!(sabotage(|_, _| {}), "");
    assert_eq!(set(0, |_| word::SIGN), "is in use, but was changed by the collector");
    assert_eq!(set(5, |_| 0), "is a lost cell");
    assert_eq!(
        set(5, |live| word::new(0, complement(live), 0, 0)),
        "is in use, but is on the free-storage list"
    );
    assert_eq!(set(5, |live| word::new(0, complement(live + 2), 0, 0)), "is free twice over");
    assert_eq!(
        set(5, |live| word::new(4, complement(live + 6), 0, 0)),
        "is a free cell with a prefix"
    );
}

#[test]
fn the_checker_catches_a_pointer_that_was_hidden_from_the_collector() {
    for (make, problem) in [
        ("TSX (CONS),4", "a free cell"),
        ("CLA K; TSX (BOX),4", "a free box"),
        ("TSX (GENS),4", "a free symbol"),
    ] {
        let mut program = Program::new(&[&format!(
            "{make}; STO HIDDEN; TSX (RCLM),4; CLA HIDDEN; STO X; TSX (RCLM),4"
        )]);
        program.sections.code += &cards("HIDDEN: PZE; K: DEC 5000");
        let Event::Damaged(damage) = program.session().run_until(MOST_CYCLES) else {
            panic!("{make}")
        };
        assert_eq!(damage.problem, format!("can be reached, but is {problem}"));
    }
}
