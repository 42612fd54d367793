//! NumPy arrays on their way in and out.
//!
//! The work runs without the GIL, so it never touches a Python object. What comes in is copied first, so that no
//! other thread can change it meanwhile. What goes out is handed to NumPy afterwards, without a copy.

use dualvol::cli::embedded::{self, Attachments, Failure};
use dualvol::mesh::{Point, TetMesh};
use dualvol::progress::Progress;
use numpy::ndarray::{ArrayD, IxDyn};
use numpy::{Element, IntoPyArray, PyArrayDyn, PyReadonlyArray2, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A copy of `V` and `T`. Python has checked that every index is in range.
pub(crate) struct MeshArrays {
    points: Vec<Point>,
    tets: Vec<[usize; 4]>,
}

impl FromPyObject<'_, '_> for MeshArrays {
    type Error = PyErr;

    fn extract(pair: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let (points, tets): (PyReadonlyArray2<f64>, PyReadonlyArray2<i64>) = pair.extract()?;
        if points.shape()[1] != 3 || tets.shape()[1] != 4 {
            return Err(PyValueError::new_err("V must have 3 columns, and T 4"));
        }
        let points = points.as_array();
        let tets = tets.as_array();
        Ok(Self {
            points: points.outer_iter().map(|row| Point::new(row[0], row[1], row[2])).collect(),
            tets: tets.outer_iter().map(|row| std::array::from_fn(|corner| row[corner] as usize)).collect(),
        })
    }
}

impl MeshArrays {
    /// The rows of `T`. The mesh may have fewer tets, since flat ones are left out.
    pub(crate) fn tet_count(&self) -> usize {
        self.tets.len()
    }

    pub(crate) fn into_mesh(self, progress: &Progress) -> Result<TetMesh, Failure> {
        self.into_mesh_with(Attachments::default(), progress)
    }

    pub(crate) fn into_mesh_with(
        self,
        attached: Attachments,
        progress: &Progress,
    ) -> Result<TetMesh, Failure> {
        embedded::connect(self.points, self.tets, attached, progress)
    }
}

/// An array's numbers, row by row, whatever its strides are.
pub(crate) fn copy_numbers<T: Element + Copy>(array: &PyReadonlyArrayDyn<T>) -> Vec<T> {
    array.as_array().iter().copied().collect()
}

/// A result that becomes a NumPy array when it is returned.
pub(crate) struct Array<T>(ArrayD<T>);

impl<T> Array<T> {
    /// `row_shape` is the shape after its first axis: `[]` for a vector, `[3]` for points, `[3, 3]` for tensors.
    pub(crate) fn new(numbers: Vec<T>, row_shape: &[usize]) -> Self {
        let row_size: usize = row_shape.iter().product();
        let shape = [&[numbers.len() / row_size], row_shape].concat();
        Self(ArrayD::from_shape_vec(IxDyn(&shape), numbers).expect("the numbers fill whole rows"))
    }
}

impl Array<f64> {
    pub(crate) fn of_points(points: impl IntoIterator<Item = Point>) -> Self {
        Self::new(points.into_iter().flat_map(<[f64; 3]>::from).collect(), &[3])
    }
}

impl Array<i64> {
    /// Indices are signed, as NumPy's and SciPy's own are.
    pub(crate) fn of_indices(indices: Vec<usize>, row_shape: &[usize]) -> Self {
        Self::new(indices.into_iter().map(|index| index as i64).collect(), row_shape)
    }
}

impl<'py, T: Element> IntoPyObject<'py> for Array<T> {
    type Target = PyArrayDyn<T>;
    type Output = Bound<'py, PyArrayDyn<T>>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Ok(self.0.into_pyarray(py))
    }
}
