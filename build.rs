//! Links the commands so that they start sooner, where the system allows it.

use std::env;
use std::path::Path;
use std::process::Command;

/// The first glibc that reads `DT_RELR`.
const FIRST_GLIBC: (u32, u32) = (2, 36);

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = env::var("TARGET").unwrap_or_default();
    // Only this machine can be asked what it has.
    let is_native = env::var("HOST").is_ok_and(|host| host == target);
    if env::var_os("CARGO_FEATURE_CLI").is_none()
        || !is_native
        || target != "x86_64-unknown-linux-gnu"
    {
        return;
    }
    // A command has some 25,000 pointers to relocate, whose unpacked table is slow to read.
    if glibc_version().is_some_and(|version| version >= FIRST_GLIBC) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
    // With the unwinder built in, there is one shared library less to load.
    if let Some(unwinder) = static_unwinder() {
        println!("cargo::rustc-link-arg-bins=-Wl,--whole-archive,{unwinder},--no-whole-archive");
    }
}

fn answer(program: &str, question: &str) -> Option<String> {
    let output = Command::new(program).arg(question).output().ok()?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}

fn glibc_version() -> Option<(u32, u32)> {
    let text = answer("getconf", "GNU_LIBC_VERSION")?;
    let mut numbers = text.strip_prefix("glibc ")?.split('.').map(str::parse);
    Some((numbers.next()?.ok()?, numbers.next()?.ok()?))
}

/// The path of GCC's static unwinder, unless a static build has it already.
fn static_unwinder() -> Option<String> {
    let features = env::var("CARGO_CFG_TARGET_FEATURE").unwrap_or_default();
    let path = answer("cc", "-print-file-name=libgcc_eh.a")?;
    (Path::new(&path).is_absolute() && !features.contains("crt-static")).then_some(path)
}
