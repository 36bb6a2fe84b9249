//! Asks a file's largest bundle what it holds: `cargo run --release --example query -- FILE`.

use lsqt::{Backbone, Bundles, Import, Progress, ReadOptions, TreeOptions};

fn main() -> lsqt::Result<()> {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| "datasets/flare.json".into());
    let graph = Import::from_path(path, &ReadOptions::default())?.graph;
    let backbone = Backbone::new(&graph, &TreeOptions::default())?;
    let bundles = Bundles::new(&graph, &backbone, &Progress::new())?;
    println!("average stretch {:.2}", bundles.average_stretch());

    if let Some(largest) = bundles.iter().max_by_key(|bundle| bundle.size) {
        let (child, parent) = (graph.label(largest.child), graph.label(largest.parent));
        println!("{} edges run between {child:?} and {parent:?}, among them:", largest.size);
        for edge in bundles.edges(largest.child).into_iter().take(10) {
            let (source, target) = graph.ends(edge);
            let crossed = bundles.of_edge(&graph, &backbone, edge)?.len();
            println!("  {:?} to {:?}, through {crossed} bundles", graph.label(source), graph.label(target));
        }
    }
    Ok(())
}
