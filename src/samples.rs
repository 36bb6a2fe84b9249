//! The graphs that are compiled in. `datasets/README.md` gives their credits and terms.

/// A built-in graph, opened as `sample:NAME`.
pub(crate) struct Sample {
    pub name: &'static str,
    /// One line, for a menu.
    #[cfg_attr(not(feature = "viewer"), allow(dead_code))]
    pub description: &'static str,
    pub file_name: &'static str,
    pub bytes: &'static [u8],
}

impl std::fmt::Debug for Sample {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.name)
    }
}

/// The first is the one that opens when no file is named.
pub(crate) static SAMPLES: [Sample; 4] = [
    Sample {
        name: "flare",
        description: "Imports between the 220 classes of the Flare toolkit",
        file_name: "flare.json",
        bytes: include_bytes!("../datasets/flare.json"),
    },
    Sample {
        name: "flights",
        description: "Flights between 305 US airports in 2008, with coordinates",
        file_name: "flights.json",
        bytes: include_bytes!("../datasets/flights.json"),
    },
    Sample {
        name: "debian",
        description: "Dependencies between 58,000 Debian packages",
        file_name: "debian.json.zst",
        bytes: include_bytes!("../datasets/debian.json.zst"),
    },
    Sample {
        name: "office",
        description: "A year of messages in a made-up company, with times",
        file_name: "office.csv.zst",
        bytes: include_bytes!("../datasets/office.csv.zst"),
    },
];
