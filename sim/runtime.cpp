// Verilator's runtime, changed so that RTL cannot end the host process: a second $finish would call
// exit(0), which reads as a pass, and a failed assertion would abort.
#define VL_USER_FINISH
#define VL_USER_FATAL

#include <stdexcept>
#include <string>

#include "verilated.cpp"
#include "verilated_threads.cpp"
#if VM_TRACE
#include "verilated_vcd_c.cpp"
#endif
#if VM_COVERAGE
#include "verilated_cov.cpp"
#endif

void vl_fatal(const char* file, int line, const char*, const char* message) {
  const std::string place = file && *file ? " at " + std::string(file) + ":" + std::to_string(line) : "";
  throw std::runtime_error(message + place);
}

void vl_finish(const char* file, int line, const char* scope) { vl_fatal(file, line, scope, "Verilog $finish"); }
