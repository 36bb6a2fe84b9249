//! The graph as a reader fills it in, and the steps that finish it alike for every format.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::fault::{file_fault, listed, quoted};
use super::groups::{GroupTree, Member};
use super::headings::{named, simplified};
use super::limits::allowance;
use super::notes::{Notes, counted};
use super::{ReadOptions, Undeclared, check, end_columns, positions, roles, timing};
use crate::graph::{Attributes, Column, Frame, NONE};
use crate::{Error, Graph, GraphBuilder, Result};

/// What a file says about direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Orientation {
    /// Each row was added with its own direction.
    ByRow,
    /// All rows are directed, or none is.
    Stated(bool),
    /// Nothing. The graph is directed if some pairs are listed both ways, but not all alike.
    Unstated,
    /// Ends are called source and target or the like: directed, unless every pair is listed both ways.
    Implied,
    /// The rows are the cells of a square matrix, which gives each undirected edge twice.
    Matrix,
}

/// One of a bipartite graph's kinds of vertex, and what stands before its ids.
pub(super) struct VertexKind {
    pub name: String,
    pub prefix: String,
}

pub(super) struct Intake<'a> {
    pub options: &'a ReadOptions,
    pub graph: GraphBuilder,
    /// By vertex. Labels, positions and colours are among them until [`roles`] picks them out.
    pub vertex_columns: Attributes,
    /// By row. The weights may be among them.
    pub edge_columns: Attributes,
    /// Which way the attributes x and y run.
    pub frame: Frame,
    pub orientation: Orientation,
    pub groups: GroupTree,
    /// The names of the vertices' columns, for messages.
    pub vertex_names: Vec<String>,
    /// The names of all the columns of an edge table, which flags may count.
    pub table_order: Vec<String>,
    /// Whether the vertices are only the ends of a table's rows, which have not been looked over yet.
    pub is_bare: bool,
    /// Whether the rows are a table's, with names for its columns.
    pub has_header: bool,
    /// Whether lsqt wrote the table of edges, so that each cell means just what it says.
    pub is_own: bool,
    /// The flags that choose the next likeliest columns for the ends.
    pub other_ends: Option<String>,
    /// The columns that the file says are text, however much they look like numbers.
    pub text_columns: Vec<String>,
    /// Each row's line, where a later step may find fault with it.
    pub row_lines: Vec<u64>,
    /// Whether the reader has dealt with the option `weight`.
    pub weight_chosen: bool,
    /// The kinds of the sources and of the targets, if an edge table has two.
    pub kinds: Option<[VertexKind; 2]>,
    /// What the first row of a matrix with no labels is called.
    pub first_number: u32,
    pub notes: Notes,
    /// The bytes that were read and left nothing in memory, which compression may multiply freely.
    pub passed_over: Arc<AtomicU64>,
    /// The vertices that only an edge names, in order, until the option `undeclared` has dealt with them.
    pub undeclared: Vec<u32>,
    /// There if only the first rows of a table are wanted.
    pub head: Option<super::table::head::TableHead>,
    implied: usize,
}

