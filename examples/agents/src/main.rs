//! Names the browser of each user agent that it is given, by the rules in `rules.toml`.
//!
//! ```text
//! cargo run --release -p ofa-agents -- 'Mozilla/5.0 Gecko/20100101 Firefox/128.0'
//! ```

include!(concat!(env!("OUT_DIR"), "/rules.rs"));

/// The family and the version of the browser, from the templates of the first rule that matches.
fn browser(agent: &str) -> Option<[String; 2]> {
    let (rule, groups) = RULES.first(agent)?;
    Some(TEMPLATES[rule].map(|template| {
        let mut text = String::new();
        groups.expand(template, &mut text);
        text
    }))
}

fn main() {
    for agent in std::env::args_os().skip(1) {
        match browser(&agent.to_string_lossy()) {
            Some([family, version]) => println!("{family}\t{version}"),
            None => println!("unknown"),
        }
    }
}

#[test]
fn the_first_rule_that_matches_names_the_browser() {
    let agents = [
        ("Mozilla/5.0 Chrome/120.0 Safari/537.36 Edg/119.0", ["Edge", "119"]),
        ("Mozilla/5.0 Chrome/120.0 Safari/537.36", ["Chrome", "120"]),
        ("Mozilla/5.0 Version/17.4 Mobile/15E148 Safari/604.1", ["Safari", "17.4"]),
        ("Chrome/99 (compatible; Googlebot/2.1)", ["Googlebot", "2"]),
    ];
    for (agent, expected) in agents {
        assert_eq!(browser(agent).unwrap(), expected);
    }
    assert_eq!(browser("curl/8.5"), None);
}
