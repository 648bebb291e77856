//! The functions that native code calls for work on long blocks, and for powers.
//!
//! # Safety
//!
//! Each address is that of n words in the store, by the invariant in `runtime.rs`.

#![allow(unsafe_code)]

use std::slice;

/// The blocks may overlap.
pub unsafe extern "C" fn copy(to: *mut i32, from: *const i32, n: usize) {
    // SAFETY: as above.
    unsafe { from.copy_to(to, n) }
}

pub unsafe extern "C" fn clear(first: *mut i32, n: usize) {
    // SAFETY: as above.
    unsafe { first.write_bytes(0, n) }
}

pub unsafe extern "C" fn equal(left: *const i32, right: *const i32, n: usize) -> i64 {
    // SAFETY: as above.
    unsafe { slice::from_raw_parts(left, n) == slice::from_raw_parts(right, n) }.into()
}

pub unsafe extern "C" fn order(left: *const i32, right: *const i32, n: usize) -> i64 {
    // SAFETY: as above.
    unsafe { slice::from_raw_parts(left, n).cmp(slice::from_raw_parts(right, n)) as i64 }
}

pub extern "C" fn power(i: i64, n: i64) -> i64 {
    (i as i32).wrapping_pow(n.max(0) as u32).into()
}
