//! What the names of the standard environments mean, in words.

use ir_formats::languages::{Generic, Standard};
use ir_formats::tables::{Mode, Tables};
use ir_formats::{Primitive, Type};

/// How a standard routine is called.
pub struct Call {
    pub parameters: Vec<String>,
    pub result: Option<String>,
}

impl Call {
    pub fn of(standard: Standard, tables: &Tables) -> Option<Call> {
        match standard {
            Standard::Routine(parameters, result, _) => {
                let parameter = |&(mode, ty): &(Mode, Type)| match mode {
                    Mode::Var | Mode::Out => format!("{mode} {}", tables.describe(ty)),
                    _ => tables.describe(ty),
                };
                let result = (result != Type::VOID).then(|| tables.describe(result));
                Some(Call { parameters: parameters.iter().map(parameter).collect(), result })
            }
            Standard::Generic(routine) => {
                let parameters = generic(routine).0.iter().map(|&it| it.to_owned()).collect();
                Some(Call { parameters, result: None })
            }
            _ => None,
        }
    }

    /// `chr(Integer): Char`
    pub fn heading(&self, name: &str) -> String {
        let result = self.result.as_ref().map_or(String::new(), |result| format!(": {result}"));
        format!("{name}({}){result}", self.parameters.join(", "))
    }
}

pub fn heading(name: &str, standard: Standard, tables: &Tables) -> String {
    match (standard, Call::of(standard, tables)) {
        (_, Some(call)) => call.heading(name),
        (Standard::Constant(ty, _), _) => format!("{name}: {}", tables.describe(ty)),
        (Standard::Maxint, _) => format!("{name}: {}", tables.describe(Type::INTEGER)),
        _ => name.to_owned(),
    }
}

pub fn meaning(standard: Standard) -> String {
    let sentence = match standard {
        Standard::Type(Type::INTEGER) => {
            "Its values are the whole numbers up to the size of a word."
        }
        Standard::Type(Type::BOOLEAN) => "Its values are `false` and `true`.",
        Standard::Type(Type::CHARACTER) => "Its values are the characters.",
        Standard::Type(Type::REAL) => "Its values are the floating-point numbers of 64 bits.",
        Standard::Type(_) => "In a queue of a monitor, one process can wait until it is continued.",
        Standard::Constant(Type::BOOLEAN, value) => {
            return format!("It is the truth value that the machine stores as {value}.");
        }
        Standard::Constant(_, value) => return format!("Its value is {value}."),
        Standard::Maxint => "It is the greatest integer: 2147483647, or 32767 with 16-bit words.",
        Standard::Routine(.., primitive) => {
            return format!("{} On TAM it is the primitive `{primitive}`.", work(primitive));
        }
        Standard::Generic(routine) => generic(routine).1,
    };
    sentence.to_owned()
}

fn work(primitive: Primitive) -> &'static str {
    match primitive {
        Primitive::Chr => "It gives the character with this code.",
        Primitive::Id => "It gives the code of a character.",
        Primitive::Eof => "It tells whether the input is at its end.",
        Primitive::Eol => "It tells whether the input is at the end of a line.",
        Primitive::Get => "It reads one character.",
        Primitive::Put => "It writes one character.",
        Primitive::Getint => "It reads an integer, after any blanks and line ends.",
        Primitive::Putint => "It writes an integer.",
        Primitive::Geteol => "It skips the rest of the input's line.",
        Primitive::Puteol => "It ends the line of the output.",
        Primitive::GetintLine => "It reads a line, and takes its leading digits for an integer.",
        Primitive::PutintLine => "It writes an integer and ends the line.",
        Primitive::NegWrap => "It gives the negative of an integer.",
        Primitive::Skip => "It does nothing.",
        Primitive::Float => "It turns an integer into a real.",
        Primitive::Trunc => "It cuts the fraction off a real.",
        Primitive::Empty => "It tells whether no process waits in the queue.",
        Primitive::SetHeap => "It sets attribute 1 of this process, the top of its heap.",
        Primitive::Realtime => "It gives the seconds on the program's clock.",
        Primitive::Wait => "It lets this process sleep until the clock's next second.",
        _ => "It is built in.",
    }
}

/// Its parameters, and what it does.
fn generic(routine: Generic) -> (&'static [&'static str], &'static str) {
    match routine {
        Generic::Max => (&["value", "..."], "It gives the greatest of its arguments."),
        Generic::Min => (&["value", "..."], "It gives the least of its arguments."),
        Generic::Abs => (&["number"], "It gives an integer or a real without its sign."),
        Generic::Succ => (&["value"], "It gives the next value of an ordinal type."),
        Generic::Pred => (&["value"], "It gives the previous value of an ordinal type."),
        Generic::Chr => (&["code"], work(Primitive::Chr)),
        Generic::Attribute => (
            &["which"],
            "It gives a fact about this process: 0 its number, 1 the top of its heap, 2 the line \
             and 3 the result of its sequential program.",
        ),
        Generic::Stop => (&["process", "result"], "It sets attribute 3 of another process."),
        Generic::Io => (
            &["var buffer", "var request", "device"],
            "It reads or writes on a device, as the request says, and sets the request's status.",
        ),
        Generic::Delay => {
            (&["queue"], "It leaves the monitor, and waits in the queue until it is continued.")
        }
        Generic::Continue => {
            (&["queue"], "It returns from the entry, and lets a process in the queue go on.")
        }
    }
}
