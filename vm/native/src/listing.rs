//! Machine code as text, with the operation that each instruction comes from.

use cranelift_codegen::CompiledCode;
use yaxpeax_arch::{Decoder, LengthedInstruction, U8Reader};

#[cfg(target_arch = "aarch64")]
use yaxpeax_arm::armv8::a64::InstDecoder;
#[cfg(not(target_arch = "aarch64"))]
use yaxpeax_x86::long_mode::InstDecoder;

use crate::context::Setting;
use crate::{helpers, runtime};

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

/// How the mnemonics start of the instructions that end a block.
const JUMPS: &[&str] = &["j", "ret", "b ", "b.", "cb", "tb"];
const CALL: &str = if cfg!(target_arch = "aarch64") { "bl" } else { "call" };

/// Marks the source locations of instructions that are rare.
pub const RARE: u32 = 1 << 30;

/// `calls` has the routine that each of the code's calls is of.
pub fn instructions(
    code: &CompiledCode,
    calls: &[u32],
    setting: Setting,
) -> Vec<MachineInstruction> {
    let calls = Vec::from_iter(code.buffer.relocs().iter().map(|call| call.offset).zip(calls));
    let names = names(setting);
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
        let text = match calls.iter().find(|(at, _)| (offset..offset + length).contains(at)) {
            Some((_, routine)) => format!("{CALL} <the routine at {routine}>"),
            None => with_names(with_target(text, from), &names),
        };
        instructions.push(MachineInstruction {
            offset,
            text,
            line: mark.map(|bits| (bits & !RARE) as usize),
            rare: mark.is_some_and(|bits| bits & RARE != 0),
        });
        offset += length;
    }
    // The rare code comes last. What Cranelift has moved there still bears its first mark.
    let jumps = |it: &MachineInstruction| JUMPS.iter().any(|jump| it.text.starts_with(jump));
    let usual = instructions.iter().rposition(|it| it.line.is_some() && !it.rare && jumps(it));
    for (index, instruction) in instructions.iter_mut().enumerate() {
        instruction.rare = Some(index) > usual;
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

/// The host's addresses that are compiled into the code. They differ from run to run.
fn names(setting: Setting) -> [(usize, &'static str); 8] {
    let of = |function: *const ()| function.addr();
    [
        (setting.context, "<context>"),
        (setting.callees, "<table of routines>"),
        (of(runtime::execute as _), "<execute a primitive>"),
        (of(helpers::copy as _), "<copy>"),
        (of(helpers::clear as _), "<clear>"),
        (of(helpers::equal as _), "<equal>"),
        (of(helpers::order as _), "<order>"),
        (of(helpers::power as _), "<power>"),
    ]
}

fn with_names(text: String, names: &[(usize, &str)]) -> String {
    let named = || {
        let (start, digits) = text.rsplit_once("0x")?;
        let address = usize::from_str_radix(digits, 16).ok()?;
        names.iter().find(|it| it.0 == address).map(|(_, name)| format!("{start}{name}"))
    };
    named().unwrap_or(text)
}
