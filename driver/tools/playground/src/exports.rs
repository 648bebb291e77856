//! The functions that JavaScript calls. Requests and answers pass through one buffer.

// Giving a function its name in the module counts as unsafe. Nothing here reads through a pointer.
#![allow(unsafe_code)]

use std::cell::RefCell;

use crate::Playground;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static PLAYGROUND: RefCell<Playground> = RefCell::default();
}

/// Makes room for a request of so many bytes.
#[unsafe(no_mangle)]
extern "C" fn reserve(length: usize) {
    BUFFER.set(vec![0; length]);
}

/// Where the buffer is.
#[unsafe(no_mangle)]
extern "C" fn buffer() -> *mut u8 {
    BUFFER.with_borrow_mut(Vec::as_mut_ptr)
}

/// Puts the answer in place of the request, and gives its length.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    BUFFER.set(PLAYGROUND.with_borrow_mut(|playground| playground.answer(&BUFFER.take())));
    BUFFER.with_borrow(Vec::len)
}

#[unsafe(no_mangle)]
extern "C" fn advance() -> bool {
    PLAYGROUND.with_borrow_mut(Playground::advance)
}
