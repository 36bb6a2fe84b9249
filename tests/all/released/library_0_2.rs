//! Uses every public item that 0.2.0 added, with its types spelt out.

use std::fmt::Debug;
use std::path::PathBuf;

use lsqt::{
    Backbone, Bundle, Colour, ColourScale, Drawing, Error, ExportFormat, Figure, Format, Graph, GraphBuilder,
    Grouping, Hierarchy, Import, LayoutKind, Measures, Options, Palette, Progress, ReadOptions, Renderer,
    Result, Routes, Stats, Style, TreeKind, TreeOptions, Value, VertexChannel,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

/// Two teams of four, each a clique, with two edges between them. Each vertex has a position.
fn teams() -> Result<Graph> {
    let mut builder = GraphBuilder::undirected();
    for number in 0..8u32 {
        let team = ["red", "blue"][number as usize / 4];
        let vertex = builder.vertex(&format!("{team}.{number}"))?;
        builder.attribute(vertex, "team", team.into());
        builder.position(vertex, f64::from(number / 4 * 5 + number % 2), f64::from(number % 4 / 2));
    }
    builder.label(0, "Captain");
    let pairs = (0..8).flat_map(|b| (0..b).map(move |a| [a, b]));
    let ends = Vec::from_iter(pairs.filter(|[a, b]| a / 4 == b / 4).chain([[1, 4], [3, 6]]));
    let () = builder.edges(&ends, None::<&[f64]>)?;
    Ok(builder.build())
}

fn exported(drawing: &Drawing) -> Result<serde_json::Value> {
    let mut bytes = Vec::new();
    let () = drawing.write(&mut bytes, ExportFormat::Json, &Progress::new())?;
    Ok(serde_json::from_slice(&bytes).unwrap())
}

#[test]
fn types_keep_their_traits() {
    fn cloned<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn made<T: Default>() {}
    fn equal<T: Eq>() {}
    fn copied<T: Copy>() {}
    fn written<T: Serialize>() {}
    fn read<T: DeserializeOwned>() {}
    fn unwinds<T: std::panic::UnwindSafe + std::panic::RefUnwindSafe>() {}
    macro_rules! all {
        ($check:ident: $($type:ty),*) => { $($check::<$type>();)* };
    }
    all!(cloned: ColourScale, Drawing, ExportFormat, Grouping, Hierarchy, Measures, Options, Palette);
    all!(cloned: Routes, Stats);
    all!(made: ColourScale, Grouping, Options);
    all!(equal: ColourScale, ExportFormat, Grouping, Hierarchy, Palette);
    all!(copied: ColourScale, ExportFormat, Measures);
    all!(written: ColourScale, Measures, Palette, Stats);
    all!(read: ColourScale, Palette);
    all!(unwinds: Drawing, Options, Routes, Stats);
}

#[test]
fn graphs_come_from_arrays() -> Result<()> {
    let graph = Graph::from_arrays(4u32, &[[0u32, 1], [1, 2], [1, 0]], Some(&[1.0f64, 2.0, 3.0]))?;
    let (ends, weights): (&[[u32; 2]], Option<&[f64]>) = (graph.all_ends(), graph.weights());
    assert_eq!((ends, weights), (&[[0, 1], [1, 2]][..], Some(&[4.0, 2.0][..])));
    assert_eq!((graph.id(3), graph.is_geographic()), ("3", false));
    assert!(Graph::from_arrays(1, &[[0, 1]], None).is_err());

    let mut builder = GraphBuilder::directed();
    let ends = [builder.vertex("a")?, builder.vertex("b")?];
    builder.edges(&[ends], Some(&[2.0]))?;
    let () = builder.edge_attribute(0u32, "kind", "rail".into())?;
    assert!(builder.edge_attribute(1, "kind", "road".into()).is_err());
    assert_eq!(builder.build().edge_attribute(0, "kind"), Some(&Value::from("rail")));
    Ok(())
}

#[test]
fn reading_has_more_formats_and_options() -> Result<()> {
    use Format::*;
    let formats = [Parquet, Arrow, NumPy, Xgmml, Gdf, Ucinet, Lgl, Tgf, MultilineAdjacencyList];
    for (format, name) in
        formats.into_iter().zip("parquet arrow npy xgmml gdf dl lgl tgf multiline".split(' '))
    {
        assert_eq!(name.parse::<Format>()?, format);
    }

    let folder = tempfile::tempdir().unwrap();
    let places = folder.path().join("places.csv");
    std::fs::write(&places, "town,code,p,q\nAyr,a,10,50\nBath,b,11,51\nCork,c,12,53\n").unwrap();
    let edges = "source,target,weight\na,b,5\nb,c,1\n";
    let read = |options: &ReadOptions| Import::from_reader(edges.as_bytes(), "t.csv", options);
    let mut options = ReadOptions::default();
    (options.nodes, options.min_weight) = (Some(places), Some(2.0f64));
    (options.id, options.label) = (Some("code".to_owned()), Some("town".to_owned()));
    options.position = Some(["p", "q"].map(String::from));
    let graph = read(&options)?.graph;
    assert_eq!((graph.vertex_count(), graph.edge_count(), graph.label(0)), (3, 1, "Ayr"));
    assert_eq!((graph.input_position(0), graph.is_geographic()), (Some([10.0, 50.0]), false));
    options.lonlat = options.position.take();
    assert!(read(&options)?.graph.is_geographic());

    let mut options = ReadOptions::default();
    options.bipartite = true;
    assert_eq!(read(&options)?.graph.vertex_count(), 4);
    Ok(())
}

#[test]
fn the_default_drawing_routes_along_a_spanning_tree() -> Result<()> {
    let (options, progress) = (Options::default(), Progress::new());
    let drawing: Drawing = Drawing::from_graph(teams()?, &options, &progress)?;
    let (graph, _, _): (&Graph, &str, &[String]) = (drawing.graph(), drawing.summary(), drawing.warnings());
    assert_eq!((drawing.id(0u32)?, drawing.label(0u32)?), ("red.0", "Captain"));
    assert_eq!((drawing.junction_count(), &exported(&drawing)?["lsqt"]["version"]), (0usize, &json!(1)));

    let stats: Stats = drawing.stats(3usize);
    assert_eq!([stats.vertices, stats.edges, stats.components], [8usize, 14, 1]);
    assert_eq!([stats.backbone_edges, stats.remainder_edges], [7usize, 7]);
    assert_eq!([stats.shortcuts, stats.junctions], [0usize; 2]);
    assert_eq!([stats.self_loops, stats.merged_edges], [0u64; 2]);
    assert_eq!((stats.weighted_stretch, stats.drawing.is_none()), (None::<f64>, true));

    let routes: Routes = drawing.routes()?;
    let (offsets, nodes): (&[u64], &[u32]) = (routes.offsets(), routes.nodes());
    assert_eq!((offsets.len(), offsets[14], routes.get(14u32)), (15, nodes.len() as u64, None::<&[u32]>));
    let mut steps = Vec::new();
    for edge in 0..14u32 {
        let route: Vec<u32> = drawing.route(edge)?;
        assert_eq!((route[0], route[route.len() - 1]), graph.ends(edge));
        assert_eq!(drawing.edge_between(route[route.len() - 1], route[0])?, edge);
        assert_eq!(routes.get(edge), Some(&route[..]));
        steps.push(route.len() as u32 - 1);
    }
    assert_eq!(stats.max_stretch, *steps.iter().max().unwrap());
    assert_eq!(stats.segments, u64::from(steps.iter().sum::<u32>()) - 7);
    assert!((stats.average_stretch - (stats.segments + 7) as f64 / 14.0f64).abs() < 1e-9);

    let bundles: Vec<Bundle> = drawing.bundles().collect();
    assert!(bundles.len() == stats.bundles && !bundles.is_empty());
    for bundle in bundles {
        let edges: Vec<u32> = drawing.edges_in(bundle.child, bundle.parent)?;
        assert!(edges.len() == bundle.size as usize && edges.is_sorted());
    }
    let failures = [drawing.id(8).err(), drawing.route(14).err(), drawing.edge_between(0, 7).err()];
    assert!(failures.iter().all(|failure| matches!(failure, Some(Error::Invalid(_)))));
    Ok(())
}

#[test]
fn positions_are_found_given_and_dropped() -> Result<()> {
    let (mut options, progress) = (Options::default(), Progress::new());
    let mut drawing = Drawing::from_graph(teams()?, &options, &progress)?;
    assert!(
        drawing.positions().is_none() && drawing.figure().is_err() && drawing.measure(&progress).is_err()
    );
    (options.layout, options.root) = (Some(LayoutKind::Radial), Some("Captain".to_owned()));
    (options.seed, options.aspect, options.prefer_map) = (3u64, 1.5f32, false);
    let () = drawing.arrange(&options, &progress)?;
    assert_eq!(drawing.positions().map(<[[f32; 2]]>::len), Some(8));

    let own = Vec::from_iter((0..8u8).map(|step| [f32::from(step), f32::from(step * step)]));
    assert!(drawing.set_positions(&own[..7]).is_err());
    let () = drawing.set_positions(&own)?;
    let () = drawing.reroute(Some(1.1f64), &progress)?;
    assert!(drawing.positions() == Some(&own[..]) && drawing.stats(0).shortcuts > 0);
    let measures: Measures = drawing.measure(&progress)?;
    let Measures { distortion, distortion_p99, ink, .. } = measures;
    assert!(distortion > 0.999f64 && distortion_p99 < 1.101f64 && ink > 0.0f64);
    let mut stats = drawing.stats(0);
    stats.drawing = Some(measures);
    assert_eq!(json!(stats)["drawing"]["ink"], json!(ink));
    drawing.reroute(None, &progress)?;
    assert_eq!(drawing.stats(0).shortcuts, 0);

    let figure: Figure = drawing.figure()?.attributes(false).size(40, 30).renderer(Renderer::Cpu);
    let folder = tempfile::tempdir().unwrap();
    figure.style(drawing.style()?).save(folder.path().join("page.html"))?;
    assert!(folder.path().join("page.html").is_file());
    let () = drawing.clear_positions();
    assert!(exported(&drawing)?["nodes"][0].get("x").is_none());
    Ok(())
}

#[test]
fn communities_maps_and_hierarchies_are_options() -> Result<()> {
    let words = ["none", "auto", "detect", "team"].map(|word| word.parse::<Grouping>().unwrap());
    let by_team = Grouping::Attribute("team".to_owned());
    assert_eq!(words, [Grouping::None, Grouping::Auto, Grouping::Detect, by_team.clone()]);
    let mut tree = TreeOptions::default();
    assert_eq!((&tree.communities, tree.resolution), (&Grouping::None, None::<f64>));
    assert_eq!(Backbone::new(&teams()?, &tree)?.community(0u32), None::<u32>);
    tree.communities = by_team;
    let backbone = Backbone::new(&teams()?, &tree)?;
    assert!(backbone.community(0) == backbone.community(3) && backbone.community(0) != backbone.community(4));

    let progress = Progress::new();
    let drawing = Drawing::from_graph(teams()?, &Options::default(), &progress)?;
    let with = |change: &dyn Fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        drawing.rebundled(&options, &progress)
    };
    let grouped = with(&|options| options.tree = Some(tree.clone()))?;
    assert_eq!(json!(grouped.stats(0))["communities"]["count"], 2);
    let map = with(&|options| (options.layout, options.detour) = (Some(LayoutKind::Map), Some(1.2f64)))?;
    assert!(map.positions().is_some() && exported(&map)?["lsqt"]["version"] == 2);
    assert!(with(&|options| options.detour = Some(1.0)).is_err());
    let circle = with(&|options| {
        (options.layout, options.hierarchy) = (Some(LayoutKind::Circle), Some(Hierarchy::Path(".".into())));
    })?;
    assert!(circle.junction_count() >= 2 && circle.graph().vertex_count() == 8);
    assert_eq!(circle.positions().map(<[_]>::len), Some(8 + circle.junction_count()));

    for (hierarchy, text) in [
        (Hierarchy::Parent("boss".to_owned()), "parent:boss"),
        (Hierarchy::Path("/".to_owned()), "path:/"),
        (Hierarchy::By(vec!["a".to_owned(), "b".to_owned()]), "by:a,b"),
        (Hierarchy::File, "file"),
        (Hierarchy::Community, "community"),
    ] {
        assert_eq!((hierarchy.to_string(), text.parse::<Hierarchy>()?), (text.to_owned(), hierarchy));
    }
    Ok(())
}

