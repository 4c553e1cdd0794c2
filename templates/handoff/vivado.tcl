# <$ unit.origin() $>
#
# Synthesises, places and routes <$ unit.name $> out of context. From any folder:
#   vivado -mode batch -source syn/<$ unit.name $>_vivado.tcl -tclargs [PART [OUTPUT_FOLDER]]
# This script follows Vivado's documented commands, but has not been through Vivado.

set top    <$ unit.name $>
set root   [file dirname [file dirname [file normalize [info script]]]]
set part   xc7z020clg484-1
set output [file join [pwd] ${top}_vivado]
if {$argc > 0} {set part [lindex $argv 0]}
if {$argc > 1} {set output [lindex $argv 1]}
file mkdir $output

# These commands take lists, so a path with a space needs wrapping.
foreach path {
<%- for source in unit.sources %>
  <$ source $>
<%- endfor %>
} {
  read_verilog [list [file join $root $path]]
}
read_xdc -mode out_of_context [list [file join $root syn $top.xdc]]

synth_design -top $top -part $part -mode out_of_context
write_checkpoint -force [file join $output ${top}_synthesised.dcp]
opt_design
place_design
route_design
write_checkpoint -force [file join $output ${top}_routed.dcp]
report_utilization -hierarchical -file [file join $output utilization.txt]
report_timing_summary -file [file join $output timing.txt]

set slack [get_property SLACK [get_timing_paths -setup -max_paths 1]]
puts "$top on $part: worst setup slack $slack ns; the reports are in $output"
if {$slack < 0} {exit 1}
