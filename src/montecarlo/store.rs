//! The JSON result file, which is also the checkpoint. Every release reads all earlier versions.
//!
//! The counts of each part are the data. The rates beside them are for users, and are never read.

use std::path::Path;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::experiment::StoredExperiment;
use super::results::Point;
use super::{Results, Summary};
use crate::channel::{Channel, MAX_EBN0};
use crate::config::given_keys;
use crate::error::{Result, ensure, invalid};
use crate::formats::text;

const FORMAT: &str = "pcm-rtl-results";
const VERSION: u64 = 1;
/// Of a file with any but the default channel. A release that knows no channels refuses it, and does not misread it.
const VERSION_WITH_CHANNEL: u64 = 2;
const MAX_BYTES: u64 = 64 << 20;
const MAX_POINTS: usize = 10_000;
/// Letters kept of a message that may quote a value of any length.
const MAX_MESSAGE: usize = 300;

#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Deserialize)]
struct Body {
    stream: u32,
    complete: bool,
    points: Vec<Point>,
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    serde_json::from_str(text).map_err(|error| invalid!("{:.MAX_MESSAGE$}", error.to_string()))
}

impl Results {
    pub fn read(path: &Path) -> Result<Self> {
        Self::from_json(&text::read(path, MAX_BYTES)?)
            .map_err(|error| invalid!("{}: {error}", path.display()))
    }

    pub fn from_json(text: &str) -> Result<Self> {
        let foreign =
            |why: String| invalid!("not a result file ({why}); give the .json that sim or merge wrote");
        let header: Header = parse(text).map_err(|error| foreign(error.to_string()))?;
        let (Some(FORMAT), Some(version)) = (header.format.as_deref(), header.version) else {
            return Err(foreign(format!("it lacks \"format\": \"{FORMAT}\" or its version")));
        };
        ensure!(
            (VERSION..=VERSION_WITH_CHANNEL).contains(&version),
            "version {version} is not the version {VERSION} or {VERSION_WITH_CHANNEL} that this pcm-rtl reads; upgrade pcm-rtl"
        );
        Self::from_known_version(text)
            .map_err(|error| invalid!("damaged: {error}; restore it or simulate again"))
    }

    fn from_known_version(text: &str) -> Result<Self> {
        let experiment = parse::<StoredExperiment>(text)?.build()?;
        let Body { stream, complete, mut points } = parse(text)?;
        ensure!(points.len() <= MAX_POINTS, "it has more than {MAX_POINTS} points");
        let mut seen = Vec::new();
        for point in &mut points {
            let ebn0 = point.ebn0;
            ensure!(ebn0.abs() <= MAX_EBN0, "Eb/N0 {ebn0:?} is not from -{MAX_EBN0} to {MAX_EBN0} dB");
            ensure!(!seen.contains(&ebn0), "it has two points at {ebn0} dB");
            seen.push(ebn0);
            ensure!(!point.parts.is_empty(), "its point at {ebn0} dB has no parts");
            ensure!(point.tidy(&experiment.code)? == 0, "it counts frames twice at {ebn0} dB");
        }
        Ok(Self { experiment, complete, points, stream })
    }

    pub fn to_json(&self) -> Result<String> {
        Ok(format!("{:#}\n", self.document()?))
    }

    pub fn document(&self) -> Result<Value> {
        let [code, decoder] = self.experiment.stored();
        let channel = self.experiment.channel;
        let point = |point: &Point| {
            let mut fields = json!(Summary::new(&self.experiment, point.ebn0, point.counts()));
            fields["parts"] = json!(point.parts);
            fields
        };
        let mut document = json!({
            "format": FORMAT,
            "version": if channel == Channel::DEFAULT { VERSION } else { VERSION_WITH_CHANNEL },
            "stream": self.stream,
            "complete": self.complete,
            "label": self.experiment.label(),
            "rate": self.experiment.code.rate(),
            "decoder": decoder,
            "channel": channel,
            "points": self.points.iter().map(point).collect::<Vec<Value>>(),
            "code": code,
        });
        if let Some(queueing) = &self.experiment.queueing {
            document["core"] = given_keys(&queueing.core.options()).into();
        }
        Ok(document)
    }
}
