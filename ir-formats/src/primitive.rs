//! The primitive routines of the machine, and the ways in which a run can fail.
//!
//! Arguments are listed in the order in which they are pushed. A real is two words, the low half
//! first. A set is four words; bit `m % 32` of word `m / 32` stands for the member `m`.

/// Declares primitives, each as `Variant = number (words taken -> words given)`.
macro_rules! primitives {
    ($($(#[doc = $meaning:literal])+ $Variant:ident = $number:literal ($takes:literal -> $gives:literal),)+) => {
        words! {
            /// A primitive's number is its displacement from PB. The first 28 are the book's.
            pub enum Primitive {
                $($(#[doc = $meaning])+ $Variant = $number,)+
            }
        }

        impl Primitive {
            /// The words that it pops, apart from those that [`Primitive::counted`] tells of.
            #[inline]
            pub const fn takes(self) -> u32 {
                match self {
                    $(Self::$Variant => $takes,)+
                }
            }

            /// The words that it pushes.
            #[inline]
            pub const fn gives(self) -> u32 {
                match self {
                    $(Self::$Variant => $gives,)+
                }
            }
        }
    };
}

primitives! {
    /// `w`: gives w.
    Id = 1 (1 -> 1),
    /// `t`: logical negation.
    Not = 2 (1 -> 1),
    /// `t1 t2`: conjunction.
    And = 3 (2 -> 1),
    /// `t1 t2`: disjunction.
    Or = 4 (2 -> 1),
    /// `i`: i + 1. Like the next five, it fails with `overflow` outside -maxint to maxint.
    Succ = 5 (1 -> 1),
    /// `i`: i - 1.
    Pred = 6 (1 -> 1),
    /// `i`: -i.
    Neg = 7 (1 -> 1),
    /// `i j`: i + j.
    Add = 8 (2 -> 1),
    /// `i j`: i - j.
    Sub = 9 (2 -> 1),
    /// `i j`: i * j.
    Mult = 10 (2 -> 1),
    /// `i j`: i / j, rounded toward zero.
    Div = 11 (2 -> 1),
    /// `i j`: the remainder, with the sign of i. Fails with `zero-divide` unless j is positive.
    Mod = 12 (2 -> 1),
    /// `i j`: whether i < j.
    Lt = 13 (2 -> 1),
    /// `i j`: whether i <= j.
    Le = 14 (2 -> 1),
    /// `i j`: whether i >= j.
    Ge = 15 (2 -> 1),
    /// `i j`: whether i > j.
    Gt = 16 (2 -> 1),
    /// `v1 v2 n`: whether two values of n words each are equal.
    Eq = 17 (1 -> 1),
    /// `v1 v2 n`: whether they differ.
    Ne = 18 (1 -> 1),
    /// Whether the input is at the end of a line.
    Eol = 19 (0 -> 1),
    /// Whether the input is at its end.
    Eof = 20 (0 -> 1),
    /// `a`: reads a character into address a.
    Get = 21 (1 -> 0),
    /// `c`: writes a character.
    Put = 22 (1 -> 0),
    /// Reads past the next end of line.
    Geteol = 23 (0 -> 0),
    /// Writes an end of line.
    Puteol = 24 (0 -> 0),
    /// `a`: skips blanks and line ends, and reads a signed integer into address a.
    Getint = 25 (1 -> 0),
    /// `i`: writes an integer.
    Putint = 26 (1 -> 0),
    /// `n`: the address of n new words on the heap, all zero.
    New = 27 (1 -> 1),
    /// `n a`: frees the n words at address a.
    Dispose = 28 (2 -> 0),

    /// `i`: gives i. Fails with `range` unless it is the code of a character.
    Chr = 29 (1 -> 1),
    /// `i n`: gives i. Fails with `index` unless 0 <= i < n.
    CheckIndex = 30 (2 -> 1),
    /// `i low high`: gives i - low. Fails with `index` unless low <= i <= high.
    CheckBounds = 31 (3 -> 1),
    /// `i low high`: gives i. Fails with `range` unless low <= i <= high.
    CheckRange = 32 (3 -> 1),
    /// `a`: gives a. Fails with `null` if it is 0.
    CheckNull = 33 (1 -> 1),
    /// Fails with `no-return`.
    NoReturn = 34 (0 -> 0),
    /// Does nothing.
    Skip = 35 (0 -> 0),

    /// `i j`: i + j, wrapping round at 32 bits.
    AddWrap = 36 (2 -> 1),
    /// `i j`: i - j, wrapping round.
    SubWrap = 37 (2 -> 1),
    /// `i j`: i * j, wrapping round.
    MultWrap = 38 (2 -> 1),
    /// `i`: -i, wrapping round.
    NegWrap = 39 (1 -> 1),
    /// `i j`: i / j, rounded toward zero, wrapping round.
    DivWrap = 40 (2 -> 1),
    /// `i j`: i / j, rounded down. Fails with `overflow` outside 32 bits.
    DivFloor = 41 (2 -> 1),
    /// `i n`: i to the power n, wrapping round; 1 if n <= 0.
    Power = 42 (2 -> 1),

    /// `i j`: i + j. Like the next five, it fails with `overflow` only outside the full 32 bits.
    AddFull = 43 (2 -> 1),
    /// `i j`: i - j.
    SubFull = 44 (2 -> 1),
    /// `i j`: i * j.
    MultFull = 45 (2 -> 1),
    /// `i`: -i.
    NegFull = 46 (1 -> 1),
    /// `i j`: i / j, rounded toward zero.
    DivFull = 47 (2 -> 1),
    /// `i`: the magnitude of i.
    Abs = 48 (1 -> 1),
    /// `i j`: the remainder, with the sign of i, for any j but 0.
    Rem = 49 (2 -> 1),
    /// `i j`: the greater.
    Max = 50 (2 -> 1),
    /// `i j`: the less.
    Min = 51 (2 -> 1),

    /// `x y`: x + y. Like the next three, it fails with `overflow` if the result is infinite.
    AddReal = 52 (4 -> 2),
    /// `x y`: x - y.
    SubReal = 53 (4 -> 2),
    /// `x y`: x * y.
    MultReal = 54 (4 -> 2),
    /// `x y`: x / y. Fails with `zero-divide` if y is zero.
    DivReal = 55 (4 -> 2),
    /// `x`: -x.
    NegReal = 56 (2 -> 2),
    /// `x`: the magnitude of x.
    AbsReal = 57 (2 -> 2),
    /// `x y`: whether x < y.
    LtReal = 58 (4 -> 1),
    /// `x y`: whether x <= y.
    LeReal = 59 (4 -> 1),
    /// `x y`: whether x >= y.
    GeReal = 60 (4 -> 1),
    /// `x y`: whether x > y.
    GtReal = 61 (4 -> 1),
    /// `x y`: whether x = y.
    EqReal = 62 (4 -> 1),
    /// `x y`: whether they differ.
    NeReal = 63 (4 -> 1),
    /// `i`: i as a real.
    Float = 64 (1 -> 2),
    /// `x`: x rounded toward zero. Fails with `overflow` outside 32 bits.
    Trunc = 65 (2 -> 1),

    /// `s m`: s with the member m. Fails with `range` unless 0 <= m <= 127.
    Include = 66 (5 -> 4),
    /// `m s`: whether m is in s. Fails with `range` unless 0 <= m <= 127.
    In = 67 (5 -> 1),
    /// `s t`: the members of either.
    Union = 68 (8 -> 4),
    /// `s t`: the members of both.
    Intersection = 69 (8 -> 4),
    /// `s t`: the members of s that are not in t.
    Difference = 70 (8 -> 4),
    /// `s t`: whether t includes s.
    Subset = 71 (8 -> 1),
    /// `s t`: whether s includes t.
    Superset = 72 (8 -> 1),
    /// `v1 v2 n`: -1, 0 or 1, as the n words of v1 sort before, with or after those of v2.
    Order = 73 (1 -> 1),

    /// `n size`: a heap array of n zeroed elements: the address of n, which they follow.
    /// Fails with `memory` unless n is positive.
    NewArray = 74 (2 -> 1),
    /// `n size`: as `new-array`, but n may be 0, and a negative n fails with `range`.
    NewDynamic = 75 (2 -> 1),
    /// `a i size`: the address of element i of the heap array a. Fails with `null` or `index`.
    Element = 76 (3 -> 1),
    /// `a size`: frees the heap array a.
    FreeArray = 77 (2 -> 0),
    /// `a n m`: the address of m scratch words of this process, which start with the n words at a.
    Scratch = 78 (3 -> 1),

    /// `a`: reads the rest of the line, and stores its leading digits as an integer at address a.
    GetintLine = 79 (1 -> 0),
    /// `i`: writes an integer and an end of line.
    PutintLine = 80 (1 -> 0),
    /// `a`: reads a word, which must be a signed 32-bit integer, into address a.
    GetWordInteger = 81 (1 -> 0),
    /// `a`: reads a word, which must be a signed integer or real, into address a as a real.
    GetWordReal = 82 (1 -> 0),
    /// `a`: reads a word, which must be `true` or `false`, into address a.
    GetWordBoolean = 83 (1 -> 0),
    /// `a`: reads a word into address a: true if it starts with t or y, false with f or n.
    GetWordAnswer = 84 (1 -> 0),
    /// `a`: reads a byte into address a. The first read that meets the end of the input gives 0.
    GetByte = 85 (1 -> 0),
    /// Reads past the next end of line, or to the end of the input.
    SkipLine = 86 (0 -> 0),
    /// `i`: writes a space and an integer.
    PutSpacedInteger = 87 (1 -> 0),
    /// `t`: writes `true` or `false` after a space, padded to seven characters.
    PutPaddedBoolean = 88 (1 -> 0),
    /// `c`: writes one byte.
    PutByte = 89 (1 -> 0),
    /// `s`: writes the string with index s.
    PutString = 90 (1 -> 0),
    /// `a type spelling`: writes a line `name = value` for each simple part of the variable at a.
    PutVariable = 91 (3 -> 0),
    /// Shows the stack on standard error.
    DumpStack = 92 (0 -> 0),

    /// `arguments link code size n`: starts a process with a stack of `size` words, which calls
    /// the closure with the n words of arguments, and ends when that returns.
    Start = 93 (4 -> 0),
    /// `gate`: takes a monitor's gate, or waits for it. The word at `gate` is 1 when it is open.
    Enter = 94 (1 -> 0),
    /// `gate`: hands the gate to the process that has waited longest, or else opens it.
    Leave = 95 (1 -> 0),
    /// `queue gate`: leaves the gate and waits in the queue, a word that holds a process or 0.
    Delay = 96 (2 -> 0),
    /// `queue gate`: hands the gate to the process in the queue, or else leaves it.
    Continue = 97 (2 -> 0),
    /// `queue`: whether no process is in the queue at that address.
    Empty = 98 (1 -> 1),
    /// `w`: gives w - 1, the address that a component's parameter holds. Fails with `range` if w
    /// is 0, for then the component was never initialized.
    CheckComponent = 99 (1 -> 1),
    /// `k`: attribute k of this process.
    Attribute = 100 (1 -> 1),
    /// `i`: sets attribute 1.
    SetHeap = 101 (1 -> 0),
    /// `p r`: sets attribute 3 of process p, if there is one, to r.
    Stop = 102 (2 -> 0),
    /// Stands for a run of a sequential program: sets attribute 2 to 0 and attribute 3 to 9.
    RunProgram = 103 (0 -> 0),
    /// The seconds on the simulated clock.
    Realtime = 104 (0 -> 1),
    /// Sleeps until the clock's next tick.
    Wait = 105 (0 -> 0),
    /// `buffer request device`: one transfer; the request's first words are operation and status.
    Io = 106 (3 -> 0),
}

impl Primitive {
    pub const fn is_in_the_book(self) -> bool {
        self as u8 <= Primitive::Dispose as u8
    }

    /// How many more words it pops for each that its topmost argument counts. In compiled code
    /// that argument is always a literal.
    pub const fn counted(self) -> u32 {
        match self {
            Primitive::Eq | Primitive::Ne | Primitive::Order => 2,
            Primitive::Start => 1,
            _ => 0,
        }
    }
}

words! {
    /// Why a run fails. Its word is the code of the message.
    pub enum Failure {
        /// A result is too large for its type.
        Overflow = 0,
        /// A divisor is zero, or a modulus is not positive.
        ZeroDivide = 1,
        /// A subscript is outside the bounds of its array.
        Index = 2,
        /// A value is outside the range that its use allows.
        Range = 3,
        /// A null reference is followed.
        Null = 4,
        /// The input has ended, or does not hold what is to be read.
        Input = 5,
        /// The stack and the heap have met.
        Memory = 6,
        /// A function has ended without a result.
        NoReturn = 7,
        /// A process is delayed in a queue that holds another.
        Queue = 8,
        /// No process can go on, and the program has not finished.
        Deadlock = 9,
        /// The run has taken more steps than `--max-steps` allows.
        Steps = 10,
        /// The code breaks the rules of the machine.
        BadCode = 11,
    }
}
