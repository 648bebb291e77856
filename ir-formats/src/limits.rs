//! The limits of the compiler.

/// The longest source text, in bytes.
pub const SOURCE_BYTES: usize = 256 << 20;

/// How deep phrases may nest.
pub const NESTING: usize = 10_000;

/// How many errors a listing shows.
pub const LISTED_ERRORS: usize = 100;

/// How many warnings a listing shows.
pub const LISTED_WARNINGS: usize = 20;

/// Runs `work` on a stack with room for recursion to the depth of [`NESTING`].
///
/// WebAssembly has no threads, so there `work` runs on the caller's stack, whose size is chosen
/// when the module is linked.
pub fn with_deep_stack<T: Send>(
    work: impl FnOnce() -> crate::Result<T> + Send,
) -> crate::Result<T> {
    const BYTES_A_LEVEL: usize = 16 << 10;
    if cfg!(target_family = "wasm") {
        return work();
    }
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(NESTING * BYTES_A_LEVEL);
        let outcome = thread.spawn_scoped(scope, work)?.join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
