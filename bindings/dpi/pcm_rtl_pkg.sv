// The models of pcm-rtl for SystemVerilog benches, through DPI-C. Link or load libpcm_rtl_c.
//
// A function that returns a bit gives 1, or 0 if it fails; pcm_rtl_last_error() then says why.
// Each takes one frame. Bits and LLRs are in transmission order, and a positive LLR means bit 0.
`timescale 1ns / 1ps
package pcm_rtl_pkg;
  // 5G's largest UCI: the longest frame of any core.
  localparam int PCM_RTL_MAX_BITS = 16385;

  // C sees an array of a fixed size as a plain pointer. An open array would need glue that is
  // compiled against each simulator's svdpi.h. A length is a size_t, so the simulator must be 64-bit.
  typedef byte unsigned pcm_rtl_bits_t[PCM_RTL_MAX_BITS];
  typedef byte pcm_rtl_llrs_t[PCM_RTL_MAX_BITS];

  // In C these have other names than in pcm_rtl.h, so that a bench can include that and its simulator's header.
  // Reads a pcm.toml. Returns null if it fails.
  import "DPI-C" pcm_rtl_dpi_open = function chandle pcm_rtl_open(input string path);
  // A new model of the same 5G core, for the frames of one configuration word. Null if that is not allowed.
  import "DPI-C" pcm_rtl_dpi_with_word = function chandle pcm_rtl_with_word(
    input chandle model, input longint unsigned word
  );
  import "DPI-C" pcm_rtl_dpi_free = function void pcm_rtl_free(input chandle model);
  import "DPI-C" pcm_rtl_dpi_payload_bits = function longint unsigned pcm_rtl_payload_bits(input chandle model);
  import "DPI-C" pcm_rtl_dpi_frame_bits = function longint unsigned pcm_rtl_frame_bits(input chandle model);
  import "DPI-C" pcm_rtl_dpi_last_error = function string pcm_rtl_last_error();

  import "DPI-C" pcm_rtl_dpi_refuse = function void c_refuse(input string reason);
  import "DPI-C" pcm_rtl_dpi_encode = function int c_encode(
    input chandle model,
    input pcm_rtl_bits_t payload, input longint unsigned payload_length,
    output pcm_rtl_bits_t coded, input longint unsigned coded_length
  );
  import "DPI-C" pcm_rtl_dpi_quantise = function int c_quantise(
    input chandle model, input real llr[1], output byte quantised, input longint unsigned length
  );
  import "DPI-C" pcm_rtl_dpi_decode = function int c_decode(
    input chandle model,
    input pcm_rtl_llrs_t llrs, input longint unsigned llrs_length,
    output pcm_rtl_bits_t payload, input longint unsigned payload_length,
    output shortint unsigned status, input longint unsigned frames
  );

  // Whether `given` values are one frame of `wanted`, and the model's frames fit the buffers.
  // A null model is left to the library, which names it.
  function automatic bit is_frame(input chandle model, input int given, input int wanted, input string what);
    if (model == null) return 1;
    if (int'(pcm_rtl_frame_bits(model)) > PCM_RTL_MAX_BITS)
      c_refuse($sformatf("pcm_rtl_pkg takes frames of up to %0d coded bits", PCM_RTL_MAX_BITS));
    else if (given != wanted)
      c_refuse($sformatf("a frame has %0d %s, but %0d were given", wanted, what, given));
    else return 1;
    return 0;
  endfunction

  function automatic bit pcm_rtl_encode(input chandle model, input bit payload[], output bit coded[]);
    pcm_rtl_bits_t in, out;
    longint unsigned payload_bits = pcm_rtl_payload_bits(model);
    longint unsigned frame_bits = pcm_rtl_frame_bits(model);
    coded.delete();
    if (!is_frame(model, payload.size(), int'(payload_bits), "payload bits")) return 0;
    for (int i = 0; i < int'(payload_bits); i++) in[i] = 8'(payload[i]);
    if (c_encode(model, in, payload_bits, out, frame_bits) != 0) return 0;
    coded = new[int'(frame_bits)];
    foreach (coded[i]) coded[i] = out[i] != 0;
    return 1;
  endfunction

  // The byte that the core takes for an LLR: scaled, rounded and clamped.
  function automatic bit pcm_rtl_quantise(input chandle model, input real llr, output byte quantised);
    real by_pointer[1];
    by_pointer[0] = llr;
    return c_quantise(model, by_pointer, quantised, 1) == 0;
  endfunction

  // Decodes the bytes of s_axis_tdata as the core would. `status` is its m_axis_tuser.
  // A frame that is not good is a result, and no failure of this function.
  function automatic bit pcm_rtl_decode(
    input chandle model, input byte llrs[], output bit payload[], output shortint unsigned status
  );
    pcm_rtl_llrs_t in;
    pcm_rtl_bits_t out;
    longint unsigned payload_bits = pcm_rtl_payload_bits(model);
    longint unsigned frame_bits = pcm_rtl_frame_bits(model);
    payload.delete();
    status = 0;
    if (!is_frame(model, llrs.size(), int'(frame_bits), "LLRs")) return 0;
    for (int i = 0; i < int'(frame_bits); i++) in[i] = llrs[i];
    if (c_decode(model, in, frame_bits, out, payload_bits, status, 1) != 0) return 0;
    payload = new[int'(payload_bits)];
    foreach (payload[i]) payload[i] = out[i] != 0;
    return 1;
  endfunction
endpackage
