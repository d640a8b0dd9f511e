//! The suites. Each is behind the feature of its name, since its patterns can take minutes to compile.

#[cfg(feature = "agents")]
mod agents;
#[cfg(feature = "around")]
mod around;
#[cfg(feature = "cost")]
mod cost;
#[cfg(feature = "hostile")]
mod hostile;
#[cfg(feature = "inner")]
mod inner;
#[cfg(feature = "kinds")]
mod kinds;
#[cfg(feature = "lazy")]
mod lazy;
#[cfg(feature = "lexers")]
mod lexers;
#[cfg(feature = "logs")]
mod logs;
#[cfg(feature = "losses")]
mod losses;
#[cfg(feature = "model")]
mod model;
#[cfg(feature = "paper")]
mod paper;
#[cfg(feature = "parse")]
mod parse;
#[cfg(feature = "rebar")]
mod rebar;
#[cfg(feature = "replace")]
mod replace;
#[cfg(feature = "rules")]
mod rules;
#[cfg(feature = "scanner")]
mod scanner;
#[cfg(feature = "secrets")]
mod secrets;
#[cfg(feature = "sets")]
mod sets;
#[cfg(feature = "sites")]
mod sites;
#[cfg(feature = "sizes")]
mod sizes;
#[cfg(feature = "streams")]
mod streams;
#[cfg(feature = "syntax")]
mod syntax;
#[cfg(feature = "tokenizers")]
mod tokenizers;
#[cfg(feature = "wild")]
mod wild;

use anyhow::Result;
use ofa_bench::Options;

/// Runs one suite and prints its tables.
type Run = fn(Options) -> Result<()>;

/// The name and the entry point of each suite that is compiled in.
pub const ALL: &[(&str, Run)] = &[
    #[cfg(feature = "agents")]
    ("agents", agents::run),
    #[cfg(feature = "around")]
    ("around", around::run),
    #[cfg(feature = "cost")]
    ("cost", cost::run),
    #[cfg(feature = "hostile")]
    ("hostile", hostile::run),
    #[cfg(feature = "inner")]
    ("inner", inner::run),
    #[cfg(feature = "kinds")]
    ("kinds", kinds::run),
    #[cfg(feature = "lazy")]
    ("lazy", lazy::run),
    #[cfg(feature = "lexers")]
    ("lexers", lexers::run),
    #[cfg(feature = "logs")]
    ("logs", logs::run),
    #[cfg(feature = "losses")]
    ("losses", losses::run),
    #[cfg(feature = "model")]
    ("model", model::run),
    #[cfg(feature = "paper")]
    ("paper", paper::run),
    #[cfg(feature = "parse")]
    ("parse", parse::run),
    #[cfg(feature = "rebar")]
    ("rebar", rebar::run),
    #[cfg(feature = "replace")]
    ("replace", replace::run),
    #[cfg(feature = "rules")]
    ("rules", rules::run),
    #[cfg(feature = "scanner")]
    ("scanner", scanner::run),
    #[cfg(feature = "secrets")]
    ("secrets", secrets::run),
    #[cfg(feature = "sets")]
    ("sets", sets::run),
    #[cfg(feature = "sites")]
    ("sites", sites::run),
    #[cfg(feature = "sizes")]
    ("sizes", sizes::run),
    #[cfg(feature = "streams")]
    ("streams", streams::run),
    #[cfg(feature = "syntax")]
    ("syntax", syntax::run),
    #[cfg(feature = "tokenizers")]
    ("tokenizers", tokenizers::run),
    #[cfg(feature = "wild")]
    ("wild", wild::run),
];
