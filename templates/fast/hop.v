      wire [<$ width $>-1:0] <$ late $>;
      pcm_delay_registers #(
        .WIDTH (<$ width $>),
        .CYCLES(<$ cycles $>)
      ) u_<$ late $> (
        .clk(clk),
        .d  (<$ early $>),
        .q  (<$ late $>)
      );
