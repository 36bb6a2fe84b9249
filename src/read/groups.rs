//! Gathers how a file nests its vertices.

use crate::graph::{NONE, Nesting};

/// A vertex, or a group that is none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Member {
    Vertex(u32),
    Group(u32),
}

#[derive(Default)]
pub(super) struct GroupTree {
    labels: Vec<String>,
    /// Each member and its parent.
    nested: Vec<[Member; 2]>,
}

impl GroupTree {
    pub fn add(&mut self, label: &str) -> Member {
        self.labels.push(label.to_owned());
        Member::Group(self.labels.len() as u32 - 1)
    }

    pub fn relabel(&mut self, group: Member, label: &str) {
        if let Member::Group(group) = group {
            label.clone_into(&mut self.labels[group as usize]);
        }
    }

    /// Puts a member in a parent, unless it has one already.
    pub fn nest(&mut self, member: Member, parent: Member) {
        self.nested.push([member, parent]);
    }

    /// Follows the vertices to their new numbers, and forgets those that have none.
    pub fn renumber(&mut self, new: impl Fn(u32) -> u32) {
        for member in self.nested.as_flattened_mut() {
            if let Member::Vertex(vertex) = member {
                *vertex = new(*vertex);
            }
        }
        self.nested.retain(|pair| !pair.contains(&Member::Vertex(NONE)));
    }

    /// The nesting, if there is any. A cycle, which only repeated ids make, is cut where it closes.
    pub fn finish(self, vertex_count: usize) -> Option<Nesting> {
        self.nested.first()?;
        let mut parents = vec![NONE; vertex_count + self.labels.len()];
        // Some ancestor of each node, or itself at the top. Paths halve as they are climbed.
        let mut above: Vec<u32> = (0..parents.len() as u32).collect();
        for pair in self.nested {
            let [node, parent] = pair.map(|member| match member {
                Member::Vertex(vertex) => vertex,
                Member::Group(group) => vertex_count as u32 + group,
            });
            let mut top = parent;
            while above[top as usize] != top {
                above[top as usize] = above[above[top as usize] as usize];
                top = above[top as usize];
            }
            if parents[node as usize] == NONE && top != node {
                (parents[node as usize], above[node as usize]) = (parent, top);
            }
        }
        Some(Nesting { parents, groups: self.labels })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Graph, Import};

    /// Each vertex's path from the top.
    fn paths(graph: &Graph) -> Vec<String> {
        let nesting = graph.nesting().unwrap();
        let name = |node: u32| match (node as usize).checked_sub(graph.vertex_count()) {
            Some(group) => nesting.groups[group].as_str(),
            None => graph.id(node),
        };
        let path = |vertex| {
            let up = |&node: &u32| Some(nesting.parents[node as usize]).filter(|&parent| parent != u32::MAX);
            let mut names: Vec<_> = std::iter::successors(Some(vertex), up).map(name).collect();
            names.reverse();
            names.join("/")
        };
        graph.vertices().map(path).collect()
    }

    #[test]
    fn each_format_gives_its_nesting_which_the_largest_component_keeps() {
        let files = [
            "graph { a -- b; subgraph cluster_1 { label=g; b; a; subgraph cluster_h { a } } }",
            "<graphml><graph><node id='g'><graph><node id='h'><graph><node id='a'/></graph></node>\
             <node id='b'/></graph></node><edge source='a' target='b'/></graph></graphml>",
            "<gexf><graph><nodes><node id='a' pid='h'/><node id='g' pid='a'><nodes><node id='h'/>\
             <node id='b'/></nodes></node></nodes><edges><edge source='a' target='b'/></edges></graph></gexf>",
            r#"{"nodes":[{"id":"a","parent":"h"},{"id":"b","parent":"g"},{"id":"h","parent":"g"},{"id":"g"}],
                "links":[{"source":"a","target":"b"}]}"#,
        ];
        for text in files {
            let graph = Import::from_reader(text.as_bytes(), "-", &Default::default()).unwrap().graph;
            assert!(paths(&graph).contains(&"g/h/a".to_owned()), "{text}");
            assert_eq!(paths(&graph.largest_component()), ["g/h/a", "g/b"], "{text}");
        }
    }
}