#[test]
fn drawings_are_opened_and_exported() -> Result<()> {
    let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::new());
    let path = |name: &str| folder.path().join(name);
    let trips = "source,target,source_lon,source_lat,target_lon,target_lat\n\
        a,b,1,50,2,51\nb,c,2,51,4,50\na,c,1,50,4,50\nd,e,7,40,8,41\n";
    std::fs::write(path("trips.csv"), trips).unwrap();
    let mut options = Options::default();
    (options.read, options.largest_component, options.prefer_map) = (ReadOptions::default(), true, true);
    let drawing = Drawing::open(path("trips.csv"), &options, &progress)?;
    assert_eq!((drawing.graph().vertex_count(), drawing.positions().is_some()), (3, true));

    use ExportFormat::*;
    let formats = [Json, Csv, Graphml, Gexf, Dot, Geojson];
    for (format, end) in formats.into_iter().zip("json csv graphml gexf dot geojson".split(' ')) {
        let file = path(&format!("out.{end}"));
        assert_eq!(ExportFormat::of(&file), Some(format));
        let written: Vec<PathBuf> = drawing.export(&file, format, &progress)?;
        assert!(written[0] == file && written.iter().all(|file| file.is_file()));
    }
    assert!(path("out.vertices.csv").is_file() && path("out.bundles.csv").is_file());
    assert_eq!(ExportFormat::of("out.png"), None);
    for (format, start) in
        [(EdgeTable, "source,target"), (VertexTable, "id,"), (BundleTable, "source,"), (JunctionTable, "id,")]
    {
        let mut bytes = Vec::new();
        drawing.write(&mut bytes, format, &progress)?;
        assert!(bytes.starts_with(start.as_bytes()), "{format:?}");
    }

    let import = Import::from_path(path("out.json"), &ReadOptions::default())?;
    let again = Drawing::from_import(import, &Options::default(), &progress)?;
    assert_eq!(again.positions(), drawing.positions());
    let mut tree = TreeOptions::default();
    tree.kind = TreeKind::Bfs;
    options.tree = Some(tree);
    assert!(Drawing::open("sample:flare", &options, &progress)?.graph().edge_count() > 0);
    progress.cancel();
    assert!(matches!(Drawing::open("sample:flare", &options, &progress), Err(Error::Cancelled)));
    Ok(())
}

