//! Translates an M-expression into an S-expression, by the rules of the paper's section 3e.
//!
//! ```text
//! ff[x] = [atom[x] → x; T → ff[car[x]]]
//! (DEFUN FF (X) (COND ((ATOM X) X) ((QUOTE T) (FF (CAR X)))))
//! ```
//!
//! Each head that the translation supplies is a `Builtin`, which no definition can capture.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::LazyLock;

use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

use super::limits::{MAX_NESTING, with_stack_for};
use super::pasted::upper_case;
use super::report::{Report, error, too_deep, warning};
use super::sexpr::{Kind, Sexpr};
use super::shape::Shape;
use super::{lists, mexpr_errors, mexpr_slips};
use crate::dialect::Dialect;
use crate::source::{Diagnostic, Span};
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "syntax/mexpr.pest"]
    pub(super) struct Grammar;
}

/// Translates the item in a range of `text`.
pub(super) fn read(
    text: &str,
    range: Range<usize>,
    shape: Shape,
    report: &mut Report,
) -> Result<Sexpr, Diagnostic> {
    let mut items = Grammar::parse(Rule::item, &text[range.clone()])
        .map_err(|failure| mexpr_errors::explain(text, range.clone(), &failure.location, report))?;
    let item = items.next().expect("the grammar gives an item one child");
    mexpr_slips::warn(text, range.clone(), report);
    let translator = Translator { text, base: range.start, shape, report: RefCell::new(report) };
    translator.item(item)
}

/// Loosest first.
static PRECEDENCE: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
    let left = |rule| Op::infix(rule, Assoc::Left);
    let comparisons = [Rule::unequal, Rule::less, Rule::greater, Rule::at_most, Rule::at_least];
    PrattParser::new()
        .op(Op::infix(Rule::assign, Assoc::Right))
        .op(Op::infix(Rule::implies, Assoc::Right))
        .op(left(Rule::or))
        .op(left(Rule::and))
        .op(Op::prefix(Rule::not))
        .op(comparisons.into_iter().fold(left(Rule::equal), |all, rule| all | left(rule)))
        .op(left(Rule::plus) | left(Rule::minus))
        .op(left(Rule::times) | left(Rule::divide))
        .op(Op::prefix(Rule::negate))
        .op(Op::postfix(Rule::arguments))
});

/// A translated expression, and how it was written, on which the operators around it depend.
struct Term {
    sexpr: Sexpr,
    written: Written,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Written {
    Name,
    Atom,
    ListConstant,
    /// `λ[…]` or `label[…]`.
    Function,
    /// A comparison without brackets around it.
    Comparison,
    Otherwise,
}

impl Written {
    fn of(self, sexpr: Sexpr) -> Term {
        Term { sexpr, written: self }
    }
}

type Translated = Result<Term, Diagnostic>;

struct Translator<'a> {
    text: &'a str,
    /// The offset of the item in `text`.
    base: usize,
    shape: Shape,
    report: RefCell<&'a mut Report>,
}

