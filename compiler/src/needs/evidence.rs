//! The questions that the rules ask of a survey.

use super::flow::{self, Called};
use super::graph::{Graph, Owners, Surveyed};
use super::input;
use super::setting::Setting;
use super::survey::{Facts, Owner, Trial};
use crate::Dialect;
use crate::definition::Convention;
use crate::forms::Program;
use crate::library::{self, Helper, Known};
use crate::names::{Name, Names};
use crate::toplevel::Step;

pub struct Evidence<'a> {
    pub setting: Setting<'a>,
    pub survey: Surveyed<'a>,
    pub graph: Graph<'a>,
    /// The symbols that the program holds as data.
    pub data: Names,
    /// What may be called other than a closure.
    pub called: Called,
    program: &'a Program,
    /// The library's functions that are linked, with a family standing for its members.
    linked: Names,
    /// The names that have, or may come to have, a definition of the program's.
    changing: Names,
}

impl<'a> Evidence<'a> {
    /// If `only_reached`, what no item can reach is left out.
    pub fn of(trial: &'a Trial, setting: Setting<'a>, only_reached: bool) -> Self {
        let unreached = if only_reached { unreached(trial, setting, true) } else { Owners::new() };
        let survey: Surveyed = trial.survey.iter().filter(|it| !unreached.contains(it.0)).collect();
        let callees = survey.values().flat_map(|facts| &facts.callees);
        let linked = callees.filter_map(|callee| match callee {
            Owner::Library(name) => Some(library::family_of(name)),
            _ => None,
        });
        let changing = survey.values().flat_map(|facts| facts.indirect.union(&facts.replaced));
        Self {
            setting,
            graph: Graph::of(&survey),
            data: survey.values().flat_map(|facts| &facts.data).cloned().collect(),
            called: flow::called(&trial.program, &unreached),
            program: &trial.program,
            linked: linked.collect(),
            changing: changing.cloned().collect(),
            survey,
        }
    }

    /// The names that any function or item has in one of its sets.
    pub fn all(&self, set: fn(&Facts) -> &Names) -> Names {
        self.survey.values().flat_map(|facts| set(facts)).cloned().collect()
    }

    /// The functions and items of which `holds`.
    pub fn owners(&self, holds: impl Fn(&Facts) -> bool) -> impl Iterator<Item = &'a Owner> {
        self.survey.iter().filter(move |(_, facts)| holds(facts)).map(|(&owner, _)| owner)
    }

    /// Whether the program speaks of definitions, and so may change one in any way.
    pub fn may_edit_definitions(&self) -> bool {
        let editors = [Known::Traceset, Known::Untraceset, Known::Printprop, Known::Punchdef];
        self.holds(&["EXPR", "FEXPR", "SUBR"]) || self.calls(&editors)
    }

    /// Whether the program may come by a symbol that it does not hold.
    pub fn makes_names(&self) -> bool {
        let makers = ["(PACK)", "(PARS)"];
        let makes = |facts: &Facts| makers.iter().any(|maker| facts.routines.contains(maker));
        self.reads() || self.links(&[Helper::Oblist]) || self.owners(makes).next().is_some()
    }

    pub fn links(&self, helpers: &[Helper]) -> bool {
        helpers.iter().any(|helper| self.linked.contains(helper.name()))
    }

    /// Whether the program itself calls one of these functions of the library, or holds its name.
    pub fn calls(&self, functions: &[Known]) -> bool {
        let is_wanted = |name: &str| functions.iter().any(|it| it.name() == name);
        let mut own =
            self.survey.iter().filter(|(it, _)| matches!(it, Owner::User(_) | Owner::Item(_)));
        let is_library = |name: &&Name| self.setting.definitions.versions(name).is_empty();
        self.data.iter().filter(is_library).any(|name| is_wanted(name))
            || own.any(|(_, facts)| {
                facts.callees.iter().any(|it| matches!(it, Owner::Library(name) if is_wanted(name)))
            })
    }

    pub fn holds(&self, symbols: &[&str]) -> bool {
        symbols.iter().any(|&symbol| self.data.contains(symbol))
    }

    /// Whether the program reads data. The prompt's own `READ` brings it none.
    pub fn reads(&self) -> bool {
        let prompt = Owner::Library(Helper::Repl.name().into());
        let mut survey = self.survey.iter();
        survey.any(|(owner, facts)| **owner != prompt && facts.routines.contains("(READ)"))
            || self.links(&[Helper::ReadFromString])
    }

    /// Whether it may call what it has read.
    pub fn calls_input(&self) -> bool {
        self.called.is_ever_data && self.reads() && input::may_call_input(self.program)
    }

    /// Whether `SET` may reach a variable that has not been declared.
    pub fn sets_bindings(&self) -> bool {
        self.links(&[Helper::Set]) && self.setting.script.dialect != Dialect::Roots
    }

    /// The symbols held as data that name functions.
    pub fn functions_in_data(&self) -> impl Iterator<Item = Name> {
        let Setting { definitions, library, hand_written, .. } = self.setting;
        let is_function = move |name: &&Name| {
            !definitions.versions(name).is_empty()
                || library.offers(name)
                || hand_written.routines.contains(name)
                || self.changing.contains(*name)
        };
        self.data.iter().filter(is_function).cloned()
    }

    /// Whether a running item may put a `LAMBDA` expression on a property list as a definition.
    pub fn defines_by_lambda(&self) -> bool {
        let indicators = [Convention::Expr, Convention::Fexpr].map(Convention::indicator);
        let puts_definitions =
            self.links(&[Helper::Deflist, Helper::Attrib]) && self.holds(&indicators);
        self.links(&[Helper::Define]) || puts_definitions
    }
}

/// The functions that no item can come to run. Those on symbols are counted as reached only if
/// `by_symbols`. A program that only defines things is all for reading.
pub fn unreached<'a>(trial: &'a Trial, setting: Setting, by_symbols: bool) -> Owners<'a> {
    let prints = |step: &Step| matches!(step, Step::Evaluate { prints: true, .. });
    if !setting.script.steps.iter().any(prints) || setting.options.repl {
        return Owners::new();
    }
    let is_root = |owner: &&Owner| match owner {
        Owner::Item(_) => true,
        Owner::Properties => by_symbols,
        Owner::User(name) => setting.hand_written.imports.contains(name),
        Owner::Library(_) => false,
    };
    let roots = trial.survey.keys().filter(is_root);
    let reached = Graph::of(&trial.survey.iter().collect()).below(roots);
    trial.survey.keys().filter(|owner| !reached.contains(owner)).collect()
}
