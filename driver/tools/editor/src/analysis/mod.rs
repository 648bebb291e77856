//! All that the passes can tell about one version of a text.
//!
//! Every pass goes on after an error and writes a well-formed stream, so this works as well for a
//! broken program. The messages are ready at once. The [`Index`] of the names, and their
//! [`Addresses`], are read from the streams when somebody first asks.
//!
//! | stream | gives | in |
//! |---|---|---|
//! | .ir1 | the tokens | `index` |
//! | .ir2, .ir3 | declarations, scopes, and the name that each use means | `names` |
//! | .ir4, .ir5 | types, and with them the field that each selection means | `types`, `fields` |
//! | .ir6 | levels and addresses | `addresses` |

mod addresses;
mod fields;
mod index;
mod names;
mod scopes;
mod types;

#[cfg(test)]
mod tests;

use std::cell::OnceCell;

use ir_formats::declare::Format;
use ir_formats::stream::{Reader, View};
use ir_formats::tables::{Entry, Tables};
use ir_formats::{Language, Record, Stage};
use septet_compiler::{Compiler, Content, Input, Listing, Stream};

use crate::Setup;
pub use addresses::{Address, Addresses};
pub use index::{Id, Index, Kind, Symbol, Token, introduces};

pub struct Analysis {
    /// The decoded text, whose bytes all spans count.
    pub text: String,
    /// Assembly text has none, and no names either.
    pub language: Option<Language>,
    pub listing: Listing,
    name: String,
    setup: Setup,
    streams: Vec<Stream>,
    index: OnceCell<Option<Index>>,
    addresses: OnceCell<Addresses>,
}

impl Analysis {
    /// `name` decides the language, unless the setup does.
    pub fn new(name: &str, text: &str, setup: Setup) -> septet_compiler::Result<Analysis> {
        let input = Input::new(name, text, &setup.choices)?;
        let language = match &input.content {
            Content::Source(options) => Some(options.language),
            _ => None,
        };
        let compilation = Compiler::new().warnings(setup.warnings).streams(&input);
        let mut listing = compilation.product?.listing;
        let text = match compilation.streams.first() {
            Some(first) => View::open(&mut first.bytes.as_slice())?.into_parts().0.text,
            None => std::mem::take(&mut listing.source),
        };
        let (name, streams) = (name.to_owned(), compilation.streams);
        let (index, addresses) = Default::default();
        Ok(Analysis { text, language, listing, name, setup, streams, index, addresses })
    }

    /// The same file as it would be with another text.
    pub fn with_text(&self, text: &str) -> Option<Analysis> {
        Analysis::new(&self.name, text, self.setup.clone()).ok()
    }

    pub fn index(&self) -> Option<&Index> {
        self.index.get_or_init(|| Index::new(self, self.language?)).as_ref()
    }

    pub fn addresses(&self) -> &Addresses {
        self.addresses.get_or_init(|| Addresses::new(self).unwrap_or_default())
    }

    pub fn errors(&self) -> usize {
        self.listing.errors().count() + self.listing.more_errors
    }

    /// The line of an offset, counted from 1.
    pub fn line_of(&self, offset: u32) -> usize {
        1 + self.text.bytes().take(offset as usize).filter(|&byte| byte == b'\n').count()
    }

    fn stream(&self, stage: Stage) -> Option<&[u8]> {
        self.streams.iter().find(|stream| stream.stage == stage).map(|stream| &*stream.bytes)
    }

    fn records<Op: Format>(&self) -> Option<Records<Op>> {
        Records::read(self.stream(Op::STAGE)?)
    }
}

/// A whole stream.
struct Records<Op> {
    program: Vec<Record<Op>>,
    entries: Vec<Record<Entry>>,
    tables: Tables,
}

impl<Op: Format> Records<Op> {
    fn read(mut bytes: &[u8]) -> Option<Records<Op>> {
        let mut reader = Reader::<Op>::open(&mut bytes).ok()?;
        let (mut program, mut entries) = (Vec::new(), Vec::new());
        while let Some(record) = reader.read(|entry| entries.push(entry)).ok()? {
            program.push(record);
        }
        Some(Records { program, entries, tables: reader.tables })
    }
}
