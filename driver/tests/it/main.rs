//! The driver and the pass programs, used as a user would use them: from a shell.

mod cases;
mod codes;
mod command_line;
mod debugger;
mod exploring;
mod interrupts;
mod joints;
mod layout;
mod limits;
mod manual;
mod objects;
mod page;
mod replacing;
mod shell;
