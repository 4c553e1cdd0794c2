//! Counts a netlist's cells, in all and by source file.
//!
//! Flattening erases the modules, but a register still names the file that declares it, and a memory
//! keeps the path of its instance. Every other cell is counted with the nearest register, memory or
//! unflattened module that it feeds, so the rows add up to the total.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::hdl::Design;
use crate::toolchain::yosys::{Attributes, Cell, Module, Netlist};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Resources {
    /// All LUTs: logic, inverters, shift registers and distributed RAM.
    pub luts: u64,
    /// Those of `luts` that are shift registers or distributed RAM.
    pub memory_luts: u64,
    pub ffs: u64,
    pub brams: u64,
    pub dsps: u64,
    pub carries: u64,
    pub wide_muxes: u64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Area {
    pub total: Resources,
    /// By source file, which is by module in a generated core.
    pub modules: BTreeMap<String, Resources>,
    /// The number of cells of each type.
    pub cells: BTreeMap<String, u64>,
}

/// The size of a cell that is a block RAM, with its parity bits.
fn bram_kbits(kind: &str) -> Option<u64> {
    match kind {
        "RAMB18E1" | "DP16KD" | "PDPW16KD" => Some(18),
        "RAMB36E1" => Some(36),
        _ => None,
    }
}

impl Resources {
    /// Returns false for a cell of unknown size.
    fn add_cell(&mut self, kind: &str) -> bool {
        let memory_luts = match kind.trim_end_matches("_1") {
            "SRL16E" | "SRLC16E" | "SRLC32E" | "RAM16X1S" | "RAM32X1S" | "RAM64X1S" => 1,
            "RAM16X1D" | "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => 2,
            "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => 4,
            // Two slices hold the bits, and a third is the write port.
            "TRELLIS_DPR16X4" => 6,
            _ => 0,
        };
        self.memory_luts += memory_luts;
        self.luts += memory_luts;
        match kind.trim_end_matches("_1") {
            "LUT1" | "LUT2" | "LUT3" | "LUT4" | "LUT5" | "LUT6" | "LUT6_2" | "INV" => self.luts += 1,
            "FDRE" | "FDSE" | "FDCE" | "FDPE" | "LDCE" | "LDPE" | "TRELLIS_FF" => self.ffs += 1,
            kind if bram_kbits(kind).is_some() => self.brams += 1,
            "DSP48E1" | "MULT18X18D" => self.dsps += 1,
            "CARRY4" => self.carries += 1,
            "CCU2C" => (self.carries, self.luts) = (self.carries + 1, self.luts + 2),
            "MUXF7" | "MUXF8" | "PFUMX" | "L6MUX21" => self.wide_muxes += 1,
            "$scopeinfo" | "VCC" | "GND" | "VHI" | "VLO" => {}
            _ => return memory_luts > 0,
        }
        true
    }
}

impl Area {
    pub fn of(netlist: &Netlist, design: &Design) -> Result<Self> {
        let top = netlist.design_module(&design.top);
        let top = top.ok_or_else(|| Error::Tool(format!("Yosys's netlist has no module {}", design.top)))?;
        let mut area = Self::default();
        area.add_module(netlist, design, top, 0)?;
        Ok(area)
    }

    /// The number of block RAMs of each size in kbit.
    pub fn bram_sizes(&self) -> BTreeMap<u64, u64> {
        let mut sizes = BTreeMap::new();
        for (kind, count) in &self.cells {
            bram_kbits(kind).into_iter().for_each(|size| *sizes.entry(size).or_default() += count);
        }
        sizes
    }

    /// Their capacity.
    pub fn bram_kbits(&self) -> u64 {
        self.bram_sizes().iter().map(|(size, count)| size * count).sum()
    }

    fn add_module(
        &mut self,
        netlist: &Netlist,
        design: &Design,
        module: &Module,
        depth: usize,
    ) -> Result<()> {
        if depth > netlist.modules.len() {
            return Err(Error::Tool("Yosys's netlist has a module that holds itself".to_owned()));
        }
        let cells: Vec<&Cell> = module.cells.values().collect();
        let fallback = source_name(&module.attributes, design).unwrap_or(&design.top);
        for (cell, owner) in cells.iter().zip(owners(&cells, known_owners(netlist, design, module))) {
            if let Some(inner) = netlist.design_module(&cell.kind) {
                self.add_module(netlist, design, inner, depth + 1)?;
                continue;
            }
            if !self.total.add_cell(&cell.kind) {
                return Err(Error::Tool(format!(
                    "the netlist holds a {} cell, whose size is unknown; check --yosys-flags and the sources",
                    cell.kind
                )));
            }
            self.modules.entry(owner.unwrap_or(fallback).to_owned()).or_default().add_cell(&cell.kind);
            *self.cells.entry(cell.kind.clone()).or_default() += 1;
        }
        Ok(())
    }
}

/// The file of the design that an object came from, without folder and extension. A RAM counts with the module
/// that holds it, or else all would share one row.
fn source_name<'a>(attributes: &'a Attributes, design: &Design) -> Option<&'a str> {
    let file =
        attributes.source_files().find(|file| design.sources.iter().any(|source| source.path == *file))?;
    Path::new(file).file_stem()?.to_str().filter(|module| !module.ends_with("_ram"))
}

/// The source of each cell that tells its own.
fn known_owners<'a>(netlist: &'a Netlist, design: &Design, module: &'a Module) -> Vec<Option<&'a str>> {
    let scope =
        |name: &'a str| name.rsplit_once('.').filter(|_| !name.starts_with('$')).map(|(scope, _)| scope);
    let nets = module.netnames.iter();
    let scopes: HashMap<&str, &str> =
        nets.filter_map(|(name, net)| scope(name).zip(source_name(&net.attributes, design))).collect();
    let owner = |(name, cell): (&'a String, &'a Cell)| {
        let attributes =
            netlist.design_module(&cell.kind).map_or(&cell.attributes, |inner| &inner.attributes);
        let mut enclosing = std::iter::successors(scope(name), |&inner| scope(inner));
        source_name(attributes, design).or_else(|| enclosing.find_map(|path| scopes.get(path).copied()))
    };
    module.cells.iter().map(owner).collect()
}

/// The source of every cell, found by walking back from those whose source is known.
fn owners<'a>(cells: &[&Cell], mut owners: Vec<Option<&'a str>>) -> Vec<Option<&'a str>> {
    let outputs =
        cells.iter().enumerate().flat_map(|(index, cell)| cell.nets("output").map(move |net| (net, index)));
    let drivers: HashMap<u64, usize> = outputs.collect();
    let mut queue: VecDeque<usize> = (0..cells.len()).filter(|&index| owners[index].is_some()).collect();
    while let Some(reader) = queue.pop_front() {
        for &driver in cells[reader].nets("input").filter_map(|net| drivers.get(&net)) {
            if owners[driver].is_none() {
                owners[driver] = owners[reader];
                queue.push_back(driver);
            }
        }
    }
    owners
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverters_shift_registers_and_distributed_ram_count_as_luts() {
        let mut resources = Resources::default();
        for kind in
            ["LUT1", "LUT6", "INV", "SRLC32E", "RAM32M", "RAM64X1D", "FDRE", "CARRY4", "MUXF7", "RAMB18E1"]
        {
            assert!(resources.add_cell(kind), "{kind}");
        }
        let expected =
            Resources { luts: 10, memory_luts: 7, ffs: 1, brams: 1, dsps: 0, carries: 1, wide_muxes: 1 };
        assert_eq!(resources, expected);
        assert!(!resources.add_cell("$lut"));
    }
}
