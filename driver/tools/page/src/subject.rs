//! What is to be shown: the streams that there are, and the code or the reason why there is none.

use ir_formats::declare::Format;
use ir_formats::stream::{Reader, View};
use ir_formats::tables::{Entry, Tables};
use ir_formats::{Header, Record, Stage};
use septet_compiler::machine::Code;
use septet_compiler::{Listing, Loaded, Stream};

use crate::Result;

pub struct Subject<'a> {
    pub(crate) streams: &'a [Stream],
    pub(crate) loaded: std::result::Result<&'a Loaded, String>,
    header: Option<Header>,
}

/// A whole stream, decoded.
pub(crate) struct Decoded<Op> {
    pub records: Vec<Record<Op>>,
    pub entries: Vec<Record<Entry>>,
    pub tables: Tables,
}

impl<'a> Subject<'a> {
    /// If a pass has broken down, `loaded` has the reason. Machine code has no streams.
    pub fn new(streams: &'a [Stream], loaded: std::result::Result<&'a Loaded, String>) -> Self {
        let of_streams = streams.iter().find_map(|stream| {
            View::open(&mut stream.bytes.as_slice()).ok().map(|view| view.into_parts().0)
        });
        let of_code = || Some(loaded.as_ref().ok()?.code.as_ref()?.header().clone());
        let header = of_streams.or_else(of_code);
        Subject { streams, loaded, header }
    }

    pub(crate) fn code(&self) -> Option<&'a dyn Code> {
        self.loaded.as_ref().ok()?.code.as_deref()
    }

    pub(crate) fn listing(&self) -> Option<&'a Listing> {
        self.loaded.as_ref().ok().map(|loaded| &loaded.listing)
    }

    /// Assembly text with errors has none, and its listing holds the source instead.
    pub(crate) fn header(&self) -> Option<&Header> {
        self.header.as_ref()
    }

    pub(crate) fn file(&self) -> &str {
        let of_header = self.header().map(|header| header.source_name.as_str());
        of_header.or(self.listing().map(|listing| listing.file.as_str())).unwrap_or_default()
    }

    pub(crate) fn source(&self) -> &str {
        let of_header = self.header().map(|header| header.text.as_str());
        of_header.or(self.listing().map(|listing| listing.source.as_str())).unwrap_or_default()
    }

    pub(crate) fn stream(&self, stage: Stage) -> Option<&'a Stream> {
        self.streams.iter().find(|stream| stream.stage == stage)
    }

    /// `None` if that stream is not there, or is in a dialect that we cannot read.
    pub(crate) fn decode<Op: Format>(&self) -> Result<Option<Decoded<Op>>> {
        let Some(stream) = self.stream(Op::STAGE).filter(|stream| !stream.is_dialect()) else {
            return Ok(None);
        };
        let mut bytes = stream.bytes.as_slice();
        let mut reader = Reader::<Op>::open(&mut bytes)?;
        let (mut records, mut entries) = (Vec::new(), Vec::new());
        while let Some(record) = reader.read(|entry| entries.push(entry))? {
            records.push(record);
        }
        Ok(Some(Decoded { records, entries, tables: reader.tables }))
    }
}
