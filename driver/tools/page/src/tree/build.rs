//! From .ir2 to the tree: declarations, types and the structure of commands.
//!
//! Nodes are called as in Watt and Brown's book where it has a name for them.

use std::collections::VecDeque;

use ir_formats::formats::ir2::Op;
use ir_formats::formats::{Control, TypeSyntax};
use ir_formats::tables::{Mode, Tables};
use ir_formats::{Record, Span, Spelling};
use rustc_hash::FxHashMap;

use super::open::Stacks;
use super::{Id, Sense, Tree};
use crate::subject::Decoded;

pub struct Builder<'a> {
    pub stacks: Stacks,
    pub tables: &'a Tables,
    pub source: &'a str,
    /// Whether the operators of the stream are those that the source has.
    pub follows_source: bool,
    /// The routines that have no body yet, by the spans of their identifiers.
    bodiless: FxHashMap<Span, VecDeque<Id>>,
    /// Likewise the variables that are declared ahead of their place in the source.
    reserved: FxHashMap<Span, Vec<Id>>,
}

pub fn tree(stream: &Decoded<Op>, source: &str, follows_source: bool) -> Tree {
    let (stacks, (bodiless, reserved)) = (Stacks::new(), Default::default());
    let mut builder =
        Builder { stacks, tables: &stream.tables, source, follows_source, bodiless, reserved };
    for &Record { op, span } in &stream.records {
        builder.record(op, span);
    }
    let mut unrevealed = Vec::from_iter(builder.reserved.into_values().flatten());
    unrevealed.sort_unstable();
    builder.stacks.innermost().children.extend(unrevealed);
    builder.stacks.finish()
}

