//! The five layouts, written here from their description and not by the code that is tested.

use septet_vm::object::{self, Error, Layout, Layout::*};

use crate::output;

pub const LAYOUTS: [Layout; 5] = [Wide, Wide0, Wide0Gapless, Packed, Five];

const PB: i32 = 2;
const HALT: [i32; 4] = [15, 0, 0, 0];

/// Writes `-7` through a closure of `putint`.
const BODY: [[i32; 4]; 7] = [
    [10, 0, 0, 1],
    [3, 0, 0, 7],
    [6, PB, 4, 7],
    [1, 4, 0, 0],
    [1, PB, 0, 26],
    [7, 0, 0, 0],
    [11, 0, 0, 1],
];

/// The fields are op, r, n and d, with the book's numbers.
pub fn encode(layout: Layout, instructions: &[[i32; 4]]) -> Vec<u8> {
    let encoded = instructions.iter().flat_map(|&[mut op, r, mut n, mut d]| {
        if r == PB && !matches!(layout, Wide | Packed) {
            (n, d) = (0, d - 1);
        }
        op -= i32::from(op > 9 && matches!(layout, Wide0Gapless | Five));
        match layout {
            Packed => vec![(op << 4 | r) as u8, n as u8, (d >> 8) as u8, d as u8],
            Five => vec![op as u8, r as u8, n as u8, d as u8, (d >> 8) as u8],
            _ => [op, r, n, d].map(i32::to_be_bytes).concat(),
        }
    });
    encoded.collect()
}

pub fn sample(layout: Layout) -> Vec<u8> {
    encode(layout, &[&BODY[..], &[HALT]].concat())
}

#[test]
fn each_layout_is_known_by_its_content_and_gives_the_same_code() {
    for layout in LAYOUTS {
        let bytes = sample(layout);
        assert!(object::is_binary(&bytes));
        assert_eq!(Layout::of(&bytes), layout);
        let program = object::read(&bytes, "obj.tam").unwrap();
        assert_eq!(output(&program, ""), "-7");
        assert_eq!(object::write(&program.instructions).unwrap(), sample(Wide));
    }
}

#[test]
fn every_layout_that_is_read_can_be_written() {
    let program = object::read(&sample(Wide), "obj.tam").unwrap();
    for layout in LAYOUTS {
        assert_eq!(object::write_as(layout, &program.instructions).unwrap(), sample(layout));
    }
    let large = object::read(&encode(Wide, &[[3, 0, 0, 70_000], HALT]), "obj.tam").unwrap();
    let error = object::write_as(Packed, &large.instructions).unwrap_err();
    assert!(error.to_string().contains("70000 does not fit"), "{error}");
}

#[test]
fn a_file_that_is_unsound_before_its_end_is_not_called_cut_short() {
    let bytes = [b"\0\0ZZ", &sample(Wide)[..]].concat();
    assert_eq!(object::read(&bytes, "obj.tam").unwrap_err(), Error::UnknownLayout);
}

#[test]
fn a_stray_zero_does_not_make_text_binary() {
    assert!(!object::is_binary(b"HALT ; \0\n"));
}

#[test]
fn code_need_not_end_in_halt() {
    for layout in LAYOUTS {
        let bytes = encode(layout, &[&BODY[..], &[[12, 0, 0, 9], HALT, [12, 0, 0, 8]]].concat());
        assert_eq!(Layout::of(&bytes), layout);
        assert_eq!(output(&object::read(&bytes, "obj.tam").unwrap(), ""), "-7");
    }
}

#[test]
fn halt_alone_is_a_program() {
    for bytes in LAYOUTS.map(|layout| encode(layout, &[HALT])) {
        assert!(object::is_binary(&bytes));
        assert_eq!(output(&object::read(&bytes, "obj.tam").unwrap(), ""), "");
    }
}

#[test]
fn a_cut_file_is_refused() {
    assert_eq!(object::read(&[], "obj.tam").unwrap_err(), Error::Empty);
    for layout in [Wide, Wide0, Packed, Five] {
        let error = object::read(&sample(layout)[..7 * layout.size() + 2], "obj.tam").unwrap_err();
        assert_eq!(error, Error::CutShort { layout, address: 7, bytes: 2 });
    }
}

#[test]
fn what_the_book_does_not_have_is_refused() {
    for (fields, reason) in [
        ([9, 0, 0, 0], "no instruction has the op-code 9"),
        ([16, 0, 0, 0], "no instruction has the op-code 16"),
        ([0, 16, 1, 0], "no register has the number 16"),
        ([6, 0, -1, 0], "no register has the number -1"),
        ([10, 0, 0, -2], "-2 cannot be a number of words"),
        ([6, PB, 4, 29], "it calls 29[PB], which is none of the book's 28 primitives"),
    ] {
        let error = object::read(&encode(Wide, &[BODY[0], fields, HALT]), "obj.tam").unwrap_err();
        assert_eq!(
            error,
            Error::BadInstruction { layout: Wide, address: 1, reason: reason.into() }
        );
    }
}

#[test]
fn text_is_not_binary_however_it_is_saved() {
    for text in ["HALT", "\u{feff}HALT", "\u{feff}; программа\r\n", "; é\r\nLOADL 1\r\nHALT\r\n"]
    {
        assert!(!object::is_binary(text.as_bytes()));
        for bytes_of in [u16::to_le_bytes, u16::to_be_bytes] {
            assert!(!object::is_binary(
                &text.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>()
            ));
        }
    }
}
