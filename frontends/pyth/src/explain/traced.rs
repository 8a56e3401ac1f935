//! Puts into words what a token has done in a traced run.

use super::{Explainer, Line, types};
use crate::library::probe::Record;
use crate::lower::probe_key;
use crate::syntax::{Kind, NodeId};
use crate::tokens::{Block, Form, Operator, Token};

/// A token's values take at most this many characters, unless the first and last alone need more.
const WIDTH: usize = 60;

impl Explainer<'_> {
    fn record(&self, id: NodeId) -> Option<&Record> {
        self.run?.recording.of(probe_key(self.tree, id))
    }

    /// The names of the overloads that `id` has taken, if it has taken any.
    pub(super) fn overloads_taken(&self, id: NodeId) -> Option<String> {
        let node = &self.tree[id];
        let (Kind::Apply(token) | Kind::Lambda(token, _) | Kind::Fold(token)) = node.kind else {
            return None;
        };
        let is_splat = |&operand: &NodeId| self.tree[operand].operator() == Some(Operator::Splat);
        let is_as_in_table = matches!(token.form, Form::Function { .. } | Form::Lambda { .. })
            && !self.end.state.defines(token.text)
            && !(token.text == "{" && self.end.settings.edition_2015);
        if !is_as_in_table || node.operands.iter().any(is_splat) {
            return None;
        }
        let record = self.record(id)?;
        let calls = if matches!(node.kind, Kind::Fold(_)) { &record.rounds } else { &record.calls };
        let mut names: Vec<String> = Vec::new();
        for name in calls.iter().filter_map(|operands| types::taken(token, operands)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        (!names.is_empty()).then(|| names.join("; "))
    }

    /// What the trace says beside `id`.
    pub(super) fn trace(&self, id: NodeId) -> Option<String> {
        let node = &self.tree[id];
        // These are not run by themselves, even where what follows them is.
        let is_passive = matches!(node.kind, Kind::Apply(Token { form: Form::Identity, .. }))
            || matches!(node.block(), Some((Block::Else, _)))
            || self.targets.contains(&id.index());
        if self.run.is_none() || is_passive {
            return None;
        }
        let Some(record) = self.record(id) else { return Some("not run".into()) };
        let failures = record.starts - record.results;
        match (&node.kind, values(record)) {
            _ if node.is_statement() => None,
            // Their value is plain to see.
            (Kind::Number | Kind::Text | Kind::Character, _) => None,
            (_, Some(values)) if failures == 0 => Some(format!("=> {values}")),
            (_, Some(values)) => Some(format!("=> {values}; {failures} unfinished")),
            (_, None) => Some("unfinished".into()),
        }
    }

    /// Names the error that has ended the run beside the token at which it arose.
    pub(super) fn mark_failure(&self, lines: &mut [Line]) {
        let Some(error) = self.run.and_then(|run| run.error) else { return };
        // An error within `.v` lies in another text.
        let place = error.place().filter(|place| place.source.text() == self.source.text());
        let Some(line) = lines.iter_mut().find(|line| Some(line.span) == place.map(|it| it.span))
        else {
            return;
        };
        let earlier = line.trace.as_deref().filter(|trace| trace.starts_with("=>"));
        let earlier = earlier.map(|trace| trace.trim_end_matches("; 1 unfinished"));
        line.trace = Some(match earlier {
            Some(values) => format!("{values}, then {}", error.kind),
            None => error.kind.to_string(),
        });
    }
}

/// The first values and the last, and how many there were if that is not plain to see.
fn values(record: &Record) -> Option<String> {
    let Record { results, first_values, last_value, .. } = record;
    match results {
        0 => return None,
        1 => return Some(last_value.clone()),
        _ if !record.has_varied => return Some(format!("{last_value} ({results} times)")),
        _ => {}
    }
    let with_first = |count: usize| {
        let first = first_values[..count].join(", ");
        if count as u64 + 1 == *results {
            format!("{first}, {last_value}")
        } else {
            format!("{first}, …, {last_value} ({results} times)")
        }
    };
    let most = (first_values.len() as u64).min(results - 1) as usize;
    let fitting = (2..=most).rev().map(with_first).find(|text| text.chars().count() <= WIDTH);
    Some(fitting.unwrap_or_else(|| with_first(1)))
}
