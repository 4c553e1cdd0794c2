# Stand-ins for the Vivado commands that the shipped script and constraints use. Each checks its
# options against the command reference (UG835) and prints its name.
# Usage: tclsh vivado_stand_ins.tcl SLACK SCRIPT [ARGUMENT ...]

proc stand_in {name switches valued body} {
  proc $name args [string map [list @name $name @switches $switches @valued $valued @body $body] {
    set rest {}
    while {[llength $args]} {
      set args [lassign $args word]
      if {$word in {@valued}} {
        set args [lassign $args option($word)]
      } elseif {$word ni {@switches}} {
        if {[string match -* $word]} {error "@name has no option $word"}
        lappend rest $word
      }
    }
    puts "called @name"
    @body
  }]
}

proc slurp {path} {
  set channel [open $path]
  try {read $channel} finally {close $channel}
}

proc write_to {path} {close [open $path w]}

set verilog {}
stand_in read_verilog {} {} {foreach path [lindex $rest 0] {append ::verilog [slurp $path]}}
stand_in read_xdc {} {-mode} {foreach path [lindex $rest 0] {uplevel #0 [slurp $path]}}
stand_in get_ports {} {-filter} {
  if {$rest ne {} && ![string match "*wire* $rest,*" $::verilog]} {error "no port $rest"}
  return port
}
stand_in all_outputs {} {} {return port}
stand_in create_clock {} {-name -period} {if {$option(-period) <= 0} {error "bad period"}}
stand_in set_input_delay {-max} {-clock} {if {[llength $rest] != 2} {error "needs a delay and ports"}}
stand_in set_output_delay {-max} {-clock} {if {[llength $rest] != 2} {error "needs a delay and ports"}}
stand_in synth_design {} {-top -part -mode} {
  if {![string match "*module $option(-top) *" $::verilog]} {error "no module $option(-top)"}
  puts "$option(-part) $option(-mode)"
}
foreach name {opt_design place_design route_design} {stand_in $name {} {} {}}
stand_in write_checkpoint {-force} {} {write_to [lindex $rest 0]}
stand_in report_utilization {-hierarchical} {-file} {write_to $option(-file)}
stand_in report_timing_summary {} {-file} {write_to $option(-file)}
stand_in get_timing_paths {-setup} {-max_paths} {return path}
stand_in get_property {} {} {return $::given_slack}

set argv [lassign $argv given_slack script]
set argc [llength $argv]
source $script
