//! Every place where the text names a procedure or the target of a jump.

use crate::program::Program;
use crate::syntax::{Action, Feature};
use crate::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    pub span: Span,
    pub kind: LinkKind,
    /// Where what it names is declared: the header's name, `L:`, or the label's digits. `None` for a jump to nowhere.
    pub declaration: Option<Span>,
    /// The index of the procedure within which a target is known.
    pub scope: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LinkKind {
    Procedure,
    NamedTarget,
    /// A block's label, as a jump's target.
    Label,
}

impl Link {
    pub fn is_declaration(&self) -> bool {
        self.declaration == Some(self.span)
    }
}

/// A cursor just behind a name is on it too.
pub fn link_at(program: &Program, offset: u32) -> Option<Link> {
    all_links(program).into_iter().find(|link| link.span.touches(Span::at(offset)))
}

/// All that name what the link does, in text order.
pub fn links_like(program: &Program, link: Link) -> Vec<Link> {
    let mut links = all_links(program);
    links.retain(|other| *other == link || other.declaration.is_some() && other.declaration == link.declaration);
    links
}

/// In text order.
pub fn all_links(program: &Program) -> Vec<Link> {
    let (syntax, mut links) = (program.syntax(), Vec::new());
    let mut add = |span, kind, declaration, scope| links.push(Link { span, kind, declaration, scope });
    for target in &syntax.jumps().targets {
        add(target.span, LinkKind::NamedTarget, Some(target.span), syntax.scope_of_target(target.item));
    }
    for goto in &syntax.jumps().gotos {
        let (declaration, scope) = (goto.target.map(|target| target.span), syntax.scope_of_target(goto.item));
        let label = goto.target.filter(|target| !target.is_named);
        add(goto.span, if label.is_some() { LinkKind::Label } else { LinkKind::NamedTarget }, declaration, scope);
        if let Some(label) = label {
            add(label.span, LinkKind::Label, declaration, scope);
        }
    }
    let procedures = syntax.procedures();
    for procedure in &procedures.all {
        add(procedure.name_span, LinkKind::Procedure, Some(procedure.name_span), None);
    }
    for item in program.items().iter().take_while(|_| program.has(Feature::Procedure)) {
        let name = match &item.block {
            Some(call) if call.action == Action::Call => Some(call.target.offset_by(item.span.start)),
            _ => item.prototype().map(|name| name.offset_by(item.span.start)),
        };
        if let Some((name, callee)) = name.and_then(|name| Some((name, procedures.named(name.of(syntax.text()))?))) {
            add(name, LinkKind::Procedure, Some(procedures.all[callee].name_span), None);
        }
    }
    links.sort_by_key(|link| link.span);
    links.dedup();
    links
}