impl Translator<'_> {
    fn item(&self, item: Pair<Rule>) -> Result<Sexpr, Diagnostic> {
        let parts: Vec<_> = item.clone().into_inner().collect();
        match (item.as_rule(), &parts[..]) {
            (Rule::definition, [name, parameters, equal, body]) => {
                let body = self.value(body.clone(), 0)?;
                let span = self.span(name).to(body.span);
                let rest = [self.name(name), self.parameters(parameters.clone()), body];
                Ok(form("DEFUN", self.span(equal), rest, span))
            }
            (_, [name, equal, ..])
                if name.as_rule() == Rule::name && equal.as_rule() == Rule::equal =>
            {
                let right = self.operators(&parts[2..], 0)?;
                if right.written == Written::Function {
                    return Ok(definition(self.name(name), self.span(equal), right.sexpr));
                }
                Ok(self.expression(item, 0)?.sexpr)
            }
            _ => Ok(self.expression(item, 0)?.sexpr),
        }
    }

    fn value(&self, expression: Pair<Rule>, depth: usize) -> Result<Sexpr, Diagnostic> {
        self.expression(expression, depth).map(|term| self.as_value(term))
    }

    /// The manual passes a function as `(FUNCTION f)`; the paper has no such form.
    fn as_value(&self, term: Term) -> Sexpr {
        let span = term.sexpr.span;
        match (term.written, self.shape.dialect) {
            (Written::Function, Dialect::Lisp15) => form("FUNCTION", span, [term.sexpr], span),
            _ => term.sexpr,
        }
    }

    fn expression(&self, expression: Pair<Rule>, depth: usize) -> Translated {
        self.operators(&expression.into_inner().collect::<Vec<_>>(), depth)
    }

    fn operators(&self, parts: &[Pair<Rule>], depth: usize) -> Translated {
        // Each operator, and each list of arguments, may put the operands one level deeper.
        let mut depth = depth;
        for operator in parts.iter().filter(|part| !is_primary(part.as_rule())) {
            depth = self.deeper(depth, operator)?;
        }
        let mut parser = PRECEDENCE
            .map_primary(|primary| self.primary(primary, depth))
            .map_prefix(|operator, operand| Ok(self.prefix(&operator, operand?)))
            .map_postfix(|function, arguments| self.call(function?, arguments, depth))
            .map_infix(|left, operator, right| self.infix(left?, &operator, right?));
        with_stack_for(parts.len(), || parser.parse(parts.iter().cloned()))
    }

    fn primary(&self, primary: Pair<Rule>, depth: usize) -> Translated {
        let span = self.span(&primary);
        match primary.as_rule() {
            Rule::name => Ok(Written::Name.of(self.name(&primary))),
            Rule::bracketed => self.bracketed(primary, depth),
            Rule::lambda | Rule::prog => self.lambda_or_prog(primary, depth),
            Rule::constant => {
                let range = self.range(&primary);
                let report = &mut self.report.borrow_mut();
                let list = lists::read(self.text, range, depth, self.shape, report)?;
                Ok(Written::ListConstant.of(form("QUOTE", span, list, span)))
            }
            _ => self.atom(&primary),
        }
    }

    fn atom(&self, atom: &Pair<Rule>) -> Translated {
        let (text, span, dialect) = (atom.as_str(), self.span(atom), self.shape.dialect);
        let has_letters = text.contains(char::is_alphabetic);
        if atom.as_rule() == Rule::phrase && !(dialect == Dialect::Paper && has_letters) {
            return Err(error("an operator or a `;` is missing", span, "these stand side by side")
                .with_note("only in the `paper` dialect may a symbol hold blanks"));
        }
        let text = if text == "F" && dialect != Dialect::Paper { "NIL" } else { text };
        let atom = lists::atom(text, span, dialect)?;
        Ok(Written::Atom.of(if atom.name().is_some() {
            form("QUOTE", span, [atom], span)
        } else {
            atom
        }))
    }

    /// `[e]` is `e`, and `[p → e; …]` is `(COND (p e) …)`.
    fn bracketed(&self, bracketed: Pair<Rule>, depth: usize) -> Translated {
        let span = self.span(&bracketed);
        let depth = self.deeper(depth, &bracketed)?;
        let mut terms = self.expressions(bracketed, depth)?;
        if terms.len() == 1 {
            let Term { sexpr, written } = terms.remove(0);
            let written = if written == Written::Comparison { Written::Otherwise } else { written };
            return Ok(written.of(Sexpr { span, ..sexpr }));
        }
        let values: Vec<_> = terms.into_iter().map(|term| self.as_value(term)).collect();
        let clauses = values.chunks_exact(2).map(|pair| clause(pair[0].clone(), pair[1].clone()));
        let bracket = Span { end: span.start + 1, ..span };
        Ok(Written::Otherwise.of(form("COND", bracket, clauses, span)))
    }

    /// `λ[[x]; e]` is `(LAMBDA (X) e)`, and `prog[[u]; A s; …]` is `(PROG (U) A s …)`.
    fn lambda_or_prog(&self, whole: Pair<Rule>, depth: usize) -> Translated {
        let (span, is_prog) = (self.span(&whole), whole.as_rule() == Rule::prog);
        let depth = self.deeper(depth, &whole)?;
        let mut elements = Vec::new();
        for part in whole.into_inner() {
            match part.as_rule() {
                Rule::lambda_word => elements.push(Sexpr::builtin("LAMBDA", self.span(&part))),
                Rule::prog_word => elements.push(Sexpr::builtin("PROG", self.span(&part))),
                Rule::parameters => elements.push(self.parameters(part)),
                Rule::location => elements.extend(part.into_inner().map(|word| self.name(&word))),
                Rule::expression => elements.push(self.value(part, depth)?),
                _ => {}
            }
        }
        let written = if is_prog { Written::Otherwise } else { Written::Function };
        Ok(written.of(Sexpr::list(elements, span)))
    }

    /// `f[e; …]` is `(F e …)`.
    fn call(&self, function: Term, arguments: Pair<Rule>, depth: usize) -> Translated {
        let head = function.sexpr.span;
        let span = head.to(self.span(&arguments));
        if matches!(function.written, Written::Atom | Written::ListConstant) {
            return Err(error(
                "a constant cannot be applied to arguments",
                head,
                "this stands for itself",
            )
            .with_note("in an M-expression the name of a function is in lower case: `car[x]`"));
        }
        let inside = arguments.as_str().trim_matches(['[', ']']).trim();
        let mut arguments = self.expressions(arguments, depth)?;
        let written: Vec<_> = arguments.iter().map(|argument| argument.written).collect();
        let call = match (function.sexpr.name(), &written[..]) {
            (Some("LABEL"), [Written::Name, Written::Function]) => {
                let rest = arguments.into_iter().map(|argument| argument.sexpr);
                return Ok(Written::Function.of(form("LABEL", head, rest, span)));
            }
            (Some("GO"), [Written::Atom | Written::Name]) => form(
                "GO",
                head,
                [Sexpr::symbol(&upper_case(inside), arguments[0].sexpr.span)],
                span,
            ),
            (Some("RETURN"), [_]) => {
                form("RETURN", head, [self.as_value(arguments.remove(0))], span)
            }
            _ => {
                let arguments = arguments.into_iter().map(|argument| self.as_value(argument));
                Sexpr::list([function.sexpr].into_iter().chain(arguments).collect(), span)
            }
        };
        Ok(Written::Otherwise.of(call))
    }

    fn prefix(&self, operator: &Pair<Rule>, operand: Term) -> Term {
        let sign = self.span(operator);
        let span = sign.to(operand.sexpr.span);
        Written::Otherwise.of(match (operator.as_rule(), &operand.sexpr.kind) {
            (Rule::not, _) => form("NOT", sign, [self.as_value(operand)], span),
            (_, Kind::Integer(value)) => Sexpr { kind: Kind::Integer(-value), span },
            (_, Kind::Float(0)) => Sexpr { kind: Kind::Float(0), span },
            (_, Kind::Float(word)) => Sexpr { kind: Kind::Float(word ^ 1 << 35), span },
            _ => form("MINUS", sign, [self.number(operand)], span),
        })
    }

    fn infix(&self, left: Term, operator: &Pair<Rule>, right: Term) -> Translated {
        let sign = self.span(operator);
        let span = left.sexpr.span.to(right.sexpr.span);
        let head = match operator.as_rule() {
            Rule::assign if left.written == Written::Name => "SETQ",
            Rule::assign => {
                return Err(error(
                    "only a variable can be assigned to",
                    left.sexpr.span,
                    "not a variable",
                )
                .with_note("the name of a variable is in lower case"));
            }
            Rule::implies => {
                let truth = || form("QUOTE", sign, [Sexpr::symbol("T", sign)], sign);
                let clauses =
                    [clause(self.as_value(left), self.as_value(right)), clause(truth(), truth())];
                return Ok(Written::Otherwise.of(form("COND", sign, clauses, span)));
            }
            Rule::or => "OR",
            Rule::and => "AND",
            Rule::plus => "PLUS",
            Rule::minus => "DIFFERENCE",
            Rule::times => "TIMES",
            Rule::divide => "QUOTIENT",
            _ => return self.comparison(left, operator, right),
        };
        let operands = match (head, left.sexpr.elements()) {
            ("OR" | "AND", Some([first, earlier @ ..])) if first.is_builtin(head) => {
                earlier.iter().cloned().chain([self.as_value(right)]).collect()
            }
            ("OR" | "AND" | "SETQ", _) => vec![self.as_value(left), self.as_value(right)],
            _ => vec![self.number(left), self.number(right)],
        };
        Ok(Written::Otherwise.of(form(head, sign, operands, span)))
    }

    fn comparison(&self, left: Term, operator: &Pair<Rule>, right: Term) -> Translated {
        let sign = self.span(operator);
        let span = left.sexpr.span.to(right.sexpr.span);
        if left.written == Written::Comparison {
            return Err(error("comparisons do not chain", sign, "a second comparison")
                .with_label(left.sexpr.span.secondary("the first"))
                .with_note("join two with `∧`, as in `a < b ∧ b < c`, or put one in brackets"));
        }
        let has_list = [left.written, right.written].contains(&Written::ListConstant);
        let equal = if has_list { "EQUAL" } else { "=" };
        let (head, negated) = match operator.as_rule() {
            Rule::equal => (equal, false),
            Rule::unequal => (equal, true),
            Rule::less => ("LESSP", false),
            Rule::at_least => ("LESSP", true),
            Rule::greater => ("GREATERP", false),
            _ => ("GREATERP", true),
        };
        let test = form(head, sign, [self.as_value(left), self.as_value(right)], span);
        Ok(Written::Comparison.of(if negated { form("NOT", sign, [test], span) } else { test }))
    }

    /// An operand of arithmetic. In `n · (n − 1)` the parentheses were meant to group.
    fn number(&self, operand: Term) -> Sexpr {
        if operand.written == Written::ListConstant {
            self.report.borrow_mut().add(
                warning("arithmetic on a list", operand.sexpr.span, "parentheses make a constant")
                    .with_note("square brackets group: `n · [n − 1]`")
                    .with_note("a pair has parentheses of its own: `((A·B)·C)`"),
            );
        }
        self.as_value(operand)
    }

    fn expressions(&self, parent: Pair<Rule>, depth: usize) -> Result<Vec<Term>, Diagnostic> {
        let expressions = parent.into_inner().filter(|part| part.as_rule() == Rule::expression);
        expressions.map(|expression| self.expression(expression, depth)).collect()
    }

    fn parameters(&self, parameters: Pair<Rule>) -> Sexpr {
        let span = self.span(&parameters);
        let names = parameters.into_inner().filter(|part| part.as_rule() == Rule::name);
        Sexpr::list(names.map(|name| self.name(&name)).collect(), span)
    }

    fn name(&self, name: &Pair<Rule>) -> Sexpr {
        Sexpr::symbol(&upper_case(name.as_str()), self.span(name))
    }

    fn deeper(&self, depth: usize, part: &Pair<Rule>) -> Result<usize, Diagnostic> {
        if depth < MAX_NESTING {
            return Ok(depth + 1);
        }
        let start = self.range(part).start;
        let length = part.as_str().chars().next().map_or(0, char::len_utf8);
        Err(too_deep(self.report.borrow().span(start..start + length)))
    }

    fn range(&self, pair: &Pair<Rule>) -> Range<usize> {
        self.base + pair.as_span().start()..self.base + pair.as_span().end()
    }

    fn span(&self, pair: &Pair<Rule>) -> Span {
        self.report.borrow().span(self.range(pair))
    }
}

