//! Looks over the edges of a table once all are read, for signs that it was misread.

use hashbrown::HashMap;

use super::fault::quoted;
use super::intake::Intake;
use super::lists;
use super::number::{Decimal, is_total};
use super::time::TimeFormat;
use crate::Result;
use crate::graph::plain_number;

/// The most vertices whose ids are looked at.
const STUDIED_IDS: usize = 20_000;
/// With fewer rows, ids may well not recur.
const FEWEST_ROWS: usize = 12;

/// For a graph whose vertices are only the ends of its rows.
pub(super) fn rows(intake: &mut Intake) -> Result<()> {
    lists::split(intake)?;
    drop_totals(intake)?;
    let (ids, rows) = (intake.graph.ids(), intake.graph.row_count());
    let unusual = (0..ids.len().min(STUDIED_IDS) as u32).map(|vertex| ids.get(vertex));
    let unusual = Vec::from_iter(unusual.filter(|id| plain_number(id).is_none()));
    // Ids are text, so `Bob` and `bob`, or `7` and `7.0`, are two vertices. Seldom is that meant.
    let mut spelling_of = HashMap::new();
    let twins = unusual.iter().find_map(|&id| {
        let number = id.strip_suffix(".0").filter(|number| ids.find(number).is_some());
        Some([number.or_else(|| spelling_of.insert(id.to_lowercase(), id))?, id].map(quoted))
    });
    if let Some([first, second]) = twins.filter(|_| !intake.table_order.is_empty()) {
        intake.notes.warn(format!("{first} and {second} are different ids, and so different vertices"));
    }
    let some = Vec::from_iter(unusual.iter().copied().step_by(unusual.len() / 200 + 1));
    let most = |test: fn(&str) -> bool| {
        let found = some.iter().filter(|id| test(id));
        found
            .clone()
            .next()
            .filter(|_| found.count() * 3 > some.len() && unusual.len() * 3 > ids.len().min(STUDIED_IDS))
    };
    let is_fraction = |id: &str| Decimal::Strict.parse(id).is_some_and(|number| number.fract() != 0.0);
    let is_unpaired = |id: &str| id.starts_with(['(', '[']) && !id.contains([')', ']']);
    if let Some(id) = most(is_unpaired).map(|id| quoted(id)) {
        intake
            .notes
            .warn(format!("brackets were read as part of ids such as {id}; remove them if they are not"));
    }
    let sign = if intake.options.source.is_some() || intake.options.target.is_some() {
        return Ok(());
    } else if let Some(id) = most(|id| TimeFormat::of(id) == Some(TimeFormat::Calendar)) {
        format!("times such as {} were read as ids", quoted(id))
    } else if let Some(id) = most(is_fraction).filter(|_| !intake.has_header) {
        format!("numbers with fractions, such as {}, were read as ids (see also --format matrix)", quoted(id))
    } else if rows >= FEWEST_ROWS && ids.len() * 10 > rows * 19 && intake.table_order.len() > 2 {
        "hardly any id is on two rows".to_owned()
    } else {
        return Ok(());
    };
    let flags = intake.other_ends.as_deref().unwrap_or("--source and --target");
    intake.notes.warn(format!("{sign}; if other columns are the ends, try {flags}"));
    Ok(())
}

/// Drops a last row that has ends of its own and weighs as much as all the rest, and warns of an end that
/// is called a total.
fn drop_totals(intake: &mut Intake) -> Result<()> {
    let graph = &intake.graph;
    let weight = |row: u32| graph.row_weight_and_direction(row).0;
    let Some(last) = (graph.row_count() as u32).checked_sub(1).filter(|&last| last > 2) else {
        return Ok(());
    };
    let ends = graph.row_ends(last);
    let is_named = |id: &str| is_total(id) || id == "All";
    if let Some(total) = weight(last)
        && (ends[0] == ends[1] || ends.iter().any(|&end| is_named(graph.ids().get(end))))
        && ((0..last).filter_map(weight).sum::<f64>() - total).abs() <= total.abs() * 1e-6
        && (0..last).all(|row| !ends.iter().any(|end| graph.row_ends(row).contains(end)))
    {
        intake.notes.warn("the last row, of totals, was skipped");
        return intake.recast(|vertex, _| ends.contains(&vertex).then(Vec::new)).map(drop);
    }
    // A margin that was stacked into rows weighs as much as the rest of them, or twice or thrice with its corner.
    let margin = ["All", "Total", "TOTAL", "total", "Sum", "Grand Total"]
        .into_iter()
        .find_map(|id| Some((graph.ids().find(id)?, id)));
    if let Some((vertex, id)) = margin.filter(|_| weight(0).is_some()) {
        let sum = |on_it: bool| {
            (0..=last)
                .filter(|&row| graph.row_ends(row).contains(&vertex) == on_it)
                .filter_map(weight)
                .sum::<f64>()
        };
        if [1.0, 2.0, 3.0]
            .into_iter()
            .any(|times| (sum(false) * times - sum(true)).abs() <= sum(true).abs() * 1e-6)
        {
            intake
                .notes
                .warn(format!("the rows of {} are totals of the others, and were skipped", quoted(id)));
            intake.recast(|other, _| (other == vertex).then(Vec::new))?;
        }
    }
    Ok(())
}
