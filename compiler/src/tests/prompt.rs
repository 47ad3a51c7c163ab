//! What is typed at the prompt, as cards.

use crate::Prompt;
use crate::{Sources, syntax};

/// The cards for the last item of `text`, or the message of its error.
fn cards(text: &str) -> Result<String, String> {
    let mut sources = Sources::new();
    let file = sources.add("test".to_owned(), text.to_owned());
    let mut unit = syntax::read(&sources, file, None);
    let last = unit.items.pop().unwrap();
    Prompt::new(&[unit]).cards(&last).map_err(|error| error.message)
}

#[test]
fn names_are_spelt_in_the_704s_characters() {
    assert_eq!(cards("(odd? 1)").unwrap(), "($=PRINT (ODD? 1))\n");
    assert_eq!(cards("(null. (1+ 1))").unwrap(), "($=PRINT ($$ZNULL.Z ($$Z1+Z 1)))\n");
    assert_eq!(cards("(car '(é))").unwrap_err(), "the 704 has no character `É`");
}

#[test]
fn a_doublet_is_quoted_unless_its_function_evaluates_its_own_arguments() {
    assert_eq!(cards("PLUS (1 X)").unwrap(), "($=PRINT (PLUS 1 X))\n");
    let redefined = "DEFINE (((PLUS (LAMBDA (X) X)))) PLUS (X)";
    assert_eq!(cards(redefined).unwrap(), "($=PRINT (PLUS (QUOTE X)))\n");
}
