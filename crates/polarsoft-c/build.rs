//! Gives the shared library the name by which programs look for it when they start.

/// It changes only if a program built against an older header could no longer run.
const ABI_VERSION: u32 = 0;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    // `cargo xtask dist` names the file after SONAME.
    let (option, name) = match (target("VENDOR").as_str(), target("FAMILY").as_str()) {
        ("apple", _) => ("-install_name,@rpath/", format!("libpolarsoft.{ABI_VERSION}.dylib")),
        (_, "unix") => ("-soname,", format!("libpolarsoft.so.{ABI_VERSION}")),
        // The import library names the file as cargo does.
        _ if target("ENV") == "msvc" => return println!("cargo::rustc-env=SONAME=polarsoft_c.dll"),
        _ => return,
    };
    println!("cargo::rustc-cdylib-link-arg=-Wl,{option}{name}");
    println!("cargo::rustc-env=SONAME={name}");
}
