//! Writes Graphviz's DOT language.

use super::printable;

/// Characters of the pattern that a title shows.
const TITLE_CHARS: usize = 60;

#[derive(Clone, Copy)]
pub enum Shape {
    State,
    FinalState,
    /// A node inside a trie.
    Inner,
    Leaf,
    FinalLeaf,
    /// Where an arrow comes from nowhere.
    Entry,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stroke {
    Plain,
    /// The index moves back.
    Backward,
    /// A match is reported.
    Reporting,
}

pub struct Dot {
    lines: Vec<String>,
}

impl Dot {
    pub fn new(subject: &str, pattern: &str) -> Self {
        let rest = if pattern.chars().count() > TITLE_CHARS { "…" } else { "" };
        let pattern = printable(pattern.chars().take(TITLE_CHARS));
        let title = quoted(&format!("{subject} of {pattern}{rest}"));
        let font = "fontname=\"Helvetica\"";
        let lines = vec![
            format!("graph [label={title}, labelloc=t, rankdir=LR, nodesep=0.4, {font}];"),
            format!("node [{font}, fontsize=12];"),
            format!("edge [{font}, fontsize=11, arrowsize=0.7];"),
        ];
        Self { lines }
    }

    pub fn node(&mut self, id: &str, label: &str, shape: Shape) {
        let shape = match shape {
            Shape::State => "shape=cycle, margin=0.02",
            Shape::FinalState => "shape=doublecycle, margin=0.02",
            Shape::Inner => "shape=cycle, width=0.35, margin=0, style=filled, fillcolor=gray90",
            Shape::Leaf => "shape=box, height=0.3",
            Shape::FinalLeaf => "shape=box, height=0.3, peripheries=2",
            Shape::Entry => "shape=point",
        };
        self.lines.push(format!("{id} [label={}, {shape}];", quoted(label)));
    }

    pub fn edge(&mut self, from: &str, to: &str, label: &str, stroke: Stroke) {
        let stroke = match stroke {
            Stroke::Plain => "",
            Stroke::Backward => ", style=dashed",
            Stroke::Reporting => ", penwidth=2, color=darkgreen, fontcolor=darkgreen",
        };
        self.lines.push(format!("{from} -> {to} [label={}{stroke}];", quoted(label)));
    }

    pub fn finish(self) -> String {
        format!("digraph {{\n    {}\n}}\n", self.lines.join("\n    "))
    }
}

/// Graphviz reads both backslash escapes and HTML entities in a label.
fn quoted(label: &str) -> String {
    let escaped = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}
