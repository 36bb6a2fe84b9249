//! Labels and the legend are text, whatever they say.

use serde_json::json;

use super::Studio;

/// Each label, and how it is shown.
const LABELS: [(&str, &str); 7] = [
    ("</text>&\"", "</text>&\""),
    ("]]><!-- &amp;", "]]><!-- &amp;"),
    (") Tj \\ (", ") Tj \\ ("),
    ("two\nlines", "two↵lines"),
    ("\u{1b}[31mred\0", "\u{fffd}[31mred\u{fffd}"),
    ("東京 Zoë", "東京 Zoë"),
    ("office", "office"),
];

/// A ring of those labels, coloured by an attribute that is markup too.
fn hostile(name: &str) -> Studio {
    let node = |(id, (label, _))| json!({"id": id, "label": label, "<b>": "<script>"});
    let link = |id| json!({"source": id, "target": (id + 1) % LABELS.len()});
    let nodes = Vec::from_iter(LABELS.into_iter().enumerate().map(node));
    let graph = json!({"nodes": nodes, "links": Vec::from_iter((0..LABELS.len()).map(link))});
    let studio = Studio::new();
    std::fs::write(studio.path("graph.json"), graph.to_string()).unwrap();
    studio.render("graph.json --labels 20 --colour-by <b>", name);
    studio
}

#[test]
fn an_xml_parser_finds_every_label_as_text() {
    let studio = hostile("figure.svg");
    let script = "import json, xml.etree.ElementTree as xml\n\
                  texts = xml.parse('figure.svg').findall('.//{*}text')\n\
                  print(json.dumps([text.text for text in texts if not text.get('aria-hidden')]))";
    std::fs::write(studio.path("texts.py"), script).unwrap();
    let texts: Vec<String> = serde_json::from_str(&studio.tool("python3 texts.py")).unwrap();
    for shown in LABELS.map(|(_, shown)| shown).into_iter().chain(["<b>", "<script>"]) {
        assert_eq!(texts.iter().filter(|text| *text == shown).count(), 1, "{shown} in {texts:?}");
    }
}

#[test]
fn pdftotext_finds_every_label_once_and_the_fonts_are_embedded() {
    let studio = hostile("figure.pdf");
    let text = studio.tool("pdftotext -enc UTF-8 figure.pdf -");
    for shown in LABELS.map(|(_, shown)| shown).into_iter().chain(["<b>", "<script>"]) {
        assert_eq!(text.matches(shown).count(), 1, "{shown} in {text}");
    }
    let fonts = studio.tool("pdffonts figure.pdf");
    let embedded: Vec<bool> = fonts.lines().skip(2).map(|font| font.contains("yes yes yes")).collect();
    assert_eq!(embedded, [true, true], "{fonts}");
}

#[test]
fn a_halo_clears_the_picture_behind_a_label() {
    let studio = Studio::new();
    studio.run("generate complete:40 -o graph.txt");
    let arguments =
        "graph.txt --size 400x300 --mode edges --strength 0 --edge-width 4 --exposure 10 --legend off";
    for name in ["figure.png", "figure.svg", "figure.pdf"] {
        let [bare, labelled] = ["off", "40"]
            .map(|labels| studio.picture(&format!("{arguments} --label-size 24 --labels {labels}"), name));
        // The letters are the lightest thing in the dark theme, so only a halo darkens.
        let darkened =
            bare.pixels.iter().zip(&labelled.pixels).filter(|(bare, labelled)| bare.z > labelled.z + 80.0);
        assert!(darkened.count() > 500, "{name}");
    }
}
