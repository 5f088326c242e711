//! The chart in the README.

use std::fmt::Write;

/// Some work, and the speed of each side in megabytes a second.
pub struct Pair {
    pub work: &'static str,
    pub peer: &'static str,
    pub ours: f64,
    pub theirs: f64,
}

pub fn svg(pairs: &[Pair]) -> String {
    const ROW: usize = 70;
    const LONGEST: f64 = 440.0;
    let fastest = pairs.iter().map(|pair| pair.ours.max(pair.theirs)).fold(1.0, f64::max);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='640' height='{}' font-family='sans-serif' \
         font-size='13'>\n<title>Megabytes a second on real Scheme files, on one core</title>\n\
         <rect width='100%' height='100%' fill='white'/>\n",
        ROW * pairs.len() + 10
    );
    for (index, Pair { work, peer, ours, theirs }) in pairs.iter().enumerate() {
        let top = ROW * index + 22;
        writeln!(svg, "<text x='10' y='{top}' font-weight='bold'>{work}</text>").unwrap();
        for (y, name, speed, color) in
            [(top + 6, "ourscheme", ours, "#2563eb"), (top + 26, peer, theirs, "#9ca3af")]
        {
            let width = LONGEST * speed / fastest;
            writeln!(svg, "<rect x='10' y='{y}' width='{width:.0}' height='16' fill='{color}'/>")
                .unwrap();
            let (x, y) = (width + 16.0, y + 13);
            writeln!(svg, "<text x='{x:.0}' y='{y}'>{name}, {speed:.0} MB/s</text>").unwrap();
        }
    }
    svg + "</svg>\n"
}
