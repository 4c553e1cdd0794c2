//! Verilates the two default cores and links them in.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
}
