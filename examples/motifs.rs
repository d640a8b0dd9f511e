//! Finds restriction sites and gapped motifs in FASTA files of any size, in constant memory.
//!
//! ```text
//! cargo run --release --example motifs [FILE]...
//! ```
//!
//! Each hit is a row: the record, the first and last base counting from 1, and the enzyme or motif.
//! The gaps of an alignment are not bases, and RNA is read as the DNA that it stands for.

mod common;

use std::io::{self, Write};
use std::process::ExitCode;

use ofa::bytes::{Regex, RegexSet, SetStream};

use crate::common::{Error, Text, printable};

/// Each site reads the same on the other strand, so one scan covers both.
static SITES: &RegexSet = ofa::bytes::set![
    "(?i)GAA[TU][TU]C",
    "(?i)GGA[TU]CC",
    "(?i)AAGC[TU][TU]",
    "(?i)GCGGCCGC",
    "(?i)GA[ACGTU][TU]C",
];

/// The signs for a gap in an alignment.
const GAPS: [char; 3] = ['-', '.', '~'];

/// The enzyme for each of [`SITES`], and the site's length: a stream reports only where it ends.
const ENZYMES: [(&str, u64); 5] =
    [("EcoRI", 6), ("BamHI", 6), ("HindIII", 6), ("NotI", 8), ("HinfI", 5)];

/// Motifs of the given strand whose length varies, so that an end does not tell the start.
static MOTIFS: [(&str, &Regex); 2] = [
    ("promoter", ofa::bytes::regex!("(?i)[TU][TU]GACA[A-Z]{15,19}[TU]A[TU]AA[TU]")),
    ("ribosome site", ofa::bytes::regex!("(?i)AGGAGG[A-Z]{5,10}A[TU]G")),
];

/// No site or motif is longer.
const LONGEST: usize = 31;
/// The motifs are looked for once so many bases have gathered.
const WINDOW: usize = 64 << 10;

const SAMPLE: &str = "\
>linker a cloning site, with BamHI across the line break
GAATTCGAGCTCGGTACCCGGGGA
TCCTCTAGAGTCGACCTGCAGGCA
TGCAAGCTT

>insert soft-masked in lower case
ATGCTAgcggccgcTTAGCATGAC

>gene two ribosome sites that overlap
CAGGAGGAGGCCCCAATGC
";

fn main() -> ExitCode {
    common::main(SAMPLE, scan)
}

/// The search in one record. Its stream finds sites across the ends of lines and chunks.
struct Record {
    name: String,
    stream: SetStream,
    window: Window,
}

/// The bases from `start` on, and the hits among them that are yet to be printed.
#[derive(Default)]
struct Window {
    start: u64,
    bases: Vec<u8>,
    /// The offsets of each one's start and end, and its name.
    hits: Vec<(u64, u64, &'static str)>,
}

impl Record {
    fn new(header: &str) -> Self {
        let name = header.split_whitespace().next().unwrap_or("unnamed");
        Self { name: printable(name), stream: SITES.stream(), window: Window::default() }
    }

    fn feed(&mut self, bases: &str, out: &mut dyn Write) -> io::Result<()> {
        let Self { name, stream, window } = self;
        stream.feed(bases.as_bytes(), |end, site| window.add_site(end, site));
        window.bases.extend(bases.as_bytes());
        if window.bases.len() < WINDOW { Ok(()) } else { window.print(name, LONGEST, out) }
    }

    fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.stream.finish(|end, site| self.window.add_site(end, site));
        self.window.print(&self.name, 0, out)
    }
}

impl Window {
    fn add_site(&mut self, end: u64, site: usize) {
        let (enzyme, len) = ENZYMES[site];
        self.hits.push((end - len, end, enzyme));
    }

    /// Prints the hits by their starts, but for those in the `kept` last bases, which may yet grow.
    fn print(&mut self, record: &str, kept: usize, out: &mut dyn Write) -> io::Result<()> {
        let (settled, offset) = (self.bases.len() - kept, |at: usize| self.start + at as u64);
        for (name, motif) in MOTIFS {
            let found =
                motif.find_overlapping_iter(&self.bases).take_while(|it| it.start() < settled);
            self.hits.extend(found.map(|it| (offset(it.start()), offset(it.end()), name)));
        }
        self.hits.sort_unstable();
        self.start = offset(settled);
        self.bases.drain(..settled);
        let count = self.hits.partition_point(|hit| hit.0 < self.start);
        let mut hits = self.hits.drain(..count);
        hits.try_for_each(|(start, end, name)| {
            writeln!(out, "{record}\t{}\t{end}\t{name}", start + 1)
        })
    }
}

