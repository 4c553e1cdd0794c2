//! Tests on outside data in `$PCM_REFERENCE_DIR`, for `make test-reference`. They are marked ignored.

mod commands;
mod error_rates;
mod files;
mod nr;
mod vectors;
