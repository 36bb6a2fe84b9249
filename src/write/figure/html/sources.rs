//! The files of `web/`, joined into one page without the help of Node.

macro_rules! modules {
    ($($name:literal)*) => { [$(include_str!(concat!("../../../../web/src/", $name, ".js"))),*] };
}

/// They share one scope, so no two may declare the same name. `main` runs at once, and comes last.
const MODULES: &[&str] = &modules!(
    "annotations" "aside" "camera" "csv" "curves" "data" "density-cpu" "density-gl" "dom" "graph" "highlight" "input"
    "labels" "layer" "legend" "look" "marks" "panel" "pick" "search" "slider" "stage" "table" "walk" "main"
);

/// The modules as one, without their imports, exports and the comments that have lines to themselves.
pub(super) fn script() -> String {
    let is_code = |line: &&str| {
        let is_comment = line.starts_with("//")
            || line.starts_with("* ")
            || matches!(*line, "/**" | "*" | "*/")
            || (line.starts_with("/*") && line.find("*/") == Some(line.len() - 2));
        !(line.is_empty() || is_comment || line.starts_with("import "))
    };
    let lines = MODULES.iter().flat_map(|module| module.lines()).map(str::trim).filter(is_code);
    lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect()
}

/// With the line ends that a browser hashes, whatever a checkout has made of them.
pub(super) fn style() -> String {
    include_str!("../../../../web/page.css").replace('\r', "")
}

/// The page with each `{{name}}` replaced, and its notices. What goes in is not searched again.
pub(super) fn filled(slots: &[(&str, &str)]) -> String {
    let mut pieces = include_str!("../../../../web/page.html").split("{{");
    let mut page = pieces.next().unwrap_or_default().to_owned();
    for (name, rest) in pieces.filter_map(|piece| piece.split_once("}}")) {
        page.extend(slots.iter().filter(|slot| slot.0 == name).map(|slot| slot.1).chain([rest]));
    }
    page + "<!--\n" + include_str!("../../../../web/NOTICES.txt") + "-->\n"
}
