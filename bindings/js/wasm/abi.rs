//! The module's imports and exports, and all of its `unsafe` code but for one pointer in
//! [`functions`](crate::functions).
//!
//! Bytes cross in one way. The module passes an address and a length to an import, which copies
//! from there or to there before it returns. So JavaScript never owns any of the module's memory.
#![allow(unsafe_code)]

use std::io::{self, Write};
use std::sync::LazyLock;
use std::time::Duration;

use polylect::Interrupt;
use polylect::runtime::{Platform, set_platform};

use crate::handles;

mod imports {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// Copies the message that JavaScript has announced. It must fit.
        pub fn receive(address: *mut u8);
        /// Hands over the reply to the current request.
        pub safe fn reply(address: *const u8, length: usize);
        pub safe fn write(stream: u32, address: *const u8, length: usize);
        /// Calls a function with the encoded arguments, and announces its outcome by its length.
        pub safe fn call(function: u32, address: *const u8, length: usize) -> usize;
        /// Lets go of a function or an exception.
        pub safe fn release(reference: u32);
        /// Names an exception as the cause of the error in the coming reply.
        pub safe fn blame(reference: u32);
        pub safe fn panicked(address: *const u8, length: usize);

        pub safe fn unix_time() -> f64;
        pub safe fn monotonic_time() -> f64;
        pub safe fn entropy() -> u64;
        pub safe fn sleep(milliseconds: f64);
        /// Announces the name of the time zone by its length.
        pub safe fn time_zone() -> usize;
        /// Whether `use_stack(bytes)` returns.
        pub safe fn has_stack(bytes: usize) -> bool;
    }
}

/// The message of this length that JavaScript has just announced.
fn receive(length: usize) -> Vec<u8> {
    let mut message = vec![0; length];
    // SAFETY: it copies exactly as many bytes as it has announced.
    unsafe { imports::receive(message.as_mut_ptr()) };
    message
}

#[unsafe(no_mangle)]
extern "C" fn start() {
    set_platform(&JavaScript);
    std::panic::set_hook(Box::new(|panic| {
        let message = panic.to_string();
        imports::panicked(message.as_ptr(), message.len());
    }));
}

#[unsafe(no_mangle)]
extern "C" fn request(length: usize) {
    let reply = crate::reply(&receive(length));
    imports::reply(reply.0.as_ptr(), reply.0.len());
}

#[unsafe(no_mangle)]
extern "C" fn dispose(handle: u32) {
    handles::remove(handle);
}

/// The switch of all VMs. There is one thread, so only an import can trip it, in mid-run.
pub static INTERRUPT: LazyLock<Interrupt> = LazyLock::new(Interrupt::new);

#[unsafe(no_mangle)]
extern "C" fn set_interrupted(is_interrupted: bool) {
    if is_interrupted { INTERRUPT.trip() } else { INTERRUPT.reset() }
}

/// Takes at least so many bytes of the engine's call stack, and none of the shadow stack, which an
/// overflow would leave out of step.
#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn use_stack(bytes: usize) {
    static mut CELLS: [u64; 16] = [0; 16];
    let Some(rest) = bytes.checked_sub(16 * size_of::<u64>()) else { return };
    // Values that are read before a call and written after it have to be kept in the frame.
    macro_rules! recurse_holding {
        ($($name:ident $index:literal)*) => {
            // SAFETY: there is one thread, and no reference to the cells.
            unsafe {
                $(let $name = (&raw const CELLS[$index]).read_volatile();)*
                use_stack(rest);
                $((&raw mut CELLS[$index]).write_volatile($name);)*
            }
        };
    }
    recurse_holding!(a 0 b 1 c 2 d 3 e 4 f 5 g 6 h 7 i 8 j 9 k 10 l 11 m 12 n 13 o 14 p 15);
}

/// A function or an exception that JavaScript keeps for as long as this lives.
#[derive(Debug)]
pub struct Reference(pub u32);

impl Reference {
    /// Calls the function. Its arguments and its outcome are encoded.
    pub fn call(&self, arguments: &[u8]) -> Vec<u8> {
        receive(imports::call(self.0, arguments.as_ptr(), arguments.len()))
    }

    /// Makes the exception the cause of the error that is being replied.
    pub fn blame(&self) {
        imports::blame(self.0);
    }
}

impl Drop for Reference {
    fn drop(&mut self) {
        imports::release(self.0);
    }
}

/// Leads to whoever has made the current request.
#[derive(Clone, Copy)]
pub enum Stream {
    Output = 1,
    Errors = 2,
    /// Each write is one encoded diagnostic.
    Warnings = 3,
}

impl Stream {
    pub fn send(self, bytes: &[u8]) {
        imports::write(self as u32, bytes.as_ptr(), bytes.len());
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.send(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub struct JavaScript;

impl Platform for JavaScript {
    fn unix_time(&self) -> Duration {
        Duration::from_millis(imports::unix_time() as u64)
    }

    fn monotonic_time(&self) -> Duration {
        Duration::from_nanos((imports::monotonic_time() * 1e6) as u64)
    }

    fn entropy(&self) -> u64 {
        imports::entropy()
    }

    fn sleep(&self, time: Duration) {
        imports::sleep(time.as_secs_f64() * 1000.0);
    }

    fn time_zone(&self) -> Option<String> {
        String::from_utf8(receive(imports::time_zone())).ok()
    }

    fn has_stack(&self, bytes: usize) -> Option<bool> {
        Some(imports::has_stack(bytes))
    }
}
