//! One search of the hunt, as the line of JSON that repeats it.

use ofa_bench::model::Model;
use serde::{Deserialize, Serialize};

/// A line that leaves out `model` or `near_misses` stands for each choice of it.
#[derive(Clone, Deserialize, Serialize)]
pub struct Search {
    pub name: String,
    pub pattern: String,
    /// The macro's options.
    #[serde(skip_serializing_if = "Option::is_none")]
    options: Option<String>,
    /// The name of a corpus, or a file.
    pub text: String,
    pub near_misses: Option<bool>,
    pub model: Option<Model>,
}

impl Search {
    /// The kinds of text to search. A line with a model asks for one search alone.
    pub fn texts(&self) -> Vec<Text> {
        match (self.near_misses, self.model) {
            (Some(true), _) => vec![Text::NearMisses],
            (Some(false), _) | (None, Some(_)) => vec![Text::Real],
            (None, None) => vec![Text::Real, Text::NearMisses],
        }
    }

    /// The models to run. Groups are asked only of a pattern that has some.
    pub fn models(&self, regex: &regex::Regex) -> Vec<Model> {
        match self.model {
            Some(model) => vec![model],
            None if regex.captures_len() == 1 => vec![Model::FindIter, Model::IsMatch],
            None => vec![Model::FindIter, Model::IsMatch, Model::CapturesIter, Model::Captures],
        }
    }

    /// The line that asks for just this choice.
    pub fn narrowed(&self, text: Text, model: Model) -> Self {
        Self { near_misses: Some(text == Text::NearMisses), model: Some(model), ..self.clone() }
    }

    /// What tables call it.
    pub fn label(&self) -> String {
        let near = if self.near_misses == Some(true) { " with near misses" } else { "" };
        let model = serde_json::json!(self.model);
        format!("{}, {}{near}, {}", self.name, self.text, model.as_str().unwrap_or("all"))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Text {
    Real,
    NearMisses,
}
