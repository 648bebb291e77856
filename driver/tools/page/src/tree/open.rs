//! The stacks with which postfix is read.
//!
//! An operand waits for the record that takes it. A command or declaration goes to the innermost
//! open construct at once. An edited stream may be ill-formed, so nothing is taken for granted:
//! a missing operand is left out, and a spare one becomes a child of its construct.

use ir_formats::Span;

use super::{Id, Node, Sense, Tree};

pub struct Stacks {
    pub nodes: Vec<Node>,
    /// The whole program is the first, and is never closed.
    open: Vec<Open>,
}

/// A construct that has begun and not yet ended.
pub struct Open {
    pub label: &'static str,
    pub detail: String,
    pub sense: Sense,
    pub span: Span,
    pub children: Vec<Id>,
    pub operands: Vec<Id>,
    /// The routine, if this is its body.
    pub owner: Option<Id>,
}

impl Stacks {
    pub fn new() -> Stacks {
        let mut stacks = Stacks { nodes: Vec::new(), open: Vec::new() };
        stacks.open("Program", 0, Span::default());
        stacks
    }

    pub fn innermost(&mut self) -> &mut Open {
        self.open.last_mut().expect("the program is open")
    }

    /// The latest operands, in their order.
    pub fn take(&mut self, count: usize) -> Vec<Id> {
        let Some(Open { operands, .. }) = self.open.last_mut() else { return Vec::new() };
        operands.split_off(operands.len().saturating_sub(count))
    }

    /// Makes a node of the latest operands. It is neither an operand nor an item yet.
    pub fn node(&mut self, label: &'static str, operands: usize, span: Span) -> Id {
        let children = self.take(operands);
        self.join(label, children, span)
    }

    /// The children are put in the order of the source, which .ir2 does not always keep.
    pub fn join(&mut self, label: &'static str, mut children: Vec<Id>, span: Span) -> Id {
        let nodes = &self.nodes;
        if children.iter().all(|&child| nodes[child].span.end > 0) {
            children.sort_by_key(|&child| nodes[child].span.start);
        }
        let span = children.iter().fold(span, |span, &child| cover(span, nodes[child].span));
        let (detail, ty) = Default::default();
        let sense = Sense::Nothing;
        self.nodes.push(Node { label, detail, span, children, sense, ty, declared: None });
        self.nodes.len() - 1
    }

    pub fn adopt(&mut self, parent: Id, child: Id) {
        self.nodes[parent].span = cover(self.nodes[parent].span, self.nodes[child].span);
        self.nodes[parent].children.push(child);
    }

    /// Makes a value, a place or a type.
    pub fn operand(&mut self, label: &'static str, operands: usize, span: Span) -> &mut Node {
        let id = self.node(label, operands, span);
        self.innermost().operands.push(id);
        &mut self.nodes[id]
    }

    /// Makes a command or a declaration.
    pub fn item(&mut self, label: &'static str, operands: usize, span: Span) -> &mut Node {
        let id = self.node(label, operands, span);
        self.innermost().children.push(id);
        &mut self.nodes[id]
    }

    /// Begins a construct, whose first children are the latest operands.
    pub fn open(&mut self, label: &'static str, operands: usize, span: Span) -> &mut Open {
        let (children, operands) = (self.take(operands), Vec::new());
        let (detail, sense) = (String::new(), Sense::Nothing);
        self.open.push(Open { label, detail, sense, span, children, operands, owner: None });
        self.innermost()
    }

    /// Ends the innermost construct. It is neither an operand nor an item yet.
    pub fn close(&mut self, span: Span) -> Option<Id> {
        if self.open.len() == 1 {
            return None;
        }
        self.open.pop().map(|open| self.complete(open, span))
    }

    pub fn close_operand(&mut self, span: Span) {
        let closed = self.close(span);
        self.innermost().operands.extend(closed);
    }

    pub fn close_item(&mut self, span: Span) {
        let closed = self.close(span);
        self.innermost().children.extend(closed);
    }

    pub fn finish(mut self) -> Tree {
        while self.open.len() > 1 {
            self.close_item(Span::default());
        }
        let program = self.open.remove(0);
        self.complete(program, Span::default());
        Tree { nodes: self.nodes }
    }

    fn complete(&mut self, open: Open, span: Span) -> Id {
        let children = [open.children, open.operands].concat();
        let id = self.join(open.label, children, cover(open.span, span));
        self.nodes[id].is(open.detail, open.sense);
        id
    }
}

impl Node {
    pub(super) fn is(&mut self, detail: impl Into<String>, sense: Sense) {
        self.detail = detail.into();
        self.sense = sense;
    }
}

/// The least span that covers both. The default span stands for no place.
fn cover(one: Span, other: Span) -> Span {
    match (one.end, other.end) {
        (0, _) => other,
        (_, 0) => one,
        _ => one.to(other),
    }
}
