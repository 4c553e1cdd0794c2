//! The named configurations of `configurations.toml`.

use std::path::Path;

use serde::Deserialize;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Configuration {
    #[serde(skip)]
    pub name: String,
    pub options: String,
    small: Option<String>,
    top: Option<String>,
    #[serde(default)]
    pub quick: bool,
    #[serde(default)]
    pub sweep: usize,
    #[serde(default)]
    pub slots: usize,
    #[serde(default)]
    pub modes: usize,
    pub mutation: Option<toml::Table>,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// In the order of their names.
pub fn all() -> Vec<Configuration> {
    let text = std::fs::read_to_string(root().join("configurations.toml")).unwrap();
    let table: std::collections::BTreeMap<String, Configuration> = toml::from_str(&text).unwrap();
    table.into_iter().map(|(name, configuration)| Configuration { name, ..configuration }).collect()
}

/// Each architecture that is generated for one code, with the options that make it cheapest to check.
pub fn of_one_code() -> Vec<String> {
    let mut found: Vec<Configuration> = all();
    found.retain(|it| it.quick && it.can_shrink() && it.sweep > 0);
    found.into_iter().map(|it| it.options).collect()
}

/// The word after a flag.
pub fn value_of<'a>(options: &'a str, flag: &str) -> Option<&'a str> {
    options.split(' ').skip_while(|word| *word != flag).nth(1)
}

impl Configuration {
    pub fn arch(&self) -> &str {
        value_of(&self.options, "--arch").expect("a configuration names its architecture")
    }

    pub fn can_shrink(&self) -> bool {
        self.small.is_some()
    }

    /// The options of the small core.
    pub fn small(&self) -> String {
        format!("{} {}", self.options, self.small.as_deref().unwrap_or_default())
    }

    /// `decoder` or `encoder`.
    pub fn top(&self) -> &str {
        self.top.as_deref().unwrap_or("decoder")
    }

    /// The name of that module.
    pub fn module(&self) -> String {
        format!("{}_{}", value_of(&self.options, "--name").unwrap_or("pcm"), self.top())
    }
}
