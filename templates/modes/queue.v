<#- The mode of the frame that one part works on. #>  wire [<$ width - 1 $>:0] <$ name $>;
  wire       <$ valid $>;

  pcm_mode_queue #(
    .WIDTH (<$ width $>),
    .PLACES(<$ places $>)
  ) u_<$ name $> (
    .clk       (clk),
    .rst       (rst),
    .write     (mode_starts),
    .mode      (new_mode[<$ width - 1 $>:0]),
    .head_valid(<$ valid $>),
    .head_ready(<$ done $>),
    .head      (<$ name $>)
  );
