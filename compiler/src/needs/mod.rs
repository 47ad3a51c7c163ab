//! What a program needs of the language's costly features, such as dynamic variables and the
//! interpreter. The result is [`Needs`].
//!
//! What the program needs depends on what its names mean and on the library that it reaches, and
//! those depend on what it needs. So it is first expanded as if it needed nothing, which for most
//! programs is true. The expansion yields a [`Survey`] of each function and item, the rules add
//! whatever the survey calls for, and it is expanded again, until nothing more is added. Needs only
//! grow, so this ends.

mod bindings;
mod calm;
mod evidence;
mod features;
mod flow;
mod functions;
mod graph;
mod input;
mod objects;
mod period;
mod reasons;
mod record;
mod searchers;
mod setting;
mod survey;
mod variables;

pub use record::{Home, Needs};
pub use setting::{HandWrittenNames, Setting};
pub use survey::{Facts, Owner, Survey, Trial, Use};

use crate::forms::Program;
use evidence::Evidence;

/// Expands the program as if it needed no more than it is given.
type Expand = fn(Setting, &Needs) -> Trial;

/// What the whole text needs, and its expansion under those needs, which has all its errors.
pub fn of_text(setting: Setting, expand: Expand) -> (Needs, Trial) {
    let mut needs = Needs::initial(setting.options);
    let trial = settle(setting, &mut needs, expand, false);
    (needs, trial)
}

/// What a run needs, given what the text does. A function that nothing calls then costs the others
/// nothing, and nor does a trace or a redefinition cost the items before it.
pub fn of_run(setting: Setting, (mut needs, mut trial): (Needs, Trial), expand: Expand) -> Program {
    let least = needs.for_validity(setting);
    let unreached = evidence::unreached(&trial, setting, false);
    // Until an array is known, its uses look like calls through a symbol, with `SET` as data.
    let is_overstated = unreached.iter().any(|owner| matches!(owner, Owner::User(_)))
        || !needs.objects.arrays.is_empty();
    if needs != least && is_overstated {
        needs = least;
        trial = settle(setting, &mut needs, expand, true);
    }
    let evidence = Evidence::of(&trial, setting, true);
    let slow_paths = reasons::slow_paths(&needs, &evidence);
    let before = needs.clone();
    functions::decide_settled(&mut needs, &evidence);
    calm::decide(&mut needs, &evidence);
    if setting.options.interpret {
        needs.leave_to_interpreter();
    }
    bindings::decide_always_bound(&mut needs, &evidence);
    if needs != before {
        trial = settle(setting, &mut needs, expand, true);
    }
    Program { slow_paths, ..trial.program }
}

/// Grows `needs` until they cover what `expand` makes of the program, and yields that expansion.
fn settle(setting: Setting, needs: &mut Needs, expand: Expand, only_reached: bool) -> Trial {
    loop {
        let trial = expand(setting, needs);
        let (evidence, before) = (Evidence::of(&trial, setting, only_reached), needs.clone());
        features::decide(needs, &evidence);
        objects::decide(needs, &evidence);
        period::decide(needs, &evidence);
        functions::decide(needs, &evidence);
        variables::decide(needs, &evidence);
        bindings::decide(needs, &evidence);
        searchers::decide(needs, &evidence);
        if *needs == before {
            return trial;
        }
    }
}
