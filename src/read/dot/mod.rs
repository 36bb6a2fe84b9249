//! Graphviz's DOT, parsed a statement at a time.

mod label;
mod lexer;

use std::rc::Rc;

use hashbrown::HashMap;

use super::fault::{fault, past_limit};
use super::groups::Member;
use super::intake::{Intake, Orientation};
use super::limits::{MAX_COLUMNS, MAX_DEPTH};
use super::number::{Decimal, infer_type, untyped};
use super::source::TextWindow;
use crate::graph::Frame;
use crate::{Result, Value};
use lexer::{DotToken, Lexer};

/// The defaults that are handed on to each node and edge. The others only say how to draw them.
const NODE_DEFAULTS: [&str; 4] = ["label", "color", "fillcolor", "group"];
const EDGE_DEFAULTS: [&str; 5] = ["label", "weight", "dir", "color", "penwidth"];
/// The colour in which lsqt's own exports draw every edge.
const OWN_EDGE_COLOUR: &str = "#1f5fa040";
/// The most attributes in one statement.
const MAX_SETTINGS: usize = MAX_COLUMNS;
/// What a layout program adds to an edge.
const EDGE_GEOMETRY: [&str; 4] = ["pos", "lp", "head_lp", "tail_lp"];

type DotSettings = Vec<(String, Rc<str>)>;

/// What a graph or subgraph hands down to what is in it.
#[derive(Clone, Default)]
struct Scope {
    node: DotSettings,
    edge: DotSettings,
    depth: usize,
    /// The innermost cluster, and the depth of its own statements.
    cluster: Option<(Member, usize)>,
}

struct DotParser<'a, 'b, 'c> {
    lexer: Lexer<'a, 'b>,
    intake: &'a mut Intake<'c>,
    directed: bool,
    /// In a strict graph, the row of each edge: naming it again only changes its attributes.
    strict_rows: Option<HashMap<[u32; 2], u32>>,
    /// The vertices of each named subgraph, which may be opened again.
    subgraphs: HashMap<String, Vec<u32>>,
    clusters: HashMap<String, Member>,
    /// The innermost cluster that each vertex is named in.
    cluster_of: HashMap<u32, Member>,
    outer_cluster: HashMap<Member, Member>,
}

/// Whether the first statement opens a graph.
pub(super) fn recognises(head: &str) -> bool {
    let opens = || {
        let mut text = TextWindow::new(Box::new(head.as_bytes()), Some("utf-8"))?;
        opening(&mut Lexer::new(&mut text)?)
    };
    opens().is_ok()
}

pub(super) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let mut lexer = Lexer::new(text)?;
    let strict_rows = lexer.is_keyword("strict").then(HashMap::new);
    let directed = opening(&mut lexer)?;
    (intake.orientation, intake.frame) = (Orientation::Stated(directed), Frame::YUp);
    let mut parser = DotParser {
        lexer,
        intake,
        directed,
        strict_rows,
        subgraphs: HashMap::new(),
        clusters: HashMap::new(),
        cluster_of: HashMap::new(),
        outer_cluster: HashMap::new(),
    };
    parser.statements(Scope::default())?;
    let DotParser { mut lexer, intake, cluster_of, .. } = parser;
    cluster_of.into_iter().for_each(|(vertex, cluster)| intake.groups.nest(Member::Vertex(vertex), cluster));
    lexer.mark(';')?;
    if lexer.token != DotToken::End {
        let line = lexer.line();
        opening(&mut lexer).map_err(|_| fault(line, "text follows the graph's closing brace"))?;
        intake.notes.tally(line, "another graph begins; only the first was read");
    }
    for (name, column) in intake.vertex_columns.columns_mut().chain(intake.edge_columns.columns_mut()) {
        // In DOT the last value stands.
        column.reverse();
        if name != "label" {
            infer_type(column, Decimal::Strict);
        }
    }
    Ok(())
}

/// Reads up to the graph's opening brace, and says whether the graph is directed.
fn opening(lexer: &mut Lexer) -> Result<bool> {
    lexer.keyword("strict")?;
    let directed = lexer.keyword("digraph")?;
    if !directed && !lexer.keyword("graph")? {
        return Err(lexer.unexpected("\"graph\" or \"digraph\""));
    }
    if lexer.is_id() {
        lexer.advance()?;
    }
    if lexer.token == DotToken::Mark('{') { Ok(directed) } else { Err(lexer.unexpected("\"{\"")) }
}

