//! A loaded program: the code store, and the tables that lead from it back to the source.
//!
//! Nothing here is trusted. Addresses, offsets and ranges may point anywhere; only indices into
//! [`Tables`] have been checked, by the reader.

use std::ops::Range;

use ir_formats::formats::code::{Instruction, Op};
use ir_formats::stream::Reader;
use ir_formats::tables::{Entry, Scope, Tables};
use ir_formats::{
    Diagnostic, Header, Input, Machine, Name, Primitive, Record, SourceMap, Span, Type,
};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Program {
    pub header: Header,
    pub tables: Tables,
    pub instructions: Vec<Instruction>,
    /// The source of each instruction. Code without source has none.
    pub spans: Vec<Span>,
    /// In the order of their addresses.
    pub routines: Vec<Routine>,
    pub locals: Vec<Local>,
    pub members: Vec<Member>,
    pub scopes: Vec<ScopeEntry>,
    pub constants: Vec<Constant>,
    pub diagnostics: Vec<Diagnostic>,
    /// Text that pragmas have asked to have shown on standard error.
    pub listings: Vec<String>,
    /// Whether a pragma has asked to have the code listed.
    pub list_code: bool,
    /// Whether the stack is all the store there is, so that data addresses must lie below ST.
    pub stack_only: bool,
    /// How many instructions HMTC's text has. Those after them are its appendix.
    pub(crate) items: Option<u32>,
    /// The assembly text that it was read from and the spans in that, if the source is another.
    assembly: Option<(String, Vec<Span>)>,
}

/// Name 0, at level 0, is the main program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Routine {
    pub name: Name,
    pub signature: Type,
    pub level: u32,
    pub code: Range<u32>,
    pub span: Span,
}

/// While its routine is within `code`, a name has this offset in the frame; if `indirect`, its
/// address has.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Local {
    pub name: Name,
    pub ty: Type,
    pub offset: i32,
    pub indirect: bool,
    pub code: Range<u32>,
}

/// A name in a component, which its routines see at this static level. If `indirect`, the word at
/// `offset` holds its address plus 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    pub name: Name,
    pub ty: Type,
    pub level: u32,
    pub offset: i32,
    pub indirect: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ScopeEntry {
    pub scope: Scope,
    pub parent: Scope,
    pub span: Span,
}

/// A constant that takes no storage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constant {
    pub name: Name,
    pub ty: Type,
    pub words: Vec<i32>,
}

impl Program {
    /// A program with empty tables, for loaders of other formats.
    pub fn new(header: Header, instructions: Vec<Instruction>, spans: Vec<Span>) -> Program {
        Program {
            tables: Tables::new(header.language),
            header,
            instructions,
            spans,
            routines: Vec::new(),
            locals: Vec::new(),
            members: Vec::new(),
            scopes: Vec::new(),
            constants: Vec::new(),
            diagnostics: Vec::new(),
            listings: Vec::new(),
            list_code: false,
            stack_only: false,
            items: None,
            assembly: None,
        }
    }

    /// For a program that was read from compiled assembly text: makes failures and the tools
    /// speak of the source of that text.
    pub fn with_source(mut self, map: SourceMap) -> Program {
        let source_of = |address| map.spans.get(self.home(address) as usize).copied();
        let addresses = 0..self.instructions.len() as u32;
        let spans = addresses.map(|address| source_of(address).unwrap_or_default()).collect();
        let text = std::mem::replace(&mut self.header, map.header).text;
        self.assembly = Some((text, std::mem::replace(&mut self.spans, spans)));
        self.tables = map.tables;
        for record in map.records {
            self.add_record(record);
        }
        for entry in map.entries {
            self.add_entry(entry);
        }
        self.routines.sort_by_key(|routine| routine.code.start);
        self
    }

    /// The text that holds the instructions, and the place of each in it.
    pub(crate) fn assembly(&self) -> (&str, &[Span]) {
        match &self.assembly {
            Some((text, spans)) => (text, spans),
            None => (&self.header.text, &self.spans),
        }
    }

