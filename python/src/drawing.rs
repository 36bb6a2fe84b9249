//! The pipeline's drawing. Nodes are numbers here; `lsqt.Drawing` gives them the caller's ids.

use std::ffi::OsString;
use std::path::PathBuf;

use lsqt::embedding::{self, Entry, Held};
use lsqt::{ExportFormat, Filter, Options, Progress, Settings, VertexMeasure};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyList};

use crate::input::PyTables;
use crate::job::{Job, exception};
use crate::values::{array, items, object};

type Array<'py> = Bound<'py, PyByteArray>;

#[pyclass(frozen, name = "Drawing")]
pub struct PyDrawing(lsqt::Drawing);

/// `graph` is a file as the program names one, or tables, which are left empty. It is opened as `render`
/// would open it, or else as `export` would, though longitudes and latitudes always make a map.
#[pyfunction]
pub fn bundle(
    job: &Job,
    graph: &Bound<PyAny>,
    positions: Option<Vec<(String, [f64; 2])>>,
    is_for_picture: bool,
) -> PyResult<PyDrawing> {
    let held = match graph.cast::<PyTables>() {
        Ok(tables) => Held::Tables(std::mem::take(&mut tables.borrow_mut().0)),
        Err(_) => Held::File(graph.extract::<OsString>()?),
    };
    job.run(graph.py(), move |settings, progress| {
        let options = options(settings, is_for_picture);
        placed(embedding::open(held, positions, &options, progress)?, settings, &options, progress)
    })
}

fn options(settings: &Settings, is_for_picture: bool) -> Options {
    let mut options = if is_for_picture { settings.picture_options() } else { settings.options() };
    options.prefer_map = true;
    options
}

fn placed(
    mut drawing: lsqt::Drawing,
    settings: &Settings,
    options: &Options,
    progress: &Progress,
) -> lsqt::Result<PyDrawing> {
    if !settings.wants_positions() {
        drawing.clear_positions();
    } else if drawing.positions().is_none() {
        drawing.arrange(options, progress)?;
    }
    Ok(PyDrawing(drawing))
}

#[pymethods]
impl PyDrawing {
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
        let stats = job.run(py, move |settings, progress| settings.stats(&drawing, progress))?;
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

    /// Each group's name and members.
    fn groups(&self) -> Vec<(&str, &[u32])> {
        self.0.groups().into_iter().map(|group| (group.name, group.members)).collect()
    }