fn scan(text: Text<'_>, out: &mut dyn Write) -> Result<(), Error> {
    let mut record: Option<Record> = None;
    // The part of a `>` line that has been read, until the line ends.
    let mut header: Option<String> = None;
    let mut line = 1_u64;
    for chunk in text {
        // A whole chromosome may be on one line, so this works on pieces of lines.
        for piece in chunk?.split_inclusive('\n') {
            if let Some(header) = &mut header {
                header.push_str(piece);
            } else if let Some(start) = piece.trim_start().strip_prefix('>') {
                record.take().map_or(Ok(()), |record| record.finish(out))?;
                header = Some(start.to_owned());
            } else {
                let runs = piece.split(|c: char| c.is_whitespace() || GAPS.contains(&c));
                for bases in runs.filter(|bases| !bases.is_empty()) {
                    check(record.as_mut(), bases, line)?.feed(bases, out)?;
                }
            }
            if piece.ends_with('\n') {
                record = header.take().map(|header| Record::new(&header)).or(record);
                line += 1;
            }
        }
    }
    Ok(record.map_or(Ok(()), |record| record.finish(out))?)
}

/// Refuses what is not sequence, which would shift every later position.
fn check<'r>(
    record: Option<&'r mut Record>,
    bases: &str,
    line: u64,
) -> Result<&'r mut Record, Error> {
    // IUPAC's codes for nucleotides, and X for a masked one.
    let problem = match (record, ofa::ofa!("[^ACGTURYSWKMBDHVNXacgturyswkmbdhvnx]").find(bases)) {
        (Some(record), None) => return Ok(record),
        (Some(_), Some(stray)) if ofa::ofa!("[A-Za-z*]").is_match(stray.as_str()) => {
            format!("{:?} is not a base; is this a protein?", stray.as_str())
        }
        (Some(_), Some(stray)) => format!("{:?} is not a base", stray.as_str()),
        (None, _) => "a FASTA file starts with a `>name` line".to_owned(),
    };
    Err(Error::Input(format!("line {line}: {problem}")))
}

#[cfg(test)]
mod tests {
    use super::{SAMPLE, WINDOW, scan};
    use crate::common::output;

    const HITS: &str = "\
linker\t1\t6\tEcoRI
linker\t22\t27\tBamHI
linker\t32\t36\tHinfI
linker\t52\t57\tHindIII
insert\t7\t14\tNotI
gene\t2\t18\tribosome site
gene\t5\t18\tribosome site
";

    #[test]
    fn the_layout_of_a_file_does_not_change_its_hits() {
        let layouts = [
            SAMPLE.to_owned(),
            SAMPLE.replace("GGA\n", "GGA"),
            SAMPLE.replace('T', "t").replace('G', "g\n").replace("BamHI", ""),
            SAMPLE.replace('\n', " \r\n\r\n"),
            SAMPLE.trim_end().to_owned(),
            SAMPLE.replace("GAATTC", "--GAA-TT..C").replace("GGA\n", "GGA--\n~"),
            SAMPLE.replace('T', "U"),
            SAMPLE.replace('>', "\u{FEFF}>"),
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
    fn lines_may_be_longer_than_a_chunk() {
        let filler = "A".repeat(100_000);
        let printed = output(scan, format!(">\x1Bc {filler}GAATTC\n{filler}GAATTC"));
        assert_eq!(printed.unwrap(), "\\u{1b}c\t100001\t100006\tEcoRI\n");
    }

    #[test]
    fn a_motif_is_found_once_wherever_the_window_is_cut() {
        let promoter = format!("TTGACA{}TATAAT", "C".repeat(19));
        for before in (WINDOW - 70..WINDOW + 9).step_by(3) {
            let bases = "A".repeat(before) + &promoter + &"A".repeat(40);
            let lines: Vec<_> = bases.as_bytes().chunks(8).collect();
            let printed = output(scan, [&b">a\n"[..], &lines.join(&b'\n')].concat());
            assert_eq!(printed.unwrap(), format!("a\t{}\t{}\tpromoter\n", before + 1, before + 31));
        }
    }

    #[test]
    fn what_is_not_fasta_is_refused() {
        assert!(output(scan, "\nGAATTC").unwrap_err().starts_with("line 2: a FASTA file"));
        assert_eq!(output(scan, ">a\n1 GAATTC").unwrap_err(), r#"line 2: "1" is not a base"#);
        assert!(output(scan, ">a\nMGAATTCLE*").unwrap_err().ends_with("is this a protein?"));
    }
}
