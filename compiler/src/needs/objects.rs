//! The rules for strings, arrays and the other objects, and for the functions that go with them.

use std::collections::BTreeSet;

use emu704::CoreSize;

use super::evidence::Evidence;
use super::record::{Home, Needs};
use super::survey::Owner;
use crate::Dialect;
use crate::forms::objects::Type;
use crate::library::{self, Extent, Helper};
use crate::names::{self, Name};

const STANDARD_OUTPUT: &str = "*STANDARD-OUTPUT*";

pub fn decide(needs: &mut Needs, evidence: &Evidence) {
    let Needs { objects, features, functions, variables, .. } = needs;
    let facts = || evidence.survey.values();

    // (ARRAY '((A (3 4) LIST)))
    objects.arrays.extend(facts().flat_map(|facts| facts.arrays.iter().cloned()));
    // (ARRAY DECLARATIONS), or (DEFINE PAIRS)
    objects.redefines_arrays |= evidence.links(&[Helper::Array]) || evidence.defines_by_lambda();

    if evidence.setting.script.dialect != Dialect::Roots {
        return;
    }
    let holds = |wanted| evidence.data.iter().any(|name| Type::of(name) == Some(wanted));

    // "text", or (MAKE-HASH-TABLE), or '|text|, which is printed with its bars
    let makers =
        [Helper::MakeRecord, Helper::CopyStructure].map(|it| Owner::Library(it.name().into()));
    let mut making = evidence.owners(|facts| facts.routines.contains("(OBJ)"));
    objects.text |=
        facts().any(|facts| facts.has_literals) || making.any(|it| !makers.contains(it));
    // (READ), unless the whole interpreter or a small core leaves no room to spare
    let is_small = evidence.setting.options.core < CoreSize::default();
    objects.text |= evidence.reads() && !features.open && !is_small;
    let is_odd = |name: &Name| {
        name.contains(char::is_lowercase) || is_like_private(name) || is_like_number(name)
    };
    objects.text |= evidence.data.iter().any(is_odd);
    // #(1 2), or (MAKE-ARRAY 3)
    objects.vectors |= holds(Type::Vector) || evidence.links(&[Helper::Vector, Helper::MakeArray]);
    objects.structures |= evidence.links(&[Helper::MakeRecord]);
    objects.tables |= evidence.links(&[Helper::MakeHashTable]);
    // (DEFSTRUCT (POINT (:PRINT-FUNCTION SHOW)) X Y), which puts SHOW on a property list
    objects.printers |= objects.structures && evidence.links(&[Helper::Put]);
    // The library prints structures even if they are the only objects, unless a name may be made.
    objects.text |=
        objects.printers || objects.structures && (evidence.makes_names() || features.open);
    objects.any |= objects.text || evidence.links(&[Helper::MakeRecord, Helper::CopyStructure]);
    // (TYPEP X '(SATISFIES EVENP))
    objects.satisfies |= evidence.holds(&["SATISFIES"]);

    // (FORMAT T "~D" N)
    let strings = evidence.data.iter().filter_map(|name| Type::String.text(name));
    for directive in strings.flat_map(directives) {
        objects.any_directive |= matches!(directive, None | Some('~'));
        objects.directives.extend(directive);
    }
    // A control string that is put together from characters, or one in a form that is read
    objects.any_directive |= evidence.holds(&[&Type::Character.name("~")]);
    objects.any_directive |= features.open && evidence.holds(&["FORMAT"]);

    // Objects cannot be moved to another deck, so a prompt that has any must have them all.
    if evidence.setting.options.repl && (objects.any || features.extent == Extent::Whole) {
        features.extent = Extent::Whole;
        let kinds = [&mut objects.any, &mut objects.vectors, &mut objects.structures];
        let others = [&mut objects.tables, &mut objects.printers, &mut objects.satisfies];
        kinds.into_iter().chain(others).for_each(|need| *need = true);
        (objects.text, objects.any_directive) = (true, true);
    }

    // (FUNCALL FN L 2), where FN may be LAST
    objects.call_counts.extend(call_counts(evidence));
    objects.named.extend(evidence.functions_in_data());
    objects.spreads |= evidence.links(&[Helper::Spread]);

    // (LET ((*STANDARD-OUTPUT* STREAM)) (PRINT X))
    if objects.any && evidence.all(|facts| &facts.bound).contains(STANDARD_OUTPUT) {
        objects.redirects = true;
        variables.require(&STANDARD_OUTPUT.into(), Home::List);
        variables.dynamic.insert(STANDARD_OUTPUT.into());
    }

    // (FUNCALL (INTERN NAME))
    if evidence.links(&[Helper::Intern]) && evidence.called.is_ever_data {
        features.calls_symbols = true;
        functions.on_symbols.extend(evidence.setting.definitions.names().cloned());
    }
    // (SYMBOL-VALUE 'N)
    features.names_variables |= evidence.links(&[Helper::SpecialBinding]);
    // (SYMBOL-FUNCTION 'F), or (FBOUNDP 'F)
    features.calls_symbols |= evidence.links(&[Helper::Fboundp]);
    // (SETF (SYMBOL-FUNCTION 'F) FN)
    if evidence.links(&[Helper::SetFunction]) {
        let undefined = evidence.all(|facts| &facts.undefined);
        let candidates = evidence.setting.definitions.names().chain(&undefined);
        functions.replaced.extend(candidates.filter(|name| evidence.data.contains(*name)).cloned());
    }
}

/// Whether the program's own symbol `name` is spelt like one that is private to the library.
fn is_like_private(name: &str) -> bool {
    names::is_private(name) && !library::mentions(name)
}

/// Whether `name` is printed between bars lest it be taken for a number, as `123-45` and `3D` are.
fn is_like_number(name: &str) -> bool {
    let is_letter = |byte: &u8| byte.is_ascii_uppercase();
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-./^_".contains(byte);
    let bytes = name.as_bytes();
    bytes.iter().all(is_allowed)
        && bytes.iter().any(u8::is_ascii_digit)
        && !bytes.first().is_some_and(is_letter)
        && !bytes.windows(2).any(|pair| pair.iter().all(is_letter))
        && !name.ends_with(['+', '-'])
}

/// The letter of each directive of `FORMAT` in `text`, or `None` for one that is not finished.
fn directives(text: &str) -> Vec<Option<char>> {
    let (mut characters, mut found) = (text.chars(), Vec::new());
    while characters.any(|character| character == '~') {
        found.push(loop {
            match characters.next() {
                Some('\'') => drop(characters.next()),
                Some('0'..='9' | '-' | ',' | '#' | 'v' | 'V' | ':' | '@') => {}
                letter => break letter.map(|letter| letter.to_ascii_uppercase()),
            }
        });
    }
    found
}

/// The numbers of arguments with which values are called.
pub fn call_counts(evidence: &Evidence) -> BTreeSet<usize> {
    let is_call = |name: &Name| *library::family_of(name) == *Helper::Call.name();
    let callees = evidence.survey.values().flat_map(|facts| &facts.callees);
    let counts = callees.filter_map(|callee| match callee {
        Owner::Library(name) if is_call(name) => library::number_of(name),
        _ => None,
    });
    counts.collect()
}
