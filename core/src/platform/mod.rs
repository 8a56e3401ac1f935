//! The one seam to the clock, entropy, sleep and the time zone.
//!
//! Where there is an operating system, these are the standard library's. On
//! `wasm32-unknown-unknown` the standard library traps instead, so there the host answers.

pub mod pages;

cfg_select! {
    all(target_family = "wasm", target_os = "unknown") => {
        mod hosted;
        pub use hosted::*;
    }
    _ => {
        mod native;
        pub use native::*;
    }
}
