// With +frames=N, encodes and decodes the payloads and LLRs in frames.txt. Without it, makes each mistake once.
`timescale 1ns / 1ps
module replay;
  import pcm_rtl_pkg::*;

  chandle model;
  int file;
  bit payload[], coded[];
  byte llrs[];
  shortint unsigned status;

  function automatic void show(input bit bits[]);
    foreach (bits[i]) $write("%b", bits[i]);
    $write("\n");
  endfunction

  function automatic void must(input bit worked);
    if (!worked) $fatal(1, "%s", pcm_rtl_last_error());
  endfunction

  function automatic void tell(input bit worked);
    $display("%b %s", worked, pcm_rtl_last_error());
  endfunction

  function automatic real next_number();
    real number;
    must($fscanf(file, "%f", number) == 1);
    return number;
  endfunction

  function automatic void replay_frames(input int frames);
    byte llr;
    file = $fopen("frames.txt", "r");
    must(file != 0);
    payload = new[int'(pcm_rtl_payload_bits(model))];
    llrs = new[int'(pcm_rtl_frame_bits(model))];
    repeat (frames) begin
      foreach (payload[i]) payload[i] = next_number() == 1.0;
      foreach (llrs[i]) begin
        must(pcm_rtl_quantise(model, next_number(), llr));
        llrs[i] = llr;
      end
      must(pcm_rtl_encode(model, payload, coded));
      show(coded);
      must(pcm_rtl_decode(model, llrs, payload, status));
      $write("%h ", status);
      show(payload);
    end
  endfunction

  function automatic void make_mistakes();
    chandle other = pcm_rtl_open("missing.toml");
    byte unused_llr;
    tell(other != null);
    tell(pcm_rtl_decode(model, llrs, payload, status));
    payload = new[3];
    tell(pcm_rtl_encode(model, payload, coded));
    tell(pcm_rtl_encode(other, payload, coded));
    tell(pcm_rtl_decode(other, llrs, payload, status));
    // A constant NaN does not compile in Verilator 5.006.
    tell(pcm_rtl_quantise(model, $bitstoreal(64'h7ff8_0000_0000_0000 | 64'($urandom)), unused_llr));
    other = pcm_rtl_open("long.toml");
    llrs = new[32768];
    tell(pcm_rtl_decode(other, llrs, payload, status));
    pcm_rtl_free(other);
    // Each failure that follows a refusal has its own reason.
    tell(pcm_rtl_with_word(model, 0) != null);
    tell(pcm_rtl_encode(model, payload, coded));
    tell(pcm_rtl_open("missing.toml") != null);
    tell(pcm_rtl_encode(model, payload, coded));
    tell(pcm_rtl_frame_bits(null) != 0);
  endfunction

  initial begin
    string path;
    int frames;
    longint unsigned word;
    chandle core;
    must($value$plusargs("config=%s", path) != 0);
    model = pcm_rtl_open(path);
    if ($value$plusargs("word=%h", word)) begin
      core = model;
      model = pcm_rtl_with_word(core, word);
      pcm_rtl_free(core);
    end
    if ($value$plusargs("frames=%d", frames)) replay_frames(frames);
    else make_mistakes();
    pcm_rtl_free(model);
    $finish;
  end
endmodule