impl<'a> Intake<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            options,
            graph: GraphBuilder::undirected(),
            vertex_columns: Attributes::default(),
            edge_columns: Attributes::default(),
            frame: Frame::YDown,
            orientation: Orientation::ByRow,
            groups: GroupTree::default(),
            vertex_names: Vec::new(),
            table_order: Vec::new(),
            is_bare: false,
            has_header: false,
            is_own: false,
            other_ends: None,
            text_columns: Vec::new(),
            row_lines: Vec::new(),
            weight_chosen: false,
            kinds: None,
            first_number: 1,
            notes: Notes::default(),
            passed_over: Arc::default(),
            undeclared: Vec::new(),
            head: None,
            implied: 0,
        }
    }

    /// Adds a vertex that the file lists. Listing it again adds to its attributes.
    pub fn declare(&mut self, id: &str, line: u64) -> Result<u32> {
        let known = self.graph.ids().len();
        let vertex = self.graph.vertex(id)?;
        if (vertex as usize) < known {
            self.notes.tally(line, "a vertex's id is repeated; the two were read as one vertex");
        }
        Ok(vertex)
    }

    pub fn add_undeclared(&mut self, id: &str) -> Result<u32> {
        self.graph.vertex(id).inspect(|&vertex| self.undeclared.push(vertex))
    }

    /// Deals with what only all the rows together show: lists, totals and undeclared vertices.
    pub fn close_rows(&mut self) -> Result<()> {
        if std::mem::take(&mut self.is_bare) {
            self.weigh()?;
            check::rows(self)?;
        }
        let vertices = std::mem::take(&mut self.undeclared);
        match self.options.undeclared {
            _ if vertices.is_empty() => {}
            Some(Undeclared::Skip) => drop(self.skip_vertices(&vertices)?),
            _ => self.notes.remark(format!(
                "{} added",
                counted(vertices.len(), "undeclared vertex", "undeclared vertices")
            )),
        }
        Ok(())
    }

    /// Drops some undeclared vertices, given in order, with their edges. Gives each vertex's new number.
    pub fn skip_vertices(&mut self, vertices: &[u32]) -> Result<Vec<u32>> {
        let rows = self.graph.row_count();
        let kept = self.recast(|vertex, _| vertices.binary_search(&vertex).ok().map(|_| vec![]))?;
        let edges = counted(rows - self.graph.row_count(), "edge", "edges");
        let vertices = counted(vertices.len(), "undeclared vertex", "undeclared vertices");
        self.notes.remark(format!("{edges} to {vertices} skipped"));
        Ok(kept)
    }

    /// Replaces each vertex for which `ids` has an answer by the vertices with those ids. A row that
    /// ends there is dropped, or repeated for each of them. Gives the new number of each other vertex.
    pub fn recast(&mut self, ids: impl Fn(u32, &str) -> Option<Vec<String>>) -> Result<Vec<u32>> {
        let old = std::mem::take(&mut self.graph);
        let (mut kept, mut replaced) = (Vec::new(), hashbrown::HashMap::new());
        for vertex in 0..old.ids().len() as u32 {
            let id = old.ids().get(vertex);
            let Some(ids) = ids(vertex, id) else {
                kept.push(self.graph.vertex(id)?);
                continue;
            };
            replaced.insert(vertex, ids.iter().map(|id| self.graph.vertex(id)).collect::<Result<Vec<_>>>()?);
            kept.push(NONE);
        }
        // Where the new rows of each old one begin.
        let mut starts = vec![0];
        for row in 0..old.row_count() as u32 {
            let (weight, direction) = old.row_weight_and_direction(row);
            let [sources, targets] = old.row_ends(row).map(|end| {
                replaced.get(&end).map_or(std::slice::from_ref(&kept[end as usize]), Vec::as_slice)
            });
            let copies = sources.len() * targets.len();
            if copies > 1 {
                let values = self.edge_columns.iter().filter_map(|(_, column)| column.get(row));
                let size = 1 + values.map(|value| 1 + value.to_string().len() / 64).sum::<usize>() / 4;
                self.imply(copies * size - targets.len().max(sources.len()), "copies of rows")?;
            }
            for ends in sources.iter().flat_map(|&source| targets.iter().map(move |&target| [source, target]))
            {
                let new = self.graph.early_row(ends, weight, false)?;
                direction.inspect(|&direction| self.graph.row_direction(new, direction));
            }
            starts.push(self.graph.row_count() as u32);
        }
        let copies = |row: u32| starts[row as usize]..starts[row as usize + 1];
        for (_, column) in self.edge_columns.columns_mut() {
            let copied = column.iter().flat_map(|(row, value)| copies(row).map(|new| (new, value.clone())));
            *column = copied.collect();
        }
        let lines = (0..).zip(&self.row_lines).flat_map(|(row, &line)| copies(row).map(move |_| line));
        self.row_lines = lines.collect();
        self.vertex_columns.renumber(|vertex| kept[vertex as usize]);
        self.groups.renumber(|vertex| kept[vertex as usize]);
        Ok(kept)
    }

    pub fn pass_over(&self, bytes: usize) {
        self.passed_over.fetch_add(bytes as u64, Ordering::Relaxed);
    }

    /// Nests each vertex in the one whose id it has as an attribute.
    pub fn nest_by(&mut self, attribute: &str) {
        for (vertex, id) in self.vertex_columns.column(attribute).into_iter().flat_map(Column::iter) {
            if let Some(parent) = self.graph.ids().find(&id.to_string()) {
                self.groups.nest(Member::Vertex(vertex), Member::Vertex(parent));
            }
        }
    }

    /// Accounts for things that the file implies without spelling them out, before they are made.
    pub fn imply(&mut self, count: usize, what: &str) -> Result<()> {
        self.implied = self.implied.saturating_add(count);
        let limit =
            allowance(self.graph.row_count().min(self.graph.ids().len() * 64) + self.graph.ids().len());
        if self.implied > limit {
            return Err(Error::TooLarge(format!(
                "more than {limit} {what}, the limit for a file of this size"
            )));
        }
        self.options.progress.advance(0)
    }

    /// Gives the vertices what some columns say of them. `chosen` finds the column that a flag names,
    /// and `line` a vertex's row.
    pub fn describe_vertices(
        &mut self,
        mut columns: Attributes,
        mut frame: Frame,
        chosen: impl Fn(&Attributes, &str) -> Option<String>,
        line: impl Fn(u32) -> Option<u64>,
    ) -> Result<()> {
        let options = self.options;
        columns.renumber(|vertex| vertex);
        if !self.graph.has_positions() {
            let axes = options.lonlat.as_ref().or(options.position.as_ref());
            let axes = axes.filter(|_| !self.notes.has_applied("--position"));
            let found = axes.and_then(|[x, y]| Some([chosen(&columns, x)?, chosen(&columns, y)?]));
            if found.is_some() {
                self.notes.apply(&["--position", "--lonlat"]);
                let is_plain = found.iter().flatten().map(|name| simplified(name)).eq(["x", "y"]);
                frame = match frame {
                    _ if options.lonlat.is_some() => Frame::Geographic,
                    Frame::YDown if is_plain => Frame::YDown,
                    _ => Frame::YUp,
                };
            }
            if found.is_some() || axes.is_none() {
                positions::place(&mut columns, found, frame, line, &mut self.graph)?;
            }
        }
        let label = options.label.as_ref().map(|name| chosen(&columns, name));
        if label.as_ref().is_some_and(Option::is_some) {
            self.notes.apply(&["--label"]);
        }
        // A chosen label that other columns hold must not lose to the usual ones of these.
        roles::describe_vertices(columns, label.map(Option::unwrap_or_default).as_deref(), &mut self.graph);
        Ok(())
    }

    /// Gives the rows their weights, unless that has been done.
    fn weigh(&mut self) -> Result<()> {
        let Self { options, graph, edge_columns, notes, .. } = self;
        if notes.has_applied("--count-rows") {
            return Ok(());
        }
        notes.apply(&["--count-rows"]);
        if options.count_rows {
            roles::count_rows(graph, notes);
        }
        if !self.weight_chosen && graph.weighted_row_count() == 0 {
            roles::weigh_rows(edge_columns, options.weight.as_deref(), graph, notes)?;
            notes.apply(&["--weight"]);
        }
        if self.has_header && !self.is_own && graph.weighted_row_count() == 0 {
            roles::weigh_by_lone_column(edge_columns, &self.table_order, options, graph, notes);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<(Graph, Notes)> {
        let options = self.options;
        if self.graph.ids().len() == 0 {
            return Err(file_fault("the file holds no vertices and no edges"));
        }
        self.edge_columns.renumber(|row| row);
        self.finish_vertices()?;
        let times = timing::find(&mut self)?;
        self.weigh()?;
        let are_events = times.as_ref().is_some_and(|times| times.are_events);
        let is_unweighted_log = are_events && self.graph.weighted_row_count() == 0;
        if is_unweighted_log {
            roles::count_rows(&mut self.graph, &mut self.notes);
        }
        let (rows, weighted) = (self.graph.row_count(), self.graph.weighted_row_count());
        if (1..rows).contains(&weighted) {
            self.notes.remark(format!(
                "{} set to 1",
                counted(rows - weighted, "missing weight", "missing weights")
            ));
        }

        match (options.directed, self.orientation) {
            (_, Orientation::Matrix | Orientation::Unstated | Orientation::Implied) => {
                self.graph.direct_rows(true)
            }
            (Some(directed), _) | (None, Orientation::Stated(directed)) => self.graph.direct_rows(directed),
            (None, Orientation::ByRow) => {}
        }
        self.edge_columns.renumber(|row| row);
        if options.directed.is_none() && roles::direct_rows(&mut self.edge_columns, &mut self.graph) {
            if !options.count_rows {
                roles::weigh_backward(&mut self.edge_columns, &mut self.graph);
            }
            self.orientation = Orientation::ByRow;
        }
        roles::name_edge_colours(&mut self.edge_columns);
        let spells = times.map_or(Ok(0), |times| times.give_to(&mut self))?;
        self.graph.row_columns(self.edge_columns);
        options.progress.begin("merging edges", 0)?;
        let nesting = self.groups.finish(self.graph.ids().len());
        let mut graph = self.graph.build().with_nesting(nesting);
        let direction = settle_direction(
            &mut graph,
            self.orientation,
            options.directed,
            options.count_rows || is_unweighted_log,
        );
        let (loops, merged) = (graph.self_loops(), graph.merged_edges().saturating_sub(spells as u64));
        graph = graph.with_row_counts(loops, merged);
        self.notes.remark(direction);
        if let Some(least) = options.min_weight.filter(|_| graph.is_weighted()) {
            let before = graph.edge_count();
            graph.drop_light_edges(least);
            let dropped = counted(before - graph.edge_count(), "edge", "edges");
            self.notes.remark(format!("{dropped} lighter than {least} dropped"));
            self.notes.apply(&["--min-weight"]);
        }
        if graph.nesting().is_some() {
            self.notes.remark("nested");
        }
        self.notes.apply(&["--direction"]);
        self.notes.warn_of_idle_flags(options, "this file");
        Ok((graph, self.notes))
    }

    /// Describes the vertices by their own attributes, then by the edges' rows.
    fn finish_vertices(&mut self) -> Result<()> {
        let (options, own) = (self.options, std::mem::take(&mut self.vertex_columns));
        self.vertex_names.extend(own.iter().map(|(name, _)| name.to_owned()));
        self.describe_vertices(own, self.frame, named, |_| None)?;
        let Self { edge_columns, table_order, row_lines, graph, notes, .. } = self;
        let mut gathered = end_columns::gather(edge_columns, table_order, row_lines, options, graph, notes)?;
        gathered.renumber(|vertex| vertex);
        if !graph.has_positions() {
            positions::place(&mut gathered, None, Frame::YUp, |_| None, graph)?;
        }
        roles::describe_vertices(gathered, None, graph);

        let axes = |axes: &Option<[String; 2]>| axes.as_ref().map(|axes| axes.join(","));
        let wishes = [
            ("--label", options.label.clone()),
            ("--position", axes(&options.position)),
            ("--lonlat", axes(&options.lonlat)),
        ];
        let mut unmet = wishes.into_iter().filter(|wish| !self.notes.has_applied(wish.0));
        let Some((flag, name)) = unmet.find_map(|(flag, name)| Some((flag, name?))) else { return Ok(()) };
        let known = match listed(&self.vertex_names) {
            known if known.is_empty() => "no attributes; --nodes joins a table of them".to_owned(),
            known => known,
        };
        Err(file_fault(format!("{flag} names {}, but the vertices have {known}", quoted(&name))))
    }
}

/// Decides what only the merged edges can show, and says what it decided.
fn settle_direction(
    graph: &mut Graph,
    orientation: Orientation,
    chosen: Option<bool>,
    counts_rows: bool,
) -> &'static str {
    // Rows that are counted are events, and none is another's mirror image.
    let is_open = orientation == Orientation::Matrix
        || (matches!(orientation, Orientation::Unstated | Orientation::Implied) && !counts_rows);
    // One pair that runs both ways is too little to overrule a header.
    let is_telling = orientation != Orientation::Implied || graph.edge_count() > 1;
    if is_open && chosen != Some(true) && graph.is_directed() && graph.is_symmetric() && is_telling {
        graph.forget_mirror_image();
        return match orientation {
            Orientation::Matrix => "undirected",
            _ if graph.is_weighted() => {
                "undirected, as every pair is listed both ways; each weight counted once (see --direction)"
            }
            _ => "undirected, as every pair is listed both ways (see --direction)",
        };
    }
    let is_guess = orientation == Orientation::Unstated && chosen.is_none();
    if chosen == Some(false) || (is_guess && !graph.has_mutual_edge()) {
        graph.forget_direction();
    }
    match (graph.is_directed(), is_guess) {
        (true, true) => "directed (assumed; see --direction)",
        (true, false) => "directed",
        (false, true) => "undirected (assumed; see --direction)",
        (false, false) => "undirected",
    }
}
