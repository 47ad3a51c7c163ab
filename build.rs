//! Compiles the interpreter that expands macros, so that no run of a program has to.

use std::path::PathBuf;
use std::{env, fs};

use lisp704_compiler::{Dialect, expander_image};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Cargo also runs this again whenever the compiler has changed.
    println!("cargo::rerun-if-changed=build.rs");
    let image = expander_image(Dialect::Roots).to_bytes();
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("expander.image"), image)?)
}
