//! An allocator that puts the store in the middle of a wide stretch of forbidden addresses.
//!
//! No sanitizer sees into native code. This way, any access that strays from the store is a crash.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ptr::null_mut;

use libc::{MAP_ANON, MAP_FAILED, MAP_NORESERVE, MAP_PRIVATE, PROT_NONE, PROT_READ, PROT_WRITE};

/// A whole number of pages, and a size by which the store can be told from all else.
pub const STORE_WORDS: usize = 7 << 12;

const STORE: Layout = Layout::new::<[i32; STORE_WORDS]>();
const FENCE_BYTES: usize = 1 << 36;
const ALL_BYTES: usize = STORE.size() + 2 * FENCE_BYTES;

struct Fenced;

#[global_allocator]
static ALLOCATOR: Fenced = Fenced;

// SAFETY: a new mapping is zero and aligned, and belongs to nothing else until it is given back.
unsafe impl GlobalAlloc for Fenced {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if layout != STORE {
                return System.alloc(layout);
            }
            let flags = MAP_PRIVATE | MAP_ANON | MAP_NORESERVE;
            let all = libc::mmap(null_mut(), ALL_BYTES, PROT_NONE, flags, -1, 0);
            assert_ne!(all, MAP_FAILED);
            let store = all.byte_add(FENCE_BYTES);
            assert_eq!(libc::mprotect(store, STORE.size(), PROT_READ | PROT_WRITE), 0);
            store.cast()
        }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe { if layout == STORE { self.alloc(layout) } else { System.alloc_zeroed(layout) } }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe {
            if layout == STORE {
                libc::munmap(pointer.sub(FENCE_BYTES).cast(), ALL_BYTES);
            } else {
                System.dealloc(pointer, layout);
            }
        }
    }
}
