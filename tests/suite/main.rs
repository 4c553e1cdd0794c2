//! Runs of the program and the library. They are one binary, since each further one takes seconds to build.

#[path = "../common/mod.rs"]
mod common;

mod adaptive;
mod api;
mod batch;
mod code;
mod cosim;
mod cosim_cache;
mod cosim_faults;
mod cosim_folder;
mod design;
mod design_slot;
mod docs;
mod fast;
mod generate;
mod handoff;
mod ids;
mod junit;
mod layers;
mod link;
mod list;
mod long;
mod matched_cores;
mod modes;
mod names;
mod nr;
mod nr_answers;
mod nr_core;
mod parameters;
mod promised_streams;
mod python;
mod quality;
mod reference;
mod released;
mod repository;
mod reproduce;
mod sim;
mod sim_files;
mod sim_lists;
mod synth;
mod unrolled;