    /// The address of the instruction of HMTC's to which one of ours belongs.
    pub(crate) fn home(&self, address: u32) -> u32 {
        let (_, spans) = self.assembly();
        match (spans.get(address as usize), self.items) {
            (Some(span), Some(items)) if address >= items => {
                let items = &spans[..items as usize];
                items.partition_point(|item| item.start <= span.start).saturating_sub(1) as u32
            }
            _ => address,
        }
    }

    /// Loads a .code stream.
    pub fn read(input: Input) -> ir_formats::Result<Program> {
        let mut reader = Reader::<Op>::open(input)?;
        let text = std::mem::take(&mut reader.header.text);
        let header = Header { text, ..reader.header.clone() };
        let mut program = Program::new(header, Vec::new(), Vec::new());
        let mut entries = Vec::new();
        while let Some(record) = reader.read(|entry| Program::keep(entry, &mut entries))? {
            program.add_record(record);
        }
        entries.into_iter().for_each(|entry| program.add_entry(entry));
        program.tables = reader.tables;
        program.routines.sort_by_key(|routine| routine.code.start);
        Ok(program)
    }

    #[inline]
    fn add_record(&mut self, Record { op, span }: Record<Op>) {
        match op {
            Op::Instruction(instruction) => {
                self.instructions.push(instruction);
                self.spans.push(span);
            }
            Op::Routine { name, signature, level, start, end } => {
                self.routines.push(Routine { name, signature, level, code: start..end, span });
            }
            Op::Local { name, ty, offset, indirect, start, end } => {
                self.locals.push(Local { name, ty, offset, indirect, code: start..end });
            }
            Op::Member { name, ty, level, offset, indirect } => {
                self.members.push(Member { name, ty, level, offset, indirect });
            }
        }
    }

    /// The reader's tables have the rest.
    fn keep(entry: Record<Entry>, entries: &mut Vec<Record<Entry>>) {
        if !matches!(entry.op, Entry::Spelling { .. } | Entry::Name { .. } | Entry::Type { .. }) {
            entries.push(entry);
        }
    }

    fn add_entry(&mut self, entry: Record<Entry>) {
        match entry.op {
            Entry::Scope { scope, parent } => {
                self.scopes.push(ScopeEntry { scope, parent, span: entry.span });
            }
            Entry::ConstantValue { name, ty, words } => {
                self.constants.push(Constant { name, ty, words });
            }
            Entry::Listing { text } => self.listings.push(text),
            Entry::ListCode => self.list_code = true,
            _ => self.diagnostics.extend(Diagnostic::from_entry(entry)),
        }
    }

    pub fn span(&self, address: u32) -> Option<Span> {
        self.spans.get(address as usize).copied()
    }

    /// The routine that holds the instruction at this address.
    pub fn routine_at(&self, address: u32) -> Option<&Routine> {
        let started = self.routines.partition_point(|routine| routine.code.start <= address);
        self.routines[..started].last().filter(|routine| routine.code.contains(&address))
    }

    /// Register PB: 1024 as in the book's tools, unless the code is longer.
    #[inline]
    pub fn primitive_base(&self) -> i64 {
        self.instructions.len().max(1024) as i64
    }

    /// PT - PB: how many primitives have a code address.
    #[inline]
    pub(crate) fn primitive_count(&self) -> u32 {
        match self.header.machine {
            _ if self.stack_only => 0,
            Machine::Book => Primitive::Dispose as u32,
            _ => Primitive::ALL.len() as u32,
        }
    }

    /// The primitive that has this code address.
    #[inline]
    pub fn primitive_at(&self, address: i64) -> Option<Primitive> {
        let number = u32::try_from(address - self.primitive_base()).ok()?;
        Primitive::from_number(number).filter(|_| number <= self.primitive_count())
    }
}
