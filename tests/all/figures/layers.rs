//! Layers have names, and a place in the order.

use super::Studio;

/// The layers of an SVG, those within another indented.
fn svg_layers(svg: &str) -> Vec<String> {
    use quick_xml::events::Event;
    let (mut reader, mut depth, mut names) = (quick_xml::Reader::from_str(svg), 0, Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) => {
                let attribute =
                    |name| tag.try_get_attribute(name).unwrap().map(|found| found.value.to_string());
                if attribute("inkscape:groupmode").is_some_and(|mode| mode == "layer") {
                    names.push(" ".repeat(depth - 1) + &attribute("inkscape:label").unwrap());
                }
                depth += 1;
            }
            Event::End(_) => depth -= 1,
            Event::Eof => return names,
            _ => {}
        }
    }
}

#[track_caller]
fn assert_layers(flags: &str, expected: &[&str]) {
    let (studio, arguments) = (Studio::new(), format!("sample:flare {flags}"));
    studio.render(&arguments, "figure.svg");
    assert_eq!(svg_layers(&studio.read("figure.svg")), expected);

    studio.render(&arguments, "figure.pdf");
    let structure = studio.tool("pdfinfo -struct figure.pdf");
    let sections: Vec<&str> = structure.lines().filter(|line| line.contains("Sect")).collect();
    let outermost: Vec<_> = expected.iter().filter(|name| !name.starts_with(' ')).collect();
    assert_eq!(sections.len(), outermost.len(), "{structure}");
    assert!(sections.iter().zip(outermost).all(|(section, name)| section.contains(name)), "{structure}");
}

#[test]
fn layers_are_named_from_back_to_front() {
    assert_layers(
        "",
        &["Background", "Backbone", "Edges", "Bundles", "Vertices", "Arrows", "Labels", "Legend"],
    );
    let flags = "--mode edges-over-bundles --transparent --labels off --legend off --arrows off";
    assert_layers(flags, &["Backbone", "Bundles", "Edges", "Vertices"]);
}

#[test]
fn a_highlight_and_the_dimmed_graph_hold_layers_of_their_own() {
    let dimmed = ["Dimmed graph", " Backbone", " Bundles", " Vertices"];
    let highlight = ["Highlight", " Highlighted edges", " Highlighted vertices"];
    let expected = [&["Background"][..], &dimmed, &highlight, &["Arrows", "Labels", "Legend"]].concat();
    assert_layers("--highlight Transitioner --mode bundles", &expected);
}

#[test]
fn hundreds_of_thousands_of_lines_and_discs_become_images() {
    let studio = Studio::new();
    studio.run("generate path:200100 -o graph.txt");
    let arguments = "graph.txt --layout tidy --tree bfs --size 320x240";
    let said = studio.render(arguments, "figure.svg");
    assert!(said.contains("200,099 lines") && said.contains("200,100 discs"), "{said}");
    let svg = studio.read("figure.svg");
    assert!(svg.matches("<image").count() == 2 && svg.len() < 1_000_000);
    assert!(svg_layers(&svg).contains(&"Vertices".to_owned()));
}
