//! From pairs of ids to a figure: `cargo run --release --example draw`.

use lsqt::{Drawing, Graph, Progress, Settings};

fn main() -> lsqt::Result<()> {
    // Each number up to 400, joined to its divisors.
    let divisors = (2..=400).flat_map(|n| (2..n).filter(move |d| n % d == 0).map(move |d| (d, n)));

    // Any of the program's flags, by name. `picture_options` are the defaults of `lsqt render`.
    let mut settings = Settings::new();
    settings.set("theme", "light")?.set("title", "Numbers and their divisors")?;
    let (options, progress) = (settings.picture_options(), Progress::new());

    let mut drawing = Drawing::from_graph(Graph::from_edges(divisors)?, &options, &progress)?;
    drawing.arrange(&options, &progress)?;
    settings.figure(&drawing)?.save("divisors.png")?;
    println!("wrote divisors.png");
    Ok(())
}
