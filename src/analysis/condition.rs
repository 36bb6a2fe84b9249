//! The conditions of `--where`: `NAME OP VALUE`.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use super::near::suggestion;
use super::{Measurable, VertexMeasure};
use crate::graph::{Attributes, Column};
use crate::{Error, Graph, Progress, Result, Value};

/// A test of each vertex or, if its name begins with `edge.`, of each row. It parses from `NAME OP VALUE`.
///
/// NAME is an attribute, a [`VertexMeasure`], `id`, `label`, `community` or `edge.weight`. OP is `=`, `!=`,
/// `<`, `<=`, `>`, `>=` or `~` (contains, in any case). `=` and `!=` take a list, and double quotes keep a
/// name or a value whole.
///
/// ```
/// for text in ["dept = Legal,Sales", "edge.year >= 2010", "pagerank > 0.01", r#"label = "Smith, J""#] {
///     assert_eq!(text.parse::<lsqt::Condition>()?.to_string(), text);
/// }
/// # Ok::<(), lsqt::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    text: String,
    name: String,
    operator: Operator,
    /// One, unless the operator takes a list.
    values: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Operator {
    Is,
    IsNot,
    Contains,
    /// How the value may stand to the bound.
    Within(&'static [Ordering]),
}

const OPERATORS: [(&str, Operator); 8] = [
    ("=", Operator::Is),
    ("==", Operator::Is),
    ("!=", Operator::IsNot),
    ("~", Operator::Contains),
    ("<", Operator::Within(&[Ordering::Less])),
    ("<=", Operator::Within(&[Ordering::Less, Ordering::Equal])),
    (">", Operator::Within(&[Ordering::Greater])),
    (">=", Operator::Within(&[Ordering::Greater, Ordering::Equal])),
];
const SIGNS: [char; 5] = ['=', '!', '<', '>', '~'];
const EXPECTED: &str = "write NAME OP VALUE, where OP is =, !=, <, <=, >, >= or ~ (contains)";
const MOST_LISTED: usize = 20;

impl FromStr for Condition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let fault = |cause: String| Err(Error::Invalid(cause));
        if text.matches('"').count() % 2 == 1 {
            return fault("a double quote is not closed".into());
        }
        let name = split_outside_quotes(text, |letter| SIGNS.contains(&letter))[0];
        let value = text[name.len()..].trim_start_matches(SIGNS);
        let sign = &text[name.len()..text.len() - value.len()];
        let (name, value) = (name.trim(), value.trim());
        let Some(&(_, operator)) = OPERATORS.iter().find(|known| known.0 == sign) else {
            return fault(format!(
                "{} operator; {EXPECTED}",
                match sign {
                    "" => "it has no".into(),
                    sign => format!("{sign:?} is not an"),
                }
            ));
        };
        if name.is_empty() || value.is_empty() {
            let (part, side) = if name.is_empty() { ("name", "before") } else { ("value", "after") };
            return fault(format!("there is no {part} {side} {sign:?}; {EXPECTED}"));
        }
        if split_outside_quotes(value, |letter| "=<>".contains(letter)).len() > 1 {
            return fault(format!(
                "{value:?} holds a second comparison; give each condition by itself, and all must hold, or put \
                 the value in double quotes"
            ));
        }
        let takes_list = matches!(operator, Operator::Is | Operator::IsNot);
        let values = split_outside_quotes(value, |letter| takes_list && letter == ',');
        let values = values.into_iter().map(unquoted).collect();
        Ok(Self { text: text.into(), name: name.replace('"', ""), operator, values })
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

fn split_outside_quotes(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut is_quoted = false;
    let parts = text.split(|letter| {
        is_quoted ^= letter == '"';
        !is_quoted && is_separator(letter)
    });
    parts.collect()
}

fn unquoted(value: &str) -> String {
    let inside = |quote| value.trim().strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).unwrap_or(value.trim()).replace("\"\"", "\"")
}

