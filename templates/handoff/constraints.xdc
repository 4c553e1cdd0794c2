# <$ unit.origin() $>
#
# For <$ unit.name $> out of context, at <$ clock_mhz $> MHz. Inside a design the core needs no constraint
# but that design's clock: it has no false path and no multicycle path.
create_clock -name aclk -period <$ "{:.3}"|format(1000.0 / clock_mhz) $> [get_ports aclk]

# The ports are timed as if each had a register right beside it.
set_input_delay  -clock aclk -max 0 [get_ports -filter {DIRECTION == IN && NAME != aclk}]
set_output_delay -clock aclk -max 0 [all_outputs]
