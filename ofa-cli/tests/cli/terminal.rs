//! Colour, control characters and closed pipes.

use crate::{Run, assert_has, command, ofa, run};

const HOSTILE: &str = "a\u{1B}c\u{7}\r\u{7F}\u{9B}\u{202E}\n";

#[test]
fn control_characters_never_come_out_raw() {
    let broken = format!("({HOSTILE}");
    let calls: [&[&str]; 10] = [
        &["explain", HOSTILE],
        &["explain", HOSTILE, "--json"],
        &["graph", HOSTILE],
        &["graph", HOSTILE, "--dfa"],
        &["expand", HOSTILE],
        &["trace", HOSTILE],
        &["trace", HOSTILE, "--bytes"],
        &["trace", "a", HOSTILE],
        &["explain", &broken],
        &["explain", "a", HOSTILE],
    ];
    for call in calls {
        // With colour on, nothing strips escapes from the output on its way.
        let Run { out, err, .. } =
            run(command(call).env("CLICOLOR_FORCE", "1"), HOSTILE.as_bytes());
        let styles = ["\u{1B}[0m", "\u{1B}[1m", "\u{1B}[2m", "\u{1B}[32m"];
        let text = styles.iter().fold(out + &err, |text, style| text.replace(style, ""));
        let is_raw = |c: char| (c.is_control() && c != '\n') || c == '\u{202E}';
        assert!(!text.is_empty() && !text.contains(is_raw), "{call:?} gave {text:?}");
    }
}

#[test]
fn json_keeps_what_it_escapes() {
    let json = ofa(&["explain", "--json", HOSTILE], b"").output();
    assert_eq!(serde_json::from_str::<serde_json::Value>(&json).unwrap()["pattern"], HOSTILE);
}

#[test]
fn no_color_wins() {
    let mut trace = command(&["trace", "a"]);
    let plain = run(&mut trace, b"a").output();
    assert!(!plain.contains('\u{1B}'));
    assert_has(&run(trace.env("CLICOLOR_FORCE", "1"), b"a").output(), "\u{1B}[");
    assert_eq!(run(trace.env("NO_COLOR", "1"), b"a").output(), plain);
}

#[test]
fn a_closed_pipe_is_quiet() {
    for name in ["explain", "graph", "trace", "expand", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let Run { code, err, .. } = run(command(&[name, "a", "--no-simd"]).stdout(writer), b"a\n");
        assert_eq!((code, err.as_str()), (Some(0), ""), "{name}");
    }
}