impl Condition {
    /// Whether the graph's communities must be found first.
    pub(crate) fn needs_communities(&self, graph: &Graph) -> bool {
        let is_of_groups =
            self.is_community() || VertexMeasure::named(&self.name) == Some(VertexMeasure::Bridging);
        is_of_groups && graph.vertex_attributes().column(&self.name).is_none()
    }

    /// Clears the marks of the vertices, or of the rows, that fail. Gives a warning if that seems a mistake.
    pub(crate) fn sift(
        &self,
        input: Measurable,
        [vertices, rows]: [&mut [bool]; 2],
        progress: &Progress,
    ) -> Result<Option<String>> {
        let of_edges = self.name.strip_prefix("edge.");
        let (marks, column, mut warning) = match of_edges {
            Some(name) if input.graph.vertex_attributes().column(&self.name).is_none() => {
                (rows, self.row_column(input.graph, name)?, None)
            }
            _ => {
                let (column, is_estimated) = self.vertex_column(input, progress)?;
                (vertices, column, is_estimated.then(|| format!("{} is estimated from a sample", self.name)))
            }
        };
        let operands = Vec::from_iter(self.values.iter().map(|text| Operand::new(text)));
        let has_numbers = column.iter().any(|(_, value)| value.number().is_some());
        if matches!(self.operator, Operator::Within(_)) && has_numbers && operands[0].number.is_none() {
            return Err(
                self.fault(format!("{:?} holds numbers, and {:?} is not one", self.name, operands[0].text))
            );
        }
        for (mark, holder) in marks.iter_mut().zip(0..) {
            let value = column.get(holder);
            *mark &= match self.operator {
                Operator::Is => operands.iter().any(|operand| operand.equals(value)),
                Operator::IsNot => !operands.iter().any(|operand| operand.equals(value)),
                Operator::Contains => value.is_some_and(|value| operands[0].is_in(value)),
                Operator::Within(orders) => {
                    let order = value.and_then(|value| operands[0].order_of(value, has_numbers));
                    order.is_some_and(|order| orders.contains(&order))
                }
            };
        }
        let is_absent = |operand: &&Operand| {
            !operand.text.is_empty() && !column.iter().any(|(_, value)| operand.equals(Some(value)))
        };
        if let Some(absent) = operands
            .iter()
            .find(is_absent)
            .filter(|_| matches!(self.operator, Operator::Is | Operator::IsNot))
        {
            let texts =
                column.iter().filter(|(_, value)| value.number().is_none()).map(|(_, value)| value.text());
            let near = suggestion(absent.text, hashbrown::HashSet::<_>::from_iter(texts));
            warning = Some(format!("nothing has the {} {:?}{near}", self.name, absent.text));
        }
        if !marks.contains(&true) && of_edges.is_none() {
            return Err(self.fault(warning.unwrap_or_else(|| "no vertex is left".into())));
        }
        let warning = warning.or_else(|| (!marks.contains(&true)).then(|| "no edge is left".into()));
        Ok(warning.map(|cause| self.fault(cause).to_string()))
    }

    fn is_community(&self) -> bool {
        ["community", "lsqt_community"].contains(&&*self.name)
    }

