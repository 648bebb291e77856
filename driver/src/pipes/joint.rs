//! The pipe between two passes.

use std::io::{self, PipeReader, PipeWriter};

use septet_compiler::Feed;

/// With more room in it, the passes take turns less often. But a user has only so much room.
const ROOM: usize = 1 << 20;

pub(super) fn joint(feed: Feed) -> io::Result<(PipeReader, PipeWriter)> {
    let (reader, writer) = io::pipe()?;
    if feed.bytes().len() > ROOM {
        #[cfg(target_os = "linux")]
        let _the_usual_size_will_do = rustix::pipe::fcntl_setpipe_size(&writer, ROOM);
    }
    Ok((reader, writer))
}
