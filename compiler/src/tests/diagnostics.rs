//! Each file in `diagnostics/` is a faulty program, and its snapshot is what the user is told.

use crate::Options;
use crate::front_end::core_forms;
use crate::{Sources, syntax};
use codespan_reporting::term::{self, Config};

fn told(name: &str, text: String, options: &Options) -> String {
    let mut sources = Sources::new();
    let file = sources.add(name.to_owned(), text);
    let unit = syntax::read(&sources, file, None);
    assert_eq!(unit.diagnostics, []);
    let (program, diagnostics) =
        core_forms(&mut sources, &[unit], &Default::default(), options, crate::expander_image);
    assert_eq!(program.is_some(), name.starts_with("warn-"));
    let render = |diagnostic| term::emit_into_string(&Config::default(), &sources, diagnostic);
    diagnostics.iter().map(|found| render(found).unwrap()).collect()
}

#[test]
fn faulty_programs_are_explained() {
    insta::glob!("diagnostics/*.{lisp,mx}", |path| {
        let name = path.file_name().unwrap().to_string_lossy();
        let text = std::fs::read_to_string(path).unwrap();
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!("told", told(&name, text, &Options::default()));
        });
    });
}

#[test]
fn names_are_judged_beside_a_syntax_error_unless_the_lost_text_has_them() {
    let mut sources = Sources::new();
    let text = "(defun f (x) (cra x))\n(defun g. (x) (setq y x)\n(defun h () (g. y))\n(h 1)";
    let file = sources.add("test".to_owned(), text.to_owned());
    let unit = syntax::read(&sources, file, None);
    let (program, diagnostics) = core_forms(
        &mut sources,
        &[unit],
        &Default::default(),
        &Options::default(),
        crate::expander_image,
    );
    let messages: Vec<_> = diagnostics.into_iter().map(|found| found.message).collect();
    assert!(program.is_none());
    assert_eq!(
        messages,
        ["nothing defines the function `CRA`", "`H` takes no arguments, but is given 1"]
    );
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let told = told("test", "(missing)\n".repeat(250), &Options::default());
    assert_eq!(told.matches("error: ").count(), 100);
    assert!(told.contains("150 more are not shown"));
}

#[test]
fn a_misspelt_name_to_trace_is_an_error() {
    let options = Options { trace: vec!["fcat".into()], ..Options::default() };
    let told = told("test", "(defun fact (n) n)".into(), &options);
    assert!(told.contains("no function `FCAT`") && told.contains("did you mean `FACT`?"), "{told}");
}
