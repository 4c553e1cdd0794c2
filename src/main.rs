//! The `pcm-rtl` command.

fn main() -> std::process::ExitCode {
    pcm_rtl::cli_main()
}
