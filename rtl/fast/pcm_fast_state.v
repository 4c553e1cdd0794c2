// A register of which each of the SLOTS frames in flight has its own. Latency: a write shows in that
// frame's next step.
//
// A step passes through SLOTS stages, a cycle each, and every stage holds a step of another frame. So
// the values go round a ring, and each stays beside its frame. With one slot this is a plain register.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_state #(
  parameter integer WIDTH       = 8,  // bits of a value
  parameter integer SLOTS       = 3,  // frames in flight, and stages of a step
  parameter integer READ_STAGE  = 0,  // the stage to which `value` belongs
  parameter integer WRITE_STAGE = 2   // the stage to which `write` and `in` belong
) (
  input  wire             clk,
  input  wire             write,  // the register takes `in`
  input  wire [WIDTH-1:0] in,
  output wire [WIDTH-1:0] value   // as it was when the step began
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end else if (WRITE_STAGE >= SLOTS) begin : gen_check_write_stage
      WRITE_STAGE_must_be_below_SLOTS u_error ();
    end else if (READ_STAGE < 0 || READ_STAGE > WRITE_STAGE) begin : gen_check_read_stage
      READ_STAGE_must_be_from_0_to_WRITE_STAGE u_error ();
    end
  endgenerate

  // Without the attributes, the ring would become shift registers, which take a LUT a bit.
  (* keep, shreg_extract = "no" *) reg [SLOTS*WIDTH-1:0] ring;
  integer stage;

  assign value = ring[READ_STAGE*WIDTH +: WIDTH];

  always @(posedge clk) begin
    for (stage = 0; stage < SLOTS; stage = stage + 1) begin
      ring[(stage+1)%SLOTS*WIDTH +: WIDTH] <= stage == WRITE_STAGE && write ? in : ring[stage*WIDTH +: WIDTH];
    end
  end
endmodule
`default_nettype wire
`resetall
