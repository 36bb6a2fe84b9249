//! Uses every public item of 0.1.0, with its types spelt out.

use std::fmt::Debug;
use std::hash::Hash;
use std::path::PathBuf;

use lsqt::{
    Backbone, Bundle, Bundles, Colour, Direction, EdgeColouring, Effort, Error, Figure, Format, Graph,
    GraphBuilder, Image, Import, Layout, LayoutKind, LayoutOptions, Mode, Progress, ReadOptions, Renderer,
    Result, Style, Theme, TreeKind, TreeOptions, Value, VertexChannel, WeightRole, WidthScale,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

/// A hub with three leaves, and two more edges from the first leaf.
fn fan() -> Result<(Graph, Backbone, Bundles)> {
    let graph = Graph::from_edges([("hub", "a"), ("hub", "b"), ("hub", "c"), ("a", "b"), ("a", "c")])?;
    let backbone = Backbone::from_edges(&graph, [0u32, 1, 2], WeightRole::Ignore)?;
    let bundles = Bundles::new(&graph, &backbone, &Progress::new())?;
    Ok((graph, backbone, bundles))
}

#[test]
fn types_keep_their_traits() {
    fn shared<T: Debug + Send + Sync + Unpin + 'static>() {}
    fn cloned<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn made<T: Default>() {}
    fn compared<T: PartialEq>() {}
    fn copied<T: Copy + Eq + Debug + Send + Sync>() {}
    fn saved<T: Serialize + DeserializeOwned>() {}
    fn choice<T: Copy + Default + Eq + Debug + Send + Sync + Serialize + DeserializeOwned>() {}
    fn error<T: std::error::Error>() {}
    fn keyed<T: Hash + bytemuck::Pod>() {}
    fn equal<T: Eq>() {}
    fn unwinds<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    macro_rules! all {
        ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
    }
    all!(shared: Error, GraphBuilder, Import);
    all!(cloned: Backbone, Bundle, Bundles, Figure, Graph, Image, Layout, LayoutOptions, Progress);
    all!(cloned: ReadOptions, Style, TreeOptions, Value, VertexChannel);
    all!(made: Bundle, Graph, GraphBuilder, LayoutOptions, Progress, ReadOptions, Renderer, Style, TreeOptions);
    all!(compared: Bundle, Layout, Style, Value);
    all!(equal: Image, VertexChannel);
    all!(copied: Direction, Format, Renderer);
    all!(saved: Style, VertexChannel);
    all!(choice: Colour, EdgeColouring, Effort, LayoutKind, Mode, Theme, TreeKind, WeightRole, WidthScale);
    all!(error: Error);
    all!(keyed: Colour);
    all!(unwinds: Backbone, Bundles, Figure, Graph, Layout, Progress, Style);
}

#[test]
fn graphs_are_built_and_read() -> Result<()> {
    assert_eq!(GraphBuilder::undirected().build().vertex_count(), 0usize);
    let mut builder = GraphBuilder::directed();
    let [a, b, c]: [u32; 3] = [builder.vertex("a")?, builder.vertex("b")?, builder.vertex("c")?];
    for (source, target) in [(a, b), (b, a), (c, c)] {
        let () = builder.edge(source, target, Some(2.0f64))?;
    }
    builder.label(a, "Ay");
    builder.position(a, 1.0f64, 2.0f64);
    let values =
        [Value::Bool(true), Value::Integer(1i64), Value::Float(0.5f64), Value::Json("[]".into()), "t".into()];
    values.iter().for_each(|value| builder.attribute(b, &value.to_string(), value.clone()));
    let graph: Graph = builder.build();

    assert_eq!((graph.vertex_count(), graph.edge_count(), graph.degree(a)), (3usize, 1usize, 1usize));
    assert_eq!((graph.id(a), graph.label(a), graph.find("Ay")), ("a", "Ay", Some(a)));
    assert_eq!((graph.neighbours(a).len(), graph.neighbours(a).next(), graph.ends(0)), (1, Some(b), (a, b)));
    assert_eq!((graph.weight(0), graph.input_position(a)), (Some(4.0f64), Some([1.0f64, 2.0])));
    assert_eq!(
        (graph.attribute(b, "t"), graph.edge_attribute(0, "t")),
        (Some(&Value::Text("t".into())), None)
    );
    assert!(![Direction::Undirected, Direction::Forward].contains(&graph.direction(0)));
    assert_eq!((graph.direction(0), graph.is_directed(), graph.is_weighted()), (Direction::Both, true, true));
    assert_eq!((graph.self_loops(), graph.merged_edges()), (1u64, 1u64));
    assert_eq!(graph.largest_component().vertex_count(), 2);
    assert_eq!(Graph::from_edges([(1, 2)])?.id(1), "2");
    Ok(())
}

#[cfg(feature = "petgraph")]
#[test]
fn petgraph_converts() -> Result<()> {
    let theirs = petgraph::Graph::<&str, f64>::from_edges([(0, 1, 3.0)]);
    let graph = Graph::from_petgraph(&theirs, |name| Some(*name), |weight| Some(*weight))?;
    assert_eq!(graph.weight(0), Some(3.0));
    Ok(())
}

#[test]
fn files_are_imported() -> Result<()> {
    use Format::*;
    let formats = [EdgeList, Csv, Tsv, Xlsx, AdjacencyList, Matrix, Json, GraphMl, Gexf, Gml, Dot];
    let names = "edgelist csv tsv xlsx adjlist matrix json graphml gexf gml dot mtx pajek sif metis dimacs";
    for (format, name) in
        formats.into_iter().chain([MatrixMarket, Pajek, Sif, Metis, Dimacs]).zip(names.split(' '))
    {
        assert_eq!(name.parse::<Format>().map_err(|error: Error| error.to_string()), Ok(format));
        assert!(Format::names().any(|known: &'static str| known == name) && !format.to_string().is_empty());
    }
    let mut options = ReadOptions::default();
    (options.format, options.nodes) = (Some(Csv), None::<PathBuf>);
    [options.source, options.target, options.weight] = ["p", "q", "w"].map(|name| Some(name.to_owned()));
    (options.directed, options.header, options.decimal_comma) = (Some(true), Some(true), Some(true));
    (options.delimiter, options.encoding) = (Some(';'), Some("utf-8".to_owned()));
    (options.sheet, options.member, options.progress) = (None::<String>, None::<String>, Progress::new());
    let Import { graph, summary, warnings, .. } =
        Import::from_reader(&b"q;p;w\na;b;1,5\n"[..], "t", &options)?;
    let (summary, warnings): (String, Vec<String>) = (summary, warnings);
    assert_eq!((graph.id(graph.ends(0).0), graph.weight(0), warnings.len()), ("b", Some(1.5), 0));
    assert!(summary.contains("2 vertices"));

    let Err(Error::Io { file, cause, .. }) = Import::from_path("no-such-file", &options) else { panic!() };
    assert_eq!((file, cause.kind()), ("no-such-file".to_owned(), std::io::ErrorKind::NotFound));
    let Err(Error::Input { file, line, cause, .. }) = Import::from_reader(&b""[..], "t", &options) else {
        panic!()
    };
    assert_eq!((file.as_str(), line, String::is_empty(&cause)), ("t", None::<u64>, false));
    for error in [Error::Invalid, Error::TooLarge, Error::Graphics] {
        assert_eq!(error("why".to_owned()).to_string(), "why");
    }
    Ok(())
}

#[test]
fn backbones_are_found_and_bundles_asked() -> Result<()> {
    let (graph, backbone, bundles) = fan()?;
    assert_eq!(
        (backbone.parent(1), backbone.parent(0), backbone.component_count()),
        (Some(0u32), None, 1usize)
    );
    assert_eq!((backbone.warnings(), backbone.route(&graph, 3)?), (&[] as &[String], vec![1u32, 0, 2]));
    let all: Vec<Bundle> = bundles.iter().collect();
    let Bundle { child, parent, size, weight, to_parent, to_child, .. } = all[0];
    assert_eq!(
        (child, parent, size, weight, to_parent, to_child),
        (1u32, 0u32, 2u32, 2.0f64, 0.0f64, 0.0f64)
    );
    assert_eq!((bundles.edges(child), bundles.of_edge(&graph, &backbone, 3)?), (vec![3u32, 4], all));
    assert_eq!((bundles.stretch(3), bundles.max_stretch(), bundles.segment_count()), (2u32, 2u32, 4u64));
    assert_eq!((bundles.average_stretch(), bundles.weighted_stretch()), (1.4f64, None::<f64>));

    let mut options = TreeOptions::default();
    for (kind, effort, weights) in [
        (TreeKind::Refined, Effort::Best, WeightRole::Strength),
        (TreeKind::Akpw, Effort::Normal, WeightRole::Length),
        (TreeKind::Bfs, Effort::Fast, WeightRole::Ignore),
        (TreeKind::Mst, Effort::Fast, WeightRole::Ignore),
    ] {
        (options.kind, options.effort, options.weights) = (kind, effort, weights);
        (options.akpw_growth, options.seed, options.progress) = (Some(2.0f64), 7u64, Progress::new());
        assert_eq!(Backbone::new(&graph, &options)?.component_count(), 1);
    }
    let (phase, _): (&'static str, Option<f64>) = (options.progress.phase(), options.progress.fraction());
    assert!(!phase.is_empty());
    options.progress.cancel();
    assert!(matches!(Backbone::new(&graph, &options), Err(Error::Cancelled)));
    Ok(())
}

#[test]
fn layouts_become_figures() -> Result<()> {
    let (graph, backbone, bundles) = fan()?;
    let mut options = LayoutOptions::default();
    (options.root, options.aspect, options.seed, options.progress) =
        (Some(1u32), 1.0f32, 3u64, Progress::new());
    options.kind = LayoutKind::Input;
    assert!(Layout::new(&graph, &backbone, &options).is_err());
    for kind in [LayoutKind::Radial, LayoutKind::Tidy, LayoutKind::Force] {
        options.kind = kind;
        let layout = Layout::new(&graph, &backbone, &options)?;
        let [first, second]: [[f32; 2]; 2] = [layout.position(0), layout.position(1)];
        assert!(first != second && <[String]>::is_empty(layout.warnings()));
    }
    let layout = Layout::new(&graph, &backbone, &options)?;
    let figure = Figure::new(graph, backbone, bundles, &layout)?.style(Style::default()).size(40u32, 30u32);
    let figure = figure.scale(0.5f32).highlight(0u32).transparent(true);
    let figure = [Renderer::Gpu, Renderer::Auto, Renderer::Cpu].into_iter().fold(figure, Figure::renderer);
    let image: Image = figure.render()?;
    assert_eq!((image.width(), image.height(), Vec::<u8>::len(&image.to_rgba())), (40u32, 30u32, 4800));
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.png", "a.svg", "a.pdf"] {
        let _: Vec<String> = figure.save(folder.path().join(name))?;
        assert!(folder.path().join(name).is_file());
    }
    Ok(())
}

#[test]
fn styles_keep_their_fields_and_their_names() -> Result<()> {
    const RED: Colour = Colour::rgb(255, 0, 0);
    assert_eq!(("#f00".parse::<Colour>()?, Colour::try_from("#ff0000".to_owned())?), (RED, RED));
    assert_eq!((RED.to_string(), String::from(RED)), ("#ff0000".to_owned(), "#ff0000".to_owned()));

    let mut style = Style::default();
    (style.mode, style.theme, style.width_scale) = (Mode::Edges, Theme::Light, WidthScale::Log);
    (style.edge_colouring, style.edge_colour, style.bundle_colour) = (EdgeColouring::Ends, Some(RED), None);
    [style.strength, style.exposure, style.edge_opacity, style.edge_width] = [0.5f32; 4];
    [style.bundle_width, style.bundle_opacity, style.vertex_size, style.label_size] = [0.5f32; 4];
    (style.colour_by, style.size_by) = (VertexChannel::Attribute("age".to_owned()), VertexChannel::None);
    (style.vertices, style.backbone, style.legend, style.labels) = (false, false, false, Some(3u32));
    let saved = json!({
        "mode": "edges", "theme": "light", "width_scale": "log", "edge_colouring": "ends",
        "edge_colour": "#ff0000", "bundle_colour": null, "strength": 0.5, "exposure": 0.5, "edge_opacity": 0.5,
        "edge_width": 0.5, "bundle_width": 0.5, "bundle_opacity": 0.5, "vertex_size": 0.5, "label_size": 0.5,
        "colour_by": {"attribute": "age"}, "size_by": "none", "vertices": false, "backbone": false,
        "legend": false, "labels": 3,
    });
    let written = json!(style);
    saved.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&written[key], value));

    let names = json!([
        [Mode::Bundles, Mode::BundlesOverEdges, Mode::EdgesOverBundles],
        [Theme::Dark],
        [EdgeColouring::Density, EdgeColouring::Direction],
        [WidthScale::Linear, WidthScale::Sqrt],
        [VertexChannel::Branch, VertexChannel::Degree],
    ]);
    let expected = json!([
        ["bundles", "bundles-over-edges", "edges-over-bundles"],
        ["dark"],
        ["density", "direction"],
        ["linear", "sqrt"],
        ["branch", "degree"],
    ]);
    assert_eq!(names, expected);
    Ok(())
}
