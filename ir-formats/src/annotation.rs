//! The one record for whatever else a stream must carry, such as a fix or a pragma.
//!
//! It travels as the table records do, as far as pass 7. A pass that does not know its topic
//! copies it, and the program means the same without it.

use crate::Span;
use crate::declare::{Argument, Kind, Nesting, Operator, Operators};
use crate::stream::codec::{Decoder, Encoder};

group! {
    #[non_exhaustive]
    pub struct Annotation {
        /// What it is about, which decides what the rest means.
        pub topic: String,
        pub text: String,
        pub parts: Vec<Part>,
    }
}

group! {
    /// A text that belongs to a piece of the source.
    #[non_exhaustive]
    pub struct Part {
        pub span: Span,
        pub text: String,
    }
}

impl Annotation {
    /// The topic of a pragma. The text is the pragma as the source has it.
    pub const PRAGMA: &str = "pragma";

    /// The topic by which pass 2 says that it is not sure of what it wrote for the record's span.
    /// A part has the span of the error whose repair that rests on.
    pub const DOUBT: &str = "doubt";

    /// The topic by which pass 2 says that its next error tells what the record's whole span is.
    pub const SUPERSEDE: &str = "supersede";

    pub(crate) const NUMBER: u8 = 252;

    pub fn new(topic: impl Into<String>, text: impl Into<String>) -> Self {
        Annotation { topic: topic.into(), text: text.into(), parts: Vec::new() }
    }

    pub fn part(mut self, span: Span, text: impl Into<String>) -> Self {
        self.parts.push(Part { span, text: text.into() });
        self
    }
}

impl Operators for Annotation {
    const OWN: &'static [Operator] = &[Operator {
        number: Annotation::NUMBER,
        variant: "Annotation",
        arguments: match <Annotation as Argument>::KIND {
            Kind::Group(slots) => slots,
            _ => unreachable!(),
        },
        nesting: Nesting::Plain,
        meaning: "Something more about the program, which a pass may copy without understanding it.",
    }];

    const GROUPS: &'static [&'static [Operator]] = &[];

    fn encode(&self, to: &mut Encoder) {
        to.byte(Annotation::NUMBER);
        Argument::encode(self, to);
    }

    fn decode(number: u8, from: &mut Decoder) -> Option<Self> {
        (number == Annotation::NUMBER).then(|| Argument::decode(from))
    }
}
