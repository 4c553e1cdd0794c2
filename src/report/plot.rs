//! Curves over Eb/N0 as SVG, with error bars and a legend beneath.

use std::error::Error;
use std::ops::Range;

use plotters::coord::Shift;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::error::{Result, invalid};

const WIDTH: u32 = 760;
const CHART_HEIGHT: u32 = 480;
const AXIS_WIDTH: i32 = 70;
const LEGEND_ROW: i32 = 22;
const FONT: &str = "sans-serif";
/// Letters that fit in a legend's row, or in each half of one, and in the title.
const ROW_LETTERS: usize = 88;
const HALF_ROW_LETTERS: usize = 44;
const TITLE_LETTERS: usize = 72;
/// Okabe and Ito's colours, which stay apart for colour-blind readers. Yellow is too pale here.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(0, 0, 0),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
/// Markers as outlines in pixels. Their count shares no factor with that of the colours.
const SHAPES: [&[(i32, i32)]; 4] = [
    &[(-2, -4), (2, -4), (4, -2), (4, 2), (2, 4), (-2, 4), (-4, 2), (-4, -2)],
    &[(-3, -3), (3, -3), (3, 3), (-3, 3)],
    &[(0, -5), (5, 3), (-5, 3)],
    &[(0, -5), (5, 0), (0, 5), (-5, 0)],
];
/// Marks the upper limit of a rate at which no error was seen.
const LIMIT: [(i32, i32); 4] = [(-5, 0), (5, 0), (0, 8), (-5, 0)];

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), Box<dyn Error>>;

/// A point of a curve and its confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mark {
    pub x: f64,
    pub y: f64,
    pub low: f64,
    pub high: f64,
}

pub(crate) struct Series {
    label: String,
    marks: Vec<Mark>,
    dashed: bool,
}

impl Series {
    /// A solid line with markers and error bars.
    pub fn measured(label: &str, marks: Vec<Mark>) -> Self {
        Self { label: label.to_owned(), marks, dashed: false }
    }

    /// A dashed line through points `(x, y)`.
    pub fn formula(label: &str, points: impl Iterator<Item = (f64, f64)>) -> Self {
        let marks = points.map(|(x, y)| Mark { x, y, low: y, high: y }).collect();
        Self { label: label.to_owned(), marks, dashed: true }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scale {
    /// Whole decades.
    Log,
    /// From zero.
    Linear,
}

pub(crate) struct Plot<'a> {
    pub title: &'a str,
    pub y_axis: &'a str,
    pub scale: Scale,
    pub series: Vec<Series>,
}

/// Text that fits its place and holds only what XML allows. The backend escapes the rest.
fn fitted(text: &str, letters: usize) -> String {
    let allowed = |letter: char| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}');
    let kept = text.chars().take(letters).map(|letter| if allowed(letter) { letter } else { ' ' });
    kept.chain(text.chars().nth(letters).map(|_| '…')).collect()
}

fn power_of_ten(value: &f64) -> String {
    let superscripts: Vec<char> = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().collect();
    let raise = |letter: char| letter.to_digit(10).map_or('⁻', |digit| superscripts[digit as usize]);
    "10".chars().chain((value.log10().round() as i32).to_string().chars().map(raise)).collect()
}

fn decimal(value: &f64) -> String {
    ((value * 1e6).round() / 1e6 + 0.0).to_string()
}

fn bounds(values: impl Iterator<Item = f64> + Clone) -> Option<(f64, f64)> {
    values.clone().reduce(f64::min).zip(values.reduce(f64::max))
}

