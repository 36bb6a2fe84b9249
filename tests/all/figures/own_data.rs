//! Figures of what users measured, and figures for print.

use super::{Studio, agreement::assert_agree};

const STYLED: &str = r#"<gexf xmlns:viz="http://gexf.net/1.3/viz"><graph><nodes>
<node id="a"><viz:size value="36"/><viz:color r="200" g="10" b="20"/></node>
<node id="b"><viz:size value="4"/><viz:color r="10" g="20" b="200"/></node>
</nodes><edges><edge source="a" target="b"><viz:color r="1" g="150" b="3"/></edge></edges></graph></gexf>"#;

fn studio_with(name: &str, text: &str) -> Studio {
    let studio = Studio::new();
    std::fs::write(studio.path(name), text).unwrap();
    studio
}

/// The number in an attribute of the first element that has it and holds `marker`.
fn number(svg: &str, marker: &str, attribute: &str) -> f32 {
    let mut elements = svg.split('<').filter(|element| element.contains(marker));
    let value = elements.find_map(|element| element.split(&format!(" {attribute}=\"")).nth(1)).expect(marker);
    value.split('"').next().unwrap().parse().unwrap()
}

#[test]
fn stripes_arrowheads_and_sizes_are_alike_in_every_format() {
    let figure = "sample:flights --size 800x560 --colour-edges-by weight --edge-palette turbo --bundle-width 3 \
        --size-by strength";
    assert_agree(&Studio::new(), figure, &["--edge-colour-scale diverging", "--size-range 1,70"]);
    let studio = studio_with("ring.dot", "digraph { a->b->c->d->a; a->c; d->b }");
    assert_agree(&studio, "ring.dot --size 320x240 --edge-width 4 --legend off", &["--arrows off"]);
}

#[test]
fn a_triangle_encloses_an_area() {
    let studio = studio_with("triangle.txt", "a b\nb c\nc a\n");
    let picture = studio.picture("triangle.txt --size 400x400 --labels off --legend off", "figure.png");
    // Flood the background from a corner; what stays dry is inside the three edges.
    let mut dry = Vec::from_iter(picture.pixels.iter().map(|&pixel| pixel == picture.pixels[0]));
    let mut wet = vec![0usize];
    while let Some(at) = wet.pop() {
        if dry.get_mut(at).is_some_and(std::mem::take) {
            wet.extend([at + 1, at + 400, at.wrapping_sub(1), at.wrapping_sub(400)]);
        }
    }
    let inside = dry.iter().filter(|&&dry| dry).count();
    assert!(inside > 400 * 400 / 10, "{inside}");
}

#[test]
fn a_file_s_own_look_is_used_or_hinted_at_and_survives_gexf() {
    let studio = studio_with("styled.gexf", STYLED);
    assert!(studio.render("styled.gexf", "figure.svg").contains("edge colours (--colour-edges-by color)"));
    let svg = studio.read("figure.svg");
    let ratio = number(&svg, "#c80a14", "r") / number(&svg, "#0a14c8", "r");
    assert!((ratio - 3.0).abs() < 0.15, "{ratio}");
    studio.run("export styled.gexf -o again.gexf");
    let exported = studio.read("again.gexf");
    for kept in [r#"<viz:color r="200" g="10" b="20"/>"#, r#"<viz:size value="36"#, r#"r="1" g="150" b="3""#]
    {
        assert!(exported.contains(kept), "{kept}");
    }
    studio.render("again.gexf --colour-edges-by color", "figure.svg");
    assert!(studio.read("figure.svg").contains("#019603"));
}

#[test]
fn when_only_some_vertices_have_labels_those_are_shown() {
    let studio = studio_with("names.csv", "id,label\n0,\n150,Ida\n199,Jon\n");
    studio.run("generate powerlaw:200:900 -o graph.txt");
    studio.render("graph.txt --nodes names.csv --size 800x500 --legend off", "figure.pdf");
    let text = studio.tool("pdftotext figure.pdf -");
    let mut words = Vec::from_iter(text.split_whitespace());
    words.sort_unstable();
    assert_eq!(words, ["Ida", "Jon"]);
}

#[test]
fn a_print_size_holds_in_every_format_and_text_keeps_its_points() {
    let studio = Studio::new();
    for (size, dpi, points) in [("7x5in", 100, "504 x 360"), ("127mmx101.6mm", 200, "360 x 288")] {
        let arguments = format!("sample:flare --size {size} --dpi {dpi} --label-size 9 --communities none");
        for name in ["figure.png", "figure.svg", "figure.pdf"] {
            studio.render(&arguments, name);
        }
        assert!(studio.tool("pdfinfo figure.pdf").contains(&format!("{points} pts")));
        let png = std::io::Cursor::new(std::fs::read(studio.path("figure.png")).unwrap());
        let png = png::Decoder::new(png).read_info().unwrap();
        assert_eq!((f64::from(png.info().pixel_dims.unwrap().xppu) * 0.0254).round() as u32, dpi);
        assert_eq!((png.info().width * 72 / dpi).to_string(), points[..3]);
        // librsvg draws at 96 pixels to the inch.
        assert!(studio.open("figure.svg").width.abs_diff((png.info().width * 96 / dpi) as usize) <= 1);
        let text_size = number(&studio.read("figure.svg"), "font-size", "font-size") * 72.0 / dpi as f32;
        assert!((text_size - 9.0).abs() < 0.01, "{text_size}");
    }
}

#[test]
fn a_highlight_has_a_key_for_in_and_out() {
    let studio = studio_with("hub.dot", "digraph { hub->a; hub->b; c->hub; a->b }");
    studio.render("hub.dot --highlight hub", "figure.svg");
    assert!(["out (2)", "in (1)"].iter().all(|entry| studio.read("figure.svg").contains(entry)));
}

#[test]
fn what_cannot_be_shown_is_named() {
    let studio = Studio::new();
    assert!(studio.render("sample:flare --size 120x80", "a.png").contains("the legend is left out"));
    let misspelt = studio.render("sample:flare --colour-by package --palette viss=red", "a.svg");
    assert!(misspelt.contains("\"viss\"") && misspelt.contains("the categories are"), "{misspelt}");
    for (flag, status, choice) in [
        ("--palette virdis", 2, "viridis"),
        ("--edge-colour bleu", 2, "CSS"),
        ("--colour-edges-by yaer", 1, "weight, sign"),
        ("--size-by in_degree", 1, "in-degree"),
        ("--label-vertices nobody", 1, "id or label"),
        ("--size 9x9ft", 2, "180x120mm"),
    ] {
        let output = studio.command(&format!("render sample:flare -o a.png {flag}")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(status), "{message}");
        assert!(message.contains(flag.split(' ').nth(1).unwrap()) && message.contains(choice), "{message}");
    }
}
