//! The native half of the Python package. Instances and results cross as twocut's JSON, and options as
//! the text of settings, so that every number stays exact. `_twocut.pyi` has the types.

mod errors;
mod exact;
mod jobs;
mod priced;
mod pricer;
mod request;
mod results;
mod running;
mod watch;

use pyo3::prelude::*;

#[pyfunction]
fn command_line(py: Python, arguments: Vec<std::ffi::OsString>) -> u8 {
    py.detach(|| twocut::run_command_line(arguments))
}

#[pymodule]
mod _twocut {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use super::command_line;
    #[pymodule_export]
    use super::jobs::{export, read, settings};
    #[pymodule_export]
    use super::priced::Priced;
    #[pymodule_export]
    use super::pricer::Pricer;
    #[pymodule_export]
    use super::results::{certify, placements, render, verdict};
    #[pymodule_export]
    use super::running::{plan, solve};
}
