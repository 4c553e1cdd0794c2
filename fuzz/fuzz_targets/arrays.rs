#![no_main]

use pcm_rtl_fuzz as _;

libfuzzer_sys::fuzz_target!(|data: &[u8]| pcm_rtl::fuzzing::arrays(data));
