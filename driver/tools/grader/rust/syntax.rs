//! Pass 2: from tokens to postfix, by recursive descent. Reads .ir1 and writes .ir2.

mod septet;

use septet::{Output, Record, TABLES};

struct Parser {
    /// Those to come, the next one last.
    tokens: Vec<Record>,
    output: Output,
}

fn main() {
    let (records, mut output) = septet::read();
    let (tables, mut tokens): (Vec<_>, Vec<_>) =
        records.into_iter().partition(|record| TABLES.contains(&record.op.as_str()));
    tables.iter().for_each(|record| output.copy(record));
    tokens.reverse();
    let mut parser = Parser { tokens, output };
    parser.program();
    parser.output.write("ir2");
}

impl Parser {
    /// Program ::= Command (";" Command)*
    fn program(&mut self) {
        self.command();
        while self.kind() != "end-of-text" {
            self.expect("semicolon");
            self.command();
        }
    }

    /// Command ::= identifier "(" Expression ")" | ...
    fn command(&mut self) {
        let routine = self.expect("identifier").number(0);
        self.output.emit(format!("use {routine}"));
        self.expect("left-parenthesis");
        self.output.emit("call-procedure");
        self.expression();
        self.output.emit("argument value");
        self.expect("right-parenthesis");
        self.output.emit("end-call");
    }

    /// Expression ::= integer | ...
    fn expression(&mut self) {
        let value = self.expect("integer").number(0);
        self.output.emit(format!("integer {value}"));
    }

    /// Of the next token: the word of a symbol, or else its operator.
    fn kind(&self) -> &str {
        match self.tokens.last() {
            Some(token) if token.op == "symbol" => &token.args[0],
            Some(token) => &token.op,
            None => "end-of-text",
        }
    }

    fn expect(&mut self, kind: &str) -> Record {
        let is_right = self.kind() == kind;
        let token = self.tokens.pop();
        self.output.span = token.as_ref().map_or(self.output.span, |token| token.span);
        match token {
            Some(token) if is_right => token,
            _ => self.output.error("ir2", "unexpected-token", &format!("expected `{kind}`")),
        }
    }
}