fn is_primary(rule: Rule) -> bool {
    use Rule::{bracketed, constant, lambda, name, number, phrase, prog, word};
    [lambda, prog, bracketed, constant, name, phrase, number, word].contains(&rule)
}

/// `(head rest…)`, where `head` is the library's and was written at `head_span`.
fn form(head: &str, head_span: Span, rest: impl IntoIterator<Item = Sexpr>, span: Span) -> Sexpr {
    Sexpr::list([Sexpr::builtin(head, head_span)].into_iter().chain(rest).collect(), span)
}

fn clause(test: Sexpr, value: Sexpr) -> Sexpr {
    let span = test.span.to(value.span);
    Sexpr::list(vec![test, value], span)
}

/// `f = λ[[x]; e]` is `f[x] = e`, and `f = label[g; λ[[x]; e]]` is `f[x] = label[g; λ[[x]; e]][x]`.
fn definition(name: Sexpr, equal: Span, function: Sexpr) -> Sexpr {
    let span = name.span.to(function.span);
    let mut lambda = &function;
    while let Some([_, _, inner]) = lambda.elements().filter(|parts| parts[0].is_builtin("LABEL")) {
        lambda = inner;
    }
    let Some([_, parameters, body]) = lambda.elements() else { return function };
    let body = if std::ptr::eq(lambda, &function) {
        body.clone()
    } else {
        let call = [&function].into_iter().chain(parameters.elements().unwrap_or_default());
        Sexpr::list(call.cloned().collect(), function.span)
    };
    form("DEFUN", equal, [name, parameters.clone(), body], span)
}
