fn main() {
    ofa::ofa!("(?=a(?=b(?=c(?=d(?=e(?=f(?=g(?=h(?=ij)))))))))").is_match("a");
}
