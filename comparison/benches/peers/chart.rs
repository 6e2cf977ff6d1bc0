//! The README's chart, as SVG.

use crate::{Ratio, STRUCTS};

const LEFT: f64 = 110.0;
const ROW: f64 = 26.0;
/// Where a ratio of 1 is, and the width of a doubling.
const PAR: f64 = 300.0;
const OCTAVE: f64 = 115.0;

const SERIES: [(&str, &str); 2] = [("encode", "#e69f00"), ("decode", "#0072b2")];

pub fn draw(ratios: &[Ratio]) -> String {
    let title =
        "Time relative to the fastest CBOR crate that neither sorts nor checks (left is faster)";
    let mut parts = vec![text(12.0, 22.0, title)];
    for (series, (task, color)) in SERIES.into_iter().enumerate() {
        let legend = LEFT + 90.0 * series as f64;
        parts.extend([bar(legend, 35.0, 14.0, color), text(legend + 20.0, 45.0, task)]);
    }
    let mut y = 50.0;
    for (group, is_structs) in [("Plain structs", true), ("Everyday kinds", false)] {
        parts.push(format!(r#"<text x="12" y="{}" font-weight="bold">{group}</text>"#, y + 20.0));
        y += 28.0;
        for rows in ratios.chunk_by(|a, b| a.workload == b.workload) {
            if STRUCTS.contains(&rows[0].workload) == is_structs {
                parts.push(text(12.0, y + 15.0, rows[0].workload));
                parts.extend(rows.iter().filter_map(|ratio| measure(ratio, y)));
                y += ROW;
            }
        }
    }
    parts.push(format!(r#"<path d="M{PAR} 56 V{y}" stroke="gray"/>"#));
    parts.push(text(PAR - 100.0, y + 16.0, "fastest peer = 1, logarithmic scale"));
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="700" height="{}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
{}
</svg>
"#,
        y + 26.0,
        parts.join("\n")
    )
}

/// The bar of `ratio` in the row at `y`, with its figure.
fn measure(ratio: &Ratio, y: f64) -> Option<String> {
    let series = SERIES.iter().position(|&(task, _)| task == ratio.task)?;
    let (y, width) = (y + 11.0 * series as f64, OCTAVE * ratio.value.log2());
    let label = PAR + width + if width < 0.0 { -30.0 } else { 5.0 };
    let bar = bar(PAR + width.min(0.0), y, width.abs(), SERIES[series].1);
    Some(bar + &text(label, y + 9.0, &format!("{:.2}", ratio.value)))
}

fn bar(x: f64, y: f64, width: f64, color: &str) -> String {
    format!(r#"<rect x="{x:.0}" y="{y}" width="{width:.0}" height="10" fill="{color}"/>"#)
}

fn text(x: f64, y: f64, content: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y}">{content}</text>"#)
}
