//! The files of the runtime, and the choice of those that a program needs.
//!
//! All of them stand under the heading `(`, so that their symbols cannot meet the program's.

use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

use emu704::{Mention, SapCard, SapCards};

use super::hand_written::HandWritten;
use super::lending::Lending;
use super::{Manifest, Settings, names, sites};
use crate::{Fault, Model, Target};

/// The part of the runtime that one program needs.
pub struct Selection {
    pub target: Target,
    library: &'static Library,
    linked: Vec<bool>,
    /// The hooks that are used but whose modules are left out, each with its stand-in.
    pub stand_ins: BTreeSet<(&'static str, &'static str)>,
    /// The symbols that the program uses and that are short enough to have been headed.
    pub exports: BTreeSet<&'static str>,
    pub arguments: usize,
    pub has_small_integers: bool,
    /// Whether floats can arise.
    pub has_floats: bool,
    pub lending: Lending,
    /// The tables of `sites.rs`, if they are needed.
    sites: Option<Module>,
}

pub struct Module {
    pub text: String,
    words: usize,
    defines: Vec<String>,
    uses: BTreeSet<String>,
}

impl Selection {
    pub fn for_program(
        manifest: &Manifest,
        hand_written: &[HandWritten],
        settings: &Settings,
        lending: Lending,
        routines: &[&str],
    ) -> Selection {
        let library = Library::of(manifest.target.model);
        let mut selection = Selection {
            target: manifest.target,
            library,
            linked: vec![false; library.modules.len()],
            stand_ins: BTreeSet::new(),
            exports: BTreeSet::new(),
            arguments: 1,
            has_small_integers: false,
            has_floats: settings.float_boxes || manifest.floats > 0,
            lending,
            sites: None,
        };
        let by_hand =
            hand_written.iter().flat_map(HandWritten::typed_cards).flat_map(SapCard::uses);
        let needs = manifest.needs.iter().map(String::as_str);
        for symbol in needs.chain(by_hand.map(|symbol| symbol.name)) {
            selection.need_for_program(symbol);
        }
        // The host can interrupt any program, and looks for the collector in every one.
        ["(MAIN)", "FREE", Fault::Interrupted.exit()].iter().for_each(|root| selection.need(root));
        routines.iter().for_each(|routine| selection.need(routine));
        selection.has_floats |= selection.defines("(BOXF)");
        selection.settle_hooks();
        if selection.defines("SLIDE") {
            let tables = sites::tables(selection.modules().map(|module| &*module.text));
            selection.sites = Some(Module::new(tables));
        }
        selection
    }

    /// In the order of the deck.
    pub fn modules(&self) -> impl Iterator<Item = &Module> {
        self.library
            .modules
            .iter()
            .zip(&self.linked)
            .filter(|(_, linked)| **linked)
            .map(|(each, _)| each)
            .chain(&self.sites)
    }

    pub fn words(&self) -> usize {
        self.modules().map(|module| module.words).sum()
    }

    pub fn defines(&self, symbol: &str) -> bool {
        self.library.homes.get(symbol).is_some_and(|&index| self.linked[index])
    }

    fn need_for_program(&mut self, symbol: &str) {
        if symbol.starts_with('(') || symbol.starts_with("ARG") {
            self.need(symbol);
            let name = self.library.homes.get_key_value(symbol).map(|(name, _)| name.as_str());
            self.exports.extend(
                name.filter(|name| name.starts_with('(') && name.len() < names::SYMBOL_LENGTH),
            );
        }
    }

    fn need(&mut self, symbol: &str) {
        self.has_small_integers |= symbol == "(ZERO)";
        if let Some(number) = names::argument_number(symbol) {
            self.arguments = self.arguments.max(number);
        } else if let Some(&index) = self.library.homes.get(symbol)
            && !std::mem::replace(&mut self.linked[index], true)
        {
            let is_hook = |symbol: &str| HOOKS.iter().any(|hook| hook.symbol == symbol);
            let uses = self.library.modules[index].uses.iter();
            uses.filter(|symbol| !is_hook(symbol)).for_each(|symbol| self.need(symbol));
        }
    }

    fn settle_hooks(&mut self) {
        for hook in HOOKS {
            if self.defines(hook.symbol)
                || !self.modules().any(|each| each.uses.contains(hook.symbol))
            {
                continue;
            }
            let is_wanted = match hook.wanted {
                Wanted::WithFloats => self.has_floats,
                Wanted::WithSmallIntegers => self.has_small_integers,
                Wanted::WithObjects => self.defines("(OBJ)") || self.defines("(TEXT)"),
                Wanted::OnlyIfLinked => false,
            };
            if is_wanted {
                self.need(hook.symbol);
            } else {
                self.need(hook.stand_in);
                self.stand_ins.insert((hook.symbol, hook.stand_in));
            }
        }
    }
}

macro_rules! files {
    ($($name:literal)*) => { &[$(include_str!(concat!("../../sap/", $name, ".sap"))),*] };
}

/// In the order of the deck. The collector's files are together, from `refill` to `sweep`.
const FILES: &[&str] = files! {
    "start" "common" "small-integers" "cons" "new-cell" "blocks" "reclaim"
    "refill" "border" "loan" "lending" "lending-integers" "lending-floats"
    "gap" "collector" "roots" "mark" "reversal" "reclaim-symbols" "sweep"
    "boxes" "box-float" "arithmetic" "comparison" "logic" "fix" "float" "number-errors"
    "float-operands" "float-arithmetic" "float-comparison"
    "print" "channels" "print-lists" "print-atoms" "print-floats" "scaling" "line" "printer"
    "accents" "text" "print-objects" "ascii" "unpack" "pack" "parse" "objects" "address" "skip"
    "read" "read-tokens" "read-numbers" "reader" "feed" "read-characters" "atom-text" "intern" "gensym" "symbols" "symbol-words"
    "deal" "next-card" "object-list" "punch" "stand-in" "packets" "catch" "errors"
};

