//! The start of a stream: which form it has, its stage, its version and its header.

use std::io::{self, BufWriter, ErrorKind, Read, Write};

use bincode::error::{DecodeError, EncodeError};
use serde::de::DeserializeOwned;

use super::skim::{self, NeedsText};
use super::{CHUNK, Input, MAGIC, Output, Position, Result, StreamError, VERSION};
use crate::text::{self, Transcribed};
use crate::{Header, Span, Stage};

/// Bounds what a damaged header can ask to have allocated.
pub(super) const HEADER_BYTES: usize = crate::limits::SOURCE_BYTES + (1 << 16);

/// What is known of a stream before its first record.
pub(super) struct Start {
    pub stage: Stage,
    pub header: Header,
    /// The length of the source without the blanks at its end, even if the header has not kept it.
    pub trimmed_length: usize,
    pub transcribed: Option<Transcribed>,
}

/// The stage of the stream, in either form, that starts with these bytes.
/// Anything else, such as a source file, is [`StreamError::NotAStream`].
pub fn stage_of(start: &[u8]) -> Result<Stage> {
    match start.strip_prefix(MAGIC) {
        _ if start.is_empty() => Err(StreamError::Empty),
        None if MAGIC.starts_with(start) => Err(StreamError::CutShort),
        None => text::stage_of(&start[..start.len().min(CHUNK)]),
        Some(&[stage, version, ..]) => {
            let stage = Stage::from_number(stage).ok_or(StreamError::NotAStream)?;
            check_version(version).and(Ok(stage))
        }
        Some(_) => Err(StreamError::CutShort),
    }
}

pub fn check_version(version: u8) -> Result<()> {
    match version {
        0 => Err(StreamError::NotAStream),
        _ if version > VERSION => Err(StreamError::NewerVersion(version)),
        _ => Ok(()),
    }
}

/// Reads a binary stream up to its first record. Text is read to its end and turned into binary
/// records here, so that the reader has only one form to decode.
///
/// If there is a `next` stream, this starts it with the same header.
pub(super) fn read_start(
    input: Input,
    expected: Option<Stage>,
    next: Option<(Stage, Output)>,
    needs_text: Option<NeedsText>,
) -> Result<Start> {
    let mut bytes = Vec::with_capacity(MAGIC.len() + 2);
    input.take(MAGIC.len() as u64 + 2).read_to_end(&mut bytes)?;
    let binary = bytes.starts_with(MAGIC);
    if !binary {
        input.take(CHUNK as u64).read_to_end(&mut bytes)?;
    }
    let found = stage_of(&bytes)?;
    if let Some(expected) = expected.filter(|&expected| expected != found) {
        return Err(StreamError::WrongStage { expected, found });
    }
    if binary {
        let (header, trimmed_length) = match next {
            // It is passed on as it arrives, so that a long source is in all the pipes at once.
            Some((stage, output)) => {
                let mut tee = Tee { input, output: begin(output, stage)? };
                let header = read_header(&mut tee, needs_text)?;
                tee.output.flush()?;
                header
            }
            None => read_header(input, needs_text)?,
        };
        return Ok(Start { stage: found, header, trimmed_length, transcribed: None });
    }
    input.read_to_end(&mut bytes)?;
    let (header, transcribed) = text::transcribe(found, &bytes)?;
    if let Some((stage, output)) = next {
        write_start(output, stage, &header)?;
    }
    let trimmed_length = header.text.trim_end().len();
    Ok(Start { stage: found, header, trimmed_length, transcribed: Some(transcribed) })
}

/// Writes all that is read through it.
struct Tee<R, W> {
    input: R,
    output: W,
}

impl<R: Read, W: Write> Read for Tee<R, W> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.input.read(buffer)?;
        self.output.write_all(&buffer[..count])?;
        Ok(count)
    }
}

fn read_header(input: Input, needs_text: Option<NeedsText>) -> Result<(Header, usize)> {
    if let Some(needs_text) = needs_text {
        return skim::read_header(input, needs_text);
    }
    let header: Header = decode(input)?;
    let trimmed_length = header.text.trim_end().len();
    Ok((header, trimmed_length))
}

pub(super) fn decode<T: DeserializeOwned>(mut input: Input) -> Result<T> {
    let fields = bincode::serde::decode_from_std_read(&mut input, header_encoding());
    fields.map_err(|error| match error {
        DecodeError::Io { inner, .. } if inner.kind() != ErrorKind::UnexpectedEof => inner.into(),
        DecodeError::Io { .. } | DecodeError::UnexpectedEnd { .. } => StreamError::CutShort,
        _ => undecodable(),
    })
}

pub(super) fn undecodable() -> StreamError {
    StreamError::malformed("it cannot be decoded", Position::Header, Span::default())
}

/// Writes all that comes before the first record.
pub fn write_start(output: Output, stage: Stage, header: &Header) -> io::Result<()> {
    let mut start = begin(output, stage)?;
    // In bincode a text is its length and then its bytes. A file takes those faster in pieces.
    let Header { language, machine, optimize, source_name, text } = header;
    let fields = (language, machine, optimize, source_name, text.len() as u64);
    match bincode::serde::encode_into_std_write(fields, &mut start, header_encoding()) {
        Ok(_) => text.as_bytes().chunks(CHUNK).try_for_each(|piece| start.write_all(piece))?,
        Err(EncodeError::Io { inner, .. }) => return Err(inner),
        Err(error) => return Err(io::Error::other(error)),
    }
    start.flush()
}

/// Writes all that comes before the header.
fn begin(output: Output, stage: Stage) -> io::Result<BufWriter<Output>> {
    let mut start = BufWriter::new(output);
    start.write_all(MAGIC)?;
    start.write_all(&[stage as u8, VERSION])?;
    Ok(start)
}

fn header_encoding() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<HEADER_BYTES>()
}
