//! Matrix Market: a banner, the matrix's size, then its entries by coordinate or column by column.

use super::{Declared, check_count, parsed, whole_number};
use crate::Result;
use crate::read::fault::{fault, file_fault, quoted};
use crate::read::intake::{Intake, Orientation};
use crate::read::source::TextWindow;

#[derive(Default)]
struct Banner {
    /// Every entry is given, without coordinates.
    dense: bool,
    pattern: bool,
    complex: bool,
    /// Only one triangle is given.
    symmetric: bool,
    /// That triangle leaves out the diagonal.
    skew: bool,
}

struct MarketMatrix {
    banner: Banner,
    rows: Declared,
    columns: Declared,
    declared_entries: u64,
    entries: u64,
    /// The row and column of a dense matrix's next entry.
    next: [u32; 2],
}

pub(in crate::read) fn recognises(head: &str) -> bool {
    let banner = head.trim_start().strip_prefix('%').map(|rest| rest.trim_start_matches(['%', ' ']));
    banner.and_then(|banner| banner.get(..12)).is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// Whether the first line gives a size that the entries below it fit, as far as `head` shows.
pub(in crate::read) fn counts_entries(head: &str, whole: bool) -> bool {
    let mut lines = head.lines().filter(|line| !(line.trim().is_empty() || line.starts_with('%')));
    let Some(Ok(matrix)) = lines.next().map(|line| MarketMatrix::new(Banner::default(), line, 0)) else {
        return false;
    };
    let fits = |line: &str| {
        let mut words = line.split_ascii_whitespace();
        matrix.rows.vertex(words.next(), 0).and(matrix.columns.vertex(words.next(), 0)).is_ok()
    };
    lines.clone().all(fits) && (!whole || lines.count() as u64 <= matrix.declared_entries)
}

pub(in crate::read) fn read(text: &mut TextWindow, intake: &mut Intake) -> Result<()> {
    let (mut banner, mut matrix) = (None, None::<MarketMatrix>);
    while let Some((number, line)) = text.next_line()? {
        let line = line.trim_ascii();
        if line.is_empty() || line.starts_with('%') {
            if matrix.is_none() && recognises(line) {
                banner = Some(Banner::new(line, number)?);
            }
        } else if let Some(matrix) = &mut matrix {
            matrix.entry(line, number, intake)?;
        } else {
            matrix = Some(MarketMatrix::new(banner.take().unwrap_or_default(), line, number)?);
        }
    }
    matrix
        .ok_or_else(|| file_fault("the file ends before the line that gives the matrix's size"))?
        .finish(intake)
}

impl Banner {
    fn new(line: &str, number: u64) -> Result<Self> {
        let mut banner = Self::default();
        for word in line.trim_start_matches(['%', ' ']).to_ascii_lowercase().split_whitespace().skip(1) {
            match word {
                "array" => banner.dense = true,
                "pattern" => banner.pattern = true,
                "complex" => banner.complex = true,
                "symmetric" | "hermitian" => banner.symmetric = true,
                "skew-symmetric" => (banner.symmetric, banner.skew) = (true, true),
                "matrix" | "coordinate" | "real" | "double" | "integer" | "unsigned-integer" | "general" => {}
                _ => return Err(fault(number, format!("{} has no meaning in the banner", quoted(word)))),
            }
        }
        Ok(banner)
    }
}

impl MarketMatrix {
    fn new(banner: Banner, line: &str, number: u64) -> Result<Self> {
        let mut words = line.split_ascii_whitespace();
        let (rows, columns) = (Declared::new(words.next(), number)?, Declared::new(words.next(), number)?);
        if banner.symmetric && rows.count != columns.count {
            return Err(fault(number, "a symmetric matrix must be square"));
        }
        let height = u64::from(rows.count);
        let declared_entries = match banner {
            Banner { dense: false, .. } => whole_number(words.next(), "the number of entries", number)?,
            Banner { skew: true, .. } => height * height.saturating_sub(1) / 2,
            Banner { symmetric: true, .. } => height * (height + 1) / 2,
            _ => height * u64::from(columns.count),
        };
        Ok(Self { next: [banner.skew.into(), 0], banner, rows, columns, declared_entries, entries: 0 })
    }

    fn is_square(&self) -> bool {
        self.rows.count == self.columns.count
    }

    fn entry(&mut self, line: &str, number: u64, intake: &mut Intake) -> Result<()> {
        self.entries += 1;
        if self.entries > self.declared_entries {
            let (count, line) = (self.declared_entries, self.rows.line);
            return Err(fault(number, format!("more entries than the {count} that line {line} declares")));
        }
        let mut words = line.split_ascii_whitespace();
        let [row, column] = if self.banner.dense {
            self.step()
        } else {
            [self.rows.vertex(words.next(), number)?, self.columns.vertex(words.next(), number)?]
        };
        // Some collections give a pattern matrix values, or a real matrix none.
        let mut weight = words.next().map(|word| value(word, number)).transpose()?;
        if self.banner.complex {
            let imaginary: f64 = parsed(words.next(), "an imaginary part", number)?;
            weight = weight.map(|real| real.hypot(imaginary));
        } else if weight.is_none() && !self.banner.pattern && intake.graph.weighted_row_count() > 0 {
            return Err(fault(number, "the line ends where the entry's value should be"));
        }
        if !(self.banner.dense && weight == Some(0.0)) {
            let first_column = if self.is_square() { 0 } else { self.rows.count };
            intake.graph.early_row([row, first_column + column], weight, false)?;
        }
        Ok(())
    }

    fn step(&mut self) -> [u32; 2] {
        let [row, column] = self.next;
        let top = if self.banner.symmetric { column + 1 + u32::from(self.banner.skew) } else { 0 };
        self.next = if row + 1 < self.rows.count { [row + 1, column] } else { [top, column + 1] };
        [row, column]
    }

    fn finish(self, intake: &mut Intake) -> Result<()> {
        check_count(self.declared_entries, self.entries, "entries", self.rows.line)?;
        if self.banner.complex {
            intake.notes.remark("weights are the entries' magnitudes");
        }
        if !self.is_square() {
            intake.notes.remark("bipartite, with rows r1, r2... and columns c1, c2...");
            self.rows.create_side("row", intake)?;
            return self.columns.create_side("column", intake);
        }
        intake.orientation = match self.banner {
            Banner { symmetric: true, .. } => Orientation::Stated(false),
            Banner { dense: true, .. } => Orientation::Matrix,
            _ => Orientation::Implied,
        };
        self.rows.create(0, intake)
    }
}

/// Reads a number, whose exponent Fortran may have marked with a D.
fn value(word: &str, line: u64) -> Result<f64> {
    word.parse()
        .or_else(|_| word.replace(['d', 'D'], "e").parse())
        .or_else(|_| parsed(Some(word), "a value", line))
}
