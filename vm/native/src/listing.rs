//! Machine code as text, with the operation that each instruction comes from.

use cranelift_codegen::CompiledCode;
use yaxpeax_arch::{Decoder, LengthedInstruction, U8Reader};

#[cfg(target_arch = "aarch64")]
use yaxpeax_arm::armv8::a64::InstDecoder;
#[cfg(not(target_arch = "aarch64"))]
use yaxpeax_x86::long_mode::InstDecoder;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MachineInstruction {
    /// In bytes, from the start of the function.
    pub offset: u32,
    pub text: String,
    /// The number of the piece's line that it does the work of. One that only moves a register, or
    /// enters the function, has none.
    pub line: Option<usize>,
    /// Whether it is run only when the code stops or fails, or on another rare path.
    pub rare: bool,
}

/// Marks the source locations of instructions that are rare.
pub const RARE: u32 = 1 << 30;

pub fn instructions(code: &CompiledCode) -> Vec<MachineInstruction> {
    let (bytes, sources) = (code.code_buffer(), code.buffer.get_srclocs_sorted());
    // Only constants follow the last instruction that has a source.
    let end = sources.last().map_or(0, |source| source.end);
    let (mut instructions, mut offset) = (Vec::new(), 0);
    while offset < end {
        let mut reader = U8Reader::new(&bytes[offset as usize..]);
        let (text, length) = match InstDecoder::default().decode(&mut reader) {
            Ok(instruction) => (instruction.to_string(), instruction.len().to_const() as u32),
            Err(_) => ("?".to_owned(), if cfg!(target_arch = "aarch64") { 4 } else { 1 }),
        };
        let source = sources.get(sources.partition_point(|source| source.end <= offset));
        let mark = source.filter(|it| it.start <= offset && !it.loc.is_default());
        let mark = mark.map(|source| source.loc.bits());
        let from = if cfg!(target_arch = "aarch64") { offset } else { offset + length };
        instructions.push(MachineInstruction {
            offset,
            text: with_target(text, from),
            line: mark.map(|bits| (bits & !RARE) as usize),
            rare: mark.is_some_and(|bits| bits & RARE != 0),
        });
        offset += length;
    }
    instructions
}

/// Turns a distance such as `$+0x1c` into the offset that it leads to.
fn with_target(text: String, from: u32) -> String {
    let target = || {
        let (operation, distance) = text.split_once('$')?;
        let distance = i64::from_str_radix(&distance.replacen("0x", "", 1), 16).ok()?;
        Some(format!("{operation}{:04x}", i64::from(from) + distance))
    };
    target().unwrap_or(text)
}
