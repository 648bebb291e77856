//! An assembled program as [`Code`].

use std::collections::HashSet;
use std::io::{Read, Write};
use std::sync::{Arc, OnceLock};

use ir_formats::{Header, Span};
use septet_vm_interface::{
    Code, Ending, Instruction, Lines, Machine, Notice, Options, Outcome, Routine,
};

use crate::live::Live;
use crate::symbols::Symbols;
use crate::{Interpreter, Item};

/// Each live machine shares the program, so that it can outlive the code that started it.
pub struct Loaded<I: Interpreter> {
    pub program: Arc<I::Program>,
    pub tables: Arc<Tables>,
}

pub struct Tables {
    pub symbols: Symbols,
    /// In the order of their addresses.
    pub items: Vec<Item>,
    header: Header,
    listing: String,
    lines: Lines,
    stops: OnceLock<HashSet<u32>>,
}

impl<I: Interpreter> Loaded<I> {
    pub fn new(
        program: I::Program,
        listing: String,
        items: Vec<Item>,
        symbols: Symbols,
        header: Header,
    ) -> Self {
        let (lines, stops) = (Lines::default(), OnceLock::new());
        let tables = Tables { symbols, items, header, listing, lines, stops };
        Loaded { program: Arc::new(program), tables: Arc::new(tables) }
    }

    pub fn share(&self) -> Self {
        Loaded { program: self.program.clone(), tables: self.tables.clone() }
    }

    fn item(&self, address: u32) -> Option<&Item> {
        let items = &self.tables.items;
        items.binary_search_by_key(&address, |item| item.address).ok().map(|at| &items[at])
    }

    /// The layout of the routine that holds an address, as a place in the symbols.
    pub fn layout_at(&self, address: u32) -> usize {
        self.routines().partition_point(|routine| routine.code.start <= address).saturating_sub(1)
    }

    /// Where a line of compiled code begins to run. A jump begins none, nor does an instruction
    /// that only finishes a phrase, as the store of an assignment does. Every loop gets a stop.
    fn find_stops(&self) -> HashSet<u32> {
        let items = &self.tables.items;
        let heads = items.iter().filter_map(|it| it.jumps_to.filter(|&to| to <= it.address));
        let mut stops: HashSet<u32> = heads.collect();
        let bodies: HashSet<u32> = self.routines().iter().map(|routine| routine.body).collect();
        let (mut line, mut before) = (None, Span::default());
        for item in items {
            let finishes = item.span != before && item.span.contains(before) && before.end > 0;
            let is_quiet = finishes || item.jumps_to.is_some() || item.span == Span::default();
            let here = self.line(item.address);
            if !is_quiet && (here != line || bodies.contains(&item.address)) {
                stops.insert(item.address);
                line = here;
            }
            before = item.span;
        }
        stops
    }
}

impl<I: Interpreter> Code for Loaded<I> {
    fn machine_name(&self) -> &'static str {
        I::NAME
    }

    fn stack_grows_down(&self) -> bool {
        I::STACK_GROWS_DOWN
    }

    fn header(&self) -> &Header {
        &self.tables.header
    }

    fn addresses(&self) -> Vec<u32> {
        self.tables.items.iter().map(|item| item.address).collect()
    }

    /// An instruction that comes from a lone identifier is about that variable or constant.
    fn instruction(&self, address: u32) -> Option<Instruction> {
        let item = self.item(address)?;
        let source = item.span.text(&self.header().text);
        let name = match item.calls {
            Some(callee) => self.routine_at(callee).map(|routine| routine.name.clone()),
            None => self.tables.symbols.meaning(source, item.span).map(|_| source.to_owned()),
        };
        Some(Instruction::new(item.text.clone(), name, item.meaning.to_owned()))
    }

    fn span(&self, address: u32) -> Option<Span> {
        self.item(address).map(|item| item.span).filter(|&span| span != Span::default())
    }

    fn line(&self, address: u32) -> Option<usize> {
        self.tables.lines.of(self.span(address)?, &self.header().text)
    }

    fn starts_line(&self, address: u32) -> bool {
        match self.routines() {
            [] => self.item(address).is_some(),
            _ => self.tables.stops.get_or_init(|| self.find_stops()).contains(&address),
        }
    }

    fn jump_target(&self, address: u32) -> Option<u32> {
        self.item(address)?.jumps_to
    }

    fn routines(&self) -> &[Routine] {
        &self.tables.symbols.routines
    }

    fn assembly(&self) -> String {
        self.tables.listing.clone()
    }

    fn run(&self, options: &Options, input: &mut dyn Read, output: &mut dyn Write) -> Outcome {
        match Live::new(self, options, Box::new(input), Box::new(output)) {
            Ok(mut live) => Outcome::new(live.finish(), live.steps()),
            Err(failure) => Outcome::new(Ending::Failed(failure), 0),
        }
    }

    fn start(
        &self,
        options: &Options,
        input: Box<dyn Read>,
        output: Box<dyn Write>,
    ) -> Result<Box<dyn Machine>, Box<Notice>> {
        Ok(Box::new(Live::new(self, options, input, output)?))
    }
}
