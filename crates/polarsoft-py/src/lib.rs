//! `polarsoft._native`, the private half of the Python package.
//!
//! It takes flat, contiguous arrays, and the facade's descriptions as JSON. Shapes, keyword arguments,
//! pickling and documentation are in `python/polarsoft`.

mod channel;
mod code;
mod command;
mod cost;
mod custom;
mod decoder;
mod error;
mod input;
mod matrix;
mod messages;
mod nr;
mod outputs;
mod receiver;
mod reception;
mod shared;
mod simulation;
mod spectrum;
mod table;
mod work;

use error::{Result, refused};

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        channel::{Channel, bits_per_symbol, check_detector, modulate, random_order, soft_symbols},
        code::{Code, transform},
        command::run_command,
        cost::CostModel,
        decoder::{Decoder, available_simd, llr_of_zero},
        error::PolarsoftError,
        matrix::{matrix_text, read_matrix},
        nr::{PdcchSearch, mib_fields},
        receiver::{Receiver, passes_for_growing_list},
        reception::Reception,
        simulation::{Chart, Results, Run, Worker, bounds},
        spectrum::Spectrum,
        table::tables,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const DEFAULT_DESIGN_EBN0_DB: f64 = polarsoft::DEFAULT_DESIGN_EBN0_DB;

    #[pymodule_export]
    const MAX_MATRIX_LEN: usize = polarsoft::linear::MAX_SPARSE_LEN;
}

/// Reads a description. An error names the field at fault, which is the caller's keyword.
fn from_json<T: serde::de::DeserializeOwned>(json: &str) -> Result<T> {
    serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(json)).map_err(|error| {
        // The caller never sees the JSON, so a place in it would only confuse.
        let message = error.to_string();
        refused(message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause))
    })
}

fn to_json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(refused)
}
