//! The README's chart, as SVG.

use crate::Ratio;

const LEFT: f64 = 110.0;
const TOP: f64 = 60.0;
const ROW: f64 = 42.0;
/// The width of a ratio of 1.
const UNIT: f64 = 340.0;

pub fn draw(encode: &[&Ratio], decode: &[&Ratio]) -> String {
    let (bottom, par) = (TOP + ROW * encode.len() as f64, LEFT + UNIT);
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="700" height="{}" font-family="sans-serif" font-size="13">"#,
            bottom + 24.0
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        text(
            12.0,
            22.0,
            "Time relative to the fastest CBOR crate that neither sorts nor checks (shorter is faster)",
        ),
        format!(r#"<path d="M{par} {} V{bottom}" stroke="gray" stroke-dasharray="4"/>"#, TOP - 6.0),
        text(par - 50.0, bottom + 14.0, "fastest peer = 1"),
    ];
    for (series, (ratios, color)) in
        [(encode, "#e69f00"), (decode, "#0072b2")].into_iter().enumerate()
    {
        let legend = LEFT + 90.0 * series as f64;
        parts.push(bar(legend, 33.0, 14.0, color));
        parts.extend(ratios.first().map(|ratio| text(legend + 20.0, 45.0, ratio.task)));
        for (row, ratio) in ratios.iter().enumerate() {
            let (y, width) = (TOP + ROW * row as f64 + 16.0 * series as f64, UNIT * ratio.value);
            parts.push(bar(LEFT, y, width, color));
            parts.push(text(LEFT + width + 5.0, y + 12.0, &format!("{:.2}", ratio.value)));
            parts.extend((series == 0).then(|| text(12.0, y + 20.0, ratio.workload)));
        }
    }
    parts.join("\n") + "\n</svg>\n"
}

fn bar(x: f64, y: f64, width: f64, color: &str) -> String {
    format!(r#"<rect x="{x}" y="{y}" width="{width:.0}" height="14" fill="{color}"/>"#)
}

fn text(x: f64, y: f64, content: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y}">{content}</text>"#)
}
