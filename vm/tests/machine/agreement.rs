//! Properties of both engines on random code. With debug assertions, as in `cargo test`, the fast
//! engine checks each of its unchecked accesses.

use ir_formats::formats::code::{Instruction, Op, Register};
use ir_formats::stream::Writer;
use ir_formats::{Failure, Machine, Primitive, Span};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use septet_vm::{Engine, Options, Program};

use crate::generator::generate;
use crate::support::*;

const INPUT: &[u8] = "12 -7\r\nsome text, λ, and then more of it\n\n3 4 5 6 7 8 9\n".as_bytes();

fn config() -> ProptestConfig {
    ProptestConfig { rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() }
}

fn limits() -> impl Strategy<Value = Options> {
    (prop_oneof![1 => 0..200u64, 5 => Just(2000)], 0..600u64, any::<u64>()).prop_map(
        |(memory, steps, seed)| {
            let mut options = options();
            (options.memory, options.max_steps, options.seed) = (Some(memory), Some(steps), seed);
            options
        },
    )
}

fn any_instruction() -> impl Strategy<Value = Instruction> {
    let number = || prop_oneof![8 => -4..24, 2 => -3000..3000, 1 => select(&[i32::MIN, i32::MAX, 1 << 30][..])];
    let register = || prop_oneof![3 => select(&[0, 4, 8, 9][..]), 1 => 0..20u32].prop_map(Register);
    let count = prop_oneof![9 => 0..4, 1 => number()];
    (0..20, count, number(), register(), register(), select(Primitive::ALL)).prop_map(
        |(op, signed, d, r, link, primitive)| {
            let (n, words) = (signed as u32, d as u32);
            match op {
                0 => Instruction::Load { n, d, r },
                1 => Instruction::Loada { d, r },
                2 => Instruction::Loadi { n },
                3 => Instruction::Store { n, d, r },
                4 => Instruction::Storei { n },
                5 => Instruction::Call { n: link, d, r },
                6 => Instruction::Calli { takes: words, gives: n },
                7 => Instruction::Return { n, d: words },
                8 => Instruction::Push { d: words },
                9 => Instruction::Pop { n, d: words },
                10 => Instruction::Jump { d, r },
                11 => Instruction::Jumpi,
                12 => Instruction::Jumpif { n: signed, d, r },
                13..=16 => Instruction::Loadl { d },
                _ => Instruction::Primitive { primitive },
            }
        },
    )
}

/// Damaged code may read what is above ST, where the engines leave different words.
fn ends_in_order(program: &Program, options: &Options) {
    for engine in [Engine::Plain, Engine::Fast] {
        let (seen, _) = run_on(engine, program, options, INPUT);
        assert!(seen.steps <= options.max_steps.unwrap() + 1);
        if let Some(fault) = seen.fault {
            assert!(
                !fault.message.is_empty() && fault.address as usize <= program.instructions.len()
            );
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_engines_agree_on_well_formed_code(
        seed: u64,
        options in limits(),
        machine in prop_oneof![3 => Just(Machine::Standard), 1 => Just(Machine::Classic)],
    ) {
        let mut program = program(generate(seed));
        program.header.machine = machine;
        let (plain, _) = run_on(Engine::Plain, &program, &options, INPUT);
        let (fast, engine) = run_on(Engine::Fast, &program, &options, INPUT);
        prop_assert_eq!(&plain, &fast);
        if options.memory == Some(2000) {
            prop_assert_eq!(engine, Engine::Fast);
            prop_assert_ne!(plain.fault.map(|fault| fault.failure), Some(Failure::BadCode));
        }
    }

    #[test]
    fn the_engines_agree_on_arithmetic(
        operands in prop::array::uniform2(prop_oneof![
            any::<i32>(), -9..9, select(&[i32::MIN, -i32::MAX, i32::MAX, 1 << 30, 32767][..]),
        ]),
        machine in select(&[Machine::Standard, Machine::Classic][..]),
    ) {
        let [i, j] = operands;
        for &primitive in Primitive::ALL {
            if ir_formats::arithmetic::binary(primitive, i, j, 1).is_some() {
                // The label hides the operands from the translator.
                for text in [format!("{i}; {j}"), format!("{i}; {j}; jump a; a: skip")] {
                    let mut program = assemble(&format!("{text}; {primitive}; putint"));
                    program.header.machine = machine;
                    run_with(&program, &options(), b"");
                }
            }
        }
    }

    #[test]
    fn arbitrary_code_ends_in_order(
        code in prop::collection::vec(any_instruction(), 0..24),
        options in limits(),
    ) {
        ends_in_order(&program([vec![Instruction::Push { d: 8 }], code, vec![Instruction::Halt]].concat()), &options);
    }

    #[test]
    fn damaged_code_ends_in_order(
        seed: u64,
        replacements in prop::collection::vec((any::<Index>(), any_instruction()), 0..2),
        nudges in prop::collection::vec((any::<Index>(), prop_oneof![-9..9, any::<i32>()]), 0..12),
        options in limits(),
    ) {
        let mut code = generate(seed);
        for (at, instruction) in replacements {
            *at.get_mut(&mut code) = instruction;
        }
        // These leave the heights as they are, so that the fast engine still takes the code.
        for (at, nudge) in nudges {
            use Instruction::*;
            if let Loadl { d } | Loada { d, .. } | Load { d, .. } | Store { d, .. } = at.get_mut(&mut code) {
                *d = d.wrapping_add(nudge);
            }
        }
        ends_in_order(&program(code), &options);
    }

    #[test]
    fn a_damaged_file_is_refused_or_ends_in_order(
        seed: u64,
        damage in prop::collection::vec((any::<Index>(), any::<u8>()), 0..3),
        options in limits(),
    ) {
        let (original, mut bytes) = (program(generate(seed)), Vec::new());
        let mut writer = Writer::<Op>::create(&mut bytes, &original.header).unwrap();
        original.instructions.iter().for_each(|&it| writer.emit(it, Span::default()));
        writer.finish().unwrap();
        damage.iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = *byte);
        match Program::read(&mut &bytes[..]) {
            Ok(read) if damage.is_empty() => prop_assert_eq!(read.instructions, original.instructions),
            Ok(read) => ends_in_order(&read, &options),
            Err(error) => prop_assert!(!damage.is_empty(), "{error}"),
        }
    }
}
