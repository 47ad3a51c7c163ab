//! The calls that are active, compiled or interpreted, and the diagnostic that lists them.

use std::rc::Rc;

use codespan_reporting::files::Files;
use lisp704_compiler::{Activation, Diagnostic, Origin, Registers, Span};
use lisp704_runtime::Session;

use super::debug_info::DebugInfo;
use super::interpreted::{History, InterpretedCall};

/// Of a long chain of calls, how many are listed from each end.
const CALLS_AT_EACH_END: usize = 6;

/// A function that has called itself is listed once, so that the list is the same whether or not
/// the optimiser made a loop of it.
pub struct Calls<'a> {
    debug_info: DebugInfo<'a>,
    /// The user's own, innermost first.
    own: Vec<Call>,
    /// The library's function that the innermost of those has called, if one is running.
    library: Option<Rc<str>>,
    /// True also if that function has passed its work on to a helper, and so left no name.
    is_in_library: bool,
}

struct Call {
    function: Rc<str>,
    origin: Origin,
    /// Unknown for code that the program has made or read.
    span: Option<Span>,
    push_down_pointer: u16,
    /// In interpreted code: the element of the form that was last looked at, and its place.
    element: Option<(u16, Span)>,
    is_interpreted: bool,
}

impl<'a> Calls<'a> {
    /// Interpreted calls are known only with a history.
    pub fn at(
        session: &Session,
        debug_info: DebugInfo<'a>,
        registers: Registers,
        history: Option<&History>,
    ) -> Self {
        let mut compiled =
            debug_info.map.backtrace(registers, |address| session.machine().word(address));
        let interpreted =
            history.map(|history| history.calls(session, debug_info.map)).unwrap_or_default();
        // At one depth, compiled code has been reached from interpreted code, unless it is the item.
        // A `LAMBDA` in the item's text has the item's origin too, so only the outermost will do.
        let item = compiled.pop_if(|call| call.origin == Origin::Item);
        let mut all: Vec<Call> = (compiled.into_iter().map(Call::from))
            .chain(interpreted.into_iter().map(Call::from))
            .chain(item.map(Call::from))
            .collect();
        all.sort_by_key(|call| call.push_down_pointer);

        let inner = all.iter().take_while(|call| call.origin == Origin::Library);
        let library = inner
            .filter(|call| !call.function.starts_with('%'))
            .last()
            .map(|call| call.function.clone());
        let was_in_library = all.first().is_some_and(|call| call.origin == Origin::Library);
        all.retain(|call| call.origin != Origin::Library);
        all.dedup_by(|outer, inner| {
            outer.origin == inner.origin
                && (outer.origin == Origin::Item || outer.function == inner.function)
        });
        // To the interpreter even CAR is a function of the library, and the form already names it.
        let is_compiled = all.first().is_none_or(|call| !call.is_interpreted);
        let is_in_library = was_in_library && is_compiled;
        let as_written = || debug_info.map.library_function(all.first()?.span?);
        let library = library.or_else(as_written).filter(|_| is_in_library);
        Self { debug_info, own: all, library, is_in_library }
    }

    /// Whether the library has failed in a place that has no name which the user would know.
    pub fn is_deep_in_library(&self) -> bool {
        self.is_in_library && self.library.is_none()
    }

    /// Points at the variable itself, if the interpreter has just looked at it.
    pub fn blame_variable(&mut self, symbol: u16) {
        if let Some(innermost) = self.own.first_mut()
            && let Some((_, span)) = innermost.element.filter(|&(element, _)| element == symbol)
        {
            innermost.span = Some(span);
        }
    }

    pub fn diagnostic(&self, message: &str) -> Diagnostic {
        let own = self.own.first().filter(|call| call.origin != Origin::Item);
        let function = self.library.as_ref().or(own.map(|call| &call.function));
        let name = function.map(|function| format!("`{}`", self.spelling(function)));
        // `CAR`, called as a value, fails within the library's `CAR`, which need not be said twice.
        let is_news = |name: &String| self.library.is_none() || !message.starts_with(name);
        let within = name.filter(is_news).map(|name| format!(" in {name}"));
        let mut diagnostic =
            Diagnostic::error().with_message(format!("{message}{}", within.unwrap_or_default()));
        if let Some((depth, span)) =
            self.own.iter().enumerate().find_map(|(depth, call)| Some((depth, call.span?)))
        {
            let label = match self.library {
                _ if depth > 0 => "within this call",
                Some(_) => "within this call of the library",
                None => "",
            };
            diagnostic = diagnostic.with_label(span.primary(label));
            self.debug_info.map.expansions().annotate(&mut diagnostic);
        }
        if self.own.len() > 1 {
            let mut lines: Vec<String> = self.own.iter().map(|call| self.line(call)).collect();
            if lines.len() > 2 * CALLS_AT_EACH_END + 1 {
                let middle = CALLS_AT_EACH_END..lines.len() - CALLS_AT_EACH_END;
                lines.splice(middle.clone(), [format!("  ... {} more", middle.len())]);
            }
            diagnostic = diagnostic
                .with_note(format!("active calls, innermost first:\n{}", lines.join("\n")));
        }
        diagnostic
    }

    /// The file and line of the innermost call that has them.
    pub fn place(&self) -> Option<String> {
        let (sources, span) =
            (self.debug_info.sources, self.own.iter().find_map(|call| call.span)?);
        Some(format!("{}:{}", sources.name(span.file as usize).ok()?, span.line(sources)))
    }

    /// The name in the letter case that the program is written in.
    pub fn spelling(&self, name: &str) -> String {
        self.spelling_at(self.own.iter().find_map(|call| call.span), name)
    }

    fn line(&self, call: &Call) -> String {
        let sources = self.debug_info.sources;
        let who = match call.origin {
            Origin::Item => "the top level".to_owned(),
            _ if call.span.is_none() => format!("`{}`", self.spelling(&call.function)),
            _ => format!("`{}`", self.spelling_at(call.span, &call.function)),
        };
        let place = call.span.map(|span| {
            format!(
                " at {}:{}",
                sources.name(span.file as usize).unwrap_or_default(),
                span.line(sources)
            )
        });
        format!("  {who}{}", place.unwrap_or_default())
    }

    fn spelling_at(&self, span: Option<Span>, name: &str) -> String {
        let text = span.map_or("", |span| span.text(self.debug_info.sources));
        if text.contains(char::is_lowercase) { name.to_lowercase() } else { name.to_owned() }
    }
}

impl From<Activation> for Call {
    fn from(Activation { function, origin, span, push_down_pointer, .. }: Activation) -> Self {
        Self {
            function,
            origin,
            span: Some(span),
            push_down_pointer,
            element: None,
            is_interpreted: false,
        }
    }
}

impl From<InterpretedCall> for Call {
    fn from(InterpretedCall { spot, push_down_pointer }: InterpretedCall) -> Self {
        Self {
            origin: if spot.function.is_some() { Origin::User } else { Origin::Item },
            function: spot.function.unwrap_or_default(),
            span: spot.list,
            push_down_pointer,
            element: spot.element,
            is_interpreted: true,
        }
    }
}
