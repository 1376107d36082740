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
        let mut reader = SampleReader::default();
        reader.allows_both_signs = true;
        let (saved, remarks) = dpainf::SavedSample::open(path, &reader).map_err(exception)?;
        warn(py, remarks)?;
        Ok(Self(saved))
    }

    fn resume(&mut self, sample: &Sample, has_oracles: bool) -> PyResult<Sample> {
        let all = self.0.resume(dpainf::Sample::clone(&sample.0), has_oracles);
        Ok(all.map_err(exception)?.into())
    }

    fn add_answer(&mut self, answer: &Sample) -> PyResult<()> {
        self.0.add_answer(&answer.0).map_err(failure)
    }

    fn add_word(&mut self, positive: bool, word: &Word) -> PyResult<()> {
        let answer = dpainf::Sample::from_words([(positive, word.0.clone())]).map_err(exception)?;
        self.0.add_answer(&answer).map_err(failure)
    }
}
