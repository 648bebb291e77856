//! From .ir2 to the tree: expressions and simple commands.

use ir_formats::formats::{Binary, Passing, Phrase, Unary};
use ir_formats::{Span, Type};

use super::Sense;
use super::build::Builder;

impl Builder<'_> {
    pub fn phrase(&mut self, op: Phrase, span: Span) {
        let (stacks, tables) = (&mut self.stacks, self.tables);
        match op {
            Phrase::Integer { value } => self.literal("Integer", value, Type::INTEGER, span),
            Phrase::Boolean { value } => self.literal("Boolean", value, Type::BOOLEAN, span),
            Phrase::Character { value } => {
                self.literal("Character", format!("{value:?}"), Type::CHARACTER, span);
            }
            Phrase::Real { value } => {
                self.literal("Real", format!("{:?}", f64::from(value)), Type::REAL, span);
            }
            Phrase::Null => self.literal("Null", "", Type::NULL, span),
            Phrase::StringLiteral { string } => {
                let text = tables.string(string);
                let sense = Sense::String(text.chars().count() as u32);
                stacks.operand("String", 0, span).is(format!("{text:?}"), sense);
            }
            Phrase::Missing => _ = stacks.operand("Missing", 0, span),
            Phrase::Result => stacks.operand("Result", 0, span).sense = Sense::Written,
            Phrase::Field { spelling } => {
                let node = stacks.operand("Field", 1, span);
                node.is(tables.spelling(spelling), Sense::Field(spelling));
            }
            Phrase::Subscript => stacks.open("Subscript", 1, span).sense = Sense::Index,
            Phrase::Index | Phrase::EndCondition => self.end_operand(op, span),
            Phrase::Unary { operator } => self.unary(operator, span),
            Phrase::Binary { operator } => self.binary(operator, span),
            Phrase::AndThen => stacks.open("Binary", 1, span).detail = "and-then".to_owned(),
            Phrase::OrElse => stacks.open("Binary", 1, span).detail = "or-else".to_owned(),
            Phrase::ArrayValue { count } => {
                stacks.operand("ArrayAggregate", count as usize, span).sense = Sense::Array;
            }
            Phrase::RecordValue { count } => {
                stacks.operand("RecordAggregate", count as usize, span).sense = Sense::Record;
            }
            Phrase::FieldValue { spelling } => {
                let node = stacks.operand("FieldValue", 1, span);
                node.is(tables.spelling(spelling), Sense::FieldValue(spelling));
            }
            Phrase::EmptySet => stacks.operand("SetAggregate", 0, span).sense = Sense::Set,
            Phrase::Include => self.include(span),
            Phrase::CallProcedure => _ = stacks.open("CallCommand", 1, span),
            Phrase::Init => _ = stacks.open("InitCommand", 1, span),
            Phrase::CallFunction => stacks.open("CallExpression", 1, span).sense = Sense::Call,
            Phrase::EndCall if stacks.innermost().sense == Sense::Call => {
                stacks.close_operand(span)
            }
            Phrase::EndCall => stacks.close_item(span),
            Phrase::Argument { passing } => self.argument(passing, span),
            Phrase::Store => _ = stacks.item("AssignCommand", 2, span),
            Phrase::Assign { count } => {
                stacks.item("AssignCommand", (count as usize).saturating_mul(2), span);
            }
            Phrase::For { direction } => {
                stacks.open("ForCommand", 3, span).detail = direction.to_string();
                stacks.open("Do", 0, Span::default());
            }
            Phrase::Label => _ = stacks.operand("Label", 1, span),
            Phrase::Increment => _ = stacks.item("IncrementCommand", 1, span),
            Phrase::Decrement => _ = stacks.item("DecrementCommand", 1, span),
            Phrase::Read => _ = stacks.item("ReadCommand", 1, span),
            Phrase::Write => _ = stacks.item("WriteCommand", 1, span),
            Phrase::Show { .. } => _ = stacks.item("ShowCommand", 1, span),
            Phrase::WriteString { string } => {
                stacks.item("WriteCommand", 0, span).detail =
                    format!("{:?}", tables.string(string));
            }
            Phrase::Perform { primitive } => {
                stacks.item("Perform", 0, span).detail = primitive.to_string();
            }
            // These say how a later pass is to treat the operand before them.
            Phrase::Value | Phrase::Target | Phrase::Counter | Phrase::From => {}
        }
    }

    fn literal(&mut self, label: &'static str, value: impl ToString, ty: Type, span: Span) {
        self.stacks.operand(label, 0, span).is(value.to_string(), Sense::Fixed(ty));
    }

    fn end_operand(&mut self, op: Phrase, span: Span) {
        if op == Phrase::EndCondition {
            let open = self.stacks.innermost();
            let (ends, word) = ([&open.children[..], &open.operands].concat(), open.detail.clone());
            let operator = self.operator_between(&ends).unwrap_or(word);
            let open = self.stacks.innermost();
            (open.detail, open.sense) = (operator, Sense::Fixed(Type::BOOLEAN));
        }
        self.stacks.close_operand(span);
    }

    fn unary(&mut self, operator: Unary, span: Span) {
        let sense = match operator {
            Unary::Not => Sense::Fixed(Type::BOOLEAN),
            Unary::Minus | Unary::Plus => Sense::Arithmetic,
            Unary::ToInteger => Sense::Fixed(Type::INTEGER),
            Unary::ToCharacter => Sense::Fixed(Type::CHARACTER),
        };
        let operand = self.stacks.innermost().operands.last().copied();
        let before = operand.map(|it| Span::new(span.start, self.stacks.nodes[it].span.start));
        let is_cast = matches!(operator, Unary::ToInteger | Unary::ToCharacter);
        let written = before.filter(|_| !is_cast).and_then(|gap| self.operator_in(gap));
        self.stacks.operand("Unary", 1, span).is(written.unwrap_or(operator.to_string()), sense);
    }

    fn binary(&mut self, operator: Binary, span: Span) {
        use Binary::*;
        let sense = match operator {
            Less | AtMost | AtLeast | Greater | Equal | NotEqual | In => {
                Sense::Fixed(Type::BOOLEAN)
            }
            Add | Subtract | Multiply | Divide | Modulo | Power | Quotient | And | Or => {
                Sense::Arithmetic
            }
        };
        let operands = self.stacks.take(2);
        let written = self.operator_between(&operands).unwrap_or(operator.to_string());
        let node = self.stacks.join("Binary", operands, span);
        self.stacks.nodes[node].is(written, sense);
        self.stacks.innermost().operands.push(node);
    }

    fn operator_between(&self, operands: &[usize]) -> Option<String> {
        let &[left, right] = operands else { return None };
        let nodes = &self.stacks.nodes;
        self.operator_in(Span::new(nodes[left].span.end, nodes[right].span.start))
    }

    /// The operator as the source spells it, unless something else stands beside it.
    fn operator_in(&self, gap: Span) -> Option<String> {
        let is_padding = |it: char| it.is_whitespace() || it == '(' || it == ')';
        let operator = gap.text(self.source).trim_matches(is_padding);
        (self.follows_source && (1..=3).contains(&operator.len())).then(|| operator.to_owned())
    }

    fn argument(&mut self, passing: Passing, span: Span) {
        let label = match passing {
            Passing::Value | Passing::Any => return,
            Passing::Var => "VarArgument",
            Passing::Proc => "ProcArgument",
            Passing::Func => "FuncArgument",
        };
        self.stacks.operand(label, 1, span);
    }

    /// The set is made anew, so that it comes after its members as every other operand does.
    fn include(&mut self, span: Span) {
        let operands = self.stacks.take(2);
        let &[set, member] = &operands[..] else { return };
        let (members, before) = {
            let set = &mut self.stacks.nodes[set];
            (std::mem::take(&mut set.children), set.span)
        };
        let node = self.stacks.operand("SetAggregate", 0, before.to(span));
        (node.children, node.sense) = (members, Sense::Set);
        node.children.push(member);
    }
}
