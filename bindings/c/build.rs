//! On macOS, lets a program find the library through its rpath, and not in the folder where it was built.

fn main() {
    if std::env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-install_name,@rpath/libpcm_rtl_c.dylib");
    }
}
