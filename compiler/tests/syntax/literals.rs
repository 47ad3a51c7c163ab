//! What only `roots` reads. The expected values follow the Common Lisp standard, chapter 2.

use lisp704_compiler::Dialect::Roots;
use lisp704_compiler::syntax::{self, Item, Literal};

use crate::{check, read, show, sources};

#[test]
fn a_string_keeps_its_case_and_hides_brackets() {
    let unit = read("\"a \\\"(b\\\\\r\n;c\"");
    let [Item::Form(form)] = &unit.items[..] else { panic!("{unit:?}") };
    assert!(matches!(form.literal(), Some(Literal::String("a \"(b\\\n;c"))));
    assert_eq!(form.name(), None);
}

#[test]
fn a_character_is_written_as_itself_or_by_name() {
    check(
        r"(f #\a #\A #\( #\; #\space #\LINEFEED #\ )",
        r"(F #\a #\A #\( #\; #\Space #\Newline #\Space)",
    );
}

#[test]
fn a_vector_is_no_list() {
    check("(f #(1 (a)\n #()) '(a . #(b)))", "(F #(1 (A) #()) (quote (A . #(B))))");
}

#[test]
fn commas_answer_backquotes() {
    check("(f `(a ,b ,@c . ,d))", "(F (backquote (A (comma B) (comma-at C) comma D)))");
    check("(f ``(,',a))", "(F (backquote (backquote ((comma (quote (comma A)))))))");
    for misplaced in ["(f `(a ,,b))", "(f `,@a)", "(f `(a . ,@b))"] {
        assert!(read(misplaced).has_errors(), "{misplaced}");
    }
}

#[test]
fn escapes_keep_characters_as_they_are() {
    check(r"(f |a (;| a\b\) |12| #:g :key cl:car)", "(F |a_(;| |Ab)| 12 #:G :KEY CAR)");
}

#[test]
fn integers_may_have_a_radix_or_a_point() {
    check("(f #xff #o-17 #b101 7. 1d0 .5 2l1)", "(F 255 -15 5 7 1.0 0.5 20.0)");
}

#[test]
fn a_form_for_another_lisp_is_left_out_unread() {
    check(
        "#+sbcl\n(a #p\")\" 1/2\n #\\))\n(b #-lisp704 c #-(or x (not :common-lisp)) d #+e f)",
        "(B D)",
    );
}

#[test]
fn pretty_text_reads_back() {
    let text = format!("(f \"{}\" `(,a) #({}) |a b| #\\a)", "x\\\"".repeat(40), "1 ".repeat(50));
    let unit = read(&text);
    let again = syntax::read(&sources(&syntax::pretty(&unit.items, Roots)), 0, None);
    assert_eq!(show(&again), show(&unit));
}
