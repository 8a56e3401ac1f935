//! `bench-luau FILE` runs a Lua file in Luau with native code, and `bench-luau -v` gives the version.

use std::ffi::c_int;
use std::{env, fs};

use mlua::chunk::Compiler;
use mlua::{Function, Lua, ffi};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn main() -> Result<()> {
    let argument = env::args().nth(1).ok_or("usage: bench-luau FILE | -v")?;
    let lua = Lua::new();
    // Luau takes its fast paths for globals and builtins only where they cannot be replaced.
    lua.sandbox(true)?;
    lua.set_compiler(Compiler::new().set_optimization_level(2).set_type_info_level(1));
    if !runs_native_code(&lua)? {
        return Err("Luau generates no native code on this machine".into());
    }
    if argument == "-v" {
        let version: String = lua.globals().get("_VERSION")?;
        println!("{version} through mlua, with native code, optimisation level 2");
        return Ok(());
    }
    let source = fs::read(&argument).map_err(|error| format!("{argument}: {error}"))?;
    Ok(lua.load(source).set_name(argument).exec()?)
}

/// Where it cannot compile, Luau interprets without a word, and the figures would mislead.
fn runs_native_code(lua: &Lua) -> Result<bool> {
    unsafe extern "C-unwind" fn is_caller_native(state: *mut ffi::lua_State) -> c_int {
        // SAFETY: Luau passes a live state, with room on its stack for a result.
        unsafe { ffi::lua_pushboolean(state, ffi::lua_incustomexecution(state, 1)) };
        1
    }
    // SAFETY: the function pushes the one result that it reports.
    let probe = unsafe { lua.create_c_function(is_caller_native)? };
    // Luau leaves the top level of a chunk to the interpreter, so the question comes from a function.
    let ask: Function = lua.load("return function(probe) return probe() end").eval()?;
    Ok(ask.call(probe)?)
}
