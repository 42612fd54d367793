//! Arrays on their way in, copied once, and on their way out, not copied.

use std::ffi::c_int;

use bytemuck::Pod;
use dualvol::cli::embedded::{self, Attachments, Failure};
use dualvol::mesh::{Point, TetMesh};
use dualvol::progress::Progress;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::ffi;
use pyo3::prelude::*;

/// `V` and `T`. They are copied under the GIL, so that no other thread can change them during the work.
pub(crate) struct Given {
    points: Vec<Point>,
    tets: Vec<[usize; 4]>,
}

/// The one copy. The rows are then made in its memory.
fn rows<Value: Element + Pod, const N: usize>(
    py: Python,
    buffer: &PyBuffer<Value>,
) -> PyResult<Vec<[Value; N]>>
where
    [Value; N]: Pod,
{
    bytemuck::try_cast_vec(buffer.to_vec(py)?)
        .map_err(|_| PyValueError::new_err("an array's rows are not whole"))
}

impl FromPyObject<'_, '_> for Given {
    type Error = PyErr;

    fn extract(pair: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (points, tets): (PyBuffer<f64>, PyBuffer<i64>) = pair.extract()?;
        Ok(Self {
            points: rows::<_, 3>(pair.py(), &points)?.into_iter().map(Point::from).collect(),
            tets: rows(pair.py(), &tets)?.into_iter().map(|tet| tet.map(|corner| corner as usize)).collect(),
        })
    }
}

impl Given {
    pub(crate) fn tet_count(&self) -> usize {
        self.tets.len()
    }

    pub(crate) fn connect(self, progress: &Progress) -> Result<TetMesh, Failure> {
        self.with(Attachments::default(), progress)
    }

    pub(crate) fn with(self, attached: Attachments, progress: &Progress) -> Result<TetMesh, Failure> {
        embedded::connect(self.points, self.tets, attached, progress)
    }
}

trait Numbers: Send + Sync {
    /// The address and the count of bytes.
    fn memory(&mut self) -> (*mut u8, usize);
}

impl<Number: Pod + Send + Sync> Numbers for Vec<Number> {
    fn memory(&mut self) -> (*mut u8, usize) {
        (self.as_mut_ptr().cast(), size_of_val(self.as_slice()))
    }
}

/// Numbers that NumPy can take over with `frombuffer`.
#[pyclass(module = "dualvol._native")]
pub(crate) struct Block(Box<dyn Numbers>);

impl<Number: Pod + Send + Sync> From<Vec<Number>> for Block {
    fn from(numbers: Vec<Number>) -> Self {
        Self(Box::new(numbers))
    }
}

#[pymethods]
impl Block {
    unsafe fn __getbuffer__(block: Bound<'_, Self>, view: *mut ffi::Py_buffer, flags: c_int) -> PyResult<()> {
        let (address, length) = block.try_borrow_mut()?.0.memory();
        // SAFETY: the view keeps the block alive. Rust never reads or moves its numbers again, and any bits are valid.
        match unsafe {
            ffi::PyBuffer_FillInfo(view, block.as_ptr(), address.cast(), length as ffi::Py_ssize_t, 0, flags)
        } {
            0 => Ok(()),
            _ => Err(PyErr::fetch(block.py())),
        }
    }
}
