//! The compiler and the library agree on the names that they share.

use super::builtins::{self, Rule};
use super::helpers::{Feature, Helper, Known, Mark, Register, Spelt, interpreter_of};
use super::index::{FILES, entries, index};
use crate::syntax::{self, Item, Sexpr};
use crate::{Dialect, Sources};

fn forms(path: &str, text: &str) -> Vec<Sexpr> {
    let mut sources = Sources::new();
    let file = sources.add(path.to_owned(), text.to_owned());
    let unit = syntax::read(&sources, file, Some(Dialect::Roots));
    assert_eq!(unit.diagnostics, [], "{path}");
    let form = |item| match item {
        Item::Form(form) => form,
        Item::Doublet { .. } => panic!("{path} is read as a deck"),
    };
    unit.items.into_iter().map(form).collect()
}

#[test]
fn the_index_cuts_each_file_where_the_reader_does() {
    for (path, text) in FILES {
        let read = forms(path, text).into_iter().map(|form| {
            let name = form.elements().unwrap()[1].name().unwrap().to_owned();
            (name, syntax::print(&form, Dialect::Roots))
        });
        let cut = entries(path, text).map(|entry| {
            (entry.name.to_owned(), syntax::print(&forms(path, entry.text)[0], Dialect::Roots))
        });
        assert_eq!(cut.collect::<Vec<_>>(), read.collect::<Vec<_>>(), "{path}");
    }
}

#[test]
fn the_short_reader_reads_each_definition_as_the_full_one_does() {
    for entry in FILES.iter().flat_map(|(path, text)| entries(path, text)) {
        let short = syntax::trusted::read(entry.text, Default::default()).unwrap();
        assert_eq!(format!("{short:?}"), format!("{:?}", forms(entry.path, entry.text)[0]));
    }
}

#[test]
fn the_macros_take_no_name_that_the_rest_of_the_library_has() {
    let shared = super::loadable::macro_index().keys().filter(|name| {
        index(Dialect::Roots).contains_key(*name)
            || builtins::find_for_library(name, Dialect::Roots).is_some()
    });
    assert_eq!(shared.collect::<Vec<_>>(), [] as [&&str; 0]);
}

#[test]
fn every_helper_is_defined() {
    for (helper, _) in Helper::ROWS {
        let is_defined = Dialect::ALL.iter().any(|&it| index(it).contains_key(helper.name()));
        assert!(is_defined, "the library lacks {}", helper.name());
    }
}

#[test]
fn every_name_that_the_compiler_knows_is_an_operator() {
    let of_extents = super::extent::ROWS_OF_OBJECTS.split(' ').chain(super::extent::BASIC_ALIASES);
    for name in Known::ROWS.iter().map(|row| row.1).chain(of_extents) {
        let is_defined = Dialect::ALL.iter().any(|&it| index(it).contains_key(name));
        assert!(is_defined || super::knows(name), "the library lacks {name}");
    }
}

#[test]
fn every_register_mark_and_feature_is_used() {
    let registers = Register::ROWS.iter().map(|row| row.1);
    let marks = Mark::ROWS.iter().map(|row| row.1);
    for name in registers.chain(marks).chain(Feature::ROWS.iter().map(|row| row.1)) {
        let mut words = FILES.iter().flat_map(|(_, text)| text.split([' ', '\n', '(', ')', '\'']));
        assert!(words.any(|word| word == name), "the library never uses {name}");
    }
}

#[test]
fn every_special_form_can_be_interpreted() {
    for dialect in Dialect::ALL {
        for name in builtins::names(dialect) {
            let is_special =
                matches!(builtins::find(name, dialect).unwrap().rule, Rule::Special(_));
            // As in the paper, EVAL knows these two itself.
            if is_special && !matches!(name, "QUOTE" | "COND") {
                let interpreter = interpreter_of(name);
                assert!(
                    index(dialect).contains_key(&*interpreter),
                    "{dialect:?} lacks {interpreter}"
                );
            }
        }
    }
}
