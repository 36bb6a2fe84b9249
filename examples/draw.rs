//! From pairs of ids to a picture: `cargo run --release --example draw`.

use lsqt::{Backbone, Bundles, Figure, Graph, Layout, LayoutOptions, Progress, TreeOptions};

fn main() -> lsqt::Result<()> {
    // Each number up to 400, joined to its divisors.
    let divisors = (2..=400).flat_map(|n| (2..n).filter(move |d| n % d == 0).map(move |d| (d, n)));
    let graph = Graph::from_edges(divisors)?;
    let backbone = Backbone::new(&graph, &TreeOptions::default())?;
    let bundles = Bundles::new(&graph, &backbone, &Progress::new())?;
    let layout = Layout::new(&graph, &backbone, &LayoutOptions::default())?;
    Figure::new(graph, backbone, bundles, &layout)?.save("divisors.png")?;
    println!("wrote divisors.png");
    Ok(())
}
