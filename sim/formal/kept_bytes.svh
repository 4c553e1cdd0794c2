// The payload in a frame whose beats are {tkeep, tdata}.
function [PAYLOAD-1:0] kept_bytes(input [(PAYLOAD+8*BYTES-1)/(8*BYTES)*9*BYTES-1:0] beats);
  integer i;
  for (i = 0; i < PAYLOAD; i = i + 1) begin
    kept_bytes[i] = beats[i/(8*BYTES)*9*BYTES + i%(8*BYTES)] && beats[i/(8*BYTES)*9*BYTES + 8*BYTES + i/8%BYTES];
  end
endfunction
