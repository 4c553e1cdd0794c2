//! One named array, and the choice of one among several.

use std::path::Path;

use crate::error::{Result, ensure, invalid};
use crate::formats::array::{Array, Layout};
use crate::formats::element::{Element, Kind};
use crate::formats::input::{Input, Shared};
use crate::formats::text::{listed, printable};

pub(super) const SPARSE: &str = "a sparse matrix; save full(...) of it";
pub(super) const NOT_NUMBERS: &str = "not an array of numbers";

#[derive(Clone)]
pub(in crate::formats) struct Numbers {
    pub layout: Layout,
    /// The array's own type. MATLAB stores doubles that happen to be whole as integers.
    pub kind: Kind,
    /// As many bytes as the layout needs.
    data: Shared,
    /// MATLAB keeps these apart, each part in a type of its own. `data` then has the real parts.
    apart: Option<(Element, Element, Shared)>,
}

impl Numbers {
    /// `None` unless `data` has just the size of the layout.
    pub fn new(layout: Layout, kind: Kind, data: Shared) -> Option<Self> {
        (layout.bytes() == data.len() as u64).then_some(Self { layout, kind, data, apart: None })
    }

    /// With these as its imaginary parts.
    pub(super) fn with_imaginary(self, parts: Self) -> Self {
        let apart = Some((self.layout.element, parts.layout.element, parts.data));
        Self { layout: Layout { element: Element::F32, is_complex: true, ..self.layout }, apart, ..self }
    }

    /// The values in the order in which they are stored.
    pub fn stored(&self) -> impl Iterator<Item = f64> {
        self.apart.as_ref().map_or(self.layout.element, |&(real, ..)| real).values(&self.data)
    }

    /// `layout` is this array's, or its transpose.
    pub fn open(&self, file: &Path, layout: Layout) -> Result<Array> {
        let Some((_, element, imaginary)) = &self.apart else {
            return Array::open(Input::of_bytes(file, self.data.clone()), layout, 0);
        };
        super::inflate::ensure_within_limit(layout.bytes(), file)?;
        let parts = self.stored().zip(element.values(imaginary)).flat_map(<[f64; 2]>::from);
        let bytes: Vec<u8> = parts.flat_map(|part| (part as f32).to_le_bytes()).collect();
        Array::open(Input::of_bytes(file, bytes.into()), layout, 0)
    }
}

pub(in crate::formats) struct Variable {
    pub name: String,
    /// Or what the variable holds in their place.
    pub numbers: std::result::Result<Numbers, &'static str>,
}

impl Variable {
    pub(super) fn new(name: &str, numbers: std::result::Result<Numbers, &'static str>) -> Self {
        Self { name: printable(name), numbers }
    }

    pub fn describe(&self) -> String {
        let shape = match &self.numbers {
            Ok(numbers) => match &numbers.layout.shape[..] {
                [] => "one number".to_owned(),
                [length] => format!("{length} values"),
                axes => axes.iter().map(u64::to_string).collect::<Vec<_>>().join(" x "),
            },
            Err(what) => (*what).to_owned(),
        };
        format!("{} ({shape})", self.name)
    }
}

/// Whether `wanted` is `name`, or its last part, as `llr` is of `run.llr` and of `top/llr[7:0]`.
pub(in crate::formats) fn is_called(name: &str, wanted: &str) -> bool {
    let bare = name.split_once('[').filter(|_| name.ends_with(']')).map_or(name, |(bare, _)| bare);
    [name, bare].iter().any(|name| {
        name.strip_suffix(wanted).is_some_and(|start| start.is_empty() || start.ends_with(['.', '/']))
    })
}

/// The indices of those `names` that are `wanted`. A whole name goes before a part of one.
pub(in crate::formats) fn named<'a>(
    names: impl Iterator<Item = &'a str> + Clone,
    wanted: &[String],
) -> Vec<usize> {
    let matches = |name: &str, wanted: &String| match names.clone().any(|name| name == wanted) {
        true => name == wanted,
        false => is_called(name, wanted),
    };
    let found =
        names.clone().enumerate().filter(|(_, name)| wanted.iter().any(|wanted| matches(name, wanted)));
    found.map(|(index, _)| index).collect()
}

/// The variable that is `wanted`, or else the only one that `fits`. `rule` says what would fit.
pub(in crate::formats) fn choose<'a>(
    file: &Path,
    variables: &'a [Variable],
    wanted: &[String],
    fits: impl Fn(&Numbers) -> bool,
    rule: &str,
) -> Result<(&'a str, &'a Numbers)> {
    let file = file.display();
    let all = || listed(variables.iter().map(Variable::describe));
    let mut left: Vec<&Variable> = match wanted {
        [] => variables.iter().collect(),
        _ => named(variables.iter().map(|variable| &*variable.name), wanted)
            .iter()
            .map(|&at| &variables[at])
            .collect(),
    };
    ensure!(
        !left.is_empty(),
        "{file} holds no variable {}, but {}; add --variable with one of these",
        wanted.join(" or "),
        all()
    );
    // A lone array is taken even if it does not fit, since its reader can say better why not.
    let is_array =
        |variable: &&Variable| variable.numbers.as_ref().is_ok_and(|numbers| numbers.layout.elements() > 1);
    if left.len() > 1 {
        left.retain(is_array);
    }
    if left.len() > 1 {
        left.retain(|variable| variable.numbers.as_ref().is_ok_and(&fits));
    }
    match left[..] {
        [] => {
            Err(invalid!("{file} holds {}, and none of them fits: {rule}; check the code's options", all()))
        }
        [only] => match &only.numbers {
            Ok(numbers) => Ok((&only.name, numbers)),
            Err(what) => Err(invalid!("{file}: {} is {what}", only.name)),
        },
        [first, ..] => Err(invalid!(
            "{file} holds several arrays that fit: {}; choose one, as with --variable {}",
            listed(left.iter().map(|variable| variable.describe())),
            shlex::try_quote(&first.name).unwrap_or_default()
        )),
    }
}