impl Builder<'_> {
    fn record(&mut self, op: Op, span: Span) {
        let spell = |spelling| self.tables.spelling(spelling);
        match op {
            Op::Phrase(op) => self.phrase(op, span),
            Op::Control(op) => self.control(op, span),
            Op::TypeSyntax(op) => self.type_syntax(op, span),
            Op::Use { spelling } => {
                let node = self.stacks.operand("Identifier", 0, span);
                node.is(spell(spelling), Sense::Use(spelling, span));
            }
            Op::TypeUse { spelling } => {
                let node = self.stacks.operand("TypeName", 0, span);
                node.is(spell(spelling), Sense::TypeUse(spelling, span));
            }
            Op::Constant { spelling } | Op::Manifest { spelling } => {
                self.declare("ConstDeclaration", 1, spelling, span);
            }
            Op::Variable { spelling } => self.declare("VarDeclaration", 1, spelling, span),
            Op::Reserve { spelling } => {
                self.declare("VarDeclaration", 1, spelling, span);
                let declaration = self.stacks.innermost().children.pop();
                self.reserved.entry(span).or_default().extend(declaration);
            }
            Op::Reveal => {
                let declarations = self.reserved.remove(&span).unwrap_or_default();
                self.stacks.innermost().children.extend(declarations);
            }
            Op::InitializedVariable { spelling } | Op::DynamicArray { spelling } => {
                self.declare("VarDeclaration", 2, spelling, span);
            }
            Op::ReadOnlyVariable { spelling } => {
                self.declare("ConstDeclaration", 2, spelling, span)
            }
            Op::TypeDefinition { spelling } => self.declare("TypeDeclaration", 1, spelling, span),
            Op::Unknown { spelling } => self.declare("BrokenDeclaration", 0, spelling, span),
            Op::Enumerator { spelling } => self.declare("Enumerator", 0, spelling, span),
            Op::Parameter { mode, spelling } => self.declare(parameter(mode), 1, spelling, span),
            Op::Routine { spelling } => self.routine(spelling, span),
            Op::Body { .. } => self.body(span),
            Op::EndBody => self.end_body(span),
            Op::RecursiveType { spelling } => self.open_named("TypeDeclaration", 0, spelling, span),
            Op::ForConstant { spelling } => {
                self.open_named("ForCommand", 2, spelling, span);
                self.stacks.open("Do", 0, Span::default());
            }
            Op::Component { kind, .. } => {
                self.stacks.open("ComponentType", 1, span).detail = kind.to_string();
            }
            Op::With => _ = self.stacks.item("With", 1, span),
            Op::Interface { spelling } => {
                self.stacks.item("Interface", 0, span).is(spell(spelling), Sense::Nothing);
            }
            // These are only orders for pass 3.
            Op::Announce { .. } | Op::ListScope => {}
        }
    }

    fn declare(&mut self, label: &'static str, operands: usize, spelling: Spelling, span: Span) {
        let node = self.stacks.item(label, operands, span);
        node.is(self.tables.spelling(spelling), Sense::Declares(span));
    }

    fn open_named(&mut self, label: &'static str, operands: usize, spelling: Spelling, span: Span) {
        let open = self.stacks.open(label, operands, span);
        open.detail = self.tables.spelling(spelling).to_owned();
        open.sense = Sense::Declares(span);
    }

    /// The parameters become children of the routine itself.
    fn routine(&mut self, spelling: Spelling, span: Span) {
        let signature = self.stacks.take(1).pop();
        let parts = signature.map(|it| self.stacks.nodes[it].children.clone()).unwrap_or_default();
        let is_function = parts.iter().any(|&part| self.stacks.nodes[part].label == "ResultType");
        let label = if is_function { "FuncDeclaration" } else { "ProcDeclaration" };
        let routine = self.stacks.join(label, parts, span);
        self.stacks.nodes[routine].is(self.tables.spelling(spelling), Sense::Declares(span));
        self.stacks.innermost().children.push(routine);
        self.bodiless.entry(span).or_default().push_back(routine);
    }

    /// A body may come long after its routine, but it opens with the span of the same identifier.
    fn body(&mut self, identifier: Span) {
        let routine = self.bodiless.get_mut(&identifier).and_then(VecDeque::pop_front);
        self.stacks.open("Body", 0, Span::default()).owner = routine;
    }

    fn end_body(&mut self, whole: Span) {
        let Some(routine) = self.stacks.innermost().owner else {
            return self.stacks.close_item(whole);
        };
        self.stacks.nodes[routine].span = whole;
        if let Some(body) = self.stacks.close(Span::default()) {
            self.stacks.adopt(routine, body);
        }
    }

    fn control(&mut self, op: Control, span: Span) {
        let (stacks, nowhere) = (&mut self.stacks, Span::default());
        match op {
            Control::Block => {
                let is_let = span.text(self.source) == "let";
                stacks.open(if is_let { "LetCommand" } else { "Block" }, 0, span);
            }
            // Around a type, a block is only a scope for the names of its enumerations.
            Control::EndBlock if !stacks.innermost().operands.is_empty() => {
                stacks.close_operand(span);
            }
            Control::EndValueBlock => {
                let open = stacks.innermost();
                (open.label, open.sense) = ("LetExpression", Sense::Last);
                stacks.close_operand(span);
            }
            Control::If => {
                stacks.open("IfCommand", 1, span);
                stacks.open("Then", 0, nowhere);
            }
            Control::Else => {
                stacks.close_item(nowhere);
                stacks.open("Else", 0, span);
            }
            Control::EndIf | Control::EndFor => {
                stacks.close_item(nowhere);
                stacks.close_item(span);
            }
            Control::Choose => stacks.open("IfExpression", 1, span).sense = Sense::Last,
            Control::Otherwise => {}
            Control::EndChoose => stacks.close_operand(span),
            Control::Loop => {
                stacks.open("LoopCommand", 0, span);
                stacks.open("Do", 0, nowhere);
            }
            Control::While => self.loop_test("WhileCommand", "DoWhileCommand"),
            Control::Until => self.loop_test("UntilCommand", "RepeatCommand"),
            Control::EndLoop => {
                self.end_loop_part();
                self.stacks.close_item(span);
            }
            Control::ReturnValue => self.return_value(span),
            Control::Return => _ = stacks.item("ReturnCommand", 0, span),
            Control::Break => _ = stacks.item("BreakCommand", 0, span),
            Control::Halt => _ = stacks.item("HaltCommand", 0, span),
            Control::Case => _ = stacks.open("CaseCommand", 1, span),
            Control::Arm => _ = stacks.open("Arm", usize::MAX, span),
            Control::EndBlock | Control::EndArm | Control::EndCase => stacks.close_item(span),
        }
    }

    /// A loop is called by where its test stands.
    fn loop_test(&mut self, if_first: &'static str, if_later: &'static str) {
        let test = self.stacks.take(1);
        let is_first = !self.end_loop_part();
        let open = self.stacks.innermost();
        open.label = if is_first { if_first } else { if_later };
        open.children.extend(test);
        self.stacks.open("Do", 0, Span::default());
    }

    /// Drops the part before or after the test if it is empty. Says whether it is kept.
    fn end_loop_part(&mut self) -> bool {
        let part = self.stacks.close(Span::default());
        let kept = part.filter(|&part| !self.stacks.nodes[part].children.is_empty());
        self.stacks.innermost().children.extend(kept);
        kept.is_some()
    }

    /// The body of a Triangle function is an expression, with no `return` in the source.
    fn return_value(&mut self, span: Span) {
        let value = self.stacks.innermost().operands.last().copied();
        if value.is_none_or(|value| self.stacks.nodes[value].span != span) {
            self.stacks.item("ReturnCommand", 1, span);
        }
    }

    fn type_syntax(&mut self, op: TypeSyntax, span: Span) {
        let stacks = &mut self.stacks;
        match op {
            TypeSyntax::ArrayType { length } => {
                stacks.operand("ArrayType", 1, span).is(length.to_string(), Sense::Nothing);
            }
            TypeSyntax::FieldType { spelling } => {
                let node = stacks.item("FieldType", 1, span);
                node.is(self.tables.spelling(spelling), Sense::DeclaresField(spelling, span));
            }
            TypeSyntax::StandardType { ty } => {
                stacks.operand("TypeName", 0, span).is(self.tables.describe(ty), Sense::Nothing);
            }
            TypeSyntax::RecordType => _ = stacks.open("RecordType", 0, span),
            TypeSyntax::Signature => _ = stacks.open("Signature", 0, span),
            TypeSyntax::EnumerationType => _ = stacks.open("EnumerationType", 0, span),
            TypeSyntax::Returns => _ = stacks.item("ResultType", 1, span),
            TypeSyntax::MissingType => _ = stacks.operand("MissingType", 0, span),
            TypeSyntax::SameType => _ = stacks.operand("SameType", 0, span),
            TypeSyntax::SubrangeType => _ = stacks.operand("SubrangeType", 2, span),
            TypeSyntax::IndexedArrayType => _ = stacks.operand("ArrayType", 2, span),
            TypeSyntax::HeapArrayType => _ = stacks.operand("ArrayType", 1, span),
            TypeSyntax::SetType => _ = stacks.operand("SetType", 1, span),
            TypeSyntax::NewArray => stacks.operand("NewArray", 2, span).sense = Sense::Written,
            TypeSyntax::InitialStatement => _ = stacks.open("InitialStatement", 0, span),
            TypeSyntax::EndComponent => {
                stacks.close_item(Span::default());
                stacks.close_operand(span);
            }
            TypeSyntax::EndRecursiveType => stacks.close_item(span),
            TypeSyntax::EndRecordType
            | TypeSyntax::EndSignature
            | TypeSyntax::EndEnumerationType => stacks.close_operand(span),
            TypeSyntax::Static | TypeSyntax::Mark { .. } => {}
        }
    }
}

fn parameter(mode: Mode) -> &'static str {
    match mode {
        Mode::Value | Mode::Univ => "ConstParameter",
        Mode::Var | Mode::UnivVar => "VarParameter",
        Mode::Routine => "RoutineParameter",
        Mode::Copy => "ValueParameter",
        Mode::In => "InParameter",
        Mode::Out => "OutParameter",
    }
}