#[test]
fn styles_keep_their_new_fields_and_their_names() -> Result<()> {
    assert_eq!("teal".parse::<Colour>()?, Colour::rgb(0, 128, 128));
    let palette: Palette = "plant=seagreen,animal=#a52a2a".parse()?;
    assert_eq!(Palette::try_from(String::from(palette.clone()))?.to_string(), palette.to_string());
    let names = "tableau10 category10 dark2 set1 set2 set3 paired accent pastel1 pastel2 viridis cividis magma \
        inferno plasma turbo blues ylorrd rdbu rdbu_r spectral navy,white,#c00";
    names.split(' ').try_for_each(|name| name.parse::<Palette>().map(drop))?;

    let mut style = Style::default();
    (style.coastlines, style.arrows, style.colour_by) = (false, Some(true), VertexChannel::Community);
    (style.palette, style.edge_palette) = (Some(palette), Some("viridis".parse()?));
    (style.colour_scale, style.edge_colour_scale) = (ColourScale::Categories, ColourScale::Diverging);
    (style.edge_attribute, style.label_vertices) = (Some("sign".to_owned()), vec!["a".to_owned()]);
    (style.size_range, style.print_size) = (Some([2.0f32, 30.0]), Some([180.0f32, 120.0]));
    style.dpi = Some(600.0f32);
    let saved = json!({
        "coastlines": false, "arrows": true, "colour_by": "community", "edge_palette": "viridis",
        "palette": "plant=seagreen,animal=#a52a2a", "colour_scale": "categories", "edge_attribute": "sign",
        "edge_colour_scale": "diverging", "label_vertices": ["a"], "size_range": [2.0, 30.0],
        "print_size": [180.0, 120.0], "dpi": 600.0,
    });
    let written = json!(style);
    saved.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&written[key], value));
    assert_eq!(serde_json::from_value::<Style>(written).unwrap(), style);

    let scales = [ColourScale::Auto, ColourScale::Linear, ColourScale::Log, ColourScale::Frequency];
    assert_eq!(json!(scales), json!(["auto", "linear", "log", "frequency"]));
    assert_eq!(json!([LayoutKind::Map, LayoutKind::Circle]), json!(["map", "circle"]));
    Ok(())
}