impl Plot<'_> {
    pub fn to_svg(&self) -> Result<String> {
        let columns = if self.series.iter().all(|series| series.label.chars().count() <= HALF_ROW_LETTERS) {
            2
        } else {
            1
        };
        let height = CHART_HEIGHT + (self.series.len().div_ceil(columns) as u32 + 1) * LEGEND_ROW as u32;
        let mut svg = String::new();
        self.draw(&SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area(), columns)
            .map_err(|error| invalid!("cannot draw the plot: {error}"))?;
        Ok(svg)
    }

    fn draw(&self, whole: &Area, columns: usize) -> Drawn {
        whole.fill(&WHITE)?;
        let (chart, legend) = whole.split_vertically(CHART_HEIGHT);
        let marks = self.series.iter().flat_map(|series| &series.marks);
        let (left, right) = bounds(marks.clone().map(|mark| mark.x)).unwrap_or_default();
        let pad = if right - left < 0.01 { 0.5 } else { (right - left) / 40.0 };
        let x = left - pad..right + pad;
        if self.scale == Scale::Log {
            let heights = marks.map(|mark| if mark.y > 0.0 { mark.y } else { mark.high });
            let (least, most) = bounds(heights.filter(|&y| y > 0.0).map(f64::log10)).unwrap_or_default();
            let (bottom, top) = ((least - 0.1).floor(), most.ceil());
            // A little wider, or rounding may cost an end its label.
            let y = 0.999 * libm::exp10(bottom)..1.001 * libm::exp10(top);
            self.draw_chart(&chart, x, y.clone().log_scale(), y, (top - bottom) as usize + 2)?;
        } else {
            let y = 0.0..1.1 * marks.map(|mark| mark.high).fold(1.0, f64::max);
            self.draw_chart(&chart, x, y.clone(), y, 10)?;
        }
        self.draw_legend(&legend, columns)?;
        Ok(whole.present()?)
    }

    fn draw_chart<Y>(&self, area: &Area, x: Range<f64>, axis: Y, y: Range<f64>, labels: usize) -> Drawn
    where
        Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let mut builder = ChartBuilder::on(area);
        if !self.title.is_empty() {
            builder.caption(fitted(self.title, TITLE_LETTERS), (FONT, 21));
        }
        builder.margin(12).margin_right(24).x_label_area_size(44).y_label_area_size(AXIS_WIDTH);
        let mut chart = builder.build_cartesian_2d(x, axis)?;
        let is_log = self.scale == Scale::Log;
        chart
            .configure_mesh()
            .x_desc("Eb/N0 (dB)")
            .y_desc(self.y_axis)
            .label_style((FONT, 17))
            .x_label_formatter(&decimal)
            .y_label_formatter(if is_log { &power_of_ten } else { &decimal })
            .y_labels(labels)
            .x_max_light_lines(0)
            .y_max_light_lines(if is_log { 10 } else { 0 })
            .light_line_style(BLACK.mix(0.06))
            .draw()?;

        for (index, series) in self.series.iter().enumerate() {
            let (colour, shape) = (COLOURS[index % COLOURS.len()], SHAPES[index % SHAPES.len()]);
            let (seen, unseen): (Vec<Mark>, Vec<Mark>) =
                series.marks.iter().partition(|mark| mark.y > 0.0 || !is_log);
            let line = seen.iter().map(|mark| (mark.x, mark.y));
            if series.dashed {
                chart.draw_series(DashedLineSeries::new(line, 7, 5, colour.stroke_width(2)))?;
                continue;
            }
            chart.draw_series(LineSeries::new(line.clone(), colour.stroke_width(2)))?;
            let bar = |mark: &Mark| [mark.low, mark.high].map(|end| (mark.x, end.clamp(y.start, y.end)));
            chart.draw_series(seen.iter().map(|mark| PathElement::new(bar(mark), colour)))?;
            chart.draw_series(line.map(|at| EmptyElement::at(at) + Polygon::new(shape, colour)))?;
            let limit = |mark: &Mark| EmptyElement::at((mark.x, mark.high)) + PathElement::new(LIMIT, colour);
            chart.draw_series(unseen.iter().map(limit))?;
        }
        Ok(())
    }

    fn draw_legend(&self, area: &Area, columns: usize) -> Drawn {
        let style = TextStyle::from((FONT, 16)).pos(Pos::new(HPos::Left, VPos::Center));
        for (index, series) in self.series.iter().enumerate() {
            let (colour, shape) = (COLOURS[index % COLOURS.len()], SHAPES[index % SHAPES.len()]);
            let x = AXIS_WIDTH + (index % columns) as i32 * (WIDTH as i32 - AXIS_WIDTH) / 2;
            let y = LEGEND_ROW / 2 + (index / columns) as i32 * LEGEND_ROW;
            let strokes: &[[i32; 2]] = if series.dashed { &[[0, 7], [12, 19], [24, 31]] } else { &[[0, 31]] };
            for ends in strokes {
                area.draw(&PathElement::new(ends.map(|end| (x + end, y)), colour.stroke_width(2)))?;
            }
            if !series.dashed {
                area.draw(&(EmptyElement::at((x + 15, y)) + Polygon::new(shape, colour)))?;
            }
            area.draw_text(&fitted(&series.label, ROW_LETTERS), &style, (x + 40, y))?;
        }
        Ok(())
    }
}