    /// The values, and whether they are estimates.
    fn vertex_column<'a>(
        &self,
        input: Measurable<'a>,
        progress: &Progress,
    ) -> Result<(Cow<'a, Column>, bool)> {
        let (graph, name) = (input.graph, &*self.name);
        let listed =
            |value: &dyn Fn(u32) -> Value| Cow::Owned(graph.vertices().map(|at| (at, value(at))).collect());
        Ok(match (graph.vertex_attributes().column(name), VertexMeasure::named(name), name) {
            (Some(column), ..) => (Cow::Borrowed(column), false),
            _ if self.needs_communities(graph) && input.groups.is_none() => {
                return Err(
                    self.fault("the graph has no communities; --communities detect would find some".into())
                );
            }
            (_, Some(measure), _) => {
                let scores = input.scores(measure, false, progress)?;
                (listed(&|vertex| measure.value(scores.values()[vertex as usize])), scores.sample().is_some())
            }
            (.., "id") => (listed(&|vertex| graph.id(vertex).into()), false),
            (.., "label") => (listed(&|vertex| graph.label(vertex).into()), false),
            _ => match input.groups.filter(|_| self.is_community()) {
                Some(groups) => (listed(&|vertex| Value::Integer(groups[vertex as usize].into())), false),
                None => return Err(self.unknown(graph)),
            },
        })
    }

    fn row_column<'a>(&self, graph: &'a Graph, name: &str) -> Result<Cow<'a, Column>> {
        let weights =
            |edge| graph.rows_of(edge).map(move |row| (row, Value::Float(graph.weight(edge).unwrap_or(1.0))));
        match graph.edge_attributes().column(name) {
            Some(column) if graph.is_timed(name) => {
                let value_of = graph.row_values(column);
                Ok(Cow::Owned(
                    (0..graph.row_slots() as u32)
                        .filter_map(|row| Some((row, value_of(row)?.into_owned())))
                        .collect(),
                ))
            }
            Some(column) => Ok(Cow::Borrowed(column)),
            None if name == "weight" => {
                let mut column = Column::from_iter(graph.edges().flat_map(weights));
                column.renumber(|row| row);
                Ok(Cow::Owned(column))
            }
            None => Err(self.unknown(graph)),
        }
    }

    fn unknown(&self, graph: &Graph) -> Error {
        let named =
            |all: &Attributes, prefix| Vec::from_iter(all.iter().map(|(name, _)| format!("{prefix}{name}")));
        let attributes =
            [named(graph.vertex_attributes(), ""), named(graph.edge_attributes(), "edge.")].concat();
        let built_in = ["id", "label", "community", "edge.weight"].into_iter().chain(VertexMeasure::names());
        let all = attributes.iter().map(String::as_str).chain(built_in.clone().map(|name| name as &str));
        let bare = |name: &str| name.strip_prefix("edge.").unwrap_or(name).to_lowercase();
        let near = match all.clone().find(|name| bare(name) == bare(&self.name)) {
            Some(name) => format!("; did you mean {name:?}?"),
            None => Some(suggestion(&self.name, all)).filter(|near| !near.is_empty()).unwrap_or(".".into()),
        };
        let listed =
            attributes.iter().take(MOST_LISTED).map(String::as_str).chain(built_in.map(|name| name as &str));
        self.fault(format!(
            "nothing is called {:?}{near} The names are {}",
            self.name,
            Vec::from_iter(listed).join(", ")
        ))
    }

    fn fault(&self, cause: String) -> Error {
        Error::Invalid(format!("in the condition {:?}, {cause}", self.text))
    }
}

/// A value in a condition, in the forms that it is compared in.
struct Operand<'a> {
    text: &'a str,
    lower_case: String,
    number: Option<f64>,
}

impl<'a> Operand<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            lower_case: text.to_lowercase(),
            number: text.parse().ok().filter(|number: &f64| !number.is_nan()),
        }
    }

    /// The empty text stands for no value. Text is compared as text, so `007` is not `7`.
    fn equals(&self, value: Option<&Value>) -> bool {
        match value {
            None => self.text.is_empty(),
            Some(Value::Bool(truth)) => self.lower_case.parse() == Ok(*truth),
            Some(Value::Text(text) | Value::Json(text)) => **text == *self.text,
            Some(number) => self.order_of(number, true) == Some(Ordering::Equal),
        }
    }

    fn is_in(&self, value: &Value) -> bool {
        value.text().to_lowercase().contains(&self.lower_case)
    }

    /// Numbers go by size. Text goes by its characters, as suits ISO dates, unless it stands among numbers.
    fn order_of(&self, value: &Value, is_among_numbers: bool) -> Option<Ordering> {
        // Large whole numbers, such as times in nanoseconds, would be rounded as floats.
        if let (Value::Integer(whole), Ok(bound)) = (value, self.text.parse::<i64>()) {
            return Some(whole.cmp(&bound));
        }
        match value.number().or_else(|| value.text().parse().ok()).zip(self.number) {
            Some((number, bound)) => number.partial_cmp(&bound),
            None => (!is_among_numbers).then(|| (*value.text()).cmp(self.text)),
        }
    }
}
