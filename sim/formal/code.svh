// The code by its definition. Needs N, BLOCKS, PAYLOAD, DIRECT, REVERSED, CRC_BITS, POLYNOMIAL, INIT,
// and the masks INFO, DATA and MUTUAL.
localparam DIVIDEND_BITS = N + CRC_BITS;
`include "division.svh"

// The CRC of a block's data bits.
function [CRC_BITS-1:0] crc_of(input [N-1:0] u);
  integer                 i;
  reg [DIVIDEND_BITS-1:0] dividend;
  begin
    dividend = INIT;
    for (i = 0; i < N; i = i + 1) if (DATA[i]) dividend = dividend << 1 ^ {u[i], {CRC_BITS{1'b0}}};
    crc_of = modulo(dividend);
  end
endfunction

function [N-1:0] with_crc(input [N-1:0] u, input [CRC_BITS-1:0] error);
  integer            i;
  reg [CRC_BITS-1:0] crc;
  begin
    crc      = crc_of(u) ^ error;
    with_crc = u & DATA;
    for (i = N - 1; i >= 0; i = i - 1) if (INFO[i] && !DATA[i]) {crc, with_crc[i]} = crc;
  end
endfunction

// Row i of F^(kron n) has a 1 in column j if i has all the ones of j.
function [N-1:0] row(input integer i);
  integer j;
  for (j = 0; j < N; j = j + 1) row[j] = (i & j) == j;
endfunction

function integer mirrored(input integer index);
  integer b;
  begin
    mirrored = 0;
    for (b = 1; b < N; b = 2 * b) mirrored = 2 * mirrored + index / b % 2;
  end
endfunction

// The coded bits of a frame, with `crc_errors` added to the check bits.
function [BLOCKS*N-1:0] encoded(input [PAYLOAD-1:0] payload, input [BLOCKS*CRC_BITS-1:0] crc_errors);
  integer     b, i;
  reg [N-1:0] u, shared, x;
  begin
    shared = 0;
    for (b = 0; b < BLOCKS; b = b + 1) begin
      u = 0;
      for (i = 0; i < N; i = i + 1) begin
        if (MUTUAL[i] && (DIRECT ? b > 0 : b == BLOCKS - 1)) u[i] = shared[i];
        else if (DATA[i]) {payload, u[i]} = payload;
      end
      if (!DIRECT || b == 0) shared = shared ^ u;
      u = with_crc(u, crc_errors[b*CRC_BITS +: CRC_BITS]);
      x = 0;
      for (i = 0; i < N; i = i + 1) x = x ^ {N{u[i]}} & row(REVERSED ? mirrored(i) : i);
      encoded[b*N +: N] = x;
    end
  end
endfunction
