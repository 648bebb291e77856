//! The framing that both protocols share: `Content-Length: N`, an empty line, and N bytes of JSON.
//!
//! A frame that cannot be read is handed on as such, and reading goes on with the next.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};
use std::thread;

use serde_json::Value;

const LENGTH: &str = "content-length:";
const LONGEST_HEADER: u64 = 1 << 16;

/// A message, or what is wrong with it.
pub type Frame = Result<Value, String>;

/// Reads frames in a thread of their own, until the input ends. `glance` sees each as it arrives,
/// even while the server is busy.
pub fn listen(
    input: impl Read + Send + 'static,
    glance: impl Fn(&Value) + Send + 'static,
) -> io::Result<Receiver<Frame>> {
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut input = BufReader::new(input);
        while let Ok(Some(frame)) = read(&mut input) {
            if let Ok(message) = &frame {
                glance(message);
            }
            if sender.send(frame).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

fn read(input: &mut impl BufRead) -> io::Result<Option<Frame>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
        // What is left of a bad frame may stand in front of it.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse().ok();
        }
    }
    let Some(length) = length else {
        return Ok(Some(Err("the header has no Content-Length".to_owned())));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(serde_json::from_slice(&body).map_err(|error| format!("this is no JSON: {error}"))))
}

pub fn write(output: &mut dyn Write, message: &Value) -> io::Result<()> {
    let body = message.to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
