//! The page of results, which needs no other file, and its figures as files of their own.

use askama::Template;

use super::claims::plus_minus;
use super::figures::{self, Figure};
use super::verdict::Finding;
use super::{Claim, Curve, Curves, Effort, Latencies};
use crate::choice::Choice;
use crate::error::Result;
use crate::montecarlo::Metric;
use crate::typeset::render;

const LEVELS: [f64; 3] = [1e-2, 1e-3, 1e-4];

/// What a scheme needs to reach each of [`LEVELS`].
struct Needs {
    label: String,
    rate: String,
    ebn0: [String; LEVELS.len()],
}

#[derive(Template)]
#[template(path = "reproduce/index.html")]
struct Page<'a> {
    effort: &'a Effort,
    /// How many claims have each verdict.
    tally: Vec<(Finding, usize)>,
    claims: &'a [Claim],
    has_cores: bool,
    sections: &'a [(&'static str, Vec<Figure>)],
    needs: Vec<Needs>,
}

/// The names and contents of the page and its figures.
pub(crate) fn files(
    effort: &Effort,
    curves: &Curves,
    latencies: Option<&Latencies>,
    claims: &[Claim],
) -> Result<Vec<(String, String)>> {
    let mut sections = vec![("The paper's error rates", figures::of_the_paper(curves)?)];
    if let Some(latencies) = latencies {
        sections.push(("The paper's decoders", figures::of_the_cores(latencies)?));
    }
    sections.push(("Beyond the paper", figures::beyond_the_paper(curves)?));

    let count = |finding: Finding| claims.iter().filter(|claim| claim.finding() == finding).count();
    let needs = |Curve { scheme, results }: &Curve| Needs {
        label: results.experiment.label(),
        rate: format!("{:.4}", results.experiment.code.rate()),
        ebn0: LEVELS.map(|level| {
            curves.needs(*scheme, Metric::Per, level).map_or("-".to_owned(), |found| plus_minus(found, 2))
        }),
    };
    let page = Page {
        effort,
        tally: Finding::ALL.iter().map(|&(finding, ..)| (finding, count(finding))).collect(),
        claims,
        has_cores: latencies.is_some(),
        sections: &sections,
        needs: curves.0.iter().map(needs).collect(),
    };
    let html = render(&page)?;
    let figures = sections.into_iter().flat_map(|(_, figures)| figures);
    let svgs = figures.map(|figure| (format!("{}.svg", figure.name), figure.svg));
    Ok(svgs.chain([("index.html".to_owned(), html)]).collect())
}
