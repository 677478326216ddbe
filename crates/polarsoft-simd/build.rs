//! Sets the flags that decide how the vectorised kernels are compiled.
//!
//! Under `cfg(unoptimized)` vector operations are not forced inline. Without the optimiser every inlined value
//! keeps a stack slot of its own, and a decoder would need megabytes of stack.
//!
//! Two things leave kernels out of the build, under `cfg(without_avx2)` and its like:
//!
//! - Cargo features that name instruction sets. Each set that is not named is `cfg(disabled = "avx2")` too, and is
//!   treated as one that the processor lacks.
//! - `POLARSOFT_KERNELS`, while working on a kernel: `avx2` or `avx512,fixed` compiles only those copies of the list
//!   decoder, and `none` no copy. What it leaves out runs on the scalar decoder.

use std::env;

const INSTRUCTION_SETS: [&str; 4] = ["avx512", "avx2", "neon", "portable"];

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=POLARSOFT_KERNELS");
    println!("cargo::rustc-check-cfg=cfg(unoptimized)");
    if env::var("OPT_LEVEL").is_ok_and(|level| level == "0") {
        println!("cargo::rustc-cfg=unoptimized");
    }

    let features = env::var("CARGO_CFG_FEATURE").unwrap_or_default();
    let chosen = env::var("POLARSOFT_KERNELS").unwrap_or_default();
    for kernel in INSTRUCTION_SETS.into_iter().chain(["fixed"]) {
        println!("cargo::rustc-check-cfg=cfg(without_{kernel})");
        println!("cargo::rustc-check-cfg=cfg(disabled, values({kernel:?}))");
        let is_disabled = INSTRUCTION_SETS.contains(&kernel) && leaves_out(&features, kernel);
        if is_disabled {
            println!("cargo::rustc-cfg=disabled={kernel:?}");
        }
        if is_disabled || leaves_out(&chosen, kernel) {
            println!("cargo::rustc-cfg=without_{kernel}");
        }
    }
}

/// A list that names nothing stands for everything.
fn leaves_out(names: &str, kernel: &str) -> bool {
    !names.is_empty() && !names.split(',').any(|name| name == kernel)
}
