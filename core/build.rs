//! Sets `cfg(jit)` if the feature is on, and the target is one that the native tier is tested on.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(jit)");
    let target_has = |name: &str, value: &str| env::var(name).is_ok_and(|found| found == value);
    if env::var_os("CARGO_FEATURE_JIT").is_some()
        && target_has("CARGO_CFG_TARGET_ARCH", "x86_64")
        && target_has("CARGO_CFG_TARGET_OS", "linux")
        && target_has("CARGO_CFG_TARGET_POINTER_WIDTH", "64")
    {
        println!("cargo::rustc-cfg=jit");
    }
}