impl DotParser<'_, '_, '_> {
    /// Reads statements in braces, and gives the vertices named in them unless they are the whole graph.
    fn statements(&mut self, mut scope: Scope) -> Result<Vec<u32>> {
        if scope.depth > MAX_DEPTH {
            return Err(past_limit(
                self.lexer.line(),
                format_args!("subgraphs nest over {MAX_DEPTH} deep, the limit"),
            ));
        }
        self.lexer.expect('{')?;
        let mut members = Vec::new();
        while !self.lexer.mark('}')? {
            if self.lexer.keyword("node")? {
                self.defaults(&mut scope.node, &NODE_DEFAULTS)?;
            } else if self.lexer.keyword("edge")? {
                self.defaults(&mut scope.edge, &EDGE_DEFAULTS)?;
            } else if self.lexer.keyword("graph")? {
                self.settings()?.iter().for_each(|(name, value)| self.set_in_graph(&scope, name, value));
            } else if !self.lexer.mark(';')? {
                self.nodes_or_edges(&scope, &mut members)?;
            }
            if scope.depth == 0 {
                members.clear();
            }
        }
        members.sort_unstable();
        members.dedup();
        Ok(members)
    }

    /// Of a graph's own attributes, only a cluster's label is kept.
    fn set_in_graph(&mut self, scope: &Scope, name: &str, value: &str) {
        let cluster = scope.cluster.filter(|&(_, depth)| depth == scope.depth && name == "label");
        if let Some((cluster, _)) = cluster.filter(|_| !value.trim().is_empty()) {
            self.intake.groups.relabel(cluster, &label::drawn(value, ""));
        }
    }

    /// As in Graphviz, a vertex stays in the first cluster that names it, or goes further in.
    fn enter_cluster(&mut self, vertex: u32, cluster: Member) {
        let old = self.cluster_of.entry(vertex).or_insert(cluster);
        let outer = std::iter::successors(Some(cluster), |inner| self.outer_cluster.get(inner).copied());
        if outer.take(MAX_DEPTH).any(|outer| outer == *old) {
            *old = cluster;
        }
    }

    fn defaults(&mut self, defaults: &mut DotSettings, kept: &[&str]) -> Result<()> {
        for (name, value) in self.settings()?.into_iter().filter(|setting| kept.contains(&setting.0.as_str()))
        {
            defaults.retain(|old| old.0 != name);
            if !matches!(&*value, "" | "\\N" | OWN_EDGE_COLOUR) {
                defaults.push((name, value));
            }
        }
        Ok(())
    }

    /// Reads any lists of attributes in square brackets.
    fn settings(&mut self) -> Result<DotSettings> {
        let mut settings = DotSettings::new();
        while self.lexer.mark('[')? {
            while !self.lexer.mark(']')? {
                let name = self.lexer.id("an attribute's name or \"]\"")?;
                if settings.len() == MAX_SETTINGS {
                    let cause =
                        format_args!("more than {MAX_SETTINGS} attributes in one statement, the limit");
                    return Err(past_limit(self.lexer.line(), cause));
                }
                let is_set = self.lexer.mark('=')?;
                let is_html = self.lexer.token == DotToken::Html;
                let value = if is_set { self.lexer.id("an attribute's value")? } else { "true".into() };
                // Names such as `_draw_` are a renderer's notes.
                if !(name.starts_with('_') && name.ends_with('_')) {
                    settings.push((name, if is_html { label::without_tags(&value) } else { value }.into()));
                }
                let _ = self.lexer.mark(',')? || self.lexer.mark(';')?;
            }
        }
        Ok(settings)
    }

    fn nodes_or_edges(&mut self, scope: &Scope, members: &mut Vec<u32>) -> Result<()> {
        let is_subgraph = self.at_subgraph();
        let mut sources = self.operand(false, scope, members)?;
        let first_row = self.intake.graph.row_count() as u32;
        let (mut has_edges, mut repeated_rows) = (false, Vec::new());
        while let DotToken::Edge { directed } = self.lexer.token {
            if directed != self.directed {
                let wanted = if self.directed { "\"->\" in a digraph" } else { "\"--\" in a graph" };
                return Err(self.lexer.unexpected(wanted));
            }
            self.lexer.advance()?;
            let targets = self.operand(true, scope, members)?;
            let implied =
                sources.len().saturating_mul(targets.len()).saturating_sub(sources.len() + targets.len());
            self.intake.imply(implied, "edges between subgraphs")?;
            for &source in &sources {
                for &target in &targets {
                    repeated_rows.extend(self.add_edge(source, target)?);
                }
            }
            (sources, has_edges) = (targets, true);
        }
        let mut settings = self.settings()?;
        if !has_edges {
            return sources
                .iter()
                .filter(|_| !is_subgraph)
                .enumerate()
                .try_for_each(|(index, &vertex)| self.describe(vertex, &settings, index > 0));
        }
        settings.retain(|setting| !EDGE_GEOMETRY.contains(&setting.0.as_str()));
        for row in first_row..self.intake.graph.row_count() as u32 {
            self.account(&scope.edge, true)?;
            self.account(&settings, row > first_row)?;
            for (name, text) in scope.edge.iter().chain(&settings) {
                self.intake.edge_columns.push(row, name, value(name, text, ""));
            }
        }
        for (index, row) in repeated_rows.into_iter().enumerate() {
            self.account(&settings, index > 0)?;
            for (name, text) in &settings {
                self.intake.edge_columns.push(row, name, value(name, text, ""));
            }
        }
        Ok(())
    }

    /// Adds a row or, if a strict graph has the edge already, gives the row that it has.
    fn add_edge(&mut self, source: u32, target: u32) -> Result<Option<u32>> {
        let key = if self.directed || source < target { [source, target] } else { [target, source] };
        if let Some(&row) = self.strict_rows.as_ref().and_then(|rows| rows.get(&key)) {
            return Ok(Some(row));
        }
        let row = self.intake.graph.early_row([source, target], None, false)?;
        if let Some(rows) = &mut self.strict_rows {
            rows.insert(key, row);
        }
        Ok(None)
    }

    fn at_subgraph(&self) -> bool {
        self.lexer.is_keyword("subgraph") || self.lexer.token == DotToken::Mark('{')
    }

    /// Reads one end of an edge: a subgraph, or nodes with commas between them.
    fn operand(&mut self, is_target: bool, scope: &Scope, members: &mut Vec<u32>) -> Result<Vec<u32>> {
        if self.at_subgraph() {
            return self.subgraph(is_target, scope, members);
        }
        let mut vertices = Vec::new();
        while vertices.is_empty() || self.lexer.mark(',')? {
            let id = self.lexer.id("a node or \"}\"")?;
            if vertices.is_empty() && self.lexer.mark('=')? {
                let is_html = self.lexer.token == DotToken::Html;
                let value = self.lexer.id("an attribute's value")?;
                self.set_in_graph(scope, &id, &if is_html { label::without_tags(&value) } else { value });
                return Ok(vertices);
            }
            let known = self.intake.graph.ids().len();
            let plain = label::with_single_backslashes(&id);
            let vertex = self.intake.graph.vertex(&plain)?;
            if vertex as usize == known {
                if id.contains('\\') && label::drawn(&id, "") != plain {
                    self.intake.vertex_columns.push(vertex, "label", value("label", &id, ""));
                }
                self.describe(vertex, &scope.node, true)?;
            }
            scope.cluster.inspect(|&(cluster, _)| self.enter_cluster(vertex, cluster));
            while self.lexer.mark(':')? {
                self.lexer.id("a port")?;
            }
            vertices.push(vertex);
        }
        members.extend(&vertices);
        Ok(vertices)
    }

    fn subgraph(&mut self, is_target: bool, scope: &Scope, members: &mut Vec<u32>) -> Result<Vec<u32>> {
        let is_named = self.lexer.keyword("subgraph")? && self.lexer.is_id();
        let name = is_named.then(|| self.lexer.id("a name")).transpose()?;
        let mut inner = Scope { depth: scope.depth + 1, ..scope.clone() };
        if let Some(name) = name.as_deref().filter(|name| name.starts_with("cluster")) {
            inner.node.retain(|setting| setting.0 != "cluster");
            inner.node.push(("cluster".into(), name.into()));
            let cluster = *self.clusters.entry_ref(name).or_insert_with(|| {
                let bare = name["cluster".len()..].trim_start_matches('_');
                let cluster =
                    self.intake.groups.add(if bare.contains(char::is_alphabetic) { bare } else { name });
                if let Some((outer, _)) = scope.cluster {
                    self.intake.groups.nest(cluster, outer);
                    self.outer_cluster.insert(cluster, outer);
                }
                cluster
            });
            inner.cluster = Some((cluster, inner.depth));
        }
        let has_body = name.is_none() || self.lexer.token == DotToken::Mark('{');
        let mut vertices = if has_body { self.statements(inner)? } else { Vec::new() };
        members.extend(&vertices);
        if let Some(name) = name {
            let all = self.subgraphs.entry(name).or_default();
            all.append(&mut vertices);
            // Only as an edge's end does a subgraph stand for the vertices of its earlier openings too.
            if is_target || matches!(self.lexer.token, DotToken::Edge { .. }) {
                all.sort_unstable();
                all.dedup();
                vertices.clone_from(all);
                self.intake.imply(vertices.len(), "vertices of subgraphs that are opened again")?;
            }
        }
        Ok(vertices)
    }

    fn describe(&mut self, vertex: u32, settings: &DotSettings, is_copy: bool) -> Result<()> {
        self.account(settings, is_copy)?;
        for (name, text) in settings {
            self.intake.vertex_columns.push(
                vertex,
                name,
                value(name, text, self.intake.graph.ids().get(vertex)),
            );
        }
        Ok(())
    }

    /// Counts attributes that the file wrote once and that are now copied to one more node or edge.
    fn account(&mut self, settings: &DotSettings, is_copy: bool) -> Result<()> {
        if !is_copy || settings.is_empty() {
            return Ok(());
        }
        self.intake
            .imply(settings.iter().map(|setting| 1 + setting.1.len() / 64).sum(), "copies of attributes")
    }
}

fn value(name: &str, text: &str, id: &str) -> Value {
    if name == "label" {
        label::drawn(text, id).as_str().into()
    } else {
        untyped(&label::with_single_backslashes(text))
    }
}