    /// Each shown vertex's value, with NaN for the others, and the size of the sample if they are estimates.
    fn scores<'py>(&self, py: Python<'py>, job: &Job, name: &str) -> PyResult<(Array<'py>, Option<usize>)> {
        let (drawing, measure) = (self.0.clone(), name.parse::<VertexMeasure>().map_err(exception)?);
        let scores = job.run(py, move |settings, progress| {
            settings.exported(&drawing, progress)?.scores(measure, progress)
        })?;
        Ok((array(py, scores.values()), scores.sample()))
    }

    fn path(&self, py: Python, job: &Job, from: u32, to: u32) -> PyResult<Option<Vec<u32>>> {
        let drawing = self.0.clone();
        job.run(py, move |settings, progress| {
            Ok(settings.exported(&drawing, progress)?.path(from, to, settings.options().excerpt.follow))
        })
    }

    fn within(&self, py: Python, job: &Job, vertex: u32, steps: u32) -> PyResult<Vec<u32>> {
        let drawing = self.0.clone();
        job.run(py, move |settings, progress| {
            Ok(settings.exported(&drawing, progress)?.within(
                vertex,
                steps,
                settings.options().excerpt.follow,
            ))
        })
    }

    fn bridges(&self, a: u32, b: u32) -> PyResult<Vec<(u32, usize)>> {
        self.0.bridges(a, b).map_err(exception)
    }

    fn hallmarks(&self, vertices: Vec<u32>) -> PyResult<Vec<(String, String, f64, f64)>> {
        let found = self.0.hallmarks(&vertices).map_err(exception)?;
        Ok(found.into_iter().map(|mark| (mark.attribute, mark.value, mark.inside, mark.outside)).collect())
    }

    /// These vertices, or else all that are shown, with the shown edges among them.
    fn alone(
        &self,
        py: Python,
        job: &Job,
        vertices: Option<Vec<u32>>,
        is_for_picture: bool,
    ) -> PyResult<Self> {
        let drawing = self.0.clone();
        job.run(py, move |settings, progress| {
            let (shown, options) =
                (settings.exported(&drawing, progress)?, options(settings, is_for_picture));
            let vertices = vertices.unwrap_or_else(|| shown.vertices().collect());
            placed(drawing.alone_in(&shown, &vertices, &options, progress)?, settings, &options, progress)
        })
    }

    fn filters(&self) -> PyResult<Vec<String>> {
        Ok(self.0.filters().map_err(exception)?.iter().map(Filter::to_string).collect())
    }

    /// The same drawing with one more filter.
    fn filtered(&self, name: &str, bounds: [Option<f64>; 2], values: Option<Vec<String>>) -> PyResult<Self> {
        let mut filter = self.0.filter_on(name).map_err(exception)?;
        filter = bounds[0].into_iter().fold(filter, Filter::at_least);
        filter = bounds[1].into_iter().fold(filter, Filter::at_most);
        filter = values.into_iter().fold(filter, Filter::one_of);
        self.with_filters([self.0.filters().map_err(exception)?, vec![filter]].concat())
    }

    fn unfiltered(&self) -> PyResult<Self> {
        self.with_filters(Vec::new())
    }

    fn curves<'py>(&self, py: Python<'py>, job: &Job, points: &[u8], steps: u16) -> PyResult<Array<'py>> {
        let (drawing, points) = (self.0.clone(), Vec::from_iter(items::<[f64; 2]>(points)?));
        let curves = job.run(py, move |settings, progress| {
            let shown = settings.exported(&drawing, progress)?;
            drawing.curves(&shown, &points, settings.style(drawing.style()?).strength, steps, progress)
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
        let (columns, shown) = job.run(py, move |settings, progress| {
            let shown = settings.exported(&drawing, progress)?;
            Ok((drawing.columns(&shown, format, progress)?, shown))
        })?;
        // A route may bend at a hidden vertex, which stays nameless.
        let id = |node: u32| match node as usize {
            place if place < self.vertex_count() && !shown.has_vertex(node) => Ok(py.None().into_bound(py)),
            place => ids.get_item(place),
        };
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
        for (key, entries) in columns {
            py.check_signals()?;
            table.set_item(key, entries.into_iter().map(convert).collect::<PyResult<Vec<_>>>()?)?;
        }
        Ok(table)
    }

    /// Gives anything that the user should be told.
    fn save(&self, py: Python, job: &Job, path: PathBuf, inputs: Vec<PathBuf>) -> PyResult<Vec<String>> {
        let drawing = self.0.clone();
        job.run(py, move |settings, progress| settings.save(&drawing, &path, &inputs, progress))
    }

    /// The figure's RGBA pixels, its width, and its left, right, bottom and top among the positions.
    fn picture<'py>(&self, py: Python<'py>, job: &Job) -> PyResult<(Array<'py>, u32, [f64; 4])> {
        let drawing = self.0.clone();
        let (image, extent) = job.run(py, move |settings, _| embedding::picture(&drawing, settings))?;
        Ok((array(py, &image.to_rgba()), image.width(), extent))
    }
}

impl PyDrawing {
    fn with_filters(&self, filters: Vec<Filter>) -> PyResult<Self> {
        let mut drawing = self.0.clone();
        drawing.set_filters(filters).map_err(exception)?;
        Ok(Self(drawing))
    }
}
