//! The macro that declares the handlers, so that the order of each one's words is stated once.
//!
//! ```text
//! fn copy<FROM: any, TO: places>(cpu, from: word<FROM>, to: result<TO>) { ... }
//! ```
//!
//! The handler `copy` has two arguments, whose sorts are `word` and `result` (see `arguments`). It is
//! compiled once for any kind of operand together with each kind of place. Beside it are made:
//!
//! - `write::copy(linker, from, to)`, which writes the arguments and picks the copy of the handler
//!   that reads them, or gives `None` if there is no such copy;
//! - `read::copy(cpu)`, which reads them in the same order. The handler starts with that.

macro_rules! handlers {
    ($(
        $(#[$comment:meta])*
        fn $name:ident<$($PARAMETER:ident: $choices:tt),* $(,)?>(
            $cpu:ident $(, $argument:ident: $sort:ident $(<$($KIND:ident),+>)?)* $(,)?
        ) $body:block
    )+) => {
        $(
            $(#[$comment])*
            #[allow(unused_variables)]
            unsafe fn $name<$(const $PARAMETER: u8),*>(
                ip: *const i32,
                frame: *mut i32,
                store: *mut i32,
                last: i32,
                shared: &mut Shared,
            ) -> Leaving {
                let mut $cpu = Cpu::new(ip, frame, store, last, shared);
                // SAFETY: the invariant in `cpu`.
                unsafe {
                    let ($($argument,)*) = or_fail!($cpu, read::$name::<$($PARAMETER),*>(&mut $cpu));
                    $body
                }
            }
        )+

        #[allow(unsafe_op_in_unsafe_fn)]
        mod read {
            use crate::fast::{arguments, cpu::Cpu};
            $(
                #[cfg_attr(threaded, inline(always))]
                pub unsafe fn $name<$(const $PARAMETER: u8),*>(
                    cpu: &mut Cpu,
                ) -> Option<($(arguments::$sort::Read,)*)> {
                    Some(($(arguments::$sort::read::<$($($KIND),+)?>(cpu)?,)*))
                }
            )+
        }

        // Some handlers are only fallen back on, and so are never written.
        #[allow(dead_code, non_snake_case, unused_variables, clippy::too_many_arguments)]
        pub mod write {
            use crate::fast::arguments::{self, form::*};
            use crate::fast::cpu::{Handler, kind::*};
            use crate::fast::declare::pick;
            use crate::fast::link::Linker;
            use crate::fast::parts::code::*;
            $(
                pub fn $name(
                    linker: &mut Linker,
                    $($argument: arguments::$sort::Given,)*
                ) -> Option<Handler> {
                    $(let [$($($KIND),+)?] = arguments::$sort::write(linker, $argument)?;)*
                    pick!($name [] $($PARAMETER $choices)*)
                }
            )+
        }
    };
}

/// Matches each kind in turn against its choices, and gives the copy for those that were chosen.
macro_rules! pick {
    ($name:ident [$($chosen:tt)*]) => { Some(super::$name::<$($chosen),*> as Handler) };
    ($name:ident $chosen:tt $kind:ident places $($rest:tt)*) => {
        pick!($name $chosen $kind [SLOT GLOBAL] $($rest)*)
    };
    ($name:ident $chosen:tt $kind:ident stored $($rest:tt)*) => {
        pick!($name $chosen $kind [CONSTANT SLOT GLOBAL] $($rest)*)
    };
    ($name:ident $chosen:tt $kind:ident words $($rest:tt)*) => {
        pick!($name $chosen $kind [CONSTANT SLOT GLOBAL LAST] $($rest)*)
    };
    ($name:ident $chosen:tt $kind:ident any $($rest:tt)*) => {
        pick!($name $chosen $kind [CONSTANT SLOT GLOBAL LAST ADDRESS] $($rest)*)
    };
    ($name:ident $chosen:tt $kind:ident forms $($rest:tt)*) => {
        pick!($name $chosen $kind [DIRECT UNCHECKED SIMPLE SCALED HEAP] $($rest)*)
    };
    ($name:ident $chosen:tt $kind:ident $choices:tt $($rest:tt)*) => {
        pick!(@match $name $chosen $kind $choices [$($rest)*])
    };
    (@match $name:ident $chosen:tt $kind:ident [$($choice:tt)+] $rest:tt) => {
        match $kind {
            $($choice => pick!(@then $name $chosen $choice $rest),)+
            _ => None,
        }
    };
    (@then $name:ident [$($chosen:tt)*] $choice:tt [$($rest:tt)*]) => {
        pick!($name [$($chosen)* $choice] $($rest)*)
    };
}

/// The value, or else the operation fails.
macro_rules! or_fail {
    ($cpu:ident, $option:expr) => {
        match $option {
            Some(value) => value,
            None => return $cpu.fail(),
        }
    };
}

pub(super) use {handlers, or_fail, pick};
