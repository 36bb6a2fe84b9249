//! Python's values as lsqt's, and back.

use lsqt::Value;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyByteArray, PyFloat, PyInt, PyString};

/// `None` for a missing value. `lsqt._values.simplified` deals with all but the plain types.
pub fn value(object: &Bound<PyAny>) -> PyResult<Option<Value>> {
    Ok(if let Ok(number) = object.cast::<PyFloat>() {
        Some(number.value()).filter(|number| !number.is_nan()).map(Value::Float)
    } else if let Ok(text) = object.cast::<PyString>() {
        Some(Value::Text(text.to_string_lossy().into()))
    } else if let Ok(truth) = object.cast::<PyBool>() {
        Some(Value::Bool(truth.is_true()))
    } else if object.is_instance_of::<PyInt>() {
        Some(object.extract().map_or_else(|_| Value::Text(object.to_string().into()), Value::Integer))
    } else if object.is_none() {
        None
    } else {
        let simplified = object.py().import("lsqt._values")?.call_method1("simplified", (object,))?;
        match simplified.extract::<(Bound<PyAny>, bool)>()? {
            (json, true) => Some(Value::Json(json.extract::<String>()?.into())),
            (plain, false) => value(&plain)?,
        }
    })
}

pub fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Bool(truth) => truth.into_bound_py_any(py),
        Value::Integer(number) => number.into_bound_py_any(py),
        Value::Float(number) => number.into_bound_py_any(py),
        Value::Json(text) => py.import("json")?.call_method1("loads", (&**text,)),
        text => text.to_string().into_bound_py_any(py),
    }
}

/// What the pipeline calls each of these values; `None` for a missing one.
#[pyfunction]
pub fn texts(values: &Bound<PyAny>) -> PyResult<Vec<Option<String>>> {
    values.try_iter()?.map(|object| Ok(value(&object?)?.map(|value| value.to_string()))).collect()
}

/// The items of an array, from its bytes, which need not be aligned.
pub fn items<T: bytemuck::Pod>(bytes: &[u8]) -> PyResult<impl ExactSizeIterator<Item = T>> {
    if !bytes.len().is_multiple_of(size_of::<T>()) {
        return Err(PyValueError::new_err("an array is cut short"));
    }
    Ok(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned))
}

/// For `numpy.frombuffer`.
pub fn array<'py, T: bytemuck::Pod>(py: Python<'py>, items: &[T]) -> Bound<'py, PyByteArray> {
    PyByteArray::new(py, bytemuck::cast_slice(items))
}
