// Long division over GF(2), as on paper, by x^CRC_BITS + POLYNOMIAL.
function [CRC_BITS-1:0] modulo(input [DIVIDEND_BITS-1:0] dividend);
  integer power;
  begin
    for (power = DIVIDEND_BITS - 1; power >= CRC_BITS; power = power - 1) begin
      dividend = dividend ^ (dividend[power] ? {1'b1, POLYNOMIAL[CRC_BITS-1:0]} << power - CRC_BITS : 0);
    end
    modulo = dividend[CRC_BITS-1:0];
  end
endfunction
