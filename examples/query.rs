//! Asks a graph who matters, and what its largest bundle holds: `cargo run --release --example query -- FILE`.

use lsqt::{Drawing, Follow, Options, Progress, VertexMeasure};

fn main() -> lsqt::Result<()> {
    let file = std::env::args_os().nth(1).unwrap_or_else(|| "sample:flare".into());
    let progress = Progress::new();
    let drawing = Drawing::open(file, &Options::default(), &progress)?;
    let graph = drawing.graph();
    println!("{}", drawing.summary());

    for group in drawing.groups().iter().take(3) {
        println!("community {:?} has {} vertices", group.name, group.members.len());
    }

    let leaders = drawing.scores(VertexMeasure::PageRank, &progress)?.top(2);
    if let [first, second] = leaders[..] {
        println!("PageRank puts {:?} first and {:?} second", graph.label(first), graph.label(second));
        if let Some(path) = drawing.path(first, second, Follow::Both)? {
            let labels = Vec::from_iter(path.into_iter().map(|vertex| graph.label(vertex)));
            println!("a shortest path between them is {labels:?}");
        }
    }

    if let Some(largest) = drawing.bundles().max_by_key(|bundle| bundle.size) {
        println!("the largest bundle holds {} edges, among them:", largest.size);
        for edge in drawing.edges_in(largest.child, largest.parent)?.into_iter().take(5) {
            let (source, target) = graph.ends(edge);
            println!("  {:?} to {:?}", graph.label(source), graph.label(target));
        }
    }
    Ok(())
}
