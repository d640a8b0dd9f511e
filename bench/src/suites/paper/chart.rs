//! Throughput as an SVG dot plot. Speeds span three decades, so the axis is logarithmic, and bars
//! would mislead on it.

use ofa_bench::race::Engine;
use ofa_bench::report::float;

const WIDTH: f64 = 820.0;
const LEFT: f64 = 100.0;
const RIGHT: f64 = WIDTH - 30.0;
const TOP: f64 = 44.0;
const ROW_HEIGHT: f64 = 22.0;
const LEGEND_SPACING: f64 = 115.0;

/// One case, with GB/s for each engine that ran it.
pub(crate) struct Row<'a> {
    pub(crate) name: &'a str,
    pub(crate) speeds: Vec<Option<f64>>,
}

/// The powers of ten at the two ends of the axis.
struct Axis {
    low: f64,
    high: f64,
}

impl Axis {
    fn around(rows: &[Row]) -> Self {
        let powers = rows.iter().flat_map(|row| &row.speeds).flatten().map(|speed| speed.log10());
        let low = powers.clone().fold(0.0, f64::min).floor();
        Self { low, high: powers.fold(1.0, f64::max).ceil() }
    }

    fn x(&self, power: f64) -> f64 {
        LEFT + (power - self.low) / (self.high - self.low) * (RIGHT - LEFT)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (0..).map(|step| self.low + f64::from(step)).take_while(|&power| power <= self.high)
    }
}

pub(crate) fn draw(engines: &[Engine], rows: &[Row]) -> String {
    let axis = Axis::around(rows);
    let bottom = TOP + ROW_HEIGHT * float(rows.len());
    let height = bottom + 50.0;
    let mut svg = vec![
        format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {WIDTH} {height}' \
             font-family='sans-serif' font-size='12'>"
        ),
        "<title>Throughput of each engine on the paper's cases</title>".to_owned(),
        "<rect width='100%' height='100%' fill='white'/>".to_owned(),
        label(WIDTH / 2.0, bottom + 36.0, "middle", "GB/s, logarithmic; further right is faster"),
    ];
    for power in axis.ticks() {
        let x = axis.x(power);
        svg.push(format!("<path d='M{x:.1} {TOP}V{bottom}' stroke='#bbb'/>"));
        svg.push(label(x, bottom + 14.0, "middle", &10_f64.powf(power).to_string()));
    }
    let ran = |column: &usize| rows.iter().any(|row| row.speeds[*column].is_some());
    for (place, column) in (0..engines.len()).filter(ran).enumerate() {
        let x = LEFT + LEGEND_SPACING * float(place);
        svg.push(marker(engines[column], x, TOP / 2.0));
        svg.push(label(x + 10.0, TOP / 2.0, "start", engines[column].label()));
    }
    for (index, row) in rows.iter().enumerate() {
        let y = TOP + ROW_HEIGHT * (float(index) + 0.5);
        svg.push(format!("<path d='M{LEFT} {y}H{RIGHT}' stroke='#eee'/>"));
        svg.push(label(LEFT - 10.0, y, "end", row.name));
        // In reverse, so that no marker hides ofa's.
        for (&engine, speed) in engines.iter().zip(&row.speeds).rev() {
            svg.extend(speed.map(|speed| marker(engine, axis.x(speed.log10()), y)));
        }
    }
    svg.push("</svg>\n".to_owned());
    svg.join("\n")
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y}' dy='4' text-anchor='{anchor}' fill='#222'>{text}</text>")
}

/// Shapes differ as well as colours, for print and for colour-blind readers.
fn marker(engine: Engine, x: f64, y: f64) -> String {
    const CIRCLE: &str = "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0";
    let (shape, paint) = match engine {
        Engine::Ofa => (CIRCLE, "fill='#0072b2' stroke='#0072b2' stroke-width='2'"),
        Engine::Scalar => (CIRCLE, "fill='none' stroke='#0072b2' stroke-width='1.5'"),
        Engine::ForwardDfa => ("m0 -6v12", "stroke='#555' stroke-width='2'"),
        Engine::Regex => ("m-4.5 -4.5h9v9h-9z", "fill='#e69f00'"),
        Engine::Resharp => ("m0 -6l6 10h-12z", "fill='#009e73'"),
        _ => ("m0 -6l6 6l-6 6l-6 -6z", "fill='#cc79a7'"),
    };
    format!("<path d='M{x:.1} {y}{shape}' {paint}/>")
}
