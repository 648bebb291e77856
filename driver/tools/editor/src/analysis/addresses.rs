//! Reads .ir6 for where each name lies in TAM's store.
//!
//! Pass 6 writes no code for a program with errors. It is then given a *skeleton* of the program,
//! with the declarations and without the commands, and places the names of that.

use ir_formats::formats::{Control, Layout, ir5, ir6};
use ir_formats::stream::{Carried, Reader, Writer};
use ir_formats::tables::Entry;
use ir_formats::{Name, Record, Span, Stage, Type};
use rustc_hash::FxHashMap;
use septet_compiler::{Choices, Compiler, Input};

use super::{Analysis, Records};

#[derive(Default)]
pub struct Addresses {
    pub stored: FxHashMap<Name, Address>,
    /// The constants that take no storage.
    pub values: FxHashMap<Name, Vec<i32>>,
    /// The level of each routine's frame.
    pub levels: FxHashMap<Name, u32>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Address {
    pub level: u32,
    pub offset: i32,
    /// Whether the word there only holds the address of the value.
    pub indirect: bool,
}

impl Addresses {
    pub(super) fn new(analysis: &Analysis) -> Option<Addresses> {
        match analysis.records::<ir5::Op>()?.tables.errors() {
            0 => Addresses::select(analysis.stream(Stage::Body)?.to_vec()),
            _ => Addresses::of_skeleton(analysis),
        }
    }

    pub(super) fn of_skeleton(analysis: &Analysis) -> Option<Addresses> {
        let entries = analysis.records::<ir5::Op>()?.entries;
        let errors = entries.iter().filter(|entry| matches!(entry.op, Entry::Error { .. }));
        let mut skeleton =
            Skeleton { errors: errors.map(|it| it.span).collect(), ..Skeleton::default() };

        let (mut checked, mut stream) = (analysis.stream(Stage::Body)?, Vec::new());
        let mut reader = Reader::<ir5::Op>::open(&mut checked).ok()?;
        let mut writer = Writer::<ir5::Op>::create(&mut stream, &reader.header).ok()?;
        for entry in entries.into_iter().filter(|it| !matches!(it.op, Entry::Error { .. })) {
            writer.carry(&Carried::Entry(entry));
        }
        while let Some(record) = reader.read(|_| ()).ok()? {
            skeleton.take(record, &mut writer);
        }
        writer.finish().ok()?;

        let mut addresses = Addresses::select(stream)?;
        for name in skeleton.displaced {
            addresses.stored.remove(&name);
        }
        Some(addresses)
    }

    fn select(checked: Vec<u8>) -> Option<Addresses> {
        let input = Input::new("checked.ir5", checked, &Choices::default()).ok()?;
        let selected = Compiler::new().run_to(&input, Stage::Select).ok()?.stream?;
        let Records { program, entries, .. } = Records::<ir6::Op>::read(&selected)?;
        let (mut addresses, mut level) = (Addresses::default(), 0);
        for record in program {
            match record.op {
                ir6::Op::Routine { name, level: own, .. } => {
                    level = own;
                    addresses.levels.insert(name, level);
                }
                ir6::Op::Local { name, offset, indirect, .. } => {
                    addresses.stored.entry(name).or_insert(Address { level, offset, indirect });
                }
                ir6::Op::Member { name, level, offset, indirect, .. } => {
                    addresses.stored.insert(name, Address { level, offset, indirect });
                }
                _ => {}
            }
        }
        for entry in entries {
            if let Entry::ConstantValue { name, words, .. } = entry.op {
                addresses.values.insert(name, words);
            }
        }
        Some(addresses)
    }
}

#[derive(Default)]
struct Skeleton {
    errors: Vec<Span>,
    /// The records since the last one that was kept. Before a constant, they are its value.
    dropped: Vec<Record<ir5::Op>>,
    declared: Vec<Name>,
    /// For each open block or `for`: how many names it follows, and whether it follows an operand.
    open: Vec<(usize, bool)>,
    /// The names that lie above words which the skeleton lacks, such as the limit of a `for`.
    displaced: Vec<Name>,
}

impl Skeleton {
    fn take(&mut self, record: Record<ir5::Op>, writer: &mut Writer<ir5::Op>) {
        use ir5::Op;
        let variable = |name, ty| Op::Layout(Layout::Variable { name, ty });
        let kept = match record.op {
            // Whether a constant takes storage depends on its value.
            Op::Constant { .. } if self.has_sound_value() => {
                for Record { op, span } in self.dropped.drain(..) {
                    writer.emit(op, span);
                }
                record.op
            }
            Op::Constant { name, ty } | Op::Initialize { name, ty } => variable(name, ty),
            Op::Layout(_) => record.op,
            Op::Control(Control::Block) => {
                self.open.push((self.declared.len(), !self.dropped.is_empty()));
                record.op
            }
            Op::Control(Control::EndBlock) => {
                self.open.pop();
                record.op
            }
            Op::Control(Control::EndValueBlock) => {
                self.close();
                writer.emit(Control::EndBlock, record.span);
                // What is left of the value around this block is not sound.
                self.dropped = vec![Record { op: Op::Missing, span: record.span }];
                return;
            }
            Op::ForConstant { name } => {
                self.open.push((self.declared.len(), true));
                variable(name, Type::INTEGER)
            }
            Op::For { .. } => return self.open.push((self.declared.len(), true)),
            Op::Control(Control::EndFor) => return self.close(),
            _ => return self.dropped.push(record),
        };
        if let Op::Constant { name, .. } | Op::Layout(Layout::Variable { name, .. }) = kept {
            self.declared.push(name);
        }
        self.dropped.clear();
        writer.emit(kept, record.span);
    }

    fn close(&mut self) {
        if let Some((first, true)) = self.open.pop() {
            self.displaced.extend(self.declared.drain(first..));
        }
    }

    fn has_sound_value(&self) -> bool {
        let Some(span) = self.dropped.iter().map(|it| it.span).reduce(Span::to) else {
            return false;
        };
        self.dropped.iter().all(|record| record.op != ir5::Op::Missing)
            && self.errors.iter().all(|error| error.end < span.start || span.end < error.start)
    }
}
