//! The paper's results, measured again.
