//! The drawing of `code --plot`: how reliable each position is, and what it carries.

use std::path::Path;

use plotters::prelude::*;

use crate::api::describe::describe;
use crate::code::gaussian::{esn0_for_one_percent, mean_llrs};
use crate::code::{Code, Role};
use crate::error::{Result, ensure, invalid};
use crate::formats::atomic;

const SIZE: (u32, u32) = (960, 540);
/// Hopeless positions are drawn at this mean LLR.
const FLOOR: f64 = 0.01;
/// In the order drawn. The colours are from Okabe and Ito's palette, which colour-blind readers can tell apart.
const MARKS: [(Role, &str, RGBColor); 4] = [
    (Role::Frozen, "frozen", RGBColor(160, 160, 160)),
    (Role::Own, "own", RGBColor(0, 114, 178)),
    (Role::Crc, "CRC", RGBColor(0, 158, 115)),
    (Role::Mutual, "mutual", RGBColor(213, 94, 0)),
];

pub(crate) fn write(code: &Code, path: &Path) -> Result<()> {
    ensure!(
        code.nr().is_none(),
        "--plot cannot be used with --nr, whose positions no estimate ranks; without it, code prints a map"
    );
    ensure!(
        path.extension().is_none_or(|extension| extension.eq_ignore_ascii_case("svg")),
        "--plot {} is not the name of an SVG file; try --plot {}",
        path.display(),
        path.with_extension("svg").display()
    );
    let mut svg = String::new();
    draw(code, &mut svg).map_err(|error| invalid!("cannot draw {}: {error}", path.display()))?;
    atomic::write(path, svg)
}

fn draw(code: &Code, svg: &mut String) -> std::result::Result<(), DrawingAreaErrorKind<std::io::Error>> {
    let (n, gains) = (code.n(), code.gains());
    let esn0 = code.origin().design_snr.unwrap_or_else(|| esn0_for_one_percent(&gains, code.k()));
    let means = mean_llrs(&gains, esn0);
    let top = 2.0 * means.iter().copied().fold(1.0, f64::max);

    let page = SVGBackend::with_string(svg, SIZE).into_drawing_area();
    page.fill(&WHITE)?;
    let eighths = (0..=8).map(|eighth| eighth * n as i32 / 8).collect();
    let mut chart = ChartBuilder::on(&page)
        .caption(describe(code), ("sans-serif", 18))
        .margin(20)
        .x_label_area_size(45)
        .y_label_area_size(75)
        .build_cartesian_2d((0..n as i32).with_key_points(eighths), (FLOOR / 1.5..top).log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.1))
        .label_style(("sans-serif", 15))
        .x_desc("position")
        .y_desc(format!("mean LLR at Es/N0 {esn0} dB, by Gaussian approximation"))
        .y_label_formatter(&|&mean| format!("{}", mean as f32))
        .draw()?;

    let radius = match n {
        ..=512 => 3,
        513..=4096 => 2,
        _ => 1,
    };
    for (role, name, colour) in MARKS {
        let positions: Vec<usize> = (0..n).filter(|&position| code.roles()[position] == role).collect();
        let dot = |&at: &usize| Circle::new((at as i32, means[at].max(FLOOR)), radius, colour.filled());
        if !positions.is_empty() {
            (chart.draw_series(positions.iter().map(dot))?)
                .label(format!("{name} ({})", positions.len()))
                .legend(move |(x, y)| Circle::new((x + 10, y), 4, colour.filled()));
        }
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .border_style(BLACK.mix(0.3))
        .draw()?;
    page.present()
}
