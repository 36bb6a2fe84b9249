//! Collects a graph from Python's objects and arrays.

use foldhash::{HashMap, HashMapExt};
use lsqt::Value;
use lsqt::embedding::{self, Cells, Head, Shape};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyDict};

use crate::job::{Job, exception};
use crate::values::{array, items, value};

/// Rows between chances for Ctrl-C.
const ROWS_PER_CHECK: usize = 1 << 12;

#[pyclass(name = "Tables")]
pub struct PyTables(pub embedding::Tables);

#[pymethods]
impl PyTables {
    #[new]
    fn new(name: String, ids: Vec<String>, ends: &[u8]) -> PyResult<Self> {
        Ok(Self(embedding::Tables { name, ids, ends: items(ends)?.collect(), ..Default::default() }))
    }

    fn as_graph(&mut self, directed: bool) {
        self.0.shape = Shape::Graph { directed };
    }

    fn as_matrix(&mut self) {
        self.0.shape = Shape::Matrix;
    }

    fn as_table(&mut self, header: Option<Vec<String>>, rows: Vec<Vec<String>>) {
        self.0.shape = Shape::Table(Head { header, rows });
    }

    /// `kind` is NumPy's, for the bytes of 64-bit numbers, or "O" for any iterable.
    fn add_column(
        &mut self,
        of_edges: bool,
        name: String,
        kind: char,
        values: &Bound<PyAny>,
    ) -> PyResult<()> {
        let bytes = || values.cast::<PyBytes>().map(|bytes| bytes.as_bytes());
        let cells: Cells = match kind {
            'i' => (0..).zip(items(bytes()?)?.map(Value::Integer)).collect(),
            'f' => {
                let numbers = (0..).zip(items::<f64>(bytes()?)?).filter(|(_, number)| !number.is_nan());
                numbers.map(|(row, number)| (row, Value::Float(number))).collect()
            }
            _ => {
                let mut cells = Vec::new();
                for (row, object) in (0..).zip(values.try_iter()?) {
                    heed_signals(values.py(), row as usize)?;
                    cells.extend(value(&object?)?.map(|value| (row, value)));
                }
                cells
            }
        };
        if of_edges { &mut self.0.edge_columns } else { &mut self.0.vertex_columns }.push((name, cells));
        Ok(())
    }

    /// Walks a NetworkX graph in the order of its `edges`, without the tuples that those would make.
    fn add_networkx(&mut self, graph: &Bound<PyAny>, numbers: &Bound<PyDict>) -> PyResult<()> {
        let directed = graph.call_method0("is_directed")?.is_truthy()?;
        let is_multigraph = graph.call_method0("is_multigraph")?.is_truthy()?;
        let number = |vertex: &Bound<PyAny>| numbers.as_any().get_item(vertex)?.extract::<u32>();
        let (mut vertices, mut edges, ends) = (Records::default(), Records::default(), &mut self.0.ends);
        each_item(&graph.getattr("nodes")?, |vertex, record| vertices.add(number(&vertex)?, &record))?;
        for entry in graph.call_method0("adjacency")?.try_iter()? {
            let (source, neighbours): (Bound<PyAny>, Bound<PyAny>) = entry?.extract()?;
            let source = number(&source)?;
            each_item(&neighbours, |target, record| {
                let target = number(&target)?;
                let mut add = |record: &Bound<PyAny>| {
                    heed_signals(graph.py(), ends.len())?;
                    ends.push([source, target]);
                    edges.add(ends.len() as u32 - 1, record)
                };
                match (directed || target >= source, is_multigraph) {
                    (false, _) => Ok(()),
                    (true, false) => add(&record),
                    (true, true) => each_item(&record, |_, record| add(&record)),
                }
            })?;
        }
        (self.0.vertex_columns, self.0.edge_columns) = (vertices.columns, edges.columns);
        self.as_graph(directed);
        Ok(())
    }
}

/// Dictionaries of attributes, as columns.
#[derive(Default)]
struct Records {
    columns: Vec<(String, Cells)>,
    by_name: HashMap<String, usize>,
    /// The first keys met, which most records share, and their columns.
    keys: Vec<(Py<PyAny>, usize)>,
}

impl Records {
    const KEPT_KEYS: usize = 16;

    fn add(&mut self, row: u32, record: &Bound<PyAny>) -> PyResult<()> {
        each_item(record, |key, object| {
            let column = self.column(key);
            self.columns[column].1.extend(value(&object)?.map(|value| (row, value)));
            Ok(())
        })
    }

    fn column(&mut self, key: Bound<PyAny>) -> usize {
        if let Some(&(_, column)) = self.keys.iter().find(|(known, _)| key.is(known)) {
            return column;
        }
        let column = *self.by_name.entry(key.to_string()).or_insert_with_key(|name| {
            self.columns.push((name.clone(), Vec::new()));
            self.columns.len() - 1
        });
        if self.keys.len() < Self::KEPT_KEYS {
            self.keys.push((key.unbind(), column));
        }
        column
    }
}

fn each_item<'py>(
    mapping: &Bound<'py, PyAny>,
    mut visit: impl FnMut(Bound<'py, PyAny>, Bound<'py, PyAny>) -> PyResult<()>,
) -> PyResult<()> {
    if let Ok(dictionary) = mapping.cast_exact::<PyDict>() {
        return dictionary.iter().try_for_each(|(key, value)| visit(key, value));
    }
    mapping.call_method0("items")?.try_iter()?.try_for_each(|item| {
        let (key, value) = item?.extract().map_err(|_| PyTypeError::new_err("expected a mapping"))?;
        visit(key, value)
    })
}

fn heed_signals(py: Python, row: usize) -> PyResult<()> {
    if row.is_multiple_of(ROWS_PER_CHECK) { py.check_signals() } else { Ok(()) }
}

/// Which two columns the program would take for a table's ends.
#[pyfunction]
pub fn end_columns(job: &Job, header: Option<Vec<String>>, rows: Vec<Vec<String>>) -> PyResult<[usize; 2]> {
    Head { header, rows }.end_columns(&job.settings.options().read).map_err(exception)
}

/// Numbers 64-bit keys as they first appear. Gives each key's number, and each number's key.
#[pyfunction]
pub fn number_ends<'py>(py: Python<'py>, keys: &[u8]) -> PyResult<[Bound<'py, PyByteArray>; 2]> {
    let keys = items::<u64>(keys)?;
    if u32::try_from(keys.len()).is_err() {
        return Err(PyValueError::new_err("there are too many edges"));
    }
    let (ends, distinct) = py.detach(|| {
        // Small keys, the usual kind, need no hashing.
        let (mut small, mut large, mut distinct) = (vec![0u32; keys.len()], HashMap::new(), Vec::new());
        let number = |key: u64| {
            let slot = usize::try_from(key).ok().and_then(|key| small.get_mut(key));
            let slot = slot.unwrap_or_else(|| large.entry(key).or_insert(0));
            if *slot == 0 {
                distinct.push(key);
                *slot = distinct.len() as u32;
            }
            *slot - 1
        };
        (Vec::from_iter(keys.map(number)), distinct)
    });
    Ok([array(py, &ends), array(py, &distinct)])
}