/// All that differs from one machine to another. These come after the others.
const FILES_OF_704: &[&str] = files! { "704/output" "704/input" "704/core-image" };
const FILES_OF_7090: &[&str] =
    files! { "7090/operations" "7090/output" "7090/input" "7090/core-image" };

/// A symbol that does not bring in its module merely by being used.
struct Hook {
    symbol: &'static str,
    wanted: Wanted,
    /// What it means when its module is left out.
    stand_in: &'static str,
}

enum Wanted {
    WithFloats,
    WithSmallIntegers,
    WithObjects,
    OnlyIfLinked,
}

/// A hook comes before those that its module or its stand-in can bring into use.
#[rustfmt::skip]
const HOOKS: &[Hook] = {
    use Wanted::{OnlyIfLinked, WithFloats, WithObjects, WithSmallIntegers};
    const fn hook(symbol: &'static str, wanted: Wanted, stand_in: &'static str) -> Hook {
        Hook { symbol, wanted, stand_in }
    }
    &[
        hook("FADD",  WithFloats,        "NONUM"),
        hook("FSUB",  WithFloats,        "NONUM"),
        hook("FMPY",  WithFloats,        "NONUM"),
        hook("FDIV",  WithFloats,        "NONUM"),
        hook("FREM",  WithFloats,        "NONUM"),
        hook("FLESS", WithFloats,        "NONUM"),
        hook("FMORE", WithFloats,        "NONUM"),
        hook("FEQN",  WithFloats,        "NONUM"),
        hook("PRFLO", WithFloats,        "NOJOB"),
        hook("SMALL", WithSmallIntegers, "NOJOB"),
        hook("GROW",  OnlyIfLinked,      "NOJOB"),
        hook("ANNEX", OnlyIfLinked,      "NOJOB"),
        hook("OFFER", OnlyIfLinked,      "OWED"),
        hook("EASE",  OnlyIfLinked,      "NOJOB"),
        hook("SETTL", OnlyIfLinked,      "NOJOB"),
        hook("DEEPN", OnlyIfLinked,      "TOOFA"),
        hook("WIDEN", OnlyIfLinked,      "NOJOB"),
        hook("CLAIM", OnlyIfLinked,      "NOJOB"),
        hook("SQUEZ", OnlyIfLinked,      "NOJOB"),
        hook("FLOAN", OnlyIfLinked,      "NOJOB"),
        hook("FBACK", OnlyIfLinked,      "NOJOB"),
        hook("UNBOX", OnlyIfLinked,      "NOJOB"),
        hook("SYCLR", OnlyIfLinked,      "NOJOB"),
        hook("SYMRK", OnlyIfLinked,      "NOJOB"),
        hook("SYSWP", OnlyIfLinked,      "NOJOB"),
        hook("PROBJ", WithObjects,       "PNAME"),
        hook("CHARS", OnlyIfLinked,      "NOJOB"),
        hook("PUTW",  OnlyIfLinked,      "PUT"),
        hook("SENDW", OnlyIfLinked,      "SEND"),
        hook("DEAL",  OnlyIfLinked,      "FEED"),
        hook("LAND",  OnlyIfLinked,      "NEXT"),
    ]
};

struct Library {
    modules: Vec<Module>,
    /// The module that defines each symbol.
    homes: HashMap<String, usize>,
}

impl Library {
    fn of(model: Model) -> &'static Library {
        static OF_704: LazyLock<Library> = LazyLock::new(|| Library::with(FILES_OF_704));
        static OF_7090: LazyLock<Library> = LazyLock::new(|| Library::with(FILES_OF_7090));
        match model {
            Model::Ibm704 => &OF_704,
            Model::Ibm7090 => &OF_7090,
        }
    }

    fn with(own_files: &[&str]) -> Library {
        let files = FILES.iter().chain(own_files).map(|&text| text.to_owned());
        let made = [crate::spelling::table()].into_iter().chain(Fault::ALL.iter().map(error_exit));
        let modules: Vec<_> = files.chain(made).map(Module::new).collect();
        let mut homes = HashMap::new();
        for (index, module) in modules.iter().enumerate() {
            homes.extend(module.defines.iter().map(|label| (label.clone(), index)));
        }
        Library { modules, homes }
    }
}

impl Module {
    fn new(text: String) -> Module {
        let cards = SapCards::of_fragment(&text);
        let name = |symbol: Mention| symbol.name.to_owned();
        Module {
            words: cards.words(),
            defines: cards.iter().filter_map(SapCard::definition).map(name).collect(),
            uses: cards.iter().flat_map(SapCard::uses).map(name).collect(),
            text,
        }
    }
}

/// The exit in the form that `errors.sap` describes.
fn error_exit(fault: &Fault) -> String {
    const CHARACTERS_ON_A_CARD: usize = 54;
    let (entry, ending) = if fault.has_value() { ("FAULT", " - $") } else { ("FAIL", "$") };
    let mut text = format!("{:6} SXD EIR4,4\n       TSX {entry},4\n", fault.exit());
    let message: Vec<char> = (fault.message().to_uppercase() + ending).chars().collect();
    for part in message.chunks(CHARACTERS_ON_A_CARD) {
        let card = format!("       BCD {}{}", part.len().div_ceil(6), String::from_iter(part));
        text += card.trim_end();
        text.push('\n');
    }
    text
}
