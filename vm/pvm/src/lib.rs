//! The Parva Virtual Machine: the stack machine of Pat Terry's compiler course.
//!
//! ```
//! let text = "LDC 6\nLDC 7\nMUL\nPRNI\nHALT\n";
//! let code = septet_pvm::assemble(text, "answer.pvm", None).code.expect("it has no errors");
//! let mut output = Vec::new();
//! let outcome = code.run(&Default::default(), &mut &b""[..], &mut output);
//! assert!(outcome.ending.notice().is_none());
//! assert_eq!(output, b" 42");
//! ```
//!
//! `opcodes.rs` is the table of instructions, and `execute.rs` does what it says.

mod assembler;
mod execute;
mod line;
mod machine;
mod memory;
mod opcodes;

pub use assembler::assemble;
pub use septet_vm_common::Assembled;
