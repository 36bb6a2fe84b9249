//! The pipeline's drawing. Nodes are numbers here; `lsqt.Drawing` gives them the caller's ids.

use std::ffi::OsString;
use std::path::PathBuf;

use lsqt::ExportFormat;
use lsqt::embedding::{Entry, Input};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyList};

use crate::input::Tables;
use crate::job::{Job, exception};
use crate::values::{array, items, object};

type Array<'py> = Bound<'py, PyByteArray>;

#[pyclass(frozen)]
pub struct Drawing(lsqt::Drawing);

/// `graph` is a file as the program names one, or tables, which are left empty.
#[pyfunction]
pub fn bundle(
    job: &Job,
    graph: &Bound<PyAny>,
    positions: Option<Vec<(String, [f64; 2])>>,
    arranged: bool,
) -> PyResult<Drawing> {
    let input = match graph.cast::<Tables>() {
        Ok(tables) => Input::Tables(std::mem::take(&mut tables.borrow_mut().0)),
        Err(_) => Input::File(graph.extract::<OsString>()?),
    };
    job.run(graph.py(), move |keywords, progress| keywords.open(input, positions, arranged, progress))
        .map(Drawing)
}

#[pymethods]
impl Drawing {
    fn summary(&self) -> &str {
        self.0.summary()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn vertex_count(&self) -> usize {
        self.0.graph().vertex_count()
    }

    /// Of the vertices, then of any junctions.
    fn ids(&self) -> Vec<&str> {
        (0..).map_while(|node| self.0.id(node).ok()).collect()
    }

    fn stats(&self, py: Python, job: &Job) -> PyResult<String> {
        let drawing = self.0.clone();
        let stats = job.run(py, move |keywords, progress| keywords.stats(&drawing, progress))?;
        serde_json::to_string(&stats).map_err(|cause| PyValueError::new_err(cause.to_string()))
    }

    fn positions<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        self.0.positions().map(|positions| array(py, positions))
    }

    /// The input's positions, with NaN where it had none, if the layout kept them.
    fn given_positions<'py>(&self, py: Python<'py>) -> Option<Array<'py>> {
        self.0.given_positions().map(|positions| array(py, positions))
    }

    fn route(&self, source: u32, target: u32) -> PyResult<Vec<u32>> {
        let edge = self.0.edge_between(source, target).map_err(exception)?;
        let mut route = self.0.route(edge).map_err(exception)?;
        if route.first() != Some(&source) {
            route.reverse();
        }
        Ok(route)
    }

    fn edges_in(&self, a: u32, b: u32) -> PyResult<Vec<(u32, u32)>> {
        let edges = self.0.edges_in(a, b).map_err(exception)?;
        Ok(edges.into_iter().map(|edge| self.0.graph().ends(edge)).collect())
    }

    fn curves<'py>(&self, py: Python<'py>, job: &Job, points: &[u8], steps: u16) -> PyResult<Array<'py>> {
        let (drawing, points) = (self.0.clone(), Vec::from_iter(items::<[f64; 2]>(points)?));
        let curves = job.run(py, move |keywords, progress| {
            drawing.curves(&points, keywords.style(&drawing)?.strength, steps, progress)
        });
        Ok(array(py, &curves?))
    }

    /// One of the export's tables, as lists by column, with `ids` for its nodes.
    fn table<'py>(&self, job: &Job, name: &str, ids: &Bound<'py, PyList>) -> PyResult<Bound<'py, PyDict>> {
        let (py, drawing) = (ids.py(), self.0.clone());
        let format = match name {
            "vertices" => ExportFormat::VertexTable,
            "junctions" => ExportFormat::JunctionTable,
            "edges" => ExportFormat::EdgeTable,
            _ => ExportFormat::BundleTable,
        };
        let id = |node: u32| ids.get_item(node as usize);
        let convert = |entry: Entry| match entry {
            Entry::Missing => Ok(py.None().into_bound(py)),
            Entry::Value(value) => object(py, &value),
            Entry::Node(node) => id(node),
            Entry::Route(route) => {
                route.into_iter().map(id).collect::<PyResult<Vec<_>>>()?.into_bound_py_any(py)
            }
            Entry::Edges(edges) => edges.into_bound_py_any(py),
        };
        let table = PyDict::new(py);
        for (key, entries) in job.run(py, move |_, progress| drawing.columns(format, progress))? {
            py.check_signals()?;
            table.set_item(key, entries.into_iter().map(convert).collect::<PyResult<Vec<_>>>()?)?;
        }
        Ok(table)
    }

    /// Gives anything that the user should be told.
    fn save(&self, py: Python, job: &Job, path: PathBuf, inputs: Vec<PathBuf>) -> PyResult<Vec<String>> {
        let drawing = self.0.clone();
        job.run(py, move |keywords, progress| keywords.save(&drawing, &path, &inputs, progress))
    }

    /// The figure's RGBA pixels, its width, and its left, right, bottom and top among the positions.
    fn picture<'py>(&self, py: Python<'py>, job: &Job) -> PyResult<(Array<'py>, u32, [f64; 4])> {
        let drawing = self.0.clone();
        let (image, extent) = job.run(py, move |keywords, _| keywords.picture(&drawing))?;
        Ok((array(py, &image.to_rgba()), image.width(), extent))
    }
}
