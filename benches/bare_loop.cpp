// The least that a testbench can do: feed a default core the frames of a file of bytes as fast as it
// takes them, and count what comes out. It prints the frames, the good ones, and the seconds taken.
#include <chrono>
#include <cstdio>
#include <cstring>
#include <fstream>
#include <iterator>
#include <vector>

#include "Vpcm_decoder.h"

int main(int, char** arguments) {
  const size_t FRAME_BYTES = 512;
  std::ifstream file(arguments[1], std::ios::binary);
  const std::vector<char> llrs{std::istreambuf_iterator<char>(file), {}};
  const auto start = std::chrono::steady_clock::now();

  VerilatedContext context;
  context.threads(1);
  Vpcm_decoder core(&context);
  core.m_axis_tready = 1;
  size_t sent = 0, frames = 0, good = 0;
  for (size_t cycle = 0; frames < llrs.size() / FRAME_BYTES; cycle++) {
    core.aresetn = cycle > 0;
    core.s_axis_tvalid = core.aresetn && sent < llrs.size();
    if (core.s_axis_tvalid) std::memcpy(&core.s_axis_tdata, &llrs[sent], sizeof core.s_axis_tdata);
    core.aclk = 0;
    core.eval();
    if (core.s_axis_tvalid && core.s_axis_tready) sent += sizeof core.s_axis_tdata;
    if (core.aresetn && core.m_axis_tvalid && core.m_axis_tlast) {
      frames++;
      good += core.m_axis_tuser & 1;
    }
    core.aclk = 1;
    core.eval();
  }
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  std::printf("%zu %zu %f\n", frames, good, taken.count());
}
