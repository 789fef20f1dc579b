//! Gives the items of each procedure its locals, each call its arguments' roles, and each procedure its exit.

use std::rc::Rc;

use super::Resolver;
use super::scope::Scope;
use crate::parse::item::{ItemKind, Link};
use crate::parse::reader::misspelt_keyword;
use crate::parse::token::label_value;
use crate::syntax::{Action, Block, Def, ExprNode, Feature, Features, Mode, Problem, Procedure, Sequel};
use crate::text::{Span, counted, listed, shortened};

impl Resolver<'_> {
    pub(super) fn bind(&mut self) {
        for procedure in self.procedures.all.clone() {
            let is_inline = self.items[procedure.items.start].block.is_none();
            let mut scope = Scope { procedure: &procedure, is_inline, terms: self.terms };
            self.items[procedure.items.clone()].iter_mut().for_each(|item| scope.bind(item));
            if !is_inline {
                self.add_exit(&procedure);
            }
        }
        for index in 0..self.items.len() {
            match self.items[index].link.as_deref() {
                Some(Link::Call(_)) => {
                    if let Err(problem) = self.connect(index) {
                        self.give_up(index, problem);
                    }
                }
                Some(&Link::ExitLabel(digits)) => self.check_exit_label(index, digits),
                Some(Link::Header(_) | Link::Prototype(_)) | None => {}
            }
        }
    }

    fn add_exit(&mut self, procedure: &Procedure) {
        let last = &self.items[procedure.items.end - 1];
        let (written, length) = (last.span.of(self.text), last.span.end - last.span.start);
        let is_closer = matches!(last.shape.kind, ItemKind::End | ItemKind::Close(_)) && last.block.is_none();
        let margin = Span::new(0, written.bytes().take_while(u8::is_ascii_digit).count() as u32);
        let label_span = match last.link.as_deref() {
            Some(Link::ExitLabel(digits)) => *digits,
            _ if is_closer => margin,
            _ => Span::default(),
        };
        // Where indentation ends the body, the exit has no text.
        let start = if is_closer {
            length - written.rsplit(':').next().unwrap_or_default().trim_start().len() as u32
        } else {
            length
        };
        let word = &written[start as usize..];
        let word_length = word.bytes().take_while(u8::is_ascii_alphabetic).count();
        let code = Span::new(start, start + word.ceil_char_boundary(word_length.max(1)) as u32);
        let mut features = Features::default();
        features.add(Feature::Procedure);
        let exit = Block {
            id: self.terms.new_block_id(),
            action: Action::ProcedureExit,
            nodes: procedure
                .outputs()
                .map(|output| ExprNode { term: self.terms.term_of(output), span: code })
                .collect(),
            written_label: label_value(label_span.of(written)).filter(|_| !label_span.is_empty()),
            label_span,
            code,
            whole: Span::new(start, length),
            target: Span::default(),
            receivers: Box::default(),
            features,
            problem: None,
        };
        if let Some(Link::Header(header)) = self.items[procedure.items.start].link.as_deref_mut() {
            header.exit = Some(Rc::new(exit));
        }
    }

    fn check_exit_label(&mut self, item: usize, digits: Span) {
        let procedure = self.procedures.around(item).map(|index| &self.procedures.all[index]);
        let is_exit = procedure.is_some_and(|procedure| procedure.items.end == item + 1);
        if !is_exit && !self.has_structure_errors && self.unreadable.is_empty() {
            let message = "this closes no procedure, so it is no block and takes no label";
            self.procedures.problems.push(Problem::syntax(digits.offset_by(self.items[item].span.start), message));
        }
    }

    /// Moves the `res` arguments from the call's first block to its second. The error is `None` if it is no news.
    fn connect(&mut self, item: usize) -> Result<(), Option<Problem>> {
        let (Some(call), Some(after)) = (self.items[item].block.clone(), self.items[item].after_call().cloned()) else {
            return Ok(());
        };
        let callee = self.callee(item, call.target)?;
        let name = self.quoted(item, call.target);
        let arguments = call.outermost(self.terms, |_| true);
        if arguments.len() != callee.parameters.len() {
            let (wanted, given) = (counted(callee.parameters.len(), "argument"), arguments.len());
            return Err(Some(Problem::syntax(call.code, format!("{name} takes {wanted}, but this call has {given}"))));
        }
        if callee.result.is_none() && (!after.receivers.is_empty() || after.action != Action::AfterCall(Sequel::Next)) {
            let message = format!("{name} has no `return` with a value, so call it as a statement of its own");
            return Err(Some(Problem::syntax(call.target, message)));
        }
        let (mut nodes, mut receivers) = (Vec::new(), Vec::new());
        for (last, parameter) in arguments.into_iter().zip(&callee.parameters) {
            let ExprNode { term, span } = call.nodes[last];
            match (parameter.mode, self.terms.as_variable(term)) {
                (Mode::Value, _) => nodes.extend_from_slice(&call.nodes[last + 1 - self.terms.size(term)..=last]),
                (Mode::Result, Some(variable)) => receivers.push((Def { variable, is_strong: true }, span)),
                (Mode::Result, None) => {
                    let parameter = format!("`{}`", shortened(self.terms.name(parameter.variable)));
                    let message = format!(
                        "{parameter} is a `res` parameter of {name}, so this must be a variable that takes its value"
                    );
                    return Err(Some(Problem::syntax(span, message)));
                }
            }
        }
        receivers.extend_from_slice(&after.receivers);
        self.items[item].block = Some(Rc::new(Block { nodes: nodes.into(), ..Rc::unwrap_or_clone(call) }));
        let after = Block { receivers: receivers.into(), ..Rc::unwrap_or_clone(after) };
        self.items[item].link = Some(Box::new(Link::Call(Rc::new(after))));
        Ok(())
    }

    fn callee(&self, item: usize, name: Span) -> Result<Rc<Procedure>, Option<Problem>> {
        let (written, all) = (self.name_at(item, name), &self.procedures.all);
        match self.procedures.named(&written) {
            _ if self.unreadable.contains(&written) => Err(None),
            Some(index) => Ok(all[index].clone()),
            None => {
                let known =
                    || all.iter().map(|procedure| format!("`{}`", shortened(&procedure.name))).collect::<Vec<_>>();
                let help = match (all.len(), misspelt_keyword(&written)) {
                    _ if ["input", "random", "rand", "nondet"].contains(&&*written) => {
                        "; for a new value each time, write `?`".to_owned()
                    }
                    (_, Some(keyword)) => format!("; did you mean `{keyword}`?"),
                    (1..=5, _) => format!("; the file declares {}", listed(&known())),
                    _ => String::new(),
                };
                Err(Some(Problem::syntax(name, format!("there is no procedure {}{help}", self.quoted(item, name)))))
            }
        }
    }
}
