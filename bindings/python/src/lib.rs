//! `pcm_rtl._native`, the compiled part of the Python package. `pcm_rtl/_native.pyi` has its types.
//!
//! The package checks the shapes of arrays and makes the outputs. Here they are flat buffers.

mod buffers;
mod running;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;
    use std::path::PathBuf;

    use pcm_rtl::api::BatchOptions;
    use pcm_rtl::cli_keywords::{self, Call, Model, ModelDecoder, Value};
    use pyo3::prelude::*;

    use crate::buffers::{Input, Output, with_llrs};
    use crate::running::{raised, run};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[derive(FromPyObject)]
    enum Argument {
        Switch(bool),
        Word(OsString),
        List(Vec<OsString>),
    }

    type Keywords = Vec<(String, Argument)>;

    /// Runs `work` on a call with these keywords, which add to `code`.
    fn call<T: Send>(
        py: Python<'_>,
        code: Option<&Code>,
        keywords: Keywords,
        work: impl FnOnce(&Call) -> pcm_rtl::Result<T> + Send,
    ) -> PyResult<T> {
        let value = |argument| match argument {
            Argument::Switch(is_on) => Value::Switch(is_on),
            Argument::Word(word) => Value::Word(word),
            Argument::List(words) => Value::List(words),
        };
        let keywords = keywords.into_iter().map(|(name, argument)| (name, value(argument))).collect();
        run(py, |monitor| work(&Call::new(code.map(|code| &code.0), keywords, monitor)))
    }

    #[pyclass(frozen, module = "pcm_rtl._native")]
    struct Code(Model);

    #[pymethods]
    impl Code {
        #[new]
        fn new(py: Python<'_>, keywords: Keywords) -> PyResult<Self> {
            call(py, None, keywords, Model::new).map(Self)
        }

        #[staticmethod]
        fn from_state(state: &str) -> PyResult<Self> {
            Model::from_state(state).map(Self).map_err(raised)
        }

        fn state(&self) -> PyResult<String> {
            self.0.state().map_err(raised)
        }

        fn document(&self) -> String {
            self.0.document()
        }

        fn save(&self, path: PathBuf) -> PyResult<()> {
            self.0.save(&path).map_err(raised)
        }

        fn encode(
            &self,
            py: Python<'_>,
            keywords: Keywords,
            bits: Input<u8>,
            mut out: Output<u8>,
        ) -> PyResult<()> {
            call(py, None, keywords, |call| self.0.encode(call, bits.values(), out.values()))
        }

        fn channel(
            &self,
            py: Python<'_>,
            keywords: Keywords,
            bits: Input<u8>,
            mut out: Output<f32>,
        ) -> PyResult<()> {
            call(py, None, keywords, |call| self.0.channel(call, bits.values(), out.values()))
        }

        fn quantise(&self, py: Python<'_>, llrs: &Bound<'_, PyAny>, mut out: Output<i8>) -> PyResult<()> {
            with_llrs!(llrs => run(py, |monitor| self.0.quantise(llrs.values(), out.values(), monitor)))
        }
    }

    #[pyclass(frozen, module = "pcm_rtl._native")]
    struct Decoder(ModelDecoder);

    #[pymethods]
    impl Decoder {
        #[new]
        fn new(py: Python<'_>, code: &Code, keywords: Keywords) -> PyResult<Self> {
            call(py, Some(code), keywords, ModelDecoder::new).map(Self)
        }

        fn code(&self) -> Code {
            Code(self.0.model.clone())
        }

        fn decode(
            &self,
            py: Python<'_>,
            first_frame: u64,
            llrs: &Bound<'_, PyAny>,
            mut payloads: Output<u8>,
            mut statuses: Output<u16>,
        ) -> PyResult<()> {
            let mut options: BatchOptions = self.0.options.clone();
            options.first_frame = first_frame;
            with_llrs!(llrs => run(py, |monitor| {
                self.0.decoder.decode(llrs.values(), payloads.values(), statuses.values(), &options, monitor)
            }))
        }
    }

    #[pyfunction]
    fn command(py: Python<'_>, function: &str, code: Option<&Code>, keywords: Keywords) -> PyResult<String> {
        call(py, code, keywords, |call| cli_keywords::run(function, call))
    }

    #[pyfunction]
    fn design(py: Python<'_>, keywords: Keywords) -> PyResult<(String, Code)> {
        call(py, None, keywords, cli_keywords::design).map(|(document, model)| (document, Code(model)))
    }

    #[pyfunction]
    fn keywords(function: &str) -> PyResult<Vec<String>> {
        cli_keywords::names(function).map_err(raised)
    }

    #[pyfunction]
    fn add_tools(commands: Vec<PathBuf>, verilator: Option<PathBuf>) {
        cli_keywords::add_tools(commands, verilator);
    }

    #[pyfunction]
    fn main(py: Python<'_>, words: Vec<OsString>) -> u8 {
        let status = py.detach(|| pcm_rtl::cli_run(&words));
        // Python's exit knows nothing of Rust's buffer. A reader that has left is no error.
        let _ = std::io::stdout().flush();
        status
    }
}
