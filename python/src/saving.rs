//! The file for `save_sample`.

use std::path::PathBuf;

use dpainf::SampleReader;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::calls::exception;
use crate::words::{Sample, Word, warn};

#[pyclass]
pub struct SavedSample(dpainf::SavedSample);

fn failure(error: dpainf::Error) -> PyErr {
    PyOSError::new_err(error.to_string())
}

#[pymethods]
impl SavedSample {
    #[staticmethod]
    fn open(py: Python, path: PathBuf) -> PyResult<Self> {
        let reader = SampleReader::default();
        let (saved, remarks) = dpainf::SavedSample::open(path, &reader).map_err(exception)?;
        warn(py, remarks)?;
        Ok(Self(saved))
    }

    fn earlier_words(&self) -> Sample {
        self.0.earlier_words().clone().into()
    }

    fn add(&mut self, sample: &Sample) -> PyResult<()> {
        self.0.add(&sample.0).map_err(failure)
    }

    fn add_answer(&mut self, answer: &Sample) -> PyResult<()> {
        self.0.add_answer(&answer.0).map_err(failure)
    }

    fn add_word(&mut self, positive: bool, word: &Word) -> PyResult<()> {
        let answer = dpainf::Sample::from_words([(positive, word.0.clone())]).map_err(exception)?;
        self.0.add_answer(&answer).map_err(failure)
    }
}
