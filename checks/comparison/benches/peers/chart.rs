//! The README's chart, as SVG.

const ROW: f64 = 24.0;
/// Where the bars begin, and the length of one with the ratio 1.
const LEFT: f64 = 260.0;
const UNIT: f64 = 200.0;

/// Draws a bar for each label and ratio.
pub fn draw(means: &[(&str, f64)]) -> String {
    let title = "Time relative to the fastest non-deterministic CBOR crate (lower is better)";
    let (mut parts, mut y) = (vec![text(12.0, 22.0, title)], 40.0);
    for &(label, ratio) in means {
        let (width, color) = (UNIT * ratio, if ratio <= 1.0 { "#0072b2" } else { "#e69f00" });
        let figure = text(LEFT + width + 6.0, y + 12.0, &format!("{ratio:.2}"));
        parts.extend([text(12.0, y + 12.0, label), bar(LEFT, y, width, color), figure]);
        y += ROW;
    }
    parts.insert(0, format!(r#"<path d="M{} 34 V{y}" stroke="silver"/>"#, LEFT + UNIT));
    parts.push(text(LEFT + UNIT - 45.0, y + 14.0, "fastest peer = 1"));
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

fn bar(x: f64, y: f64, width: f64, color: &str) -> String {
    format!(r#"<rect x="{x:.0}" y="{y}" width="{width:.0}" height="16" fill="{color}"/>"#)
}

fn text(x: f64, y: f64, content: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y}">{content}</text>"#)
}
