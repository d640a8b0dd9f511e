//! Tests the compiler's limits, and how it names fields.

use ofa_core::{Haystack, Outline, Program, Settings};

fn error(pattern: &str) -> Option<String> {
    let compiled = Program::new(pattern, Haystack::Text, &Settings::default());
    compiled.err().map(|error| error.to_string())
}

fn outline(pattern: &str) -> Result<Outline, ofa_core::Error> {
    Outline::new(pattern, None, Haystack::Text)
}

/// The index of the member that a set is refused at, and the message.
fn set_error(members: &[String]) -> Option<(usize, String)> {
    let members: Vec<_> = members.iter().map(String::as_str).collect();
    let source = ofa_core::set_items(&members, Haystack::Text, &Settings::default());
    source.err().map(|error| (error.member(), error.to_string()))
}

/// `count` different characters, all of them in `\w`.
fn ideographs(count: usize) -> impl Iterator<Item = char> {
    ('一'..).take(count)
}

#[test]
fn a_pattern_just_inside_a_limit_compiles_and_one_just_past_it_does_not() {
    type OfSize = fn(usize) -> String;
    let limits: [(OfSize, usize, &str); 7] = [
        (|n| "(?x)".to_owned() + &" ".repeat(n - 4), 1 << 20, "length limit of 1048576"),
        (|n| "(".repeat(n) + "a" + &")".repeat(n), 250, "nesting limit of 250"),
        (|n| "[".repeat(n) + "a" + &"]".repeat(n), 250, "nesting limit of 250"),
        (|n| format!("a{{{n}}}"), 1 << 20, "size limit of 1048576"),
        (|n| r"\d".repeat(n), 10_000, "limit of 10000 named classes"),
        (|n| "(?=a".repeat(n) + &")".repeat(n), 8, "nesting limit of 8"),
        (|n| "(?!ab).".repeat(n), 4000, "limit of 4000 look-arounds"),
    ];
    for (pattern, most, message) in limits {
        assert_eq!(error(&pattern(most)), None, "{message}");
        assert!(
            error(&pattern(most + 1)).is_some_and(|error| error.contains(message)),
            "{message}"
        );
    }
}

#[test]
fn a_class_counts_once_however_often_it_is_used() {
    assert_eq!(error(&r"(?i)[\s\S]".repeat(200)), None);
    let members: Vec<_> = (0..400).map(|n| format!(r"(?i)word{n}[\s\S]*word")).collect();
    assert_eq!(set_error(&members), None);
    assert_eq!(set_error(&vec![r"[\w--一]".repeat(1000); 12]), None);
}

#[test]
fn distinct_classes_are_limited() {
    let forms: [fn(char) -> String; 4] = [
        |c| format!(r"[\w--{c}]"),
        |c| format!(r"[\W{c}]"),
        |c| format!(r"(?:\W|[a{c}])"),
        |c| format!(r"(?i:[b-{c}--z])"),
    ];
    for form in forms {
        let error = error(&ideographs(8000).map(form).collect::<String>()).unwrap_or_default();
        assert!(error.starts_with("distinct classes are over the limit"), "{}", form('一'));
    }
    assert_eq!(error(&ideographs(1800).map(forms[0]).collect::<String>()), None);
}

#[test]
fn limits_hold_for_a_whole_set() {
    let classes: Vec<_> = ideographs(4000).map(|c| format!(r"[\w--{c}]")).collect();
    let (member, error) = set_error(&classes).unwrap();
    assert!((1800..1900).contains(&member) && error.starts_with("distinct classes"), "{error}");

    let (member, error) = set_error(&vec!["a{400000}".to_owned(); 4]).unwrap();
    assert!(member == 2 && error.contains("size limit"), "{error}");
}

/// A pattern of `count` groups whose names all become `a_______`.
fn alike_groups(count: usize) -> String {
    let name = |n: usize| (0..7).map(move |place| ['.', '[', ']'][n / 3usize.pow(place) % 3]);
    (0..count).flat_map(|n| "(?<a".chars().chain(name(n)).chain(">a)".chars())).collect()
}

#[test]
fn names_that_become_one_field_are_limited() {
    let groups = outline(&alike_groups(1448)).unwrap().named;
    assert!(groups.iter().map(|group| group.field.len()).eq(8..8 + 1448));

    let pattern = alike_groups(1449);
    assert!(error(&pattern).unwrap().contains("limit of 1048576 underscores"));
    assert!(outline(&pattern).is_err());
}

#[test]
fn a_changed_name_gets_the_fewest_underscores_that_make_it_free() {
    let pattern = "(?<a.>1)(?<a[>2)(?<a__>3)(?<a]>4)(?<a..>5)(?<a______>6)(?<a[[>7)(?<a...>8)";
    let groups = outline(pattern).unwrap().named;
    let underscores = groups.iter().map(|group| group.field.len() - 1);
    assert_eq!(underscores.collect::<Vec<_>>(), [1, 3, 2, 4, 5, 6, 7, 8]);
}

#[test]
fn an_outline_has_every_group_and_no_name() {
    let outline = outline(r"(?x)( ?P<a>x) (y)? [(?<b>)] \(?<c> (?<é>(?<d>z){0}) #(?<e>)").unwrap();
    assert_eq!(outline.written_out, "(?x)(x) (y)? [(?<b>)] \\(?<c> ((z){0}) #(?<e>)\n");
    assert!(outline.numbered.iter().map(|group| group.is_certain).eq([true, false, true, false]));
    assert!(outline.named.iter().map(|named| (&*named.field, named.groups.numbers[0])).eq([
        ("a", 1),
        ("é", 3),
        ("d", 4)
    ]));
}
