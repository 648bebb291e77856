//! The table of commands, from which a line is obeyed and `help` is written.

use ir_formats::source::cut;
use ir_formats::tables::nearest;

use super::{Answer, Break, Console, refuse};
use crate::{Move, Refusal, Result};

struct Command {
    /// Its name, then its short forms.
    names: &'static [&'static str],
    argument: &'static str,
    meaning: &'static str,
    action: Action,
}

type Action = fn(&mut Console, &str) -> Answer;

const fn command(
    names: &'static [&'static str],
    argument: &'static str,
    meaning: &'static str,
    action: Action,
) -> Command {
    Command { names, argument, meaning, action }
}

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    command(&["break", "b"], "[PLACE [if C]]", "stop at a LINE, a ROUTINE or an *ADDRESS; alone, list them",
        |it, place| it.add_breakpoint(place)),
    command(&["watch", "w"], "EXPRESSION", "stop when its value changes",
        |it, expression| it.add_watch(expression)),
    command(&["delete", "d"], "[N]", "remove breakpoint or watch N, or all",
        |it, number| it.delete(optional_number(number)?)),
    command(&["continue", "c", "run", "r"], "[N]", "run to a breakpoint, a failure or the end",
        |it, times| it.forward(Move::Continue, count(times)?)),
    command(&["step", "s"], "[N]", "run to the next line, into calls",
        |it, times| it.forward(Move::Step, count(times)?)),
    command(&["next", "n"], "[N]", "run to the next line, over calls",
        |it, times| it.forward(Move::Next, count(times)?)),
    command(&["finish", "fin"], "", "run until this routine returns",
        |it, _| it.forward(Move::Finish, 1)),
    command(&["stepi", "si"], "[N]", "run one instruction",
        |it, times| it.forward(Move::Instruction, count(times)?)),
    command(&["back"], "[N|MOVE]", "undo the last N moves; or `step`, `stepi`, `continue` backwards",
        back),
    command(&["restart"], "", "go back to the start",
        |it, _| it.restart()),
    command(&["print", "p"], "EXPRESSION", "show its value, such as that of `a[j + 1].x`",
        |it, expression| it.print(expression)),
    command(&["locals"], "", "show the arguments and variables of this frame",
        |it, _| it.locals()),
    command(&["backtrace", "bt", "where"], "[PROCESS]", "list the calls that have not returned",
        |it, process| it.backtrace(optional_number(process)?)),
    command(&["frame", "f"], "N", "look at frame N of the backtrace",
        |it, frame| it.select(it.process, optional_number(frame)?.unwrap_or(it.frame))),
    command(&["stack"], "[PROCESS]", "draw the stack, word by word, from this frame down",
        |it, process| it.stack(optional_number(process)?)),
    command(&["registers", "regs"], "", "show the registers",
        |it, _| Ok(it.registers())),
    command(&["list", "l"], "[PLACE]", "show the source around here, or around a place",
        |it, place| it.list(place)),
    command(&["code"], "[PLACE]", "show the instructions around here, or at a place",
        |it, place| it.list_code(place)),
    command(&["processes", "ps"], "", "list the processes, and where each one is",
        |it, _| Ok(it.processes())),
    command(&["process"], "N", "look at process N",
        |it, process| it.select(optional_number(process)?.unwrap_or(it.process), 0)),
    command(&["help", "h", "?"], "[COMMAND]", "show this list",
        |_, name| help(name)),
    command(&["quit", "q", "exit"], "", "leave",
        |_, _| Err(Break::Quit)),
];

impl Console<'_> {
    pub(super) fn obey(&mut self, line: &str) -> Answer {
        let (name, argument) = first_word(line);
        if name.is_empty() || name.starts_with('#') {
            return Ok(String::new());
        }
        let Command { names, argument: wanted, action, .. } = called(name)?;
        if wanted.is_empty() && !argument.is_empty() {
            return refuse(format!("`{}` takes nothing after it", names[0]));
        }
        action(self, argument)
    }
}

fn first_word(line: &str) -> (&str, &str) {
    let line = line.trim();
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()))
}

fn called(name: &str) -> Result<&'static Command> {
    COMMANDS.iter().find(|command| command.names.contains(&name)).ok_or_else(|| {
        let advice = match nearest(name, COMMANDS.iter().map(|command| command.names[0])) {
            Some(near) => format!("did you mean `{near}`?"),
            None => "`help` lists them".to_owned(),
        };
        Refusal(format!("there is no command `{}`; {advice}", cut(name, 40)))
    })
}

fn back(console: &mut Console, argument: &str) -> Answer {
    match called(argument).map(|command| command.names[0]) {
        Ok("step") => console.backward(Move::Step),
        Ok("stepi") => console.backward(Move::Instruction),
        Ok("continue") => console.backward(Move::Continue),
        _ => match count(argument) {
            Ok(moves) => console.undo(moves),
            Err(_) => refuse("`back` takes a number of moves, or `step`, `stepi` or `continue`"),
        },
    }
}

fn help(name: &str) -> Answer {
    let commands = if name.is_empty() { COMMANDS } else { std::slice::from_ref(called(name)?) };
    let lines = commands.iter().map(|Command { names, argument, meaning, .. }| {
        let short = names.get(1).unwrap_or(&"");
        format!("{:<20} {short:<5} {meaning}\n", format!("{} {argument}", names[0]))
    });
    Ok(lines.collect())
}

fn optional_number<T: std::str::FromStr>(word: &str) -> Result<Option<T>> {
    let number = (!word.is_empty()).then(|| word.parse());
    let unfit = |_| Refusal(format!("expected a number, found `{}`", cut(word, 40)));
    number.transpose().map_err(unfit)
}

fn count(word: &str) -> Result<usize> {
    match optional_number(word)? {
        Some(0) => Err(Refusal::new("the count must be at least 1")),
        count => Ok(count.unwrap_or(1)),
    }
}
