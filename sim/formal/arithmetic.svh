// The fixed-point rules, on plain integers.
function signed [15:0] absolute(input signed [15:0] value);
  absolute = value < 0 ? -value : value;
endfunction

function signed [15:0] f_of(input signed [15:0] a, input signed [15:0] b);
  begin
    f_of = absolute(a) < absolute(b) ? absolute(a) : absolute(b);
    if ((a < 0) != (b < 0)) f_of = -f_of;
  end
endfunction

function signed [15:0] g_of(input signed [15:0] a, input signed [15:0] b, input s, input signed [15:0] max);
  begin
    g_of = s ? b - a : b + a;
    if (g_of > max) g_of = max;
    if (g_of < -max) g_of = -max;
  end
endfunction

// LLR `index` of `count` that stand in sign-magnitude bit planes.
function signed [15:0] in_planes(input [63:0] planes, input integer count, input integer bits, input integer index);
  integer p;
  begin
    in_planes = 0;
    for (p = 0; p < 11; p = p + 1) in_planes[p] = p < bits - 1 && planes[p*count + index];
    if (planes[(bits-1)*count + index]) in_planes = -in_planes;
  end
endfunction
