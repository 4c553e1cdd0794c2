//! Finds in Verilog what decides which design a tool builds from it.

/// The macros that one tool defines by itself and another does not.
const TOOL_MACROS: [&str; 8] = [
    "SYNTHESIS",
    "YOSYS",
    "VERILATOR",
    "verilator",
    "verilator3",
    "__ICARUS__",
    "XILINX_SIMULATOR",
    "VERILATOR_TIMING",
];
/// In a comment, these hide what follows from synthesis, but not from a simulator.
const HIDING_DIRECTIVES: [&str; 2] = ["translate_off", "synthesis_off"];

/// Each finding comes with the number of its line.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Findings<'a> {
    pub modules: Vec<(usize, &'a str)>,
    /// The first macro or directive by which simulation and synthesis can read different text.
    pub tool_switch: Option<(usize, &'a str)>,
}

/// A comment, a string, a word or a single character.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub text: &'a str,
    pub line: usize,
    /// In bytes.
    pub start: usize,
}

impl Token<'_> {
    fn is_comment(&self) -> bool {
        self.text.starts_with("//") || self.text.starts_with("/*")
    }

    pub fn is_code(&self) -> bool {
        !self.is_comment() && !self.text.trim().is_empty()
    }

    /// Or a keyword.
    pub fn is_name(&self) -> bool {
        self.text.starts_with(|first: char| first == '\\' || first == '_' || first.is_ascii_alphabetic())
    }
}

pub(crate) fn tokens(verilog: &str) -> impl Iterator<Item = Token<'_>> {
    let (mut start, mut line) = (0, 1);
    std::iter::from_fn(move || {
        let rest = Some(&verilog[start..]).filter(|rest| !rest.is_empty())?;
        let token = Token { text: &rest[..token_length(rest)], line, start };
        start += token.text.len();
        line += token.text.bytes().filter(|&byte| byte == b'\n').count();
        Some(token)
    })
}

pub(crate) fn scan(verilog: &str) -> Findings<'_> {
    let (mut found, mut previous) = (Findings::default(), "");
    for token in tokens(verilog) {
        let Token { text, line, .. } = token;
        if token.is_comment() {
            let directive = HIDING_DIRECTIVES.into_iter().find(|directive| text.contains(directive));
            found.tool_switch = found.tool_switch.or(directive.map(|directive| (line, directive)));
        } else if token.is_code() && !["automatic", "static"].contains(&text) {
            match previous {
                // A name that comes from a macro is left to the simulator, which refuses a second one too.
                "module" | "macromodule" | "primitive" if token.is_name() => {
                    found.modules.push((line, text.trim_start_matches('\\')));
                }
                "`ifdef" | "`ifndef" | "`elsif" if TOOL_MACROS.contains(&text) => {
                    found.tool_switch = found.tool_switch.or(Some((line, text)));
                }
                _ => {}
            }
            previous = text;
        }
    }
    found
}

/// The length of the comment, string, word or single character that `text` starts with.
fn token_length(text: &str) -> usize {
    let first = text.chars().next().unwrap_or_default();
    let until = |ends: &mut dyn FnMut(char) -> bool| text[1..].find(ends).map_or(text.len(), |end| end + 1);
    let is_in_word = |letter: char| letter.is_ascii_alphanumeric() || "_$".contains(letter);
    match first {
        '/' if text.starts_with("//") => until(&mut |letter| letter == '\n'),
        '/' if text.starts_with("/*") => text[2..].find("*/").map_or(text.len(), |end| end + 4),
        '"' => {
            let mut is_escaped = false;
            let end = until(&mut |letter| {
                let ends = !is_escaped && matches!(letter, '"' | '\n');
                is_escaped = !is_escaped && letter == '\\';
                ends
            });
            text.len().min(end + 1)
        }
        '\\' => until(&mut char::is_whitespace),
        _ if first == '`' || is_in_word(first) => until(&mut |letter| !is_in_word(letter)),
        _ => first.len_utf8(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modules_are_found_however_they_are_written_and_nowhere_else() {
        let verilog = "// module a\n/* module b\n*/ (* keep *) module/**/c; initial $display(\"\\\" module d\"); \
                       endmodule macromodule\n\\e ; wire \\module , my_module f; endmodule\nmodule automatic g ü /*";
        assert_eq!(
            scan(verilog),
            Findings { modules: vec![(3, "c"), (4, "e"), (5, "g")], tool_switch: None }
        );
    }

    #[test]
    fn only_the_tools_own_macros_and_directives_are_switches() {
        assert_eq!(scan("`ifdef MINE\n`elsif  SYNTHESIS").tool_switch, Some((2, "SYNTHESIS")));
        assert_eq!(scan("\n/* synopsys translate_off */").tool_switch, Some((2, "translate_off")));
        assert_eq!(scan("`ifdef MINE // `ifdef VERILATOR\nwire SYNTHESIS;").tool_switch, None);
    }
}
