//! Writes Graphviz's DOT language.

use super::printable;

/// Characters of the pattern that a title shows.
const TITLE_CHARS: usize = 60;

#[derive(Clone, Copy)]
pub enum NodeStyle {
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
pub enum EdgeStyle {
    Plain,
    /// The index moves back.
    Backward,
    /// A match is reported.
    Reporting,
}

/// A graph, as the statements that have been written so far.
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

    pub fn node(&mut self, id: &str, label: &str, style: NodeStyle) {
        let attributes = match style {
            NodeStyle::State => "shape=circle, margin=0.02",
            NodeStyle::FinalState => "shape=doublecircle, margin=0.02",
            NodeStyle::Inner => {
                "shape=circle, width=0.35, margin=0, style=filled, fillcolor=gray90"
            }
            NodeStyle::Leaf => "shape=box, height=0.3",
            NodeStyle::FinalLeaf => "shape=box, height=0.3, peripheries=2",
            NodeStyle::Entry => "shape=point",
        };
        self.lines.push(format!("{id} [label={}, {attributes}];", quoted(label)));
    }

    pub fn edge(&mut self, from: &str, to: &str, label: &str, style: EdgeStyle) {
        let attributes = match style {
            EdgeStyle::Plain => "",
            EdgeStyle::Backward => ", style=dashed",
            EdgeStyle::Reporting => ", penwidth=2, color=darkgreen, fontcolor=darkgreen",
        };
        self.lines.push(format!("{from} -> {to} [label={}{attributes}];", quoted(label)));
    }

    pub fn finish(self) -> String {
        format!("digraph {{\n    {}\n}}\n", self.lines.join("\n    "))
    }
}

/// A label as a DOT string. Graphviz reads both backslash escapes and HTML entities in it.
fn quoted(label: &str) -> String {
    let escaped = label.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}
