//! The start of a stream: which form it has, its stage, its version and its header.

use std::io::{self, BufWriter, ErrorKind, Read, Write};

use bincode::error::{DecodeError, EncodeError};

use super::{CHUNK, Input, MAGIC, Output, Position, Result, StreamError, VERSION};
use crate::text::{self, Transcribed};
use crate::{Header, Span, Stage};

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
pub fn read_start(
    input: Input,
    expected: Option<Stage>,
) -> Result<(Stage, Header, Option<Transcribed>)> {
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
        return Ok((found, read_header(input)?, None));
    }
    input.read_to_end(&mut bytes)?;
    let (header, transcribed) = text::transcribe(found, &bytes)?;
    Ok((found, header, Some(transcribed)))
}

fn read_header(mut input: Input) -> Result<Header> {
    let header = bincode::serde::decode_from_std_read(&mut input, header_encoding());
    header.map_err(|error| match error {
        DecodeError::Io { inner, .. } if inner.kind() != ErrorKind::UnexpectedEof => inner.into(),
        DecodeError::Io { .. } | DecodeError::UnexpectedEnd { .. } => StreamError::CutShort,
        _ => StreamError::malformed("it cannot be decoded", Position::Header, Span::default()),
    })
}

/// Writes all that comes before the first record.
pub fn write_start(output: Output, stage: Stage, header: &Header) -> io::Result<()> {
    let mut start = BufWriter::new(output);
    start.write_all(MAGIC)?;
    start.write_all(&[stage as u8, VERSION])?;
    match bincode::serde::encode_into_std_write(header, &mut start, header_encoding()) {
        Ok(_) => start.flush(),
        Err(EncodeError::Io { inner, .. }) => Err(inner),
        Err(error) => Err(io::Error::other(error)),
    }
}

/// Bounds what a damaged header can ask to have allocated.
fn header_encoding() -> impl bincode::config::Config {
    bincode::config::standard().with_limit::<{ crate::limits::SOURCE_BYTES + (1 << 16) }>()
}
