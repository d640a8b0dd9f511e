//! Counts the orders of one article. They come as a list in JSON, on standard input.
//!
//! ```text
//! echo '[{"article": "ABC-1234", "count": 2}]' | cargo run -p ofa-orders ABC-1234
//! ```

use std::io::{self, BufReader};
use std::process::ExitCode;

use clap::Parser;
use encoding_rs_io::DecodeReaderBytes;

#[derive(Clone, Debug, PartialEq, ofa::Parse, serde::Deserialize)]
#[ofa("[A-Z]{3}-[0-9]{4}")]
#[serde(try_from = "String")]
struct Sku(String);

impl TryFrom<String> for Sku {
    type Error = ofa::ParseError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

#[derive(clap::Parser)]
struct Arguments {
    #[arg(help = format!("The article to count: {}", ofa::pattern_of::<Sku>()))]
    article: Sku,
}

#[derive(serde::Deserialize)]
struct Order {
    article: Sku,
    count: u32,
}

fn total(article: &Sku, input: impl io::Read) -> serde_json::Result<u64> {
    let orders: Vec<Order> = serde_json::from_reader(input)?;
    Ok(orders
        .iter()
        .filter(|order| order.article == *article)
        .map(|order| u64::from(order.count))
        .sum())
}

fn main() -> ExitCode {
    let input = BufReader::new(DecodeReaderBytes::new(io::stdin().lock()));
    match total(&Arguments::parse().article, input) {
        Ok(total) => {
            println!("{total}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::{Arguments, total};

    fn refusal(argument: &str) -> String {
        Arguments::try_parse_from(["orders", argument]).err().unwrap().to_string()
    }

    #[test]
    fn clap_checks_the_argument_and_shows_the_pattern() {
        assert!(refusal("ABC-12x4").contains("expected a digit at byte 6, found 'x'"));
        assert!(refusal("--help").contains("[A-Z]{3}-[0-9]{4}"));
    }

    #[test]
    fn serde_checks_each_order() {
        let article = Arguments::parse_from(["orders", "ABC-1234"]).article;
        let orders =
            r#"[{"article": "ABC-1234", "count": 2}, {"article": "XYZ-0000", "count": 5}]"#;
        assert_eq!(total(&article, orders.as_bytes()).unwrap(), 2);
        let error = total(&article, orders.replace("XYZ", "XyZ").as_bytes()).unwrap_err();
        assert!(
            error.to_string().starts_with("the text does not match `Sku`: expected one of [A-Z]")
        );
    }

    #[test]
    fn the_manual_shows_this_code() {
        let page = include_str!("../../../docs/checked-strings.md");
        let blocks: Vec<_> = page
            .split("```rust,ignore\n")
            .skip(1)
            .filter_map(|it| it.split("```").next())
            .collect();
        assert!(
            blocks.len() == 2 && blocks.iter().all(|block| include_str!("main.rs").contains(block))
        );
    }
}
