//! AM, the abstract machine of the compiler course at RWTH Aachen, in both its variants.
//!
//! ```
//! let text = "machine storage;\nin/out x;\nLIT(0)\nLIT(0)\nLOAD\nLIT(7)\nMULT\nSTORE\n";
//! let code = septet_am::assemble(text, "times.am", None).code.expect("it has no errors");
//! let mut output = Vec::new();
//! let outcome = code.run(&Default::default(), &mut &b"6"[..], &mut output);
//! assert!(outcome.ending.notice().is_none());
//! assert_eq!(output, b"x = 42\n");
//! ```
//!
//! `instructions.rs` is the table of instructions, and `execute.rs` does what it says.

mod assembler;
mod declarations;
mod execute;
mod instructions;
mod machine;
mod scanner;
mod variables;

pub use assembler::assemble;
pub use septet_vm_common::Assembled;
