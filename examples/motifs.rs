//! Finds restriction sites in FASTA files with a stream, which matches across the ends of lines.
//!
//! ```text
//! cargo run --release --example motifs [FILE]...
//! ```
//!
//! Each hit is a row: the record, the first and last base counting from 1, and the enzyme. The gaps
//! of an alignment are not bases, and RNA is read as the DNA that it stands for.

mod common;

use std::io::{self, BufRead, Write};
use std::process::ExitCode;

use ofa::Regex;
use ofa::bytes::{RegexSet, SetStream};

use crate::common::{Error, printable};

/// Each site reads the same on the other strand, so one scan covers both.
static SITES: &RegexSet = ofa::bytes::set![
    "(?i)GAA[TU][TU]C",
    "(?i)GGA[TU]CC",
    "(?i)AAGC[TU][TU]",
    "(?i)GCGGCCGC",
    "(?i)GA[ACGTU][TU]C",
];

/// The enzyme for each of [`SITES`], and the site's length: a stream reports only where it ends.
const ENZYMES: [(&str, u64); 5] =
    [("EcoRI", 6), ("BamHI", 6), ("HindIII", 6), ("NotI", 8), ("HinfI", 5)];

/// White space, and the signs for a gap in an alignment.
static GAP: &Regex = ofa::ofa!(r"[\s.~-]+");
/// Anything but IUPAC's codes for nucleotides, and X for a masked one.
static NOT_A_BASE: &Regex = ofa::ofa!("[^ACGTURYSWKMBDHVNXacgturyswkmbdhvnx]");

const SAMPLE: &str = "\
>linker a cloning site, with BamHI across the line break
GAATTCGAGCTCGGTACCCGGGGA
TCCTCTAGAGTCGACCTGCAGGCA
TGCAAGCTT

>insert soft-masked in lower case
ATGCTAgcggccgcTTAGCATGAC
";

fn main() -> ExitCode {
    common::main(SAMPLE, scan)
}

/// The search in one record. The stream keeps its place between lines, so they are never joined.
struct Record {
    name: String,
    stream: SetStream,
}

impl Record {
    fn new(header: &str) -> Self {
        let name = header.split_whitespace().next().unwrap_or("unnamed");
        Self { name: printable(name), stream: SITES.stream() }
    }

    fn feed(&mut self, bases: &str, out: &mut dyn Write) -> io::Result<()> {
        let mut rows = String::new();
        self.stream.feed(bases.as_bytes(), |end, site| rows += &row(&self.name, end, site));
        out.write_all(rows.as_bytes())
    }

    /// Prints the sites that end with the record.
    fn finish(self, out: &mut dyn Write) -> io::Result<()> {
        let mut rows = String::new();
        self.stream.finish(|end, site| rows += &row(&self.name, end, site));
        out.write_all(rows.as_bytes())
    }
}

fn row(record: &str, end: u64, site: usize) -> String {
    let (enzyme, len) = ENZYMES[site];
    format!("{record}\t{}\t{end}\t{enzyme}\n", end - len + 1)
}

fn scan(input: &mut dyn BufRead, out: &mut dyn Write) -> Result<(), Error> {
    let mut record = None;
    for (number, line) in (1_u64..).zip(input.lines()) {
        let refusal = |problem: &str| Error::Input(format!("line {number}: {problem}"));
        let line = line.map_err(|error| refusal(&error.to_string()))?;
        if let Some(header) = line.trim_start().strip_prefix('>') {
            if header.trim_end().contains('\r') {
                return Err(refusal("lines have to end in LF or CRLF, not in CR alone"));
            }
            if let Some(last) = record.replace(Record::new(header)) {
                last.finish(out)?;
            }
            continue;
        }
        for bases in GAP.split(&line).filter(|bases| !bases.is_empty()) {
            let Some(record) = &mut record else {
                return Err(refusal("a FASTA file starts with a `>name` line"));
            };
            // Skipping a stray character, or counting it, could shift every later position.
            if let Some(stray) = NOT_A_BASE.find(bases) {
                return Err(refusal(&format!("{:?} is not a base of DNA or RNA", stray.as_str())));
            }
            record.feed(bases, out)?;
        }
    }
    if let Some(last) = record {
        last.finish(out)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::{SAMPLE, scan};
    use crate::common::output;

    const HITS: &str = "\
linker\t1\t6\tEcoRI
linker\t22\t27\tBamHI
linker\t32\t36\tHinfI
linker\t52\t57\tHindIII
insert\t7\t14\tNotI
";

    #[test]
    fn the_layout_of_a_file_does_not_change_its_hits() {
        let layouts = [
            SAMPLE.to_owned(),
            SAMPLE.replace('T', "t").replace('G', "g\n"),
            SAMPLE.replace('\n', " \r\n\r\n"),
            SAMPLE.replace("GAATTC", "--GAA-TT..C").replace("GGA\n", "GGA--\n~"),
            SAMPLE.replace('T', "U"),
        ];
        for fasta in layouts {
            assert_eq!(output(scan, &fasta).unwrap(), HITS, "{fasta}");
        }
    }

    #[test]
    fn a_site_does_not_span_records() {
        assert_eq!(output(scan, ">a\nGAA\n>b\nTTC\n>empty").unwrap(), "");
    }

    #[test]
    fn what_is_not_fasta_is_refused() {
        assert!(output(scan, "\nGAATTC").unwrap_err().starts_with("line 2: a FASTA file"));
        assert!(output(scan, ">a\rGAATTC\r").unwrap_err().contains("CR alone"));
        assert!(output(scan, ">a\nMGAATTCLE*").unwrap_err().starts_with(r#"line 2: "L" is not"#));
    }
}
