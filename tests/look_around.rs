
#[test]
fn groups_in_bytes_may_start_inside_a_character() {
    let regex = ofa::bytes::ofa!("(?<!é)(a)*");
    let starts: Vec<_> =
        regex.captures_iter("☃".as_bytes()).map(|groups| groups.get(0).unwrap().start()).collect();
    assert_eq!(starts, [0, 1, 2, 3]);
}
