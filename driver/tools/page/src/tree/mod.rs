//! The syntax tree, which no pass builds.
//!
//! Input: .ir2, which is the tree in postfix. `build` reads it with a stack, and `decorate` adds
//! what .ir3 to .ir5 say of each node. The nodes lie in one vector and nothing here is recursive,
//! since a long sum is a very deep tree.

mod build;
mod decorate;
mod open;
mod phrases;

use std::fmt::Write;

use ir_formats::source::{Source, cut};
use ir_formats::{Span, Spelling, Stage, Type};
use septet_compiler::Origin;

use crate::listing::printable;
use crate::{Error, Result, Subject};

/// A deeper node is indented no further, and has its depth written out instead.
const DEEPEST: usize = 40;

/// How many characters of a literal or of a type are shown.
const WIDEST: usize = 80;

pub(crate) struct Tree {
    /// The root is the last.
    nodes: Vec<Node>,
}

/// The index of a node.
type Id = usize;

pub(crate) struct Node {
    /// Such as `AssignCommand`.
    pub label: &'static str,
    /// Its identifier, literal or operator.
    pub detail: String,
    pub span: Span,
    children: Vec<Id>,
    sense: Sense,
    /// Once the tree is decorated: its type, if it has one.
    pub ty: String,
    /// Once the tree is decorated: where its identifier is declared. A standard one has no place.
    pub declared: Option<Span>,
}

/// What `decorate` must know of a node.
#[derive(Clone, Copy, PartialEq)]
enum Sense {
    Nothing,
    /// It has this type, whatever its children are.
    Fixed(Type),
    Use(Spelling, Span),
    TypeUse(Spelling, Span),
    Declares(Span),
    DeclaresField(Spelling, Span),
    Field(Spelling),
    FieldValue(Spelling),
    Index,
    Call,
    Arithmetic,
    /// It has the type of its last child.
    Last,
    Array,
    Record,
    Set,
    /// It has the type that a later stream gives for its span.
    Written,
    String(u32),
}

/// A node, as a walk from the root meets it.
pub(crate) struct Visit<'a> {
    pub node: &'a Node,
    pub depth: u32,
    is_last_child: bool,
}

/// The syntax tree, one node a line.
pub fn tree(subject: &Subject) -> Result<String> {
    let tree = Tree::of(subject)?.ok_or(lacking("the tree", Stage::Syntax))?;
    Ok(tree.print(subject.source()))
}

/// The syntax tree with the type of each phrase, and the place where each identifier is declared.
pub fn decorated(subject: &Subject) -> Result<String> {
    let view = "the decorated tree";
    let mut tree = Tree::of(subject)?.ok_or(lacking(view, Stage::Syntax))?;
    if !tree.decorate(subject)? {
        return Err(lacking(view, Stage::Body));
    }
    Ok(tree.print(subject.source()))
}

fn lacking(view: &'static str, stage: Stage) -> Error {
    Error::NoStream { view, pass: stage.pass() }
}

impl Tree {
    /// `None` if there is no .ir2.
    pub fn of(subject: &Subject) -> Result<Option<Tree>> {
        // An edited stream may say other things than the source that it holds.
        let is_ours = |stage| subject.stream(stage).is_some_and(|it| it.origin == Origin::Ours);
        let follows_source = is_ours(Stage::Lex) && is_ours(Stage::Syntax);
        Ok(subject.decode()?.map(|stream| build::tree(&stream, subject.source(), follows_source)))
    }

    /// Each node before its children.
    pub fn walk(&self) -> impl Iterator<Item = Visit<'_>> {
        let root = self.nodes.last().map(|node| Visit { node, depth: 0, is_last_child: true });
        let mut waiting = Vec::from_iter(root);
        std::iter::from_fn(move || {
            let visit = waiting.pop()?;
            for (from_end, &child) in visit.node.children.iter().rev().enumerate() {
                let (node, depth) = (&self.nodes[child], visit.depth + 1);
                waiting.push(Visit { node, depth, is_last_child: from_end == 0 });
            }
            Some(visit)
        })
    }

    fn print(&self, source: &str) -> String {
        let source = Source::new(source);
        let mut text = String::new();
        // For each ancestor but the root, the line that leads on to its later siblings.
        let mut guides = Vec::new();
        for Visit { node, depth, is_last_child } in self.walk() {
            if let Some(above) = (depth as usize).checked_sub(1) {
                guides.truncate(above);
                text.extend(guides.iter().take(DEEPEST).copied());
                text += if is_last_child { "└─ " } else { "├─ " };
                guides.push(if is_last_child { "   " } else { "│  " });
                if above > DEEPEST {
                    let _never_fails = write!(text, "(depth {depth}) ");
                }
            }
            text += &printable(&(node.text() + &node.decoration(&source)));
            text.push('\n');
        }
        text
    }
}

impl Node {
    pub fn text(&self) -> String {
        match self.detail.as_str() {
            "" => self.label.to_owned(),
            detail => format!("{} {}", self.label, cut(detail, WIDEST)),
        }
    }

    fn decoration(&self, source: &Source) -> String {
        let ty = if self.ty.is_empty() { String::new() } else { format!(" : {}", self.ty) };
        match self.declared {
            None => ty,
            Some(Span { end: 0, .. }) => ty + "  (standard)",
            Some(span) => {
                let place = source.location(span.start);
                format!("{ty}  (declared at {}:{})", place.line, place.column)
            }
        }
    }
}
